#include "project/explain.h"

#include "base/text_tools.h"
#include "exchange/explain/key_patterns.h"
#include "exchange/explain/tgds.h"
#include "project/detail/requests.h"
#include "project/detail/routing.h"

namespace espalier {
namespace {

exchange::Plan planOf(const Project& project)
{
    return {project.mapping(), std::make_shared<const storage::InlineLayout>(*project.mapping().source), false};
}

} // namespace

std::string explainTables(const Project& project)
{
    return exchange::printTables(planOf(detail::readingForChase(project)));
}

std::string explainTgds(const Project& project, std::string_view rule)
{
    const Project plain = detail::readingForChase(project);
    const exchange::Plan plan = planOf(plain);
    if (!rule.empty())
        return exchange::printTgd(plan, detail::ruleIndex(project, rule), project.syntax());
    std::vector<std::string> tgds;
    for (std::size_t i = 0; i < plan.rules.size(); ++i)
        tgds.push_back(exchange::printTgd(plan, i, project.syntax()));
    return joined(tgds, "\n");
}

std::string explainKeys(const Project& project)
{
    const Project plain = detail::readingForChase(project);
    return exchange::printKeys(plain.mapping(), exchange::Target(plain.mapping()), project.syntax());
}

std::string compileToSql(const Project& project, std::string_view rule)
{
    return planOf(detail::readingForChase(project))
        .print(rule.empty() ? std::nullopt : std::optional(detail::ruleIndex(project, rule)));
}

std::string compileToPostgresql(const Project& project)
{
    return planOf(detail::readingForChase(project)).printForPostgres();
}

} // namespace espalier
