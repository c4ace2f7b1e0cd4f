#include "project/detail/chase_run.h"

#include "base/changed_file.h"
#include "base/text_tools.h"
#include "exchange/explain/clash_report.h"
#include "exchange/source/survivors.h"
#include "project/detail/project_state.h"
#include "project/detail/rounds.h"
#include <utility>

namespace espalier::detail {
namespace {

using exchange::Plan;
using Use = exchange::Workspace::Use;

SolutionNode::Value publicKind(exchange::SolutionObserver::Value value)
{
    using Value = exchange::SolutionObserver::Value;
    switch (value) {
    case Value::Constant: return SolutionNode::Value::Constant;
    case Value::Null: return SolutionNode::Value::Null;
    case Value::Placeholder: return SolutionNode::Value::Placeholder;
    case Value::None: break;
    }
    return SolutionNode::Value::None;
}

} // namespace

void NodeCollector::start(const Node& node)
{
    const std::size_t parent = m_open.empty() ? 0 : m_open.back();
    m_open.push_back(m_nodes.size());
    m_nodes.push_back({parent, 0, node.isAttribute ? SolutionNode::Kind::Attribute : SolutionNode::Kind::Element,
                       publicKind(node.valueKind), xml::qualifiedName(node.name.prefix, node.name.local),
                       std::string(node.value), node.offset});
    sites.emplace_back(node.place, node.row);
    if (node.null != 0)
        nullTexts.try_emplace(node.null, node.value);
}

void NodeCollector::piece(std::string_view text)
{
    SolutionNode& owner = m_nodes[m_open.back()];
    if (!isBlank(text)) {
        owner.value.append(owner.value.empty() ? "" : "…").append(text);
        owner.valueKind = SolutionNode::Value::Constant;
    }
}

void NodeCollector::end()
{
    m_nodes[m_open.back()].end = m_nodes.size();
    m_open.pop_back();
}

Solution NodeCollector::finish(std::string xml, const exchange::Published& published)
{
    for (SolutionNode& node : m_nodes)
        node.xmlOffset = xml.find('<', node.xmlOffset);
    return {std::move(xml), std::move(m_nodes), {{}, published.elements, published.nulls}};
}

void ChaseRun::forget()
{
    m_exchange.reset();
    m_plan.reset();
    m_written = {};
}

Solution ChaseRun::solve(const Request& request, const ir::Program& mapping, Sink* sink, const Monitor& monitor,
                         bool isChased)
{
    forget();
    if (m_purpose == Purpose::Editing) {
        if (!m_workspace)
            m_workspace.emplace(Use::Editing);
        return executeWithLineage(request, mapping, sink, monitor);
    }
    m_workspace.reset();
    if (!request.options.database.empty()) {
        m_server.emplace(request.options.database,
                         Monitor{.onDiagnostic = request.onLateWarning, .stop = monitor.stop});
        if (request.options.keepDatabase)
            monitor.report(note("kept-schema", {}, text("the tables stay in the schema %1", m_server->keep())));
    }
    m_workspace.emplace(Use::Once, m_server ? &*m_server : nullptr);
    const auto compile = [&] { return batchPlan(mapping); };
    m_plan = isChased ? ProjectState::of(request.project).batchPlans.borrow(compile) : compile();
    try {
        return execute(request, sink, monitor);
    } catch (const exchange::Clash&) {
        // Lineage costs time and memory, so a batch run keeps it only on a second try, which is always in SQLite.
        forget();
        m_workspace.emplace(Use::Explaining);
        m_server.reset();
        DiscardingSink nowhere;
        executeWithLineage(request, mapping, &nowhere, {monitor.onProgress, {}, monitor.stop});
        throw changedWhileRead({request.input.document.string()});
    }
}

Solution ChaseRun::executeWithLineage(const Request& request, const ir::Program& mapping, Sink* sink,
                                      const Monitor& monitor)
{
    m_plan = std::make_shared<Plan>(mapping, m_workspace->layoutFor(*mapping.source), Plan::Keeps::Lineage);
    try {
        return execute(request, sink, monitor);
    } catch (const exchange::Clash& clash) {
        throw explainClash(clash, *m_plan, m_workspace->database(), m_workspace->lines());
    }
}

Solution ChaseRun::execute(const Request& request, Sink* sink, const Monitor& monitor)
{
    const bool isAnswering = m_purpose == Purpose::Answering;
    const bool isEditing = m_purpose == Purpose::Editing;
    m_workspace->load(m_plan->projection, request.input, monitor);
    m_exchange.emplace(*m_plan, m_workspace->database(), request.parameters, m_server ? &*m_server : nullptr);
    HeldText held;
    exchange::Published published;
    try {
        m_exchange->solve(isAnswering ||
                              (isEditing && !std::ranges::all_of(m_plan->mapping.queries, &ir::Query::isOnSource)),
                          monitor);
        // Only writing it shows that there is a solution.
        published =
            publish(*m_plan, m_workspace->database(), sink ? *sink : held, isEditing ? &m_written : nullptr, monitor);
    } catch (const exchange::Clash&) {
        // The clash may only follow from that.
        m_exchange->auditor(*m_workspace, monitor).refuseMisreading();
        throw;
    }
    exchange::Auditor auditor = m_exchange->auditor(*m_workspace, monitor);
    auditor.refuseMisreading();
    Solution solution = m_written.finish(std::move(held.text), published);
    solution.summary.firings = m_exchange->firingCounts();
    solution.summary.isSample = m_workspace->holdsSample();
    solution.summary.findings = auditor.findings(request.options.allowed);
    std::ranges::copy(published.findings, std::back_inserter(solution.summary.findings));
    return solution;
}

std::vector<Survivors> ChaseRun::survivors(std::size_t rule, const language::SyntaxTree& syntax, std::size_t firings,
                                           const Monitor& monitor)
{
    const ir::Rule& own = m_plan->mapping.rules[rule];
    storage::Projection projection = m_plan->projection;
    const std::vector<exchange::Funnel> stages = exchange::planFunnel(own, projection);
    m_workspace->extend(projection, monitor);
    sql::Engine& engine = m_exchange->queryContext().engine;
    std::vector<Survivors> counts;
    for (const exchange::Funnel& stage : stages) {
        std::string label(syntax.slice(stage.range));
        if (const ir::Step* step = stage.step ? &own.from().pattern.nodes[*stage.step] : nullptr) {
            for (const std::size_t position : step->positions)
                label += position == language::Position::last ? "[last()]" : '[' + std::to_string(position) + ']';
            if (step->value && step->value->term.range != language::Range())
                label.append(step->value->isToken ? " has " : " = ").append(syntax.slice(step->value->term.range));
        }
        stage.preparation.execute(engine);
        counts.push_back({std::move(label), syntax.span(stage.range),
                          stage.count ? static_cast<std::size_t>(engine.integer(*stage.count)) : firings});
    }
    // Only a session keeps the tables of the loops.
    const std::vector<WrittenLoop> loops =
        m_purpose == Purpose::Editing ? writtenLoopsOf(own, syntax) : std::vector<WrittenLoop>();
    for (std::size_t i = 0; i < loops.size(); ++i) {
        std::size_t rounds = 0;
        for (const ir::ScopeId scope : loops[i].scopes)
            rounds += countRounds(m_plan->rules[rule], scope, engine);
        counts.push_back({collapsed(syntax.slice(loops[i].range)), syntax.span(loops[i].range), rounds, i});
    }
    return counts;
}

} // namespace espalier::detail
