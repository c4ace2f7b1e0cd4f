#include "relational/engine.h"

namespace espalier::sql {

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
    to.execute(table);
    Select all{.from = {sql::table(table.table)}};
    for (const Column& column : table.columns)
        all.outputs.push_back({all.from.front()[column.name]});
    RowBatch batch;
    from.forEachRow(all, [&](Engine::Row row) {
        for (const ValueView& value : row)
            batch.add(value);
        if (batch.bytes() >= RowBatch::usualBytes) {
            to.insert(table, batch);
            batch.clear();
        }
    });
    to.insert(table, batch);
}

} // namespace espalier::sql
