#include "exchange/source/firings.h"

#include "relational/join_planner.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::Expression;
using language::Rule;

/// Counts down the nodes of an expression with its lets written out, and stops at 0.
void spend(const Expression& expression, const Rule& rule, int& budget)
{
    if (--budget <= 0)
        return;
    const auto let = std::ranges::find(rule.lets, expression.text, &language::Let::variable);
    if (expression.kind == Expression::Kind::Variable && let != rule.lets.end())
        spend(let->value, rule, budget);
    for (const Expression& operand : expression.operands)
        spend(operand, rule, budget);
}

/// Columns that are computed from others. Those that need nothing of each other share one UPDATE.
class ComputedColumns {
public:
    ComputedColumns(sql::Source table, sql::NamePool& names) : m_table(std::move(table)), m_names(names) {}

    sql::Expr add(sql::Expr value, const std::string& wish)
    {
        if (value.operands.empty())
            return value;
        std::size_t round = 0;
        for (const sql::Expr& used : sql::freeColumns(value))
            round = std::max(round, m_readyAfter[used.text]);
        const std::string name = m_names.take(wish);
        m_readyAfter[name] = round + 1;
        m_updates.resize(std::max(m_updates.size(), round + 1), {m_table.table});
        m_updates[round].assignments.push_back({std::move(value), name});
        return m_table[name];
    }

    [[nodiscard]] const std::vector<sql::Update>& updates() const { return m_updates; }

private:
    sql::Source m_table;
    sql::NamePool& m_names;
    std::map<std::string, std::size_t> m_readyAfter;
    std::vector<sql::Update> m_updates;
};

/// The first match of each binding.
sql::Select distinctBindings(const sql::Source& matches, const std::vector<sql::Output>& variables)
{
    sql::Select first{.outputs = {{sql::call("min", {matches["node"]}), "node", sql::ColumnType::Key}},
                      .from = {matches}};
    for (const sql::Output& variable : variables) {
        first.outputs.push_back({matches[variable.name], variable.name, variable.type});
        first.groupBy.push_back(matches[variable.name]);
    }
    if (variables.empty()) {
        first.outputs.front().value = matches["node"];
        first.limit = 1;
    }
    return first;
}

} // namespace

bool fitsInJoin(const Expression& condition, const Rule& rule)
{
    int budget = 2000;
    spend(condition, rule, budget);
    return budget > 0 && depthOf(ExpressionCompiler({}, rule.lets).condition(condition)) + 2 <= deepestExpression;
}

bool Firings::areToldApartBy(const sql::Exprs& columns) const
{
    const auto isAmong = [&](const std::string& variable) {
        return std::ranges::count(columns, variables.at(variable)) > 0;
    };
    return std::ranges::all_of(source.variables, [&](const auto& entry) { return isAmong(entry.first); }) ||
           std::ranges::all_of(source.choices,
                               [&](const auto& deciders) { return std::ranges::any_of(deciders, isAmong); });
}

Firings planFirings(const Rule& rule, const std::string& stem, bool withLineage, storage::Projection& projection)
{
    PatternRequest request{rule.from, rule.lets, {}, stem, withLineage};
    std::vector<Expression> late;
    for (const Expression& condition : rule.conditions)
        (fitsInJoin(condition, rule) ? request.conditions : late).push_back(condition);
    Firings firings{.source = inlinePattern(request, projection), .table = sql::table(stem)};

    sql::NamePool names{"node", "matched"};
    sql::Select matches = firings.source.join;
    for (const std::string& variable : rule.from.boundVariables()) {
        matches.outputs.push_back({firings.source.variables.at(variable), names.take(variable),
                                   rule.from.isNodeVariable(variable) ? sql::ColumnType::Id : sql::ColumnType::Value});
        firings.variables[variable] = firings.table[matches.outputs.back().name];
    }
    const std::vector<sql::Output> variables = matches.outputs;
    for (const auto& [step, node] : firings.source.nodes)
        matches.outputs.push_back({node, Firings::nodeColumn(step), sql::ColumnType::Id});
    if (matches.outputs.empty())
        matches.outputs.push_back({sql::integer(1), "matched", sql::ColumnType::Id});

    ComputedColumns computed(firings.table, names);
    const ExpressionCompiler compiler(firings.variables, rule.lets,
                                      [&](sql::Expr part) { return computed.add(std::move(part), "part"); });
    for (const language::Let& let : rule.lets) {
        sql::Expr value = computed.add(compiler.value(let.value), let.variable);
        firings.variables[let.variable] = std::move(value);
    }
    for (const Expression& condition : late)
        firings.lateConditions.push_back(compiler.condition(condition));
    for (language::NodeId step = 1; step < rule.to.nodes.size(); ++step) {
        const auto& value = rule.to.nodes[step].value;
        if (value && (value->term.kind != Expression::Kind::Variable || firings.variables.contains(value->term.text)))
            firings.terms[step] = computed.add(compiler.value(value->term), *rule.to.nodes[step].name.local);
    }

    if (firings.source.rank && !firings.source.mayRepeat() && computed.updates().empty() && late.empty()) {
        firings.query = matches;
        firings.query->outputs.push_back({*firings.source.rank, "node"});
    }

    sql::Select rows = matches;
    firings.matches = firings.table;
    if (firings.source.mayRepeat()) {
        firings.matches = firings.program.materialise(stem + "$matches", std::move(matches), true);
        rows = distinctBindings(firings.matches, variables);
    }
    sql::CreateTable definition = sql::tableFor(stem, rows);
    if (!firings.source.mayRepeat())
        definition.columns.insert(definition.columns.begin(), {"node", sql::ColumnType::Key});
    for (const sql::Update& update : computed.updates()) {
        for (const sql::Output& assignment : update.assignments)
            definition.columns.push_back({assignment.name});
    }
    firings.program.create(definition);
    firings.program.insert(stem, std::move(rows));
    for (const sql::Update& update : computed.updates())
        firings.program.run(update);
    for (const sql::Expr& condition : firings.lateConditions)
        firings.program.run(sql::Delete{stem, {sql::infix("IS NOT", {condition, sql::integer(1)})}});
    return firings;
}

std::optional<Diagnostic> crossProductWarning(const Rule& rule, const Firings& firings, sql::Engine& database)
{
    constexpr double alarmingRows = 5e6;
    constexpr double alarmingGrowth = 20;
    const std::vector<FanOut>& fanOuts = firings.source.fanOuts;
    if (fanOuts.size() < 2)
        return std::nullopt;
    const auto sizeOf = [&](const std::string& table) {
        return static_cast<double>(database.integer({.outputs = {{sql::call("count")}}, .from = {sql::table(table)}}));
    };
    const auto anchorsOf = [&](const FanOut& fanOut) {
        return fanOut.anchor.empty() ? 1 : std::max(sizeOf(fanOut.anchor), 1.0);
    };
    // Whole tables are counted at once, and mostly show that there is no danger.
    double unfiltered = 1;
    for (const FanOut& fanOut : fanOuts)
        unfiltered *= sizeOf(fanOut.rows.from.front().table) / anchorsOf(fanOut);
    if (unfiltered < alarmingRows)
        return std::nullopt;
    double estimate = 1;
    double largest = 0;
    for (const FanOut& fanOut : fanOuts) {
        for (const sql::CreateIndex& index : sql::indexesFor(fanOut.rows))
            database.execute(index);
        const auto rows = static_cast<double>(database.integer(fanOut.rows));
        estimate *= rows / anchorsOf(fanOut);
        largest = std::max(largest, rows);
    }
    if (estimate < alarmingRows || estimate < alarmingGrowth * largest)
        return std::nullopt;
    return warning(
        "cross-product", rule.where,
        text("rule %1 is a cross product: it tries about %2 million combinations of nodes that nothing joins",
             rule.name, static_cast<std::int64_t>(std::min(estimate / 1e6, 1e18))),
        text("use one variable in both parts to join them, or write a rule for each part"));
}

} // namespace espalier::exchange
