#include "project/explain.h"

#include "backend/xquery/kinds/constraint_check.h"
#include "backend/xquery/kinds/kinds_query.h"
#include "backend/xquery/mapping_query.h"
#include "project/detail/result_format.h"
#include "project/detail/strategy.h"
#include "synthesis/gate.h"
#include "synthesis/readings.h"

#include <algorithm>

namespace espalier {
namespace {

/// The chase on one path for each open step. If that fails, another might not have.
std::string readingAsXQuery(const ir::Program& mapping, const std::string& title, const Monitor& monitor)
{
    const auto reading = synthesis::readingOf(mapping, 0);
    if (reading.isWhole && std::ranges::any_of(mapping.rules, synthesis::asksMoreThanPaths))
        return backend::xq::queryByKindsOrChase(mapping, reading.mapping, monitor);
    if (reading.isWhole)
        return mappingAsXQuery(reading.mapping, title, backend::xq::Method::Tentative);
    if (backend::xq::canCheckConstraints(mapping))
        return backend::xq::queryByKinds(mapping, synthesis::Method::Branching, monitor);
    const ir::Rule& rule = mapping.rules[reading.inexactRule.value()];
    throw synthesis::undecided(
        rule.where,
        text("no query can be written: rule %1 needs kinds, and the target has keys, which kinds lack", rule.name),
        text("name every step of its target, without order or conditions, or run it with Espalier"));
}

} // namespace

std::string compileToXQuery(const Project& project, Solver solver, const Monitor& monitor,
                            std::span<const Allowance> allowed)
{
    detail::requirePlainXml(project, "XQuery");
    const detail::Strategy strategy = detail::chooseStrategy(project, solver);
    const auto allowing = [allowed](ir::Program program) {
        std::ranges::copy(allowed, std::back_inserter(program.allowances));
        return program;
    };
    const ir::Program mapping = allowing(detail::checked(project).mapping());
    const std::string title = project.file().filename().string();
    const auto byChase = [&] {
        return mappingAsXQuery(allowing(*strategy.chased), title, backend::xq::Method::Simplest);
    };
    const bool hasKeys = synthesis::hasConstraints(mapping);
    // A query cannot try one way after the other, so it takes kinds at once where the chase is likely to need them.
    if (strategy.chased && (hasKeys || !strategy.isContested))
        return byChase();
    if (strategy.route == detail::Strategy::Route::ReadingsThenKinds ||
        (strategy.route == detail::Strategy::Route::KindsThenReadings && synthesis::hasLoops(mapping) &&
         synthesis::stepThatMayWrapText(mapping)))
        return readingAsXQuery(mapping, title, monitor);
    if (hasKeys && !backend::xq::canCheckConstraints(mapping)) {
        throw Failure(error("solver-not-applicable", {project.file().string()},
                            text("the %1 solver does not apply: the target has keys or references, and a query by "
                                 "kinds cannot keep them",
                                 nameOf(strategy.method)),
                            text("leave the choice of solver to auto")));
    }
    try {
        return backend::xq::queryByKinds(mapping, strategy.method, monitor);
    } catch (const Failure& failure) {
        if (!strategy.chased || failure.outcome() != Outcome::LimitPassed)
            throw;
        return byChase();
    }
}

} // namespace espalier
