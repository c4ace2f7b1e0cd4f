#pragma once

#include "relational/sql.h"

/// The relational back end: scopes become SQL over inline tables, and the chase runs there.
///
/// A value is text if it is a constant, and an integer if it is a labelled null. SQLite sorts integers before text, so
/// max() picks a constant over a null.
namespace espalier::exchange {

/// Of a target node or a null. That of a node is its order key: siblings stand in the order of their ids.
using Id = std::int64_t;

namespace ids {

inline constexpr Id root = 1;
/// Those that rules make lie below this, in the ranges that OrderKeys hands out.
inline constexpr Id firstAdded = Id{1} << 61U;
/// What the chase adds at one go has room for this many nodes.
inline constexpr Id perAddition = 10'000;
/// The nulls of `new` are the greatest, so that a null which is made equal to one becomes that one.
inline constexpr Id firstInvented = Id{1} << 62U;

inline constexpr auto counter = "espalier_fresh";

/// The first id of another addition.
inline sql::Expr fresh()
{
    return sql::call(counter);
}

} // namespace ids

inline sql::Expr isConstant(sql::Expr value)
{
    return sql::equal(sql::call("typeof", {std::move(value)}), sql::string("text"));
}

inline sql::Expr isLabelledNull(sql::Expr value)
{
    return sql::equal(sql::call("typeof", {std::move(value)}), sql::string("integer"));
}

} // namespace espalier::exchange
