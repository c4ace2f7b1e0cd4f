#include "project/detail/strategy.h"

#include "project/detail/project_state.h"
#include "project/detail/requests.h"
#include "synthesis/readings.h"

#include <algorithm>

namespace espalier::detail {
namespace {

using Route = Strategy::Route;

Strategy byKinds(Solver solver)
{
    using synthesis::Method;
    const Method method = solver == Solver::BruteForce    ? Method::BruteForce
                          : solver == Solver::Kernel      ? Method::Kernel
                          : solver == Solver::SourceKinds ? Method::SourceKinds
                                                          : Method::Branching;
    return {.route = Route::Kinds,
            .method = method,
            .reason = text("Kinds are searched with the %1 solver, as was asked.", nameOf(method))};
}

Strategy byChase(ir::Program chased, Solver solver, Text reason)
{
    const ir::Emit* contested = solver == Solver::Auto ? synthesis::contestedStep(chased) : nullptr;
    if (contested) {
        reason =
            text("The chase is tried first, and kinds if it is undecided, because the schema has only a few places "
                 "for %1.",
                 contested->spelling);
    }
    return {.route = solver == Solver::Auto ? Route::ChaseThenKinds : Route::Chase,
            .chased = std::make_shared<const ir::Program>(std::move(chased)),
            .isContested = contested != nullptr,
            .reason = std::move(reason)};
}

} // namespace

Strategy chooseStrategy(const Project& project, Solver solver)
{
    throwUnlessMapping(project);
    return solver == Solver::Auto ? ProjectState::of(project).usualStrategy()
                                  : chooseStrategy(checked(project).mapping(), solver);
}

Strategy chooseStrategy(const ir::Program& mapping, Solver solver)
{
    if (solver != Solver::Auto && solver != Solver::Chase)
        return byKinds(solver);
    if (std::ranges::all_of(mapping.rules, [](const auto& rule) { return synthesis::generalForm(rule).empty(); }))
        return byChase(mapping, solver,
                       text("The chase is used, because every target pattern is made of named child steps."));
    auto reading = synthesis::readingOf(mapping, 0);
    if (!reading.inexactRule)
        return byChase(
            std::move(reading.mapping), solver,
            text("The chase is used, because the schema has just one path for each * and // in the target patterns."));

    const ir::Rule& rule = mapping.rules[*reading.inexactRule];
    const std::string_view form = synthesis::generalForm(rule);
    if (solver == Solver::Chase) {
        throw Failure(error("solver-not-applicable", rule.where,
                            text("the chase does not apply: it makes named children, and rule %1 uses %2 in its target",
                                 rule.name, form),
                            text("leave the choice of solver to auto; \"explain plan\" shows what is done instead")));
    }
    if (synthesis::hasConstraints(mapping)) {
        return {.route = Route::ReadingsThenKinds,
                .reason =
                    text("The chase is tried on one path for each open step and then kinds are, because rule %1 "
                         "uses %2 in its target, which the chase lacks, and the target has keys, which kinds lack.",
                         rule.name, form)};
    }
    return {.route = Route::KindsThenReadings,
            .reason = text("Kinds are searched by branching, because rule %1 uses %2 in its target, which leaves open "
                           "where its nodes go.",
                           rule.name, form)};
}

} // namespace espalier::detail
