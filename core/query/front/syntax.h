#pragma once

#include "query/front/lexer.h"

#include <cstdint>
#include <memory>

/// A query as it is written.
namespace espalier::query::syntax {

struct Compound;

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
        Case,     ///< Conditions and their values in turn, then the value otherwise.
        Subquery, ///< As a value.
        Exists,
        InSubquery,
    };

    Kind kind = Kind::Null;
    std::string text;
    std::vector<Expression> operands;
    Range range;
    std::vector<std::string> qualifiers; ///< What stands before the dots of a column.
    bool isDistinct = false;
    std::shared_ptr<const Compound> query;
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
    std::optional<Expression> on;
    bool isLeftJoined = false;
};

struct Select {
    bool isDistinct = false;
    std::vector<Item> items;
    std::vector<Tableau> from;
    std::optional<Expression> where;
    Clauses clauses;
    Range range; ///< Of the items.
};

/// One select, or the union of several.
struct Compound {
    std::vector<Select> parts;
    std::size_t distinctParts = 0; ///< Those up to the last `union` without `all`.
    Clauses ending;                ///< The `order by` and `limit` of a union.
};

/// Throws a Failure at the first error.
Compound parse(const QueryText& source);

} // namespace espalier::query::syntax
