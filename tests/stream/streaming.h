#pragma once

#include "backend/stream/sizes.h"
#include "project/run.h"

namespace espalier::test {

struct Written {
    /// The solution with its counts and its findings, or the messages of a failure.
    std::string text;
    bool isClean = false; ///< Whether it is a solution without a null.
};

Written writtenByTables(const Project& project, const RunOptions& options = {});
/// Nothing if the streaming back end declines.
std::optional<Written> writtenByStream(const Project& project, const RunOptions& options = {},
                                       backend::stream::Sizes sizes = {}, const Monitor& monitor = {});

} // namespace espalier::test
