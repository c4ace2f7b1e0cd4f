#include "gui/mapping/mapping_mode.h"

#include "authoring/findings.h"
#include "gui/desktop/settings.h"
#include "gui/mapping/board.h"
#include "gui/project/project_commands.h"
#include "gui/tabs/document_tab.h"
#include "gui/tabs/listing_tab.h"
#include "gui/tabs/matches_tab.h"
#include "gui/tabs/pattern_tab.h"
#include "gui/tabs/text_tab.h"
#include "project/explain.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QMenu>
#include <QSplitter>

namespace espalier::gui {
namespace {

/// Lists commands without their keys, which must work only in the view that they belong to.
void mirror(const QList<QAction*>& commands, QMenu& menu)
{
    menu.clear();
    for (QAction* command : commands) {
        if (command->menu() != nullptr) {
            menu.addAction(command);
        } else if (!command->isSeparator()) {
            const QString keys = command->shortcut().toString(QKeySequence::NativeText);
            menu.addAction(command->icon(), command->text() + '\t' + keys, command, &QAction::trigger)
                ->setEnabled(command->isEnabled());
        }
    }
    menu.setEnabled(!menu.isEmpty());
}

} // namespace

MappingMode::MappingMode(OpenProject& project, Preview& preview, QMenu& editMenu)
    : m_project(project), m_board(new Board(project)), m_tabs(new widgets::Pane), m_text(new TextTab(project, preview)),
      m_pattern(new PatternTab(project)), m_document(new DocumentTab(project)), m_ruleName(new QAction(this))
{
    auto* halves = new QSplitter(Qt::Vertical);
    halves->addWidget(m_board);
    halves->addWidget(m_tabs);
    widgets::stack(this, {halves});
    settings::keepProportions(*halves, "mapping", {5700, 4300});
    setFocusProxy(m_board);

    using Syntax = widgets::CodeView::Syntax;
    auto* matches = new MatchesTab(project, preview);
    addTab(m_text, tr("Text"), tr("The project as text. Each gesture on the canvas is an edit of it."));
    addTab(m_pattern, tr("Pattern"), tr("The selected rule's two patterns as graphs, to edit node by node"));
    addTab(matches, tr("Matches"), tr("What the selected rule finds in the sample, and how much survives each step"));
    addTab(m_document, tr("Document"), tr("The sample. Click an element to see where it went."));
    addTab(new ListingTab(project, Syntax::Plain,
                          [](const Project& each, std::string_view rule) { return explainTgds(each, rule); }),
           tr("tgd"), tr("The selected rule as a tuple-generating dependency over tables"));
    addTab(new ListingTab(project, Syntax::Sql,
                          [](const Project& each, std::string_view rule) { return compileToSql(each, rule); }),
           tr("SQL"), tr("The statements that run the selected rule"));
    addTab(new ListingTab(project, Syntax::Plain,
                          [](const Project& each, std::string_view rule) { return explainKeys(each, rule); }),
           tr("Keys"), tr("The key patterns of both schemas, and the selected rule as a mapping that keeps them"));
    m_ruleName->setToolTip(tr("The selected rule. Click to rename it."));
    m_tabs->bar().addButton(m_ruleName);
    addTabSwitch();

    editMenu.addAction(m_text->addCommand(tr("&Find…"), QKeySequence::Find, [this] {
        if (m_board->isAncestorOf(window()->focusWidget())) {
            m_board->focusFilter();
        } else {
            showTab(m_text);
            m_text->find();
        }
    }));
    editMenu.addAction(m_text->addCommand(tr("R&eplace…"), Qt::CTRL | Qt::Key_H, [this] {
        showTab(m_text);
        m_text->find();
    }));
    m_text->fillMenu(editMenu);

    const Navigator* navigator = &project.navigator();
    connect(m_board, &Board::placesSelected, m_text, &TextTab::highlight);
    connect(m_ruleName, &QAction::triggered, this,
            [this] { ProjectCommands(m_project, this).renameRule(m_project.navigator().rule()); });
    connect(&project, &OpenProject::checked, this, &MappingMode::showRuleName);
    connect(navigator, &Navigator::ruleChanged, this, &MappingMode::showRuleName);
    connect(navigator, &Navigator::survivorsWanted, this, [this, matches] { showTab(matches); });
    connect(navigator, &Navigator::findingWanted, this, [this](const Finding& finding) {
        emit wanted();
        if (authoring::sideOf(finding.kind) == authoring::Side::Source)
            reveal(finding.diagnostic.where);
        if (const auto node = authoring::nodeOf(*m_project.picture(), finding))
            m_board->goTo(node->first, node->second);
    });
    connect(navigator, &Navigator::sourcePathWanted, this, [this](const std::string& path) {
        emit wanted();
        if (const auto node = authoring::nodeAt(*m_project.picture(), authoring::Side::Source, path))
            m_board->goTo(authoring::Side::Source, *node);
    });
    connect(navigator, &Navigator::sourcesWanted, this, [this](const std::vector<SourceNode>& nodes) {
        if (!nodes.empty())
            showTab(m_document);
        m_document->highlight(nodes);
    });
}

void MappingMode::fillMenu(QMenu& menu)
{
    const ProjectCommands commands(m_project, this);
    const Navigator* navigator = &m_project.navigator();
    m_board->fillMenu(menu);
    menu.addSeparator();
    menu.addAction(widgets::icon("new"), tr("&New Rule"), Qt::CTRL | Qt::Key_R, this,
                   [commands] { commands.addRule(); });
    const QList<QAction*> onRule{menu.addAction(tr("&Rename Rule…"), m_ruleName, &QAction::trigger),
                                 menu.addAction(tr("&Delete Rule"), this, [commands, navigator] {
                                     commands.removeRule(std::string(navigator->rule()));
                                 })};
    QMenu* onPattern = menu.addMenu(tr("&In the Pattern"));
    connect(&menu, &QMenu::aboutToShow, this, [this, onRule, onPattern, navigator] {
        mirror(m_pattern->commands(), *onPattern);
        for (QAction* action : onRule)
            action->setEnabled(!navigator->rule().empty());
    });
    menu.addSeparator();
    commands.addFileCommands(menu);
    menu.addSeparator();
    menu.addActions(m_tabCommands);
}

bool MappingMode::reveal(const Span& place)
{
    if (m_project.contains(place)) {
        m_tabs->showPage(m_text);
        m_text->reveal(place);
        return true;
    }
    if (!m_document->reveal(place))
        return false;
    m_tabs->showPage(m_document);
    return true;
}

void MappingMode::addTab(QWidget* tab, const QString& label, const QString& toolTip)
{
    m_tabs->addPage(tab, label, toolTip);
    auto* action = new QAction(label, this);
    m_tabCommands << action;
    action->setShortcut(QString("Alt+%1").arg(m_tabCommands.size()));
    connect(action, &QAction::triggered, this, [this, tab] {
        showTab(tab);
        tab->setFocus();
    });
}

void MappingMode::addTabSwitch()
{
    auto* action = new QAction(this);
    m_tabCommands << action;
    action->setShortcut(Qt::ALT | Qt::Key_0);
    m_tabs->bar().addButton(action, Qt::ToolButtonIconOnly);
    connect(action, &QAction::triggered, this, [this] {
        if (m_tabs->isAncestorOf(window()->focusWidget()))
            m_board->setFocus();
        m_tabs->setCollapsed(!m_tabs->isCollapsed());
    });
    connect(m_tabs, &widgets::Pane::collapsedChanged, action, [action](bool isCollapsed) {
        action->setText(isCollapsed ? tr("Show the Tabs") : tr("Hide the Tabs"));
        action->setIcon(widgets::icon(isCollapsed ? "up" : "down"));
    });
    m_tabs->setCollapsed(true);
}

void MappingMode::showTab(QWidget* tab)
{
    emit wanted();
    m_tabs->showPage(tab);
}

void MappingMode::showRuleName()
{
    const std::vector<std::string> rules = m_project.picture()->ruleNames();
    const auto rule = std::ranges::find(rules, m_project.navigator().rule());
    const bool isSelected = rule != rules.end();
    m_ruleName->setEnabled(isSelected);
    m_ruleName->setIcon(isSelected ? widgets::ruleIcon(rule - rules.begin()) : QIcon());
    m_ruleName->setText(isSelected ? widgets::oneLine(*rule, 40) : QString());
}

} // namespace espalier::gui
