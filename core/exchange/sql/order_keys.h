#pragma once

#include "exchange/sql/ids.h"
#include "schema/arrangement.h"

#include <map>
#include <utility>

namespace espalier::exchange {

/// Gives each row of a scope an order key: the first of a run of ids, one for each node and null that the row makes.
/// Scopes get their keys in the order in which they ask, and rows in the order of their numbers.
class OrderKeys {
public:
    struct Range {
        Id first = 0;
        Id idsPerRow = 0;

        sql::Expr operator()(const sql::Expr& rowNumber) const
        {
            return sql::plus(sql::infix("*", {rowNumber, sql::integer(idsPerRow)}), first);
        }
    };

    Range reserve(Id idsPerRow)
    {
        constexpr Id mostRows = Id{1} << 36U;
        m_widths[m_next] = idsPerRow;
        return {std::exchange(m_next, m_next + idsPerRow * mostRows), idsPerRow};
    }

    /// The order key of the row that made a node, and where the node stands among those of that row.
    [[nodiscard]] schema::Rank rankOf(Id node) const
    {
        const auto [first, width] = *std::prev(m_widths.upper_bound(node));
        return {node - (node - first) % width, (node - first) % width};
    }

private:
    Id m_next = 0;
    std::map<Id, Id> m_widths{{0, 1}, {ids::firstAdded, ids::perAddition}}; ///< By the first id of each range.
};

} // namespace espalier::exchange
