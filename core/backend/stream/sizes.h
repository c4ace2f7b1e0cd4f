#pragma once

#include <cstddef>

namespace espalier::backend::stream {

/// Only tests need other sizes.
struct Sizes {
    /// So many bytes of records show how the result grows. A document with fewer is done in one go.
    std::size_t firstRecords = 4U << 20U;
    std::size_t laterRecords = 1U << 17U;
    /// With a larger record the run starts again, and takes its records from inside such elements.
    std::size_t largestRecord = 8U << 20U;
    /// For the parts of the source and the result that are kept. The relational back end, which spills, takes more.
    std::size_t memory = 512U << 20U;
    /// Finished elements that must wait are sorted and written to a file whenever they have so many bytes.
    std::size_t sortedRun = 4U << 20U;
};

} // namespace espalier::backend::stream
