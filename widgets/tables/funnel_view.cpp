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
    connect(this, &QTreeWidget::currentItemChanged, this, &FunnelView::stepSelected);
}

void FunnelView::setSteps(std::vector<Survivors> steps)
{
    const QSignalBlocker quiet(this);
    const Survivors selected = selectedLoop() != nullptr ? *selectedLoop() : Survivors();
    clear();
    m_steps = std::move(steps);
    const Survivors* fatal = fatalStep();
    const Survivors* before = nullptr;
    for (const Survivors& step : m_steps) {
        auto* item = new QTreeWidgetItem(this, {oneLine(step.step), locale().toString(qulonglong{step.count})});
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        const QString hint = &step == fatal ? tr("No match survives %1")
                             : step.loop    ? tr("Select it to list its rows: %1")
                                            : "%1";
        item->setToolTip(0, asRichText(hint.arg(item->text(0))));
        item->setDisabled(fatal != nullptr && &step > fatal);
        if (&step == fatal || step.loop)
            item->setIcon(0, step.loop ? icon("records") : severityIcon(Severity::Warning));
        if (fatal != nullptr ? &step == fatal : step.loop && step.loop == selected.loop && step.step == selected.step)
            setCurrentItem(item);
        // The list can be longer than the tab is high.
        if (before != nullptr && !step.loop && step.count < before->count)
            scrollToItem(item);
        before = &step;
    }
    if (currentItem() != nullptr)
        scrollToItem(currentItem());
}

const Survivors* FunnelView::selectedLoop() const
{
    const QModelIndex current = currentIndex();
    return current.isValid() && m_steps[current.row()].loop ? &m_steps[current.row()] : nullptr;
}

const Survivors* FunnelView::fatalStep() const
{
    const auto fatal =
        std::ranges::find_if(m_steps, [](const Survivors& step) { return step.count == 0 && !step.loop; });
    return fatal == m_steps.end() ? nullptr : &*fatal;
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
