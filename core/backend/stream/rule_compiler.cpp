#include "backend/stream/rule_compiler.h"

#include "backend/stream/declined.h"
#include "backend/stream/pattern_schedule.h"

#include <algorithm>

namespace espalier::backend::stream {
namespace {

std::optional<Formula::OnNodes> onNodesCalled(std::string_view function)
{
    using enum Formula::OnNodes;
    static const std::map<std::string_view, Formula::OnNodes> all{{"count", Count},
                                                                  {"exists", Exists},
                                                                  {"first", First},
                                                                  {"last", Last},
                                                                  {"only", Only},
                                                                  {"member", Member},
                                                                  {"in-document-order", InDocumentOrder}};
    const auto found = all.find(function);
    return found == all.end() ? std::nullopt : std::optional(found->second);
}

} // namespace

Formula variableAt(Register variable)
{
    return {.kind = Formula::Kind::Variable, .variable = variable};
}

Formula::Outcomes outcomesOf(std::string_view sign)
{
    if (sign == "!=")
        return {.less = true, .greater = true};
    return {sign.starts_with('<'), sign.ends_with('='), sign.starts_with('>')};
}

RuleCompiler::RuleCompiler(const ir::Rule& compiled, const schema::DocumentType& sourceType, Paths& sourcePaths,
                           Level& levels)
    : rule(compiled), source(sourceType), paths(sourcePaths), document(rule.variables.size()), m_levelCount(levels),
      m_registers(document + 1), m_isRead(document), m_levels(document), m_seats(document)
{
}

void RuleCompiler::willRead(const ir::Expr& expression)
{
    // A chain of lets may be too long for recursion.
    for (std::vector open{&expression}; !open.empty();) {
        const ir::Expr& part = *open.back();
        open.pop_back();
        for (const ir::Expr& operand : part.operands)
            open.push_back(&operand);
        if (const auto* sequence = part.as<ir::Expr::Members>()) {
            willRun(sequence->scope);
            open.push_back(&rule.variables[sequence->member].use);
        }
        const std::optional<ir::VariableId> id = part.variable();
        if (!id || m_isRead[*id])
            continue;
        m_isRead[*id] = true;
        if (const ir::Variable& variable = rule.variables[*id]; variable.definition)
            open.push_back(&*variable.definition);
        else if (variable.kind == ir::Variable::Kind::Gathered)
            open.push_back(&rule.gatheredBy(*id));
    }
}

void RuleCompiler::willRun(ir::ScopeId last)
{
    for (const ir::ScopeId stage : rule.stagesOf(last)) {
        if (!m_running.insert(stage).second)
            continue;
        const ir::Scope& scope = rule.scopes[stage];
        std::set<const ir::Expr*> gathered;
        for (std::size_t i = 0; scope.grouping && i < scope.grouping->gathered.size(); ++i)
            gathered.insert(&scope.grouping->gathered[i].second);
        for (const ir::Expr* each : scope.expressions()) {
            if (!gathered.contains(each))
                willRead(*each);
        }
    }
}

void RuleCompiler::noteBinding(ir::VariableId variable, Level level, const PathIds& seats)
{
    m_levels[variable] = level;
    m_seats[variable].insert(seats.begin(), seats.end());
}

Level RuleCompiler::levelOf(const ir::Expr& expression) const
{
    Level innermost = 0;
    for (const ir::VariableId id : rule.inputsOf(expression))
        innermost = std::max(innermost, m_levels[id]);
    return innermost;
}

PathIds RuleCompiler::pathsOf(const ir::Expr& nodes) const
{
    if (const auto* sequence = nodes.as<ir::Expr::Members>())
        return m_seats[sequence->member];
    if (const std::optional<ir::VariableId> id = nodes.variable())
        return m_seats[*id];
    PathIds all;
    for (const ir::Expr& operand : nodes.operands) {
        if (operand.type == ir::Type::Node)
            all.merge(pathsOf(operand));
    }
    return all;
}

Loop RuleCompiler::loop(ir::ScopeId last, bool mayBeFed)
{
    const std::vector<ir::ScopeId> stages = rule.stagesOf(last);
    const auto arranges = [this](ir::ScopeId id) { return rule.scopes[id].grouping || !rule.scopes[id].order.empty(); };
    const auto countsRows = [this](ir::ScopeId id) { return rule.scopes[id].position || rule.scopes[id].isDistinct; };
    const Feeding feeding = !mayBeFed || std::ranges::any_of(stages, arranges) ? Feeding::Never
                            : std::ranges::any_of(stages, countsRows)          ? Feeding::UnderOneParent
                                                                               : Feeding::UnderAnyParents;
    Loop result{.outermost = addLevel()};
    result.passes.push_back({.nest = {{result.outermost}}});
    for (std::size_t i = 0; i < stages.size(); ++i) {
        if (arranges(stages[i])) {
            Arrangement own = arrangement(rule.scopes[stages[i]], std::span(stages).first(i));
            result.outermost = addLevel();
            result.hasFewRows = false;
            result.passes.push_back({std::move(own), {{result.outermost}}});
        }
        schedulePattern(*this, stages[i], i == 0 ? feeding : Feeding::Never, result);
    }
    result.innermost = result.passes.back().nest.back().level;
    return result;
}

Arrangement RuleCompiler::arrangement(const ir::Scope& scope, std::span<const ir::ScopeId> inputs)
{
    Arrangement result{.groups = scope.grouping.has_value()};
    for (ir::VariableId id = 0; id < rule.variables.size(); ++id) {
        if (m_isRead[id] && std::ranges::any_of(inputs, [&](ir::ScopeId each) { return rule.scopes[each].binds(id); }))
            result.carried.push_back(id);
    }
    if (!scope.grouping) {
        for (const ir::SortKey& key : scope.order)
            result.keys.push_back({formula(key.value), key.value.type, key.isDescending});
        return result;
    }
    for (const ir::Expr& key : scope.grouping->keys)
        result.keys.push_back({formula(key)});
    if (scope.grouping->start)
        result.start = formula(*scope.grouping->start);
    for (const auto& [variable, value] : scope.grouping->gathered) {
        if (!m_isRead[variable])
            continue;
        result.gathered.emplace_back(variable, formula(value));
        noteBinding(variable, 0, pathsOf(value));
    }
    return result;
}

std::vector<Formula> RuleCompiler::formulas(const ir::Exprs& expressions)
{
    std::vector<Formula> all;
    for (const ir::Expr& each : expressions)
        all.push_back(formula(each));
    return all;
}

Formula RuleCompiler::formula(const ir::Expr& expression)
{
    using Expr = ir::Expr;
    using Kind = Formula::Kind;
    return std::visit(
        ir::Overloaded{
            [](const Expr::Constant& constant) { return Formula{.text = constant.text}; },
            [&](const Expr::Use& use) {
                if (!rule.variables[use.variable].isFromSource())
                    throw Declined("the invented value $" + rule.variables[use.variable].name, rule.where);
                return variableAt(use.variable);
            },
            [&](const Expr::Call& called) { return call(*called.function, expression); },
            [&](const Expr::Comparison& form) { return comparison(form, expression.operands); },
            [&](const Expr::Conversion&) {
                if (!functions::valueSpaceOf(expression.type).canonical)
                    return formula(expression.operands.front());
                return Formula{
                    .kind = Kind::Conversion, .operands = formulas(expression.operands), .type = expression.type};
            },
            [&](const Expr::Invention& invention) -> Formula {
                throw Declined("the invented value new " + invention.function, rule.where);
            },
            [](const Expr::Parameter& parameter) { return Formula{.kind = Kind::Parameter, .text = parameter.name}; },
            [&](const Expr::Lookup& table) {
                Formula result{.kind = Kind::Lookup, .operands = formulas(expression.operands)};
                result.table = std::make_shared<Formula::Table>(table.entries->begin(), table.entries->end());
                if (table.fallback)
                    result.operands.push_back({.text = *table.fallback});
                return result;
            },
            [&](const Expr::Members& form) { return members(form, expression); }},
        expression.form);
}

Formula RuleCompiler::call(const functions::Function& function, const ir::Expr& whole)
{
    using Kind = Formula::Kind;
    const ir::Exprs& arguments = whole.operands;
    Formula result{.kind = Kind::Special, .function = &function};
    if (function.evaluation != ir::Evaluation::Strict) {
        result.operands = formulas(arguments);
        return result;
    }
    const bool takesNodes = std::ranges::count(arguments, ir::Type::Node, &ir::Expr::type) > 0;
    if (const auto onNodes = takesNodes ? onNodesCalled(function.name) : std::nullopt) {
        result.kind = Kind::OnNodes;
        result.onNodes = *onNodes;
        result.operands = formulas(arguments);
        return result;
    }
    result.kind = function.name == "concat" ? Kind::Concat : Kind::Call;
    if (takesNodes || (result.kind == Kind::Call && arguments.size() > Formula::mostArguments))
        throw Declined("this call of " + std::string(function.name), rule.where);
    // A function reads its own numbers, so it needs no conversion before it.
    for (const ir::Expr& each : arguments) {
        const bool isNumber = function.parameterType(result.operands.size()) == ir::Type::Number;
        result.operands.push_back(formula(isNumber ? each.unconverted() : each));
    }
    if (function.readsClock)
        result.operands = {{.kind = Kind::Parameter}};
    return result;
}

Formula RuleCompiler::comparison(const ir::Expr::Comparison& form, const ir::Exprs& operands)
{
    const bool isEquality = form.sign == "=" || form.sign == "!=";
    Formula result{.kind = isEquality ? Formula::Kind::Equality : Formula::Kind::Order,
                   .type = form.type,
                   .outcomes = outcomesOf(form.sign)};
    if ((operands.front().type == ir::Type::Node) != (operands.back().type == ir::Type::Node))
        throw Declined("a comparison of a node with a value", rule.where);
    for (const ir::Expr& side : operands)
        result.operands.push_back(formula(isEquality ? side : side.unconverted()));
    return result;
}

Formula RuleCompiler::members(const ir::Expr::Members& form, const ir::Expr& whole)
{
    return {.kind = Formula::Kind::Members,
            .operands = formulas(whole.operands),
            .variable = form.member,
            .rows = std::make_shared<Loop>(loop(form.scope, false)),
            .isSequence = whole.isSequence()};
}

} // namespace espalier::backend::stream
