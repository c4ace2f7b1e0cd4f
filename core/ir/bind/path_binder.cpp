#include "ir/bind/path_binder.h"

#include "base/text_tools.h"
#include "ir/bind/loop_binder.h"
#include "ir/bind/pattern_binder.h"

namespace espalier::ir {
namespace {

/// What the path's variable is called, such as "o/date".
std::string nameOfPath(const language::Path& path, const Problems& problems)
{
    const std::string written = collapsed(problems.tree().slice(path.range));
    return written.starts_with('$') ? written.substr(1) : written.starts_with('/') ? written : std::string();
}

std::optional<Operand> folded(const language::Path& path, const Operand& origin, const ExpressionBinder& names)
{
    RuleBuilder& builder = names.builder();
    const auto host = origin.hasElements() ? stepOf(builder, origin.nodes()) : std::nullopt;
    const auto isPlain = [](const language::Step& step) { return step.items.empty() && !step.isText(); };
    if (!host || path.filter || !builder.hasRoom(host->first) || !std::ranges::all_of(path.steps, isPlain))
        return std::nullopt;
    NameResolver trial(builder.program, builder.side, builder.problems);
    Step start{{.spelling = origin.at.path}};
    start.origin = origin.nodes();
    trial.add(path, trial.graft(std::move(start), origin.at.seats));
    const std::vector<Step>& steps = trial.pattern().nodes;
    if (!std::ranges::all_of(std::span(steps).subspan(1), &Step::isSingle))
        return std::nullopt;
    NodeId last = host->second;
    for (NodeId id = 2; id < steps.size(); ++id) {
        Step step = steps[id];
        step.parent = last;
        last = builder.fold(host->first, std::move(step), trial.whereabouts(id).seats);
    }
    Operand reached = operandAt(builder, host->first, last, nameOfPath(path, builder.problems));
    reached.at.path = trial.pattern().pathTo(steps.size() - 1);
    return reached;
}

/// Whether matches come in the document order of their last nodes.
bool keepsDocumentOrder(const Pattern& pattern, NodeId last, const RuleBuilder& builder)
{
    for (NodeId id = last; id != Pattern::document; id = pattern.nodes[id].parent) {
        const Step& step = pattern.nodes[id];
        const bool mayNest = (step.axis == Axis::Descendant || (step.origin && step.origin->isSequence())) &&
                             (step.elements.size() > 1 || std::ranges::any_of(step.elements, [&](auto element) {
                                  const schema::DocumentType& type = *builder.documentType();
                                  return type.shapes->isRecursive(type.schema().elements[element].type);
                              }));
        const bool isLastElement = id == last || (pattern.nodes[last].isAttribute && pattern.nodes[last].parent == id);
        if (step.axis == Axis::LaterSibling || (mayNest && !isLastElement))
            return false;
    }
    return true;
}

Operand membersOf(RuleBuilder& builder, ScopeId scope, const Operand& member, Cardinality cardinality)
{
    return transformed(
        member, [&builder, scope, cardinality](const Expr& each) { return builder.members(scope, each, cardinality); });
}

} // namespace

bool admitInSource(language::Range where, const ExpressionBinder& names)
{
    if (names.builder().side == Side::Target)
        names.problems().error("not-supported", where,
                               text("a query has only patterns, as no answer would be certain that needs all nodes"),
                               text("bind the value in a pattern, as in name = $value, or compute it in a rule"));
    return names.builder().side == Side::Source;
}

Operand bindPath(const language::Path& path, const ExpressionBinder& names)
{
    if (!admitInSource(path.range, names))
        return unknownOperand();
    RuleBuilder& builder = names.builder();
    const std::optional<Operand> origin = path.base() ? std::optional(names.operand(*path.origin)) : std::nullopt;
    if (std::optional<Operand> step = origin ? folded(path, *origin, names) : std::nullopt)
        return std::move(*step);

    ExpressionBinder inside = names.inner(path.range);
    ScopeId scope = inside.scope();
    const NodeId last = bindSelection(path, origin, inside);
    const Operand member = operandAt(builder, scope, last, nameOfPath(path, builder.problems));
    const Pattern& pattern = builder.resolver(scope).pattern();
    bool isSingle = pattern.nodes[last].facet == Step::Facet::None;
    for (NodeId id = last; id != Pattern::document; id = pattern.nodes[id].parent)
        isSingle = isSingle && pattern.nodes[id].isSingle;
    if (!keepsDocumentOrder(pattern, last, builder)) {
        const Expr node = builder.nodeAt(scope, last);
        scope = builder.openAfter(scope, builder.rule.scopes[scope].where);
        builder.rule.scopes[scope].order = {{node}};
    }
    return membersOf(builder, scope, member, isSingle ? Cardinality::Optional : Cardinality::Many);
}

Operand bindComprehension(const language::Expression& written, const ExpressionBinder& names)
{
    if (!admitInSource(written.range, names))
        return unknownOperand();
    ExpressionBinder inside = names.inner(written.loop->from.range);
    bindLoop(*written.loop, inside);
    const language::Expression& result = written.operands.front();
    Operand member = inside.operand(result);
    if (!member.isPath && !member.values().isSequence())
        member = operandOf(inside.valueOf(member, result, ExpressionBinder::Use::Value));
    return membersOf(names.builder(), inside.scope(), member, Cardinality::Many);
}

} // namespace espalier::ir
