#pragma once

#include "ir/program.h"

namespace espalier::exchange {

/// A comparison that ties the value of a step to what is known, and that only a table of keys can serve.
///
/// In:   b = $b … where $a = $b + 1, with $a known
/// Out:  the key $b + 1, which must equal $a
struct KeyedProbe {
    ir::NodeId step = 0;
    ir::Expr key;
    std::string sign; ///< Of the key against the value.
    ir::Expr value;
    ir::Type type = ir::Type::Untyped;
};

using ExprTest = std::function<bool(const ir::Expr&)>;

/// `isOwn` says that an expression needs nothing but the step's value.
std::vector<KeyedProbe> keyedProbesIn(const ir::Exprs& conditions, ir::NodeId step, const ExprTest& isOwn,
                                      const ExprTest& isKnown);

/// At most one with `<` or `<=` and one with `>` or `>=`, of one type, and then at most one equality. With an equality
/// come either both of the others or neither.
std::vector<KeyedProbe> bestOf(const std::vector<KeyedProbe>& probes);

} // namespace espalier::exchange
