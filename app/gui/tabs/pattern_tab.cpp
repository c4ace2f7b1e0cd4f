#include "gui/tabs/pattern_tab.h"

#include "gui/modes/diagram_commands.h"
#include "gui/project/project_commands.h"
#include "widgets/graph/graph_view.h"
#include "widgets/style/notices.h"
#include "widgets/style/overlays.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QMenu>

namespace espalier::gui {

using authoring::Axis;
using authoring::RuleEditor;
using authoring::StepRef;
using widgets::GraphView;
using widgets::toQt;

PatternTab::PatternTab(OpenProject& project)
    : m_project(project), m_view(new GraphView), m_veil(new widgets::Overlay(widgets::Overlay::Kind::Veil, *m_view))
{
    m_view->setAccessibleName(tr("Patterns of the rule"));
    m_view->setDropTest([this](const QString& from, const QString& to) { return nodeAt(from) && nodeAt(to); });
    m_placeholder = new widgets::Placeholder(withPictureButtons(project, m_view));
    widgets::stack(this, {m_placeholder});
    setFocusProxy(m_placeholder);

    connect(&project, &OpenProject::checked, this, &PatternTab::refresh);
    connect(&project.navigator(), &Navigator::ruleChanged, this, &PatternTab::refresh);
    connect(m_view, &GraphView::selectionChanged, this, &PatternTab::listCommands);
    connect(m_view, &GraphView::dragged, this, &PatternTab::offerDrops);
    connect(m_view, &GraphView::menuRequested, this,
            [this](const QString& /*id*/, const QPoint& position) { m_commands->popup(position); });
    connect(m_view, &GraphView::activated, this, [this] {
        if (QAction* action = m_commands->defaultAction())
            action->trigger();
    });
    connect(m_view, &GraphView::removalRequested, this, [this] {
        for (QAction* action : m_commands->actions()) {
            if (action->shortcut() == Qt::Key_Delete)
                action->trigger();
        }
    });
    listCommands();
}

QList<QAction*> PatternTab::commands() const
{
    return isVisible() ? m_commands->actions() : QList<QAction*>();
}

void PatternTab::showEvent(QShowEvent* /*event*/)
{
    refresh();
    if (!m_picture.items.empty() && !std::exchange(m_hasAdvised, true)) {
        emit m_project.navigator().remarked(
            Severity::Note, tr("To edit the patterns, right-click a node or an edge, or drag one node onto another."));
    }
}

void PatternTab::refresh()
{
    if (!isVisible() || !m_project.picture())
        return;
    m_veil->present(Severity::Warning,
                    m_project.hasSyntaxError() ? tr("Stale: the text has a syntax error") : QString());
    m_drawn = m_project.picture();
    if (std::exchange(m_rule, m_project.navigator().rule()) != m_rule) {
        m_nextSelection = QString();
        m_view->resumeFitting();
    }
    m_picture = sketch::diagramOfRules(*m_drawn, {m_rule}, inUsersLanguage);
    m_picture.diagram.panels.front().title = "from";
    m_picture.diagram.panels.back().title = "to";
    m_view->setDiagram(m_picture.diagram);
    if (m_nextSelection)
        m_view->select(*std::exchange(m_nextSelection, std::nullopt));
    listCommands();

    const bool hadFocus = isAncestorOf(window()->focusWidget());
    if (!m_picture.items.empty()) {
        m_placeholder->showContent();
    } else {
        m_placeholder->showHint(m_drawn->ruleNames().empty()
                                    ? tr("Connect two nodes to make the first rule, or draw one here.")
                                    : tr("Select a rule, or one of its connections, to see its patterns."),
                                {{tr("New Rule"), [this] { ProjectCommands(m_project, this).addRule(); }}});
    }
    if (hadFocus && !m_view->isAncestorOf(window()->focusWidget()))
        setFocus();
}

void PatternTab::apply(const Edit& edit)
{
    m_project.perform(
        [this, edit, rule = m_rule, drawn = *m_drawn](const CheckedProject& project) -> authoring::Change {
            // While the text has a syntax error, the editor's own refusal says more.
            if (project.syntax().text != drawn.syntax().text && !m_project.hasSyntaxError())
                return {.refusal = text("the rule has changed; try again")};
            const authoring::GraphChange change = edit(RuleEditor(project, rule));
            if (!change.edits.empty())
                m_nextSelection = change.node ? toQt(sketch::idOf(*change.node)) : QString();
            return change;
        });
}

void PatternTab::ask(const QString& hint, const std::string& text, const std::vector<std::string>& completions,
                     const std::function<authoring::GraphChange(const RuleEditor&, const std::string&)>& edit,
                     bool isBelow)
{
    GraphView::Prompt prompt{.text = toQt(text), .hint = hint, .isBelow = isBelow};
    for (const std::string& completion : completions)
        prompt.completions << toQt(completion);
    prompt.accept = [this, edit](const QString& answer) {
        apply([edit, answer](const RuleEditor& editor) { return edit(editor, answer.toStdString()); });
    };
    m_view->ask(m_view->selection(), std::move(prompt));
}

const PatternTab::Item* PatternTab::nodeAt(const QString& id) const
{
    const auto item = m_picture.items.find(id.toStdString());
    return item != m_picture.items.end() && item->second.kind == Item::Kind::Node ? &item->second : nullptr;
}

void PatternTab::listCommands()
{
    if (m_commands) {
        for (QAction* action : m_commands->findChildren<QAction*>())
            m_view->removeAction(action);
        m_commands->close();
        m_commands->deleteLater(); // One of its commands may be what led here.
    }
    m_commands = new QMenu(this);
    const auto found = m_picture.items.find(m_view->selection().toStdString());
    if (found == m_picture.items.end()) {
        m_commands->addActions(pictureCommands(*m_view));
        return;
    }

    const Item& item = found->second;
    Edit removal;
    switch (item.kind) {
    case Item::Kind::Node:
        offerForNode(item);
        removal = [step = item.step](const RuleEditor& editor) { return editor.removeNode(step); };
        break;
    case Item::Kind::Edge:
        offerAxes(*m_commands, item);
        removal = [step = item.step](const RuleEditor& editor) { return editor.removeEdge(step); };
        break;
    case Item::Kind::Equality:
        removal = [step = item.step](const RuleEditor& editor) { return editor.removeEquality(step); };
        break;
    case Item::Kind::Clause:
        offerForClause(item);
        removal = [clause = item.clause](const RuleEditor& editor) { return editor.removeClause(clause); };
        break;
    }
    m_commands->addSeparator();
    offer(*m_commands, tr("Dele&te"), Qt::Key_Delete, [this, removal] { apply(removal); });
    m_commands->addSeparator();
    m_commands->addAction(pictureCommands(*m_view).back());
}

QAction* PatternTab::offer(QMenu& menu, const QString& label, const QKeySequence& keys,
                           const std::function<void()>& command)
{
    QAction* action = menu.addAction(label, keys, this, command);
    action->setShortcutContext(Qt::WidgetShortcut);
    m_view->addAction(action);
    return action;
}

void PatternTab::offerForNode(const Item& node)
{
    QMenu& menu = *m_commands;
    const StepRef step = node.step;
    if (!node.label.starts_with('@'))
        offerGrowth(node);
    menu.setDefaultAction(offer(menu, tr("Set the La&bel…"), Qt::Key_F2, [this, node, step] {
        ask(tr("A name, an @attribute or *"), node.label, RuleEditor(*m_drawn, m_rule).labels(step),
            [step](const RuleEditor& editor, const std::string& label) { return editor.setLabel(step, label); });
    }));
    if (node.label != "*" && !node.label.starts_with('@')) {
        offer(menu, tr("Match Any Ele&ment"), Qt::Key_Asterisk,
              [this, step] { apply([step](const RuleEditor& editor) { return editor.setLabel(step, "*"); }); });
    }
    if (node.value.empty()) {
        offer(menu, tr("Give It a Va&riable"), Qt::Key_Dollar,
              [this, step] { apply([step](const RuleEditor& editor) { return editor.bindValue(step); }); });
    }
    offer(menu, tr("Set the &Value…"), Qt::Key_V, [this, node, step] {
        ask(tr("A $variable, a \"string\" or a function"), node.value, m_picture.variables,
            [step](const RuleEditor& editor, const std::string& value) { return editor.setValue(step, value); });
    });
    offer(menu, tr("Name the Node (a&s)…"), Qt::Key_S, [this, node, step] {
        ask(tr("A name for the node itself"), node.alias, {},
            [step](const RuleEditor& editor, const std::string& alias) { return editor.setAlias(step, alias); });
    });
    QAction* optional = offer(menu, tr("&Optional"), Qt::Key_O, [this, step, wanted = !node.isOptional] {
        apply([=](const RuleEditor& editor) { return editor.setOptional(step, wanted); });
    });
    optional->setCheckable(true);
    optional->setChecked(node.isOptional);
    offer(menu, tr("Add a Condition (&where)…"), Qt::Key_W, [this, node, step] {
        const std::string start = node.value.starts_with('$') ? node.value + ' ' : "";
        ask(
            tr("Such as: $year > 1990"), start, {},
            [step](const RuleEditor& editor, const std::string& test) { return editor.addCondition(step.side, test); },
            true);
    });
    offerAxes(*menu.addMenu(tr("Reac&hed As")), node);
}

void PatternTab::offerGrowth(const Item& node)
{
    const auto offerAlong = [this, step = node.step](Axis axis, const QString& label, Qt::Key key) {
        offer(*m_commands, label, key, [this, step, axis] {
            ask(
                tr("A name, an @attribute or *"), {}, RuleEditor(*m_drawn, m_rule).labels(step, axis),
                [=](const RuleEditor& editor, const std::string& name) { return editor.addNode(step, axis, name); },
                true);
        });
    };
    offerAlong(Axis::Child, tr("&Add a Child…"), Qt::Key_A);
    offerAlong(Axis::Descendant, tr("Add a &Descendant…"), Qt::Key_D);
    offerAlong(Axis::NextSibling, tr("Add the &Next Sibling…"), Qt::Key_N);
    offerAlong(Axis::LaterSibling, tr("Add a &Later Sibling…"), Qt::Key_L);
    m_commands->addSeparator();
}

void PatternTab::offerAxes(QMenu& menu, const Item& edge)
{
    using Choices = std::array<std::pair<Axis, QString>, 2>;
    const Choices downwards{{{Axis::Child, tr("&Child")}, {Axis::Descendant, tr("&Descendant")}}};
    const Choices sideways{{{Axis::NextSibling, tr("&Next Sibling")}, {Axis::LaterSibling, tr("&Later Sibling")}}};
    for (const auto& choice : edge.axis == Axis::Child || edge.axis == Axis::Descendant ? downwards : sideways) {
        QAction* action = offer(menu, choice.second, {}, [this, step = edge.step, axis = choice.first] {
            apply([=](const RuleEditor& editor) { return editor.setAxis(step, axis); });
        });
        action->setCheckable(true);
        action->setChecked(choice.first == edge.axis);
        if (choice.first != edge.axis)
            menu.setDefaultAction(action);
    }
}

void PatternTab::offerForClause(const Item& clause)
{
    m_commands->setDefaultAction(offer(*m_commands, tr("&Edit the Expression…"), Qt::Key_F2, [this, clause] {
        ask(tr("Expression"), clause.value, {},
            [ref = clause.clause](const RuleEditor& editor, const std::string& text) {
                return editor.setClause(ref, text);
            });
    }));
}

void PatternTab::offerDrops(const QString& from, const QString& to, const QPoint& position)
{
    if (!nodeAt(from) || !nodeAt(to))
        return;
    const StepRef first = nodeAt(from)->step;
    const StepRef second = nodeAt(to)->step;
    QMenu* menu = widgets::makePopupMenu(this);
    const auto offerEdit = [&](const QString& label, const Edit& edit) {
        menu->addAction(label, this, [this, edit] { apply(edit); });
    };
    const bool isOneSide = first.side == second.side;
    offerEdit(isOneSide ? tr("&Equal Values") : tr("&Copy the Value"),
              [=](const RuleEditor& editor) { return editor.addEquality(first, second); });
    offerEdit(tr("They D&iffer"), [=](const RuleEditor& editor) { return editor.addInequality(first, second); });
    if (isOneSide) {
        offerEdit(tr("They Are &One Node"), [=](const RuleEditor& editor) { return editor.shareNode(first, second); });
        menu->addSeparator();
        const auto offerEdge = [&](Axis axis, const QString& label) {
            offerEdit(label.arg(toQt(nodeAt(to)->label), toQt(nodeAt(from)->label)),
                      [=](const RuleEditor& editor) { return editor.drawEdge(first, axis, second); });
        };
        offerEdge(Axis::Child, tr("%1 Is a &Child of %2"));
        offerEdge(Axis::Descendant, tr("%1 Is a &Descendant of %2"));
        offerEdge(Axis::NextSibling, tr("%1 Comes &Next after %2"));
        offerEdge(Axis::LaterSibling, tr("%1 Comes &Later than %2"));
    }
    menu->setActiveAction(menu->actions().front());
    menu->popup(position);
}

} // namespace espalier::gui
