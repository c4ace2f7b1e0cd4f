#include "project/session.h"

#include "project/detail/query_inspection.h"
#include "project/detail/rounds.h"
#include "project/detail/runner.h"
#include "project/detail/source_answers.h"

#include <algorithm>

namespace espalier {
namespace {

using exchange::Id;
using exchange::Lineage;
using exchange::PlaceId;

/// A value of the source's tables, or of those over them, in which an integer is a node.
Cell plainCell(const sql::Value& value)
{
    if (const auto* constant = std::get_if<std::string>(&value))
        return {Cell::Kind::Constant, *constant};
    const Id* node = std::get_if<Id>(&value);
    return node ? Cell{Cell::Kind::Node, '#' + std::to_string(*node)} : Cell{Cell::Kind::Missing};
}

} // namespace

class Session::State {
public:
    detail::Runner runner{detail::Purpose::Editing};
    detail::ChaseRun& chase = runner.chase();
    std::optional<std::pair<Project, RunOptions>> asked; ///< What queries on the source are about.
    detail::SourceAnswers source{exchange::Workspace::Use::Editing};
    std::optional<detail::QueryRun> inspected; ///< Until another query takes its tables.

    [[nodiscard]] const Project& project() const { return runner.request().project; }

    /// The database of the matches, and of a solution by the chase.
    sql::Database& database(const Monitor& monitor, bool needsSolution)
    {
        if (needsSolution ? !runner.isSolved() : !chase.hasTables())
            throw Failure(
                error("no-run", {}, text("there is no run to look into"), text("mend the problems, and run again")));
        chase.workspace().database().watch(monitor.stop);
        return chase.workspace().database();
    }

    detail::ChaseRun& queried(const Monitor& monitor)
    {
        database(monitor, true);
        detail::ChaseRun& run = runner.queried(monitor);
        run.workspace().database().watch(monitor.stop);
        return run;
    }

    exchange::QueryContext queryContext(const Monitor& monitor)
    {
        inspected.reset();
        return queried(monitor).tables().queryContext();
    }

    [[nodiscard]] const ir::Query& queryOfEitherKind(std::string_view name) const
    {
        return detail::queryCalled(project(), name, project().buildsTree(name));
    }

    /// Null unless it is one `on source`.
    [[nodiscard]] const ir::Query* onSource(std::string_view name) const
    {
        if (!asked)
            return nullptr;
        const std::vector<ir::Query>& queries = detail::checked(asked->first).mapping().queries;
        const auto query = std::ranges::find(queries, name, &ir::Query::name);
        return query != queries.end() && query->isOnSource ? &*query : nullptr;
    }

    detail::SourceAnswers& ofSource(const ir::Query& query, const Monitor& monitor)
    {
        inspected.reset();
        asked->first.throwIfUnsound();
        source.ask(asked->first, query, asked->second, monitor);
        return source;
    }

    const detail::QueryRun& inspect(std::string_view query, const Monitor& monitor)
    {
        if (const ir::Query* own = onSource(query)) {
            if (!inspected || !inspected->isOf(query))
                inspected.emplace(*own, ofSource(*own, monitor));
            source.database().watch(monitor.stop);
            return *inspected;
        }
        queried(monitor);
        if (!inspected || !inspected->isOf(query)) {
            const exchange::QueryContext context = queryContext(monitor);
            inspected.emplace(queryOfEitherKind(query), context);
        }
        return *inspected;
    }

    /// A value of the target's tables, as the solution has it.
    [[nodiscard]] Cell writtenCell(const sql::Value& value)
    {
        const Id* null = std::get_if<Id>(&value);
        if (!null)
            return plainCell(value);
        const auto& nullTexts = runner.queried({}).written().nullTexts;
        const auto written = nullTexts.find(*null);
        return {Cell::Kind::Null, written == nullTexts.end() ? "_N" : written->second};
    }

    [[nodiscard]] std::vector<std::size_t> nodesAt(const std::set<std::pair<PlaceId, Id>>& wanted) const
    {
        const auto& sites = chase.written().sites;
        std::vector<std::size_t> nodes;
        for (std::size_t node = 0; node < sites.size(); ++node) {
            if (wanted.contains(sites[node]))
                nodes.push_back(node);
        }
        return nodes;
    }

    [[nodiscard]] Origin originOf(const Lineage::Birth& birth, const Lineage& lineage) const
    {
        if (!birth.rule) {
            const exchange::Cause& cause = chase.plan().target.causes[birth.cause];
            const bool isDependency =
                std::ranges::any_of(chase.plan().target.dependencies, [&](const exchange::Dependency& each) {
                    return each.arguments.cause == birth.cause;
                });
            return isDependency
                       ? Origin{Origin::Kind::Dependency,
                                text("Another node has this value, and %1 passes it on.", cause.name.str()),
                                cause.where}
                       : Origin{Origin::Kind::Reference,
                                text("A reference had nothing to refer to, so it was added for %1.", cause.name.str()),
                                cause.where};
        }
        const ir::Rule& rule = chase.plan().mapping.rules[*birth.rule];
        Origin origin{Origin::Kind::Rule, text("Rule %1 made it.", rule.name), rule.to.nodes[birth.emit].where,
                      rule.name};
        for (const auto& [variable, value] : lineage.bindings(birth))
            origin.bindings.emplace_back(rule.variables[variable].name,
                                         detail::cellOf(value, rule.variables[variable].use, chase.workspace()));
        for (const Lineage::Match& match : lineage.matches(birth))
            origin.sources.push_back({match.element, rule.scopes[match.scope].pattern.pathTo(match.step),
                                      chase.workspace().lines().of(match.element)});
        return origin;
    }
};

Session::Session() : m_state(std::make_unique<State>()) {}
Session::Session(Session&& other) noexcept = default;
Session& Session::operator=(Session&& other) noexcept = default;
Session::~Session() = default;

Solution Session::solve(const Project& project, const RunOptions& options, const Monitor& monitor)
{
    aimAtSource(project, options);
    Solution solution = m_state->runner.solve(project, options, monitor);
    // A format can refuse what its tree allows, as a JSON Schema or a CHECK does.
    if (!solution.summary.isSample && std::ranges::none_of(solution.summary.findings, &Finding::stops)) {
        DiscardingSink unread;
        writeSolution(project, solution.xml, unread, {}, {.stop = monitor.stop});
    }
    return solution;
}

void Session::aimAtSource(const Project& project, const RunOptions& options)
{
    m_state->inspected.reset();
    m_state->asked.emplace(project, options);
}

Rows Session::matches(std::string_view rule, std::size_t first, std::size_t count, const Monitor& monitor)
{
    return rounds(rule, std::nullopt, first, count, monitor);
}

Rows Session::rounds(std::string_view rule, std::optional<std::size_t> loop, std::size_t first, std::size_t count,
                     const Monitor& monitor)
{
    firingCount(rule, monitor);
    const std::size_t index = detail::ruleIndex(m_state->project(), rule);
    const exchange::Plan& plan = m_state->chase.plan();
    const ir::Rule& own = plan.mapping.rules[index];
    const std::vector<ir::ScopeId> scopes =
        loop ? detail::writtenLoopsOf(own, detail::checked(m_state->project()).syntax()).at(*loop).scopes
             : std::vector{own.firing};
    return detail::readRounds(own, plan.rules[index], scopes, first, count, m_state->chase.workspace());
}

std::size_t Session::firingCount(std::string_view rule, const Monitor& monitor)
{
    m_state->database(monitor, false);
    return m_state->chase.tables().match(detail::ruleIndex(m_state->project(), rule), monitor);
}

std::vector<Survivors> Session::survivors(std::string_view rule, const Monitor& monitor)
{
    const std::size_t firings = firingCount(rule, monitor);
    return m_state->chase.survivors(detail::ruleIndex(m_state->project(), rule),
                                    detail::checked(m_state->project()).syntax(), firings, monitor);
}

Rows Session::answer(std::string_view query, const Monitor& monitor)
{
    if (m_state->onSource(query))
        return m_state->ofSource(detail::queryCalled(m_state->asked->first, query, false), monitor).rows(monitor);
    m_state->queryContext(monitor);
    return m_state->runner.answer(detail::queryCalled(m_state->project(), query, false), monitor);
}

Solution Session::answerTree(std::string_view query, const Monitor& monitor)
{
    const bool isOnSource = m_state->onSource(query) != nullptr;
    if (!isOnSource)
        m_state->queryContext(monitor);
    const ir::Query& asked = detail::queryCalled(isOnSource ? m_state->asked->first : m_state->project(), query, true);
    detail::HeldText xml;
    detail::NodeCollector nodes;
    const exchange::Published published = isOnSource ? m_state->ofSource(asked, monitor).tree(xml, &nodes, monitor)
                                                     : m_state->runner.answerTree(asked, xml, &nodes, monitor);
    return nodes.finish(std::move(xml.text), published);
}

std::string Session::querySql(std::string_view query)
{
    if (const ir::Query* own = m_state->onSource(query))
        return m_state->ofSource(*own, {}).plan().print();
    const exchange::QueryContext context = m_state->queryContext({});
    return exchange::programOf(m_state->queryOfEitherKind(query), context).print();
}

SqlTranslation Session::translate(std::string_view query, const Monitor& monitor)
{
    if (const ir::Query* own = m_state->onSource(query))
        return detail::translationOf(m_state->asked->first, *own, m_state->ofSource(*own, monitor).plan());
    const exchange::QueryContext context = m_state->queryContext(monitor);
    return detail::translationOf(m_state->project(), m_state->queryOfEitherKind(query), context);
}

std::vector<SqlStep> Session::steps(std::string_view query, const Monitor& monitor)
{
    return m_state->inspect(query, monitor).steps();
}

Rows Session::rowsOfStep(std::string_view query, std::size_t step, std::size_t first, std::size_t count,
                         const Monitor& monitor)
{
    const bool isOnSource = m_state->onSource(query) != nullptr;
    return m_state->inspect(query, monitor).rowsOf(step, first, count, [&](const sql::Value& value) {
        return isOnSource ? plainCell(value) : m_state->writtenCell(value);
    });
}

std::vector<DroppedRow> Session::droppedAnswers(std::string_view query, std::size_t most, const Monitor& monitor)
{
    using Reason = exchange::Dropped::Reason;
    if (m_state->onSource(query))
        return {};
    const exchange::QueryContext context = m_state->queryContext(monitor);
    std::vector<DroppedRow> rows;
    for (const exchange::Dropped& dropped :
         exchange::droppedAnswers(detail::queryCalled(m_state->project(), query, false), context, most)) {
        DroppedRow& row = rows.emplace_back();
        row.why = dropped.reason == Reason::HasNull ? text("It has a null, which other solutions fill in otherwise.")
                  : dropped.reason == Reason::ComparesNull
                      ? text("A condition on a null holds here, but not in every solution.")
                      : text("It rests on a choice that no rule forced.");
        for (const sql::Value& value : dropped.values)
            row.cells.push_back(m_state->writtenCell(value));
    }
    return rows;
}

std::vector<std::size_t> Session::evidence(std::string_view query, const std::vector<std::string>& answer,
                                           const Monitor& monitor)
{
    if (m_state->onSource(query) || (m_state->runner.isSolved() && !m_state->runner.isSolvedByChase()))
        return {};
    const exchange::QueryContext context = m_state->queryContext(monitor);
    return m_state->nodesAt(
        exchange::evidenceFor(detail::queryCalled(m_state->project(), query, false), answer, context));
}

std::vector<Origin> Session::origins(std::size_t node, std::size_t most, const Monitor& monitor)
{
    if (m_state->runner.isSolvedByKinds())
        return most == 0 ? std::vector<Origin>() : m_state->runner.kinds().origins(node);
    sql::Database& database = m_state->database(monitor, true);
    const Lineage lineage(m_state->chase.plan(), database);
    const auto [place, row] = m_state->chase.written().sites.at(node);
    std::vector<Origin> found;
    for (const Lineage::Birth& birth : lineage.births(place, row, most))
        found.push_back(m_state->originOf(birth, lineage));
    const exchange::TargetTree& tree = m_state->chase.plan().target.tree;
    if (found.empty() && most > 0)
        found.push_back({Origin::Kind::Schema,
                         text("No rule gives %1, and the target schema requires it.", tree.describe(place)),
                         tree.whereIs(place)});
    return found;
}

std::vector<std::size_t> Session::destinations(std::int64_t sourceElement, const Monitor& monitor)
{
    if (m_state->runner.isSolvedByKinds())
        return m_state->runner.kinds().destinations(sourceElement, monitor);
    sql::Database& database = m_state->database(monitor, true);
    return m_state->nodesAt(Lineage(m_state->chase.plan(), database).destinations(sourceElement));
}

} // namespace espalier
