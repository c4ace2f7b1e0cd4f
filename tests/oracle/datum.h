#pragma once

#include "oracle/rules.h"

namespace espalier::oracle {

/// A present value that a computation could not take.
struct Loss {
    enum class Fate {
        Unreceived, ///< The result is missing for it.
        Decisive,   ///< A condition went one way for it.
        Doubtful,   ///< The computation need not have been made, or what received it passed the gap on.
        Received,   ///< By coalesce or missing.
    };

    const Term* operand = nullptr;
    std::string path; ///< Of the value in the source. A computed one has none.
    Fate fate = Fate::Unreceived;
};

using Losses = std::vector<Loss>;

/// What a variable or a term stands for.
struct Datum {
    Value value;
    Domain domain = Domain::Untyped;
    std::string path; ///< Of the node that it is the value of.
    Losses losses;

    static Datum ofText(std::string text) { return {Value::constant(std::move(text))}; }
    static Datum ofNumber(const Number& number) { return {Value::constant(number.text()), Domain::Number}; }
    static Datum ofTruth(bool holds) { return {Value::constant(holds ? "true" : "false"), Domain::Boolean}; }

    /// As a condition.
    [[nodiscard]] bool isTrue() const;
};

/// Applies = != < <= > or >=. A side that cannot be read as the other's type is among the result's losses, without its
/// operand. A null equals itself, and passes no other test.
Datum compared(const Datum& left, const std::string& sign, const Datum& right);

} // namespace espalier::oracle
