#pragma once

#include "backend/stream/plan.h"
#include "backend/stream/sizes.h"
#include "base/output.h"
#include "exchange/sql/functions.h"
#include "schema/validator.h"

namespace espalier::backend::stream {

struct Request {
    std::filesystem::path document; ///< It may be read several times.
    schema::ReadingOptions reading;
    exchange::Parameters parameters;
    std::span<const Allowance> allowed;
    Sizes sizes;
};

struct Summary {
    std::vector<std::size_t> firings; ///< By rule.
    std::size_t elements = 0;
    std::vector<Finding> findings;
};

/// Writes the solution, from another thread. Returns nothing, and leaves the sink as it was, if the run is declined or
/// fails in any way.
std::optional<Summary> run(Plan& plan, const Request& request, RewindableSink& sink, const Monitor& monitor);

} // namespace espalier::backend::stream
