#pragma once

#include "project/report.h"

namespace espalier {

struct BatchItem {
    std::filesystem::path input;
    std::filesystem::path output; ///< It is replaced only by a complete solution.
    std::filesystem::path report; ///< Unless empty, it gets the report of the run, even of one that stops.
    ReportFormat reportFormat = ReportFormat::Html;
};

/// Runs the project on each input, as many at a time as there are cores. One that fails does not stop the others: the
/// result has its Failure, in the item's place. The monitor is called from several threads, but from one at a time.
std::vector<std::optional<Failure>> runBatch(const Project& project, const std::vector<BatchItem>& items,
                                             const RunOptions& options = {}, const Monitor& monitor = {});

} // namespace espalier
