#include "backend/stream/matcher.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace espalier::backend::stream {

using Kind = Formula::Kind;

Value Matcher::compute(const Formula& formula, Frame& frame)
{
    switch (formula.kind) {
    case Kind::Constant: return Value(formula.text);
    case Kind::Variable: return frame.values[formula.variable];
    case Kind::Parameter: {
        const auto found = m_parameters.find(formula.text);
        return found == m_parameters.end() ? Value() : Value(found->second);
    }
    case Kind::Call: return call(formula, frame);
    case Kind::Concat:
    case Kind::Tuple: return concatenate(formula, frame);
    case Kind::OnNodes: return callOnNodes(formula, frame);
    case Kind::Special: return callSpecial(formula, frame);
    case Kind::Equality:
    case Kind::Order: return Value::truth(compares(formula, frame));
    case Kind::Lookup: return lookUp(formula, frame);
    case Kind::Members: return membersOf(formula, frame);
    case Kind::Conversion: break;
    }
    const Value operand = evaluate(formula.operands.front(), frame);
    return operand ? kept(functions::valueSpaceOf(formula.type).canonical(operand.text())) : Value();
}

bool Matcher::holds(const Formula& condition, Frame& frame)
{
    if (condition.kind == Kind::Equality || condition.kind == Kind::Order)
        return compares(condition, frame);
    const Value value = evaluate(condition, frame);
    return value.isText() && value.text() == "true";
}

Value Matcher::call(const Formula& formula, Frame& frame)
{
    std::array<std::string_view, Formula::mostArguments> arguments;
    for (std::size_t i = 0; i < formula.operands.size(); ++i) {
        const Value argument = evaluate(formula.operands[i], frame);
        if (!argument)
            return i == 0 && !formula.function->ofNothing.empty() ? Value(formula.function->ofNothing) : Value();
        arguments[i] = argument.text();
    }
    return kept(formula.function->implementation(std::span(arguments).first(formula.operands.size())));
}

Value Matcher::concatenate(const Formula& formula, Frame& frame)
{
    const std::size_t start = m_text.size();
    const bool isWhole = std::ranges::all_of(formula.operands, [&](const Formula& operand) {
        const Value part = evaluate(operand, frame);
        if (formula.kind == Kind::Tuple)
            part.appendTo(m_text);
        else if (part)
            m_text += part.text();
        return static_cast<bool>(part);
    });
    const Value whole = isWhole ? Value(m_scratch->copy(std::string_view(m_text).substr(start))) : Value();
    m_text.resize(start);
    return whole;
}

Value Matcher::callOnNodes(const Formula& formula, Frame& frame)
{
    using OnNodes = Formula::OnNodes;
    const Value sequence = evaluate(formula.operands.front(), frame);
    const Value::Nodes nodes = sequence.nodes();
    const auto at = [&](std::size_t position) {
        return position >= 1 && position <= nodes.size() ? Value(nodes[position - 1]) : Value();
    };
    switch (formula.onNodes) {
    case OnNodes::Count: return kept(std::to_string(nodes.size()));
    case OnNodes::Exists: return Value::truth(!nodes.empty());
    case OnNodes::First: return at(1);
    case OnNodes::Last: return at(nodes.size());
    case OnNodes::Only: return nodes.size() == 1 ? at(1) : Value();
    case OnNodes::Member: {
        const Value position = evaluate(formula.operands.back(), frame);
        const std::string_view digits = position ? position.text() : "";
        std::size_t number = 0;
        return std::from_chars(digits.begin(), digits.end(), number).ptr == digits.end() ? at(number) : Value();
    }
    case OnNodes::InDocumentOrder: break;
    }
    std::vector<const SourceNode*> sorted(nodes.begin(), nodes.end());
    std::ranges::sort(sorted, {}, &SourceNode::number);
    const auto isSame = [](const SourceNode* one, const SourceNode* other) { return one->number == other->number; };
    sorted.erase(std::unique(sorted.begin(), sorted.end(), isSame), sorted.end());
    return Value(m_scratch->copy(Value::Nodes(sorted)));
}

Value Matcher::callSpecial(const Formula& formula, Frame& frame)
{
    const std::vector<Formula>& operands = formula.operands;
    const auto isTrue = [&](const Formula& operand) { return holds(operand, frame); };
    switch (formula.function->evaluation) {
    case ir::Evaluation::Missing: return Value::truth(!evaluate(operands.front(), frame));
    case ir::Evaluation::If: return evaluate(operands[isTrue(operands.front()) ? 1 : 2], frame);
    case ir::Evaluation::And: return Value::truth(std::ranges::all_of(operands, isTrue));
    case ir::Evaluation::Or: return Value::truth(std::ranges::any_of(operands, isTrue));
    case ir::Evaluation::Not: return Value::truth(!isTrue(operands.front()));
    case ir::Evaluation::Coalesce:
    case ir::Evaluation::Strict: break;
    }
    for (const Formula& operand : operands) {
        if (const Value value = evaluate(operand, frame))
            return value;
    }
    return {};
}

bool Matcher::compares(const Formula& formula, Frame& frame)
{
    const Value left = evaluate(formula.operands.front(), frame);
    const Value right = left ? evaluate(formula.operands.back(), frame) : Value();
    if (!right)
        return false;
    if (!left.isText()) {
        const auto sign = left.node().number <=> right.node().number;
        return formula.outcomes.holdsFor(std::is_lt(sign) ? -1 : std::is_gt(sign) ? 1 : 0);
    }
    if (formula.kind == Kind::Equality || !functions::valueSpaceOf(formula.type).sortKey)
        return formula.outcomes.holdsFor(left.text().compare(right.text()));
    const std::optional<int> order = functions::compare(formula.type, left.text(), right.text());
    return order && formula.outcomes.holdsFor(*order);
}

Value Matcher::lookUp(const Formula& formula, Frame& frame)
{
    const Value code = evaluate(formula.operands.front(), frame);
    if (!code)
        return {};
    if (const auto found = formula.table->find(code.text()); found != formula.table->end())
        return Value(found->second);
    return formula.operands.size() > 1 ? evaluate(formula.operands.back(), frame) : Value();
}

} // namespace espalier::backend::stream
