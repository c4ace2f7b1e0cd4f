#pragma once

#include "ir/program.h"

namespace espalier::exchange {

/// A comparison that ties the value of a step to what is known, and that only a table of keys can serve.
///
/// In:   b = $b … where $a = $b + 1, with $a known
/// Out:  the key $b + 1, which must equal $a
struct KeyedProbe {
    struct Bound {
        std::string sign; ///< Of the key against the value.
        ir::Expr value;
    };

    ir::Expr key;
    ir::Type type = ir::Type::Untyped;
    std::vector<Bound> bounds; ///< One equality, or any number of `<` and its kin.
};

using ExprTest = std::function<bool(const ir::Expr&)>;

/// `isOwn` says that an expression needs nothing but the step's value. An equality goes before a range.
std::optional<KeyedProbe> keyedProbeIn(const ir::Exprs& conditions, const ExprTest& isOwn, const ExprTest& isKnown);

} // namespace espalier::exchange
