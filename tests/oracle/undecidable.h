#pragma once

#include <stdexcept>

namespace espalier::oracle {

/// Thrown where the oracle cannot say what the result is.
struct Undecidable : std::runtime_error {
    using runtime_error::runtime_error;
};

/// The language's contract can be read in two ways that give different results here.
struct LeftOpen : Undecidable {
    using Undecidable::Undecidable;
};

/// Trying everything would take long.
struct TooLarge : Undecidable {
    TooLarge() : Undecidable("too large") {}
};

} // namespace espalier::oracle
