#include "project/detail/kinds_run.h"

#include "base/changed_file.h"
#include "synthesis/audit.h"
#include "synthesis/constant_table.h"
#include "synthesis/gate.h"
#include "synthesis/readings.h"
#include "synthesis/redundancy.h"
#include "synthesis/source_kinds.h"

#include <algorithm>
#include <utility>

namespace espalier::detail {

using synthesis::Method;
using synthesis::Pick;
using synthesis::WrittenNode;

namespace {

/// What the method needs to know of the source schema. Throws a Failure that says why if it does not apply.
synthesis::Flexibility flexibilityFor(Method method, const ir::Program& mapping, const Monitor& monitor)
{
    if (method != Method::SourceKinds)
        return {};
    synthesis::Problem problem(mapping);
    problem.expectFullFirings();
    synthesis::Budget budget(problem.where(), monitor.stop);
    const synthesis::SourceKinds kinds(mapping, budget);
    if (!tabulate(problem, kinds, budget))
        throw synthesis::notKnownToBeConsistent(problem);
    return kinds.flexibility();
}

} // namespace

void KindsRun::load(const Request& request, const ir::Program& mapping, const Monitor& monitor)
{
    m_nodes.clear();
    m_search.reset();
    m_problem.reset();
    m_mapping = mapping;
    m_request = request;
    if (!request.options.database.empty())
        monitor.report(
            note("no-server", {request.project.file().string()}, text("kinds are searched here, not on the server")));
    m_reader->read(*m_request, m_problem.emplace(m_mapping), monitor);
    m_findings = m_reader->findings(request.options.allowed, monitor);
    m_hasLines = m_keepsLineage;
}

void KindsRun::search(Method method, const Monitor& monitor)
{
    m_search.emplace(*m_problem, method, flexibilityFor(method, m_mapping, monitor));
    monitor.progress(Stage::Chasing, -1);
    if (synthesis::Budget budget(m_problem->where(), monitor.stop); !m_search->run(budget))
        throw noSolution(*m_problem, *m_search, locator(monitor));
}

synthesis::Locate KindsRun::locator(const Monitor& monitor)
{
    return [this, stop = monitor.stop](Pick firing) {
        // Lineage costs time and memory, so a batch run reads the source again for it only to explain a failure.
        if (!std::exchange(m_hasLines, true)) {
            synthesis::Problem again(m_mapping);
            m_reader.emplace(true).read(*m_request, again, {.stop = stop});
            if (again.firingCounts != m_problem->firingCounts)
                throw changedWhileRead({});
        }
        const synthesis::Demand& demand = m_problem->demands[firing.part];
        const std::vector<SourceNode> sources = m_reader->sources(demand.rule, demand.numbers[firing.row]);
        return sources.empty() ? m_problem->mapping.rules[demand.rule].where : sources.front().where;
    };
}

Solution KindsRun::write(Sink* sink, bool mayShareNodes, const Monitor& monitor)
{
    const ir::Program& mapping = m_problem->mapping;
    admitToKinds(mapping, synthesis::Claim::Solution);
    if (mayShareNodes && synthesis::hasConstraints(mapping))
        shareRedundantFirings(*m_problem, m_search->used(), monitor);
    const bool needsNodes = m_keepsLineage || !mapping.keys.empty() || !mapping.dependencies.empty();
    HeldText held;
    const synthesis::Combined combined =
        combine(*m_problem, m_search->used(), sink ? *sink : held, needsNodes ? &m_nodes : nullptr, monitor);
    if (const ir::Constraint* broken = needsNodes ? synthesis::brokenConstraint(m_nodes, mapping) : nullptr) {
        m_nodes.clear();
        throw synthesis::undecided(
            broken->where, text("kinds take no account of keys, and their result breaks %1", broken->statement),
            text("name every step of the target patterns, so that the chase can merge the nodes"));
    }
    Solution solution{
        std::move(held.text),
        {},
        {m_problem->firingCounts, combined.elements, combined.nulls, m_reader->holdsSample(), m_findings}};
    std::ranges::copy(combined.findings, std::back_inserter(solution.summary.findings));
    if (!sink)
        solution.nodes = nodes(solution.xml);
    return solution;
}

std::vector<SolutionNode> KindsRun::nodes(std::string_view xml) const
{
    const auto kindOf = [](WrittenNode::Content content) {
        switch (content) {
        case WrittenNode::Content::Constant: return SolutionNode::Value::Constant;
        case WrittenNode::Content::Null: return SolutionNode::Value::Null;
        case WrittenNode::Content::Placeholder: return SolutionNode::Value::Placeholder;
        case WrittenNode::Content::None: break;
        }
        return SolutionNode::Value::None;
    };
    std::vector<SolutionNode> all;
    all.reserve(m_nodes.size());
    for (const WrittenNode& node : m_nodes)
        all.push_back({node.parent, node.end,
                       node.isAttribute ? SolutionNode::Kind::Attribute : SolutionNode::Kind::Element,
                       kindOf(node.content), node.name, node.value, xml.find('<', node.offset)});
    return all;
}

std::vector<Origin> KindsRun::origins(std::size_t node)
{
    using Form = synthesis::Value::Form;
    const WrittenNode& own = m_nodes.at(node);
    if (!own.maker)
        return {{Origin::Kind::Schema, text("No rule gives %1, and the target schema requires it.", own.name)}};
    const synthesis::Demand& demand = m_problem->demands[own.maker->part];
    const synthesis::RuleForm& form = m_problem->forms[demand.rule];
    const ir::Rule& rule = form.rule();
    Origin origin{Origin::Kind::Rule,
                  own.step == 0 ? text("Rule %1 needs it on the way to one of its steps.", rule.name)
                                : text("Rule %1 made it.", rule.name),
                  own.step == 0 ? rule.where : rule.to.nodes[own.step].where,
                  rule.name,
                  {},
                  m_reader->sources(demand.rule, demand.numbers[own.maker->row])};
    for (std::size_t column = 0; column < form.columns().size(); ++column) {
        const synthesis::Value value = m_problem->tuple(*own.maker)[column];
        if (const std::optional<ir::VariableId> variable = form.columns()[column].term.variable())
            origin.bindings.emplace_back(
                rule.variables[*variable].name,
                value.form == Form::Text ? Cell{Cell::Kind::Constant, m_problem->values.text(value.number)}
                : value.form == Form::Missing
                    ? Cell{Cell::Kind::Missing}
                    : Cell::inWords(Cell::Kind::Null, text("invented value %1", value.number + 1)));
    }
    return {origin};
}

std::vector<std::size_t> KindsRun::destinations(std::int64_t sourceElement, const Monitor& monitor)
{
    std::vector<std::set<std::size_t>> firings;
    for (std::size_t rule = 0; rule < m_problem->forms.size(); ++rule)
        firings.push_back(m_reader->firingsAt(rule, sourceElement, monitor));
    std::vector<std::size_t> found;
    for (std::size_t node = 1; node < m_nodes.size(); ++node) {
        const std::optional<Pick>& maker = m_nodes[node].maker;
        const synthesis::Demand* demand = maker ? &m_problem->demands[maker->part] : nullptr;
        if (demand && firings[demand->rule].contains(demand->numbers[maker->row]))
            found.push_back(node);
    }
    return found;
}

} // namespace espalier::detail
