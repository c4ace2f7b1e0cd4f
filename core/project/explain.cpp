#include "project/explain.h"

#include "base/text_tools.h"
#include "exchange/explain/key_patterns.h"
#include "exchange/explain/tgds.h"
#include "project/detail/requests.h"
#include "project/detail/routing.h"
#include "relational/sql_printer.h"
#include "synthesis/readings.h"

namespace espalier {
namespace {

exchange::Plan planOf(const Project& project)
{
    return {project.mapping(), std::make_shared<const storage::InlineLayout>(*project.mapping().source),
            exchange::Plan::Keeps::Nothing};
}

/// One rule can be shown even if the chase does not take them all, with the steps that have just one path.
exchange::Plan planShowing(const Project& project, std::string_view rule)
{
    project.throwIfUnsound();
    return planOf(rule.empty() || detail::exactReading(project)
                      ? detail::readingForChase(project)
                      : project.withMapping(synthesis::certainPart(project.mapping())));
}

std::string caveatOn(const Project& project, std::string_view rule)
{
    if (rule.empty() || detail::exactReading(project))
        return {};
    const std::string_view form = synthesis::generalForm(project.mapping().rules[detail::ruleIndex(project, rule)]);
    return form.empty() ? ""
                        : sql::comment("This is what every solution has. What " + std::string(form) +
                                       " leaves open in the target is settled by a search.");
}

} // namespace

std::string explainTables(const Project& project)
{
    return exchange::printTables(planOf(detail::readingForChase(project)));
}

std::string explainTgds(const Project& project, std::string_view rule)
{
    const exchange::Plan plan = planShowing(project, rule);
    if (!rule.empty())
        return caveatOn(project, rule) + exchange::printTgd(plan, detail::ruleIndex(project, rule), project.syntax());
    std::vector<std::string> tgds;
    for (std::size_t i = 0; i < plan.rules.size(); ++i)
        tgds.push_back(exchange::printTgd(plan, i, project.syntax()));
    return joined(tgds, "\n");
}

std::string explainKeys(const Project& project)
{
    const language::Mapping plain = exchange::withIdentityAttributes(detail::readingForChase(project).mapping());
    return exchange::printKeys(plain, exchange::Target(plain), project.syntax());
}

std::string compileToSql(const Project& project, std::string_view rule)
{
    const exchange::Plan plan = planShowing(project, rule);
    return caveatOn(project, rule) +
           plan.print(rule.empty() ? std::nullopt : std::optional(detail::ruleIndex(project, rule)));
}

std::string compileToPostgresql(const Project& project)
{
    return planOf(detail::readingForChase(project)).printForPostgres();
}

} // namespace espalier
