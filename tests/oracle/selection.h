#pragma once

#include "oracle/matching.h"

namespace espalier::oracle {

/// A match, with the selection's lets.
struct Candidate {
    Binding binding;
    Datum condition;
    bool fires = false;
    /// Whether an earlier one that fires has equal values for all variables.
    bool isRepeat = false;
};

/// Applies the lets, the conditions and `distinct` to the matches of the selection's pattern.
std::vector<Candidate> candidatesOf(const Selection& selection, const Matches& matches);

/// The bindings for which a rule with this selection fires.
std::vector<Binding> bindingsOf(const Selection& selection, const Node& root, const Grammar& grammar);

} // namespace espalier::oracle
