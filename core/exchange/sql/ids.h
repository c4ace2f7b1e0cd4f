#pragma once

#include "relational/sql.h"

/// The mapping engine: rules become SQL over inline tables, and the chase runs there.
///
/// A value is text if it is a constant, and an integer if it is a labelled null. SQLite sorts integers before text, so
/// max() picks a constant over a null.
namespace espalier::exchange {

/// Of a target node or a null. It is made of the rule, the firing and the step, from the highest digits to the lowest,
/// so ids sort in the order that siblings should have, and each says where it came from.
using Id = std::int64_t;

namespace ids {

inline constexpr Id root = 1;
inline constexpr Id perFiring = 10'000;
inline constexpr Id perRule = perFiring * 10'000'000'000;
/// Within a firing the steps count from 0, and the nulls of its variables from here.
inline constexpr Id firstVariable = 1'000;
/// The token that a step with `has` makes is numbered like the step, but from here.
inline constexpr Id firstToken = 2'000;
/// Where the ids of what no rule made begin. Those of `new` lie below the first rule's.
inline constexpr Id firstAdded = perRule * 9'000;

constexpr Id ofRule(std::size_t rule)
{
    return static_cast<Id>(rule + 1) * perRule;
}
constexpr std::size_t ruleOf(Id id)
{
    return static_cast<std::size_t>(id / perRule - 1);
}
constexpr Id firingOf(Id id)
{
    return id % perRule / perFiring;
}
constexpr std::size_t stepOf(Id id)
{
    return static_cast<std::size_t>(id % firstVariable);
}

inline constexpr auto counter = "espalier_fresh";

/// The next id after `firstAdded`, with room for a firing's steps after it.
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
