#pragma once

#include "authoring/connections.h"
#include "authoring/samples.h"
#include "widgets/canvas/link.h"

#include <QAbstractItemModel>

#include <set>

namespace espalier::gui {

/// A schema's unfolded tree, for a widgets::NodeTree. Rows are made only when asked for, so it may be endless.
class SchemaTreeModel : public QAbstractItemModel {
    Q_OBJECT

public:
    /// The part of the tree to show: these nodes and their ancestors.
    struct Selection {
        std::vector<authoring::NodePath> paths;
        /// Those of a search, the best first. They stand in that order, and each shows all that is under it.
        std::vector<authoring::NodePath> matches;
    };

    using QAbstractItemModel::QAbstractItemModel;

    void setOutline(std::optional<authoring::Outline> outline, const std::optional<Selection>& selection = {});
    [[nodiscard]] const std::optional<authoring::Outline>& outline() const { return m_outline; }
    void setMarker(authoring::Marker marker);
    void setSamples(authoring::Samples samples);
    /// What is left to do: the unread nodes of a source, or the unfed ones of a target. A folded row counts them.
    void setOpenNodes(authoring::Side side, const std::vector<authoring::NodePath>& paths);

    [[nodiscard]] const authoring::OutlineNode& nodeAt(const QModelIndex& index) const { return rowAt(index).node; }
    /// Invalid if the tree does not show it.
    [[nodiscard]] QModelIndex indexOf(const authoring::NodePath& path) const;
    [[nodiscard]] const authoring::Marks& marksOf(const authoring::NodePath& path) const;
    [[nodiscard]] authoring::Sample sampleOf(const authoring::NodePath& path) const;

    [[nodiscard]] QModelIndex index(int row, int column, const QModelIndex& parent) const override;
    [[nodiscard]] QModelIndex parent(const QModelIndex& index) const override;
    [[nodiscard]] bool hasChildren(const QModelIndex& parent) const override;
    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& /*parent*/) const override { return 1; }
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;

signals:
    /// Marks or samples have changed, on any row.
    void redecorated();

private:
    struct Row {
        Row* parent = nullptr;
        authoring::OutlineNode node;
        bool showsAllChildren = true;
        std::optional<std::vector<Row>> children;
    };

    [[nodiscard]] Row& rowAt(const QModelIndex& index) const;
    std::vector<Row>& childrenOf(Row& row) const;
    [[nodiscard]] QStringList tagsOf(const authoring::OutlineNode& node) const;
    [[nodiscard]] QString foldedNoteOf(const authoring::OutlineNode& node) const;
    [[nodiscard]] widgets::Prominence prominenceOf(const authoring::OutlineNode& node) const;
    [[nodiscard]] QString detailOf(const authoring::OutlineNode& node) const;
    [[nodiscard]] QString toolTipOf(const authoring::OutlineNode& node) const;

    std::optional<authoring::Outline> m_outline;
    /// The selected nodes and their ancestors, each with the rank of the best match at or under it.
    std::unordered_map<authoring::NodePath, std::size_t> m_ranks;
    std::set<authoring::NodePath> m_ancestors; ///< Of the selected nodes.
    std::set<authoring::NodePath> m_matches;
    authoring::Side m_side = authoring::Side::Source;
    std::unordered_map<authoring::NodePath, std::size_t> m_openBelow;
    std::optional<authoring::Marker> m_marker;
    authoring::Samples m_samples;
    mutable std::map<authoring::NodePath, authoring::Marks> m_marks;
    mutable Row m_document;
};

} // namespace espalier::gui
