#include "ir/bind/emit_binder.h"

#include "base/stated_limits.h"
#include "ir/bind/feasibility.h"
#include "ir/bind/loop_binder.h"
#include "ir/bind/pattern_binder.h"
#include "ir/bind/unchecked_steps.h"

namespace espalier::ir {

using language::Expression;
using language::Item;
using Context = EmitBinder::Context;

namespace {

bool isStrict(const Expr& value)
{
    return (!value.as<Expr::Call>() || value.calls(Evaluation::Strict)) &&
           std::ranges::all_of(value.operands, isStrict);
}

} // namespace

Context Context::where(const Expr& condition) const
{
    Context guarded = *this;
    if (condition != constant("true", Type::Boolean)) {
        guarded.conditions.push_back(condition);
        guarded.premises.push_back(condition);
    }
    return guarded;
}

Context Context::loop(language::Range range) const
{
    Context inside{names.inner(range), parent, {}, {}, keepsOrder, isCopied, firstAsking};
    Scope& scope = names.builder().rule.scopes[inside.names.scope()];
    scope.filters = premises;
    scope.premiseCount = premises.size();
    scope.isOfCopy = isCopied;
    return inside;
}

Context Context::under(NodeId node) const
{
    return {names, node, {}, premises, false, isCopied, firstAsking};
}

EmitBinder::EmitBinder(RuleBuilder& builder, Copier copier)
    : m_builder(builder), m_copier(std::move(copier)), m_target(builder.program, Side::Target, builder.problems)
{
}

void EmitBinder::bindPatterns(const std::vector<language::Path>& paths, Context& at)
{
    m_emits.front().scope = at.names.scope();
    for (const bool areNodes : {true, false}) {
        for (const language::Path& path : paths)
            declareOwnVariables(path, at.names, areNodes);
    }
    for (const language::Path& path : paths)
        bindPath(path, at);
}

void EmitBinder::bindItems(std::span<const Item> items, Context at)
{
    for (const bool areNodes : {true, false}) {
        for (const Item& item : items)
            declareOwnVariables(item, at.names, areNodes);
    }
    for (const Item& item : items)
        bindItem(item, at);
}

/// The names of nodes, or else the nulls. Those of a loop are its own, unless they also stand outside it.
void EmitBinder::declareOwnVariables(const language::Path& path, ExpressionBinder& names, bool areNodes)
{
    for (const language::Step& step : path.steps) {
        if (areNodes && step.alias && !names.find(step.alias->text))
            names.declare(step.alias->text,
                          operandOf(m_builder.rule.declare(
                              {step.alias->text, Variable::Kind::TargetNode, names.scope(), 0, {.type = Type::Node}})));
        if (!areNodes && step.value)
            declareOwnVariable(step.value->term, names);
        for (const Item& item : step.items)
            declareOwnVariables(item, names, areNodes);
    }
}

void EmitBinder::declareOwnVariables(const Item& item, ExpressionBinder& names, bool areNodes)
{
    declareOwnVariables(item.path, names, areNodes);
    if (!areNodes && item.kind == Item::Kind::Value)
        declareOwnVariable(item.expression, names);
    for (const Item& inner : item.kind == Item::Kind::For ? std::span<const Item>() : std::span(item.items))
        declareOwnVariables(inner, names, areNodes);
}

void EmitBinder::declareOwnVariable(const Expression& term, ExpressionBinder& names)
{
    if (term.kind == Expression::Kind::Variable && !names.find(term.text))
        names.declare(term.text, operandOf(m_builder.rule.declare(
                                     {term.text, Variable::Kind::Null, names.scope(), 0, {.mayBeNull = true}})));
}

Expr EmitBinder::term(const Expression& written, const ExpressionBinder& names) const
{
    Expr value = names.bind(written, ExpressionBinder::Use::Term);
    for (const VariableId id : m_builder.rule.inputsOf(value)) {
        const Variable& used = m_builder.rule.variables[id];
        if (used.kind == Variable::Kind::TargetNode && value.variable() == id)
            m_builder.problems.error("node-as-value", written.range, text("$%1 names a node, not a value", used.name),
                                     text("give the value a variable of its own"));
        else if (!used.isFromSource() && value.variable() != id)
            m_builder.problems.error("unbound-variable", written.range, text("$%1 has no value here", used.name),
                                     text("bind it in \"from\", as in name = $%1", used.name));
    }
    return value;
}

void EmitBinder::bindItem(const Item& item, const Context& at)
{
    switch (item.kind) {
    case Item::Kind::Path:
    case Item::Kind::Not: bindPath(item.path, at); break;
    case Item::Kind::Value: {
        Expr value = term(item.expression, at.names);
        noteGift(value, at);
        giveValue(std::move(value), m_builder.problems.tree().span(item.range), true, at);
        break;
    }
    case Item::Kind::Call: bindTemplate(item.expression, at); break;
    case Item::Kind::Copy: m_copier(item, at); break;
    case Item::Kind::For: {
        Context inside = at.loop(item.loop->from.range);
        bindLoop(*item.loop, inside.names);
        bindItems(item.items, std::move(inside));
        break;
    }
    case Item::Kind::If: {
        const Expr holds = at.names.condition(item.expression);
        bindItem(item.items.front(), at.where(holds));
        if (item.items.size() > 1)
            bindItem(item.items.back(), at.where(negation(holds)));
        break;
    }
    case Item::Kind::Group:
        for (const Item& inner : item.items)
            bindItem(inner, at);
    }
}

void EmitBinder::bindTemplate(const Expression& call, const Context& at)
{
    const Definitions& definitions = at.names.definitions();
    const language::TemplateStatement* called = definitions.findTemplate(call.text);
    if (!called) {
        const language::Word name{call.text, {call.range.begin, call.range.begin + call.text.size()}};
        if (std::ranges::count(definitions.functionNames(), call.text) > 0)
            m_builder.problems.error("unknown-template", name.range,
                                     text("%1 is a function, so it has a value and makes no nodes", call.text),
                                     text("give its value to a node, as in name = %1(…), or . = %1(…)", call.text));
        else
            m_builder.problems.unknown("unknown-template", name, text("there is no template %1", call.text),
                                       definitions.templateNames(), text("add one: template %1(…) { … }", call.text));
        return;
    }
    if (!definitions.checkCall(call, called->parameters) || definitions.callsItself(call.text))
        return;
    const std::size_t own = m_builder.rule.expansions.size();
    Context body = at;
    body.names = at.names.called(call, called->parameters);
    for (const language::Word& parameter : called->parameters) {
        if (const Operand& argument = *body.names.find(parameter.text); argument.isPath)
            body = body.where(m_builder.exists(argument.members()));
    }
    Expansion& expansion = m_builder.rule.expansions[own];
    expansion.scope = at.names.scope();
    expansion.conditions = body.conditions;
    expansion.firstEmit = m_emits.size();
    bindItems(called->items, std::move(body));
    m_builder.rule.expansions[own].endEmit = m_emits.size();
}

void EmitBinder::bindPath(const language::Path& path, Context at)
{
    Problems& problems = m_builder.problems;
    for (std::size_t index = 0; index < path.steps.size(); ++index) {
        const language::Step& written = path.steps[index];
        const NodeId id = m_target.addStep(written, at.parent);
        const Span where = m_target.pattern().nodes[id].where;
        if (written.optionalMark)
            m_optional.push_back(id);
        describe(id, at);
        at = at.under(id);
        if (!checkTermBeforeStep(path, index, at.names))
            return;
        if (!written.positions.empty())
            problems.add(
                error("target-position", where, text("a position can be asked of the source only"), text("remove it")));
        if (const Operand* named = written.alias ? at.names.find(written.alias->text) : nullptr) {
            const std::optional<VariableId> alias = named->isPath ? std::nullopt : named->values().variable();
            if (alias && m_builder.rule.variables[*alias].kind == Variable::Kind::TargetNode)
                m_target.pattern().nodes[id].alias = alias;
            else
                problems.add(error(
                    "redefined", where,
                    text("$%1 belongs to the source, so it cannot name a node of the target", written.alias->text),
                    text("choose another name")));
        }
        if (written.value) {
            Expr value = term(written.value->term, at.names);
            noteGift(value, at);
            m_target.pattern().nodes[id].value = {written.value->isToken, std::move(value)};
        }
        if (written.identity && written.isAttribute) {
            problems.error("misplaced-identity", written.identity->range,
                           text("an attribute has no identity of its own"), text("give it to its element"));
        } else if (written.identity) {
            m_emits[id].identity = term(*written.identity, at.names);
            noteGift(*m_emits[id].identity, at);
        }
        for (const Item& item : written.items)
            bindItem(item, at);
    }
}

void EmitBinder::describe(NodeId id, const Context& at)
{
    Step& step = m_target.pattern().nodes[id];
    limits::targetPlaces.enforce(id, step.where);
    // To the check against the schema, all that a firing may do without is optional.
    step.isOptional = step.isOptional || !at.conditions.empty() || at.names.scope() != m_emits[at.parent].scope;
    Emit& made = m_emits.emplace_back();
    made.scope = at.names.scope();
    made.premises = at.premises;
    if (!at.conditions.empty())
        made.condition = allOf(at.conditions);
}

NodeId EmitBinder::addNode(Step step, Seats seats, const Context& at)
{
    step.parent = at.parent;
    step.isOptional = true;
    const NodeId id = m_target.graft(std::move(step), std::move(seats));
    describe(id, at);
    return id;
}

NodeId EmitBinder::addPart(Emit::Kind kind, Expr value, const Span& where, const Context& at)
{
    constexpr std::array spellings{"", ".", "text()", "copy()"};
    Step step{{.spelling = spellings.at(static_cast<std::size_t>(kind)),
               .value = NodeValue{false, std::move(value)},
               .where = where}};
    step.name.local = step.spelling;
    const NodeId id =
        addNode(std::move(step), kind == Emit::Kind::Copy ? m_target.whereabouts(at.parent).seats : Seats(), at);
    m_emits[id].kind = kind;
    return id;
}

void EmitBinder::giveValue(Expr value, const Span& where, bool isOwn, const Context& at)
{
    Step& parent = m_target.pattern().nodes[at.parent];
    const bool holdsText = parent.isAttribute || parent.elements.empty() ||
                           std::ranges::any_of(parent.elements, [this](schema::ElementId element) {
                               return m_builder.program.target->shapes->of(element).holdsText;
                           });
    // In mixed content it may turn out to be a piece among elements.
    const bool isMixed =
        !parent.isAttribute && !at.isCopied && std::ranges::any_of(parent.elements, [this](schema::ElementId element) {
            return m_builder.program.target->schema().typeOf(element).content == schema::Content::Mixed;
        });
    if (!holdsText)
        m_builder.problems.add(error("impossible-pattern", where,
                                     text("%1 holds no text, so it cannot be given a value", parent.spelling),
                                     text("give the value to one of its children or attributes")));
    else if (isOwn && !isMixed && !parent.value && !at.keepsOrder && at.conditions.empty() &&
             at.names.scope() == m_emits[at.parent].scope && m_emits[at.parent].kind == Emit::Kind::Node)
        parent.value = {false, std::move(value)};
    else
        addPart(at.keepsOrder ? Emit::Kind::Text : Emit::Kind::Value, std::move(value), where, at);
}

void EmitBinder::noteGift(const Expr& value, const Context& at)
{
    Gift gift{at.parent, at.names.scope(), at.premises, value.variables(), value, at.firstAsking};
    std::erase_if(gift.variables, [this](VariableId id) { return !m_builder.rule.variables[id].isFromSource(); });
    if (!gift.variables.empty())
        m_gifts.push_back(std::move(gift));
}

/// The conditions under which no step between `top` and a gift is left out for its own missing term.
Exprs EmitBinder::wayTo(const Gift& gift, NodeId top)
{
    Exprs conditions;
    const Pattern& steps = m_target.pattern();
    for (NodeId id = gift.node; id != top; id = steps.nodes[id].parent) {
        if (const std::optional<NodeValue>& own = steps.nodes[id].value;
            own && own->term != gift.value && own->term.mayBeMissing() && !own->term.mayBeNull)
            conditions.push_back(isPresent(m_builder.keep(own->term)));
    }
    return conditions;
}

/// The condition of a step with `?`. There is none if it always holds.
std::optional<Expr> EmitBinder::hasSourceValue(NodeId id)
{
    const Emit& own = m_emits[id];
    const std::vector<NodeId> below = m_target.pattern().subtree(id);
    // By scope, the innermost first: the cases in which a row has such a value.
    std::map<ScopeId, Exprs, std::greater<>> cases{{own.scope, {}}};
    const auto addCase = [&](ScopeId scope, Expr holds) {
        if (std::ranges::count(cases[scope], holds) == 0)
            cases[scope].push_back(std::move(holds));
    };
    for (const Gift& gift : m_gifts) {
        if (id < gift.firstAsking || !std::ranges::binary_search(below, gift.node))
            continue;
        // Such a value is there only if all its variables are, and not even always then.
        const bool needsAll = isStrict(gift.value) && !gift.value.mayBeNull && gift.value.mayBeMissing() &&
                              (gift.variables.size() > 1 || gift.value.mayFail());
        const Exprs way = wayTo(gift, id);
        for (const VariableId variable : needsAll ? m_builder.keep(gift.value).variables() : gift.variables) {
            Exprs all = gift.premises;
            if (gift.scope == own.scope)
                all.erase(all.begin(), all.begin() + std::ssize(own.premises));
            if (const Expr& value = m_builder.rule.variables[variable].use; value.mayBeMissing())
                all.push_back(isPresent(value));
            all.insert(all.end(), way.begin(), way.end());
            addCase(gift.scope, allOf(std::move(all)));
        }
    }
    for (const auto& [scope, holding] : cases) {
        const bool alwaysHolds = std::ranges::count(holding, allOf({})) > 0;
        if (scope == own.scope)
            return alwaysHolds ? std::nullopt : std::optional(anyOf(holding));
        const ScopeId giving = alwaysHolds ? scope : m_builder.openAfter(scope, m_builder.rule.scopes[scope].where);
        if (!alwaysHolds)
            m_builder.rule.scopes[giving].filters = {anyOf(holding)};
        addCase(*m_builder.rule.scopes[scope].parent, m_builder.hasRow(giving));
    }
    return std::nullopt;
}

void EmitBinder::finish(bool isSound)
{
    Pattern& steps = m_target.pattern();
    Problems& problems = m_builder.problems;
    if (const std::optional<schema::DocumentType>& type = m_builder.program.target; type && isSound) {
        checkFeasibility(steps, *type, Side::Target, problems);
        // What a folded copy has may never be met.
        if (std::ranges::count(m_emits, Emit::Kind::Copy, &Emit::kind) == 0)
            reportUncheckedSteps(steps, *type, problems);
    }
    for (const NodeId id : m_optional) {
        const std::optional<Expr> present = hasSourceValue(id);
        if (present == anyOf({}))
            problems.add(
                warning("never-written", steps.nodes[id].where,
                        text("%1? has no source variable under it, so it is always left out", steps.nodes[id].spelling),
                        text("remove the ?")));
        std::optional<Expr>& condition = m_emits[id].condition;
        if (present)
            condition = condition ? allOf({*condition, *present}) : *present;
    }
    const auto isElement = [&](NodeId id) {
        return !steps.nodes[id].isAttribute && m_emits[id].kind == Emit::Kind::Node;
    };
    for (NodeId id = 0; id < m_emits.size(); ++id) {
        const Step& parent = steps.nodes[steps.nodes[id].parent];
        if (m_emits[id].kind == Emit::Kind::Value && std::ranges::any_of(parent.children, isElement))
            m_emits[id].kind = Emit::Kind::Text;
        static_cast<Node&>(m_emits[id]) = steps.nodes[id];
        if (m_emits[id].kind != Emit::Kind::Node)
            m_emits[id].elements = parent.elements;
    }
    m_builder.rule.to.nodes = std::move(m_emits);
}

} // namespace espalier::ir
