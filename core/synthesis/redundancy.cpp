#include "synthesis/redundancy.h"

#include "base/output.h"
#include "synthesis/audit.h"
#include "synthesis/repeats.h"

#include <algorithm>
#include <numeric>

namespace espalier::synthesis {
namespace {

/// The attempt's document, if that is valid and keeps the project's constraints.
std::optional<WrittenNodes> lawfulDocument(const Problem& problem, const Attempt& attempt, const Monitor& monitor)
{
    DiscardingSink nowhere;
    WrittenNodes nodes;
    try {
        combine(problem, attempt, nowhere, &nodes, monitor);
    } catch (const Failure& failure) {
        if (failure.diagnostics().front().code != "undecided")
            throw;
        return std::nullopt;
    }
    return brokenConstraint(nodes, problem.mapping) ? std::nullopt : std::optional(std::move(nodes));
}

/// A goal can only be part of a larger one, so those come first.
std::vector<std::size_t> demandsBySize(const Problem& problem)
{
    std::vector<std::size_t> demands(problem.demands.size());
    std::iota(demands.begin(), demands.end(), 0);
    std::ranges::stable_sort(demands, std::greater(), [&problem](std::size_t demand) {
        const Goal& goal = problem.demands[demand].goal;
        std::size_t size = goal.edges.size() + goal.conditions.size();
        for (const Goal::Vertex& vertex : goal.vertices)
            size += vertex.names.size() + vertex.needs.size();
        return size;
    });
    return demands;
}

} // namespace

void shareRedundantFirings(const Problem& problem, Attempt& used, const Monitor& monitor)
{
    if (lawfulDocument(problem, used, monitor))
        return;
    Budget budget(problem.where(), monitor.stop);
    const auto isSolution = [&](const Attempt& attempt) {
        const std::optional<WrittenNodes> nodes = lawfulDocument(problem, attempt, monitor);
        return nodes && meetsDemands(*nodes, problem, budget);
    };

    Attempt sparing = used;
    for (const Pick firing : problem.firings)
        sparing.chosenWays[firing] = std::nullopt;
    const std::set<Pick> repeats = repeatsIn(problem);
    for (const std::size_t demand : demandsBySize(problem)) {
        const std::set<Pick> unmet = unmetFirings(sketchOf(problem, sparing, monitor), problem, demand, budget);
        for (Pick firing{demand, 0}; firing.row < problem.demands[demand].tuples.count; ++firing.row) {
            // A match does not tell which of the document's nulls is the one that `new` made.
            const bool invents = std::ranges::count(problem.tuple(firing), Value::Form::Invented, &Value::form) > 0;
            if (!repeats.contains(firing) && (invents || unmet.contains(firing)))
                sparing.chosenWays[firing] = used.wayOf(firing, problem);
        }
    }
    if (!isSolution(sparing))
        return;

    // Firings stay apart wherever no constraint is against it.
    for (std::size_t demand = 0; demand < problem.demands.size(); ++demand) {
        Attempt fuller = sparing;
        for (Pick firing{demand, 0}; firing.row < problem.demands[demand].tuples.count; ++firing.row)
            fuller.chosenWays[firing] = used.wayOf(firing, problem);
        if (fuller.chosenWays != sparing.chosenWays && isSolution(fuller))
            sparing = std::move(fuller);
    }
    used = std::move(sparing);
}

} // namespace espalier::synthesis
