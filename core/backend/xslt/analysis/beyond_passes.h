#pragma once

#include <stdexcept>

namespace espalier::backend::xslt {

/// Thrown at what the passes over drafts cannot do as the chase would. The stylesheet then carries the chase. Its text
/// ends the sentence "This mapping has …" in a comment there.
struct BeyondPasses : std::runtime_error {
    using std::runtime_error::runtime_error;
};

} // namespace espalier::backend::xslt
