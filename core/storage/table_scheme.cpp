#include "storage/table_scheme.h"

#include "base/text_tools.h"
#include "relational/sql_printer.h"

namespace espalier::storage {

std::string createTables(const std::vector<TableInfo>& tables)
{
    std::vector<std::string> statements;
    for (const TableInfo& table : tables) {
        std::string body = sql::comment(collapsed(table.meaning));
        std::size_t left = table.columns.size() + table.constraints.size();
        for (const ColumnInfo& column : table.columns) {
            body += "    " + sql::identifier(column.name) + ' ' + column.declaration + (--left > 0 ? ", " : " ") +
                    sql::comment(collapsed(column.meaning));
        }
        for (const std::string& constraint : table.constraints)
            body += "    " + constraint + (--left > 0 ? ",\n" : "\n");
        statements.push_back("CREATE TABLE " + sql::identifier(table.name) + " ( " + body +
                             (table.options.empty() ? ")" : ") " + table.options) + ";\n");
    }
    return joined(statements, "\n");
}

} // namespace espalier::storage
