#pragma once

#include "language/tokens.h"

#include <Qsci/qsciscintilla.h>

namespace espalier::widgets {

using language::Range;

/// Highlighted text in the theme's colours, read-only to begin with. Offsets count bytes of UTF-8.
class CodeView : public QsciScintilla {
    Q_OBJECT

public:
    enum class Syntax { Project, Xml, Sql, Plain };
    enum class Mark { Error, Warning, Highlight, Found, Null, MadeUp };

    explicit CodeView(Syntax syntax, QWidget* parent = nullptr);

    void setSyntax(Syntax syntax);
    void setContent(std::string_view content);
    /// Valid until the next change.
    [[nodiscard]] std::string_view content() const;
    /// Shows line numbers, of which this is the first.
    void numberLinesFrom(int first);

    /// Replaces all marks of that kind.
    void setMarks(Mark mark, const std::vector<Range>& ranges);
    [[nodiscard]] bool hasMark(Mark mark, std::size_t offset) const;

    [[nodiscard]] std::size_t caret() const;
    [[nodiscard]] Range selection() const;
    void select(Range range);
    /// Scrolls as little as will show the range, or failing that its start.
    void scrollTo(Range range);
    /// Unless it is well in view, scrolls the offset to the upper part of the view.
    void centreOn(std::size_t offset);
    /// The bottom left corner of the character, in the viewport.
    [[nodiscard]] QPoint pointAt(std::size_t offset) const;
    [[nodiscard]] std::optional<std::size_t> offsetAt(QPoint point) const;

protected:
    /// Styles for messages between the lines, above the numbers that any lexer uses.
    enum NoteStyle { ErrorNote = 200, WarningNote };

    long send(unsigned message, std::size_t first = 0, std::size_t second = 0) const;
    void sendText(unsigned message, std::size_t first, const char* text) const;
    void changeEvent(QEvent* event) override;

private:
    void applyTheme();
    void styleUpTo(int end);
    void fitMargin();

    Syntax m_syntax;
    int m_firstLine = 0;
};

} // namespace espalier::widgets
