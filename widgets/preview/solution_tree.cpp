#include "widgets/preview/solution_tree.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QScopedValueRollback>
#include <QScrollBar>

namespace espalier::widgets {

SolutionTree::SolutionTree(QWidget* parent) : QTreeView(parent), m_model(new SolutionModel(this))
{
    setModel(m_model);
    setHeaderHidden(true);
    setFrameShape(QFrame::NoFrame);
    setUniformRowHeights(true);
    setAllColumnsShowFocus(true);
    setIndentation(fontMetrics().averageCharWidth() * 2);
    setTextElideMode(Qt::ElideMiddle); // A count stands at the end of a name.
    setAccessibleName(tr("Solution"));
    header()->setResizeContentsPrecision(100);
    connect(this, &QTreeView::expanded, this, [this](const QModelIndex& index) { remember(index, true); });
    connect(this, &QTreeView::collapsed, this, [this](const QModelIndex& index) { remember(index, false); });
    connect(selectionModel(), &QItemSelectionModel::selectionChanged, this, [this] {
        if (const auto node = selectedNode(); node && !m_isArranging)
            emit nodePicked(*node);
    });
}

void SolutionTree::setSolution(std::shared_ptr<const Solution> solution)
{
    const QScopedValueRollback arranging(m_isArranging, true);
    const int scrolled = verticalScrollBar()->value();
    m_model->setSolution(std::move(solution));
    int rows = 400;
    unfold(m_model->index(0, 0, {}), rows);
    for (const auto& [position, isExpanded] : m_folds) {
        QModelIndex index = m_model->index(position.front(), 0, {});
        for (std::size_t level = 1; level < position.size() && index.isValid(); ++level)
            index = m_model->index(position[level], 0, index);
        setExpanded(index, isExpanded);
    }
    executeDelayedItemsLayout();
    verticalScrollBar()->setValue(scrolled);
    fitNames();
}

void SolutionTree::selectNode(std::size_t node)
{
    const QScopedValueRollback arranging(m_isArranging, true);
    const QModelIndex index = m_model->indexOf(node);
    setCurrentIndex(index);
    scrollTo(index);
    fitNames();
}

std::optional<std::size_t> SolutionTree::selectedNode() const
{
    return m_model->nodeOf(selectedIndexes().value(0));
}

void SolutionTree::keyPressEvent(QKeyEvent* event)
{
    if (event->key() != Qt::Key_Asterisk) {
        QTreeView::keyPressEvent(event);
        return;
    }
    int rows = 5000; // QTreeView would unfold millions.
    scheduleDelayedItemsLayout();
    unfold(currentIndex().siblingAtColumn(0), rows);
}

void SolutionTree::resizeEvent(QResizeEvent* event)
{
    QTreeView::resizeEvent(event);
    fitNames();
}

void SolutionTree::unfold(const QModelIndex& branch, int& rows)
{
    if (!branch.isValid() || !m_model->hasChildren(branch))
        return;
    expand(branch);
    for (int row = 0; row < m_model->rowCount(branch) && --rows > 0; ++row)
        unfold(m_model->index(row, 0, branch), rows);
}

void SolutionTree::remember(const QModelIndex& index, bool isExpanded)
{
    if (m_isArranging)
        return;
    Position position;
    for (QModelIndex level = index; level.isValid(); level = level.parent())
        position.insert(position.begin(), level.row());
    m_folds[position] = isExpanded;
    QMetaObject::invokeMethod(this, &SolutionTree::fitNames, Qt::QueuedConnection);
}

void SolutionTree::fitNames()
{
    setColumnWidth(0, std::min(sizeHintForColumn(0) + 10, viewport()->width() * 2 / 3));
}

} // namespace espalier::widgets
