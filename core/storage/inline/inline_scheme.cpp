#include "storage/inline/inline_scheme.h"

#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::storage {

InlineScheme::InlineScheme(const schema::DocumentType& type) : m_everything(std::make_shared<const InlineLayout>(type))
{
    const InlineLayout& layout = m_everything.layout();
    m_everything.wantEverything(Projection::MixedText::Kept);
    m_everything.wantForeignKeys();
    for (const auto& [id, fields] : m_everything.fieldsByTable()) {
        const Table& table = layout.tables()[id];
        TableInfo info{table.name, "Each " + layout.pathOf(table.members.front())};
        for (const Field& field : fields) {
            const sql::Column column = m_everything.columnOf(field);
            info.columns.push_back({column.name,
                                    column.type == sql::ColumnType::Key  ? "INTEGER PRIMARY KEY"
                                    : column.type == sql::ColumnType::Id ? "INTEGER"
                                                                         : "TEXT",
                                    m_everything.describe(field)});
            if (!column.references.empty())
                info.columns.back().declaration += ' ' + sql::foreignKeyTo(column.references);
            std::vector<std::string>& references = info.columns.back().references;
            for (const MemberId parent : field.kind == Field::Kind::Parent ? table.parents : std::vector<MemberId>()) {
                if (std::ranges::count(references, layout.tableOf(parent).name) == 0)
                    references.push_back(layout.tableOf(parent).name);
            }
        }
        m_tables.push_back(std::move(info));
    }
}

std::optional<Residence> InlineScheme::locate(const SchemaPath& path) const
{
    const InlineLayout& layout = m_everything.layout();
    const schema::Schema& schema = layout.documentType().schema();
    MemberId member = InlineLayout::root;
    std::size_t joins = 0;
    for (std::size_t depth = 1; depth < path.elements.size(); ++depth) {
        const std::vector<schema::Shape::Child>& children = layout.shapeOf(member).children;
        const xml::Name name{path.elements[depth].uri, path.elements[depth].local};
        auto child = std::ranges::find_if(
            children, [&](const schema::Shape::Child& each) { return schema.elements[each.element].name == name; });
        if (child == children.end())
            child = std::ranges::find(children, schema::Schema::anyElement, &schema::Shape::Child::element);
        if (child == children.end())
            return std::nullopt;
        member = layout[member].children[static_cast<std::size_t>(child - children.begin())];
        joins += layout[member].holder ? 0 : 1;
    }
    const schema::Shape& shape = layout.shapeOf(member);
    const std::string& table = layout.tableOf(member).name;
    if (!path.attribute)
        return Residence{table, shape.holdsText ? layout[member].textColumn : layout[member].nodeColumn, joins};
    const std::optional<std::size_t> attribute = attributeIndex(shape, path.attribute->uri, path.attribute->local);
    return attribute ? std::optional(Residence{table, layout[member].attributeColumns[*attribute], joins})
                     : std::nullopt;
}

} // namespace espalier::storage
