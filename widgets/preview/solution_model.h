#pragma once

#include "project/session.h"
#include "widgets/style/theme.h"

#include <QAbstractItemModel>

#include <unordered_map>

namespace espalier::widgets {

/// A solution as a tree of names and values. Rows are made only when asked for, and a long run of siblings is split
/// into pages, which are rows of their own, so the size of a solution never shows in the time that a view takes.
class SolutionModel : public QAbstractItemModel {
    Q_OBJECT

public:
    using QAbstractItemModel::QAbstractItemModel;

    void setSolution(std::shared_ptr<const Solution> solution);
    /// Nothing for a page.
    [[nodiscard]] std::optional<std::size_t> nodeOf(const QModelIndex& index) const;
    [[nodiscard]] QModelIndex indexOf(std::size_t node) const;

    [[nodiscard]] QModelIndex index(int row, int column, const QModelIndex& parent) const override;
    [[nodiscard]] QModelIndex parent(const QModelIndex& index) const override;
    [[nodiscard]] bool hasChildren(const QModelIndex& parent) const override;
    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& /*parent*/) const override { return 2; }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;

private:
    using Counts = std::unordered_map<std::string_view, std::size_t>;

    struct Row {
        Row* parent = nullptr;
        std::size_t begin = 0; ///< The node, or a page's first node.
        std::size_t end = 0;
        QString pageLabel;
        std::size_t position = 0; ///< Among its siblings of the same name, from 1.
        Counts counts;            ///< Of an element: its children by name. Of a page: those before it.
        std::vector<Row> children;

        [[nodiscard]] bool isPage() const { return !pageLabel.isEmpty(); }
        [[nodiscard]] std::size_t firstChild() const { return isPage() ? begin : begin + 1; }
    };

    [[nodiscard]] Row& rowAt(const QModelIndex& index) const;
    std::vector<Row>& childrenOf(Row& row) const;
    /// How many elements of its name its parent has. A page counts those of its first.
    [[nodiscard]] std::size_t namesakesOf(const Row& row) const;
    [[nodiscard]] QString countedName(const Row& row) const;
    [[nodiscard]] QVariant valueData(const Row& row, int role) const;

    std::shared_ptr<const Solution> m_solution;
    mutable Row m_top; ///< Holds the root element.
};

/// "/writers/writer/@id"
QString pathOf(const Solution& solution, std::size_t node);
/// "null 1" for "_N1".
QString nullInWords(std::string_view written);
/// The finding that says that the node's value is made up, if there is one.
const Finding* findingAt(const Solution& solution, std::size_t node);
std::optional<std::size_t> firstNodeOf(const Solution& solution, const Finding& finding);
/// A constant on one line, "null 1", or "made up: AA00a".
QString valueOf(const Solution& solution, std::size_t node);
theme::Ink inkOf(const Solution& solution, std::size_t node);

} // namespace espalier::widgets
