#include "storage/table_map.h"

#include "base/text_tools.h"
#include "relational/sql_printer.h"

namespace espalier::storage {

std::string createTable(const TableInfo& table)
{
    std::string script = "CREATE TABLE " + sql::identifier(table.name) + " ( " + sql::comment(collapsed(table.meaning));
    std::size_t left = table.columns.size() + table.constraints.size();
    for (const ColumnInfo& column : table.columns) {
        script += "    " + sql::identifier(column.name) + ' ' + column.declaration + (--left > 0 ? ", " : " ") +
                  sql::comment(collapsed(column.meaning));
    }
    for (const std::string& constraint : table.constraints)
        script += "    " + constraint + (--left > 0 ? ",\n" : "\n");
    return script + (table.options.empty() ? ")" : ") " + table.options) + ";\n";
}

} // namespace espalier::storage
