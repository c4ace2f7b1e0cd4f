#include "storage/inline_tables.h"

#include "storage/projection.h"

#include <algorithm>

namespace espalier::storage {

InlineTables::InlineTables(const schema::DocumentType& type) : m_layout(std::make_shared<const InlineLayout>(type))
{
    Projection projection(m_layout);
    projection.wantEverything(Projection::MixedText::Kept);
    for (const auto& [id, fields] : projection.fieldsByTable()) {
        const Table& table = m_layout->tables()[id];
        TableInfo info{table.name, "Each " + m_layout->pathOf(table.members.front())};
        for (const Field& field : fields) {
            const sql::Column column = projection.columnOf(field);
            info.columns.push_back({column.name,
                                    column.type == sql::ColumnType::Key  ? "INTEGER PRIMARY KEY"
                                    : column.type == sql::ColumnType::Id ? "INTEGER"
                                                                         : "TEXT",
                                    projection.describe(field)});
            std::vector<std::string>& references = info.columns.back().references;
            for (const MemberId parent : field.kind == Field::Kind::Parent ? table.parents : std::vector<MemberId>()) {
                if (std::ranges::count(references, m_layout->tableOf(parent).name) == 0)
                    references.push_back(m_layout->tableOf(parent).name);
            }
        }
        m_tables.push_back(std::move(info));
    }
}

std::optional<Residence> InlineTables::locate(const NodePath& path) const
{
    const InlineLayout& layout = *m_layout;
    const schema::Schema& schema = layout.documentType().schema();
    MemberId member = InlineLayout::root;
    std::size_t joins = 0;
    for (std::size_t depth = 1; depth < path.elements.size(); ++depth) {
        const std::vector<schema::Shape::Child>& children = layout.shapeOf(member).children;
        auto child = std::ranges::find_if(children, [&](const schema::Shape::Child& each) {
            return schema.elements[each.element].name == path.elements[depth];
        });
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
    const auto attribute = std::ranges::find(shape.attributes, *path.attribute, &schema::Attribute::name);
    if (attribute == shape.attributes.end())
        return std::nullopt;
    return Residence{
        table, layout[member].attributeColumns[static_cast<std::size_t>(attribute - shape.attributes.begin())], joins};
}

} // namespace espalier::storage
