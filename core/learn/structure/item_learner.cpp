#include "learn/structure/item_learner.h"

#include "base/text_tools.h"
#include "learn/values/conditions.h"
#include "learn/values/value_finder.h"

namespace espalier::learn {
namespace {

constexpr std::size_t mostFixedSiblings = 8;
constexpr std::size_t mostLoopsOfOneList = 3;
constexpr std::size_t mostRivals = 3;
/// An explanation that costs little more than the best is one that the examples leave open.
constexpr double rivalMargin = 0.3;
constexpr double bitsOfSureCondition = 4;
/// Of two ways to make a list, the one with fewer loops and single nodes is the likelier.
constexpr double costOfFurtherItem = 3;
/// Each loop that is tried takes time in proportion to the source. After so many nodes, a list gets only its likeliest.
constexpr std::size_t effortOfWideSearch = 1'500'000;

using ScopePtr = std::shared_ptr<const Scope>;
using Neighbourhoods = std::vector<const Place*>;

/// One target place in the rows of a scope.
struct Site {
    const Place& place;
    ScopePtr scope;
    std::vector<bool> isOrphaned; ///< For each row, whether the example lacks the parent.
    Neighbourhoods neighbourhoods;
};

double costOfAll(const Items& items)
{
    double cost = 0;
    for (const Item& item : items)
        cost += costOf(item) + (item.isMade ? costOfFurtherItem : 0);
    return cost;
}

std::size_t missesOfAll(const Items& items)
{
    std::size_t misses = 0;
    for (const Item& item : items)
        misses += missesOf(item);
    return misses;
}

Item unexplainedItem(const Place& place, const std::vector<Nodes>& records)
{
    Item item{.target = &place, .isMade = false};
    for (const Nodes& list : records) {
        for (const Node* record : list) {
            const Nodes values = record ? valuesUnder(*record) : Nodes();
            std::ranges::copy(record && values.empty() ? Nodes{record} : values, std::back_inserter(item.unexplained));
        }
    }
    return item;
}

/// The deepest source element that holds the values of most fields of these nodes. Null if they are scattered.
const Place* neighbourhoodOf(const Scope& scope, const Place& place, const Nodes& nodes)
{
    std::map<const Place*, std::set<const Place*>> explained;
    for (const Place* field : placesUnder(place)) {
        Values values(nodes.size());
        Goal goal{values};
        for (std::size_t row = 0; row < nodes.size() && field->hasValues(); ++row) {
            if (const Nodes found = nodes[row] ? nodesAt(*nodes[row], *field) : Nodes();
                found.size() == 1 && found.front()->value) {
                values[row] = found.front()->value;
                goal.rows.push_back(row);
            }
        }
        for (const Column& column : scope.columns()) {
            if (goal.rows.empty() || column.reads.empty() || !goal.isMetBy(column))
                continue;
            for (const Place* around = column.reads.front().place; around; around = around->parent)
                explained[around].insert(field);
        }
    }
    const Place& top = *scope.variables().front().place;
    const std::size_t all = explained[&top].size();
    const Place* neighbourhood = &top;
    while (all > 1) {
        std::vector<Place*> holders = neighbourhood->children;
        std::size_t most = 0;
        for (const Place* child : holders)
            most = std::max(most, explained[child].size());
        std::erase_if(holders, [&](const Place* child) { return explained[child].size() < most; });
        if (holders.size() != 1 || 3 * most < 2 * all)
            break;
        neighbourhood = holders.front();
    }
    return neighbourhood == &top ? nullptr : neighbourhood;
}

const Place* commonPlaceOf(const std::vector<Read>& reads)
{
    const Place* common = nullptr;
    for (const Read& read : reads)
        common = commonAncestor(common, read.place);
    return common;
}

/// Two spellings of one change are no choice, but the order of day and month is.
bool mayDiffer(const Column& one, const Column& other)
{
    const auto hasDayFirst = [](const Column& column) { return column.text.find("[D") < column.text.find("[M"); };
    return !std::ranges::equal(one.reads, other.reads, {}, &Read::place, &Read::place) ||
           hasDayFirst(one) != hasDayFirst(other);
}

/// The source element that holds all the values of the item.
const Place* homeOf(const Item& top)
{
    const Place* home = nullptr;
    for (const Item* item : itemsUnder(top))
        home = item->value ? commonAncestor(home, commonPlaceOf(item->value->reads)) : home;
    return home;
}

/// A loop whose variables nothing reads only happens to run as often as it should.
bool readsItsLoop(const Item& item, const Scope& outer)
{
    return std::ranges::any_of(readsIn(item),
                               [&](const Read& read) { return read.variable >= outer.variables().size(); });
}

/// Whether it misses nothing, or else takes a whole list, and a field of it that varies.
bool isConvincing(const Item& loop)
{
    const auto copiesData = [](const Item* item) {
        return item->value && item->value->form == Column::Form::Path && item->unexplained.empty() &&
               std::ranges::count_if(std::set(item->value->values.begin(), item->value->values.end()),
                                     [](const OptionalText& value) { return value && value->size() > 3; }) > 1;
    };
    return missesOf(loop) == 0 || (loop.loop && loop.loop->list.isPlain && loop.surplus == 0 &&
                                   std::ranges::any_of(itemsUnder(loop), copiesData));
}

/// Of an item for one of several siblings: whether it only spells that one out, or picks it from a list.
bool repeatsTheExample(const Item& item)
{
    const std::vector<Read> reads = readsIn(item);
    const auto picks = [&](const Read& read) {
        const auto& selections = item.scope->selections();
        const auto known =
            std::ranges::find(selections, read.text, [](const Selection& each) { return each.path.text; });
        return !read.isPlain || known == selections.end() || known->mostNodes() > 1;
    };
    return std::ranges::count_if(item.nodes, std::identity()) < 2 &&
           (reads.empty() || std::ranges::any_of(reads, picks));
}

void noteDoubtsAbout(Item& item, const Columns& found, const Goal& goal)
{
    const Column& best = found.front();
    std::vector<std::string> rivals;
    for (std::size_t i = 1; i < found.size() && rivals.size() < mostRivals; ++i) {
        if (found[i].cost <= best.cost + rivalMargin && mayDiffer(best, found[i]))
            rivals.push_back(found[i].text);
    }
    if (!rivals.empty())
        item.doubts.push_back(text("the examples fit %1, and just as well %2", best.text, joined(rivals, " | ")));
    else if (goal.rows.size() == 1 && (best.reads.empty() || best.cost > 3))
        item.doubts.push_back(text("%1 rests on a single value", best.text));
    else if (best.cost > 2 * static_cast<double>(goal.rows.size() + 1))
        item.doubts.push_back(text("%1 rests on only %2 values", best.text, goal.rows.size()));
}

class ItemLearner {
public:
    ItemLearner(const Corpus& source, const Corpus& target, Definitions& definitions, const Monitor& monitor)
        : m_definitions(definitions), m_monitor(monitor), m_loopsToSpare(effortOfWideSearch / source.size()),
          m_placeCount(placesUnder(target.top()).size())
    {
    }

    /// `nodes` has at most one for each row.
    Item single(const Site& site, const Nodes& nodes)
    {
        m_visited.insert(&site.place);
        m_monitor.progress(Stage::Chasing,
                           static_cast<double>(m_visited.size()) / static_cast<double>(m_placeCount + 1));
        Item item{.target = &site.place, .scope = site.scope, .nodes = nodes, .isFed = std::vector<bool>(nodes.size())};
        Neighbourhoods neighbourhoods = site.neighbourhoods;
        if (const Place* own = site.place.children.empty() ? nullptr : neighbourhoodOf(*site.scope, site.place, nodes))
            neighbourhoods.push_back(own);
        learnValue(item, site, neighbourhoods);
        const bool lacksValue = !item.value && !item.unexplained.empty();
        learnChildren(item, neighbourhoods);
        const bool isHollow =
            !item.value && !item.children.empty() && std::ranges::none_of(item.children, &Item::isMade);
        if (site.place.parent &&
            (isHollow || (lacksValue && (item.children.empty() || !site.place.declaration.isRequired()))))
            return unexplainedItem(site.place, {nodes});
        learnPresence(item, site);
        return item;
    }

private:
    void learnValue(Item& item, const Site& site, const Neighbourhoods& neighbourhoods)
    {
        Values values(item.nodes.size());
        Evidence evidence{site.place, {values}, {}, {}, neighbourhoods};
        for (std::size_t row = 0; row < values.size(); ++row) {
            values[row] = item.nodes[row] ? item.nodes[row]->value : std::nullopt;
            (values[row]            ? evidence.goal.rows
             : site.isOrphaned[row] ? evidence.orphaned
                                    : evidence.absent)
                .push_back(row);
        }
        if (evidence.goal.rows.empty())
            return;
        if (const Columns found = findExpressions(*site.scope, evidence, m_definitions, m_monitor); !found.empty()) {
            item.value = found.front();
            noteDoubtsAbout(item, found, evidence.goal);
            return;
        }
        item.value = findApproximation(*site.scope, evidence);
        for (const std::size_t row : evidence.goal.rows) {
            if (!item.value || item.value->values[row] != values[row])
                item.unexplained.push_back(item.nodes[row]);
        }
        if (item.value)
            item.doubts.push_back(text("%1 gives only some of the values", item.value->text));
    }

    void learnChildren(Item& item, const Neighbourhoods& neighbourhoods)
    {
        std::vector<bool> isOrphaned;
        isOrphaned.reserve(item.nodes.size());
        for (const Node* node : item.nodes)
            isOrphaned.push_back(node == nullptr);
        for (const Place* child : item.target->children) {
            std::vector<Nodes> records;
            records.reserve(item.nodes.size());
            for (const Node* node : item.nodes)
                records.push_back(node ? nodesAt(*node, *child) : Nodes());
            std::ranges::move(list({*child, item.scope, isOrphaned, neighbourhoods}, records, 0),
                              std::back_inserter(item.children));
        }
    }

    /// Gives it a `?`, and a condition if that still leaves it where the examples do not have it.
    static void learnPresence(Item& item, const Site& site)
    {
        const std::vector<Read> reads = readsIn(item);
        item.isOptional = !item.value && !reads.empty() && site.place.parent && !site.place.declaration.isRequired();
        RowNumbers present;
        RowNumbers unwanted;
        for (std::size_t row = 0; row < item.nodes.size(); ++row) {
            const auto isFed = [row](const Item& child) { return child.isMade && child.isFed[row]; };
            item.isFed[row] =
                item.value ? item.value->values[row] && !reads.empty() : std::ranges::any_of(item.children, isFed);
            // An element that stands in the examples with nothing from the source must do so in the rule too.
            item.isOptional = item.isOptional && (item.isFed[row] || !item.nodes[row] || missesOf(item) > 0);
        }
        for (std::size_t row = 0; row < item.nodes.size(); ++row) {
            const bool isGiven = item.value ? item.value->values[row].has_value() : !item.isOptional || item.isFed[row];
            if (item.nodes[row])
                present.push_back(row);
            else if (isGiven && !site.isOrphaned[row])
                unwanted.push_back(row);
        }
        if (unwanted.empty())
            return;
        item.condition = findCondition(*site.scope, present, unwanted, commonPlaceOf(reads));
        if (!item.condition) {
            item.surplus = unwanted.size();
            item.doubts.push_back(text("no condition tells when it is left out"));
            return;
        }
        if (bitsOfSplit(present.size(), unwanted.size()) < bitsOfSureCondition)
            item.doubts.push_back(text("the condition %1 rests on few records", item.condition->text));
        for (std::size_t row = 0; row < item.nodes.size(); ++row)
            item.isFed[row] = item.isFed[row] && item.condition->holdsIn(row);
    }

    /// The items that together make these records, of which `earlierLoops` have made others.
    Items list(const Site& site, const std::vector<Nodes>& records, std::size_t earlierLoops)
    {
        std::size_t most = 0;
        for (const Nodes& each : records)
            most = std::max(most, each.size());
        if (most == 0)
            return {};
        if (most == 1)
            return {singleOrLoop(site, records)};
        Items best{unexplainedItem(site.place, records)};
        const auto consider = [&](Items items) {
            if (costOfAll(items) < costOfAll(best))
                best = std::move(items);
        };
        const auto isSimple = [](const Item* item) {
            return (!item->value || item->value->cost < 4) && (!item->loop || item->loop->cost < 4);
        };
        const auto isSettled = [&] {
            return missesOfAll(best) == 0 && best.size() == 1 &&
                   std::ranges::all_of(itemsUnder(best.front()), isSimple);
        };
        const auto tryLoop = [&](const Loop& loop) {
            Items items{looped(site, loop)};
            // Among the leftovers of a list, something always happens to fit.
            if (earlierLoops == 0 || (isConvincing(items.front()) && readsItsLoop(items.front(), *site.scope))) {
                const bool isPromising = m_loopsToSpare > 0 || missesOf(items.front()) == 0;
                std::ranges::move(list(site, loop.rest, isPromising ? earlierLoops + 1 : mostLoopsOfOneList),
                                  std::back_inserter(items));
                consider(inOrderOfExamples(std::move(items), records));
            }
            return !isSettled() && m_loopsToSpare > 0;
        };
        if (earlierLoops < mostLoopsOfOneList)
            findLoops(*site.scope, records, site.isOrphaned, m_monitor, tryLoop);
        if (!isSettled() && most <= mostFixedSiblings && earlierLoops == 0)
            consider(oneByOne(site, records, most));
        return best;
    }

    /// Items of one name make their nodes in the order in which they are written.
    static Items inOrderOfExamples(Items items, const std::vector<Nodes>& records)
    {
        const Nodes& longest = *std::ranges::max_element(records, {}, &Nodes::size);
        std::ranges::stable_sort(items, {}, [&](const Item& item) {
            return std::ranges::find_first_of(longest, item.nodes) - longest.begin();
        });
        return items;
    }

    /// Siblings of one name that each have their own source, such as the lines of an address.
    Items oneByOne(const Site& site, const std::vector<Nodes>& records, std::size_t count)
    {
        Items items;
        for (std::size_t position = 0; position < count; ++position) {
            Item item = single(site, nodesAtPosition(records, position));
            if (item.isMade && repeatsTheExample(item))
                item = unexplainedItem(site.place, {item.nodes});
            items.push_back(std::move(item));
        }
        return items;
    }

    static Nodes nodesAtPosition(const std::vector<Nodes>& records, std::size_t position)
    {
        Nodes nodes;
        nodes.reserve(records.size());
        for (const Nodes& each : records)
            nodes.push_back(position < each.size() ? each[position] : nullptr);
        return nodes;
    }

    /// The examples never have two. If both schemas allow more, a loop loses none of them in other documents.
    Item singleOrLoop(const Site& site, const std::vector<Nodes>& records)
    {
        Item item = single(site, nodesAtPosition(records, 0));
        if (!site.place.declaration.repeats())
            return item;
        if (missesOf(item) > 0 || item.condition || !std::ranges::all_of(readsIn(item), &Read::isPlain)) {
            findLoops(*site.scope, records, site.isOrphaned, m_monitor, [&](const Loop& loop) {
                const bool makesAll = std::ranges::all_of(loop.rest, &Nodes::empty);
                if (Item other = makesAll ? looped(site, loop) : item;
                    costOf(other) < costOf(item) + (item.loop ? 0 : 1) && readsItsLoop(other, *site.scope))
                    item = std::move(other);
                return m_loopsToSpare > 0;
            });
        }
        const Place* common = item.loop ? nullptr : homeOf(item);
        for (; common; common = common->parent) {
            const auto& selections = site.scope->selections();
            const auto members =
                std::ranges::find(selections, common, [](const Selection& each) { return each.path.place; });
            if (members == selections.end() || !members->mayBeSeveral || members->mostNodes() > 1)
                break;
            if (!common->declaration.repeats() || liesInFurtherList(*members, site.place))
                continue;
            const std::optional<Loop> loop = loopOver(*site.scope, *members, records, site.isOrphaned);
            if (Item other = loop && std::ranges::all_of(loop->rest, &Nodes::empty) ? looped(site, *loop) : item;
                missesOf(other) <= missesOf(item))
                return other;
        }
        return item;
    }

    /// Whether the list is one of plain values, which a record of the target does not stand for if a list of records
    /// lies above it.
    static bool liesInFurtherList(const Selection& list, const Place& target)
    {
        const Place& place = *list.path.place;
        return place.hasValues() && !target.hasValues() && &place != list.start &&
               repeatsBetween(*list.start, *place.parent);
    }

    Item looped(const Site& site, const Loop& loop)
    {
        m_loopsToSpare -= m_loopsToSpare > 0 ? 1 : 0;
        Item item =
            single({site.place, loop.scope, std::vector<bool>(loop.targets.size()), site.neighbourhoods}, loop.targets);
        if (!item.isMade)
            return unexplainedItem(site.place, {loop.allTargets});
        item.loop = loop.head;
        if (loop.head.lacksOrder)
            item.doubts.push_back(text("no field tells the order of the records"));
        std::vector<bool> isFed(site.scope->size());
        for (std::size_t row = 0; row < loop.outerRows.size(); ++row)
            isFed[loop.outerRows[row]] = isFed[loop.outerRows[row]] || item.isFed[row];
        // Where each round has its record, a `?` could only lose one.
        item.isOptional = item.isOptional && !std::ranges::all_of(loop.targets, std::identity());
        item.isFed = std::move(isFed);
        return item;
    }

    Definitions& m_definitions;
    const Monitor& m_monitor;
    std::size_t m_loopsToSpare;
    std::size_t m_placeCount;
    std::set<const Place*> m_visited;
};

} // namespace

Item learnItem(const Corpus& source, const Corpus& target, const std::string& variable, Definitions& definitions,
               const Monitor& monitor)
{
    const auto scope = std::make_shared<const Scope>(source, variable);
    return ItemLearner(source, target, definitions, monitor)
        .single({target.top(), scope, std::vector<bool>(scope->size()), {}}, target.roots());
}

} // namespace espalier::learn
