#include "synthesis/repeats.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

std::size_t nullsIn(const Valuation& constants)
{
    std::set<Value> nulls;
    std::ranges::copy_if(constants, std::inserter(nulls, nulls.end()),
                         [](Value each) { return each.form == Value::Form::Null; });
    return nulls.size();
}

/// Goes through the firings in order. One that repeats another in fixed nodes, or that the constants do not cover,
/// takes the way that settles most of them. Changes the attempt only if all firings are covered in the end.
bool settleInOrder(const Problem& problem, const std::set<Pick>& repeats, Valuation constants, Attempt& attempt)
{
    const Values& values = problem.values;
    std::map<Pick, std::optional<std::size_t>> chosen;
    std::size_t nulls = nullsIn(constants);
    for (const Pick firing : problem.firings) {
        const Potential& potential = attempt.ways[firing.part].potential;
        const std::optional<std::size_t> first = values.cover(potential, problem.tuple(firing), constants);
        if (nulls == 0 || (first && (!repeats.contains(firing) || !mentionsConstant(potential[*first]))))
            continue;
        const Valuation before = constants;
        for (std::size_t way = 0; way < potential.size(); ++way) {
            Valuation refined = before;
            if (values.impose(potential[way], problem.tuple(firing), refined) && nullsIn(refined) < nulls) {
                constants = std::move(refined);
                nulls = nullsIn(constants);
                chosen[firing] = way;
            }
        }
    }
    const bool coversAll = std::ranges::all_of(problem.firings, [&](Pick firing) {
        const Potential& potential = attempt.ways[firing.part].potential;
        return chosen.contains(firing) ? values.holds(potential[*chosen.at(firing)], problem.tuple(firing), constants)
                                       : values.cover(potential, problem.tuple(firing), constants).has_value();
    });
    if (coversAll) {
        attempt.constants = std::move(constants);
        attempt.chosenWays = std::move(chosen);
    }
    return coversAll;
}

bool isOverfull(const Problem& problem, const Attempt& attempt)
{
    if (std::ranges::none_of(attempt.kind.ports, [](const auto& entry) { return entry.second.isCounted(); }))
        return false;
    std::map<TermId, schema::Count> rounds;
    return std::ranges::any_of(problem.firings, [&](Pick firing) {
        const std::optional<std::size_t> way = attempt.wayOf(firing, problem);
        return way && std::ranges::any_of(attempt.ways[firing.part].ways[*way].pieces, [&](const auto& entry) {
                   const auto& [port, piece] = entry;
                   return (rounds[port] += piece.rounds) > attempt.kind.ports.at(port).rounds.max;
               });
    });
}

} // namespace

std::set<Pick> repeatsIn(const Problem& problem)
{
    const auto isBefore = [&problem](Pick one, Pick other) {
        return one.part != other.part ? one.part < other.part
                                      : std::ranges::lexicographical_compare(problem.tuple(one), problem.tuple(other));
    };
    std::set<Pick, decltype(isBefore)> seen(isBefore);
    std::set<Pick> repeats;
    for (const Pick firing : problem.firings) {
        if (!seen.insert(firing).second)
            repeats.insert(firing);
    }
    return repeats;
}

bool placeRepeats(const Problem& problem, Attempt& attempt)
{
    if (nullsIn(attempt.constants) > 0 && attempt.hasFixedAlternatives()) {
        // From the start, the nodes stand in the order of the firings. That may leave no room for a later one.
        const std::set<Pick> repeats = repeatsIn(problem);
        if (!repeats.empty() && !settleInOrder(problem, repeats, unsettled(attempt.constants.size()), attempt))
            settleInOrder(problem, repeats, attempt.constants, attempt);
    }
    if (!isOverfull(problem, attempt))
        return true;
    for (const Pick firing : repeatsIn(problem)) {
        if (usesCountedPort(attempt.ways[firing.part].ways[attempt.wayOf(firing, problem).value()], attempt.kind))
            attempt.chosenWays[firing] = std::nullopt;
    }
    return !isOverfull(problem, attempt);
}

} // namespace espalier::synthesis
