#include "xquery/runtime.h"

#include <algorithm>
#include <utility>

namespace espalier::xquery {
namespace {

using functions::Type;
using Evaluation = functions::Function::Evaluation;

Expr readAs(Type type, Expr text)
{
    return call("local:" + std::string(functions::valueSpaceOf(type).name), {std::move(text)});
}

Expr comparedNodes(const Expr& left, const std::string& sign, const Expr& right)
{
    Exprs relations;
    const auto allow = [&](bool isAllowed, const char* relation) {
        if (isAllowed)
            relations.push_back(infix(relation, {left, right}));
    };
    allow(sign == "!=" || sign.starts_with('<'), "<<");
    allow(sign == "!=" || sign.starts_with('>'), ">>");
    allow(sign != "!=" && sign.ends_with('='), "is");
    return anyOf(std::move(relations));
}

bool mayBeNumeral(const Typed& text)
{
    return text.expr.kind != Expr::Kind::String || functions::valueSpaceOf(Type::Number).canonical(text.expr.text);
}

Exprs expressionsOf(std::span<const Typed> values)
{
    Exprs all;
    std::ranges::transform(values, std::back_inserter(all), &Typed::expr);
    return all;
}

/// Makes text of the alternatives, unless all are held alike.
Type holdAlike(std::span<Typed> alternatives)
{
    const Type first = alternatives.front().heldAs;
    if (std::ranges::all_of(alternatives, [first](const Typed& each) { return each.heldAs == first; }))
        return first;
    std::ranges::transform(alternatives, alternatives.begin(), asText);
    return Type::Untyped;
}

/// A function takes and gives numbers and truth values as such, and all else as text.
Type passedAs(Type type)
{
    return type == Type::Number || type == Type::Boolean ? type : Type::Untyped;
}

/// BaseX takes a hyphen at the end of a character class only with a backslash.
std::string withEscapedHyphens(std::string pattern)
{
    for (std::size_t at = 0; at + 1 < pattern.size(); ++at) {
        if (pattern[at] == '\\')
            ++at;
        else if (pattern[at] == '-' && pattern[at + 1] == ']')
            pattern.insert(at++, 1, '\\');
    }
    return pattern;
}

Typed appliedStrictly(const functions::Function& function, std::vector<Typed> arguments, const FreshName& freshName)
{
    const std::string name(function.xpath);
    // XPath's own functions would take a missing argument for empty text.
    const bool passesOnMissing = function.xpath == function.sign || name.find(':') != std::string::npos;
    const bool picks = function.yield != functions::Function::Yield::Value;
    const bool takesSequence = !function.parameters.empty() && function.parameters.front().isSequence;
    Typed result{{}, passedAs(function.result), function.isPartial || !function.expects.empty() || picks};
    if (takesSequence) {
        Typed& members = arguments.front();
        members = asText(std::move(members));
        result.heldAs = picks ? members.heldAs : result.heldAs;
        result.mayBeMissing = result.mayBeMissing || (members.mayBeMissing && function.ofNothing.empty());
    }
    Clauses present;
    for (std::size_t i = takesSequence ? 1 : 0; i < arguments.size(); ++i) {
        Typed& argument = arguments[i];
        const Type wanted = function.parameterType(i);
        argument = converted(std::move(argument), wanted);
        argument = passedAs(wanted) == wanted ? std::move(argument) : asText(std::move(argument));
        // Flags could make the pattern a plain text.
        const bool hasFlags = arguments.size() == function.parameters.size();
        if (i == 1 && argument.expr.kind == Expr::Kind::String && !hasFlags &&
            function.parameters.back().name == "flags?")
            argument.expr.text = withEscapedHyphens(std::move(argument.expr.text));
        result.mayBeMissing = result.mayBeMissing || argument.mayBeMissing;
        if (argument.mayBeMissing && !passesOnMissing) {
            const std::string own = argument.expr.kind == Expr::Kind::Variable ? argument.expr.text : freshName();
            present.push_back(forEach(own, std::exchange(argument.expr, variable(own))));
        }
    }
    // A cast to what it is changes nothing, and neither does a function of many values that gets only one.
    const bool isIdle = arguments.size() == 1 && arguments.front().heldAs == result.heldAs &&
                        (name.starts_with("xs:") || function.parameters.back().name.ends_with("…"));
    Exprs operands = expressionsOf(arguments);
    result.expr =
        flwor(std::move(present), isIdle || function.xpath == function.sign ? infix(name, std::move(operands))
                                                                            : call(name, std::move(operands)));
    return result;
}

} // namespace

Typed literal(std::string text, Type type)
{
    if (type == Type::Boolean)
        return {boolean(text == "true"), type};
    if (type == Type::Number) {
        // BaseX keeps an xs:integer in 64 bits.
        constexpr std::size_t safeDigits = 4;
        return {numeral(text.size() > safeDigits && text.find('.') == std::string::npos ? text + ".0" : text), type};
    }
    Expr spelt = string(std::move(text));
    // The canonical spelling of a time is that of a moment.
    if (type > Type::Number)
        spelt = readAs(type == Type::Time ? Type::Moment : type, std::move(spelt));
    return {std::move(spelt), functions::valueSpaceOf(type).canonical ? type : Type::Untyped};
}

Typed asText(Typed value)
{
    Expr& own = value.expr;
    if (value.heldAs == Type::Node)
        return value;
    if (own.kind == Expr::Kind::Numeral)
        own = string(own.text.substr(0, own.text.size() - (own.text.ends_with(".0") ? 2 : 0)));
    else if (value.heldAs == Type::Number || value.heldAs == Type::Boolean)
        own = value.mayBeMissing ? mapped(std::move(own), call("string")) : call("string", {std::move(own)});
    else if (value.heldAs > Type::Number)
        own = call("local:canonical", {std::move(own)});
    value.heldAs = Type::Untyped;
    return value;
}

Typed converted(Typed value, Type type)
{
    if (value.heldAs == type)
        return value;
    const functions::ValueSpace& space = functions::valueSpaceOf(type);
    Typed text = asText(std::move(value));
    if (!space.canonical)
        return text;
    if (const auto known = text.expr.kind == Expr::Kind::String ? space.canonical(text.expr.text) : std::nullopt)
        return literal(*known, type);
    return {readAs(type, std::move(text.expr)), type, text.mayBeMissing || type >= Type::Number};
}

Expr sortKeyOf(Typed value, Type type)
{
    Expr own = converted(std::move(value), type).expr;
    if (type != Type::Untyped && type != Type::Double && type != Type::Duration)
        return own;
    return call("local:" + std::string(functions::valueSpaceOf(type).name) + "-key", {std::move(own)});
}

Typed compared(Type type, Typed left, const std::string& sign, Typed right)
{
    left = converted(std::move(left), type);
    right = converted(std::move(right), type);
    const bool isOrder = sign != "=" && sign != "!=";
    Expr holds;
    if (type == Type::Node) {
        holds = comparedNodes(left.expr, sign, right.expr);
        holds = left.mayBeMissing || right.mayBeMissing ? call("boolean", {std::move(holds)}) : holds;
    } else if (isOrder && type == Type::Untyped && mayBeNumeral(left) && mayBeNumeral(right)) {
        holds = infix(sign, {call("local:compare-untyped", {left.expr, right.expr}), integer(0)});
    } else if (isOrder && type != Type::Untyped) {
        holds = infix(sign, {sortKeyOf(std::move(left), type), sortKeyOf(std::move(right), type)});
    } else {
        holds = infix(sign, {left.expr, right.expr});
    }
    return {std::move(holds), Type::Boolean};
}

Typed applied(const functions::Function& function, std::vector<Typed> arguments, const FreshName& freshName)
{
    if (arguments.empty())
        return appliedStrictly(function, {}, freshName);
    const Expr& first = arguments.front().expr;
    switch (function.evaluation) {
    case Evaluation::Strict: break;
    case Evaluation::Missing: return {call("empty", {first}), Type::Boolean};
    case Evaluation::Coalesce: {
        const Type type = holdAlike(arguments);
        return {sequence(expressionsOf(arguments))[integer(1)], type,
                std::ranges::all_of(arguments, &Typed::mayBeMissing)};
    }
    case Evaluation::If: {
        const Type type = holdAlike(std::span(arguments).subspan(1));
        return {conditional(first, arguments[1].expr, arguments[2].expr), type,
                arguments[1].mayBeMissing || arguments[2].mayBeMissing};
    }
    case Evaluation::And: return {allOf(expressionsOf(arguments)), Type::Boolean};
    case Evaluation::Or: return {anyOf(expressionsOf(arguments)), Type::Boolean};
    case Evaluation::Not:
        return {first.kind == Expr::Kind::Call && first.text == "empty" ? call("exists", first.operands)
                                                                        : negation(first),
                Type::Boolean};
    }
    return appliedStrictly(function, std::move(arguments), freshName);
}

} // namespace espalier::xquery
