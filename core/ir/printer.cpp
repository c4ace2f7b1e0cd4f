#include "ir/printer.h"

#include "base/text_tools.h"

namespace espalier::ir {
namespace {

std::string nameOf(Type type)
{
    return std::string(functions::valueSpaceOf(type).name);
}

struct Speller {
    const Rule& rule;
    std::string_view sigil = "$";
    bool showsTypes = false;

    [[nodiscard]] std::string variable(VariableId id) const
    {
        const Variable& own = rule.variables[id];
        if (!own.name.empty())
            return (own.name.starts_with('/') ? "" : std::string(sigil)) + own.name;
        if (own.kind == Variable::Kind::Position)
            return "position()";
        if (showsTypes)
            return '#' + std::to_string(id);
        return own.definition ? (*this)(*own.definition, true) : ".";
    }

    [[nodiscard]] std::string members(const Expr::Members& sequence) const
    {
        const Variable& member = rule.variables[sequence.member];
        if (showsTypes)
            return '(' + variable(sequence.member) + " of scope " + std::to_string(sequence.scope + 1) + ')';
        if (member.kind == Variable::Kind::Matched && member.name.empty()) {
            const Pattern& pattern = rule.scopes[member.scope].pattern;
            const std::optional<Expr>& origin = pattern.nodes[member.step].origin;
            const bool isDistinct = origin && rule.scopes[sequence.scope].grouping;
            return isDistinct ? "distinct(" + (*this)(*origin) + ')' : pattern.pathTo(member.step);
        }
        return member.kind == Variable::Kind::Matched ? variable(sequence.member)
                                                      : "for … return " + variable(sequence.member);
    }

    [[nodiscard]] std::string operator()(const Expr& expression, bool isOperand = false) const
    {
        const auto operands = [&](const std::string& separator) {
            std::vector<std::string> parts;
            for (const Expr& operand : expression.operands)
                parts.push_back((*this)(operand, separator != ", "));
            return joined(parts, separator);
        };
        const auto operation = [&](const std::string& sign) {
            const std::string whole = (expression.operands.size() == 1 ? sign + ' ' : "") + operands(' ' + sign + ' ');
            return isOperand ? '(' + whole + ')' : whole;
        };
        return std::visit(
            Overloaded{[&](const Expr::Constant& constant) {
                           return expression.type == Type::Number ? constant.text
                                                                  : language::stringLiteral(constant.text);
                       },
                       [&](const Expr::Use& use) { return variable(use.variable); },
                       [&](const Expr::Call& call) {
                           if (expression.calls("only") && !showsTypes)
                               return operands(", ");
                           return call.function->sign.empty()
                                      ? std::string(call.function->name) + '(' + operands(", ") + ')'
                                      : operation(std::string(call.function->sign));
                       },
                       [&](const Expr::Comparison& comparison) { return operation(comparison.sign); },
                       [&](const Expr::Conversion&) {
                           return showsTypes ? "as-" + nameOf(expression.type) + '(' + operands(", ") + ')'
                                             : (*this)(expression.operands.front(), isOperand);
                       },
                       [&](const Expr::Invention& invention) {
                           return "new " + invention.function + '(' + operands(", ") + ')';
                       },
                       [&](const Expr::Parameter& parameter) { return std::string(sigil) + parameter.name; },
                       [&](const Expr::Lookup& table) { return table.name + '(' + operands(", ") + ')'; },
                       [&](const Expr::Members& sequence) { return members(sequence); }},
            expression.form);
    }
};

class RulePrinter {
public:
    RulePrinter(const Rule& rule, std::string& text) : m_rule(rule), m_spell{rule, "$", true}, m_text(text) {}

    void print()
    {
        for (ScopeId id = 0; id < m_rule.scopes.size(); ++id)
            scope(id);
        for (const NodeId top : m_rule.to.nodes.front().children)
            emit(top, 1);
        for (const Expr& condition : m_rule.targetConditions)
            line(1, "require " + m_spell(condition));
    }

private:
    void line(std::size_t depth, const std::string& words) { m_text += std::string(2 * depth, ' ') + words + '\n'; }

    [[nodiscard]] std::string declaration(VariableId id) const
    {
        const Expr& use = m_rule.variables[id].use;
        return m_spell.variable(id) + ": " + nameOf(use.type) +
               (use.isSequence()     ? "*"
                : use.mayBeMissing() ? "?"
                                     : "");
    }

    static std::string label(const Node& node)
    {
        constexpr std::array axes{"", "//", "+ ", "~ "};
        return axes.at(static_cast<std::size_t>(node.axis)) + node.spelling;
    }

    void scope(ScopeId id)
    {
        const Scope& own = m_rule.scopes[id];
        line(1, "scope " + std::to_string(id + 1) + (own.parent ? " in scope " + std::to_string(*own.parent + 1) : "") +
                    (own.input ? ", after scope " + std::to_string(*own.input + 1) : "") +
                    (own.isDistinct ? ", distinct" : ""));
        if (own.grouping)
            grouping(*own.grouping);
        for (const SortKey& key : own.order)
            line(2, "order by " + m_spell(key.value) + (key.isDescending ? " descending" : ""));
        for (const NodeId top : own.pattern.nodes.front().children)
            step(own.pattern, top, 2);
        for (const VariableId let : own.lets)
            line(2, "let " + declaration(let) + " = " + m_spell(*m_rule.variables[let].definition));
        for (const Expr& filter : own.filters)
            line(2, "where " + m_spell(filter));
    }

    void grouping(const Grouping& own)
    {
        for (const Expr& key : own.keys)
            line(2, "group by " + m_spell(key));
        if (own.start)
            line(2, "group starting with " + m_spell(*own.start));
        for (const auto& [variable, value] : own.gathered)
            line(2, "gather " + declaration(variable) + " of " + m_spell(value));
    }

    void step(const Pattern& pattern, NodeId id, std::size_t depth)
    {
        const Step& own = pattern.nodes[id];
        std::string words = own.isNegated ? "no " : own.isFolded ? "the " : own.isCounted ? "each " : "some ";
        words += (own.origin ? "of " + m_spell(*own.origin) : label(own)) + (own.isOptional ? "?" : "");
        for (const std::size_t position : own.positions)
            words += '[' + (position == language::Position::last ? "last()" : std::to_string(position)) + ']';
        if (own.alias)
            words += " as " + m_spell.variable(*own.alias);
        if (own.value)
            words += (own.value->isToken ? " token" : "") +
                     (own.test ? " where " + m_spell(*own.test) : " → " + declaration(own.slot));
        line(depth, words);
        for (const NodeId child : own.children)
            step(pattern, child, depth + 1);
    }

    void emit(NodeId id, std::size_t depth)
    {
        const Emit& own = m_rule.to.nodes[id];
        std::string words = "emit " + label(own);
        if (own.alias)
            words += " as " + m_spell.variable(*own.alias);
        if (own.identity)
            words += " as " + m_spell(*own.identity);
        if (own.value)
            words += (own.value->isToken ? " has " : " = ") + m_spell(own.value->term);
        if (own.content && own.content != id && !m_rule.to.nodes[*own.content].children.empty())
            words += " as for scope " +
                     std::to_string(m_rule.to.nodes[m_rule.to.nodes[*own.content].children.front()].scope + 1);
        if (own.scope != m_rule.to.nodes[own.parent].scope)
            words += " for scope " + std::to_string(own.scope + 1);
        line(depth, own.condition ? words + " if " + m_spell(*own.condition) : words);
        for (const NodeId child : own.children)
            emit(child, depth + 1);
    }

    const Rule& m_rule;
    Speller m_spell;
    std::string& m_text;
};

} // namespace

std::string spell(const Expr& expression, const Rule& rule, std::string_view sigil)
{
    return Speller{rule, sigil}(expression);
}

std::string print(const Program& program)
{
    std::string text;
    for (const Parameter& parameter : program.parameters)
        text += "param $" + parameter.name +
                (parameter.preset ? " = " + language::stringLiteral(*parameter.preset) : "") + '\n';
    for (const Allowance& allowance : program.allowances)
        text += allowance.statement() + '\n';
    for (const auto* constraints : {&program.keys, &program.dependencies}) {
        for (const Constraint& constraint : *constraints)
            text += constraint.statement + '\n';
    }
    for (const Rule& rule : program.rules)
        RulePrinter(rule, text += "\nrule " + rule.name + '\n').print();
    for (const Query& query : program.queries) {
        RulePrinter(query, text += "\nquery " + query.name + (query.isOnSource ? " on source\n" : "\n")).print();
        for (const VariableId variable : query.selected)
            text += "  select $" + query.variables[variable].name + '\n';
    }
    return text;
}

} // namespace espalier::ir
