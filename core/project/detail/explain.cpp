#include "project/explain.h"

#include "base/text_tools.h"
#include "exchange/explain/key_patterns.h"
#include "exchange/explain/tgds.h"
#include "exchange/script/script.h"
#include "ir/printer.h"
#include "project/detail/requests.h"
#include "project/detail/stream_run.h"
#include "relational/sql_printer.h"
#include "synthesis/readings.h"

namespace espalier {
namespace {

ir::Program chasedMapping(const Project& project)
{
    return *detail::chooseStrategy(detail::mappingForSample(project), Solver::Chase).chased;
}

/// The plan of all rules, or of one. That can be shown even if the chase does not take them all, with the steps that
/// have just one path.
struct ShownPlan {
    ShownPlan(const Project& project, std::string_view name)
    {
        const ir::Program mapping = detail::mappingForSample(project);
        const detail::Strategy strategy = detail::chooseStrategy(mapping, name.empty() ? Solver::Chase : Solver::Auto);
        plan = detail::batchPlan(strategy.chased ? *strategy.chased : synthesis::certainPart(mapping));
        if (detail::checked(project).mapping().foldedCopy())
            caveat =
                sql::comment("Each copy is unfolded along the paths of the project's document, and takes no others.");
        if (name.empty())
            return;
        rule = detail::ruleIndex(project, name);
        if (const std::string form(synthesis::generalForm(mapping.rules[*rule])); !strategy.chased && !form.empty())
            caveat += sql::comment("This is what every solution has. What " + form +
                                   " leaves open in the target is settled by a search.");
    }

    std::unique_ptr<const exchange::Plan> plan;
    std::optional<std::size_t> rule;
    std::string caveat;
};

} // namespace

std::string explainProgram(const Project& project)
{
    detail::throwUnlessMapping(project);
    const detail::Strategy strategy = detail::chooseStrategy(detail::mappingForSample(project), Solver::Auto);
    return detail::accountOfStreaming(strategy) + "\n" + ir::print(detail::checked(project).mapping());
}

std::string explainTables(const Project& project)
{
    return exchange::printTables(*detail::batchPlan(chasedMapping(project)));
}

std::string explainTgds(const Project& project, std::string_view rule)
{
    const ShownPlan shown(project, rule);
    std::vector<std::string> tgds;
    for (std::size_t i = 0; i < shown.plan->rules.size(); ++i) {
        if (shown.rule.value_or(i) == i)
            tgds.push_back(exchange::printTgd(*shown.plan, i));
    }
    return shown.caveat + joined(tgds, "\n");
}

std::string explainKeys(const Project& project, std::string_view rule)
{
    const ir::Program plain = exchange::withIdentityAttributes(chasedMapping(project));
    return exchange::printKeys(plain, exchange::Target(plain), detail::checked(project).syntax(),
                               rule.empty() ? std::nullopt : std::optional(detail::ruleIndex(project, rule)));
}

std::string compileToSql(const Project& project, std::string_view rule)
{
    const ShownPlan shown(project, rule);
    if (shown.rule)
        return shown.caveat + shown.plan->printRule(*shown.rule);
    return exchange::sqliteScript(*shown.plan, shown.caveat);
}

std::string compileToPostgresql(const Project& project)
{
    return exchange::postgresScript(*detail::batchPlan(chasedMapping(project)));
}

} // namespace espalier
