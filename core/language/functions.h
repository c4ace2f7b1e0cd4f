#pragma once

#include "language/syntax.h"

#include <span>

namespace espalier::language {

enum class ValueType { Text, Number, Boolean };

struct Let {
    std::string variable;
    Expression value;
    ValueType type = ValueType::Text;
};

/// A function of the language.
struct Function {
    static constexpr std::size_t anyNumber = 100;

    std::string_view name;
    std::string_view parameters; ///< For people: "text, start, length?".
    std::size_t fewest = 1;
    std::size_t most = 1;
    ValueType result = ValueType::Text;
};

std::span<const Function> functions();
const Function* findFunction(std::string_view name);

/// The type of an expression, which decides whether a comparison is numeric. `lets` are the ones it may use.
ValueType typeOf(const Expression& expression, std::span<const Let> lets);
bool isComparison(const Expression& expression);

} // namespace espalier::language
