#include "exchange/chase/inherited_keys.h"

#include "exchange/chase/tuples.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

/// The identities of a key in those children of the reference's scope that declare it.
std::vector<const Identity*> keysOfChildren(const Reference& reference, const Target& target)
{
    const auto declaresKey = [&](PlaceId place) {
        const auto& constraints = target.tree.schema().elements[target.tree[place].element].constraints;
        return std::ranges::count(constraints, reference.holders.name, &schema::IdentityConstraint::name) > 0;
    };
    const PlaceId scope = reference.referrers.scope;
    std::vector<const Identity*> keys;
    for (const Identity& key : target.keys) {
        if (key.scope != scope && target.tree[key.scope].parent == scope && !key.name.local.empty() &&
            key.name == reference.holders.name && !declaresKey(scope))
            keys.push_back(&key);
    }
    return keys;
}

/// What shows that two rows of a place are two nodes in every solution.
sql::Expr differInAConstant(const TargetTree& tree, PlaceId place, const sql::Source& one, const sql::Source& other)
{
    sql::Exprs differences{sql::integer(0)};
    for (const PlaceId each : tree.tables().at(place)) {
        if (!tree[each].value)
            continue;
        const auto compared = [&](const sql::Source& row) {
            const sql::Expr value = row[tree[each].valueColumn];
            return tree[each].hasSpellings() ? sql::call("espalier_canonical", {number(each), value}) : value;
        };
        differences.push_back(
            sql::allOf({isConstant(one[tree[each].valueColumn]), isConstant(other[tree[each].valueColumn]),
                        sql::differ(compared(one), compared(other))}));
    }
    return sql::anyOf(std::move(differences));
}

void refuseCancelled(const Reference& reference, const Identity& first, const Identity& second, const TargetTree& tree,
                     Procedure& program)
{
    const sql::Source referrer = sql::table("chase$tuples");
    sql::Select clashes{.outputs = clashOutputs({referrer["place"], referrer["holder"], referrer["value1"]}, {},
                                                number(reference.referrers.cause)),
                        .from = {referrer}};
    const auto joinHolder = [&](const Identity& key, const std::string& name) {
        const sql::Source held = materialiseTuples(program, "chase$" + name, tree, key, Licence::Forced);
        sql::Source row = sql::table(tree[key.scope].table, name + "_scope");
        clashes.from.insert(clashes.from.end(), {held, row});
        clashes.where.insert(clashes.where.end(),
                             {sql::equal(row["node"], held["scope"]),
                              sql::equal(row[tree.ownsTable(key.scope) ? "parent" : "node"], referrer["scope"])});
        for (std::size_t i = 0; i < key.selections.front().fields.size(); ++i)
            clashes.where.push_back(sql::equal(held[numbered("key", i)], referrer[numbered("key", i)]));
        return row;
    };
    const sql::Source one = joinHolder(first, "held");
    const sql::Source other = joinHolder(second, "rival");
    if (first.scope == second.scope)
        clashes.where.push_back(differInAConstant(tree, first.scope, one, other));
    program.check(Clash::Kind::Ambiguous, std::move(clashes));
}

} // namespace

Procedure checkInheritedKeys(const Target& target)
{
    Procedure program;
    for (const Reference& reference : target.references) {
        const std::vector<const Identity*> keys = keysOfChildren(reference, target);
        if (keys.empty() || (keys.size() == 1 && !target.tree.ownsTable(keys.front()->scope)))
            continue;
        program.note("Check " + target.causes[reference.referrers.cause].name.str() + " against inner scopes");
        materialiseTuples(program, "chase$tuples", target.tree, reference.referrers, Licence::Forced);
        for (auto first = keys.begin(); first != keys.end(); ++first) {
            for (auto second = first + (target.tree.ownsTable((*first)->scope) ? 0 : 1); second != keys.end(); ++second)
                refuseCancelled(reference, **first, **second, target.tree, program);
        }
    }
    return program;
}

} // namespace espalier::exchange
