#include "storage/row_writer.h"

namespace espalier::storage {

void RowWriter::add(std::span<const sql::Value> row)
{
    for (const sql::Value& value : row)
        m_batch.add(sql::viewOf(value));
    flushIfFull();
}

void RowWriter::add(const sql::RowBatch& row)
{
    m_batch.add(row);
    flushIfFull();
}

void RowWriter::flushIfFull()
{
    if (m_batch.bytes() >= sql::RowBatch::usualBytes)
        flush();
}

void RowWriter::flush()
{
    if (m_batch.size() > 0)
        m_sink.insert(m_table, m_batch);
    m_batch.clear();
}

} // namespace espalier::storage
