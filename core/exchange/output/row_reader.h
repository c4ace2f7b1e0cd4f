#pragma once

#include "exchange/sql/ids.h"
#include "exchange/target/target_tree.h"
#include "relational/database.h"

#include <set>

namespace espalier::exchange {

/// Reads the rows of one table of the target, the children of one parent at a time. The tree has no recursion, so one
/// for each table is enough.
class RowReader {
public:
    RowReader(const TargetTree& tree, PlaceId owner, sql::Database& database);

    /// Asks for a column, and returns its place in the cursor. Call it before any row is read.
    std::size_t want(const std::string& column);

    /// Goes to before the first child of a row.
    void startAt(Id parent);
    /// Whether there is another.
    bool next();
    /// Goes to a row of that parent. This is quickest for the next one.
    void goTo(Id node);
    [[nodiscard]] const sql::Cursor& current() const { return m_node == m_reached ? *m_cursor : *m_detour; }
    [[nodiscard]] Id node() const { return m_node; }

private:
    sql::Cursor open(sql::Exprs conditions);

    sql::Database& m_database;
    sql::Source m_table;
    bool m_isUnderRoot;
    std::vector<std::string> m_columns{"node"};
    std::optional<sql::Cursor> m_cursor;
    std::optional<sql::Cursor> m_detour; ///< For a row that is read out of its turn.
    std::set<Id> m_early;                ///< Such rows, until `m_cursor` has passed them.
    Id m_reached = 0;                    ///< By `m_cursor`.
    Id m_node = 0;
};

} // namespace espalier::exchange
