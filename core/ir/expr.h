#pragma once

#include "functions/catalogue.h"
#include "language/tokens.h"

#include <memory>
#include <variant>

/// The checked program. Names are resolved and types are known, so a back end looks nothing up.
namespace espalier::ir {

using functions::Type;
using Evaluation = functions::Function::Evaluation;
/// An index into the variables of a rule.
using VariableId = std::size_t;
/// An index into the scopes of a rule.
using ScopeId = std::size_t;

/// How many values an expression gives. One that gives none is missing.
enum class Cardinality { One, Optional, Many };

/// In:   where $amount > "9"      with $amount an xs:integer
/// Out:  Comparison(>, Conversion(Use amount), Constant 9), all of type Number
///
/// The functions below make expressions, and are the one place that works out their types and cardinalities.
struct Expr {
    struct Constant {
        std::string text;
        bool operator==(const Constant&) const = default;
    };
    struct Use {
        VariableId variable = 0;
        bool operator==(const Use&) const = default;
    };
    /// Each argument for a Number or a Boolean parameter has that type, and is canonical.
    struct Call {
        const functions::Function* function = nullptr;
        bool operator==(const Call&) const = default;
    };
    /// Both operands are canonical in `type`. It is false if one is missing.
    struct Comparison {
        std::string sign; ///< As in XPath: = != < <= > >=
        Type type = Type::Untyped;
        bool operator==(const Comparison&) const = default;
    };
    /// Its operand in the canonical spelling of its own type, or missing if that is no such value. A null stays.
    struct Conversion {
        bool operator==(const Conversion&) const = default;
    };
    /// `new f(…)`: the same labelled null for the same operands.
    struct Invention {
        std::string function;
        bool operator==(const Invention&) const = default;
    };

    /// A `param`, which a run gives its value.
    struct Parameter {
        std::string name;
        bool operator==(const Parameter&) const = default;
    };
    /// What a `lookup` has for its operand. That and the keys are canonical in one type.
    struct Lookup {
        std::string name;
        std::shared_ptr<const std::vector<std::pair<std::string, std::string>>> entries;
        std::optional<std::string> fallback;
        bool operator==(const Lookup& other) const { return name == other.name; }
    };
    /// The values of a variable in the rows of a scope, without the missing ones. That scope runs once for each row at
    /// which this is read. The operands are the variables that it takes from there.
    struct Members {
        ScopeId scope = 0;
        VariableId member = 0;
        bool operator==(const Members&) const = default;
    };

    std::variant<Constant, Use, Call, Comparison, Conversion, Invention, Parameter, Lookup, Members> form;
    std::vector<Expr> operands;
    Type type = Type::Untyped;
    Cardinality cardinality = Cardinality::One;
    bool mayBeNull = false;
    /// Whether it was computed in its type, so that it has the canonical spelling and not that of a document.
    bool isCanonical = false;
    language::Range range; ///< In the project's text.

    /// Where they stand in the text does not count.
    bool operator==(const Expr& other) const
    {
        return form == other.form && operands == other.operands && type == other.type;
    }

    /// Null if it has another form.
    template <typename Form>
    [[nodiscard]] const Form* as() const
    {
        return std::get_if<Form>(&form);
    }
    [[nodiscard]] bool mayBeMissing() const { return cardinality != Cardinality::One; }
    [[nodiscard]] bool isSequence() const { return cardinality == Cardinality::Many; }
    [[nodiscard]] bool calls(Evaluation evaluation) const;
    [[nodiscard]] bool calls(std::string_view function) const;
    [[nodiscard]] bool compares(std::string_view sign) const;
    /// Whether this step of it can have no result although all its operands are present.
    [[nodiscard]] bool mayFail() const;
    /// Itself, or the operand of a conversion.
    [[nodiscard]] const Expr& unconverted() const { return as<Conversion>() ? operands.front() : *this; }
    /// Whether it gives its first operand with the marks of QNames put on or taken off, which a project does not show.
    [[nodiscard]] bool changesMarks() const { return calls("as-spelt") || calls("as-names") || calls("local-parts"); }
    /// The variable that it is just a use of.
    [[nodiscard]] std::optional<VariableId> variable() const;
    /// Those that it uses itself, each once, from left to right.
    [[nodiscard]] std::vector<VariableId> variables() const;
};
using Exprs = std::vector<Expr>;

/// Lets std::visit take a lambda for each form.
template <typename... Cases>
struct Overloaded : Cases... {
    using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

Expr constant(std::string text, Type type = Type::Untyped);
Expr call(const functions::Function& function, Exprs arguments);
Expr call(std::string_view entry, Exprs arguments);
/// Reads both sides as the type that functions::comparisonType() chooses.
Expr comparison(std::string sign, Expr left, Expr right);
Expr invention(std::string function, Exprs arguments);
Expr lookup(const Expr::Lookup& table, Expr key);
/// The one member of a sequence. With several it fails.
Expr theOnly(Expr sequence);
/// The value, canonical in the type. Two values of one type are equal just if these are.
Expr readAs(Type type, Expr value);
/// As in XPath, text counts as true unless it is empty, and a number unless it is 0.
Expr truthOf(Expr value);

Expr isMissing(Expr value);
Expr isPresent(Expr value);
Expr negation(Expr condition);
Expr allOf(Exprs conditions);
Expr anyOf(Exprs conditions);

} // namespace espalier::ir
