#pragma once

#include "ir/program.h"
#include "project/run.h"
#include "synthesis/search.h"

namespace espalier::detail {

/// Which back end and solver take a mapping, and why. It is chosen without the document; a run follows it, `compile`
/// writes it as a query, and `explain plan` prints it.
struct Strategy {
    /// The second way is taken if the first cannot decide. A reading has one path of the schema for each `*` and `//`.
    enum class Route { Chase, Kinds, ChaseThenKinds, ReadingsThenKinds, KindsThenReadings };

    Route route = Route::Chase;
    synthesis::Method method = synthesis::Method::Branching; ///< How kinds are searched.
    /// The mapping in named child steps, with the same meaning. Set if the route starts with the chase.
    std::shared_ptr<const ir::Program> chased;
    /// Whether firings compete for a fixed number of places, so that the chase is likely to be undecided.
    bool isContested = false;
    Text reason;

    /// Whether a run that only writes its result tries the streaming back end before its route.
    [[nodiscard]] bool startsWithStream() const { return route == Route::ChaseThenKinds && !isContested; }
};

/// Throws a Failure if the chase is asked for and does not apply.
Strategy chooseStrategy(const ir::Program& mapping, Solver solver);
/// The same, and if the project has errors.
Strategy chooseStrategy(const Project& project, Solver solver);

} // namespace espalier::detail
