#include "relational/postgres/packing.h"

namespace espalier::sql::postgres {

CreateTable packed(const CreateTable& table)
{
    CreateTable held = table;
    held.columns.resize(std::min(table.columns.size(), plainColumns));
    for (std::size_t position = plainColumns; position < table.columns.size(); position += packSize)
        held.columns.push_back({packName(position), ColumnType::Values});
    return held;
}

std::string packName(std::size_t position)
{
    return "espalier$pack" + std::to_string((position - plainColumns) / packSize + 1);
}

Expr unpacked(const std::string& alias, std::size_t position)
{
    return {.kind = Expr::Kind::Postfix,
            .text = '[' + std::to_string((position - plainColumns) % packSize + 1) + ']',
            .operands = {column(alias, packName(position))}};
}

Expr pack(std::span<const Expr> values)
{
    return call("espalier$pack", Exprs(values.begin(), values.end()));
}

} // namespace espalier::sql::postgres
