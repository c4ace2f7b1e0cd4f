#pragma once

#include "authoring/model/outline.h"

#include <unordered_map>

namespace espalier::authoring {

struct Sample {
    std::size_t count = 0;           ///< The nodes at this path.
    std::vector<std::string> values; ///< The first few distinct ones, each on one line and cut short.
    int firstLine = 0;
};

/// A path that the document does not have is absent.
using Samples = std::unordered_map<NodePath, Sample>;

/// One streaming pass, in bounded memory. A document that cannot be read to its end gives what came before the fault,
/// which the run reports. Throws only Cancelled.
Samples readSamples(const Outline& outline, const std::filesystem::path& document, const Monitor& monitor = {},
                    bool readExternalEntities = false);

} // namespace espalier::authoring
