#pragma once

#include "relational/database.h"

namespace espalier::storage {

/// Inserts rows into one table, a batch at a time.
class RowWriter {
public:
    RowWriter(sql::Engine& engine, sql::CreateTable table) : m_engine(engine), m_table(std::move(table)) {}

    void add(std::span<const sql::Value> row);
    void flush();

private:
    sql::Engine& m_engine;
    sql::CreateTable m_table;
    sql::RowBatch m_batch;
};

} // namespace espalier::storage
