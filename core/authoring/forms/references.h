#pragma once

#include "authoring/forms/survey.h"

namespace espalier::authoring {

/// A use of a variable, with any steps that follow it.
struct Reference {
    const language::Expression* variable = nullptr;
    const language::Path* path = nullptr; ///< Null if the variable stands alone.
    bool takesList = false;               ///< Whether several nodes are fine here.

    /// The variable without any parentheses around it, and its steps.
    [[nodiscard]] Range range(const language::SyntaxTree& syntax) const;
};

/// Those in a range of the target's patterns, or in a loop's `order by`, in the order of the text.
std::vector<Reference> referencesIn(const Survey& survey, Range range);

} // namespace espalier::authoring
