#pragma once

#include "query/tree/schema_tree.h"

namespace espalier::query {

using ColumnId = std::size_t;
using ColumnSet = std::set<ColumnId>;

/// A checked expression. Conversions are explicit and negations stand at the leaves, so a condition is simply true or
/// not, and neither translation needs a third truth value.
struct Term {
    enum class Kind {
        Null,
        Literal,
        // Facts about the node in a column.
        Value,
        Position,
        Identity,
        Order,    ///< Grows in document order.
        Ancestor, ///< The identity of the `ancestor` that it is within.
        // Values. All but the first two are NULL if an operand is.
        Case, ///< Conditions and their values in turn, then the value otherwise.
        Coalesce,
        ToText,
        ToNumber,
        Call,
        Aggregate, ///< Its operand, then the identities of the nodes that it counts once.
        // Conditions.
        And,
        Or,
        Compare,
        Present,
        Test,     ///< A function that holds or not.
        HasToken, ///< A list, and one of its tokens.
    };
    enum class Type { Text, Number, Node, Condition };

    Kind kind = Kind::Null;
    Type type = Type::Text;
    std::string text; ///< A literal, a sign or a function's name.
    std::vector<Term> operands;
    ColumnId column = 0;
    NodeId ancestor = 0;
    bool isNegated = false;
    bool isDistinct = false; ///< Of an aggregate: whether it counts each value once, and not each node.

    bool operator==(const Term&) const = default;

    [[nodiscard]] bool isColumn() const { return kind >= Kind::Value && kind <= Kind::Ancestor; }
    [[nodiscard]] bool isCondition() const { return type == Type::Condition; }
    /// Adds the columns that it reads, in aggregates too.
    void addColumnsTo(ColumnSet& set) const;
    [[nodiscard]] ColumnSet columns() const;
    /// The columns whose NULL makes the value NULL, or the condition fail.
    [[nodiscard]] ColumnSet neededColumns() const;
    [[nodiscard]] std::vector<const Term*> aggregates() const;
};

Term factOf(Term::Kind fact, ColumnId column);
Term comparison(std::string sign, Term a, Term b);
/// NULL for a text that is no numeral.
Term asNumber(Term value);
Term asText(Term value);
/// True where the condition is false. Where it is unknown, neither is.
Term negated(Term condition);

/// A function of the query language. Its parameters are a letter each: t for text, n for a number.
struct Function {
    std::string_view name;
    std::string_view parameters;
    std::size_t fewest = 1;
    Term::Type result = Term::Type::Text;
    std::string_view sqlName;
    std::string_view xqueryName; ///< Or its sign.
};

const std::vector<Function>& functions();
const Function* functionCalled(std::string_view name);

} // namespace espalier::query
