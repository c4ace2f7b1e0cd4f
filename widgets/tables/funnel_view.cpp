#include "widgets/tables/funnel_view.h"

#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QHeaderView>
#include <QPainter>

namespace espalier::widgets {

FunnelView::FunnelView(QWidget* parent) : QTreeWidget(parent)
{
    setFrameShape(QFrame::NoFrame);
    setRootIsDecorated(false);
    setAccessibleName(tr("Matches after each step"));
    setHeaderLabels({tr("After the step"), tr("Matches")});
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    connect(this, &QTreeWidget::activated, this,
            [this](const QModelIndex& index) { emit stepActivated(Span(m_steps[index.row()].where)); });
}

void FunnelView::setSteps(std::vector<Survivors> steps)
{
    clear();
    m_steps = std::move(steps);
    const auto fatal = std::ranges::find(m_steps, 0U, &Survivors::count);
    for (auto step = m_steps.begin(); step != m_steps.end(); ++step) {
        auto* item = new QTreeWidgetItem(this, {oneLine(step->step), locale().toString(qulonglong{step->count})});
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        item->setToolTip(0, asRichText(step == fatal ? tr("No match survives %1").arg(item->text(0)) : item->text(0)));
        item->setDisabled(step > fatal);
        if (step == fatal) {
            item->setIcon(0, severityIcon(Severity::Warning));
            setCurrentItem(item);
        }
        // The list can be longer than the tab is high.
        if (step != m_steps.begin() && step->count < std::prev(step)->count)
            scrollToItem(item);
    }
}

void FunnelView::drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const
{
    QTreeWidget::drawRow(painter, option, index);
    const std::size_t most = std::max<std::size_t>(std::ranges::max(m_steps, {}, &Survivors::count).count, 1);
    const double share = static_cast<double>(m_steps[index.row()].count) / static_cast<double>(most);
    QColor wash = theme::color(theme::Ink::Accent);
    wash.setAlphaF(0.13F);
    painter->fillRect(0, option.rect.top() + 1, qCeil(share * viewport()->width()), option.rect.height() - 2, wash);
}

} // namespace espalier::widgets
