#pragma once

#include "exchange/sql/procedure.h"
#include "exchange/target/target.h"

/// The order of siblings that `+` and `~` ask for, among the nodes that are left after all merges.
namespace espalier::exchange {

bool asksForOrder(const ir::Program& mapping);

/// The table of pairs of nodes: place and holder, later_place and later_holder, and is_next.
sql::CreateTable precedenceTable();

/// Fills that table from the lineage.
Procedure tabulatePrecedence(const ir::Program& mapping);

class Precedence {
public:
    /// A node by its place, and the row that holds it.
    using Node = std::pair<PlaceId, Id>;

    /// Reads the table, if the mapping has one.
    Precedence(const ir::Program& mapping, const TargetTree& tree, sql::Database& database);

    [[nodiscard]] bool ordersChildrenOf(PlaceId place) const { return m_parents.contains(place); }

    /// The indexes of the siblings, moved as little as the pairs need. Pairs that contradict each other are not met.
    [[nodiscard]] std::vector<std::size_t> arrange(const std::vector<Node>& siblings) const;

private:
    struct Follower {
        Node node;
        bool isNext = false;
    };

    std::set<PlaceId> m_parents;
    std::multimap<Node, Follower> m_followers;
};

} // namespace espalier::exchange
