#pragma once

#include "language/tokens.h"
#include "project/session.h"

namespace espalier::gui {

/// A document or a schema as it is written, in UTF-8, with the places of its lines and elements.
class DocumentText {
public:
    /// Of a huge file it reads only the start. Throws a Failure.
    DocumentText(const std::filesystem::path& file, const Monitor& monitor);

    [[nodiscard]] const std::string& text() const { return m_text; }
    [[nodiscard]] bool isCutShort() const { return m_isCutShort; }

    /// Without its indentation. Lines count from 1.
    [[nodiscard]] language::Range line(int number) const;
    /// The start tag of an element with children, or else all of it.
    [[nodiscard]] language::Range placeOf(const SourceNode& node) const;
    /// The number of the innermost element around the offset.
    [[nodiscard]] std::optional<std::int64_t> elementAt(std::size_t offset) const;
    [[nodiscard]] language::Range rangeOf(std::int64_t element) const { return m_elements[element - 1]; }
    [[nodiscard]] std::string_view nameOf(std::int64_t element) const;

private:
    std::string m_text;
    bool m_isCutShort = false;
    bool m_hasLines = true; ///< Whether its lines are those of the file.
    std::vector<std::size_t> m_lineStarts{0};
    std::vector<language::Range> m_elements;
};

} // namespace espalier::gui
