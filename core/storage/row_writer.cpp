#include "storage/row_writer.h"

#include "base/text_tools.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::storage {
namespace {

constexpr std::size_t valuesInBatch = 256;
constexpr std::size_t bytesInBatch = 1U << 20U;

} // namespace

RowWriter::RowWriter(sql::Database& database, sql::CreateTable table) : m_database(database), m_table(std::move(table))
{
}

void RowWriter::add(std::span<sql::Value> row)
{
    m_values.resize(std::max<std::size_t>(1, valuesInBatch / row.size()) * row.size());
    for (sql::Value& value : row) {
        if (const auto* text = std::get_if<std::string>(&value))
            m_bytes += text->size();
        std::swap(m_values[m_filled++], value);
    }
    if (m_filled == m_values.size()) {
        if (!m_fullBatch)
            m_fullBatch = prepare(m_filled / row.size());
        send(*m_fullBatch);
    } else if (m_bytes > bytesInBatch) {
        flush();
    }
}

void RowWriter::flush()
{
    if (m_filled == 0)
        return;
    sql::Cursor cursor = prepare(m_filled / m_table.columns.size());
    send(cursor);
    m_values.clear();
}

sql::Cursor RowWriter::prepare(std::size_t rows)
{
    const std::string row = '(' + joined(std::vector<std::string>(m_table.columns.size(), "?"), ",") + ')';
    // OR FAIL spares SQLite a journal for undoing half a statement.
    return m_database.prepare("INSERT OR FAIL INTO " + sql::identifier(m_table.table) + " VALUES " +
                              joined(std::vector(rows, row), ","));
}

void RowWriter::send(sql::Cursor& cursor)
{
    for (std::size_t i = 0; i < m_filled; ++i)
        cursor.bind(static_cast<int>(i),
                    std::visit([](const auto& value) { return sql::ValueView(value); }, m_values[i]));
    cursor.step();
    m_filled = m_bytes = 0;
}

} // namespace espalier::storage
