#include "exchange/queries/certain_answers.h"

#include "exchange/chase/pieces.h"
#include "exchange/chase/tuples.h"
#include "exchange/findings/unconverted.h"
#include "exchange/queries/readings.h"
#include "exchange/sql/functions.h"
#include "relational/join_planner.h"
#include "relational/sql_printer.h"
#include "xml/marked_names.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::Step;

/// Fills a table with the rows that the query selects, and returns what reads them in order.
sql::Select collectRows(QueryProgram& result, const std::string& name, const ir::Query& query,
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
    result.blocks.push_back({0, name, query.selected, joinReadings(request, tree, aliases)});
    for (ReadingJoin join : result.blocks.back().joins) {
        for (const ir::VariableId variable : query.selected) {
            join.select.outputs.push_back({join.variables.at(variable), numbered("value", join.select.outputs.size())});
            if (!request.isNaive)
                join.select.where.push_back(isConstant(join.variables.at(variable)));
        }
        join.select.distinct = true;
        sql::testUnreadTables(join.select);
        sql::orderJoins(join.select);
        result.program.insert(name, std::move(join.select));
    }
    return sorted;
}

sql::Select collectCertain(QueryProgram& result, const ir::Query& query, const QueryContext& context)
{
    return collectRows(result, "query$certain", query, {query, 0, context.hasCopy}, context.tree);
}

/// Whether the row of `rows` is among the `others`.
sql::Expr isAmong(const sql::Select& rows, const sql::Select& others)
{
    sql::Select same{.from = others.from};
    for (std::size_t i = 0; i < rows.outputs.size(); ++i)
        same.where.push_back(sql::equal(others.outputs[i].value, rows.outputs[i].value));
    return sql::exists(std::move(same));
}

/// A function of a null is unknown too: one null for each term and arguments.
sql::Expr valueOfTerm(const ir::Expr& term, const ir::Rule& query, const ExpressionCompiler& compiler)
{
    if (isPlainTerm(term, query))
        return compiler.value(term);
    sql::Exprs areConstants;
    sql::Exprs arguments{sql::string("@term"), number(term.range.begin)};
    for (const ir::VariableId variable : query.inputsOf(term)) {
        arguments.push_back(compiler.value({ir::Expr::Use{variable}}));
        areConstants.push_back(isConstant(arguments.back()));
    }
    return sql::when(std::move(areConstants), compiler.value(term), inventedFor(std::move(arguments)));
}

/// The block's readings as the matches of its scope, for each row of the scope around it.
std::vector<ScopeJoin> joinsOf(QueryBlock& block, const QueryRequest& request, const ScopeTable* outer)
{
    const std::vector<ir::VariableId>& own = request.query.scopes[request.scope].matched;
    block.variables = own;
    for (const auto& [variable, column] : request.known)
        block.variables.push_back(variable);
    std::vector<ScopeJoin> joins;
    for (ReadingJoin& reading : block.joins) {
        if (outer)
            reading.select.from.insert(reading.select.from.begin(), outer->table);
        ScopeJoin& join = joins.emplace_back(reading);
        for (const auto& [place, row] : reading.sites)
            join.select.orderBy = both(std::move(join.select.orderBy), {row});
        sql::orderJoins(join.select);
    }
    if (joins.empty()) {
        joins.push_back({{.where = {sql::integer(0)}}});
        for (const ir::VariableId variable : block.variables)
            joins.front().variables[variable] = sql::null();
    }
    for (ScopeJoin& join : joins) {
        std::erase_if(join.variables,
                      [&](const auto& entry) { return std::ranges::count(block.variables, entry.first) == 0; });
        join.sameness = samenessByValue(request.query, join.variables);
        join.parent = outer && !block.joins.empty() ? outer->table["node"] : sql::integer(0);
    }
    return joins;
}

/// Whether the types that an element may have say different things of a step.
bool dependsOnTypes(const ir::Pattern& pattern, const TargetTree& tree)
{
    return std::ranges::any_of(readingsOf(pattern, tree), [&](const Reading& reading) {
        return std::ranges::any_of(reading.places, [&](PlaceId id) {
            const Place& place = tree[id];
            return place.isPresumed || (place.kind == Place::Kind::Attribute && place.defaultValue && !place.isImplied);
        });
    });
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

std::vector<std::vector<std::string>> certainAnswers(const ir::Query& query, const QueryContext& context,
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
    arrangeAnswers(query, rows);
    noteIncompleteness(query, context, monitor);
    return rows;
}

void arrangeAnswers(const ir::Query& query, std::vector<std::vector<std::string>>& rows)
{
    std::set<std::vector<std::string>> seen;
    std::map<std::vector<std::string>, std::vector<std::string>> byValue;
    for (std::vector<std::string>& row : rows) {
        std::vector<std::string> keys;
        std::vector<std::string> values;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const functions::ValueSpace& space = functions::valueSpaceOf(query.variables[query.selected[i]].use.type);
            for (const auto key : {space.sortKey, space.canonical})
                keys.push_back(key ? key(row[i]).value_or(row[i]) : row[i]);
            values.push_back(keys.back());
        }
        // Equal names may differ in the spelling that orders them.
        if (seen.insert(std::move(values)).second)
            byValue.try_emplace(std::move(keys), std::move(row));
    }
    rows.clear();
    for (auto& [keys, row] : byValue)
        rows.push_back(std::move(row));
}

std::string QueryProgram::print() const
{
    return program.print() + (answers ? sql::print(*answers) + ";\n" : "");
}

QueryProgram programOf(const ir::Query& query, const QueryContext& context)
{
    if (query.buildsTree())
        return tabulateScopes(query, context);
    QueryProgram result;
    result.answers = collectCertain(result, query, context);
    return result;
}

QueryProgram tabulateScopes(const ir::Rule& query, const QueryContext& context, const ir::Inquiry* inquiry)
{
    QueryProgram result;
    sql::NamePool aliases;
    for (ir::ScopeId id = 0; id < query.scopes.size(); ++id) {
        const ir::Scope& scope = query.scopes[id];
        const ScopeTable* outer = scope.parent ? result.scopes[*scope.parent].get() : nullptr;
        QueryRequest request{query, id, context.hasCopy, outer ? outer->variables : Bindings()};
        std::erase_if(request.known,
                      [&](const auto& entry) { return query.variables[entry.first].definition.has_value(); });
        QueryBlock block{id,
                         id == 0 ? "query$root" : "query$for" + std::to_string(id),
                         {},
                         joinReadings(request, context.tree, aliases)};
        const std::vector<ScopeJoin> joins = joinsOf(block, request, outer);
        result.program.note("The scope on line " + std::to_string(scope.where.line));
        ScopeTable& table = *result.scopes.emplace_back(std::make_unique<ScopeTable>(query, id, block.table, joins));
        for (ir::NodeId each = 1; each < query.to.nodes.size(); ++each) {
            if (const ir::Emit& emit = query.to.nodes[each]; emit.scope == id && emit.value)
                result.values[each] =
                    table.compute(valueOfTerm(emit.value->term, query, table.compiler()), *emit.name.local);
        }
        if (inquiry && inquiry->scope == id)
            result.answers = answerTo(*inquiry, table);
        result.program.append(table.filling());
        if (outer)
            result.blocks.push_back(std::move(block));
    }
    return result;
}

std::vector<Finding> unconvertedIn(const ir::Query& query, const QueryContext& context,
                                   std::span<const Allowance> allowed)
{
    const std::vector<ir::ConversionCheck> checks = ir::conversionChecksOf(query);
    UnconvertedValues found;
    for (const ir::ConversionCheck& check : checks) {
        if (isAllowed(allowed, Finding::Kind::Unconverted, check.path))
            continue;
        const QueryProgram tables = tabulateScopes(check.rule, context, &check);
        tables.program.execute(context.engine);
        found.read(check, *tables.answers, context.engine, query.where);
    }
    return found.findings();
}

std::vector<Dropped> droppedAnswers(const ir::Query& query, const QueryContext& context, std::size_t most)
{
    QueryProgram all;
    const sql::Select certain = collectCertain(all, query, context);
    const sql::Select unguessed =
        collectRows(all, "query$unguessed", query, {query, 0, context.hasCopy, {}, true}, context.tree);
    sql::Select found = collectRows(all, "query$found", query, {query, 0, false, {}, true}, context.tree);
    found.where = {sql::negation(isAmong(found, certain))};
    found.outputs.push_back({isAmong(found, unguessed), "needs_no_guess"});
    found.limit = static_cast<std::int64_t>(std::min<std::size_t>(most, ids::firstAdded));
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

std::set<std::pair<PlaceId, Id>> evidenceFor(const ir::Query& query, const std::vector<std::string>& answer,
                                             const QueryContext& context)
{
    constexpr std::int64_t mostMatches = 20;
    QueryRequest request{query, 0, context.hasCopy};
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

void noteIncompleteness(const ir::Query& query, const QueryContext& context, const Monitor& monitor)
{
    const auto isEquality = [&](const ir::Expr& condition) {
        return condition.compares("=") &&
               std::ranges::all_of(condition.operands, [&](const ir::Expr& side) { return isPlainTerm(side, query); });
    };
    const auto isOpen = [](const Step& step) {
        return step.axis != ir::Axis::Child || !step.name.local || !step.positions.empty();
    };
    const auto isComputed = [&](const Step& step) { return step.test && !isEquality(*step.test); };
    Text reason;
    for (const ir::Scope& scope : query.scopes) {
        const std::span<const Step> steps = std::span(scope.pattern.nodes).subspan(1);
        if (!reason.empty() || steps.empty())
            continue;
        if (std::ranges::any_of(steps, isOpen))
            reason = text("it uses *, //, a position or the order of siblings");
        else if (std::ranges::any_of(steps, isComputed) || !std::ranges::all_of(scope.filters, isEquality))
            reason = text("it has a condition other than equality");
        else if (context.hasGuessed || dependsOnTypes(scope.pattern, context.tree))
            reason = text("the schema left a choice that no rule settled");
    }
    if (!reason.empty())
        monitor.report(note("incomplete", query.where,
                            text("each answer to %1 is certain, but some may be absent", query.name),
                            std::move(reason)));
}

} // namespace espalier::exchange
