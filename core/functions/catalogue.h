#pragma once

#include "functions/types.h"

namespace espalier::functions {

/// The present values that a function is applied to.
using Arguments = std::span<const std::string_view>;

/// A function or an operator. The checker, the editor and every back end take all that they know of it from here.
struct Function {
    /// What a call does with a missing argument. A back end spells out each but the first in its own language.
    enum class Evaluation {
        Strict,   ///< Its result is missing too.
        Missing,  ///< It says whether the argument is.
        Coalesce, ///< It gives the first that is not.
        If,
        And, ///< To these, and to the condition of If, a missing value is false.
        Or,
        Not,
    };
    struct Parameter {
        std::string_view name;     ///< It ends in "?" if it may be left out, and in "…" if it may also repeat.
        Type type = Type::Untyped; ///< Untyped takes any value as it is spelt.
    };

    std::string_view name;
    std::vector<Parameter> parameters;
    /// That of Coalesce and If is the common type of what they pass on.
    Type result = Type::Untyped;
    /// A function of XPath, an operator, or with "local:" a function of the XQuery runtime library.
    std::string_view xpath;
    /// Of a Strict function. A Number or a Boolean is given in its canonical spelling.
    OptionalText (*implementation)(Arguments arguments) = nullptr;
    Evaluation evaluation = Evaluation::Strict;
    std::string_view sign;  ///< Set for an operator, which cannot be called by its name.
    bool isPartial = false; ///< Whether it has no result if its last argument is 0.

    [[nodiscard]] bool takes(std::size_t argumentCount) const;
    [[nodiscard]] Type parameterType(std::size_t argument) const;
    /// For people: "text, start, length?".
    [[nodiscard]] std::string synopsis() const;
};

/// The functions that rules call by name, then the operators, then the functions that only SQL has.
std::span<const Function> catalogue();
std::span<const Function> namedFunctions();
/// By its name, or an operator by its sign. Null if there is none.
const Function* findFunction(std::string_view name);
const Function* findOperator(std::string_view sign);

} // namespace espalier::functions
