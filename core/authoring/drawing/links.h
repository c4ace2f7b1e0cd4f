#pragma once

#include "authoring/draft/draft.h"
#include "authoring/model/connection.h"

namespace espalier::authoring {

/// A connection, with the parts of its rule that it stands for.
struct Link {
    Connection connection;
    DraftRule* rule = nullptr;
    std::vector<StepId> sources;
    std::vector<StepId> targets;
    std::optional<std::size_t> clause; ///< For a condition in a `where`.
};

std::vector<Link> linksOf(Draft& draft);

} // namespace espalier::authoring
