#include "exchange/chase/dependencies.h"

#include "exchange/chase/emitter.h"

namespace espalier::exchange {
namespace {

using sql::ColumnType;

/// Makes a table with one value for each tuple of arguments, and notes that the others must equal it.
sql::Source tabulate(Procedure& program, const Dependency& dependency, const TargetTree& tree, Licence licence)
{
    // With the subject as their first field, the tuples say where each value is.
    Identity withValues = dependency.arguments;
    for (std::size_t i = 0; i < withValues.selections.size(); ++i) {
        Selection& selection = withValues.selections[i];
        selection.fields.insert(selection.fields.begin(), {dependency.subjects[i]});
        selection.startsWithSubject = true;
    }
    const sql::Source fact = materialiseTuples(program, "chase$tuples", tree, withValues, licence);
    const sql::Source function = sql::table("chase$function");

    // Beside max(), SQLite takes the other columns from the row that has the greatest value.
    sql::Select best{.outputs = {{sql::call("max", {fact["value1"]}), "value"},
                                 {fact["key1"], "compared"},
                                 {fact["place"], "place"},
                                 {fact["holder"], "holder"}},
                     .from = {fact}};
    sql::Select others{
        .outputs = clashOutputs({fact["place"], fact["holder"], fact["value1"]},
                                {function["place"], function["holder"], function["value"]},
                                number(dependency.arguments.cause)),
        .from = {fact, function},
        .where = {sql::differ(fact["value1"], function["value"]), sql::differ(fact["key1"], function["compared"])}};
    for (std::size_t i = 0; i < dependency.arguments.selections.front().fields.size(); ++i) {
        const sql::Expr argument = fact[numbered("key", i + 1)];
        best.outputs.push_back({argument, numbered("key", i)});
        best.groupBy.push_back(argument);
        others.where.push_back(sql::equal(function[numbered("key", i)], argument));
    }
    program.materialise(function.table, std::move(best));
    program.insert(equalities, std::move(others),
                   licence == Licence::Guessed ? Procedure::Progress::Counted : Procedure::Progress::Ignored);
    return function;
}

/// Whether there is a node of the subject below the row, which holds the owner.
sql::Expr hasSubject(const TargetTree& tree, const sql::Source& ownerRow, PlaceId owner, PlaceId subject)
{
    sql::Select below;
    sql::Source row = ownerRow;
    for (const PlaceId step : tree.path(owner, subject)) {
        if (tree.ownsTable(step)) {
            const sql::Expr parent = row["node"];
            row = below.from.emplace_back(sql::table(tree[step].table, numbered("below", below.from.size())));
            below.where.push_back(sql::equal(row["parent"], parent));
        }
    }
    below.where.push_back(sql::isPresent(row[tree[subject].valueColumn]));
    return below.from.empty() ? below.where.front() : sql::exists(std::move(below));
}

} // namespace

Procedure applyDependencies(const Target& target, Licence licence, bool withLineage)
{
    const TargetTree& tree = target.tree;
    Procedure program;
    for (const Dependency& dependency : target.dependencies) {
        if (licence == Licence::Guessed && !usesDefaults(tree, dependency.arguments))
            continue;
        program.note("Apply " + target.causes[dependency.arguments.cause].name.str());
        const sql::Source function = tabulate(program, dependency, tree, licence);
        for (std::size_t i = 0; i < dependency.subjects.size(); ++i) {
            const Selection& selection = dependency.arguments.selections[i];
            Tuples tuples(tree, selection, dependency.arguments.isTyped, licence);
            const sql::Source owner = tuples.row(selection.node);
            sql::Select rows = tuples.select({{owner["node"], "holder", ColumnType::Id},
                                              {sql::call("max", {function["value"]}), "value"},
                                              {ids::fresh(), "id", ColumnType::Id}});
            rows.from.push_back(function);
            rows.where.insert(rows.where.end(),
                              {sql::negation(hasSubject(tree, owner, selection.node, dependency.subjects[i])),
                               sql::isPresent(function["value"])});
            for (std::size_t field = 0; field < selection.fields.size(); ++field)
                rows.where.push_back(sql::equal(function[numbered("key", field)], tuples.keys()[field]));
            rows.groupBy = rows.orderBy = {owner["node"]};

            const sql::Source lacking = sql::table("chase$lacking");
            program.create(sql::tableFor(lacking.table, rows));
            program.insert(lacking.table, std::move(rows), Procedure::Progress::Counted);
            Fragment gift{lacking, selection.node, lacking["holder"], lacking["id"], dependency.arguments.cause};
            gift.reach(tree, dependency.subjects[i]).value = lacking["value"];
            program.when(anyRow(lacking), planEmission(gift, tree, withLineage));
        }
    }
    return program;
}

} // namespace espalier::exchange
