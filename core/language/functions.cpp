#include "language/functions.h"

#include <algorithm>
#include <array>

namespace espalier::language {
namespace {

constexpr std::array knownFunctions{
    Function{"missing", "value", 1, 1, ValueType::Boolean},
    Function{"coalesce", "value, fallback…", 1, Function::anyNumber},
    Function{"if", "condition, then, else", 3, 3},
    Function{"concat", "text, text…", 1, Function::anyNumber},
    Function{"upper-case", "text"},
    Function{"lower-case", "text"},
    Function{"normalize-space", "text"},
    Function{"string-length", "text", 1, 1, ValueType::Number},
    Function{"substring", "text, start, length?", 2, 3},
    Function{"substring-before", "text, part", 2, 2},
    Function{"substring-after", "text, part", 2, 2},
    Function{"contains", "text, part", 2, 2, ValueType::Boolean},
    Function{"starts-with", "text, part", 2, 2, ValueType::Boolean},
    Function{"ends-with", "text, part", 2, 2, ValueType::Boolean},
    Function{"matches", "text, pattern, flags?", 2, 3, ValueType::Boolean},
    Function{"replace", "text, pattern, replacement, flags?", 3, 4},
    Function{"number", "text", 1, 1, ValueType::Number},
    Function{"round", "number, places?", 1, 2, ValueType::Number},
};

/// The type of a function that returns one of its arguments.
ValueType commonType(std::span<const Expression> alternatives, std::span<const Let> lets)
{
    std::optional<ValueType> common;
    for (const Expression& alternative : alternatives) {
        const ValueType type = typeOf(alternative, lets);
        common = common.value_or(type) == type ? type : ValueType::Text;
    }
    return common.value_or(ValueType::Text);
}

} // namespace

std::span<const Function> functions()
{
    return knownFunctions;
}

const Function* findFunction(std::string_view name)
{
    const auto* found = std::ranges::find(knownFunctions, name, &Function::name);
    return found == knownFunctions.end() ? nullptr : found;
}

bool isComparison(const Expression& expression)
{
    return expression.kind == Expression::Kind::Operator && expression.text.find_first_of("=<>") != std::string::npos;
}

ValueType typeOf(const Expression& expression, std::span<const Let> lets)
{
    switch (expression.kind) {
    case Expression::Kind::Number: return ValueType::Number;
    case Expression::Kind::Variable: {
        const auto let = std::ranges::find(lets, expression.text, &Let::variable);
        return let == lets.end() ? ValueType::Text : let->type;
    }
    case Expression::Kind::Operator: {
        const bool isLogical = expression.text == "and" || expression.text == "or" || expression.text == "not";
        return isLogical || isComparison(expression) ? ValueType::Boolean : ValueType::Number;
    }
    case Expression::Kind::Call: {
        if (expression.text == "coalesce")
            return commonType(expression.operands, lets);
        if (expression.text == "if" && !expression.operands.empty())
            return commonType(std::span(expression.operands).subspan(1), lets);
        const Function* function = findFunction(expression.text);
        return function ? function->result : ValueType::Text;
    }
    default: return ValueType::Text;
    }
}

} // namespace espalier::language
