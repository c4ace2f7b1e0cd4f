#include "backend/xquery/grouping/element_writer.h"

#include "backend/xquery/rules/conditions.h"
#include "base/text_tools.h"
#include "schema/placeholder.h"
#include "xquery/printer.h"

#include <algorithm>

namespace espalier::backend::xq {

using namespace xquery;
using exchange::TargetTree;

namespace {

/// `a` for `if (c) then a else ()`.
const Expr& withoutCondition(const Expr& entry)
{
    return entry.kind == Expr::Kind::Conditional && isNothing(entry.operands[2]) ? entry.operands[1] : entry;
}

/// For the entry of a row that is written out.
bool isOneValue(const Expr& entry)
{
    const Expr& value = withoutCondition(entry);
    return value.kind != Expr::Kind::Sequence && value.kind != Expr::Kind::Flwor && value.kind != Expr::Kind::Lookup &&
           !(value.kind == Expr::Kind::Conditional && isNothing(value.operands[2])) && !isTrue(value);
}

Expr withEntry(Expr row, const std::string& key, const Expr& value)
{
    for (std::size_t i = 0; i < row.operands.size(); i += 2) {
        if (row.operands[i].text == key)
            row.operands[i + 1] = value;
    }
    return row;
}

Expr firstOf(Expr one, Expr other)
{
    return isNothing(one) ? other : sequence({std::move(one), std::move(other)})[integer(1)];
}

} // namespace

ElementWriter::ElementWriter(const Places& places, const GroupingPlan& plan, const RowLayout& layout, Script& script)
    : m_places(places), m_plan(plan), m_layout(layout), m_script(script), m_types(script), m_names(&script.names())
{
}

Expr ElementWriter::nodeOf(PlaceId id, const Expr& rows)
{
    if (m_places[id].kind == Place::Kind::Attribute)
        return attribute(m_places.nameOf(id), textOf(id, rows).value_or(sequence()));
    Content content = contentParts(id, rows);
    return flwor(std::move(content.lets), elementAround(id, std::move(content.items)));
}

Expr ElementWriter::contentOf(PlaceId id, const Expr& rows)
{
    Content content = contentParts(id, rows);
    return flwor(std::move(content.lets), sequence(std::move(content.items)));
}

Expr ElementWriter::elementAround(PlaceId id, Exprs content) const
{
    if (id == TargetTree::root) {
        const Exprs start = declarationsOf(m_places.prefixes().bindings());
        content.insert(content.begin(), start.begin(), start.end());
    }
    return element(m_places.nameOf(id), std::move(content));
}

Expr ElementWriter::rootOf(Expr rows)
{
    rows = withReferredRows(std::move(rows));
    for (const exchange::Dependency& dependency : m_places.target().dependencies)
        declareFunctionTable(dependency, rows);
    Content content = contentParts(TargetTree::root, rows);
    for (const exchange::Identity& key : m_places.target().keys) {
        if (key.selections.size() < 2)
            continue;
        Exprs values;
        for (const exchange::Selection& selection : key.selections) {
            const PlaceId field = selection.fields.front().front();
            if (m_plan[field].isValued)
                values.push_back(
                    call("distinct-values", {comparable(field, valuesUnder(TargetTree::root, field, rows))}));
        }
        if (values.size() > 1)
            content.items.push_back(call("local:once-each", {sequence(std::move(values)),
                                                             string(m_places.target().causes[key.cause].name.str())}));
    }
    return flwor(std::move(content.lets), elementAround(TargetTree::root, std::move(content.items)));
}

Expr ElementWriter::labelled(Expr root) const
{
    return m_hasNulls ? call("local:labelled", {std::move(root)}) : root;
}

ElementWriter::Content ElementWriter::contentParts(PlaceId id, Expr rows)
{
    const PlaceId home = m_places.homeOf(id);
    const ContentNeeds& needs = m_plan.needsAt(id);
    Content content;
    bindWhatIsReadTwice(id, rows, content.lets);
    bindDependentValues(id, rows, content.lets);
    // Attributes that are always there go into the start tag.
    for (const bool areSure : {true, false}) {
        for (const PlaceId child : m_places[home].children) {
            if (m_places[child].kind == Place::Kind::Attribute && !m_places[child].isIdentity() &&
                m_plan[child].canExist() && m_plan.isAlwaysWritten(child) == areSure)
                content.items.push_back(given(child, rows));
        }
    }
    content.items.push_back(textOf(id, rows).value_or(sequence()));
    for (const auto& [some, others] : needs.exclusions) {
        const auto namesOf = [this](const std::vector<PlaceId>& children) {
            std::vector<std::string> names;
            std::ranges::transform(children, std::back_inserter(names),
                                   [this](PlaceId each) { return m_places[each].name.local; });
            return joined(names, " or ");
        };
        const std::string why = "no valid " + shortPathOf(id) + " has " + namesOf(some) + " beside " + namesOf(others);
        content.items.push_back(onlyIf(allOf({isAnyPresent(some, rows), isAnyPresent(others, rows)}),
                                       call("local:no-solution", {string(why)})));
    }
    const std::vector<std::vector<PlaceId>> bands = m_plan.bandsOf(id);
    for (const std::vector<PlaceId>& band : bands)
        addBand(band, needs, rows, content.items);
    if (bands.empty() && m_plan[home].hasTexts)
        content.items.push_back(entryIn(rows, m_layout[home].texts));
    std::erase_if(content.items, isNothing);
    return content;
}

/// Gives a name to the entries whose presence is asked for, if that is no short question.
void ElementWriter::bindWhatIsReadTwice(PlaceId id, Expr& rows, Clauses& lets) const
{
    constexpr std::size_t longestTest = 80;
    const ContentNeeds& needs = m_plan.needsAt(id);
    for (const PlaceId child : m_places[m_places.homeOf(id)].children) {
        const bool isAsked = needs.dependsOn(child) || (needs.needs.contains(child) && m_plan[child].mayBeAdded);
        if (rows.kind != Expr::Kind::Map || !m_plan[child].isSealed || !m_plan[child].mayBeAbsent || !isAsked)
            continue;
        const std::string& key = m_layout[child].rows;
        const Expr entry = entryIn(rows, key);
        if (isNothing(entry) || entry.kind == Expr::Kind::Variable ||
            (!m_layout[child].sharesRows && xquery::print(hasItems(entry)).size() <= longestTest))
            continue;
        lets.push_back(let("made." + key, entry));
        rows = withEntry(std::move(rows), key, variable("made." + key));
    }
}

void ElementWriter::addBand(const std::vector<PlaceId>& band, const ContentNeeds& needs, const Expr& rows, Exprs& items)
{
    Exprs parts;
    for (const PlaceId child : m_layout[band.front()].sharesRows ? std::span(band).first(1) : std::span(band))
        parts.push_back(given(child, rows));
    if (parts.size() == 1) {
        items.push_back(std::move(parts.front()));
    } else {
        const Expr each = variable(m_names.take("ranked"));
        items.push_back(flwor(
            {forEach(each.text, sequence(std::move(parts))), orderBy({{lookup(each, integer(1)), "empty greatest"}})},
            lookup(each, integer(2))));
    }
    for (const PlaceId child : band) {
        if (!needs.needs.contains(child) || !m_plan[child].mayBeAdded)
            continue;
        const ContentNeeds::Need& need = needs.needs.at(child);
        const Expr isThere = isPresent(child, rows);
        const Expr isLacking = simplified(allOf({need.withAnyOf ? isAnyPresent(*need.withAnyOf, rows) : boolean(true),
                                                 negation(isAnyPresent(need.withNoneOf, rows)), negation(isThere)}));
        if (isFalse(isLacking))
            continue;
        Expr& last = items.back();
        if (need.isUnconditional() && band.size() == 1 && &withoutCondition(last) != &last &&
            withoutCondition(last).kind == Expr::Kind::Element)
            last.operands[2] = nodeOf(child, sequence());
        else
            items.push_back(onlyIf(isLacking, nodeOf(child, sequence())));
    }
}

Expr ElementWriter::valuesOf(PlaceId place, const Expr& rows) const
{
    return m_dependents.contains(place) && !isNothing(rows) ? m_dependents.at(place).second
                                                            : entryIn(rows, m_layout[place].value);
}

Expr ElementWriter::rowsOf(PlaceId place, const Expr& above) const
{
    const std::string& key = m_layout[place].rows;
    const bool isInRoot = m_plan[m_places[place].parent].row == TargetTree::root && m_plan[place].isSealed;
    return isInRoot && m_rootEntries.contains(key) ? m_rootEntries.at(key) : entryIn(above, key);
}

/// The entry of a place in all the rows under those of `top`.
Expr ElementWriter::valuesUnder(PlaceId top, PlaceId place, Expr rows) const
{
    for (const PlaceId step : m_places.target().tree.path(top, place)) {
        if (m_plan[step].row == step)
            rows = entryIn(rows, m_layout[step].rows);
    }
    return entryIn(rows, m_layout[place].value);
}

Expr ElementWriter::isPresent(PlaceId child, const Expr& rows) const
{
    if (!m_plan[child].mayBeAbsent || m_plan.isAlwaysWritten(child))
        return boolean(true);
    if (m_plan[child].row != child)
        return hasItems(valuesOf(child, rows));
    const Expr all = rowsOf(child, rows);
    return hasItems(m_layout[child].sharesRows && !isNothing(all)
                        ? all[step("self::" + m_script.spell(m_places[child].name))]
                        : all);
}

Expr ElementWriter::isAnyPresent(const std::vector<PlaceId>& children, const Expr& rows) const
{
    Exprs tests;
    for (const PlaceId child : children)
        tests.push_back(isPresent(child, rows));
    return anyOf(std::move(tests));
}

/// The nodes of a place under one parent, but for those that it needs only in some cases.
Expr ElementWriter::given(PlaceId child, const Expr& rows)
{
    const GroupingPlan::Use& use = m_plan[child];
    if (use.isSealed) {
        const Expr all = rowsOf(child, rows);
        const schema::Count room = m_places.target().tree.roomFor(child);
        return use.most <= room || room == 1 || isNothing(all)
                   ? all
                   : call("local:at-most", {all, integer(static_cast<std::int64_t>(room)), string(shortPathOf(child))});
    }
    if (use.row == child)
        return forEachNode(child, rowsOf(child, rows), [&](const Expr& own) { return ranked(child, own); });
    if (m_plan.isAlwaysWritten(child))
        return ranked(child, rows);
    const Expr entry = valuesOf(child, rows);
    if (isNothing(entry))
        return entry;
    if (rows.kind != Expr::Kind::Map || !isOneValue(entry))
        return onlyIf(hasItems(entry), ranked(child, rows));
    const Expr& value = withoutCondition(entry);
    const auto nodeWith = [&](const Expr& own) { return ranked(child, withEntry(rows, m_layout[child].value, own)); };
    return onlyIf(&value == &entry ? boolean(true) : entry.operands.front(),
                  isTrue(hasItems(value)) ? nodeWith(value) : withValue(value, nodeWith));
}

Expr ElementWriter::ranked(PlaceId id, const Expr& rows)
{
    Expr made = nodeOf(id, rows);
    const std::string& rank = m_layout[id].rank;
    return rank.empty() ? made : array({call("min", {entryIn(rows, rank)}), std::move(made)});
}

/// The result for the rows of each node that these become.
Expr ElementWriter::forEachNode(PlaceId id, Expr all, const std::function<Expr(const Expr&)>& resultFor)
{
    if (isNothing(all))
        return all;
    // Saxon would refuse a lookup that the rows' own entries make useless.
    if (all.kind != Expr::Kind::Lookup)
        all = call("local:table", {std::move(all)});
    const Expr row = variable(m_names.take(m_places[id].name.local));
    if (m_plan[id].key.empty())
        return flwor({forEach(row.text, std::move(all))}, resultFor(row));

    const Expr position = variable(m_names.take("at"));
    std::vector<std::pair<std::string, Expr>> keys;
    Exprs open;
    for (const PlaceId field : m_plan[id].key) {
        const Expr key = comparable(field, valuesUnder(id, field, row));
        keys.emplace_back(m_names.take(m_places[field].name.local), key);
        if (m_plan[field].mayLackValue ||
            std::ranges::any_of(m_places.target().tree.path(id, field),
                                [this](PlaceId step) { return m_plan[step].mayBeAbsent; }))
            open.push_back(call("empty", {key}));
        else if (key.kind == Expr::Kind::Lookup && m_plan[field].row == id)
            m_groupKeys[field] = variable(keys.back().first);
    }
    // A row without all its fields is like no other.
    if (!open.empty())
        keys.emplace_back(m_names.take("alone"), position[anyOf(std::move(open))]);
    return flwor({forEach(row.text, std::move(all), position.text), groupBy(std::move(keys)),
                  orderBy({{position[integer(1)], ""}})},
                 resultFor(row));
}

std::optional<Expr> ElementWriter::textOf(PlaceId id, const Expr& rows)
{
    Expr value = m_plan[id].isValued ? agreedValue(id, rows) : sequence();
    if (m_plan[id].hasSharedNulls && !isNothing(value)) {
        m_hasNulls = true;
        const Expr item = contextItem();
        value = mapped(std::move(value), conditional(typeTest(item, "instance of", "xs:QName"),
                                                     call("local:unknown", {item}), checked(id, item)));
    } else {
        value = checked(id, std::move(value));
    }
    // A node that a rule gives has its value, unless some step gives none.
    const bool mayBeAdded = isNothing(rows) || (m_plan.isAlwaysWritten(id) && m_plan[id].mayBeAbsent);
    if (m_plan.mayBeBlank(id) && (mayBeAdded || m_plan[id].mayLackValue) && value.kind != Expr::Kind::String)
        return orBlank(std::move(value), id, rows);
    return isNothing(value) ? std::nullopt : std::optional(std::move(value));
}

Expr ElementWriter::agreedValue(PlaceId id, const Expr& rows)
{
    const GroupingPlan::Use& use = m_plan[id];
    Expr values = valuesOf(id, rows);
    if (isNothing(values) || (rows.kind == Expr::Kind::Map && isOneValue(values)))
        return values;
    if (m_groupKeys.contains(id))
        return m_groupKeys.at(id);
    const Expr path = string(shortPathOf(id));
    if (!m_plan.isMerged(id) || !m_places[id].hasSpellings())
        return m_plan.isMerged(id) || use.mayLackValue ? call("local:one", {std::move(values), path}) : values;
    const bool keepsFirst =
        m_plan[use.row].key.empty() && !use.isDependent && (use.most < schema::unbounded || !m_places[id].isSingle);
    const Expr agreed =
        call(keepsFirst ? "local:first-spelling" : "local:one-spelling", {values, comparable(id, values), path});
    if (!use.isDependent)
        return agreed;
    // A node keeps its own spelling of what its dependency decides.
    const Expr own = entryIn(rows, m_layout[id].value)[typeTest(contextItem(), "instance of", "xs:string")];
    return mapped(agreed, firstOf(call("max", {own}), contextItem()));
}

Expr ElementWriter::checked(PlaceId id, Expr value)
{
    const Place& place = m_places[id];
    if (isNothing(value) || (!place.isFixed && !(place.value->check && m_plan[id].needsCheck)))
        return value;
    if (!place.isFixed && !m_places.hasElementDefault(id))
        return m_types.checked(place.value, std::move(value), shortPathOf(id));
    const Expr item = contextItem();
    Expr isValid = m_types.accepts(place.value, item);
    if (place.isFixed)
        isValid =
            allOf({std::move(isValid), infix("=", {m_types.canonical(place.value, item),
                                                   m_types.canonical(place.value, string(*place.defaultValue))})});
    if (m_places.hasElementDefault(id))
        isValid = anyOf({std::move(isValid), infix("=", {item, string("")})});
    return mapped(std::move(value),
                  conditional(simplified(isValid), item, call("local:rejected", {item, string(shortPathOf(id))})));
}

/// The value if there is one, and else what a null is written as.
Expr ElementWriter::orBlank(Expr value, PlaceId id, const Expr& rows)
{
    const Place& place = m_places[id];
    if (place.isFixed)
        return firstOf(std::move(value), string(*place.defaultValue));
    if (m_plan.takesLabels(id)) {
        m_hasNulls = true;
        if (const int digits = m_places.labelDigits(id); digits < GroupingPlan::enoughDigits) {
            m_script.library().enable("short-labels");
            return firstOf(std::move(value),
                           call("local:short-unknown", {integer(digits), string(m_places.target().tree.describe(id))}));
        }
        const bool isShared = m_dependents.contains(id) && !isNothing(rows);
        return firstOf(std::move(value), call("local:unknown", {isShared ? m_dependents.at(id).first : sequence()}));
    }
    if (m_places.target().isNillable(id))
        return firstOf(std::move(value), call("local:nil"));
    if (m_places.allowsPlaceholder(id))
        return firstOf(std::move(value),
                       commented("a placeholder", string(schema::Placeholders(place.value).next().value())));
    return call("local:required", {std::move(value), string(m_places.target().tree.describe(id))});
}

/// The values as a key compares them.
Expr ElementWriter::comparable(PlaceId place, Expr values)
{
    const Expr item = contextItem();
    if (m_plan[place].mayLackValue && !isNothing(values))
        values = values[negation(typeTest(item, "instance of", "xs:boolean"))];
    if (isNothing(values) || !m_places[place].hasSpellings())
        return values;
    const Expr spelling = m_types.canonical(m_places[place].value, item);
    return mapped(std::move(values), m_plan[place].hasSharedNulls
                                         ? conditional(typeTest(item, "instance of", "xs:string"), spelling, item)
                                         : spelling);
}

/// A string that is the same for equal arguments, or nothing if a node lacks one.
Expr ElementWriter::argumentsOf(const exchange::Dependency& dependency, const exchange::Selection& selection,
                                const Expr& rows)
{
    Exprs fields;
    for (const std::vector<PlaceId>& holders : selection.fields) {
        const PlaceId field = holders.front();
        const Expr values = entryIn(rows, m_layout[field].value);
        fields.push_back(array({dependency.arguments.isTyped ? comparable(field, values) : values}));
    }
    return call("local:arguments", {string(dependency.function), sequence(std::move(fields))});
}

void ElementWriter::declareFunctionTable(const exchange::Dependency& dependency, const Expr& rows)
{
    Exprs uses;
    for (std::size_t i = 0; i < dependency.subjects.size(); ++i) {
        const exchange::Selection& selection = dependency.arguments.selections[i];
        std::vector<PlaceId> way = m_places.target().tree.path(TargetTree::root, selection.node);
        std::erase_if(way, [this](PlaceId step) { return m_plan[step].row != step; });
        const std::function<Expr(std::size_t, const Expr&)> usesUnder = [&](std::size_t depth, const Expr& own) {
            if (depth == way.size())
                return array(
                    {argumentsOf(dependency, selection, own), entryIn(own, m_layout[dependency.subjects[i]].value)});
            return forEachNode(way[depth], rowsOf(way[depth], own),
                               [&](const Expr& below) { return usesUnder(depth + 1, below); });
        };
        uses.push_back(usesUnder(0, rows));
    }
    m_functionTables[dependency.function] =
        m_script.share({dependency.function, call("local:by-arguments", {sequence(std::move(uses))}),
                        "What the nodes give as the values of " + dependency.function});
}

void ElementWriter::bindDependentValues(PlaceId id, const Expr& rows, Clauses& lets)
{
    for (const exchange::Dependency& dependency : m_places.target().dependencies) {
        for (std::size_t i = 0; i < dependency.subjects.size() && !isNothing(rows); ++i) {
            const PlaceId subject = dependency.subjects[i];
            if (m_places[subject].parent != id)
                continue;
            const Expr arguments = variable(m_names.take("arguments"));
            const Expr values = variable(m_names.take(m_places[subject].name.local));
            lets.push_back(let(arguments.text, argumentsOf(dependency, dependency.arguments.selections[i], rows)));
            lets.push_back(
                let(values.text, conditional(call("exists", {arguments}),
                                             xquery::apply(m_functionTables.at(dependency.function), {arguments}),
                                             entryIn(rows, m_layout[subject].value))));
            m_dependents[subject] = {arguments, values};
        }
    }
}

Expr ElementWriter::withReferredRows(Expr rows)
{
    if (m_plan.referrals().empty())
        return rows;
    Exprs all{rows};
    for (const GroupingPlan::Referral& referral : m_plan.referrals()) {
        Exprs values;
        for (const PlaceId field : referral.referrers)
            values.push_back(comparable(field, valuesUnder(TargetTree::root, field, rows)));
        const Expr homes = mapped(call("distinct-values", {sequence(std::move(values))}),
                                  map({{string(m_layout[referral.home].value), contextItem()}}));
        all.push_back(map({{string(m_layout[m_plan[referral.home].row].rows), homes}}));
    }
    return m_script.declare({"all.rows", call("local:table", {sequence(std::move(all))}),
                             "With a node for each reference to name, which a key merges with any that is there"});
}

/// A long path is cut to its last two steps.
std::string ElementWriter::shortPathOf(PlaceId id) const
{
    const std::string path = m_places.target().tree.describe(id);
    return m_places[id].depth < 4
               ? path
               : "…" + path.substr(m_places.target().tree.describe(m_places[m_places[id].parent].parent).size());
}

} // namespace espalier::backend::xq
