#pragma once

#include "gui/mapping/schema_tree_model.h"
#include "gui/mapping/tree_search.h"
#include "widgets/canvas/tree_panel.h"

namespace espalier::gui {

class OpenProject;
class SampleValues;

/// Fills a panel with a schema and the sample's values, searches it, and keeps its folds through all changes.
class SchemaBrowser : public QObject {
    Q_OBJECT

public:
    using Paths = std::vector<authoring::NodePath>;

    SchemaBrowser(OpenProject& project, widgets::TreePanel& panel);

    /// Shows that side of the project's picture. If its schema is the one that is shown, nothing changes.
    void showSide(authoring::Side side);
    /// The nodes that the user works with. The tree unfolds to those that are new among them.
    void setLandmarks(Paths landmarks);
    /// Shows only these nodes and their ancestors, or else all. A search still looks through the whole schema.
    void narrowTo(std::optional<Paths> paths);
    /// Keeps this node in the tree whatever is searched for, as a line hangs from it. An empty path releases it.
    void pin(authoring::NodePath path) { m_pinned = std::move(path); }
    [[nodiscard]] const authoring::NodePath& pinned() const { return m_pinned; }
    /// Makes it the current node, even if the tree was not showing it.
    void goTo(const authoring::NodePath& path);
    /// All but the root.
    void foldAll();

    [[nodiscard]] authoring::Side side() const { return m_side; }
    [[nodiscard]] const SchemaTreeModel& model() const { return *m_model; }
    [[nodiscard]] widgets::NodeTree& tree() const { return m_panel.tree(); }

signals:
    /// The model was reset, so every index is void.
    void rearranged();

protected:
    [[nodiscard]] SchemaTreeModel& decorations() { return *m_model; }
    [[nodiscard]] const SampleValues& samples() const { return m_samples; }

private:
    /// What the user has folded and unfolded.
    struct Folds {
        std::map<authoring::NodePath, bool> isUnfolded;
        bool areOthersFolded = false;
    };

    void showSamples();
    void arrange();
    [[nodiscard]] std::optional<SchemaTreeModel::Selection> selection() const;
    void restoreFolds();
    void unfoldTo(const Paths& paths);
    void rememberFold(const QModelIndex& index, bool isUnfolded);
    [[nodiscard]] Folds& folds() { return m_narrowed ? m_narrowedFolds : m_wholeFolds; }

    OpenProject& m_project;
    widgets::TreePanel& m_panel;
    SampleValues& m_samples;
    SchemaTreeModel* m_model;
    TreeSearch m_search;
    authoring::Side m_side = authoring::Side::Source;
    std::optional<authoring::Outline> m_outline;
    Paths m_landmarks;
    std::optional<Paths> m_narrowed;
    authoring::NodePath m_pinned;
    authoring::NodePath m_guest; ///< Outside of m_narrowed, but shown because the user went there.
    Folds m_wholeFolds;
    Folds m_narrowedFolds;
    bool m_isArranging = false;
};

/// A schema's tree with its search and the sample's values, for use outside the canvas.
class SchemaView : public widgets::TreePanel {
    Q_OBJECT

public:
    SchemaView(OpenProject& project, const QString& name)
        : TreePanel(widgets::Side::Source, name), m_browser(project, *this)
    {
    }

    [[nodiscard]] SchemaBrowser& browser() { return m_browser; }

private:
    SchemaBrowser m_browser;
};

} // namespace espalier::gui
