#pragma once

#include "exchange/source/firings.h"
#include "exchange/sql/order_keys.h"

namespace espalier::exchange {

/// A scope that emits run in, or that has such a scope inside it.
struct Loop {
    std::vector<ir::NodeId> emits;
    std::vector<ir::VariableId> nulls;
    /// The loops directly inside it, each with the first emit that runs in it or further inside.
    std::vector<std::pair<ir::NodeId, ir::ScopeId>> inner;

    /// A row has a run of ids: for each emit one for its node and one for a token, and then one for each null.
    static Id numberOfEmit(std::size_t index) { return static_cast<Id>(2 * (index + 1)); }
    [[nodiscard]] Id numberOf(ir::VariableId null) const
    {
        return numberOfEmit(emits.size()) + (std::ranges::find(nulls, null) - nulls.begin());
    }
    [[nodiscard]] Id width() const { return numberOfEmit(emits.size()) + std::ssize(nulls); }
    /// How many of its inner loops stand before the emit.
    [[nodiscard]] std::size_t stretchOf(ir::NodeId emit) const;
};
using Loops = std::map<ir::ScopeId, Loop>;

Loops loopsOf(const ir::Rule& rule);

/// Gives the rows of each loop their order keys.
///
/// Mostly each loop gets a range of its own, and one key for a row. With `interleaves` the ids follow the order in
/// which nested loops would make the nodes: a row has a key for each stretch of its emits between two inner loops, and
/// the keys of those lie in between. `numbering` then gets the statements that count them.
std::map<ir::ScopeId, sql::Exprs> orderKeysOf(const Loops& loops, bool interleaves, Firings& firings, OrderKeys& keys,
                                              Procedure& numbering);

} // namespace espalier::exchange
