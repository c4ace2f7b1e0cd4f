#include "exchange/queries/certain_answers.h"

#include "exchange/chase/tuples.h"
#include "exchange/queries/tree_views.h"
#include "relational/join_planner.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::Expression;
using language::PatternNode;

/// Fills a table with the rows that the query selects, and returns what reads them in order.
sql::Select collectRows(QueryProgram& result, const std::string& name, const language::Query& query,
                        const QueryRequest& request, const TargetTree& tree)
{
    const sql::Source table = sql::table(name);
    sql::Select sorted{.distinct = true, .from = {table}};
    for (std::size_t i = 0; i < query.selected.size(); ++i) {
        sorted.outputs.push_back({table[numbered("value", i)], numbered("value", i)});
        sorted.orderBy.push_back(table[numbered("value", i)]);
    }
    result.program.create(sql::tableFor(name, sorted));
    sql::NamePool aliases;
    result.blocks.push_back({&query.from, name, query.selected, joinReadings(request, tree, aliases)});
    for (ReadingJoin join : result.blocks.back().joins) {
        for (const std::string& variable : query.selected) {
            join.select.outputs.push_back({join.variables.at(variable), numbered("value", join.select.outputs.size())});
            if (!request.isNaive)
                join.select.where.push_back(isConstant(join.variables.at(variable)));
        }
        join.select.distinct = true;
        sql::orderJoins(join.select);
        result.program.insert(name, std::move(join.select));
    }
    return sorted;
}

sql::Select collectCertain(QueryProgram& result, const language::Query& query, const QueryContext& context)
{
    return collectRows(result, "query$certain", query, {query.from, query.conditions, context.hasCopy}, context.tree);
}

/// Whether the row of `rows` is among the `others`.
sql::Expr isAmong(const sql::Select& rows, const sql::Select& others)
{
    sql::Select same{.from = others.from};
    for (std::size_t i = 0; i < rows.outputs.size(); ++i)
        same.where.push_back(sql::equal(others.outputs[i].value, rows.outputs[i].value));
    return sql::exists(std::move(same));
}

} // namespace

Procedure copyCertainPart(const TargetTree& tree)
{
    Procedure program;
    for (const auto& [owner, places] : tree.tables()) {
        sql::Select rows{.from = {tree.tableOf(owner)}};
        for (const sql::Column& column : tree.definitionOf(owner).columns)
            rows.outputs.push_back({rows.from.front()[column.name], column.name, column.type});
        program.materialise(certainCopyOf(tree[owner].table), std::move(rows));
    }
    return program;
}

std::vector<std::vector<std::string>> certainAnswers(const language::Query& query, const QueryContext& context,
                                                     const Monitor& monitor)
{
    const QueryProgram asked = programOf(query, context);
    asked.program.execute(context.engine);
    std::vector<std::vector<std::string>> rows;
    context.engine.forEachRow(*asked.answers, [&](sql::Engine::Row constants) {
        std::vector<std::string>& row = rows.emplace_back();
        for (const sql::ValueView& constant : constants)
            row.emplace_back(std::get<std::string_view>(constant));
    });
    noteIncompleteness(query, query.from, query.conditions, context, monitor);
    return rows;
}

std::string QueryProgram::print() const
{
    return program.print() + (answers ? sql::print(*answers) + ";\n" : "");
}

QueryProgram programOf(const language::Query& query, const QueryContext& context)
{
    if (query.tree) {
        TreeViews views(*query.tree, context);
        return {std::move(views.program), std::move(views.blocks)};
    }
    QueryProgram result;
    result.answers = collectCertain(result, query, context);
    return result;
}

std::vector<Dropped> droppedAnswers(const language::Query& query, const QueryContext& context, std::size_t most)
{
    QueryProgram all;
    const sql::Select certain = collectCertain(all, query, context);
    const sql::Select unguessed = collectRows(all, "query$unguessed", query,
                                              {query.from, query.conditions, context.hasCopy, {}, true}, context.tree);
    sql::Select found =
        collectRows(all, "query$found", query, {query.from, query.conditions, false, {}, true}, context.tree);
    found.where = {sql::negation(isAmong(found, certain))};
    found.outputs.push_back({isAmong(found, unguessed), "needs_no_guess"});
    found.limit = static_cast<std::int64_t>(std::min<std::size_t>(most, ids::perRule));
    const sql::Source table = all.program.materialise("query$dropped", found);
    all.program.execute(context.database);

    sql::Select dropped{.from = {table}};
    for (const sql::Output& column : found.outputs)
        dropped.outputs.push_back({table[column.name]});
    std::vector<Dropped> rows;
    for (sql::Cursor cursor = context.database.open(dropped); cursor.step();) {
        Dropped& row = rows.emplace_back();
        for (std::size_t i = 0; i < query.selected.size(); ++i)
            row.values.push_back(sql::owned(cursor[i]));
        if (std::ranges::none_of(row.values, [](const sql::Value& value) { return std::holds_alternative<Id>(value); }))
            row.reason = cursor.integer(query.selected.size()) == 1 ? Dropped::Reason::ComparesNull
                                                                    : Dropped::Reason::RestsOnChoice;
    }
    return rows;
}

std::set<std::pair<PlaceId, Id>> evidenceFor(const language::Query& query, const std::vector<std::string>& answer,
                                             const QueryContext& context)
{
    constexpr std::int64_t mostMatches = 20;
    QueryRequest request{query.from, query.conditions, context.hasCopy};
    for (std::size_t i = 0; i < query.selected.size(); ++i)
        request.known[query.selected[i]] = sql::string(answer.at(i));
    std::set<std::pair<PlaceId, Id>> sites;
    sql::NamePool aliases;
    for (ReadingJoin& join : joinReadings(request, context.tree, aliases)) {
        for (const auto& [place, row] : join.sites)
            join.select.outputs.push_back({row, numbered("row", join.select.outputs.size())});
        join.select.limit = mostMatches;
        sql::orderJoins(join.select);
        Procedure program;
        const sql::Source table = program.materialise("query$evidence", join.select);
        program.execute(context.database);
        for (std::size_t step = 0; step < join.sites.size(); ++step) {
            for (sql::Cursor row =
                     context.database.open(sql::Select{.outputs = {{table[numbered("row", step)]}}, .from = {table}});
                 row.step();)
                sites.emplace(join.sites[step].first, row.integer(0));
        }
    }
    return sites;
}

bool noteIncompleteness(const language::Query& query, const language::Pattern& pattern,
                        const std::vector<Expression>& conditions, const QueryContext& context, const Monitor& monitor)
{
    const auto isOpen = [](const PatternNode& step) {
        return step.axis != language::Axis::Child || !step.name.local || !step.positions.empty();
    };
    const auto isComputed = [](const PatternNode& step) { return step.value && !isPlainTerm(step.value->term); };
    const auto isEquality = [](const Expression& condition) {
        return condition.isOperator("=") && std::ranges::all_of(condition.operands, isPlainTerm);
    };
    const std::span<const PatternNode> steps = std::span(pattern.nodes).subspan(1);
    Text reason;
    if (std::ranges::any_of(steps, isOpen))
        reason = text("it uses *, //, a position or the order of siblings");
    else if (std::ranges::any_of(steps, isComputed) || !std::ranges::all_of(conditions, isEquality))
        reason = text("it has a condition other than equality");
    else if (context.hasGuessed)
        reason = text("the schema left a choice that no rule settled");
    else
        return false;
    monitor.report(note("incomplete", query.where,
                        text("each answer to %1 is certain, but some may be absent", query.name), std::move(reason)));
    return true;
}

} // namespace espalier::exchange
