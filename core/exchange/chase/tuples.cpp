#include "exchange/chase/tuples.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

bool hasDefault(const Place& place)
{
    return place.kind == Place::Kind::Attribute && place.defaultValue;
}

} // namespace

Tuples::Tuples(const TargetTree& tree, const Selection& selection, bool isTyped, Licence licence)
    : m_tree(tree), m_top(tree[selection.node].owner)
{
    m_join.where = tree.presence(selection.node, join(m_top));
    for (const std::vector<PlaceId>& holders : selection.fields) {
        const bool isSubject = selection.startsWithSubject && m_values.empty();
        sql::Exprs values;
        sql::Exprs keys;
        for (const PlaceId holder : holders) {
            const Place& place = tree[holder];
            const sql::Source own = row(holder, holders.size() > 1);
            sql::Expr value = own[place.valueColumn];
            if (hasDefault(place) && (licence == Licence::Guessed || (place.isImplied && place.isCertainlyFixed())) &&
                !isSubject) {
                sql::Exprs isOwned = tree.presence(place.parent, own);
                isOwned.push_back(sql::isPresent(own["node"]));
                value = sql::coalesce({value, sql::when(isOwned, sql::string(*place.defaultValue))});
            }
            keys.push_back(isTyped && place.hasSpellings() ? sql::call("espalier_canonical", {number(holder), value})
                                                           : value);
            values.push_back(std::move(value));
        }
        m_values.push_back(sql::coalesce(std::move(values)));
        m_keys.push_back(sql::coalesce(std::move(keys)));
        m_join.where.push_back(sql::isPresent(m_values.back()));
    }
}

sql::Source& Tuples::join(PlaceId owner)
{
    return m_join.from.emplace_back(m_rows[owner] = m_tree.tableOf(owner));
}

sql::Source Tuples::row(PlaceId place, bool isOptional)
{
    const PlaceId owner = m_tree[place].owner;
    while (!m_rows.contains(owner) && m_tree.contains(owner, m_top)) {
        const sql::Expr parent = m_rows.at(m_top)["parent"];
        m_top = m_tree[m_tree[m_top].parent].owner;
        m_join.where.push_back(sql::equal(join(m_top)["node"], parent));
    }
    if (!m_rows.contains(owner)) {
        const sql::Expr parent = row(m_tree[owner].parent, isOptional)["node"];
        sql::Source& joined = join(owner);
        joined.isOptional = isOptional;
        (isOptional ? joined.on : m_join.where).push_back(sql::equal(joined["parent"], parent));
    }
    return m_rows.at(owner);
}

sql::Expr Tuples::rowId(PlaceId place)
{
    const PlaceId owner = m_tree[place].owner;
    if (owner == TargetTree::root)
        return sql::integer(ids::root);
    if (m_rows.contains(owner))
        return m_rows.at(owner)["node"];
    const std::vector<PlaceId> below = m_tree.path(owner, m_top);
    return row(*std::ranges::find_if(below, [this](PlaceId each) { return m_tree.ownsTable(each); }))["parent"];
}

sql::Select Tuples::select(std::vector<sql::Output> outputs) const
{
    sql::Select query = m_join;
    query.outputs = std::move(outputs);
    return query;
}

std::string numbered(std::string_view stem, std::size_t index)
{
    return std::string(stem) + std::to_string(index + 1);
}

sql::Source materialiseTuples(Procedure& program, const std::string& table, const TargetTree& tree,
                              const Identity& identity, Licence licence, bool isRanked)
{
    for (const Selection& selection : identity.selections) {
        Tuples tuples(tree, selection, identity.isTyped, licence);
        const PlaceId first = selection.fields.empty() ? selection.node : selection.fields.front().front();
        std::vector<sql::Output> outputs{{tuples.rowId(identity.scope), "scope", sql::ColumnType::Id},
                                         {number(first), "place", sql::ColumnType::Id},
                                         {tuples.row(first)["node"], "holder", sql::ColumnType::Id}};
        for (std::size_t i = 0; i < selection.fields.size(); ++i)
            outputs.insert(outputs.end(),
                           {{tuples.values()[i], numbered("value", i)}, {tuples.keys()[i], numbered("key", i)}});
        sql::Select rows = tuples.select(std::move(outputs));
        if (isRanked)
            rows.orderBy = {tuples.row(first)["node"]};
        if (&selection == &identity.selections.front())
            program.materialise(table, std::move(rows), isRanked);
        else
            program.insert(table, std::move(rows));
    }
    return sql::table(table);
}

bool usesDefaults(const TargetTree& tree, const Identity& identity)
{
    return std::ranges::any_of(identity.selections, [&](const Selection& selection) {
        return std::ranges::any_of(selection.fields, [&](const std::vector<PlaceId>& holders) {
            return std::ranges::any_of(holders, [&](PlaceId holder) { return hasDefault(tree[holder]); });
        });
    });
}

} // namespace espalier::exchange
