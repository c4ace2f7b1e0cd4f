#include "formats/sqlite/tables.h"

#include "formats/names.h"
#include "formats/schema_builder.h"
#include "schema/xsd/builtin_types.h"

#include <algorithm>
#include <array>

namespace espalier::formats::sqlite {
namespace {

using Type = TableColumn::Type;
using Labels = std::vector<std::string>;

/// By SQLite's rules of affinity. A DATE or a BOOLEAN, which it would call numeric, can hold anything.
Type typeCalled(std::string_view declared)
{
    const auto has = [name = asciiLowered(declared)](std::string_view part) {
        return name.find(part) != std::string::npos;
    };
    if (has("int"))
        return Type::Integer;
    if (has("char") || has("clob") || has("text"))
        return Type::Text;
    if (has("real") || has("floa") || has("doub"))
        return Type::Real;
    return has("blob") ? Type::Blob : has("dec") || has("num") ? Type::Decimal : Type::Text;
}

Labels firstCells(sql::Cursor& rows)
{
    Labels cells;
    while (rows.step())
        cells.emplace_back(rows.optionalText(0).value_or(""));
    return cells;
}

void addColumns(sql::Database& database, Table& table)
{
    StringSet taken;
    sql::Cursor rows = database.prepare("SELECT name, type, (\"notnull\" AND dflt_value IS NULL) OR pk, hidden FROM "
                                        "pragma_table_xinfo(?) WHERE hidden <> 1 ORDER BY cid");
    for (rows.with(table.label); rows.step();) {
        const bool isComputed = rows.integer(3) != 0;
        table.columns.push_back({std::string(rows.text(0)), uniqueNameFor(rows.text(0), taken),
                                 typeCalled(rows.text(1)), rows.integer(2) != 0 && !isComputed, isComputed});
    }
}

void addKeys(sql::Database& database, Table& table)
{
    table.primaryKey =
        firstCells(database.cached("SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk").with(table.label));
    for (const std::string& index : firstCells(
             database
                 .cached("SELECT name FROM pragma_index_list(?) WHERE \"unique\" AND NOT partial AND origin <> 'pk'")
                 .with(table.label))) {
        // One on an expression is left to SQLite.
        if (Labels columns =
                firstCells(database.cached("SELECT name FROM pragma_index_info(?) ORDER BY seqno").with(index));
            std::ranges::count(columns, "") == 0)
            table.uniqueKeys.push_back(std::move(columns));
    }
    sql::Cursor rows =
        database.prepare(R"(SELECT seq, "table", "from", "to" FROM pragma_foreign_key_list(?) ORDER BY id, seq)");
    for (rows.with(table.label); rows.step();) {
        if (rows.integer(0) == 0)
            table.foreignKeys.push_back({.table = std::string(rows.text(1))});
        table.foreignKeys.back().columns.emplace_back(rows.text(2));
        if (!rows.isNull(3))
            table.foreignKeys.back().referred.emplace_back(rows.text(3));
    }
}

schema::Paths pathTo(const std::string& name)
{
    return {{{.elements = {{"", name}}}}, name};
}

/// It is named after its table and columns, so that a reference can find it.
schema::IdentityConstraint constraintOn(const Table& table, const Labels& columns,
                                        schema::IdentityConstraint::Kind kind, const std::filesystem::path& file)
{
    schema::IdentityConstraint constraint{kind, {{}, table.name}, pathTo(table.name)};
    for (const std::string& label : columns) {
        constraint.fields.push_back(pathTo(table.find(label)->name));
        constraint.name.local += '.' + constraint.fields.back().text;
    }
    constraint.where = {file.string()};
    return constraint;
}

/// XSD compares no values of unlike types, so a foreign key between such columns is left to SQLite.
void addReferences(const Table& table, const std::vector<Table>& tables, const std::filesystem::path& file,
                   std::vector<schema::IdentityConstraint>& constraints)
{
    using Kind = schema::IdentityConstraint::Kind;
    for (const ForeignKey& key : table.foreignKeys) {
        const auto other = std::ranges::find(tables, asciiLowered(key.table),
                                             [](const Table& each) { return asciiLowered(each.label); });
        const auto isAlike = [&](const std::string& own, const std::string& referred) {
            return other->find(referred) && table.find(own)->type == other->find(referred)->type;
        };
        if (other == tables.end() ||
            !std::ranges::equal(key.columns, key.referred.empty() ? other->primaryKey : key.referred, isAlike))
            continue;
        schema::IdentityConstraint reference = constraintOn(table, key.columns, Kind::Reference, file);
        reference.referredKey =
            constraintOn(*other, key.referred.empty() ? other->primaryKey : key.referred, Kind::Key, file).name;
        reference.name.local += "-to-" + other->name;
        if (std::ranges::count(constraints, reference.referredKey, &schema::IdentityConstraint::name) > 0)
            constraints.push_back(std::move(reference));
    }
}

} // namespace

const TableColumn* Table::find(std::string_view column) const
{
    const auto found = std::ranges::find(columns, asciiLowered(column),
                                         [](const TableColumn& each) { return asciiLowered(each.label); });
    return found == columns.end() ? nullptr : &*found;
}

std::vector<Table> tablesIn(sql::Database& database)
{
    std::vector<Table> tables;
    StringSet taken;
    for (sql::Cursor rows = database.prepare(
             "SELECT name FROM sqlite_schema WHERE name IN (SELECT name FROM pragma_table_list WHERE type = "
             "'table') AND type = 'table' AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\' ORDER BY rowid");
         rows.step();)
        tables.push_back({std::string(rows.text(0)), uniqueNameFor(rows.text(0), taken)});
    for (Table& table : tables) {
        addColumns(database, table);
        addKeys(database, table);
    }
    return tables;
}

schema::Schema schemaOf(const std::vector<Table>& tables, const std::filesystem::path& file)
{
    using Kind = schema::IdentityConstraint::Kind;
    SchemaBuilder builder({file});
    std::vector<schema::TypeId> cellTypes;
    for (const std::string_view builtin : {"", "integer", "decimal", "double", "hexBinary"})
        cellTypes.push_back(builder.addType(schema::Content::Text,
                                            builtin.empty() ? schema::textType() : schema::builtinType(builtin)));
    const schema::TypeId whole = builder.addType(tables.empty() ? schema::Content::Empty : schema::Content::Elements);
    std::vector<schema::IdentityConstraint> constraints;
    for (const Table& table : tables) {
        const schema::TypeId row = builder.addType(schema::Content::Elements);
        builder.addChild(whole, table.name, row, {0, schema::unbounded});
        for (const TableColumn& column : table.columns)
            builder.addChild(row, column.name, cellTypes[static_cast<std::size_t>(column.type)],
                             {column.isRequired ? 1U : 0U, 1});
        if (!table.primaryKey.empty())
            constraints.push_back(constraintOn(table, table.primaryKey, Kind::Key, file));
        for (const Labels& columns : table.uniqueKeys) {
            if (auto unique = constraintOn(table, columns, Kind::Unique, file);
                std::ranges::count(constraints, unique.name, &schema::IdentityConstraint::name) == 0)
                constraints.push_back(std::move(unique));
        }
    }
    for (const Table& table : tables)
        addReferences(table, tables, file, constraints);
    builder.addRoot("db", whole).constraints = std::move(constraints);
    return std::move(builder.schema);
}

} // namespace espalier::formats::sqlite
