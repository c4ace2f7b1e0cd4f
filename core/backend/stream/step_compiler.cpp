#include "backend/stream/step_compiler.h"

#include "backend/stream/declined.h"
#include "ir/qualified_names.h"

namespace espalier::backend::stream {

StepCompiler::StepCompiler(RuleCompiler& compiler, const ir::Pattern& pattern)
    : m_compiler(compiler), m_pattern(pattern), m_nodes{compiler.document}, m_seats(pattern.nodes.size())
{
    m_seats[ir::Pattern::document] = {Paths::kept};
    for (const ir::Step& step : std::span(pattern.nodes).subspan(1)) {
        const bool isValue = step.origin && step.origin->type != ir::Type::Node;
        m_nodes.push_back(isValue && step.value             ? step.slot
                          : step.alias && !step.isAttribute ? *step.alias
                                                            : compiler.addRegister());
    }
}

bool StepCompiler::multiplies(ir::NodeId id) const
{
    const ir::Step& step = m_pattern.nodes[id];
    if (step.origin)
        return step.origin->isSequence();
    return step.axis != ir::Axis::Child || !(step.isSingle || step.isFolded || step.isAttribute ||
                                             !step.positions.empty() || step.parent == ir::Pattern::document);
}

void StepCompiler::reachOrigin(ir::NodeId id, Nest& nest)
{
    const ir::Expr& origin = *m_pattern.nodes[id].origin;
    Formula members = m_compiler.formula(origin);
    m_seats[id] = m_compiler.pathsOf(origin);
    if (origin.isSequence())
        openLoop(EachMember{std::move(members), m_nodes[id]}, nest);
    else
        nest.back().checks.emplace_back(Assign{m_nodes[id], std::move(members), false});
    if (const ir::Step& step = m_pattern.nodes[id]; m_compiler.paths.narrows(m_seats[id], step)) {
        m_compiler.paths.follow(m_seats[id], step);
        nest.back().checks.emplace_back(TakeChild{m_nodes[id], m_compiler.paths.labelOf(step), m_nodes[id]});
    }
}

void StepCompiler::reach(ir::NodeId id, Nest& nest)
{
    const ir::Step& step = m_pattern.nodes[id];
    // A position counts namesakes, and a list has just those only if its step names them in full.
    const bool listsNamesakes = step.axis == ir::Axis::Child && !step.origin && step.name.local && step.name.uri;
    if (step.positions.size() > (listsNamesakes ? 1 : 0))
        throw Declined("this position", step.where);
    if (step.origin) {
        reachOrigin(id, nest);
        return;
    }
    const bool isOutermost = ir::needsOnlyOutermost(m_pattern, id);
    const LabelId label = m_compiler.paths.labelOf(step, isOutermost);
    m_seats[id] = m_compiler.paths.follow(m_seats[step.parent], step, isOutermost);
    if (multiplies(id)) {
        openLoop(EachChild{m_nodes[step.parent], label, m_nodes[id]}, nest);
        return;
    }
    const auto position = step.positions.empty() ? std::nullopt : std::optional(step.positions.front());
    nest.back().checks.emplace_back(TakeChild{m_nodes[step.parent], label, m_nodes[id], position});
}

PathId StepCompiler::feed(ir::NodeId id)
{
    const ir::Step& step = m_pattern.nodes[id];
    m_seats[id] = {m_compiler.paths.followToRecords(*m_seats[step.parent].begin(), step)};
    return *m_seats[id].begin();
}

void StepCompiler::bind(ir::NodeId id, Nest& nest)
{
    const ir::Step& step = m_pattern.nodes[id];
    if (step.alias && step.isAttribute)
        nest.back().checks.emplace_back(Assign{*step.alias, variableAt(m_nodes[step.parent])});
    if (!step.value || (step.origin && step.origin->type != ir::Type::Node))
        return;
    if (ir::readsMarkedNames(step, m_compiler.rule))
        throw Declined("a value of xs:QName", step.where);
    for (const PathId seat : step.isAttribute ? PathIds() : m_seats[id])
        m_compiler.paths[seat].wantsText = true;
    if (!step.value->isToken) {
        nest.back().checks.emplace_back(TakeText{m_nodes[id], step.slot, step.mayBeNil});
        return;
    }
    const Register whole = m_compiler.addRegister();
    nest.back().checks.emplace_back(TakeText{m_nodes[id], whole});
    Formula members = variableAt(whole);
    if (step.facet != ir::Step::Facet::OwnText)
        members = {.kind = Formula::Kind::Call, .operands = {members}, .function = &functions::entry("tokenize")};
    openLoop(EachMember{std::move(members), step.slot}, nest);
}

} // namespace espalier::backend::stream
