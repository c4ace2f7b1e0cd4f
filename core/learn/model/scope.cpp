#include "learn/model/scope.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "language/tokens.h"
#include "learn/model/totals.h"

namespace espalier::learn {
namespace {

constexpr std::size_t deepestKey = 3;
constexpr std::size_t mostJoins = 24;
constexpr std::size_t mostCodes = 6;
constexpr std::size_t mostSiblings = 1000;

/// Gives each row what `change` makes of its nodes, and works that out once for rows that share them.
void changeNodes(Selection& selection, const std::function<Nodes(const Nodes&)>& change)
{
    static const auto none = std::make_shared<const Nodes>();
    std::map<std::shared_ptr<const Nodes>, std::shared_ptr<const Nodes>> known{{none, none}};
    for (std::shared_ptr<const Nodes>& nodes : selection.nodes) {
        std::shared_ptr<const Nodes>& changed = known[nodes];
        if (!changed) {
            Nodes found = change(*nodes);
            changed = found.empty() ? none : std::make_shared<Nodes>(std::move(found));
        }
        nodes = changed;
    }
}

/// The fields that could tell the list's members apart.
std::vector<const Place*> keyFieldsOf(const Place& list)
{
    std::vector<const Place*> fields = placesUnder(list);
    std::erase_if(fields, [&](const Place* field) {
        return field == &list || !field->hasValues() || field->depth > list.depth + deepestKey;
    });
    return fields;
}

/// Whether the values of one are mostly those of the other, and one of the two names each record only once.
bool mayJoin(const Place& field, const Place& key)
{
    const auto shared = static_cast<std::size_t>(
        std::ranges::count_if(key.tally, [&](const auto& value) { return field.tally.contains(value.first); }));
    return shared >= 2 && 2 * shared > std::min(field.tally.size(), key.tally.size());
}

bool isListOfRecords(const Selection& selection)
{
    const Place& place = *selection.path.place;
    return &place != selection.start && place.declaration.repeats() && !place.children.empty() &&
           selection.mostNodes() > 1;
}

Selection withPredicate(Selection list, Selection::Kind kind, const std::string& predicate, double cost)
{
    list.kind = kind;
    list.path.text += '[' + predicate + ']';
    list.path.isPlain = false;
    list.start = list.path.place;
    list.startText = list.path.text;
    list.cost += cost;
    return list;
}

Selection selectionOf(const std::vector<Variable>& variables, const std::vector<Row>& rows, std::size_t variable)
{
    const auto& [name, place, isSequence] = variables[variable];
    Selection selection{.path = {name, place, variable, !isSequence},
                        .mayBeSeveral = isSequence,
                        .cost = 1 + 0.4 * static_cast<double>(variables.size() - 1 - variable),
                        .start = place,
                        .startText = name};
    for (const Row& row : rows) {
        const Nodes& nodes = row.bindings[variable];
        const bool isAsBefore = !selection.nodes.empty() && *selection.nodes.back() == nodes;
        selection.nodes.push_back(isAsBefore ? selection.nodes.back() : std::make_shared<Nodes>(nodes));
    }
    return selection;
}

/// Whether a later variable is the better way to the place.
bool isShadowed(std::span<const Variable> variables, std::size_t variable, const Place& place)
{
    return std::ranges::any_of(variables.subspan(variable + 1),
                               [&](const Variable& later) { return place.isWithin(*later.place); });
}

/// Parents first.
void addWithDescendants(const Selection& start, std::vector<Selection>& all)
{
    all.push_back(start);
    for (const Place* child : start.path.place->children)
        addWithDescendants(start.downTo(*child), all);
}

std::vector<Selection> selectionsFrom(const std::vector<Variable>& variables, const std::vector<Row>& rows,
                                      std::size_t variable)
{
    std::vector<Selection> all;
    addWithDescendants(selectionOf(variables, rows, variable), all);
    return all;
}

} // namespace

Columns fieldsOf(const std::vector<Variable>& variables, const std::vector<Row>& rows, std::size_t first)
{
    Columns fields;
    for (std::size_t variable = variables.size(); variable-- > first;) {
        for (const Selection& each : selectionsFrom(variables, rows, variable)) {
            if (each.path.place->hasValues() && each.mostNodes() > 0 &&
                !isShadowed(variables, variable, *each.path.place))
                fields.push_back(valueOf(each));
        }
    }
    std::ranges::stable_sort(fields, {}, &Column::cost);
    return fields;
}

std::size_t Selection::mostNodes() const
{
    std::size_t most = 0;
    for (const auto& each : nodes)
        most = std::max(most, each->size());
    return most;
}

Selection Selection::downTo(const Place& place) const
{
    Selection result = *this;
    if (&place == path.place)
        return result;
    result.path.text += '/' + stepsBetween(*path.place, place);
    result.path.place = &place;
    result.mayBeSeveral = mayBeSeveral || repeatsBetween(*path.place, place);
    result.cost += 0.05 * static_cast<double>(place.depth - path.place->depth);
    changeNodes(result, [&](const Nodes& parents) {
        Nodes found;
        for (const Node* parent : parents) {
            if (place.parent == parent->place)
                std::ranges::copy_if(parent->children, std::back_inserter(found),
                                     [&](const Node* child) { return child->place == &place; });
            else
                std::ranges::copy(nodesAt(*parent, place), std::back_inserter(found));
        }
        return found;
    });
    return result;
}

Scope::Scope(const Corpus& source, const std::string& variable) : m_variables{{variable, &source.top()}}
{
    for (const Node* root : source.roots())
        m_rows.push_back({{Nodes{root}}});
    select();
}

Scope::Scope(std::vector<Variable> variables, std::vector<Row> rows, Columns keys)
    : m_variables(std::move(variables)), m_rows(std::move(rows)), m_keys(std::move(keys))
{
    select();
}

bool Scope::hasName(const std::string& variable) const
{
    return std::ranges::count(m_variables, variable, &Variable::name) > 0 ||
           std::ranges::count(m_keys, variable, &Column::text) > 0;
}

void Scope::select()
{
    std::vector<Selection> siblings; // The other members of the lists that are looped over.
    for (std::size_t variable = m_variables.size(); variable-- > 0;) {
        for (Selection& each : selectionsFrom(m_variables, m_rows, variable))
            (isShadowed(m_variables, variable, *each.path.place) ? siblings : m_selections).push_back(std::move(each));
    }
    limits::exampleCells.enforce((m_selections.size() + siblings.size()) * size(), {});
    const std::vector<Selection> plain = m_selections;
    addJoins(plain);
    for (const Selection& list : plain) {
        if (isListOfRecords(list))
            addCoded(list);
    }

    limits::exampleCells.enforce(m_selections.size() * size(), {});
    m_columns = m_keys;
    for (const Selection& selection : m_selections)
        std::ranges::move(columnsOf(selection), std::back_inserter(m_columns));
    for (Selection& selection : siblings) {
        selection.cost += 0.5;
        if (selection.mostNodes() > 1 && selection.mostNodes() <= mostSiblings)
            std::ranges::copy_if(columnsOf(selection), std::back_inserter(m_columns), [](const Column& total) {
                return total.text.starts_with("sum(") || total.text.starts_with("count(") ||
                       total.text.starts_with("string-join(");
            });
    }
    if (m_variables.size() > 1) {
        Column position{.text = "position()", .cost = 2.2};
        for (const Row& row : m_rows)
            position.values.emplace_back(std::to_string(row.position));
        m_columns.push_back(std::move(position));
    }
    std::ranges::stable_sort(m_columns, {}, &Column::cost);
}

void Scope::addJoins(const std::vector<Selection>& plain)
{
    std::size_t joins = 0;
    for (const Selection& key : plain) {
        if (key.path.variable == 0 || !key.path.place->hasValues() || key.mostNodes() != 1)
            continue;
        for (const Selection& list : plain) {
            if (list.path.variable >= key.path.variable || !isListOfRecords(list))
                continue;
            for (const Place* field : keyFieldsOf(*list.path.place)) {
                if (mayJoin(*field, *key.path.place) && joins++ < mostJoins)
                    addJoin(list, *field, key);
            }
        }
    }
}

void Scope::addJoin(const Selection& list, const Place& field, const Selection& key)
{
    const std::string keyText = key.mayBeSeveral ? "first(" + key.path.text + ')' : '(' + key.path.text + ')';
    Selection partners =
        withPredicate(list, Selection::Kind::Joined, stepsBetween(*list.path.place, field) + " = " + keyText, 0.8);
    std::map<const Nodes*, std::map<std::string, std::shared_ptr<Nodes>>> indexes;
    for (std::size_t row = 0; row < size(); ++row) {
        const auto [index, isNew] = indexes.try_emplace(list.nodes[row].get());
        const auto having = [&byValue = index->second](const std::string& value) {
            std::shared_ptr<Nodes>& members = byValue[value];
            return members ? members : members = std::make_shared<Nodes>();
        };
        for (const Node* member : isNew ? *list.nodes[row] : Nodes()) {
            for (const Node* value : nodesAt(*member, field))
                having(value->value.value_or(""))->push_back(member);
        }
        const Nodes& keys = *key.nodes[row];
        partners.nodes[row] =
            keys.empty() || !keys.front()->value ? std::make_shared<Nodes>() : having(*keys.front()->value);
    }
    // A field that names each record once is taken for a key, so that a run says if it ever names two.
    partners.mayBeSeveral = partners.mostNodes() > 1;
    addWithDescendants(partners, m_selections);
}

void Scope::addCoded(const Selection& list)
{
    for (const Place* field : keyFieldsOf(*list.path.place)) {
        if (field->tally.size() < 2 || field->tally.size() > mostCodes || field->type == functions::Type::Number)
            continue;
        for (const auto& entry : field->tally) {
            const std::string& code = entry.first;
            if (!field->isCode(code))
                continue;
            Selection members =
                withPredicate(list, Selection::Kind::Coded,
                              stepsBetween(*list.path.place, *field) + " = " + language::stringLiteral(code), 1.6);
            const auto isCoded = [&](const Node* value) {
                return value->value && functions::compare(field->type, *value->value, code) == 0;
            };
            changeNodes(members, [&](Nodes nodes) {
                std::erase_if(nodes,
                              [&](const Node* node) { return std::ranges::none_of(nodesAt(*node, *field), isCoded); });
                return nodes;
            });
            addWithDescendants(members, m_selections);
        }
    }
}

std::string stepsBetween(const Place& from, const Place& to)
{
    std::string steps;
    for (const Place* place : placesBetween(from, to))
        steps += (steps.empty() ? "" : "/") + place->step;
    return steps;
}

bool repeatsBetween(const Place& from, const Place& to)
{
    return std::ranges::any_of(placesBetween(from, to),
                               [](const Place* place) { return place->declaration.repeats(); });
}

} // namespace espalier::learn
