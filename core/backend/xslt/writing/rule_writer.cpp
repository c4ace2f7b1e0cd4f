#include "backend/xslt/writing/rule_writer.h"

#include "backend/xslt/analysis/beyond_passes.h"
#include "backend/xslt/translation/translator.h"
#include "backend/xslt/tree/rewriting.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

using xquery::Clause;

/// Functions take and give these as such, and all else as text or as nodes.
ir::Type typeInCalls(const ir::Expr& value)
{
    const bool isHeld =
        value.isCanonical && !value.isSequence() && (value.type == ir::Type::Number || value.type == ir::Type::Boolean);
    return isHeld ? value.type : ir::Type::Untyped;
}

Sheet::Callee calleeOf(const ir::Expansion& expansion)
{
    Sheet::Callee callee{expansion.name, !expansion.result};
    for (const auto& [name, value] : expansion.arguments)
        callee.parameters.push_back(name);
    return callee;
}

/// A function that only passes on or picks what it is given has nothing to declare.
bool computes(const ir::Expansion& expansion, const ir::Rule& rule)
{
    const std::optional<ir::Expr>& result = expansion.result;
    if (!result || result->isSequence() || result->type == ir::Type::Node || result->as<ir::Expr::Constant>() ||
        std::ranges::any_of(expansion.arguments, [&](const auto& each) { return each.second == *result; }))
        return false;
    const std::optional<ir::VariableId> id = result->variable();
    return !id || (rule.variables[*id].definition && rule.variables[*id].name.empty());
}

bool isSharedNull(const ir::Rule& rule, ir::VariableId id)
{
    return rule.variables[id].kind == ir::Variable::Kind::Null &&
           std::ranges::any_of(rule.to.nodes, [&](const ir::Emit& each) {
               return each.valueVariable() == id && !hasOwnNull(rule, each);
           });
}

std::vector<ir::NodeId> itemsInstead(const ir::Rule& rule, const ir::Replacement& replacement)
{
    std::vector<ir::NodeId> emits = rule.to.nodes[replacement.parent].children;
    std::erase_if(emits, [&](ir::NodeId id) {
        return std::ranges::count(loopsBetween(rule, std::nullopt, rule.to.nodes[id].scope), replacement.scope) == 0;
    });
    return emits;
}

} // namespace

struct RuleWriter::At {
    xq::Terms terms;
    Facts facts;
    std::optional<ir::ScopeId> scope;
    std::size_t firstExpansion = 0; ///< Those before it are open here, or over.
    Exprs rounds;                   ///< The numbers of the rows of the loops around it.
    bool isInCopy = false;
};

RuleWriter::Items RuleWriter::Items::together(std::vector<Items> all)
{
    std::stable_partition(all.begin(), all.end(), [](const Items& each) { return !each.hasContent; });
    Items whole;
    for (Items& each : all) {
        whole.isInOrder = whole.isInOrder && each.isInOrder && !(whole.hasContent && each.hasAttributes);
        whole.hasAttributes = whole.hasAttributes || each.hasAttributes;
        whole.hasContent = whole.hasContent || each.hasContent;
        std::ranges::move(each.parts, std::back_inserter(whole.parts));
    }
    return whole;
}

Exprs RuleWriter::Items::asContent() &&
{
    if (!isInOrder)
        return {attributesFirst(xquery::sequence(std::move(parts)))};
    std::stable_partition(parts.begin(), parts.end(),
                          [](const Expr& each) { return each.kind == Expr::Kind::Attribute; });
    return std::move(parts);
}

RuleWriter::RuleWriter(const ir::Rule& rule, SheetWriter& writer)
    : m_rule(rule), m_writer(writer), m_checks(writer.drafts.checksOf(rule)), m_marked(rule), m_outerLets(rule)
{
    for (ir::Variable& each : m_marked.variables) {
        if (each.definition)
            each.definition = marked(*each.definition);
    }
    for (ir::Scope& scope : m_marked.scopes) {
        for (ir::Expr& filter : scope.filters)
            filter = filter.compares("=") && filter.variables().size() > 1 ? filter : marked(filter);
    }
    for (const ir::ScopeId loop : rule.loops())
        m_outerLets.noteClauses(loop);
    for (const ir::Emit& emit : rule.to.nodes) {
        for (const ir::Expr* each : xq::expressionsOf(emit))
            m_outerLets.noteReading(*each, emit.scope);
    }
}

/// Puts a call of a function that does nothing around each result of one of the project's.
ir::Expr RuleWriter::marked(const ir::Expr& expression, std::size_t firstExpansion)
{
    ir::Expr result = expression;
    const auto found =
        std::find_if(m_rule.expansions.begin() + static_cast<std::ptrdiff_t>(firstExpansion), m_rule.expansions.end(),
                     [&](const ir::Expansion& each) { return each.result == expression && computes(each, m_rule); });
    if (found == m_rule.expansions.end()) {
        for (ir::Expr& operand : expression.as<ir::Expr::Members>() ? std::span<ir::Expr>() : result.operands)
            operand = marked(operand);
        return result;
    }
    result.operands = {marked(expression, static_cast<std::size_t>(found - m_rule.expansions.begin()) + 1)};
    for (const auto& [name, argument] : found->arguments)
        result.operands.push_back(marked(argument));
    auto& [name, mark] = m_marks.emplace_back();
    name = m_writer.sheet.expansionOf(calleeOf(*found));
    mark.name = found->name;
    mark.xpath = name;
    mark.result = typeInCalls(expression);
    for (const ir::Expr& each : result.operands)
        mark.parameters.push_back({"value", typeInCalls(each)});
    result.form = ir::Expr::Call{&mark};
    return result;
}

/// With its lets written out, as far as they get no variable.
std::size_t RuleWriter::sizeOf(const ir::Expr& expression)
{
    constexpr std::size_t endless = 1'000'000;
    if (const std::optional<ir::VariableId> id = expression.variable(); id && m_marked.variables[*id].definition) {
        if (!m_sizes.contains(*id))
            m_sizes.emplace(*id, sizeOf(*m_marked.variables[*id].definition));
        return m_sizes.at(*id);
    }
    std::size_t size = 1;
    for (const ir::Expr& operand : expression.operands)
        size += sizeOf(operand);
    return std::min(size, endless);
}

Expr RuleWriter::holds(const ir::Expr& condition, const At& at)
{
    return at.terms(marked(condition)).expr;
}

RuleWriter::Items RuleWriter::guarded(Items items, const std::optional<ir::Expr>& condition, const At& at)
{
    if (condition)
        items.parts = {xquery::conditional(holds(*condition, at), xquery::sequence(std::move(items.parts)))};
    return items;
}

xq::Firings RuleWriter::rowsWithoutPremises(ir::ScopeId loop, const At& at)
{
    ir::Scope& first = m_marked.scopes[m_rule.stagesOf(loop).front()];
    const ir::Exprs filters = first.filters;
    first.filters.erase(first.filters.begin(), first.filters.begin() + static_cast<std::ptrdiff_t>(first.premiseCount));
    xq::Firings rows = xq::rowsOf(loop, at.terms);
    first.filters = filters;
    return rows;
}

void RuleWriter::bindNulls(ir::ScopeId loop, xquery::Clauses& clauses, At& inside)
{
    bool isCounted = false;
    for (ir::VariableId id = 0; id < m_rule.variables.size(); ++id) {
        const ir::Variable& null = m_rule.variables[id];
        if (!isSharedNull(m_rule, id) || std::ranges::count(loopsBetween(m_rule, std::nullopt, null.scope), loop) == 0)
            continue;
        if (inside.isInCopy)
            throw BeyondPasses("a null that several nodes share in an \"instead of\"");
        if (!std::exchange(isCounted, true)) {
            inside.rounds.push_back(xquery::variable(inside.terms.take("round")));
            clauses.push_back(xquery::count(inside.rounds.back().text));
        }
        if (null.scope != loop)
            continue;
        Exprs label{unknownValue(), xquery::string(m_rule.name + ' ' + std::to_string(id))};
        for (const Expr& round : inside.rounds)
            label.insert(label.end(), {xquery::string(" "), round});
        clauses.push_back(xquery::let(inside.terms.bind(id), xquery::infix("||", std::move(label))));
    }
}

RuleWriter::Items RuleWriter::inLoop(std::span<const ir::NodeId> emits, ir::ScopeId loop, const At& at)
{
    constexpr std::size_t mostWrittenOut = 100;
    xq::Firings rows = rowsWithoutPremises(loop, at);
    const Facts facts = at.facts.within(loop);
    const bool isOnce = !mayRepeat(m_rule, loop) && at.facts.hasRow(loop);
    bool hasAllKeys = true;
    for (const ir::ScopeId stage : m_rule.stagesOf(loop)) {
        for (const ir::SortKey& key : m_rule.scopes[stage].order)
            hasAllKeys = hasAllKeys && facts.isPresent(key.value) && key.value.type != ir::Type::Double;
    }
    for (Clause& clause : rows.clauses) {
        if (clause.kind == Clause::Kind::OrderBy && hasAllKeys)
            std::ranges::replace(clause.names, std::string("empty greatest"), std::string());
        if (clause.kind == Clause::Kind::For && isOnce && rows.clauses.size() == 1)
            clause = xquery::let(clause.names.front(), clause.values.front());
    }
    m_outerLets.bind(loop, rows);
    for (const ir::ScopeId stage : m_rule.stagesOf(loop)) {
        for (const ir::VariableId id : m_rule.scopes[stage].lets) {
            const ir::Variable& let = m_marked.variables[id];
            if ((!let.name.empty() || sizeOf(let.use) > mostWrittenOut) && rows.terms.isKnown(let.use))
                rows.terms.bindLet(id, rows.clauses);
        }
    }
    At inside{rows.terms, facts, loop, at.firstExpansion, at.rounds, at.isInCopy};
    bindNulls(loop, rows.clauses, inside);
    Items items = itemsOf(emits, inside);
    items.parts = {xquery::flwor(std::move(rows.clauses), xquery::sequence(std::move(items.parts)))};
    items.isInOrder = items.isInOrder && !(items.hasAttributes && items.hasContent && mayRepeat(m_rule, loop));
    return items;
}

RuleWriter::Items RuleWriter::called(std::span<const ir::NodeId> emits, std::size_t number, const At& at)
{
    const ir::Expansion& expansion = m_rule.expansions[number];
    At inside = at;
    inside.facts = at.facts.with(ir::allOf(expansion.conditions));
    inside.firstExpansion = number + 1;
    Items items = itemsOf(emits, inside);
    Exprs operands{xquery::sequence(std::move(items.parts))};
    for (const auto& [name, argument] : expansion.arguments)
        operands.push_back(at.terms(marked(argument)).expr);
    items.parts = {xquery::call(m_writer.sheet.expansionOf(calleeOf(expansion)), std::move(operands))};
    return guarded(std::move(items), at.facts.restOf(expansion.conditions), at);
}

RuleWriter::Items RuleWriter::itemsOf(std::span<const ir::NodeId> emits, const At& at)
{
    const auto loopOf = [&](ir::NodeId id) {
        const std::vector<ir::ScopeId> loops = loopsBetween(m_rule, at.scope, m_rule.to.nodes[id].scope);
        return loops.empty() ? std::nullopt : std::optional(loops.front());
    };
    const auto takeWhile = [&](const auto& belongs) {
        const std::span run(emits.begin(), std::ranges::find_if_not(emits, belongs));
        emits = emits.subspan(run.size());
        return run;
    };
    std::vector<Items> all;
    while (!emits.empty()) {
        const ir::NodeId first = emits.front();
        const auto expansion =
            std::find_if(m_rule.expansions.begin() + static_cast<std::ptrdiff_t>(at.firstExpansion),
                         m_rule.expansions.end(), [&](const ir::Expansion& each) {
                             return each.scope == at.scope && each.firstEmit == first && each.endEmit > first;
                         });
        if (expansion != m_rule.expansions.end()) {
            const auto run = takeWhile([&](ir::NodeId id) { return id < expansion->endEmit; });
            all.push_back(called(run, static_cast<std::size_t>(expansion - m_rule.expansions.begin()), at));
        } else if (const std::optional<ir::ScopeId> loop = loopOf(first)) {
            const auto run = takeWhile([&](ir::NodeId id) { return loopOf(id) == loop; });
            const std::span premises = premisesOf(m_rule, *loop);
            At inside = at;
            inside.facts = at.facts.with(ir::allOf({premises.begin(), premises.end()}));
            all.push_back(guarded(inLoop(run, *loop, inside), at.facts.restOf(premises), at));
        } else {
            emits = emits.subspan(1);
            all.push_back(itemOf(first, at));
        }
    }
    return Items::together(std::move(all));
}

Expr RuleWriter::valueOf(ir::NodeId id, const At& at)
{
    const ir::Emit& emit = m_rule.to.nodes[id];
    if (hasOwnNull(m_rule, emit))
        return m_writer.blankAt(m_writer.drafts.placeOf(m_rule, emit.kind == ir::Emit::Kind::Node ? id : emit.parent));
    xquery::Typed value = at.terms(marked(emit.value->term));
    // A number is written as its string.
    Expr text = value.heldAs == ir::Type::Number && value.expr.kind != Expr::Kind::Numeral
                    ? std::move(value.expr)
                    : asText(std::move(value)).expr;
    const std::string* path = m_checks.pathAt(id);
    return path ? xquery::call("local:converted", {std::move(text), xquery::string(*path)}) : text;
}

RuleWriter::Items RuleWriter::itemOf(ir::NodeId id, const At& at)
{
    const ir::Emit& emit = m_rule.to.nodes[id];
    const ir::Expr condition = emit.condition.value_or(ir::allOf({}));
    const ir::Expr& presence = m_checks.presenceAt(id);
    const std::optional<ir::Expr> unsure = at.facts.with(condition).restOf(presence);
    At inside = at;
    inside.facts = at.facts.with(condition).with(presence);
    std::optional<Expr> value = emit.value ? std::optional(valueOf(id, inside)) : std::nullopt;
    if (m_checks.pathAt(id))
        return guarded(made(id, std::move(value), inside), at.facts.restOf(ir::Exprs{condition, presence}), at);

    // A loop over the value asks all that its presence tells.
    const std::optional<ir::Expr> rest = at.facts.with(presence).restOf(condition);
    const bool mayLack = unsure || (!rest && at.facts.restOf(condition));
    if (!mayLack || emit.kind != ir::Emit::Kind::Node)
        return guarded(made(id, std::move(value), inside), mayLack ? rest : at.facts.restOf(condition), at);
    const Expr own = xquery::variable(at.terms.take("value"));
    Items items = made(id, own, inside);
    items.parts = {
        xquery::flwor({xquery::forEach(own.text, std::move(*value))}, xquery::sequence(std::move(items.parts)))};
    return guarded(std::move(items), rest, at);
}

RuleWriter::Items RuleWriter::made(ir::NodeId id, std::optional<Expr> value, const At& at)
{
    const ir::Emit& emit = m_rule.to.nodes[id];
    if (emit.kind == ir::Emit::Kind::Copy) {
        const Expr content = xquery::sequence({xquery::step("@*"), xquery::step("node()")});
        return {{applyTemplates(std::move(*value) / content, std::string(copyMode))},
                true,
                true,
                !mayCopyAttributesLate(m_rule)};
    }
    if (emit.kind != ir::Emit::Kind::Node)
        return {{textNode(std::move(*value))}, false, true};
    Items items = itemsOf(emit.children, at);
    if (emit.parent == ir::EmitTree::document && m_writer.drafts.sharesRoot())
        return items;

    const PlaceId place = m_writer.drafts.placeOf(m_rule, id);
    const auto asValue = [&](Expr text) {
        return Items{{emit.isAttribute ? std::move(text) : textNode(std::move(text))}, false, true};
    };
    std::vector<Items> all;
    all.push_back(std::move(items));
    if (value) {
        all.push_back(asValue(std::move(*value)));
    } else if (m_writer.places[place].needsValue || m_writer.places[place].isFixed) {
        if (const std::optional<ir::Expr> isValued = at.facts.restOf(m_writer.drafts.isValuedWhen(m_rule, id)))
            all.push_back(guarded(asValue(m_writer.blankAt(place)),
                                  *isValued == ir::anyOf({}) ? std::nullopt : std::optional(ir::negation(*isValued)),
                                  at));
    }
    if (emit.isAttribute && !emit.children.empty())
        throw BeyondPasses("items inside the attribute " + emit.spelling);
    return {{m_writer.make(place, Items::together(std::move(all)).asContent())}, emit.isAttribute, !emit.isAttribute};
}

bool RuleWriter::mayCopyAttributesLate(const ir::Rule& rule)
{
    return std::ranges::any_of(rule.replacements, [&](const ir::Replacement& replacement) {
        const bool isAttribute = rule.scopes[replacement.scope].pattern.nodes[replacement.step].isAttribute;
        return std::ranges::any_of(itemsInstead(rule, replacement), [&](ir::NodeId id) {
            const ir::Emit& item = rule.to.nodes[id];
            if (!item.content || isAttribute)
                return item.isAttribute != isAttribute || item.kind == ir::Emit::Kind::Copy;
            return std::ranges::any_of(rule.to.nodes[*item.content].children, [&](ir::NodeId each) {
                return rule.to.nodes[each].isAttribute || rule.to.nodes[each].kind == ir::Emit::Kind::Copy;
            });
        });
    });
}

RuleWriter::Items RuleWriter::firings()
{
    return itemsOf(m_rule.to.nodes[ir::EmitTree::document].children,
                   {xq::Terms(m_marked, m_writer.script), Facts(m_rule)});
}

Expr RuleWriter::instead(const ir::Replacement& replacement, bool takesAll)
{
    const ir::Scope& scope = m_rule.scopes[replacement.scope];
    At at{xq::Terms(m_marked, m_writer.script), Facts(m_rule), scope.parent};
    at.isInCopy = true;
    at.terms.noteLoop();
    const Expr met = xquery::variable(at.terms.take("met"));
    at.terms.bindTo(replacement.element, {met, ir::Type::Node});
    at.facts = at.facts.with(ir::isPresent(m_rule.variables[replacement.element].use));

    const std::vector<ir::NodeId> emits = itemsInstead(m_rule, replacement);
    Expr body = emits.empty() ? Expr() : xquery::sequence(inLoop(emits, replacement.scope, at).parts);
    if (!takesAll) {
        const Expr rows = xquery::flwor(rowsWithoutPremises(replacement.scope, at).clauses, xquery::boolean(true));
        body = xquery::conditional(xquery::call("exists", {rows}), std::move(body), nextMatch());
    }
    const bool isAttribute = scope.pattern.nodes[replacement.step].isAttribute;
    return xquery::flwor({xquery::let(met.text, xquery::step(isAttribute ? ".." : "."))}, std::move(body));
}

} // namespace espalier::backend::xslt
