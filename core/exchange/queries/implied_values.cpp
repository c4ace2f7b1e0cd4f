#include "exchange/queries/implied_values.h"

#include "exchange/sql/functions.h"
#include "exchange/sql/ids.h"
#include "schema/name_values.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

/// Each type that an attribute's element may have, with its declaration there. That is null where it has none.
using Declarations = std::vector<std::pair<const schema::Type*, const schema::Attribute*>>;

Declarations declarationsOf(const TargetTree& tree, PlaceId attribute)
{
    const Place& owner = tree[tree[attribute].parent];
    Declarations all;
    for (const schema::TypeId type : owner.isPresumed ? std::vector<schema::TypeId>() : tree.possibleTypes(owner))
        all.emplace_back(&tree.schema().types[type], tree.schema().types[type].findAttribute(tree[attribute].name));
    return all;
}

/// Holds if the row shows that the element cannot have the type.
sql::Expr isRuledOut(const schema::Type& type, const TargetTree& tree, PlaceId element, const sql::Source& row)
{
    sql::Exprs reasons;
    for (const PlaceId id : tree[element].children) {
        const Place& child = tree[id];
        const bool isTaken = child.kind == Place::Kind::Attribute ? takesAttribute(type, child.name)
                                                                  : slotFor(type, child.name).has_value();
        if (child.isTypeAttribute()) {
            const sql::Expr named = callOf(functions::entry("local-parts"), {row[child.valueColumn]});
            reasons.push_back(sql::differ(named, sql::string(type.name.local)));
        } else if (!isTaken && child.isGiven && !tree.ownsTable(id)) {
            reasons.push_back(tree.presence(id, row).front());
        }
    }
    return sql::anyOf(std::move(reasons));
}

template <typename Test>
sql::Expr holdsForEachType(const TargetTree& tree, PlaceId attribute, const sql::Source& row, const Test& test)
{
    sql::Exprs conditions;
    for (const auto& [type, declared] : declarationsOf(tree, attribute)) {
        if (!declared || !test(*declared))
            conditions.push_back(isRuledOut(*type, tree, tree[attribute].parent, row));
    }
    return sql::allOf(std::move(conditions));
}

} // namespace

bool mayHaveDefault(const TargetTree& tree, PlaceId place)
{
    if (tree[place].kind != Place::Kind::Attribute)
        return tree[place].isFixed;
    return std::ranges::any_of(declarationsOf(tree, place),
                               [](const auto& each) { return each.second && each.second->defaultValue; });
}

sql::Exprs certainPresence(const TargetTree& tree, PlaceId place, const sql::Source& row)
{
    sql::Exprs own = tree.presence(place, row);
    if (tree[place].kind != Place::Kind::Attribute || !mayHaveDefault(tree, place))
        return own;
    sql::Exprs conditions = tree.presence(tree[place].parent, row);
    const auto isSupplied = [](const schema::Attribute& each) { return each.defaultValue || each.required; };
    if (!tree[place].isImplied)
        conditions.push_back(sql::anyOf({own.front(), holdsForEachType(tree, place, row, isSupplied)}));
    return conditions;
}

sql::Expr certainlyFixedValue(const TargetTree& tree, PlaceId place, const sql::Source& row)
{
    if (tree[place].isCertainlyFixed())
        return sql::string(*tree[place].defaultValue);
    sql::Expr value = sql::null();
    std::set<std::string> seen;
    for (const auto& [type, declared] :
         tree[place].kind == Place::Kind::Attribute ? declarationsOf(tree, place) : Declarations()) {
        if (!declared || !declared->fixed || !seen.insert(*declared->defaultValue).second)
            continue;
        const std::string& fixed = *declared->defaultValue;
        const auto agrees = [&](const schema::Attribute& each) { return each.fixed && each.defaultValue == fixed; };
        value = sql::when({holdsForEachType(tree, place, row, agrees)}, sql::string(*schema::markedDefault(*declared)),
                          std::move(value));
    }
    return value;
}

sql::Exprs certainValuePresence(const TargetTree& tree, PlaceId place, const sql::Source& row)
{
    if (!tree.mayBeNil(place))
        return {};
    const Place& own = tree[place];
    sql::Exprs signs = tree.signsOfContent(place, row);
    if (own.value) {
        // A null that stands nowhere else may be written as nil.
        const sql::Expr value = row[own.valueColumn];
        signs.push_back(isConstant(value));
        signs.push_back(sql::infix(">=", {value, sql::integer(ids::firstInvented)}));
        if (own.hasSharedNulls)
            signs.push_back(sql::allOf(
                {sql::infix("<", {value, sql::integer(ids::firstAdded)}), sql::differ(value, row[own.nodeColumn])}));
    }
    return {sql::anyOf(std::move(signs))};
}

} // namespace espalier::exchange
