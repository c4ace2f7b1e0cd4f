#include "exchange/script/run_functions.h"

#include "exchange/script/schema_functions.h"
#include "relational/rewriting.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

bool callsFunction(const sql::Expr& expression, std::string_view function)
{
    return expression.kind == sql::Expr::Kind::Call && expression.text == function;
}

bool mentionsFunction(const sql::Expr& expression, std::string_view function)
{
    return callsFunction(expression, function) || std::ranges::any_of(expression.operands, [&](const sql::Expr& each) {
               return mentionsFunction(each, function);
           });
}

/// The rows that a statement computes its values for.
sql::Select rowsReadBy(const sql::Statement& statement)
{
    if (const auto* insert = std::get_if<sql::Insert>(&statement))
        return {.from = insert->rows.from, .where = insert->rows.where};
    if (const auto* removal = std::get_if<sql::Delete>(&statement))
        return {.from = {sql::table(removal->table)}};
    const auto* update = std::get_if<sql::Update>(&statement);
    if (!update)
        return {};
    sql::Select rows{.from = update->from, .where = update->where};
    rows.from.push_back(sql::table(update->table));
    return rows;
}

sql::Expr lastId()
{
    return sql::subquery({.outputs = {{sql::column({}, "last_id")}}, .from = {sql::table(RunFunctions::state)}});
}

} // namespace

std::vector<sql::Statement> RunFunctions::respell(sql::Statement statement, Procedure::Progress progress)
{
    const auto respellCall = [this](sql::Expr& expression) {
        if (callsFunction(expression, "espalier_parameter"))
            expression = parameter(expression.operands.front().text);
        else if (callsFunction(expression, "espalier_canonical"))
            expression = canonicalInSql(expression, m_plan.target.tree);
        else if (callsFunction(expression, "espalier_fit"))
            expression = fitInSql(expression, m_plan.target);
    };
    sql::Rewriting{.ofExpression = respellCall}.apply(statement);
    std::vector<sql::Statement> all = invent(statement);
    const Id idsPerRow = number(statement);
    all.push_back(std::move(statement));

    sql::Update count{state};
    const auto add = [&](const std::string& column, sql::Expr amount) {
        count.assignments.push_back({sql::infix("+", {sql::column({}, column), std::move(amount)}), column});
    };
    if (idsPerRow > 0)
        add("last_id", sql::infix("*", {sql::plus(sql::call("changes"), 1), sql::integer(idsPerRow)}));
    if (progress == Procedure::Progress::Counted)
        add("progress", sql::call("changes"));
    if (!count.assignments.empty()) {
        m_hasState = true;
        all.emplace_back(std::move(count));
    }
    return all;
}

sql::Select RunFunctions::progress(sql::Exprs conditions)
{
    m_hasState = true;
    return {.outputs = {{sql::column({}, "progress"), "since"}},
            .from = {sql::table(state)},
            .where = std::move(conditions)};
}

sql::Expr RunFunctions::parameter(const std::string& name)
{
    m_parameters.insert(name);
    const sql::Source values = sql::table("run$parameters");
    return sql::subquery(
        {.outputs = {{values["value"]}}, .from = {values}, .where = {sql::equal(values["name"], sql::string(name))}});
}

/// A null of `new` is the number of its function and arguments in a table, which gets them just before.
std::vector<sql::Statement> RunFunctions::invent(sql::Statement& statement)
{
    constexpr std::string_view function = "espalier_new";
    const sql::Source known = sql::table("run$invented");
    sql::Select context = rowsReadBy(statement);
    std::erase_if(context.where, [&](const sql::Expr& each) { return mentionsFunction(each, function); });
    const auto isAtHand = [&](const sql::Expr& column) {
        return std::ranges::count(context.from, column.alias, &sql::Source::alias) > 0;
    };
    std::vector<sql::Statement> additions;
    const auto respellCall = [&](sql::Expr& expression) {
        if (!callsFunction(expression, function) || !std::ranges::all_of(sql::freeColumns(expression), isAtHand))
            return;
        const sql::Expr term = sql::call("json_array", expression.operands);
        const sql::Select found{.outputs = {{sql::plus(known["node"], ids::firstInvented)}},
                                .from = {known},
                                .where = {sql::equal(known["term"], term)}};
        sql::Select added = context;
        added.distinct = true;
        added.outputs = {{term, "term"}};
        for (const sql::Expr& argument : expression.operands) {
            if (argument.kind != sql::Expr::Kind::Text)
                added.where.push_back(sql::isPresent(argument));
        }
        added.where.push_back(sql::isAbsent(sql::subquery(found)));
        additions.emplace_back(sql::Insert{known.table, std::move(added)});
        expression = sql::subquery(found);
        m_invents = true;
    };
    sql::Rewriting{.ofExpression = respellCall}.apply(statement);
    return additions;
}

/// Each row takes a run of ids after the last one, by its place among the rows of the statement.
Id RunFunctions::number(sql::Statement& statement)
{
    Id idsPerRow = 0;
    const auto count = [&](const sql::Expr& each) { idsPerRow += each == ids::fresh() ? ids::perAddition : 0; };
    sql::Rewriting{.ofExpression = count}.apply(statement);
    if (idsPerRow == 0)
        return 0;
    const auto firstBy = [&](sql::Exprs order) {
        return sql::infix("+",
                          {lastId(), sql::infix("*", {sql::rowNumber(std::move(order)), sql::integer(idsPerRow)})});
    };
    sql::Expr first;
    if (auto* update = std::get_if<sql::Update>(&statement)) {
        for (sql::Output& each : update->assignments) {
            if (each.value.kind == sql::Expr::Kind::Case && each.value.operands.front() == sql::allOf(update->where))
                each.value = sql::Expr(each.value.operands[1]);
        }
        // Only a SELECT can count its rows.
        const sql::Expr node = sql::column(update->table, "node");
        sql::Select rows = rowsReadBy(statement);
        rows.outputs = {{node, "node"}, {firstBy({}), "id"}};
        update->from = {sql::derived(std::move(rows), "fresh")};
        update->where = {sql::equal(node, update->from.front()["node"])};
        first = update->from.front()["id"];
    } else {
        first = firstBy(std::get<sql::Insert>(statement).rows.orderBy);
    }
    Id taken = 0;
    const auto take = [&](sql::Expr& each) {
        if (each == ids::fresh())
            each = sql::plus(first, std::exchange(taken, taken + ids::perAddition));
    };
    sql::Rewriting{.ofExpression = take}.apply(statement);
    return idsPerRow;
}

std::vector<ir::Parameter> RunFunctions::parametersRead() const
{
    std::vector<ir::Parameter> read = m_plan.mapping.parameters;
    std::erase_if(read, [this](const ir::Parameter& each) { return !m_parameters.contains(each.name); });
    return read;
}

std::string RunFunctions::setUp() const
{
    std::string text;
    if (m_hasState)
        text += "CREATE TEMP TABLE run$state AS SELECT " + std::to_string(ids::firstAdded) +
                " AS last_id, 0 AS progress;\n";
    if (m_invents)
        text += "CREATE TEMP TABLE run$invented (node INTEGER PRIMARY KEY, term UNIQUE);\n";
    if (m_parameters.empty())
        return text;
    text += ".parameter init\nCREATE TEMP TABLE run$parameters (name, value TEXT CONSTRAINT "
            "\"each parameter needs a value\" CHECK (value IS NOT NULL));\n";
    const auto add = [&](const std::string& name, sql::Expr value) {
        const sql::Select row{.outputs = {{sql::string(name), "name"}, {std::move(value), "value"}}};
        text += sql::printForScript(sql::Insert{"run$parameters", row}) + ";\n";
    };
    if (m_parameters.contains(""))
        add("", sql::call("strftime", {sql::string("%Y-%m-%dT%H:%M:%SZ"), sql::string("now")}));
    for (const ir::Parameter& each : parametersRead()) {
        const sql::Expr given = sql::subquery({.outputs = {{sql::column({}, "value")}},
                                               .from = {sql::table("sqlite_parameters")},
                                               .where = {sql::equal(sql::column({}, "key"), sql::string(each.name))}});
        add(each.name, each.preset ? sql::coalesce({given, sql::string(*each.preset)}) : given);
    }
    return text;
}

} // namespace espalier::exchange
