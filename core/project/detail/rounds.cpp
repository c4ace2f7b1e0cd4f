#include "project/detail/rounds.h"

#include "base/text_tools.h"
#include "functions/catalogue.h"

#include <algorithm>
#include <utility>

namespace espalier::detail {
namespace {

struct RoundColumn {
    std::string heading;
    std::size_t offset = 0; ///< Of its step in the text, as two may have one name. A variable has none.
    sql::Expr value;
    const ir::Expr* expression = nullptr;
};

const exchange::ScopeTable& tableOfRounds(const exchange::RulePlan& plan, ir::ScopeId scope)
{
    return std::as_const(*plan.firings).tableOf(scope);
}

/// Whether the text has it, and no variable's column shows it.
bool isWorkedOut(const ir::Expr& term, const ir::Rule& rule)
{
    if (term.as<ir::Expr::Conversion>())
        return isWorkedOut(term.operands.front(), rule);
    if (const std::optional<ir::VariableId> id = term.variable(); id && !rule.variables[*id].name.empty())
        return false;
    return term.range != language::Range() && !term.as<ir::Expr::Constant>() && !term.as<ir::Expr::Parameter>();
}

void addComputedColumns(const ir::Rule& rule, const exchange::Fragment& fragment, std::vector<RoundColumn>& columns)
{
    for (const exchange::Fragment::Step& step : fragment.steps) {
        const ir::Emit& emit = rule.to.nodes[step.emit];
        if (!step.value || !emit.value || !isWorkedOut(emit.value->term, rule))
            continue;
        sql::Exprs guards = step.guards;
        for (std::optional<std::size_t> above = step.parent; above; above = fragment.steps[*above].parent)
            std::ranges::copy(fragment.steps[*above].guards, std::back_inserter(guards));
        const ir::Emit& named = emit.kind == ir::Emit::Kind::Node ? emit : rule.to.nodes[emit.parent];
        columns.push_back(
            {"→ " + named.spelling, emit.where.offset, sql::when(guards, *step.value), &emit.value->term});
    }
}

std::vector<RoundColumn> columnsOfRounds(const ir::Rule& rule, const exchange::RulePlan& plan, ir::ScopeId scope)
{
    const exchange::ScopeTable& rows = tableOfRounds(plan, scope);
    std::vector<RoundColumn> columns;
    const auto add = [&](ir::VariableId id) {
        columns.push_back({rule.variables[id].name, 0, rows.variables.at(id), &rule.variables[id].use});
    };
    if (const auto met = std::ranges::find(rule.replacements, scope, &ir::Replacement::scope);
        met != rule.replacements.end()) {
        const std::string& path = rule.scopes[scope].pattern.nodes[met->step].spelling;
        columns.push_back({path.substr(path.rfind('/') + 1), rule.scopes[scope].where.offset,
                           rows.variables.at(met->element), &rule.variables[met->element].use});
    }
    if (scope == rule.firing) {
        for (const ir::VariableId id : rule.sourceVariables())
            add(id);
    } else {
        for (const auto& [id, column] : rows.variables) {
            if (!rule.variables[id].name.empty())
                add(id);
        }
    }
    if (const auto fragment = plan.fragments.find(scope); fragment != plan.fragments.end())
        addComputedColumns(rule, fragment->second, columns);
    constexpr std::size_t mostColumns = 1000; // SQLite selects at most 2,000.
    columns.resize(std::min(columns.size(), mostColumns));
    return columns;
}

Cell cellOfSequence(std::string_view members, bool areNodes, const exchange::Workspace& workspace)
{
    constexpr std::size_t mostShown = 50;
    std::vector<std::string> shown;
    for (const std::string_view member : split(members, functions::memberSeparator)) {
        if (shown.size() == mostShown) {
            shown.emplace_back("…");
            break;
        }
        shown.emplace_back(member);
        if (areNodes)
            shown.back() = std::to_string(workspace.lines().of(std::stoll(shown.back())).line);
    }
    if (!areNodes)
        return {Cell::Kind::Constant, joined(shown, ", ")};
    return Cell::inWords(Cell::Kind::Node,
                         shown.size() == 1 ? text("line %1", shown.front()) : text("lines %1", joined(shown, ", ")));
}

} // namespace

std::vector<WrittenLoop> writtenLoopsOf(const ir::Rule& rule, const language::SyntaxTree& syntax)
{
    std::vector<WrittenLoop> loops;
    const auto add = [&](language::Range range, ir::ScopeId scope) {
        const auto known = std::ranges::find(loops, range, &WrittenLoop::range);
        (known == loops.end() ? loops.emplace_back(WrittenLoop{range}) : *known).scopes.push_back(scope);
    };
    for (const ir::ScopeId loop : rule.loops()) {
        if (const ir::Scope& scope = rule.scopes[loop]; loop != 0 && !scope.isOfCopy)
            add({scope.where.offset, scope.where.offset + scope.where.length}, loop);
    }
    for (const ir::Replacement& replacement : rule.replacements) {
        const language::InsteadStatement& statement = syntax.exceptions[replacement.statement];
        add({statement.range.begin, statement.from.range.end}, replacement.scope);
    }
    return loops;
}

std::size_t countRounds(const exchange::RulePlan& plan, ir::ScopeId scope, sql::Engine& engine)
{
    return static_cast<std::size_t>(
        engine.integer({.outputs = {{sql::call("count")}}, .from = {tableOfRounds(plan, scope).table}}));
}

Rows readRounds(const ir::Rule& rule, const exchange::RulePlan& plan, std::span<const ir::ScopeId> scopes,
                std::size_t first, std::size_t count, exchange::Workspace& workspace)
{
    Rows rows;
    std::map<std::pair<std::string, std::size_t>, std::size_t> places; // The scopes share their columns.
    for (const ir::ScopeId scope : scopes) {
        const std::vector<RoundColumn> columns = columnsOfRounds(rule, plan, scope);
        const sql::Source& table = tableOfRounds(plan, scope).table;
        const std::size_t total = countRounds(plan, scope, workspace.database());
        const std::size_t skipped = std::min(first, total);
        first -= skipped;
        sql::Select page{.outputs = {{table["node"]}},
                         .from = {table},
                         .orderBy = {table["node"]},
                         .limit = std::min(count - rows.rows.size(), total - skipped),
                         .offset = static_cast<std::int64_t>(skipped)};
        for (const RoundColumn& column : columns) {
            page.outputs.push_back({column.value});
            if (places.try_emplace({column.heading, column.offset}, places.size()).second)
                rows.columns.push_back(column.heading);
        }
        for (sql::Cursor cursor = workspace.database().open(page); cursor.step();) {
            std::vector<Cell>& row = rows.rows.emplace_back(places.size(), Cell{Cell::Kind::Missing});
            for (std::size_t i = 0; i < columns.size(); ++i)
                row[places.at({columns[i].heading, columns[i].offset})] =
                    cellOf(sql::owned(cursor[i + 1]), *columns[i].expression, workspace);
        }
    }
    for (std::vector<Cell>& row : rows.rows)
        row.resize(places.size(), {Cell::Kind::Missing});
    return rows;
}

Cell cellOf(const sql::Value& value, const ir::Expr& expression, const exchange::Workspace& workspace)
{
    const bool isNode = expression.type == ir::Type::Node;
    if (const auto* constant = std::get_if<std::string>(&value))
        return expression.isSequence() ? cellOfSequence(*constant, isNode, workspace)
                                       : Cell{Cell::Kind::Constant, *constant};
    const auto* id = std::get_if<exchange::Id>(&value);
    if (!id)
        return {Cell::Kind::Missing};
    return isNode ? Cell::inWords(Cell::Kind::Node, text("line %1", workspace.lines().of(*id).line))
                  : Cell::inWords(Cell::Kind::Null, text("invented value %1", *id - exchange::ids::firstInvented));
}

} // namespace espalier::detail
