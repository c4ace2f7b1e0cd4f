#include "gui/mapping/misfit_list.h"

#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"
#include "widgets/style/theme.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QMenu>
#include <QStyledItemDelegate>
#include <QTreeWidget>

#include <algorithm>

namespace espalier::gui {
namespace {

constexpr int mostMisfitsInSight = 5;
/// Later rows work their places out when their menu opens.
constexpr std::size_t mostMisfitsAdvised = 25;

/// Keeps the commands of a row apart.
class SpacedCells : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        return QStyledItemDelegate::sizeHint(option, index) + QSize(option.fontMetrics.height(), 0);
    }
};

} // namespace

MisfitList::MisfitList(OpenProject& project)
    : m_project(project), m_status(new widgets::InkLabel), m_view(new QTreeWidget)
{
    m_view->setAccessibleName(tr("Without a place"));
    m_view->setColumnCount(ColumnCount);
    m_view->setHeaderHidden(true);
    m_view->setItemDelegate(new SpacedCells(m_view));
    m_view->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    m_view->header()->setStretchLastSection(false);
    m_view->setFrameShape(QFrame::NoFrame);
    m_view->setRootIsDecorated(false);
    m_view->setUniformRowHeights(true);
    m_view->setAllColumnsShowFocus(true);
    m_view->setSelectionMode(QAbstractItemView::NoSelection);
    m_view->installEventFilter(this);
    auto* bar = new widgets::Bar;
    bar->addTitle(tr("Without a place"));
    bar->add(m_status, 1);
    widgets::stack(this, {bar, m_view});
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    hide();

    connect(m_view, &QTreeWidget::clicked, this, [this](const QModelIndex& cell) { act(cell.row(), cell.column()); });
    connect(m_view, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* item) {
        if (item != nullptr)
            emit pointedAt(m_rows[m_view->indexOfTopLevelItem(item)].misfit);
    });
}

void MisfitList::present(const CheckedProject& project, const std::vector<authoring::NodePath>& samplePaths)
{
    std::vector<Row> rows;
    for (const authoring::Misfit& misfit : authoring::misfitsOf(project)) {
        // It is listed once, and stands for the node wherever an element of its parent's name has it.
        const std::string end = misfit.source.substr(authoring::parentOf(authoring::parentOf(misfit.source)).size());
        const auto isIt = [&end](const authoring::NodePath& path) { return path.ends_with(end); };
        rows.push_back({misfit, std::ranges::any_of(samplePaths, isIt)});
    }
    std::ranges::stable_sort(rows, std::greater(), &Row::isInSample);
    const auto isSame = [](const Row& one, const Row& other) {
        return one.misfit == other.misfit && one.isInSample == other.isInSample;
    };
    if (std::ranges::equal(rows, m_rows, isSame))
        return;

    const QSignalBlocker quiet(m_view);
    const int current = m_view->currentIndex().row();
    m_rows = std::move(rows);
    m_view->clear();
    for (std::size_t i = 0; i < m_rows.size(); ++i) {
        if (i < mostMisfitsAdvised)
            m_rows[i].places = authoring::placesFor(project, m_rows[i].misfit);
        addItem(m_rows[i]);
    }
    const int count = m_view->topLevelItemCount();
    m_view->setCurrentItem(m_view->topLevelItem(std::min(std::max(current, 0), count - 1)));
    m_status->setText(tr("The copy cannot take %Ln node(s). A document that has one stops the run.", nullptr, count));
    if (count > 0)
        m_view->setFixedHeight(std::min(count, mostMisfitsInSight) * m_view->sizeHintForRow(0));
    else if (m_view->hasFocus())
        parentWidget()->setFocus();
    setHidden(count == 0);
}

bool MisfitList::takeFocus()
{
    if (isVisible())
        m_view->setFocus();
    return isVisible();
}

QString MisfitList::labelFor(const authoring::Misfit& misfit, const authoring::NodePath& place)
{
    const QString below = widgets::toQt(place.substr(misfit.parent.size() + 1));
    return (authoring::parentOf(place) == misfit.parent ? tr("Rename to %1") : tr("Move to %1")).arg(below);
}

void MisfitList::addItem(const Row& row)
{
    const QString path = widgets::toQt(row.misfit.source);
    auto* item = new QTreeWidgetItem(
        m_view, {path.section('/', -2, -1, QString::SectionSkipEmpty), row.isInSample ? tr("in the sample") : QString(),
                 row.places.isFirstLikely ? labelFor(row.misfit, row.places.paths.front()) : QString(), tr("Choose…"),
                 tr("Drop")});
    item->setToolTip(Node, widgets::asRichText(path));
    item->setForeground(Sample, widgets::theme::color(widgets::theme::Ink::Warning));
    for (const Column command : {Likeliest, Others, Drop})
        item->setForeground(command, widgets::theme::color(widgets::theme::Ink::Accent));
}

bool MisfitList::eventFilter(QObject* /*watched*/, QEvent* event)
{
    const int row = m_view->currentIndex().row();
    if (event->type() != QEvent::KeyPress || row < 0)
        return false;
    const int key = static_cast<QKeyEvent*>(event)->key();
    const bool opens = key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Space;
    if (opens || key == Qt::Key_Delete)
        act(row, opens ? Others : Drop);
    return opens || key == Qt::Key_Delete;
}

void MisfitList::act(int row, int column)
{
    const Row chosen = m_rows[row];
    if (column == Likeliest && chosen.places.isFirstLikely)
        place(chosen.misfit, chosen.places.paths.front());
    else if (column == Others)
        openMenu(row);
    else if (column == Drop)
        drop(chosen.misfit);
    else
        emit pointedAt(chosen.misfit);
}

void MisfitList::openMenu(int row)
{
    const authoring::Misfit misfit = m_rows[row].misfit;
    QMenu* menu = widgets::makePopupMenu(this);
    for (const authoring::NodePath& path : authoring::placesFor(*m_project.picture(), misfit).paths)
        menu->addAction(labelFor(misfit, path), this, [this, misfit, path] { place(misfit, path); });
    menu->addSeparator();
    menu->addAction(tr("Draw a &Line to Its Place"), this, [this, misfit] { emit lineWanted(misfit); });
    menu->addAction(tr("&Drop\tDel"), this, [this, misfit] { drop(misfit); });
    menu->popup(m_view->viewport()->mapToGlobal(m_view->visualRect(m_view->model()->index(row, Others)).bottomLeft()));
    menu->setActiveAction(menu->actions().front()->isSeparator() ? menu->actions().at(1) : menu->actions().front());
}

void MisfitList::place(const authoring::Misfit& misfit, const authoring::NodePath& place)
{
    m_project.perform(
        [=](const CheckedProject& project) { return authoring::placeMisfit(project, misfit.source, place); });
}

void MisfitList::drop(const authoring::Misfit& misfit)
{
    m_project.perform([=](const CheckedProject& project) { return authoring::leaveOut(project, misfit.source); });
}

} // namespace espalier::gui
