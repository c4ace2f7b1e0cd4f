#pragma once

#include "query/front/lexer.h"

#include <cstdint>

/// A query as it is written.
namespace espalier::query::syntax {

struct Expression {
    enum class Kind {
        Null,
        String,
        Number,
        Boolean,
        Column,
        Star,
        Operator, ///< A sign, or one of: and, or, not, like, in, between, is null.
        Call,
        Case, ///< Conditions and their values in turn, then the value otherwise.
    };

    Kind kind = Kind::Null;
    std::string text;
    std::vector<Expression> operands;
    Range range;
    std::vector<std::string> qualifiers; ///< What stands before the dots of a column.
    bool isDistinct = false;
};

struct Ordering {
    Expression key;
    bool isDescending = false;
};

/// What may end a query, or the start tag of an element.
struct Clauses {
    std::vector<Expression> groupBy;
    std::optional<Expression> having;
    std::vector<Ordering> orderBy;
    std::optional<std::int64_t> limit;
    std::int64_t offset = 0;
    Range range;

    [[nodiscard]] bool empty() const { return range.begin == range.end; }
};

/// A column of the result, or a part of a SQL-X template.
struct Item {
    enum class Kind { Value, Attribute, Element };

    Kind kind = Kind::Value;
    std::string name;
    Expression value;
    Clauses clauses;
    std::vector<Item> children; ///< Attributes first.
    Range range;
};

struct Tableau {
    std::vector<Expression> link; ///< Empty for HICT; for a LICT, its reference and its element.
    std::string alias;
    Range range;
};

struct Select {
    bool isDistinct = false;
    std::vector<Item> items;
    std::vector<Tableau> from;
    std::vector<Expression> conditions;
    Clauses clauses;
    Range range; ///< Of the items.
};

/// Throws a Failure at the first error.
Select parse(const QueryText& source);

} // namespace espalier::query::syntax
