#include "exchange/output/row_reader.h"

#include <algorithm>

namespace espalier::exchange {

RowReader::RowReader(const TargetTree& tree, PlaceId owner, sql::Database& database)
    : m_database(database), m_table(tree.tableOf(owner)),
      m_isUnderRoot(tree[tree[owner].parent].owner == TargetTree::root)
{
    if (!m_isUnderRoot)
        database.execute(sql::CreateIndex{m_table.table, {sql::column({}, "parent")}});
}

std::size_t RowReader::want(const std::string& column)
{
    const auto index = static_cast<std::size_t>(std::ranges::find(m_columns, column) - m_columns.begin());
    if (index == m_columns.size())
        m_columns.push_back(column);
    return index;
}

void RowReader::open()
{
    sql::Select rows{.from = {m_table}};
    // A view is in this order too, but SQLite cannot tell, and would sort it.
    if (!m_database.isView(m_table.table))
        rows.orderBy = {m_table["node"]};
    for (const std::string& column : m_columns)
        rows.outputs.push_back({m_table[column]});
    if (!m_isUnderRoot)
        rows.where = {sql::equal(m_table["parent"], sql::parameter())};
    m_cursor = m_database.open(rows);
}

void RowReader::startAt(Id parent)
{
    if (!m_cursor)
        open();
    m_cursor->reset();
    if (!m_isUnderRoot)
        m_cursor->bind(0, parent);
}

bool RowReader::next()
{
    const bool hasRow = m_cursor->step();
    m_node = hasRow ? m_cursor->integer(0) : 0;
    return hasRow;
}

} // namespace espalier::exchange
