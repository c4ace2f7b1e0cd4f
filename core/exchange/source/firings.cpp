#include "exchange/source/firings.h"

#include "relational/join_planner.h"

namespace espalier::exchange {

Firings Firings::of(const ir::Rule& rule, const std::string& stem, bool withLineage, storage::Projection& projection)
{
    PatternRequest request{rule, rule.from().pattern, {}, stem, withLineage};
    ir::Exprs late;
    for (const ir::Expr& filter : rule.from().filters)
        (fitsInJoin(filter, rule) ? request.conditions : late).push_back(filter);
    PatternJoin join = inlinePattern(request, projection);
    return {{rule, 0, stem, {join}, late}, std::move(join)};
}

bool Firings::areToldApartBy(const sql::Exprs& columns) const
{
    const auto isAmong = [&](ir::VariableId variable) {
        return std::ranges::count(columns, variables.at(variable)) > 0;
    };
    return std::ranges::all_of(source.deciders,
                               [&](const auto& deciders) { return std::ranges::any_of(deciders, isAmong); });
}

std::optional<Diagnostic> crossProductWarning(const ir::Rule& rule, const Firings& firings, sql::Engine& database)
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
