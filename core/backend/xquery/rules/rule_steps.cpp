#include "backend/xquery/rules/rule_steps.h"

#include "backend/xquery/rules/conditions.h"
#include "backend/xquery/rules/source_paths.h"

#include <algorithm>

namespace espalier::backend::xq {

using namespace xquery;
using ir::NodeId;

RuleSteps::RuleSteps(std::size_t rule, Script& script)
    : m_index(rule), m_rule(script.mapping().rules[rule]), m_script(script), m_contents(m_rule),
      m_steps(m_rule.to.nodes.size())
{
    OuterLets outerLets(m_rule);
    for (const ir::ScopeId loop : m_rule.loops())
        outerLets.noteClauses(loop);
    for (const ir::Emit& emit : m_rule.to.nodes) {
        for (const ir::Expr* each : expressionsOf(emit))
            outerLets.noteReading(*each, emit.scope);
    }
    m_hasNullsInCopies = std::ranges::any_of(m_rule.variables, [this](const ir::Variable& each) {
        return each.kind == ir::Variable::Kind::Null && m_contents.around(each.scope, m_rule);
    });
    open(m_rule.firing, outerLets);
    for (NodeId id = 1; id < m_steps.size(); ++id) {
        addStep(id, open(m_rule.to.nodes[id].scope, outerLets));
        if (m_rule.to.nodes[id].content == id)
            open(m_contents.scopeOf(id), outerLets);
    }
}

RuleSteps::Loop& RuleSteps::open(ir::ScopeId scope, const OuterLets& outerLets)
{
    if (const auto known = m_loops.find(scope); known != m_loops.end())
        return known->second;
    const std::optional<ir::ScopeId> parent = m_rule.scopes[scope].parent;
    std::vector<Parameter> parameters;
    const auto termsAround = [&] {
        const std::optional<NodeId> content = m_contents.startedBy(scope);
        if (!content)
            return parent ? open(*parent, outerLets).rows.terms : Terms(m_rule, m_script);
        Terms terms = m_contents.termsOf(*content, m_rule, m_script, parameters.emplace_back().name);
        parameters.back().type = "element()";
        if (m_hasNullsInCopies)
            parameters.push_back({terms.take("label"), "xs:string"});
        return terms;
    };
    Loop& loop = m_loops.emplace(scope, Loop{rowsOf(scope, termsAround())}).first->second;
    loop.parameters = std::move(parameters);
    loop.counter = loop.rows.terms.take(parent ? "round" : "firing");
    outerLets.bind(scope, loop.rows);
    for (ir::VariableId id = 0; id < m_rule.variables.size(); ++id) {
        const ir::Variable& each = m_rule.variables[id];
        if (each.kind == ir::Variable::Kind::Null && each.scope == scope && !isOwnNull(id)) {
            loop.lets.push_back(let(loop.rows.terms.bind(id), nullFor(id)));
            loop.isCounted = true;
        }
    }
    return loop;
}

Exprs RuleSteps::labelOf(ir::ScopeId scope)
{
    Loop& loop = m_loops.at(scope);
    if (m_contents.startedBy(scope))
        return {variable(loop.parameters.back().name)};
    const std::optional<ir::ScopeId> parent = m_rule.scopes[scope].parent;
    // Most nulls of a firing need no label if it is grouped, so whoever uses one asks for firing().
    if (!parent)
        return {variable(loop.counter)};
    Exprs label = labelOf(*parent);
    label.insert(label.end(), {string("."), variable(loop.counter)});
    loop.isCounted = true;
    firing();
    return label;
}

Expr RuleSteps::nullFor(ir::VariableId null)
{
    Exprs label = labelOf(m_rule.variables[null].scope);
    label.insert(label.begin(), string("null:" + std::to_string(m_index) + '.' + std::to_string(null) + '.'));
    return call("local:null", {infix("||", std::move(label))});
}

bool RuleSteps::isOwnNull(ir::VariableId null) const
{
    std::size_t uses = 0;
    for (const ir::Emit& emit : m_rule.to.nodes) {
        if (emit.valueVariable() == null)
            uses += emit.scope == m_rule.variables[null].scope ? 1 : 2;
    }
    return uses < 2;
}

void RuleSteps::addStep(NodeId id, Loop& loop)
{
    const ir::Emit& emit = m_rule.to.nodes[id];
    Terms& terms = loop.rows.terms;
    Step& step = m_steps[id];
    for (const ir::Expr* each : expressionsOf(emit))
        terms.bindLets(*each, loop.rows.clauses);
    step.mayBeNull = emit.value && emit.value->term.mayBeNull;
    const std::optional<ir::VariableId> used = emit.valueVariable();
    step.isOwnNull = used && !m_rule.variables[*used].isFromSource() && !terms.isBound(*used);
    if (emit.value)
        step.value = step.isOwnNull ? nullFor(*used) : terms.text(emit.value->term);

    // The content of a copy is a function, with variables of its own.
    Exprs known;
    for (NodeId above = emit.parent;
         above != ir::EmitTree::document && m_rule.to.nodes[above].kind != ir::Emit::Kind::Copy;
         above = m_rule.to.nodes[above].parent)
        known.push_back(m_steps[above].guard());
    const Expr condition = emit.condition ? simplified(terms(*emit.condition).expr, known) : boolean(true);
    if (emit.value && emit.value->term.mayBeMissing()) {
        const Expr isPresent = simplified(call("exists", {*step.value}), known);
        step.mayBeMissing = !isTrue(isPresent);
        known.push_back(isPresent);
    }

    if (Expr rest = simplified(condition, known); !isTrue(rest))
        step.condition = std::move(rest);
}

Expr RuleSteps::Step::guard() const
{
    return simplified(
        allOf({condition.value_or(boolean(true)), mayBeMissing ? call("exists", {*value}) : boolean(true)}));
}

std::vector<const ir::Step*> RuleSteps::repeatingSteps(ir::ScopeId loop) const
{
    std::vector<const ir::Step*> found;
    for (const ir::ScopeId stage : m_rule.stagesOf(loop)) {
        const ir::Pattern& pattern = m_rule.scopes[stage].pattern;
        const SourcePaths paths(m_rule, pattern, m_script);
        std::vector<bool> repeats(pattern.nodes.size());
        for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
            const ir::Step& step = pattern.nodes[id];
            repeats[id] = repeats[step.parent] || !paths.isSingle(id) || (step.value && step.value->isToken);
            if (repeats[id] && (step.isCounted || step.ordersRows))
                found.push_back(&step);
        }
    }
    return found;
}

bool RuleSteps::runsAtMostOnce(ir::ScopeId loop) const
{
    return repeatingSteps(loop).empty();
}

bool RuleSteps::firesOnce() const
{
    const ir::Scope& from = m_rule.from();
    return m_rule.firing == 0 && from.filters.empty() && runsAtMostOnce(m_rule.firing) &&
           std::all_of(from.pattern.nodes.begin() + 1, from.pattern.nodes.end(), [](const ir::Step& step) {
               const bool isRoot = step.parent == ir::Pattern::document && !step.origin;
               const bool isThere = (isRoot || step.isRequired) && step.axis == ir::Axis::Child && !step.mayBeNil &&
                                    step.positions.empty() && !step.test && !step.isNegated;
               return isThere || (step.isOptional && step.isFolded);
           });
}

bool RuleSteps::keepsRowsApart(ir::ScopeId loop) const
{
    return std::ranges::any_of(m_rule.stagesOf(loop), [this](ir::ScopeId id) {
        const ir::Scope& each = m_rule.scopes[id];
        return each.isDistinct || each.isOfCopy || each.grouping || each.position;
    });
}

bool RuleSteps::mayHaveEqualRows(ir::ScopeId loop) const
{
    const auto isNamed = [](const ir::Step* step) { return step->alias && !(step->value && step->value->isToken); };
    return !keepsRowsApart(loop) && !std::ranges::all_of(repeatingSteps(loop), isNamed);
}

std::vector<RuleSteps::Run> RuleSteps::runsOf(const std::vector<NodeId>& siblings, ir::ScopeId scope) const
{
    std::vector<Run> runs;
    for (const NodeId id : siblings) {
        std::optional<ir::ScopeId> loop;
        for (ir::ScopeId each = m_rule.to.nodes[id].scope; each != scope; each = m_rule.scopes[each].parent.value())
            loop = each;
        if (!loop || runs.empty() || runs.back().loop != loop)
            runs.push_back({loop});
        runs.back().steps.push_back(id);
    }
    return runs;
}

Expr RuleSteps::inEachRow(ir::ScopeId loop, Expr result) const
{
    const Loop& own = m_loops.at(loop);
    Clauses clauses = own.rows.clauses;
    if (own.isCounted)
        clauses.push_back(count(own.counter));
    clauses.insert(clauses.end(), own.lets.begin(), own.lets.end());
    return withoutIdleTest(loopOver(std::move(clauses), std::move(result)));
}

Expr RuleSteps::firing()
{
    Loop& loop = m_loops.at(m_rule.firing);
    loop.isCounted = true;
    return variable(loop.counter);
}

Expr RuleSteps::firstRank() const
{
    return integer(ranksPerRule * static_cast<std::int64_t>(m_index));
}

Expr RuleSteps::rank(NodeId step, bool ofToken)
{
    if (m_rank.empty()) {
        m_rank = names().take("rank");
        const Expr before = infix("*", {firing(), integer(ranksPerFiring(m_script.mapping()))});
        m_loops.at(m_rule.firing).lets.push_back(let(m_rank, infix("+", {firstRank(), before})));
    }
    return infix("+", {variable(m_rank), rankInRow(step, ofToken)});
}

Expr RuleSteps::rankInRow(NodeId step, bool ofToken) const
{
    return integer(static_cast<std::int64_t>(step + (ofToken ? m_steps.size() : 0)));
}

std::optional<Expr> RuleSteps::likeness(NodeId step)
{
    const ir::ScopeId scope = m_rule.to.nodes[step].scope;
    const std::vector<ir::ScopeId> stages = m_rule.stagesOf(scope);
    if (keepsRowsApart(scope))
        return std::nullopt;
    Loop& loop = m_loops.at(scope);
    const Terms& terms = loop.rows.terms;
    if (loop.values.empty()) {
        std::set<ir::VariableId> variables;
        for (const ir::ScopeId stage : stages)
            variables.insert(m_rule.scopes[stage].matched.begin(), m_rule.scopes[stage].matched.end());
        for (const ir::Emit& emit : m_rule.to.nodes) {
            if (emit.scope == scope && emit.value)
                variables.merge(m_rule.inputsOf(emit.value->term));
        }
        Exprs values;
        for (const ir::VariableId id : variables) {
            const ir::Expr& use = m_rule.variables[id].use;
            if (m_rule.variables[id].kind == ir::Variable::Kind::Matched && !use.isSequence())
                values.push_back(call("local:signature", {terms.text(ir::readAs(use.type, use))}));
        }
        loop.values = terms.take("values");
        loop.lets.push_back(let(loop.values, call("string-join", {sequence(std::move(values)), string(",")})));
    }
    return infix("||", {string(std::to_string(m_index) + '.' + std::to_string(step) + ' '), variable(loop.values)});
}

std::vector<Parameter> RuleSteps::parametersOf(NodeId content) const
{
    return m_loops.at(m_contents.scopeOf(content)).parameters;
}

Exprs RuleSteps::argumentsOf(NodeId copy, Expr copied)
{
    Exprs arguments{std::move(copied)};
    if (m_hasNullsInCopies) {
        firing();
        Exprs label = labelOf(m_rule.to.nodes[copy].scope);
        label.push_back(string('/' + std::to_string(copy)));
        arguments.push_back(infix("||", std::move(label)));
    }
    return arguments;
}

Expr RuleSteps::define(Expr result, std::string type) &&
{
    const std::string name = m_script.nameFunction("rule-" + m_rule.name);
    m_script.define({name, {}, std::move(type), inEachRow(m_rule.firing, std::move(result)), "Rule " + m_rule.name});
    return call(name);
}

std::int64_t ranksPerFiring(const ir::Program& mapping)
{
    std::int64_t ranks = 100;
    for (const ir::Rule& rule : mapping.rules) {
        while (ranks < 2 * std::ssize(rule.to.nodes))
            ranks *= 10;
    }
    return ranks;
}

Expr guarded(const RuleSteps::Step& step, const std::function<Expr(const Expr&)>& resultFor)
{
    const Expr value = step.value.value_or(sequence());
    return onlyIf(step.condition.value_or(boolean(true)),
                  step.mayBeMissing ? withValue(value, resultFor) : resultFor(value));
}

} // namespace espalier::backend::xq
