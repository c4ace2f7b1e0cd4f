#pragma once

#include "authoring/rule_editor.h"
#include "gui/project/open_project.h"
#include "sketch/pattern_diagram.h"

#include <QWidget>

class QMenu;

namespace espalier::widgets {
class GraphView;
class Overlay;
class Placeholder;
} // namespace espalier::widgets

namespace espalier::gui {

/// The selected rule's two patterns as graphs. Each command on a node or an edge is an edit of the project's text.
class PatternTab : public QWidget {
    Q_OBJECT

public:
    explicit PatternTab(OpenProject& project);

    /// Those of the selection, while the tab is shown.
    [[nodiscard]] QList<QAction*> commands() const;

protected:
    void showEvent(QShowEvent* event) override;

private:
    using Edit = std::function<authoring::GraphChange(const authoring::RuleEditor&)>;
    using Item = sketch::PatternDiagram::Item;

    void refresh();
    void apply(const Edit& edit);
    /// Opens a text field at the selection, and applies the edit that `edit` makes of the answer.
    void ask(const QString& hint, const std::string& text, const std::vector<std::string>& completions,
             const std::function<authoring::GraphChange(const authoring::RuleEditor&, const std::string&)>& edit,
             bool isBelow = false);
    /// Null unless the id is that of a node of a pattern.
    [[nodiscard]] const Item* nodeAt(const QString& id) const;

    /// Makes `m_commands` those of the selection.
    void listCommands();
    QAction* offer(QMenu& menu, const QString& label, const QKeySequence& keys, const std::function<void()>& command);
    void offerForNode(const Item& node);
    void offerGrowth(const Item& node);
    void offerAxes(QMenu& menu, const Item& edge);
    void offerForClause(const Item& clause);
    void offerDrops(const QString& from, const QString& to, const QPoint& position);

    OpenProject& m_project;
    widgets::GraphView* m_view;
    widgets::Placeholder* m_placeholder;
    widgets::Overlay* m_veil;
    QMenu* m_commands = nullptr;

    std::optional<CheckedProject> m_drawn; ///< The state of the project that the graph's numbers are of.
    std::string m_rule;
    sketch::PatternDiagram m_picture;
    std::optional<QString> m_nextSelection;
    bool m_hasAdvised = false;
};

} // namespace espalier::gui
