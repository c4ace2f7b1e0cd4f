#pragma once

#include "gui/mapping/schema_tree_model.h"
#include "gui/project/open_project.h"
#include "widgets/canvas/mapping_canvas.h"

#include <QDateTime>

namespace espalier::gui {

/// Fills one of the canvas's trees with a schema, filters it, and keeps its folds through all changes.
class SchemaSide : public QObject {
    Q_OBJECT

public:
    /// The nodes at which connections end.
    struct Connected {
        std::vector<authoring::NodePath> all;
        std::vector<authoring::NodePath> unfolded; ///< Those that the tree unfolds to by itself.

        void add(const std::vector<authoring::NodePath>& ends, bool unfolds);
    };

    SchemaSide(OpenProject& project, authoring::Side side, widgets::TreePanel& panel);

    /// Follows a new picture of the project.
    void showProject(const CheckedProject& project, Connected connected);
    void setOnlyConnected(bool isOnlyConnected);
    /// Keeps this node in the tree whatever the filter says, as a line hangs from it. An empty path releases it.
    void pin(authoring::NodePath path) { m_pinned = std::move(path); }
    [[nodiscard]] const authoring::NodePath& pinned() const { return m_pinned; }
    /// Makes it the current node, even if the filter hides it.
    void goTo(const authoring::NodePath& path);
    /// Asks which of the schema's elements is the root.
    void chooseRoot();

    [[nodiscard]] authoring::Side side() const { return m_side; }
    [[nodiscard]] const SchemaTreeModel& model() const { return *m_model; }
    [[nodiscard]] widgets::NodeTree& tree() const { return m_panel.tree(); }
    [[nodiscard]] widgets::End endAt(const authoring::NodePath& path) const;

signals:
    /// The model was reset, so every End is void.
    void rearranged();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void search();
    void arrange(std::optional<SchemaTreeModel::Selection> selection);
    void unfoldTo(const std::vector<authoring::NodePath>& paths);
    void rememberFold(const QModelIndex& index, bool isExpanded);
    void showAbsence(const CheckedProject& project);
    void readSamples(const CheckedProject& project);
    [[nodiscard]] QString fileIn(const CheckedProject& project) const;

    OpenProject& m_project;
    authoring::Side m_side;
    widgets::TreePanel& m_panel;
    SchemaTreeModel* m_model;
    std::optional<authoring::Outline> m_outline;
    std::optional<SchemaTreeModel::Selection> m_selection;
    Connected m_connected;
    authoring::NodePath m_pinned;
    bool m_isOnlyConnected = false;
    std::map<authoring::NodePath, bool> m_folds; ///< What the user unfolded or folded in the whole tree.
    bool m_isArranging = false;
    std::optional<std::pair<QString, QDateTime>> m_sampled;

    Worker m_searcher;
    Worker m_reader; ///< Apart, as a large sample must not hold up a search.
    Job m_search;
    Job m_sampling;
    Job m_listingRoots;
};

} // namespace espalier::gui
