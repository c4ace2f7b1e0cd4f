#include "gui/panes/unused_tab.h"

#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QHeaderView>
#include <QScrollBar>
#include <QTreeWidget>

namespace espalier::gui {

UnusedTab::UnusedTab(Navigator& navigator, const Review& review)
    : m_review(review), m_list(new QTreeWidget), m_placeholder(new widgets::Placeholder(m_list))
{
    m_list->setAccessibleName(tr("Unused values"));
    m_list->setFrameShape(QFrame::NoFrame);
    m_list->setColumnCount(2);
    m_list->setHeaderHidden(true);
    m_list->setRootIsDecorated(false);
    m_list->setUniformRowHeights(true);
    m_list->setTextElideMode(Qt::ElideLeft);
    m_list->header()->setStretchLastSection(false);
    m_list->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    m_list->header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    widgets::stack(this, {m_placeholder});
    setFocusProxy(m_placeholder);

    const auto visit = [&navigator](const QTreeWidgetItem* row) {
        emit navigator.sourcePathWanted(row->data(0, Qt::UserRole).toString().toStdString());
    };
    connect(m_list, &QTreeWidget::itemClicked, this, visit);
    connect(m_list, &QTreeWidget::itemActivated, this, visit);
    connect(&review, &Review::valuesChanged, this, &UnusedTab::rebuild);
}

void UnusedTab::showEvent(QShowEvent* /*event*/)
{
    rebuild();
}

void UnusedTab::rebuild()
{
    if (!isVisible())
        return;
    const int scrolled = m_list->verticalScrollBar()->value();
    m_list->clear();
    QList<QTreeWidgetItem*> rows;
    for (const RunReport::Values& values : m_review.values()) {
        if (values.unread == 0)
            continue;
        const QString path = widgets::toQt(values.path);
        const QString count = values.unread == values.count ? QString("× %L1").arg(values.count)
                                                            : tr("%L1 of %L2").arg(values.unread).arg(values.count);
        auto* row = new QTreeWidgetItem({path.count('/') > 1 ? path.section('/', 2) : path, count + ' '});
        row->setData(0, Qt::UserRole, path);
        row->setToolTip(0, widgets::asRichText(tr("%1, first in line %2").arg(path).arg(values.lines.front())));
        row->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        rows << row;
    }
    m_list->addTopLevelItems(rows);
    m_list->doItemsLayout();
    m_list->verticalScrollBar()->setValue(scrolled);
    if (!rows.isEmpty())
        m_placeholder->showContent();
    else if (m_review.values().empty())
        m_placeholder->showHint(tr("Once there is a solution, this lists the sample's values that no rule reads."));
    else
        m_placeholder->showHint(tr("The rules read every value of the sample."));
}

} // namespace espalier::gui
