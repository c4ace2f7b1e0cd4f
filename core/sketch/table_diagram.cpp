#include "sketch/table_diagram.h"

#include "base/text_tools.h"

#include <algorithm>
#include <map>

namespace espalier::sketch {
namespace {

constexpr std::size_t mostTablesDrawn = 60;
constexpr std::size_t mostColumnsDrawn = 32;
constexpr std::size_t mostArrowsFromColumn = 8;

/// Breadth first along the keys, in both directions.
std::vector<const TableInfo*> tablesAround(const std::vector<TableInfo>& tables, std::string_view focus)
{
    std::vector<const TableInfo*> found;
    if (tables.size() <= mostTablesDrawn) {
        for (const TableInfo& table : tables)
            found.push_back(&table);
        return found;
    }
    const auto refers = [](const TableInfo& from, const TableInfo& to) {
        return std::ranges::any_of(
            from.columns, [&](const ColumnInfo& column) { return std::ranges::count(column.references, to.name) > 0; });
    };
    const auto start = std::ranges::find(tables, focus, &TableInfo::name);
    found.push_back(start == tables.end() ? &tables.front() : &*start);
    for (std::size_t next = 0; next < found.size(); ++next) {
        for (const TableInfo& table : tables) {
            if (found.size() < mostTablesDrawn && std::ranges::count(found, &table) == 0 &&
                (refers(table, *found[next]) || refers(*found[next], table)))
                found.push_back(&table);
        }
    }
    return found;
}

using Translate = std::function<std::string(const Text&)>;

std::string keyMark(const ColumnInfo& column, const Translate& translate)
{
    const auto says = [&](std::string_view words) { return column.declaration.find(words) != std::string::npos; };
    if (says("PRIMARY KEY"))
        return translate(text("key"));
    const std::string type = asciiLowered(column.declaration.substr(0, column.declaration.find(' ')));
    return (column.refersToIds ? "ID ref" : type) + (says("NOT NULL") ? " !" : "");
}

diagram::Node boxOf(const TableInfo& table, std::size_t step, const Translate& translate)
{
    const auto toneOf = [step](std::size_t own) {
        return step > 0 && own == step ? diagram::Tone::Accent : diagram::Tone::Plain;
    };
    diagram::Node node{
        .id = tableId(table.name), .title = table.name, .tone = toneOf(table.step), .toolTip = table.meaning};
    for (const ColumnInfo& column : table.columns) {
        if (node.rows.size() == mostColumnsDrawn) {
            node.rows.push_back({.text = translate(text("and %1 more", table.columns.size() - mostColumnsDrawn)),
                                 .tone = diagram::Tone::Muted});
            break;
        }
        node.rows.push_back({.text = column.name,
                             .detail = keyMark(column, translate),
                             .id = tableId(table.name, column.name),
                             .tone = toneOf(column.step),
                             .toolTip = column.meaning + '\n' + column.declaration});
    }
    return node;
}

} // namespace

std::string tableId(std::string_view table, std::string_view column)
{
    return column.empty() ? std::string(table) : std::string(table).append(".").append(column);
}

std::pair<std::string, std::string> fromTableId(std::string_view id)
{
    const std::size_t dot = std::min(id.find('.'), id.size());
    return {std::string(id.substr(0, dot)), std::string(id.substr(std::min(dot + 1, id.size())))};
}

diagram::Diagram diagramOfTables(const std::vector<TableInfo>& tables, std::string_view focus, std::size_t step,
                                 const Translate& translate)
{
    const std::vector<const TableInfo*> shown = tablesAround(tables, focus);
    diagram::Diagram picture{.title = "Tables", .panels = {{.direction = diagram::Direction::Left}}};
    for (const TableInfo* table : shown) {
        picture.nodes.push_back(boxOf(*table, step, translate));
        for (const ColumnInfo& column : table->columns) {
            std::size_t arrows = 0;
            for (const TableInfo* other : shown) {
                if (std::ranges::count(column.references, other->name) > 0 && ++arrows <= mostArrowsFromColumn) {
                    picture.edges.push_back(
                        {.from = tableId(table->name, column.name),
                         .to = tableId(other->name),
                         .stroke = column.references.size() > 1 ? diagram::Stroke::Dashed : diagram::Stroke::Solid});
                }
            }
        }
    }
    if (shown.size() < tables.size())
        picture.panels.front().title =
            translate(text("%1 of %2 tables, around %3", shown.size(), tables.size(), shown.front()->name));
    return picture;
}

} // namespace espalier::sketch
