#include "project/explain.h"

#include "project/detail/kinds_run.h"
#include "project/detail/routing.h"
#include "synthesis/query/constraint_check.h"
#include "synthesis/query/kinds_query.h"
#include "synthesis/readings.h"
#include "synthesis/xquery/mapping_query.h"

#include <algorithm>

namespace espalier {
namespace {

std::string chaseAsXQuery(const Project& plain, synthesis::xq::Method method = synthesis::xq::Method::Simplest)
{
    return mappingAsXQuery(plain.mapping(), plain.file().filename().string(), method);
}

/// The chase on one path for each open step. If that fails, another might not have.
std::string readingAsXQuery(const Project& project, const Monitor& monitor)
{
    const language::Mapping& mapping = project.mapping();
    synthesis::Reading reading = synthesis::readingOf(mapping, 0);
    if (reading.isWhole && std::ranges::any_of(mapping.rules, synthesis::asksMoreThanPaths))
        return synthesis::queryByKindsOrChase(mapping, reading.mapping, monitor);
    if (reading.isWhole)
        return chaseAsXQuery(project.withMapping(std::move(reading.mapping)), synthesis::xq::Method::Tentative);
    if (synthesis::canCheckConstraints(mapping))
        return synthesis::queryByKinds(mapping, synthesis::Method::Branching, {}, monitor);
    const language::Rule& rule = mapping.rules[reading.inexactRule.value()];
    throw synthesis::undecided(
        rule.where,
        text("no query can be written: rule %1 needs kinds, and the target has keys, which kinds lack", rule.name),
        text("name every step of its target, without order or conditions, or run it with Espalier"));
}

} // namespace

std::string compileToXQuery(const Project& project, Solver solver, const Monitor& monitor)
{
    project.throwIfUnsound();
    if (solver == Solver::Chase)
        return chaseAsXQuery(detail::readingForChase(project));
    const language::Mapping& mapping = project.mapping();
    const bool hasKeys = synthesis::hasConstraints(mapping);
    const std::optional<Project> exact = solver == Solver::Auto ? detail::exactReading(project) : std::nullopt;
    if (exact && (hasKeys || !synthesis::contestedStep(exact->mapping())))
        return chaseAsXQuery(*exact);
    if (hasKeys && solver == Solver::Auto)
        return readingAsXQuery(project, monitor);
    const synthesis::Method method = detail::methodOf(solver);
    if (hasKeys && !synthesis::canCheckConstraints(mapping)) {
        throw Failure(error("solver-not-applicable", {project.file().string()},
                            text("the %1 solver does not apply: the target has keys or references, and a query by "
                                 "kinds cannot keep them",
                                 nameOf(method)),
                            text("leave the choice of solver to auto")));
    }
    try {
        return queryByKinds(mapping, method,
                            solver == Solver::SourceKinds ? detail::flexibilityFor(mapping, monitor)
                                                          : synthesis::Flexibility(),
                            monitor);
    } catch (const Failure& failure) {
        if (!exact || failure.outcome() != Outcome::LimitPassed)
            throw;
        return chaseAsXQuery(*exact);
    }
}

} // namespace espalier
