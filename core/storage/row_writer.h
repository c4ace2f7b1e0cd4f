#pragma once

#include "relational/database.h"

namespace espalier::storage {

/// Inserts rows into one table, a batch at a time.
class RowWriter {
public:
    RowWriter(sql::RowSink& sink, sql::CreateTable table) : m_sink(sink), m_table(std::move(table)) {}

    void add(std::span<const sql::Value> row);
    void add(const sql::RowBatch& row);
    void flush();

private:
    void flushIfFull();

    sql::RowSink& m_sink;
    sql::CreateTable m_table;
    sql::RowBatch m_batch;
};

} // namespace espalier::storage
