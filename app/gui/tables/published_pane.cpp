#include "gui/tables/published_pane.h"

#include "widgets/preview/markup.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QComboBox>
#include <QLineEdit>

namespace espalier::gui {

PublishedPane::PublishedPane(TableStore& store)
    : m_store(store), m_text(new widgets::PagedText(widgets::CodeView::Syntax::Xml)),
      m_placeholder(new widgets::Placeholder(m_text)), m_where(new QComboBox), m_xml(new QLineEdit),
      m_insert(new QAction(widgets::icon("new"), tr("&Insert Element"), this)),
      m_remove(new QAction(widgets::icon("close"), tr("&Delete Element"), this))
{
    m_text->view().setAccessibleName(tr("Published document"));
    m_where->setAccessibleName(tr("Where to insert"));
    m_where->addItems({tr("Before"), tr("After"), tr("Inside")});
    m_where->setCurrentIndex(static_cast<int>(StoredCopy::Where::After));
    m_xml->setAccessibleName(tr("Element to insert"));
    m_xml->setMaxLength(std::numeric_limits<int>::max());
    auto* footer = new widgets::Bar;
    footer->add(m_where);
    footer->add(m_xml, 1);
    footer->addButton(m_insert, Qt::ToolButtonIconOnly);
    footer->addButton(m_remove, Qt::ToolButtonIconOnly);
    auto* page = new QWidget;
    widgets::stack(page, {m_placeholder, footer});
    page->setFocusProxy(m_placeholder);
    addPage(page, tr("Published"), tr("The document that the tables hold"));

    connect(&store, &TableStore::contentsChanged, this, &PublishedPane::refresh);
    connect(&store, &TableStore::elementWanted, this, &PublishedPane::select);
    connect(m_text, &widgets::PagedText::picked, this, &PublishedPane::pick);
    connect(m_xml, &QLineEdit::returnPressed, m_insert, &QAction::trigger);
    connect(m_insert, &QAction::triggered, this, &PublishedPane::insert);
    connect(m_remove, &QAction::triggered, this,
            [this] { m_store.change([element = selected()](StoredCopy& copy) { copy.remove(element); }); });
}

void PublishedPane::refresh()
{
    m_question = {};
    m_contents = m_store.current().contents;
    m_text->setText(m_contents ? std::shared_ptr<const std::string>(m_contents, &m_contents->xml) : nullptr);
    select(std::nullopt);
    if (!m_contents) {
        m_placeholder->showHint({});
    } else if (m_contents->problems.empty()) {
        m_placeholder->showContent();
    } else {
        m_placeholder->showHint(
            tr("The tables cannot be published: %1").arg(widgets::translated(m_contents->problems.front().what)),
            {{tr("Store Again"), [this] { m_store.storeAgain(); }}});
    }
}

void PublishedPane::select(std::optional<std::size_t> element)
{
    const bool exists = element && m_contents && m_contents->problems.empty() && *element < m_contents->elements.size();
    m_element = exists ? element : std::nullopt;
    const bool isInline = m_store.scheme() == Scheme::Inline;
    for (QAction* action : commands())
        action->setEnabled(exists && !isInline);
    m_where->setEnabled(exists && !isInline);
    m_xml->setEnabled(exists && !isInline);
    m_xml->setPlaceholderText(isInline ? tr("Only Edge++ and LILO take new elements")
                              : exists ? tr("<%1>…</%1> to insert").arg(widgets::toQt(selected().name))
                                       : tr("Click an element to insert beside it"));
    if (!exists)
        return;
    constexpr std::size_t mostBytesLit = 2000;
    const CopyContents::Element own = selected();
    m_text->highlight(
        {{own.begin, own.end - own.begin <= mostBytesLit ? own.end : widgets::endOfTag(m_contents->xml, own.begin)}});
}

void PublishedPane::pick(std::size_t offset)
{
    const std::vector<CopyContents::Element>& elements = m_contents->elements;
    auto count = static_cast<std::size_t>(
        std::ranges::upper_bound(elements, offset, {}, &CopyContents::Element::begin) - elements.begin());
    while (count > 0 && elements[count - 1].end <= offset)
        --count;
    if (count == 0)
        return;
    select(count - 1);
    m_question =
        m_store.ask([element = count - 1](StoredCopy& copy, const Monitor& /*monitor*/) { return copy.rowOf(element); },
                    [this](const Result<RowPlace>& result) {
                        if (result.value)
                            emit m_store.rowWanted(*result.value);
                    });
}

void PublishedPane::insert()
{
    if (m_xml->text().isEmpty()) {
        m_xml->setFocus();
        return;
    }
    m_store.change([beside = selected(), where = static_cast<StoredCopy::Where>(m_where->currentIndex()),
                    xml = m_xml->text().toStdString()](StoredCopy& copy) { copy.insert(beside, where, xml); });
}

} // namespace espalier::gui
