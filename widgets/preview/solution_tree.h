#pragma once

#include "widgets/preview/solution_model.h"

#include <QTreeView>

namespace espalier::widgets {

/// Shows one solution after another, and keeps what the user folded, unfolded and scrolled to.
class SolutionTree : public QTreeView {
    Q_OBJECT

public:
    explicit SolutionTree(QWidget* parent = nullptr);

    void setSolution(std::shared_ptr<const Solution> solution);
    void selectNode(std::size_t node);
    [[nodiscard]] std::optional<std::size_t> selectedNode() const;

signals:
    /// Not emitted for selectNode().
    void nodePicked(std::size_t node);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    using Position = std::vector<int>; ///< The row at each level.

    void unfold(const QModelIndex& branch, int& rows);
    void remember(const QModelIndex& index, bool isExpanded);
    void fitNames();

    SolutionModel* m_model;
    std::map<Position, bool> m_folds;
    bool m_isArranging = false;
};

} // namespace espalier::widgets
