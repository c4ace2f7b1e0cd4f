#include "exchange/chase/unification.h"

#include "exchange/chase/emitter.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using Progress = Procedure::Progress;

/// A hook leads to a greater null, and so to a lesser key. SQLite updates rows in the order of their keys, each seeing
/// those before it, so it shortens a chain of any length in one pass.
sql::Expr keyOfNull(sql::Expr null)
{
    return sql::infix("-", {sql::integer(0), std::move(null)});
}

/// Replaces the nulls in the columns as a table says that has their keys as `node`, and a `value`.
sql::Update substitute(const std::string& table, const std::vector<std::string>& columns,
                       const std::string& substitution)
{
    const sql::Source replacement = sql::table(substitution, "replacement");
    sql::Update update{table};
    sql::Exprs isReplaced;
    for (const std::string& name : columns) {
        const sql::Expr value = sql::column(table, name);
        // Without the test, SQLite would take the constant "12" for the null 12.
        const sql::Select found{.outputs = {{replacement["value"]}},
                                .from = {replacement},
                                .where = {isLabelledNull(value), sql::equal(replacement["node"], keyOfNull(value))}};
        update.assignments.push_back({sql::coalesce({sql::subquery(found), value}), name});
        isReplaced.push_back(sql::exists(found));
    }
    update.where = {sql::anyOf(std::move(isReplaced))};
    return update;
}

Procedure solve(const sql::Source& solved, bool hasSpellings)
{
    const sql::Source pair = sql::table(equalities);
    const sql::Source hooks = sql::table("chase$hooks");
    const sql::Expr lesser = sql::call("min", {pair["value"], pair["other_value"]});
    Procedure round;
    const auto compared = [&](const std::string& value) {
        return hasSpellings ? sql::call("espalier_canonical", {pair["place"], pair[value]}) : pair[value];
    };
    round.run(sql::Delete{pair.table, {sql::equal(compared("value"), compared("other_value"))}});
    round.check(
        Clash::Kind::TwoValues,
        {.outputs = clashOutputs({pair["place"], pair["holder"], pair["value"]},
                                 {pair["other_place"], pair["other_holder"], pair["other_value"]}, pair["cause"]),
         .from = {pair},
         .where = {isConstant(lesser)}});
    round.materialise(
        hooks.table,
        {.outputs = {{keyOfNull(lesser), "node", sql::ColumnType::Key},
                     {sql::call("max", {sql::call("max", {pair["value"], pair["other_value"]})}), "value"}},
         .from = {pair},
         .groupBy = {lesser}});
    Procedure shorten;
    shorten.run(substitute(hooks.table, {"value"}, hooks.table), Progress::Counted);
    round.repeat(std::move(shorten));
    round.run(substitute(pair.table, {"value", "other_value"}, hooks.table));
    round.run(substitute(solved.table, {"value"}, hooks.table));
    round.insert(solved.table, {.outputs = {{hooks["node"], "node"}, {hooks["value"], "value"}}, .from = {hooks}},
                 Progress::Counted);

    Procedure program;
    program.create({solved.table, {{"node", sql::ColumnType::Key}, {"value"}}});
    program.repeat(std::move(round));
    return program;
}

} // namespace

Procedure equateFixedValues(const Target& target, const Foresight& foresight, Licence licence)
{
    Procedure program;
    for (PlaceId id = 0; id < target.tree.size(); ++id) {
        const Place& place = target.tree[id];
        if (!place.isFixed || !place.isGiven || !foresight.mayHoldNull(id) ||
            place.isPresumed != (licence == Licence::Guessed))
            continue;
        const sql::Source row = target.tree.tableOf(id);
        program.insert(equalities,
                       {.outputs = clashOutputs({number(id), row["node"], row[place.valueColumn]},
                                                {number(id), row["node"], sql::string(*place.defaultValue)},
                                                number(Target::onlyOne)),
                        .from = {row},
                        .where = {isLabelledNull(row[place.valueColumn])}},
                       licence == Licence::Guessed ? Progress::Counted : Progress::Ignored);
    }
    return program;
}

Procedure unify(const Target& target, const Foresight& foresight)
{
    const TargetTree& tree = target.tree;
    const sql::Source solved = sql::table("chase$solved");
    Procedure program;
    program.note("Make values equal");
    program.append(equateFixedValues(target, foresight, Licence::Forced));
    Procedure body = solve(solved, std::ranges::any_of(tree.subtree(TargetTree::root),
                                                       [&](PlaceId id) { return tree[id].hasSpellings(); }));
    for (const auto& [owner, places] : tree.tables()) {
        const sql::Source row = tree.tableOf(owner);
        std::vector<std::string> columns;
        for (const PlaceId id : places) {
            if (tree[id].value && foresight.mayHoldNull(id))
                columns.push_back(tree[id].valueColumn);
        }
        if (!columns.empty())
            body.run(substitute(row.table, columns, solved.table));
    }
    program.when(anyRow(sql::table(equalities)), std::move(body));
    return program;
}

} // namespace espalier::exchange
