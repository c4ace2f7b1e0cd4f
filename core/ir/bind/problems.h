#pragma once

#include "language/syntax.h"
#include <map>

namespace espalier::ir {

/// Collects the checker's diagnostics.
class Problems {
public:
    Problems(const language::SyntaxTree& tree, Diagnostics& found) : m_tree(tree), m_found(found) {}

    [[nodiscard]] const language::SyntaxTree& tree() const { return m_tree; }
    [[nodiscard]] std::size_t errorCount() const { return m_errors; }

    /// What a template says is checked at each call, but each of its problems is reported once.
    Diagnostic& add(Diagnostic diagnostic);
    Diagnostic& error(std::string_view code, language::Range where, Text what, Text remedy);
    /// Reports a name that is not among the candidates, and offers the one that was most likely meant.
    void unknown(std::string_view code, const language::Word& name, Text what,
                 const std::vector<std::string>& candidates, Text otherwise);

private:
    const language::SyntaxTree& m_tree;
    Diagnostics& m_found;
    std::size_t m_errors = 0;
    std::map<std::pair<std::size_t, std::string>, std::size_t> m_known; ///< By offset and sentence.
};

} // namespace espalier::ir
