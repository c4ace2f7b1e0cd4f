#pragma once

#include "widgets/editor/code_view.h"
#include "widgets/style/pane.h"

#include <memory>

namespace espalier::widgets {

/// A read-only text of any size, a page at a time. Offsets are into the whole text.
class PagedText : public QWidget {
    Q_OBJECT

public:
    explicit PagedText(CodeView::Syntax syntax, QWidget* parent = nullptr);

    /// Stays at the same page and line, as far as the new text has them.
    void setText(std::shared_ptr<const std::string> text);
    void mark(std::vector<Range> ranges);
    /// Marks the ranges, and turns to the first.
    void highlight(std::vector<Range> ranges);
    [[nodiscard]] CodeView& view() const { return *m_view; }
    [[nodiscard]] Range page() const { return m_page; }

signals:
    void pageTurned();
    /// The user has put the caret here.
    void picked(std::size_t offset);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    [[nodiscard]] std::size_t pageCount() const;
    [[nodiscard]] std::size_t startOf(std::size_t page) const;
    int firstLineOf(std::size_t page);
    void turnTo(std::size_t page);
    void markHighlights();

    CodeView* m_view;
    std::size_t m_pageSize = 1;
    Bar* m_footer;
    QLabel* m_position;
    QAction* m_previous;
    QAction* m_next;
    std::shared_ptr<const std::string> m_text = std::make_shared<const std::string>();
    std::size_t m_number = 0;
    Range m_page;
    std::vector<int> m_firstLines{1}; ///< Of the pages up to the furthest that has been shown.
    std::vector<Range> m_highlights;
};

} // namespace espalier::widgets
