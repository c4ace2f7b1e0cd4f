#pragma once

#include "authoring/draft/rule.h"

namespace espalier::authoring {

/// A part of a rule that no gesture writes: a loop, a condition, a copy, a call of a template, a path, and so on.
struct Construct {
    std::string text;
    /// Its place and its text, with each variable as what it is bound to. A new name for a variable leaves it the same.
    std::string meaning;
    Range range;
};

std::vector<Construct> constructsOf(const DraftRule& rule);

/// Whether the rule has come to fire for other source nodes, so that its constructs would run more or less often.
bool firesOtherwise(const DraftRule& rule, const DraftRule& original);

} // namespace espalier::authoring
