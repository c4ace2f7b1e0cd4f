#pragma once

#include "authoring/model/node_path.h"
#include "functions/catalogue.h"

#include <optional>

namespace espalier::authoring {

/// An expression as a form shows it: with fields of the source in place of variables and paths, with each `let`
/// written out, and with the definitions that it uses.
///
/// In:   unit(upper-case($line/code))
/// Out:  Lookup unit, with its table ( Call upper-case ( Field /shop/order/line/code ) )
struct Term {
    enum class Kind {
        Blank,     ///< Not filled in yet.
        Text,      ///< A string or a number.
        Field,     ///< The text is its path.
        Written,   ///< What has no parts to show, such as a path with a filter. The text is the expression.
        Parameter, ///< The text of this and the following is a name, or an operator's sign.
        Call,
        Lookup,
        Function, ///< One of the project's own. Its last operand is its body.
    };

    Kind kind = Kind::Blank;
    std::string text;
    std::vector<Term> operands;
    /// As the project has it, which is how it stays until something in it is changed.
    std::string spelling;
    bool isList = false;                 ///< Whether a field may have several nodes here.
    bool isNew = false;                  ///< Whether the project has yet to define it.
    std::optional<std::string> fallback; ///< A parameter's default, or a lookup's `else`.
    functions::LookupEntries entries;
    std::vector<std::string> parameters; ///< Of a function.

    bool operator==(const Term&) const = default;

    static Term ofText(std::string value) { return {.kind = Kind::Text, .text = std::move(value)}; }
    static Term call(std::string function, std::vector<Term> arguments)
    {
        return {.kind = Kind::Call, .text = std::move(function), .operands = std::move(arguments)};
    }

    [[nodiscard]] bool calls(std::string_view function) const { return kind == Kind::Call && text == function; }
    [[nodiscard]] bool isLeaf() const { return kind != Kind::Call && kind != Kind::Lookup && kind != Kind::Function; }
    [[nodiscard]] std::size_t argumentCount() const { return operands.size() - (kind == Kind::Function ? 1 : 0); }
    /// Whether it reads as a step that is applied to its first argument.
    [[nodiscard]] bool hasSubject() const { return argumentCount() > 0 && !calls("if"); }
    /// The catalogue's entry of a call. Null for any other.
    [[nodiscard]] const functions::Function* function() const;
    [[nodiscard]] bool takesList(std::size_t argument) const;
    /// Each once, from left to right.
    [[nodiscard]] std::vector<Term> fields() const;
    /// Makes it print from its parts.
    void forgetSpellings();
};

} // namespace espalier::authoring
