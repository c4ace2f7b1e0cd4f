#include "widgets/preview/paged_text.h"

#include "base/text_tools.h"
#include "widgets/style/icons.h"
#include "widgets/style/notices.h"

#include <QAction>
#include <QKeyEvent>

namespace espalier::widgets {
namespace {

/// How far a page may run over to end at a line, or failing that before a tag.
constexpr std::size_t slack = 4'000;

/// Scintilla wraps a page at once, at a millisecond for each kilobyte. In a long text, where each jump is to another
/// page, they are short.
std::size_t pageSizeFor(const std::string& text)
{
    return text.size() > 1'000'000 ? 10'000 : 60'000;
}

} // namespace

PagedText::PagedText(CodeView::Syntax syntax, QWidget* parent)
    : QWidget(parent), m_view(new CodeView(syntax)), m_footer(new Bar), m_position(new InkLabel),
      m_previous(new QAction(icon("up"), tr("Previous Page"), this)),
      m_next(new QAction(icon("down"), tr("Next Page"), this))
{
    m_footer->addButton(m_previous, Qt::ToolButtonIconOnly);
    m_footer->addButton(m_next, Qt::ToolButtonIconOnly);
    m_footer->add(m_position, 1);
    m_footer->hide();
    stack(this, {m_view, m_footer});
    setFocusProxy(m_view);
    m_view->installEventFilter(this);
    m_view->viewport()->installEventFilter(this);
    connect(m_previous, &QAction::triggered, this, [this] { turnTo(m_number - 1); });
    connect(m_next, &QAction::triggered, this, [this] { turnTo(m_number + 1); });
}

void PagedText::setText(std::shared_ptr<const std::string> text)
{
    const int scrolled = m_view->firstVisibleLine();
    m_text = text ? std::move(text) : std::make_shared<const std::string>();
    m_pageSize = pageSizeFor(*m_text);
    m_highlights.clear();
    m_firstLines = {1};
    turnTo(std::min(m_number, pageCount() - 1));
    m_view->setFirstVisibleLine(scrolled);
}

void PagedText::mark(std::vector<Range> ranges)
{
    m_highlights = std::move(ranges);
    markHighlights();
}

void PagedText::highlight(std::vector<Range> ranges)
{
    m_highlights = std::move(ranges);
    if (!m_highlights.empty()) {
        const Range first = m_highlights.front();
        std::size_t page = std::min(first.begin / m_pageSize, pageCount() - 1);
        if (first.begin < startOf(page))
            --page;
        if (page != m_number)
            turnTo(page);
        const Range shown{first.begin - m_page.begin, std::min(first.end, m_page.end) - m_page.begin};
        m_view->select({shown.begin, shown.begin});
        m_view->centreOn(shown.begin);
    }
    markHighlights();
}

bool PagedText::eventFilter(QObject* /*watched*/, QEvent* event)
{
    const auto* key = event->type() == QEvent::KeyRelease ? static_cast<QKeyEvent*>(event) : nullptr;
    const bool isEnter = key != nullptr && (key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter);
    if ((isEnter || event->type() == QEvent::MouseButtonRelease) && !m_view->hasSelectedText())
        emit picked(m_page.begin + m_view->caret());
    return false;
}

std::size_t PagedText::pageCount() const
{
    return m_text->size() > slack ? (m_text->size() - slack - 1) / m_pageSize + 1 : 1;
}

std::size_t PagedText::startOf(std::size_t page) const
{
    if (page == 0 || page >= pageCount())
        return page == 0 ? 0 : m_text->size();
    const std::string_view overrun = std::string_view(*m_text).substr(page * m_pageSize, slack);
    if (const std::size_t lineEnd = overrun.find('\n'); lineEnd != std::string_view::npos)
        return page * m_pageSize + lineEnd + 1;
    if (const std::size_t tag = overrun.find('<'); tag != std::string_view::npos)
        return page * m_pageSize + tag;
    return page * m_pageSize + (std::ranges::find_if_not(overrun, isUtf8Continuation) - overrun.begin());
}

int PagedText::firstLineOf(std::size_t page)
{
    for (std::size_t known = m_firstLines.size() - 1; known < page; ++known) {
        const std::string_view text = std::string_view(*m_text).substr(0, startOf(known + 1));
        int line = m_firstLines.back();
        for (std::size_t at = startOf(known); (at = text.find('\n', at)) != std::string_view::npos; ++at)
            ++line;
        m_firstLines.push_back(line);
    }
    return m_firstLines[page];
}

void PagedText::turnTo(std::size_t page)
{
    const std::string_view text = *m_text;
    m_number = page;
    m_page = {startOf(page), startOf(page + 1)};
    m_view->setContent(text.substr(m_page.begin, m_page.end - m_page.begin));
    m_view->numberLinesFrom(firstLineOf(page));
    m_footer->setVisible(pageCount() > 1);
    m_position->setText(tr("Page %L1 of %L2").arg(page + 1).arg(pageCount()));
    m_previous->setEnabled(page > 0);
    m_next->setEnabled(page + 1 < pageCount());
    markHighlights();
    emit pageTurned();
}

void PagedText::markHighlights()
{
    std::vector<Range> onPage;
    for (const Range& range : m_highlights) {
        if (range.end > m_page.begin && range.begin < m_page.end)
            onPage.push_back({std::max(range.begin, m_page.begin) - m_page.begin, range.end - m_page.begin});
    }
    m_view->setMarks(CodeView::Mark::Highlight, onPage);
}

} // namespace espalier::widgets
