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

sql::Cursor RowReader::open(sql::Exprs conditions)
{
    sql::Select rows{.from = {m_table}, .where = std::move(conditions), .orderBy = {m_table["node"]}};
    for (const std::string& column : m_columns)
        rows.outputs.push_back({m_table[column]});
    return m_database.open(rows);
}

void RowReader::startAt(Id parent)
{
    if (!m_cursor)
        m_cursor = open(m_isUnderRoot ? sql::Exprs() : sql::Exprs{sql::equal(m_table["parent"], sql::parameter())});
    m_reached = m_node = 0;
    m_early.clear();
    m_cursor->reset();
    if (!m_isUnderRoot)
        m_cursor->bind(0, parent);
}

bool RowReader::next()
{
    const bool hasRow = m_cursor->step();
    m_reached = m_node = hasRow ? m_cursor->integer(0) : 0;
    return hasRow;
}

void RowReader::goTo(Id node)
{
    // The cursor waits at the first row that has not been read.
    for (bool isRead = m_reached == m_node; isRead && next();)
        isRead = m_early.erase(m_reached) > 0;
    m_node = node;
    if (m_reached == node)
        return;
    if (!m_detour)
        m_detour = open({sql::equal(m_table["node"], sql::parameter())});
    m_detour->reset();
    m_detour->bind(0, node);
    m_detour->step();
    m_early.insert(node);
}

} // namespace espalier::exchange
