#pragma once

#include "authoring/model/change.h"
#include "language/syntax.h"

namespace espalier::authoring {

/// Collects changes to whole statements of a text, and minds the lines and comments around them.
class Splicer {
public:
    explicit Splicer(const language::SyntaxTree& syntax);

    /// The line ending that the text uses.
    [[nodiscard]] std::string_view newline() const { return m_newline; }

    void replace(Range range, std::string text);
    /// Gives a statement the tokens of `fresh`. One in the standard layout stays so, and any other keeps its own.
    void rewrite(Range statement, std::string_view printedBefore, std::string_view fresh);
    /// The same, but it keeps its own layout in any case.
    void amend(Range statement, std::string_view printedBefore, std::string_view fresh);
    /// Any comments in it stay.
    void remove(Range statement);
    /// On a line of its own, after the line on which `offset` lies.
    void insertAfter(std::size_t offset, std::string_view fresh, bool leavesBlankLine);
    [[nodiscard]] std::size_t versionEnd() const;
    /// The end of the version, and of the `source`, `target`, `document` and `namespace` lines before the first rule.
    [[nodiscard]] std::size_t headerEnd() const;

    [[nodiscard]] std::string result() const;

private:
    /// The comment that follows the offset on its line, with the space before it. Empty if there is none.
    [[nodiscard]] Range commentAfter(std::size_t offset) const;

    const language::SyntaxTree& m_syntax;
    std::string_view m_newline = "\n";
    std::vector<Edit> m_edits;
};

} // namespace espalier::authoring
