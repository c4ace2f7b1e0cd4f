#include "gui/mapping/board.h"

#include "authoring/forms/boxes.h"
#include "authoring/forms/conversions.h"
#include "authoring/forms/templates.h"
#include "authoring/gestures.h"
#include "gui/mapping/links.h"
#include "gui/mapping/misfit_list.h"
#include "gui/mapping/node_commands.h"
#include "gui/mapping/sample_values.h"
#include "gui/mapping/suggestion_list.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QLineEdit>
#include <QMenu>
#include <QTimer>

namespace espalier::gui {

using authoring::Connection;
using authoring::NodePath;
using authoring::Side;
using widgets::End;
using widgets::Gutter;
using widgets::LinkId;

Board::Board(OpenProject& project)
    : m_project(project), m_canvas(new widgets::MappingCanvas), m_coach(new widgets::Banner),
      m_misfits(new MisfitList(project)), m_veil(new widgets::Overlay(widgets::Overlay::Kind::Veil, *m_canvas)),
      m_suggest(new QAction(widgets::icon("suggest", widgets::theme::Ink::Accent), tr("&Suggest Connections"), this)),
      m_acceptAll(new QAction(tr("&Accept All Suggestions"), this)),
      m_source(project, Side::Source, m_canvas->panel(widgets::Side::Source)),
      m_target(project, Side::Target, m_canvas->panel(widgets::Side::Target)), m_suggester(project)
{
    auto* checklist = new SuggestionList(project, m_suggester);
    connect(checklist, &SuggestionList::pointedAt, this, [this](const learn::Suggestion& suggestion) {
        if (!suggestion.source.empty())
            m_source.goTo(suggestion.source);
        m_target.goTo(suggestion.target);
    });
    widgets::stack(this, {m_canvas, checklist, m_misfits, m_coach});
    setFocusProxy(m_canvas);
    m_suggest->setCheckable(true);
    m_suggest->setIconText(tr("Suggest"));
    m_suggest->setToolTip(tr("List likely connections (Ctrl+G)"));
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
    auto* unfolding = new QTimer(this);
    unfolding->setSingleShot(true);
    connect(&m_source.tree(), &QTreeView::expanded, unfolding, qOverload<>(&QTimer::start));
    connect(unfolding, &QTimer::timeout, this, [this] {
        if (m_project.picture() && !m_project.picture()->syntax().exceptions.empty() && findConnections())
            drawLinks();
    });
    connect(&SampleValues::of(project), &SampleValues::changed, this, &Board::showMisfits);
    const auto showMisfit = [this](const authoring::Misfit& misfit) {
        m_source.goTo(misfit.source);
        m_target.goTo(misfit.parent);
    };
    connect(m_misfits, &MisfitList::pointedAt, this, showMisfit);
    connect(m_misfits, &MisfitList::lineWanted, this, [this, showMisfit](const authoring::Misfit& misfit) {
        showMisfit(misfit);
        m_canvas->drag().carry({m_source.endAt(misfit.source)});
    });
    // A project that has only examples was made to be learned.
    project.whenChecked([this](const CheckedProject& first) {
        if (first.syntax().rules.empty() && !first.syntax().tests.empty() && !hasErrors(first.diagnostics()))
            m_suggester.setOn(true);
    });
    connect(&m_suggester, &Suggester::changed, this, &Board::drawLinks);
    connect(&m_suggester, &Suggester::changed, this, &Board::coach);
    connect(m_suggest, &QAction::triggered, &m_suggester, &Suggester::setOn);
    connect(m_acceptAll, &QAction::triggered, this, [this] { m_suggester.accept(m_suggester.suggestions()); });

    m_canvas->drag().setJudge([this](const widgets::Drag& drag, const End& on) { return judge(drag, on); });
    connect(&m_canvas->drag(), &widgets::LinkDrag::dropped, this, &Board::drop);
    connect(m_canvas, &widgets::MappingCanvas::nodeMenuWanted, this, &Board::openNodeMenu);
    connect(&m_target.tree(), &QTreeView::doubleClicked, this, [this](const QModelIndex& index) {
        if (const authoring::OutlineNode& node = m_target.model().nodeAt(index); node.holdsValue())
            NodeCommands(m_project, m_source, m_target, this).compute(node.path);
    });
    const Gutter* gutter = &m_canvas->gutter();
    connect(gutter, &Gutter::endWanted, this, [this](const End& end) { sideOf(end).goTo(end.path.toStdString()); });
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
    menu.addAction(tr("Nodes &Without a Place"), Qt::SHIFT | Qt::Key_F8, this, [this] {
        if (!m_misfits->takeFocus())
            emit m_project.navigator().remarked(Severity::Note, tr("All that is copied has a place in the target."));
    });
    menu.addMenu(tr("Source Tr&ee"))->addActions(m_source.commands());
    menu.addMenu(tr("Tar&get Tree"))->addActions(m_target.commands());
}

void Board::focusFilter()
{
    const widgets::TreePanel& target = m_canvas->panel(widgets::Side::Target);
    QLineEdit& filter =
        (target.isAncestorOf(window()->focusWidget()) ? target : m_canvas->panel(widgets::Side::Source)).search();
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

learn::Suggestion Board::suggestionOf(LinkId link) const
{
    return m_suggester.suggestions().at(link - m_connections.size());
}

const authoring::BrokenLine* Board::brokenLineOf(LinkId link) const
{
    const std::size_t first = m_connections.size() - m_broken.size();
    return first <= link && link < m_connections.size() ? &m_broken[link - first] : nullptr;
}

void Board::showProject()
{
    m_veil->present(Severity::Warning,
                    m_project.hasSyntaxError() ? tr("Stale: the text has a syntax error") : QString());
    const CheckedProject& project = *m_project.picture();
    findConnections();
    m_source.showProject(project, m_connections);
    m_target.showProject(project, m_connections);

    const bool hasSchemas = m_source.model().outline() && m_target.model().outline();
    m_suggest->setEnabled(hasSchemas);
    drawLinks();
    showCurrentRule();
    showMisfits();
    coach();
}

void Board::showMisfits()
{
    if (m_project.picture())
        m_misfits->present(*m_project.picture(), SampleValues::of(m_project).paths());
}

bool Board::findConnections()
{
    std::set<NodePath> unfolded;
    const widgets::NodeTree& tree = m_source.tree();
    for (QModelIndex row = tree.model()->index(0, 0); row.isValid(); row = tree.indexBelow(row)) {
        if (tree.isExpanded(row))
            unfolded.insert(m_source.model().nodeAt(row).path);
    }
    std::vector<Connection> connections =
        withBoxes(*m_project.picture(), authoring::connectionsOf(*m_project.picture(), unfolded));
    m_broken = authoring::brokenLinesOf(*m_project.picture());
    std::ranges::transform(m_broken, std::back_inserter(connections), connectionFor);
    if (connections == m_connections)
        return false;
    m_connections = std::move(connections);
    m_canvas->gutter().setSelected(std::nullopt);
    return true;
}

void Board::drawLinks()
{
    std::vector<widgets::Link> links;
    links.reserve(m_connections.size() + m_suggester.suggestions().size());
    for (const Connection& connection : m_connections)
        links.push_back(linkFor(connection, m_source, m_target));
    for (std::size_t i = 0; i < m_broken.size(); ++i)
        links[links.size() - m_broken.size() + i] = linkFor(m_broken[i], m_source, m_target);
    for (const learn::Suggestion& suggestion : m_suggester.suggestions())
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
    m_suggest->setChecked(m_suggester.state() != Suggester::State::Off);
    m_acceptAll->setEnabled(m_suggester.state() == Suggester::State::Ready && !m_suggester.suggestions().empty());
    if (m_connections.empty() && m_suggest->isEnabled() && !m_suggest->isChecked()) {
        m_coach->present(Severity::Note,
                         tr("Drag from a source node to a target node to connect them. Right-click a node for more."));
    } else {
        m_coach->hide();
    }
}

OpenProject::Gesture Board::gestureFor(const widgets::Drag& drag, const End& on, authoring::Way way)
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
    const std::string rule = m_project.navigator().rule();
    if (!crosses) {
        return [=](const CheckedProject& project) {
            return side == Side::Source ? authoring::joinSources(project, from, to, rule)
                                        : authoring::shareValue(project, from, to, rule);
        };
    }
    const NodePath source = side == Side::Source ? from : to;
    const NodePath target = side == Side::Source ? to : from;
    const authoring::Samples& samples = SampleValues::of(m_project).byPath();
    if (const auto sample = samples.find(source); sample != samples.end() && way == authoring::Way::Plain) {
        return [=, values = sample->second.values](const CheckedProject& project) {
            return authoring::connectConverting(project, source, target, values, rule);
        };
    }
    return [=](const CheckedProject& project) { return authoring::connectNodes(project, source, target, rule, way); };
}

std::optional<authoring::Offer> Board::offerFor(const widgets::Drag& drag, const End& on)
{
    if (drag.link || on.side == drag.origin.side)
        return std::nullopt;
    const bool isForward = on.side == widgets::Side::Target;
    return authoring::offerFor(*m_project.lastCheck(), pathOf(isForward ? drag.origin : on),
                               pathOf(isForward ? on : drag.origin), m_project.navigator().rule());
}

void Board::drop(const widgets::Drag& drag, const End& on)
{
    const std::optional<authoring::Offer> offer = offerFor(drag, on);
    if (!offer || offer->choices.empty()) {
        m_project.perform(gestureFor(drag, on));
        return;
    }
    QMenu* menu = widgets::makePopupMenu(this);
    const auto asLabel = [](const Text& words) { return widgets::asSentence(words).replace('&', "&&"); };
    menu->addSection(asLabel(offer->question));
    for (const authoring::Offer::Choice& choice : offer->choices) {
        QAction* action =
            menu->addAction(asLabel(choice.label), this,
                            [this, gesture = gestureFor(drag, on, choice.way)] { m_project.perform(gesture); });
        action->setEnabled(choice.isPossible);
    }
    const widgets::NodeTree& tree = sideOf(on).tree();
    menu->popup(tree.viewport()->mapToGlobal(tree.visualRect(tree.rowOf(on.node)).bottomLeft()));
    menu->setActiveAction(menu->actions().at(1));
}

widgets::Verdict Board::judge(const widgets::Drag& drag, const End& on)
{
    if (const std::optional<authoring::Offer> offer = offerFor(drag, on)) {
        const bool isAllowed = offer->refusal.empty();
        const QString words = widgets::asSentence(isAllowed ? offer->summary : offer->refusal);
        return {isAllowed, offer->choices.empty() ? words : words + QChar(0x2026), offer->replaces};
    }
    const authoring::Change change = gestureFor(drag, on)(*m_project.lastCheck());
    // The target end of a line may be moved to a node that has a connection too.
    const Connection* moved = drag.link ? connectionOf(*drag.link) : nullptr;
    if (moved != nullptr && !change.isRefused() && on.side == widgets::Side::Target && !moved->sources.empty()) {
        const authoring::Offer offer =
            authoring::offerFor(*m_project.lastCheck(), moved->sources.front(), pathOf(on), moved->rule);
        if (offer.replaces)
            return {true, widgets::asSentence(offer.summary), true};
    }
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
    if (const authoring::BrokenLine* broken = brokenLineOf(link))
        emit m_project.navigator().placeWanted(m_project.picture()->syntax().span(broken->name));
    else if (const Connection* connection = connectionOf(link))
        NodeCommands(m_project, m_source, m_target, this).edit(*connection);
    else
        m_suggester.accept({suggestionOf(link)});
}

void Board::remove(LinkId link)
{
    if (const authoring::BrokenLine* broken = brokenLineOf(link))
        m_project.perform([offset = broken->name.begin](const CheckedProject& project) {
            return authoring::removeBrokenLine(project, offset);
        });
    else if (const Connection* connection = connectionOf(link))
        m_project.perform([doomed = *connection](const CheckedProject& project) {
            const bool isCall = doomed.box && doomed.box->kind == Connection::Box::Kind::Template;
            return isCall ? authoring::removeCall(project, doomed) : authoring::removeConnection(project, doomed);
        });
    else
        m_suggester.setTicked({suggestionOf(link)}, false);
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
    if (side.side() == Side::Source && authoring::isInCopy(m_connections, path)) {
        menu->addAction(widgets::icon("close"), tr("&Leave Out of Copies"), this, [this, path] {
            m_project.perform([path](const CheckedProject& project) { return authoring::leaveOut(project, path); });
        });
    }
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
    if (const Connection* connection = connectionOf(link)) {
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
