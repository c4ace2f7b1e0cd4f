#include "backend/xquery/grouping/grouping_query.h"

#include "backend/xquery/grouping/rows.h"
#include "backend/xquery/library/grouping.xq.h"
#include "backend/xquery/script/types.h"
#include "schema/placeholder.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;
using exchange::TargetTree;

bool isNothing(const Expr& expression)
{
    return expression.kind == Expr::Kind::Sequence && expression.operands.empty();
}

/// `rows?key`. Where the row is written out, that is just what stands there.
Expr entry(const Expr& rows, const std::string& key)
{
    if (rows.kind != Expr::Kind::Map)
        return isNothing(rows) ? rows : lookup(rows, string(key));
    for (std::size_t i = 0; i < rows.operands.size(); i += 2) {
        if (rows.operands[i].text == key)
            return rows.operands[i + 1];
    }
    return sequence();
}

/// The elements that rows become.
class ElementWriter {
public:
    ElementWriter(const Places& places, const GroupingPlan& plan, const RowLayout& layout, Script& script)
        : m_places(places), m_plan(plan), m_layout(layout), m_script(script), m_types(script)
    {
    }

    /// Defines the rule as a function that gives the elements of the place, which are all that its row holds.
    void makeInRule(PlaceId id, RuleSteps rule, const Expr& row)
    {
        m_names = Names(&rule.names());
        Expr elements = eachRow(id, entry(row, m_layout[id].rows), true);
        m_madeByRules[id].push_back(std::move(rule).define(std::move(elements), "element()*"));
    }

    Expr write(const Expr& rows)
    {
        m_names = Names(&m_script.names());
        Expr root = withNamespaces(elementOf(TargetTree::root, rows));
        for (const exchange::Identity& key : m_places.target().keys) {
            if (key.selections.size() > 1)
                root.operands.push_back(checkAcrossPlaces(key, rows));
        }
        return root;
    }

    /// The entry of a place in all the rows under the root's.
    [[nodiscard]] Expr everywhere(PlaceId place, Expr rows) const
    {
        for (const PlaceId step : m_places.target().tree.path(TargetTree::root, place)) {
            if (m_plan[step].row == step)
                rows = entry(rows, m_layout[step].rows);
        }
        return entryOf(place, rows);
    }

private:
    [[nodiscard]] Expr entryOf(PlaceId place, const Expr& rows) const { return entry(rows, m_layout[place].value); }

    [[nodiscard]] Expr withNamespaces(Expr outermost) const
    {
        const Exprs start = declarationsOf(m_places.prefixes().bindings());
        outermost.operands.insert(outermost.operands.begin(), start.begin(), start.end());
        return outermost;
    }

    [[nodiscard]] Expr nullsOf(PlaceId row, const Expr& rows) const
    {
        if (row == TargetTree::root)
            return integer(0);
        return entry(m_plan[row].key.empty() ? rows : rows[integer(1)], "nulls");
    }

    /// The values as a key compares them.
    Expr comparable(PlaceId place, Expr values)
    {
        const Expr item = contextItem();
        if (m_plan[place].mayLackValue)
            values = values[negation(typeTest(item, "instance of", "xs:boolean"))];
        if (isNothing(values) || !m_places[place].hasSpellings())
            return values;
        const Expr spelling = m_types.canonical(m_places[place].value, item);
        return mapped(std::move(values), m_plan[place].hasSharedNulls
                                             ? conditional(typeTest(item, "instance of", "xs:string"), spelling, item)
                                             : spelling);
    }

    Expr checkAcrossPlaces(const exchange::Identity& key, const Expr& rows)
    {
        Exprs values;
        for (const exchange::Selection& selection : key.selections) {
            const PlaceId field = selection.fields.front().front();
            values.push_back(call("distinct-values", {comparable(field, everywhere(field, rows))}));
        }
        return call("local:once-each",
                    {sequence(std::move(values)), string(m_places.target().causes[key.cause].name.str())});
    }

    Expr checked(PlaceId id, Expr value)
    {
        const Place& place = m_places[id];
        const Expr item = contextItem();
        Exprs tests;
        if (place.value->check)
            tests.push_back(m_types.accepts(place.value, item));
        if (place.isFixed)
            tests.push_back(infix("=", {m_types.canonical(place.value, item),
                                        m_types.canonical(place.value, string(*place.defaultValue))}));
        if (tests.empty() || isNothing(value))
            return value;
        Exprs ways{allOf(std::move(tests))};
        if (m_places.hasElementDefault(id))
            ways.push_back(infix("=", {item, string("")}));
        return mapped(std::move(value), conditional(anyOf(std::move(ways)), item,
                                                    call("local:rejected", {item, string(m_places.pathOf(id))})));
    }

    /// The value if there is one, and else what a null is written as.
    Expr orBlank(Expr value, PlaceId id, const Expr& rows)
    {
        const Place& place = m_places[id];
        const auto orElse = [&value](Expr other) {
            return isNothing(value) ? other : sequence({value, std::move(other)})[integer(1)];
        };
        if (place.isFixed)
            return orElse(string(*place.defaultValue));
        if (m_layout[id].ownNull > 0) {
            const Expr label = call("local:label", {plusNumber(nullsOf(m_plan[id].row, rows), m_layout[id].ownNull)});
            if (m_places.labelDigits(id) == Places::anyDigits)
                return orElse(label);
            value = orElse(label[m_types.accepts(place.value, contextItem())]);
        }
        if (m_places.target().isNillable(id))
            return orElse(call("local:nil"));
        if (m_places.allowsPlaceholder(id))
            return orElse(commented("a placeholder", string(schema::Placeholders(place.value).next().value())));
        return call("local:required", {std::move(value), string(m_places.pathOf(id))});
    }

    std::optional<Expr> textOf(PlaceId id, const Expr& rows)
    {
        const GroupingPlan::Use& use = m_plan[id];
        if (!use.isValued)
            return m_plan.mayBeBlank(id) ? std::optional(orBlank({}, id, rows)) : std::nullopt;
        Expr value = entryOf(id, rows);
        const Expr path = string(m_places.pathOf(id));
        if (m_groupKeys.contains(id))
            value = m_groupKeys.at(id);
        else if (m_plan.isMerged(id) && m_places[id].hasSpellings())
            value = call("local:one-spelling", {value, comparable(id, value), path});
        else if (m_plan.isMerged(id) || use.mayLackValue)
            value = call("local:one", {std::move(value), path});
        if (use.hasSharedNulls)
            value = call("local:labelled", {std::move(value)});
        value = checked(id, std::move(value));
        return m_plan.mayBeBlank(id) ? orBlank(std::move(value), id, rows) : value;
    }

    [[nodiscard]] bool isOptional(PlaceId id) const { return m_plan[id].mayBeAbsent && !m_plan[id].mayBeAdded; }

    [[nodiscard]] Expr ifPresent(PlaceId id, const Expr& rows, Expr node) const
    {
        if (!isOptional(id))
            return node;
        const Expr evidence = entryOf(id, rows);
        return isNothing(evidence) ? evidence : conditional(call("exists", {evidence}), std::move(node));
    }

    Expr elementOf(PlaceId id, const Expr& rows)
    {
        Exprs content;
        for (const bool areOptional : {false, true}) {
            for (const PlaceId child : m_places[id].children) {
                if (m_places[child].kind == Place::Kind::Attribute && !m_places[child].isIdentity() &&
                    m_plan[child].canExist() && isOptional(child) == areOptional)
                    content.push_back(ifPresent(child, rows, attribute(m_places.nameOf(child), *textOf(child, rows))));
            }
        }
        if (std::optional<Expr> text = textOf(id, rows))
            content.push_back(std::move(*text));
        for (const std::vector<PlaceId>& band : m_places.bandsOf(id)) {
            Exprs parts;
            for (const PlaceId child : band) {
                if (m_plan[child].canExist())
                    parts.push_back(m_places[child].isSingle ? ifPresent(child, rows, ranked(child, rows))
                                                             : rowsOf(child, rows));
            }
            if (!parts.empty())
                content.push_back(parts.size() == 1 ? parts.front() : byRank(std::move(parts)));
        }
        std::erase_if(content, isNothing);
        return element(m_places.nameOf(id), std::move(content));
    }

    Expr ranked(PlaceId id, const Expr& rows)
    {
        Expr made = elementOf(id, rows);
        const std::string& rank = m_layout[id].rank;
        return rank.empty() ? made : array({call("min", {entry(rows, rank)}), std::move(made)});
    }

    Expr byRank(Exprs parts)
    {
        const std::string name = m_names.take("ranked");
        return flwor({forEach(name, sequence(std::move(parts))),
                      orderBy({{lookup(variable(name), integer(1)), "empty greatest"}})},
                     lookup(variable(name), integer(2)));
    }

    /// An element for each row. Rows that are written out need no loop.
    Expr eachRow(PlaceId id, Expr rows, bool isOutermost = false)
    {
        if (rows.kind == Expr::Kind::Map)
            return isOutermost ? withNamespaces(ranked(id, rows)) : ranked(id, rows);
        if (rows.kind != Expr::Kind::Sequence && rows.kind != Expr::Kind::Conditional &&
            rows.kind != Expr::Kind::Flwor) {
            const std::string row = m_names.take(m_places[id].name.local);
            return flwor({forEach(row, std::move(rows))}, ranked(id, variable(row)));
        }
        for (Expr& part : std::span(rows.operands).subspan(rows.kind == Expr::Kind::Conditional ? 1 : 0))
            part = eachRow(id, part, isOutermost);
        return rows;
    }

    Expr rowsOf(PlaceId id, const Expr& above)
    {
        if (m_madeByRules.contains(id))
            return sequence(m_madeByRules.at(id));
        Expr all = entry(above, m_layout[id].rows);
        if (m_plan[id].mayBeAdded) {
            const Expr nulls = nullsOf(m_plan[m_places[id].parent].row, above);
            all =
                call("local:at-least-one",
                     {std::move(all), m_layout[id].nulls > 0 ? plusNumber(nulls, m_layout[id].firstNull) : integer(0)});
        }
        if (m_plan[id].key.empty() || isNothing(all))
            return eachRow(id, std::move(all));

        const std::string row = m_names.take(m_places[id].name.local);
        // Saxon would refuse a lookup that the rows' own entries make useless.
        if (all.kind != Expr::Kind::Lookup)
            all = call("local:table", {std::move(all)});
        const Expr position = variable(m_names.take("at"));
        std::vector<std::pair<std::string, Expr>> keys;
        Exprs open;
        for (const PlaceId field : m_plan[id].key) {
            const Expr key = comparable(field, entryOf(field, variable(row)));
            keys.emplace_back(m_names.take(m_layout[field].value), key);
            if (mayLackValue(field))
                open.push_back(call("empty", {key}));
            else if (key.kind == Expr::Kind::Lookup)
                m_groupKeys[field] = variable(keys.back().first);
        }
        // A row without all its fields is like no other.
        if (!open.empty())
            keys.emplace_back(m_names.take("alone"), position[anyOf(std::move(open))]);
        return flwor({forEach(row, std::move(all), position.text), groupBy(std::move(keys)),
                      orderBy({{position[integer(1)], ""}})},
                     ranked(id, variable(row)));
    }

    [[nodiscard]] bool mayLackValue(PlaceId field) const
    {
        const PlaceId row = m_plan[field].row;
        return m_plan[field].mayLackValue || m_plan[row].mayBeAdded ||
               std::ranges::any_of(m_places.target().tree.path(row, field),
                                   [this](PlaceId step) { return m_plan[step].mayBeAbsent; });
    }

    const Places& m_places;
    const GroupingPlan& m_plan;
    const RowLayout& m_layout;
    const Script& m_script;
    Types m_types;
    Names m_names;
    std::map<PlaceId, Exprs> m_madeByRules;
    std::map<PlaceId, Expr> m_groupKeys; ///< The fields whose value is a variable of `group by`.
};

/// Whether it has a path that would mean something else inside an element that declares these namespaces.
bool hasPathWithPrefixOf(const Expr& expression, const std::vector<xml::NamespaceBinding>& bindings)
{
    if (expression.kind == Expr::Kind::Symbol) {
        const std::size_t axis = expression.text.rfind("::");
        const std::string test = expression.text.substr(axis == std::string::npos ? 0 : axis + 2);
        const std::string_view name = std::string_view(test).substr(test.starts_with('@') ? 1 : 0);
        const std::string_view prefix = xml::prefixOf(name);
        return xml::isName(name) && (!prefix.empty() || name == test) &&
               std::ranges::count(bindings, prefix, &xml::NamespaceBinding::prefix) > 0;
    }
    const auto hasOne = [&](const Expr& each) { return hasPathWithPrefixOf(each, bindings); };
    return std::ranges::any_of(expression.operands, hasOne) ||
           std::ranges::any_of(expression.clauses,
                               [&](const Clause& each) { return std::ranges::any_of(each.values, hasOne); });
}

/// The places just under the root's row whose elements the rules can make by themselves, which saves making rows.
std::map<std::size_t, PlaceId> placesMadeByRules(const Exprs& rows, const Places& places, const GroupingPlan& plan,
                                                 const RowLayout& layout)
{
    std::map<std::size_t, PlaceId> byRule;
    for (PlaceId id = 1; id < places.size(); ++id) {
        if (plan[id].row != id || plan[places[id].parent].row != TargetTree::root || !plan[id].key.empty() ||
            plan[id].mayBeAdded || !layout[id].rank.empty())
            continue;
        const auto gives = [&](const Expr& row) { return !isNothing(entry(row, layout[id].rows)); };
        const auto needsRow = [&](const Expr& row) {
            return gives(row) && (row.operands.size() > 2 || hasPathWithPrefixOf(row, places.prefixes().bindings()));
        };
        if (std::ranges::any_of(rows, needsRow))
            continue;
        for (std::size_t rule = 0; rule < rows.size(); ++rule) {
            if (gives(rows[rule]))
                byRule[rule] = id;
        }
    }
    return byRule;
}

/// Ranks and the numbers of nulls come from the number of the firing, which does not tell the rows of a loop apart.
bool needsNumbersInLoops(const std::vector<RuleSteps>& rules, const Places& places, const RowLayout& layout)
{
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
        const ir::Rule& own = rules[rule].rule();
        for (ir::NodeId id = 1; id < own.to.nodes.size(); ++id) {
            const PlaceId place = places.target().stepPlaces[rule][id];
            if (own.to.nodes[id].scope != own.firing && (!layout[place].rank.empty() || layout[place].nulls > 0))
                return true;
        }
    }
    return false;
}

} // namespace

std::optional<Expr> solutionByGrouping(const Places& places, Script& script)
{
    std::vector<RuleSteps> rules;
    rules.reserve(script.mapping().rules.size());
    for (std::size_t rule = 0; rule < script.mapping().rules.size(); ++rule)
        rules.emplace_back(rule, script);
    const GroupingPlan plan(places, rules, script.mapping());
    if (!plan.isEnough())
        return std::nullopt;
    script.library().add(xq::library::grouping);

    const RowLayout layout(places, plan);
    if (needsNumbersInLoops(rules, places, layout))
        return std::nullopt;
    const Exprs rowOfRule = rowsOfRules(places, plan, layout, rules, script.mapping());
    bool hasLabels = false;
    for (PlaceId id = 0; id < places.size(); ++id)
        hasLabels = hasLabels || layout[id].ownNull > 0 || plan[id].hasSharedNulls;
    const bool readsAllRows = hasLabels || std::ranges::any_of(places.target().keys, [](const exchange::Identity& key) {
                                  return key.selections.size() > 1;
                              });
    const std::map<std::size_t, PlaceId> made =
        readsAllRows ? std::map<std::size_t, PlaceId>() : placesMadeByRules(rowOfRule, places, plan, layout);

    ElementWriter writer(places, plan, layout, script);
    Exprs calls;
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
        if (made.contains(rule))
            writer.makeInRule(made.at(rule), std::move(rules[rule]), rowOfRule[rule]);
        else
            calls.push_back(std::move(rules[rule]).define(rowOfRule[rule]));
    }
    const Expr rows =
        calls.empty() ? sequence() : script.declare({"rows", sequence(calls), "What each firing gives to the root"});
    Exprs values;
    for (PlaceId id = 0; id < places.size(); ++id) {
        if (plan[id].isValued)
            values.push_back(writer.everywhere(id, rows));
    }
    if (hasLabels)
        script.declare({"values", sequence(std::move(values)), "All that the rules give"});
    return writer.write(rows);
}

} // namespace espalier::backend::xq
