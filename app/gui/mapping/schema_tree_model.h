#pragma once

#include "authoring/connections.h"
#include "authoring/samples.h"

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
        bool withDescendants = false;

        bool operator==(const Selection&) const = default;
    };

    using QAbstractItemModel::QAbstractItemModel;

    void setOutline(std::optional<authoring::Outline> outline, const std::optional<Selection>& selection = {});
    [[nodiscard]] const std::optional<authoring::Outline>& outline() const { return m_outline; }
    void setMarker(authoring::Marker marker);
    void setSamples(authoring::Samples samples);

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
    [[nodiscard]] QString detailOf(const authoring::OutlineNode& node) const;
    [[nodiscard]] QString toolTipOf(const authoring::OutlineNode& node) const;

    std::optional<authoring::Outline> m_outline;
    std::set<authoring::NodePath> m_selected;
    std::set<authoring::NodePath> m_ancestors;  ///< Of the selected nodes.
    std::set<authoring::NodePath> m_wholeTrees; ///< The selected nodes that show all that is under them.
    std::optional<authoring::Marker> m_marker;
    authoring::Samples m_samples;
    mutable std::map<authoring::NodePath, authoring::Marks> m_marks;
    mutable Row m_document;
};

} // namespace espalier::gui
