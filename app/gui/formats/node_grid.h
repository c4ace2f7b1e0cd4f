#pragma once

#include "formats/table/table.h"
#include "project/session.h"
#include "widgets/tables/rows_view.h"

namespace espalier::gui {

/// The rows of a flat document, with the node behind each row and cell.
struct NodeTable {
    static constexpr std::size_t none = 0;

    Rows rows;
    /// For each row: its own node, and then that of each cell.
    std::vector<std::vector<std::size_t>> nodes;
    std::vector<std::string> names; ///< Of the columns' elements.
    std::vector<int> lines;         ///< Of the rows of a source.
    bool isCutShort = false;

    /// Its nodes are those of the solution.
    static NodeTable of(const Solution& solution, const formats::Columns& columns);
    /// Its nodes are the numbers of the elements. Throws a Failure.
    static NodeTable of(const std::filesystem::path& document, const schema::Schema& schema, const Monitor& monitor);
};

class NodeGrid : public widgets::RowsView {
    Q_OBJECT

public:
    explicit NodeGrid(const QString& name);

    void setTable(NodeTable table);
    /// Selects their cells, and turns to the first.
    void selectNodes(const std::vector<std::size_t>& nodes);
    void selectLines(const std::vector<int>& lines);
    /// The node of the current cell, or for an empty one that of its row and the name of the element that it lacks.
    [[nodiscard]] std::optional<std::pair<std::size_t, std::string>> currentNode() const;

signals:
    /// An empty cell gives the node of its row.
    void nodePicked(std::size_t node, const QString& name);

protected:
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;

private:
    void select(const QItemSelection& cells);
    [[nodiscard]] QItemSelectionRange rowAt(std::ptrdiff_t row) const;

    std::vector<std::vector<std::size_t>> m_nodes;
    std::vector<std::string> m_names;
    std::vector<int> m_lines;
    bool m_isSelecting = false;
};

} // namespace espalier::gui
