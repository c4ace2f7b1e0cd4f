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
        const std::string& name = rule.variables[id].name;
        return name.empty() ? "." : std::string(sigil) + name;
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
        return std::visit(Overloaded{[&](const Expr::Constant& constant) {
                                         return expression.type == Type::Number
                                                    ? constant.text
                                                    : language::stringLiteral(constant.text);
                                     },
                                     [&](const Expr::Use& use) { return variable(use.variable); },
                                     [&](const Expr::Call& call) {
                                         return call.function->sign.empty()
                                                    ? std::string(call.function->name) + '(' + operands(", ") + ')'
                                                    : operation(std::string(call.function->sign));
                                     },
                                     [&](const Expr::Comparison& comparison) { return operation(comparison.sign); },
                                     [&](const Expr::Conversion&) {
                                         return showsTypes
                                                    ? "as-" + nameOf(expression.type) + '(' + operands(", ") + ')'
                                                    : (*this)(expression.operands.front(), isOperand);
                                     },
                                     [&](const Expr::Invention& invention) {
                                         return "new " + invention.function + '(' + operands(", ") + ')';
                                     }},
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
        return m_spell.variable(id) + ": " + nameOf(use.type) + (use.mayBeMissing() ? "?" : "");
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
                    (own.isDistinct ? ", distinct" : ""));
        for (const NodeId top : own.pattern.nodes.front().children)
            step(own.pattern, top, 2);
        for (const VariableId let : own.lets)
            line(2, "let " + declaration(let) + " = " + m_spell(*m_rule.variables[let].definition));
        for (const Expr& filter : own.filters)
            line(2, "where " + m_spell(filter));
    }

    void step(const Pattern& pattern, NodeId id, std::size_t depth)
    {
        const Step& own = pattern.nodes[id];
        std::string words = (own.isCounted ? "each " : "some ") + label(own) + (own.isOptional ? "?" : "");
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
    for (const Allowance& allowance : program.allowances)
        text += allowance.statement() + '\n';
    for (const auto* constraints : {&program.keys, &program.dependencies}) {
        for (const Constraint& constraint : *constraints)
            text += constraint.statement + '\n';
    }
    for (const Rule& rule : program.rules)
        RulePrinter(rule, text += "\nrule " + rule.name + '\n').print();
    for (const Query& query : program.queries) {
        RulePrinter(query, text += "\nquery " + query.name + '\n').print();
        for (const VariableId variable : query.selected)
            text += "  select $" + query.variables[variable].name + '\n';
    }
    return text;
}

} // namespace espalier::ir
