#pragma once

#include "project/detail/requests.h"
#include "project/detail/strategy.h"

namespace espalier::detail {

/// Whether a run with this strategy is streamed, and why.
std::string accountOfStreaming(const Strategy& strategy);

/// Writes the solution with the streaming back end. Returns nothing, and leaves the sink as it was, if the mapping or
/// the document needs the relational one. `isOwn` says that the strategy is that of the project's own mapping, whose
/// plan the project keeps.
std::optional<RunSummary> runStreamed(const Request& request, const Strategy& strategy, bool isOwn, Sink& sink,
                                      const Monitor& monitor);

} // namespace espalier::detail
