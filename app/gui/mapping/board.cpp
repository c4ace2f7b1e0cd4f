#include "gui/mapping/board.h"

#include "authoring/gestures.h"
#include "gui/mapping/links.h"
#include "gui/mapping/node_commands.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QLineEdit>
#include <QMenu>

namespace espalier::gui {

using authoring::Connection;
using authoring::NodePath;
using authoring::Side;
using widgets::End;
using widgets::Gutter;
using widgets::LinkId;

Board::Board(OpenProject& project)
    : m_project(project), m_canvas(new widgets::MappingCanvas), m_coach(new widgets::Banner),
      m_veil(new widgets::Overlay(widgets::Overlay::Kind::Veil, *m_canvas)),
      m_suggest(new QAction(widgets::icon("suggest", widgets::theme::Ink::Accent), tr("&Suggest Connections"), this)),
      m_acceptAll(new QAction(tr("&Accept All Suggestions"), this)),
      m_source(project, Side::Source, m_canvas->panel(widgets::Side::Source)),
      m_target(project, Side::Target, m_canvas->panel(widgets::Side::Target)), m_suggester(project)
{
    widgets::stack(this, {m_canvas, m_coach});
    setFocusProxy(m_canvas);
    m_suggest->setCheckable(true);
    m_suggest->setIconText(tr("Suggest"));
    m_suggest->setToolTip(tr("Show likely connections as dashed lines (Ctrl+G)"));
    m_suggest->setShortcut(Qt::CTRL | Qt::Key_G);
    m_acceptAll->setShortcut(Qt::CTRL | Qt::SHIFT | Qt::Key_G);
    m_canvas->middleBar().addStretch();
    m_canvas->middleBar().addButton(m_suggest);
    m_canvas->middleBar().addStretch();

    connect(&project, &OpenProject::checked, this, &Board::showProject);
    connect(&project.navigator(), &Navigator::ruleChanged, this, &Board::showCurrentRule);
    connect(&project.navigator(), &Navigator::placeWanted, this, &Board::showExceptionAt);
    for (SchemaSide* side : {&m_source, &m_target}) {
        connect(side, &SchemaSide::rearranged, this, [this, side] {
            if (!side->pinned().empty())
                m_canvas->drag().setOrigin(side->endAt(side->pinned()));
            drawLinks();
        });
        connect(&m_canvas->drag(), &widgets::LinkDrag::originChanged, side, [this, side](const End& origin) {
            side->pin(origin.node.isValid() && &sideOf(origin) == side ? pathOf(origin) : NodePath());
        });
    }
    connect(&m_suggester, &Suggester::changed, this, &Board::drawLinks);
    connect(&m_suggester, &Suggester::changed, this, &Board::coach);
    connect(m_suggest, &QAction::triggered, &m_suggester, &Suggester::setOn);
    connect(m_acceptAll, &QAction::triggered, this, [this] { m_suggester.accept(m_suggester.suggestions()); });

    m_canvas->drag().setJudge([this](const widgets::Drag& drag, const End& on) { return judge(drag, on); });
    connect(&m_canvas->drag(), &widgets::LinkDrag::dropped, this,
            [this](const widgets::Drag& drag, const End& on) { m_project.perform(gestureFor(drag, on)); });
    connect(m_canvas, &widgets::MappingCanvas::nodeMenuWanted, this, &Board::openNodeMenu);
    const Gutter* gutter = &m_canvas->gutter();
    connect(gutter, &Gutter::chosen, this, &Board::followSelection);
    connect(gutter, &Gutter::activated, this, &Board::activate);
    connect(gutter, &Gutter::removalWanted, this, &Board::remove);
    connect(gutter, &Gutter::menuWanted, this, &Board::openLinkMenu);
}

void Board::fillMenu(QMenu& menu)
{
    menu.addAction(tr("&Commands for the Selection"), Qt::SHIFT | Qt::Key_F10, this, &Board::openMenuOfSelection);
    menu.addActions({m_suggest, m_acceptAll});
    menu.addAction(tr("Next &Unfed Node"), Qt::Key_F8, this, &Board::goToNextUnfed);
    QAction* narrow = menu.addAction(tr("Show On&ly Connected Nodes"));
    narrow->setCheckable(true);
    for (const SchemaSide* side : {&m_source, &m_target})
        connect(narrow, &QAction::toggled, side, &SchemaSide::setOnlyConnected);
}

void Board::focusFilter()
{
    const widgets::TreePanel& target = m_canvas->panel(widgets::Side::Target);
    QLineEdit& filter =
        (target.isAncestorOf(window()->focusWidget()) ? target : m_canvas->panel(widgets::Side::Source)).filter();
    filter.setFocus();
    filter.selectAll();
}

SchemaSide& Board::sideOf(const End& end)
{
    return end.side == widgets::Side::Source ? m_source : m_target;
}

NodePath Board::pathOf(const End& end)
{
    return sideOf(end).model().nodeAt(end.node).path;
}

const Connection* Board::connectionOf(LinkId link) const
{
    return link < m_connections.size() ? &m_connections[link] : nullptr;
}

authoring::Suggestion Board::suggestionOf(LinkId link) const
{
    return m_suggester.suggestions().at(link - m_connections.size());
}

void Board::showProject()
{
    m_veil->present(Severity::Warning,
                    m_project.hasSyntaxError() ? tr("Stale: the text has a syntax error") : QString());
    const CheckedProject& project = *m_project.picture();
    if (std::vector<Connection> connections = authoring::connectionsOf(project); connections != m_connections) {
        m_connections = std::move(connections);
        m_canvas->gutter().setSelected(std::nullopt);
    }
    SchemaSide::Connected sources;
    SchemaSide::Connected targets;
    for (const Connection& connection : m_connections) {
        sources.add(connection.sources, !connection.isRepeat);
        targets.add(connection.targets, !connection.isRepeat);
    }
    m_source.showProject(project, std::move(sources));
    m_target.showProject(project, std::move(targets));

    const bool hasSchemas = m_source.model().outline() && m_target.model().outline();
    m_suggest->setEnabled(hasSchemas);
    if (hasSchemas && !std::exchange(m_hasShownSchemas, true) && m_connections.empty())
        m_suggester.setOn(true);
    drawLinks();
    showCurrentRule();
    coach();
}

void Board::drawLinks()
{
    std::vector<widgets::Link> links;
    links.reserve(m_connections.size() + m_suggester.suggestions().size());
    for (const Connection& connection : m_connections)
        links.push_back(linkFor(connection, m_source, m_target));
    for (const authoring::Suggestion& suggestion : m_suggester.suggestions())
        links.push_back(linkFor(suggestion, m_source, m_target));
    const std::optional<LinkId> selected = m_canvas->gutter().selected();
    m_canvas->setLinks(std::move(links));
    if (selected && connectionOf(*selected) != nullptr)
        m_canvas->gutter().setSelected(selected);
    else
        emit placesSelected({});
}

void Board::showCurrentRule()
{
    const std::vector<std::string> rules = m_project.picture()->ruleNames();
    const auto rule = std::ranges::find(rules, m_project.navigator().rule());
    m_canvas->gutter().setCurrentRule(rule == rules.end() ? std::nullopt
                                                          : std::optional<std::size_t>(rule - rules.begin()));
}

/// Its lines can be anywhere in two large trees.
void Board::showExceptionAt(const Span& place)
{
    if (!m_project.isChecked() || m_project.hasSyntaxError() || !m_project.contains(place))
        return;
    for (const language::InsteadStatement& exception : m_project.picture()->syntax().exceptions) {
        const auto holds = [&](std::size_t offset) {
            return exception.range.begin <= offset && offset < exception.range.end;
        };
        const auto isItsLine = [&](const Connection& each) {
            return each.isWritten && holds(each.ranges.front().begin);
        };
        const std::optional<LinkId> link = m_canvas->gutter().selected();
        const Connection* selected = link ? connectionOf(*link) : nullptr;
        if (!holds(place.offset) || (selected != nullptr && isItsLine(*selected)))
            continue;
        const auto line = std::ranges::find_if(
            m_connections, [&](const Connection& each) { return isItsLine(each) && !each.sources.empty(); });
        if (line == m_connections.end())
            return;
        m_source.goTo(line->sources.front());
        if (!line->targets.empty())
            m_target.goTo(line->targets.front());
    }
}

void Board::coach()
{
    const auto count = static_cast<int>(m_suggester.suggestions().size());
    m_suggest->setChecked(m_suggester.isOn());
    m_acceptAll->setEnabled(count > 0);
    const widgets::Offer hide{tr("Hide"), [this] { m_suggester.setOn(false); }};
    if (count > 0) {
        m_coach->present(
            Severity::Note,
            tr("%Ln suggestion(s), dashed. Click a + to accept one, or drag your own lines.", nullptr, count),
            {{tr("Accept All"), [this] { m_acceptAll->trigger(); }}, hide});
    } else if (m_connections.empty() && m_suggest->isEnabled()) {
        m_coach->present(Severity::Note,
                         tr("Drag from a source node to a target node to connect them. Right-click a node for more."));
    } else if (!m_suggester.isOn()) {
        m_coach->hide();
    } else if (m_suggester.isSettled()) {
        m_coach->present(Severity::Note, tr("Nothing more to suggest. Right-click a node to filter, group or compute."),
                         {hide});
    }
}

OpenProject::Gesture Board::gestureFor(const widgets::Drag& drag, const End& on)
{
    const Side side = sideOf(drag.origin).side();
    const bool crosses = on.side != drag.origin.side;
    const NodePath from = pathOf(drag.origin);
    const NodePath to = pathOf(on);
    const Connection* moved = drag.link ? connectionOf(*drag.link) : nullptr;
    if (moved != nullptr) {
        return [=, connection = *moved](const CheckedProject& project) {
            return crosses ? authoring::Change{.refusal = text("this end of the line must stay in its own tree")}
                           : authoring::reroute(project, connection, side, from, to);
        };
    }
    return [=, rule = m_project.navigator().rule()](const CheckedProject& project) {
        if (side == Side::Source)
            return crosses ? authoring::connectNodes(project, from, to, rule)
                           : authoring::joinSources(project, from, to, rule);
        return crosses ? authoring::connectNodes(project, to, from, rule)
                       : authoring::shareValue(project, from, to, rule);
    };
}

widgets::Verdict Board::judge(const widgets::Drag& drag, const End& on)
{
    const authoring::Change change = gestureFor(drag, on)(*m_project.lastCheck());
    return {!change.isRefused(), widgets::asSentence(change.isRefused() ? change.refusal : change.title)};
}

void Board::followSelection()
{
    const std::optional<LinkId> link = m_canvas->gutter().selected();
    const Connection* connection = link ? connectionOf(*link) : nullptr;
    if (connection != nullptr || (!link && m_project.picture()->ruleNames().size() > 1))
        m_project.navigator().selectRule(connection != nullptr ? connection->rule : std::string());
    emit placesSelected(connection != nullptr ? connection->ranges : std::vector<language::Range>());
}

void Board::activate(LinkId link)
{
    if (const Connection* connection = connectionOf(link))
        NodeCommands(m_project, m_source, m_target, this).edit(*connection);
    else
        m_suggester.accept({suggestionOf(link)});
}

void Board::remove(LinkId link)
{
    if (const Connection* connection = connectionOf(link))
        m_project.perform([doomed = *connection](const CheckedProject& project) {
            return authoring::removeConnection(project, doomed);
        });
    else
        m_suggester.dismiss(suggestionOf(link));
}

void Board::openNodeMenu(const End& node, QPoint position)
{
    SchemaSide& side = sideOf(node);
    const NodePath path = pathOf(node);
    QMenu* menu = widgets::makePopupMenu(this);
    menu->addAction(widgets::icon("link"), tr("&Draw a Line From Here\tEnter"), this,
                    [this, node] { m_canvas->drag().carry({node}); });
    menu->addSeparator();
    NodeCommands(m_project, m_source, m_target, this).addFor(side.side(), path, *menu);
    menu->addSeparator();
    if (side.model().hasChildren(node.node)) {
        menu->addAction(widgets::icon("suggest"), tr("&Suggest Connections Here"), this,
                        [this, &side, path] { m_suggester.lookUnder(side.side(), path); });
        menu->addAction(tr("&Unfold All\t*"), this, [&side, node] { side.tree().unfold(node.node); });
    }
    if (!node.node.parent().isValid())
        menu->addAction(tr("Choose Another &Root…"), &side, &SchemaSide::chooseRoot);
    menu->popup(position);
}

void Board::openLinkMenu(LinkId link, QPoint position)
{
    QMenu* menu = widgets::makePopupMenu(this);
    // The commands speak of the link by its number, which the next picture may give to another.
    connect(this, &Board::placesSelected, menu, &QWidget::close);
    if (const Connection* written = connectionOf(link); written != nullptr && written->isWritten) {
        menu->addAction(tr("&Edit in the Text\tEnter"), this, [this, link] { activate(link); });
    } else if (const Connection* connection = connectionOf(link)) {
        menu->addAction(tr("&Edit…\tEnter"), this, [this, link] { activate(link); });
        const auto offerMove = [&](const std::vector<NodePath>& ends, widgets::Side side, const QString& label) {
            if (!ends.empty())
                menu->addAction(label, this, [this, side] { m_canvas->drag().carrySelected(side); });
        };
        offerMove(connection->sources, widgets::Side::Source, tr("Move the &Source End\tLeft"));
        offerMove(connection->targets, widgets::Side::Target, tr("Move the &Target End\tRight"));
        menu->addSeparator();
        menu->addAction(widgets::icon("close"), tr("&Delete\tDel"), this, [this, link] { remove(link); });
    } else {
        menu->addAction(widgets::icon("check"), tr("&Accept\tEnter"), this, [this, link] { activate(link); });
        menu->addAction(widgets::icon("close"), tr("&Dismiss\tDel"), this, [this, link] { remove(link); });
    }
    menu->popup(position);
}

void Board::openMenuOfSelection()
{
    const Gutter& gutter = m_canvas->gutter();
    const widgets::NodeTree& tree = (m_target.tree().hasFocus() ? m_target : m_source).tree();
    if (gutter.hasFocus() && gutter.selected())
        openLinkMenu(*gutter.selected(), gutter.mapToGlobal(gutter.rect().center()));
    else if (const QModelIndex node = tree.currentIndex(); node.isValid())
        openNodeMenu({tree.side(), node}, tree.viewport()->mapToGlobal(tree.visualRect(node).bottomLeft()));
}

void Board::goToNextUnfed()
{
    if (!m_project.picture())
        return;
    const std::vector<NodePath> unfed = authoring::Marker(*m_project.picture(), Side::Target).unfed();
    if (unfed.empty()) {
        emit m_project.navigator().remarked(Severity::Note, tr("Every required node of the target is fed."));
        return;
    }
    const auto current = std::ranges::find(unfed, m_target.model().nodeAt(m_target.tree().currentIndex()).path);
    goTo(Side::Target, unfed.end() - current > 1 ? *std::next(current) : unfed.front());
}

void Board::goTo(Side side, const NodePath& path)
{
    SchemaSide& shown = side == Side::Source ? m_source : m_target;
    shown.goTo(path);
    shown.tree().setFocus();
}

} // namespace espalier::gui
