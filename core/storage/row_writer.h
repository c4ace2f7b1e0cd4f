#pragma once

#include "relational/database.h"

namespace espalier::storage {

/// Inserts rows into one table, many to a statement, which takes less than half the time of one each.
class RowWriter {
public:
    RowWriter(sql::Database& database, sql::CreateTable table);

    /// Takes the row's values, and leaves others in their place, whose buffers can be used again.
    void add(std::span<sql::Value> row);
    void flush();

private:
    sql::Cursor prepare(std::size_t rows);
    void send(sql::Cursor& cursor);

    sql::Database& m_database;
    sql::CreateTable m_table;
    std::vector<sql::Value> m_values;
    std::size_t m_filled = 0;
    std::size_t m_bytes = 0;
    std::optional<sql::Cursor> m_fullBatch;
};

} // namespace espalier::storage
