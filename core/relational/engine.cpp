#include "relational/engine.h"

namespace espalier::sql {

void RowWriter::flush()
{
    if (m_batch.size() > 0)
        m_sink.insert(m_table, m_batch);
    m_batch.clear();
}

RowWriter Engine::create(const CreateTable& table)
{
    execute(table);
    return {*this, table};
}

std::int64_t Engine::integer(const Select& query)
{
    std::int64_t result = 0;
    forEachRow(query, [&](Row row) {
        if (const auto* number = std::get_if<std::int64_t>(&row.front()))
            result = *number;
    });
    return result;
}

void copyTable(const CreateTable& table, Engine& from, Engine& to)
{
    to.execute(DropTable{table.table});
    RowWriter rows = to.create(table);
    Select all{.from = {sql::table(table.table)}};
    for (const Column& column : table.columns)
        all.outputs.push_back({all.from.front()[column.name]});
    from.forEachRow(all, [&](Engine::Row row) { rows.add(row); });
    rows.flush();
}

} // namespace espalier::sql
