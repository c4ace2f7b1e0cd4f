#pragma once

#include "oracle/embedding.h"
#include "oracle/stops.h"
#include "oracle/warnings.h"

namespace espalier::oracle {

struct WrittenNulls {
    /// How a null is not written as the contract says, or nothing.
    std::string fault;
    Stops placeholders;
    Warnings invented;
    /// Whether a nillable element whose type takes a label has a lone null. The contract can be read to ask for either.
    bool hasOpenNil = false;
};

/// Each null must be a label of its own or, where its type forbids that, a fresh value, nil or a placeholder.
WrittenNulls nullsIn(const Node& solution, const Originals& originals, const Grammar& grammar);

} // namespace espalier::oracle
