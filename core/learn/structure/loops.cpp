#include "learn/structure/loops.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"
#include "learn/model/likeness.h"
#include "learn/structure/alignment.h"
#include "learn/structure/ordering.h"
#include "learn/values/conditions.h"

#include "base/stated_limits.h"
#include "learn/structure/sampling.h"
namespace espalier::learn {
namespace {

constexpr std::size_t mostLoopsOfAKind = 2;
constexpr std::size_t mostGroupedLists = 3;
constexpr std::size_t mostGroupKeys = 40;

using Words = std::vector<Fingerprint::Word>;

/// The rounds of a loop before they are compared with the target.
struct Rounds {
    LoopHead head;
    std::vector<Variable> variables;
    std::vector<Row> rows;
    Columns keys;
    std::vector<RowNumbers> byOuterRow;
    std::vector<Fingerprint> fingerprints;

    std::vector<Alignment> alignments; ///< For each outer row.
    double promise = 0;

    [[nodiscard]] std::vector<const Fingerprint*> fingerprintsUnder(std::size_t outerRow) const
    {
        std::vector<const Fingerprint*> own;
        for (const std::size_t row : byOuterRow[outerRow])
            own.push_back(&fingerprints[row]);
        return own;
    }
};

Column inRows(Column column, const RowNumbers& rows)
{
    Values values;
    values.reserve(rows.size());
    for (const std::size_t row : rows)
        values.push_back(column.values[row]);
    column.values = std::move(values);
    return column;
}

std::shared_ptr<const Scope> scopeOf(const Rounds& rounds, const RowNumbers& chosen)
{
    std::vector<Row> rows;
    rows.reserve(chosen.size());
    for (const std::size_t row : chosen)
        rows.push_back(rounds.rows[row]);
    Columns keys;
    keys.reserve(rounds.keys.size());
    for (const Column& key : rounds.keys)
        keys.push_back(inRows(key, chosen));
    return std::make_shared<Scope>(rounds.variables, std::move(rows), std::move(keys));
}

/// After the first of the steps that gives a free name.
std::string variableAfter(const std::vector<std::string>& steps, const std::function<bool(const std::string&)>& isTaken)
{
    const auto nameOf = [](const std::string& step) { return '$' + briefNameAfter(step); };
    const auto free = std::ranges::find_if_not(steps, isTaken, nameOf);
    return authoring::freeName(nameOf(free == steps.end() ? steps.back() : *free), isTaken);
}

/// With `isWhole`, its lists too.
void addValuesOf(Words& words, const Node& node, bool isWhole)
{
    std::ranges::copy(node.fingerprint.words(), std::back_inserter(words));
    for (const Node* child : node.children) {
        if (isWhole || !child->place->declaration.repeats())
            addValuesOf(words, *child, isWhole);
    }
}

/// Of a round whose variables hold these nodes. Only the last, which may be null, counts with its lists.
Fingerprint fingerprintOf(const Nodes& nodes)
{
    Words words;
    for (const Node* const& node : nodes) {
        if (node)
            addValuesOf(words, *node, &node == &nodes.back());
    }
    return Fingerprint(std::move(words));
}

class LoopFinder {
public:
    LoopFinder(const Scope& scope, const std::vector<Nodes>& records, const std::vector<bool>& ignored)
        : m_scope(scope), m_records(records), m_ignored(ignored), m_mostRounds(roundsToCompare(scope))
    {
        for (const Nodes& list : records) {
            m_recordCount += list.size();
            std::vector<Fingerprint>& prints = m_fingerprints.emplace_back();
            std::vector<Fingerprint>& own = m_ownFingerprints.emplace_back();
            for (const Node* record : list) {
                m_targetStep = record->place->step;
                prints.push_back(fingerprintOf({record}));
                own.push_back(fingerprintOf({record, nullptr}));
                m_hasLists = m_hasLists || own.back().words().size() < prints.back().words().size();
            }
        }
    }

    void find(const Monitor& monitor, const LoopVisitor& visit) const
    {
        std::vector<Rounds> candidates;
        for (const Selection& list : m_scope.selections()) {
            monitor.throwIfStopped();
            if (list.kind == Selection::Kind::Coded || !isWorthTrying(list))
                continue;
            candidates.push_back(compared(roundsOver(list)));
            for (const Selection& parents : m_scope.selections()) {
                if (fillsUp(parents, list))
                    candidates.push_back(compared(withOptional(roundsOver(parents), *list.path.place)));
            }
        }
        std::ranges::stable_sort(candidates, std::greater(), &Rounds::promise);
        std::vector<Rounds> grouped;
        std::vector<Rounds> groupedOfSome;
        std::size_t lists = 0;
        const bool hasSeveral = std::ranges::any_of(m_records, [](const Nodes& list) { return list.size() > 1; });
        for (const Rounds& members : candidates) {
            monitor.throwIfStopped();
            if (hasSeveral && members.rows.size() > m_recordCount &&
                members.head.generators.back().optionalPart.empty() && lists++ < mostGroupedLists) {
                std::ranges::move(groupingsOf(members), std::back_inserter(grouped));
                if (const std::optional<Rounds> some = thoseWithTraces(members))
                    std::ranges::move(groupingsOf(*some), std::back_inserter(groupedOfSome));
            }
        }
        // Some field nearly always has as many values as there are records, so groups must not crowd out the lists.
        for (std::vector<Rounds>* kind : {&candidates, &grouped, &groupedOfSome}) {
            std::ranges::stable_sort(*kind, std::greater(), &Rounds::promise);
            kind->resize(std::min(kind->size(), mostLoopsOfAKind));
        }
        std::ranges::move(grouped, std::back_inserter(candidates));
        std::ranges::move(groupedOfSome, std::back_inserter(candidates));
        std::ranges::stable_sort(candidates, std::greater(), &Rounds::promise);
        const auto goesOnAfter = [&](const Rounds& rounds) {
            const std::optional<Loop> loop = finished(rounds);
            return !loop || visit(*loop);
        };
        for (Rounds& rounds : candidates) {
            // Values that were changed beyond recognition can seem to be in another order.
            if (rounds.promise <= 0 || !goesOnAfter(rounds) || (pairOffInOrder(rounds) && !goesOnAfter(rounds)))
                break;
        }
    }

    [[nodiscard]] std::optional<Loop> over(const Selection& list) const { return finished(compared(roundsOver(list))); }

private:
    [[nodiscard]] bool isWorthTrying(const Selection& list) const
    {
        if (!list.path.place->declaration.repeats() || (!list.mayBeSeveral && list.path.place == list.start))
            return false;
        // A list that comes again in each row is seldom the one, and can add up to far more than the examples hold.
        const bool isSameInEachRow = m_scope.size() > 1 && list.nodes[0] == list.nodes[1];
        const std::size_t mostNodes = limits::exampleNodes.most / (isSameInEachRow ? 20 : 1);
        std::size_t count = 0;
        std::size_t nodes = 0;
        for (std::size_t row = 0; row < m_scope.size() && nodes <= mostNodes; ++row) {
            for (const Node* member : std::span(*list.nodes[row]).first(m_ignored[row] ? 0 : list.nodes[row]->size())) {
                ++count;
                nodes += member->size;
            }
        }
        return count > 0 && count <= std::max<std::size_t>(2000, 200 * m_recordCount) && nodes <= mostNodes;
    }

    [[nodiscard]] Rounds roundsOver(const Selection& list) const
    {
        Rounds rounds{.head = {.list = list.path, .cost = list.cost}, .variables = m_scope.variables()};
        rounds.head.reason = list.kind == Selection::Kind::Joined ? text("one for each record with the same key")
                                                                  : text("one for each record");
        std::vector<const Place*> lists = placesBetween(*list.start, *list.path.place);
        std::erase_if(lists,
                      [&](const Place* each) { return each != list.path.place && !each->declaration.repeats(); });
        if (list.kind == Selection::Kind::Joined || m_scope.variables()[list.path.variable].isSequence)
            lists.insert(lists.begin(), list.start);
        rounds.head.entry = lists.front();
        std::string from = list.startText;
        const Place* above = list.start;
        for (const Place* place : lists) {
            const std::string name = variableAfter({place->step, "member", m_targetStep}, [&](const std::string& each) {
                return m_scope.hasName(each) || std::ranges::count(rounds.variables, each, &Variable::name) > 0;
            });
            rounds.head.generators.push_back({name, place == above ? from : from + '/' + stepsBetween(*above, *place)});
            rounds.variables.push_back({name, place});
            from = name;
            above = place;
        }
        RowNumbers outerRows;
        rounds.byOuterRow.resize(m_scope.size());
        for (std::size_t outer = 0; outer < m_scope.size(); ++outer) {
            for (const Node* node : m_ignored[outer] ? Nodes() : *list.nodes[outer]) {
                rounds.byOuterRow[outer].push_back(rounds.rows.size());
                outerRows.push_back(outer);
                Row& row = rounds.rows.emplace_back(m_scope.rows()[outer]);
                Nodes own;
                for (const Place* place : lists)
                    row.bindings.push_back({own.emplace_back(ancestorAt(*node, *place))});
                rounds.fingerprints.push_back(fingerprintOf(own));
            }
        }
        for (const Column& key : m_scope.keys())
            rounds.keys.push_back(inRows(key, outerRows));
        return rounds;
    }

    /// Whether there is a record for each member of the list, and one for each of the parents that has no member.
    [[nodiscard]] bool fillsUp(const Selection& parents, const Selection& list) const
    {
        const Place& place = *list.path.place;
        if (&parents == &list || parents.startText != list.startText || !place.isWithin(*parents.path.place) ||
            !isWorthTrying(parents))
            return false;
        bool hasChildless = false;
        for (std::size_t row = 0; row < m_scope.size(); ++row) {
            const auto childless = static_cast<std::size_t>(std::ranges::count_if(
                *parents.nodes[row], [&](const Node* parent) { return nodesAt(*parent, place).empty(); }));
            if (!m_ignored[row] && list.nodes[row]->size() + childless != m_records[row].size())
                return false;
            hasChildless = hasChildless || childless > 0;
        }
        return hasChildless;
    }

    /// A round for each member of the list under each parent, or one without a member: an outer join.
    [[nodiscard]] Rounds withOptional(const Rounds& parents, const Place& list) const
    {
        Rounds rounds{.head = parents.head, .variables = parents.variables};
        const std::string name = variableAfter({list.step, "member", m_targetStep}, [&](const std::string& each) {
            return m_scope.hasName(each) || std::ranges::count(rounds.variables, each, &Variable::name) > 0;
        });
        std::string steps = stepsBetween(*parents.head.list.place, list);
        steps.insert(std::min(steps.find('/'), steps.size()), "?");
        rounds.head.generators.back().optionalPart = steps + " as " + name;
        rounds.head.list.isPlain = false;
        rounds.head.cost += 1;
        rounds.variables.push_back({name, &list});
        RowNumbers parentRows;
        for (const RowNumbers& ofOuterRow : parents.byOuterRow) {
            RowNumbers& numbers = rounds.byOuterRow.emplace_back();
            for (const std::size_t parent : ofOuterRow) {
                const Node& record = *parents.rows[parent].bindings.back().front();
                const Nodes members = nodesAt(record, list);
                for (const Node* member : members.empty() ? Nodes{nullptr} : members) {
                    numbers.push_back(rounds.rows.size());
                    parentRows.push_back(parent);
                    rounds.rows.emplace_back(parents.rows[parent]).bindings.push_back(member ? Nodes{member} : Nodes());
                    rounds.fingerprints.push_back(fingerprintOf({&record, member}));
                }
            }
        }
        for (const Column& key : parents.keys)
            rounds.keys.push_back(inRows(key, parentRows));
        return rounds;
    }

    [[nodiscard]] Rounds compared(Rounds rounds) const
    {
        double overlap = 0;
        bool hasSameCounts = true;
        for (std::size_t outer = 0; outer < m_scope.size(); ++outer) {
            const std::vector<const Fingerprint*> sources = rounds.fingerprintsUnder(outer);
            Alignment& best = rounds.alignments.emplace_back(align(m_fingerprints[outer], sources));
            // The lists in a record may come from elsewhere by a join, and then drown its own fields.
            if (Alignment own = m_hasLists ? align(m_ownFingerprints[outer], sources) : Alignment();
                own.overlap > 2 * best.overlap)
                best = std::move(own);
            overlap += best.overlap;
            hasSameCounts = hasSameCounts && sources.size() == m_records[outer].size();
        }
        const double share = overlap / static_cast<double>(m_recordCount);
        rounds.promise =
            share == 0 && !hasSameCounts ? 0 : 1 + share + (hasSameCounts ? 0.5 : 0) - 0.03 * rounds.head.cost;
        return rounds;
    }

    /// The rows of each outer row by the keys' values. Nothing unless there are as many groups as records.
    [[nodiscard]] std::optional<std::vector<std::vector<RowNumbers>>> groupsBy(const Rounds& members,
                                                                               const Columns& keys) const
    {
        std::vector<std::vector<RowNumbers>> groups(m_scope.size());
        for (std::size_t outer = 0; outer < m_scope.size(); ++outer) {
            std::map<Values, std::size_t> numbers;
            for (const std::size_t row : members.byOuterRow[outer]) {
                Values key;
                key.reserve(keys.size());
                for (const Column& column : keys)
                    key.push_back(column.values[row]);
                const auto [entry, isNew] = numbers.try_emplace(std::move(key), numbers.size());
                (isNew ? groups[outer].emplace_back() : groups[outer][entry->second]).push_back(row);
            }
            if (groups[outer].size() != m_records[outer].size())
                return std::nullopt;
        }
        return groups;
    }

    [[nodiscard]] Columns groupKeysOf(const Rounds& members) const
    {
        const std::size_t rowCount = members.rows.size();
        Columns keys;
        Columns periods;
        for (const Column& column : fieldsOf(members.variables, members.rows, m_scope.variables().size())) {
            if (keys.size() >= mostGroupKeys)
                break;
            keys.push_back(column);
            if (!column.values.front() || !evaluate("year-from-date", {*column.values.front()}))
                continue;
            for (const char* length : {"4", "7"}) {
                periods.push_back(
                    call("substring", {column, numberConstant("1", rowCount), numberConstant(length, rowCount)}, 1));
            }
        }
        std::ranges::move(periods, std::back_inserter(keys));
        return keys;
    }

    /// The members that have left a value of their own in some record, if a condition tells them from the others.
    [[nodiscard]] std::optional<Rounds> thoseWithTraces(const Rounds& members) const
    {
        Nodes traces(members.rows.size());
        for (std::size_t outer = 0; outer < m_scope.size(); ++outer) {
            const WordHolders all(members.fingerprintsUnder(outer));
            for (std::size_t record = 0; record < m_records[outer].size(); ++record) {
                for (const Fingerprint::Word word : m_fingerprints[outer][record].words()) {
                    if (const auto holders = all.of(word); holders.size() == 1 && Fingerprint::lengthOf(word) > 2)
                        traces[members.byOuterRow[outer][holders.front().second]] = m_records[outer][record];
                }
            }
        }
        Rounds some = members;
        if (static_cast<std::size_t>(std::ranges::count_if(traces, std::identity())) <= m_recordCount ||
            !addFilter(some, traces))
            return std::nullopt;
        for (RowNumbers& rows : some.byOuterRow)
            std::erase_if(rows, [&](std::size_t row) { return !traces[row]; });
        return some;
    }

    [[nodiscard]] std::vector<Rounds> groupingsOf(const Rounds& members) const
    {
        const Columns fields = groupKeysOf(members);
        std::vector<Rounds> groupings;
        const auto attempt = [&](const Columns& keys) {
            if (const auto groups = groupsBy(members, keys))
                groupings.push_back(compared(groupedBy(members, keys, *groups)));
        };
        for (const Column& field : fields)
            attempt({field});
        const bool needsTwo = groupings.empty();
        for (std::size_t i = 0; needsTwo && i < fields.size() && groupings.size() < mostGroupKeys; ++i) {
            for (std::size_t j = i + 1; j < fields.size(); ++j)
                attempt({fields[i], fields[j]});
        }
        return groupings;
    }

    [[nodiscard]] Rounds groupedBy(const Rounds& members, const Columns& keys,
                                   const std::vector<std::vector<RowNumbers>>& groups) const
    {
        Rounds rounds{.head = members.head, .variables = members.variables};
        const std::size_t firstOwn = m_scope.variables().size();
        RowNumbers leaders;
        for (const std::vector<RowNumbers>& ofOuterRow : groups) {
            RowNumbers& numbers = rounds.byOuterRow.emplace_back();
            for (const RowNumbers& group : ofOuterRow) {
                numbers.push_back(rounds.rows.size());
                leaders.push_back(group.front());
                Row& row = rounds.rows.emplace_back(members.rows[group.front()]);
                Words words;
                for (const std::size_t member : group) {
                    std::ranges::copy(members.fingerprints[member].words(), std::back_inserter(words));
                    for (std::size_t own = firstOwn; own < row.bindings.size(); ++own) {
                        if (const Node* node = members.rows[member].bindings[own].front();
                            node != row.bindings[own].back())
                            row.bindings[own].push_back(node);
                    }
                }
                rounds.fingerprints.emplace_back(std::move(words));
            }
        }
        for (std::size_t own = firstOwn; own < rounds.variables.size(); ++own)
            rounds.variables[own].isSequence = true;
        for (const Column& outerKey : members.keys)
            rounds.keys.push_back(inRows(outerKey, leaders));
        std::vector<std::string> bindings;
        for (const Column& key : keys) {
            const std::string step = key.reads.front().place->step;
            const auto isTaken = [&](const std::string& name) {
                return std::ranges::count(rounds.variables, name, &Variable::name) > 0 ||
                       std::ranges::count(rounds.keys, name, &Column::text) > 0;
            };
            Column named = inRows(key, leaders);
            named.text = variableAfter({key.text.starts_with("substring(") ? m_targetStep : step, "key"}, isTaken);
            named.form = Column::Form::Term;
            named.cost = 0.8;
            named.reads.front().isPlain = false;
            bindings.push_back(named.text + " = " + key.text);
            rounds.keys.push_back(std::move(named));
            rounds.head.cost += key.cost;
        }
        rounds.head.clauses.push_back("group by " + joined(bindings, ", "));
        rounds.head.list.isPlain = false;
        rounds.head.reason = text("one for each group of records with equal keys");
        return rounds;
    }

    /// Gives the records the same sources in document order. Returns whether that is a change.
    static bool pairOffInOrder(Rounds& rounds)
    {
        bool isChanged = false;
        for (Alignment& alignment : rounds.alignments) {
            if (std::ranges::count(alignment.sources, std::optional<std::size_t>()) > 0)
                return false;
            isChanged = isChanged || !std::ranges::is_sorted(alignment.sources);
            std::ranges::sort(alignment.sources);
        }
        return isChanged;
    }

    /// Adds the `where` that leaves out the rounds without a record. Returns whether there is one.
    bool addFilter(Rounds& rounds, const Nodes& targets) const
    {
        RowNumbers made;
        RowNumbers leftOut;
        for (std::size_t row = 0; row < targets.size(); ++row)
            (targets[row] ? made : leftOut).push_back(row);
        RowNumbers chosen;
        std::ranges::merge(sampleOf(made, targets, m_mostRounds), sampleOf(leftOut, targets, m_mostRounds),
                           std::back_inserter(chosen));
        RowNumbers yes;
        RowNumbers no;
        for (std::size_t i = 0; i < chosen.size(); ++i)
            (targets[chosen[i]] ? yes : no).push_back(i);
        const std::optional<Column> condition =
            no.empty() ? std::nullopt : findCondition(*scopeOf(rounds, chosen), yes, no, rounds.head.list.place);
        if (condition) {
            rounds.head.clauses.push_back("where " + condition->text);
            rounds.head.cost += condition->cost;
            rounds.head.list.isPlain = false;
            rounds.head.reason = text("one for each record where %1", condition->text);
        }
        return condition.has_value();
    }

    void addOrder(Rounds& rounds, std::vector<RowNumbers> lists, const Nodes& targets) const
    {
        if (std::ranges::all_of(lists, [](const RowNumbers& list) { return std::ranges::is_sorted(list); }))
            return;
        RowNumbers all;
        for (const RowNumbers& list : lists)
            all.insert(all.end(), list.begin(), list.end());
        // Neighbours show a second key, and records that lie far apart the first.
        RowNumbers chosen = sampleOf(all, targets, m_mostRounds);
        std::copy_n(all.begin(), std::min(all.size(), m_mostRounds), std::back_inserter(chosen));
        std::ranges::sort(chosen);
        chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
        for (RowNumbers& list : lists) {
            std::erase_if(list, [&](std::size_t row) { return !std::ranges::binary_search(chosen, row); });
            for (std::size_t& row : list)
                row = static_cast<std::size_t>(std::ranges::lower_bound(chosen, row) - chosen.begin());
        }
        const std::optional<std::string> order = findOrder(*scopeOf(rounds, chosen), lists);
        rounds.head.cost += order ? 2 : 4;
        rounds.head.lacksOrder = !order;
        rounds.head.list.isPlain = false;
        if (order)
            rounds.head.clauses.push_back("order by " + *order);
    }

    [[nodiscard]] std::optional<Loop> finished(Rounds rounds) const
    {
        Loop loop{.rest = std::vector<Nodes>(m_scope.size())};
        Nodes targets(rounds.rows.size());
        std::vector<RowNumbers> lists(m_scope.size());
        for (std::size_t outer = 0; outer < m_scope.size(); ++outer) {
            for (std::size_t i = 0; i < m_records[outer].size(); ++i) {
                if (const std::optional<std::size_t> source = rounds.alignments[outer].sources[i]) {
                    const std::size_t row = lists[outer].emplace_back(rounds.byOuterRow[outer][*source]);
                    targets[row] = m_records[outer][i];
                    rounds.rows[row].position = lists[outer].size();
                } else {
                    loop.rest[outer].push_back(m_records[outer][i]);
                }
            }
        }
        const bool isFiltered = addFilter(rounds, targets);
        addOrder(rounds, std::move(lists), targets);
        RowNumbers kept;
        RowNumbers outerRows(targets.size());
        for (std::size_t outer = 0; outer < m_scope.size(); ++outer) {
            for (const std::size_t row : rounds.byOuterRow[outer]) {
                outerRows[row] = outer;
                if (targets[row] || !isFiltered)
                    kept.push_back(row);
            }
        }
        const RowNumbers chosen = sampleOf(kept, targets, m_mostRounds);
        for (const std::size_t row : chosen) {
            loop.targets.push_back(targets[row]);
            loop.outerRows.push_back(outerRows[row]);
        }
        if (std::ranges::none_of(loop.targets, std::identity()))
            return std::nullopt;
        loop.scope = scopeOf(rounds, chosen);
        loop.allTargets = targets;
        loop.head = std::move(rounds.head);
        loop.head.sampledShare = shareOf(chosen, kept, targets);
        return loop;
    }

    const Scope& m_scope;
    const std::vector<Nodes>& m_records;
    const std::vector<bool>& m_ignored;
    std::size_t m_mostRounds;
    std::vector<std::vector<Fingerprint>> m_fingerprints;
    std::vector<std::vector<Fingerprint>> m_ownFingerprints; ///< Without the records' lists.
    bool m_hasLists = false;
    std::string m_targetStep;
    std::size_t m_recordCount = 0;
};

} // namespace

void findLoops(const Scope& scope, const std::vector<Nodes>& records, const std::vector<bool>& ignored,
               const Monitor& monitor, const LoopVisitor& visit)
{
    LoopFinder(scope, records, ignored).find(monitor, visit);
}

std::optional<Loop> loopOver(const Scope& scope, const Selection& list, const std::vector<Nodes>& records,
                             const std::vector<bool>& ignored)
{
    return LoopFinder(scope, records, ignored).over(list);
}

} // namespace espalier::learn
