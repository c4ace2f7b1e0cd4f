#pragma once

#include "base/diagnostic.h"
#include "language/tokens.h"

/// The logic behind the workbench's canvas and editor: plain values, and functions from a project to edits of its text.
namespace espalier::authoring {

using language::Range;

struct Edit {
    Range range;
    std::string replacement;
};

/// What a gesture does to the project's text, or why it does nothing.
struct Change {
    Text title; ///< For the undo stack: "Connect title to name".
    /// In the order of the text, not overlapping, and all in terms of the text as it is now. Apply the last one first.
    std::vector<Edit> edits;
    std::string rule; ///< The rule to select afterwards, if any.
    Text hint;        ///< What the analyst may want to know or do next.
    Text refusal;     ///< If not empty, there are no edits.

    [[nodiscard]] bool isRefused() const { return !refusal.empty(); }
};

/// The edits are in the order of the text. They may overlap, as two removals can both claim the space between them.
std::string applied(std::string_view text, const std::vector<Edit>& edits);

/// Few and small edits that turn one text into the other. They start and end between tokens.
std::vector<Edit> editsBetween(std::string_view before, std::string_view after);

} // namespace espalier::authoring
