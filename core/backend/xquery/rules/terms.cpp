#include "backend/xquery/rules/terms.h"

#include "backend/xquery/rules/firings.h"
#include "backend/xquery/rules/source_paths.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;

void countUses(const ir::Expr& expression, std::vector<int>& readers)
{
    if (const std::optional<ir::VariableId> id = expression.variable())
        ++readers[*id];
    for (const ir::Expr& operand : expression.operands)
        countUses(operand, readers);
}

std::vector<int> readersIn(const ir::Rule& rule)
{
    std::vector<int> readers(rule.variables.size());
    for (const ir::Variable& each : rule.variables) {
        if (each.definition)
            countUses(*each.definition, readers);
    }
    for (const ir::Scope& scope : rule.scopes) {
        for (const ir::Expr* each : scope.expressions())
            countUses(*each, readers);
    }
    for (const ir::Emit& emit : rule.to.nodes) {
        for (const ir::Expr* each : expressionsOf(emit))
            countUses(*each, readers);
    }
    return readers;
}

/// The FLWOR, without the last clauses if they only give a name to its result.
Expr membersOf(Firings rows, const ir::Expr& member)
{
    rows.terms.bindLets(member, rows.clauses);
    Expr result = rows.terms.text(member);
    while (!rows.clauses.empty() && result.kind == Expr::Kind::Variable) {
        const Clause& last = rows.clauses.back();
        const bool onlyNames =
            last.kind == Clause::Kind::Let || (last.kind == Clause::Kind::For && last.names.back().empty());
        if (!onlyNames || last.names.front() != result.text)
            break;
        result = last.values.front();
        rows.clauses.pop_back();
    }
    return loopOver(std::move(rows.clauses), std::move(result));
}

/// The first of the sequences that has members.
Typed firstFilled(const std::vector<Typed>& alternatives)
{
    Typed result = asText(alternatives.back());
    for (std::size_t i = alternatives.size() - 1; i-- > 0;) {
        const Expr own = asText(alternatives[i]).expr;
        result.expr = conditional(call("exists", {own}), own, std::move(result.expr));
    }
    return result;
}

Expr lookedUp(const ir::Expr::Lookup& table, Expr key, Script& script)
{
    std::set<std::string> seen;
    std::vector<std::pair<Expr, Expr>> entries;
    for (const auto& [from, to] : *table.entries) {
        if (seen.insert(from).second)
            entries.emplace_back(string(from), string(to));
    }
    const Expr known = script.share({"lookup-" + table.name, map(std::move(entries))});
    if (!table.fallback)
        return call("local:look-up", {std::move(key), known});
    return mapped(std::move(key),
                  sequence({xquery::apply(known, {contextItem()}), string(*table.fallback)})[integer(1)]);
}

} // namespace

std::optional<ir::VariableId> hostOfPath(const ir::Pattern& pattern, ir::NodeId step)
{
    if (!pattern.nodes[step].isFolded || !pattern.nodes[step].isOptional)
        return std::nullopt;
    while (pattern.nodes[step].isFolded)
        step = pattern.nodes[step].parent;
    return pattern.nodes[step].alias;
}

Terms::Terms(const ir::Rule& rule, Script& script)
    : m_rule(&rule), m_script(&script), m_readers(std::make_shared<const std::vector<int>>(readersIn(rule))),
      m_frame(std::make_shared<Frame>(Frame{Names(&script.names())}))
{
}

Terms Terms::entering(ir::ScopeId scope) const
{
    Terms inner = *this;
    inner.m_frame = std::make_shared<Frame>(Frame{Names(&names()), {}, m_frame});
    const ir::Scope& own = m_rule->scopes[scope];
    std::erase_if(inner.m_bindings,
                  [&](const auto& each) { return each.first >= m_rule->variables.size() || own.binds(each.first); });
    for (const std::vector<ir::VariableId>* list : {&own.matched, &own.lets}) {
        for (const ir::VariableId id : *list) {
            const std::string& name = m_rule->variables[id].name;
            if (!name.empty() && name.find('/') == std::string::npos && !inner.names().has(name))
                inner.m_frame->spellings.emplace(id, inner.take(name));
        }
    }
    return inner;
}

std::string Terms::bind(ir::VariableId id, std::string_view wish)
{
    const ir::Variable* known = id < m_rule->variables.size() ? &m_rule->variables[id] : nullptr;
    const bool isNode = known && known->use.type == ir::Type::Node;
    std::string& name = m_frame->spellings[id];
    // A let can be bound at a later stage of its loop than the one that keeps its name free.
    for (const Frame* frame = m_frame.get(); frame && name.empty() && known && known->definition;
         frame = frame->outer.get()) {
        if (const auto kept = frame->spellings.find(id); kept != frame->spellings.end() && frame != m_frame.get())
            name = kept->second;
    }
    if (name.empty()) {
        std::string own = known && !known->name.empty() ? known->name : std::string(wish);
        own.erase(0, own.find_first_not_of('/'));
        // The name of a path ends with its last step, which says the most.
        const bool isOwnValue = own.ends_with("/.");
        if (isOwnValue)
            own.resize(own.size() - 2);
        else if (own.find('[') == std::string::npos)
            own.erase(0, own.find_last_of("/@") + 1);
        if (!xml::isName(own))
            own = wish;
        name = take(isOwnValue || (known && !isNode && own != "value" && names().has(own)) ? own + "-value" : own);
    }
    m_bindings[id] = {variable(name), isNode ? ir::Type::Node : ir::Type::Untyped};
    return name;
}

bool Terms::isSameEverywhere(ir::VariableId let) const
{
    const ir::Variable& own = m_rule->variables[let];
    return own.name.empty() && own.scope == 0 && m_rule->inputsOf(own.use).empty() && m_rule->needsRowsOf(0, own.use);
}

void Terms::bindLets(const ir::Expr& expression, Clauses& clauses)
{
    for (const ir::VariableId id : expression.variables()) {
        const ir::Variable& own = m_rule->variables[id];
        if (!own.definition || isBound(id))
            continue;
        if (!own.name.empty() || (*m_readers)[id] > 1 || isSameEverywhere(id))
            bindLet(id, clauses);
        else
            bindLets(*own.definition, clauses);
    }
}

void Terms::bindLet(ir::VariableId id, Clauses& clauses)
{
    const std::optional<ir::Expr>& definition = m_rule->variables[id].definition;
    if (!definition || isBound(id))
        return;
    if (isSameEverywhere(id)) {
        Terms alone(*m_rule, *m_script);
        Clauses own;
        alone.bindLets(*definition, own);
        const Typed result = alone(*definition);
        const Variable shared{"of-" + m_rule->name, flwor(std::move(own), result.expr), "The same in each firing"};
        bindTo(id, {m_script->share(shared), result.heldAs});
        return;
    }
    bindLets(*definition, clauses);
    Typed result = (*this)(*definition);
    const auto* called = definition->as<ir::Expr::Call>();
    const bool isTotal =
        called && called->function->evaluation == ir::Evaluation::Strict && called->function->sign.empty();
    const std::string_view wish = definition->type == ir::Type::Node ? (definition->isSequence() ? "nodes" : "node")
                                  : isTotal                          ? called->function->name
                                                                     : std::string_view("value");
    clauses.push_back(let(bind(id, wish), std::move(result.expr)));
    m_bindings.at(id).heldAs = result.heldAs;
}

void Terms::forgetLetsSince(const Terms& before)
{
    std::erase_if(m_bindings, [&](const auto& each) {
        return each.first < m_rule->variables.size() && m_rule->variables[each.first].definition &&
               !before.isBound(each.first);
    });
}

std::optional<ir::VariableId> Terms::hostOf(ir::VariableId id) const
{
    const ir::Variable& own = m_rule->variables[id];
    return own.kind == ir::Variable::Kind::Matched ? hostOfPath(m_rule->scopes[own.scope].pattern, own.step)
                                                   : std::nullopt;
}

std::set<ir::VariableId> Terms::awaitedBy(const ir::Expr& expression) const
{
    std::set<ir::VariableId> seen;
    std::set<ir::VariableId> awaited;
    for (std::vector<ir::VariableId> open = expression.variables(); !open.empty();) {
        const ir::VariableId id = open.back();
        open.pop_back();
        if (isBound(id) || !seen.insert(id).second)
            continue;
        if (const std::optional<ir::Expr>& definition = m_rule->variables[id].definition)
            std::ranges::copy(definition->variables(), std::back_inserter(open));
        else if (const std::optional<ir::VariableId> host = hostOf(id))
            open.push_back(*host);
        else
            awaited.insert(id);
    }
    return awaited;
}

Expr Terms::foldedPath(ir::VariableId id, Expr host) const
{
    const ir::Variable& own = m_rule->variables[id];
    const ir::Pattern& pattern = m_rule->scopes[own.scope].pattern;
    std::vector<ir::NodeId> steps;
    for (ir::NodeId each = own.step; pattern.nodes[each].isFolded; each = pattern.nodes[each].parent)
        steps.insert(steps.begin(), each);
    SourcePaths paths(*m_rule, pattern, *m_script);
    for (const ir::NodeId each : steps) {
        // The node of an attribute is its owner.
        if (pattern.nodes[each].isAttribute && own.use.type == ir::Type::Node)
            return host[call("exists", {paths.follow(contextItem(), each)})];
        host = paths.follow(std::move(host), each);
    }
    return own.use.type == ir::Type::Node ? host : mapped(std::move(host), paths.valuesOf(contextItem(), own.step));
}

std::optional<Expr> Terms::onlyPathTo(const ir::Expr& node) const
{
    const std::optional<ir::VariableId> id = node.variable();
    const std::optional<ir::VariableId> host = id ? hostOf(*id) : std::nullopt;
    const auto known = id ? m_onlyPaths.find(host.value_or(*id)) : m_onlyPaths.end();
    if (known == m_onlyPaths.end())
        return std::nullopt;
    return host ? foldedPath(*id, known->second) : known->second;
}

Expr Terms::holdsWith(const ir::Expr& condition, ir::VariableId id, Expr value) const
{
    Terms with = *this;
    with.m_bindings[id] = {std::move(value)};
    return with(condition).expr;
}

Typed Terms::operator()(const ir::Expr& expression) const
{
    Typed result = translated(expression);
    // A condition may have been the member of a sequence.
    if (expression.type == ir::Type::Boolean && expression.isCanonical && !expression.isSequence())
        result = converted(std::move(result), ir::Type::Boolean);
    result.mayBeMissing = expression.mayBeMissing();
    return result;
}

Typed Terms::valueOf(ir::VariableId id) const
{
    const ir::Variable& own = m_rule->variables[id];
    if (isBound(id))
        return m_bindings.at(id);
    if (own.definition)
        return (*this)(*own.definition);
    const std::optional<ir::VariableId> host = hostOf(id);
    if (!host || !isBound(*host))
        return {};
    return {foldedPath(id, m_bindings.at(*host).expr),
            own.use.type == ir::Type::Node ? ir::Type::Node : ir::Type::Untyped};
}

Typed Terms::translated(const ir::Expr& expression) const
{
    using Form = ir::Expr;
    std::vector<Typed> operands;
    for (const ir::Expr& operand : expression.as<Form::Members>() ? std::span<const Form>() : expression.operands)
        operands.push_back((*this)(operand));
    const auto invent = [&](const Form::Invention& invention) {
        Exprs arguments;
        for (const Typed& operand : operands)
            arguments.push_back(asText(operand).expr);
        return Typed{
            call("local:new", {string(invention.function), integer(std::ssize(arguments)), sequence(arguments)})};
    };
    const auto callFunction = [&](const Form::Call& called) {
        if (expression.isSequence() && expression.calls(ir::Evaluation::Coalesce))
            return firstFilled(operands);
        if (expression.isSequence() && expression.calls(ir::Evaluation::If))
            std::ranges::transform(std::span(operands).subspan(1), operands.begin() + 1, asText);
        return applied(*called.function, operands, [this] { return take("argument"); });
    };
    const auto gather = [&](const Form::Members& members) {
        return Typed{membersOf(rowsOf(members.scope, *this), m_rule->variables[members.member].use),
                     expression.type == ir::Type::Node ? ir::Type::Node : ir::Type::Untyped};
    };
    return std::visit(
        ir::Overloaded{
            [&](const Form::Constant& constant) { return literal(constant.text, expression.type); },
            [&](const Form::Use& use) { return valueOf(use.variable); },
            [&](const Form::Comparison& comparison) {
                return compared(comparison.type, operands.front(), comparison.sign, operands.back());
            },
            [&](const Form::Conversion&) { return converted(operands.front(), expression.type); },
            [&](const Form::Parameter& parameter) { return Typed{variable(parameter.name)}; },
            [&](const Form::Lookup& table) { return Typed{lookedUp(table, asText(operands.front()).expr, *m_script)}; },
            callFunction, invent, gather},
        expression.form);
}

} // namespace espalier::backend::xq
