#include "gui/queries/result_page.h"

#include "gui/desktop/settings.h"
#include "widgets/style/strings.h"

#include <QListWidget>
#include <QSplitter>

namespace espalier::gui {

ResultPage::ResultPage(Navigator& navigator)
    : m_notice(new widgets::Banner), m_grid(new PagedGrid(tr("Rows of the result"))),
      m_xml(new widgets::PagedText(widgets::CodeView::Syntax::Xml)), m_views(new QStackedWidget),
      m_placeholder(new widgets::Placeholder(m_views)), m_behind(new widgets::Pane(tr("Nodes behind this row"))),
      m_witnessList(new QListWidget)
{
    m_xml->view().setAccessibleName(tr("XML of the result"));
    m_views->addWidget(m_grid);
    m_views->addWidget(m_xml);
    m_witnessList->setAccessibleName(tr("Nodes behind this row"));
    m_witnessList->setFrameShape(QFrame::NoFrame);
    m_behind->addPage(m_witnessList);
    auto* rows = new QSplitter(Qt::Vertical);
    rows->addWidget(m_placeholder);
    rows->addWidget(m_behind);
    settings::keepProportions(*rows, "query-result", {7600, 2400});
    m_behind->hide();
    widgets::stack(this, {m_notice, rows});
    setFocusProxy(m_grid);

    connect(m_grid->selectionModel(), &QItemSelectionModel::currentRowChanged, this, [this](const QModelIndex& row) {
        if (row.isValid())
            emit rowPicked(row.row());
    });
    connect(m_witnessList, &QListWidget::activated, this, [this, &navigator](const QModelIndex& index) {
        if (const Span& place = m_witnesses[index.row()].where; !place.file.empty())
            emit navigator.placeWanted(place);
    });
}

void ResultPage::showGrid()
{
    m_xmlText.reset();
    m_views->setCurrentWidget(m_grid);
    m_placeholder->showContent();
    setFocusProxy(m_grid);
    showWitnesses({});
}

void ResultPage::showXml(std::shared_ptr<const std::string> text)
{
    showGrid();
    m_xml->setText(m_xmlText = std::move(text));
    m_views->setCurrentWidget(m_xml);
    setFocusProxy(m_xml);
}

void ResultPage::showHint(const QString& hint, const std::vector<widgets::Offer>& offers)
{
    showGrid();
    m_notice->hide();
    m_placeholder->showHint(hint, offers);
}

void ResultPage::showNotice(const Diagnostics& diagnostics)
{
    if (diagnostics.empty())
        m_notice->hide();
    else
        m_notice->present(diagnostics.front().severity, widgets::translated(diagnostics.front()));
}

void ResultPage::showWitnesses(std::vector<Witness> witnesses)
{
    m_witnesses = std::move(witnesses);
    m_witnessList->clear();
    for (const Witness& each : m_witnesses)
        m_witnessList->addItem(each.label);
    m_behind->setHidden(m_witnesses.empty());
}

} // namespace espalier::gui
