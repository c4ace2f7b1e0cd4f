#pragma once

#include "functions/catalogue.h"
#include "query/front/member_types.h"
#include "query/tree/schema_tree.h"

namespace espalier::query {

using functions::Type;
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
        Cell,     ///< One of the values of a subquery's row, within a Subquery.
        // Values. All but the first two are NULL if an operand is.
        Case, ///< Conditions and their values in turn, then the value otherwise.
        Coalesce,
        Conversion, ///< Its operand in the canonical spelling of the type, or NULL if it is no such value.
        Key,        ///< A text that compares as its operand does in the reading `keyedAs`.
        Call,
        Aggregate, ///< Its operand, then the identities of the nodes that it counts once.
        Subquery, ///< Its first operand, for the first row of the subquery that meets the others, which are conditions.
        // Conditions.
        And,
        Or,
        Compare,
        Present,
        Test,     ///< A function that holds or not.
        HasToken, ///< A list, and one of its tokens.
    };

    Kind kind = Kind::Null;
    Type type = Type::Untyped; ///< Of a Compare: the type that its sides are read as.
    /// A literal, a sign as in XPath, or an aggregate's name. The aggregate "first" goes by document order.
    std::string text;
    std::vector<Term> operands;
    const functions::Function* function = nullptr; ///< Of a Call or a Test.
    ColumnId column = 0;
    NodeId ancestor = 0;
    bool isNegated = false;
    bool isDistinct = false; ///< Of an aggregate: whether it counts each value once, and not each node.
    std::string separator;   ///< Of string_agg.
    std::size_t subquery = 0;
    std::size_t cell = 0;
    bool isSpelt = false; ///< Of a Cell: whether it may not be canonical.
    /// Of a Value or a Cell: whether each QName in it is marked with its namespace, as a comparison needs it.
    bool isMarked = false;
    MemberTypes reading; ///< If there is one, it decides how the value compares, and not the type.
    MemberTypes keyedAs;

    bool operator==(const Term&) const = default;

    [[nodiscard]] bool isColumn() const { return kind >= Kind::Value && kind <= Kind::Ancestor; }
    [[nodiscard]] bool isCondition() const { return kind >= Kind::And; }
    /// Whether it is an aggregate that gives one of its operand's values.
    [[nodiscard]] bool picks() const;
    /// Whether equal values of it have one spelling.
    [[nodiscard]] bool isCanonical() const;
    /// Whether it passes on a value that `isMarked`.
    [[nodiscard]] bool hasMarks() const;
    /// Whether it can be NULL although no operand is.
    [[nodiscard]] bool mayFail() const;
    /// Adds the columns that it reads, in aggregates too.
    void addColumnsTo(ColumnSet& set) const;
    [[nodiscard]] ColumnSet columns() const;
    /// The columns whose NULL makes the value NULL, or the condition fail.
    [[nodiscard]] ColumnSet neededColumns() const;
    [[nodiscard]] std::vector<const Term*> aggregates() const;
    /// Whether hasRow() made it.
    [[nodiscard]] bool testsForRow() const;
    /// Whether it has a Cell outside of the Subquery that gives it a row.
    [[nodiscard]] bool hasFreeCells(std::set<std::size_t> bound = {}) const;
};

using Terms = std::vector<Term>;

/// Any fact but a value, which Query::valueOf() gives with its type.
Term factOf(Term::Kind fact, ColumnId column);
/// The text must be canonical in the type.
Term literal(std::string text, Type type = Type::Number);
Term readAs(Type type, Term value);
/// Two values are in one group just if their keys are equal.
Term groupingKeyOf(Term value);
/// The same QName, with marks or without them. A cell of a subquery stays as it is.
Term withMarks(Term value, bool isMarked = true);
/// A Value that stands for a cell which holds this value, and compares as that does.
Term standInFor(const Term& value);
/// It counts each combination of the nodes in its operand once.
Term aggregateOf(std::string function, Term operand);

/// Whether a row of the subquery meets all the conditions.
Term hasRow(std::size_t subquery, Terms conditions);
/// The type in which alternatives compare. A string takes that of the others if it is a value of it.
Type commonTypeOf(const Terms& alternatives);
/// The reading that all of them have, apart from strings and NULL.
MemberTypes commonReadingOf(const Terms& alternatives);

Term comparison(std::string sign, Term a, Term b);
Term isPresent(Term value);
Term anyPresent(const Terms& values);
Term junctionOf(Term::Kind kind, Terms conditions);
/// True where the condition is false. Where it is unknown, neither is.
Term negated(Term condition);

/// Adds the identities of the columns that stand outside of aggregates.
void addBareColumns(const Term& term, Terms& identities);
void addOnce(Terms& terms, Term term);
void addConjuncts(Terms& conjuncts, Term condition);

} // namespace espalier::query
