#pragma once

#include "ir/bind/checked_project.h"
#include "learn/model/suggestion.h"

namespace espalier::learn {

/// A value that the analyst has typed into one node of the preview.
struct WantedValue {
    authoring::NodePath target;
    std::string value;
    /// The sample's elements that the node's record was made from. They count from 1 in document order.
    std::vector<std::int64_t> sourceElements;
};

/// The connections and formulas that would give the value there, the likeliest first and a constant last. Each has a
/// formula, which `authoring::setFormula` takes. Throws a Failure if the project's sample cannot be read.
Suggestions waysToGive(const CheckedProject& project, const WantedValue& wanted, const Monitor& monitor = {});

} // namespace espalier::learn
