#include "storage/inline/column_map.h"

#include <algorithm>
#include <array>

namespace espalier::storage {
namespace {

using Kind = Field::Kind;

enum MapColumn : std::size_t { Position, TableName, ColumnName, Role, Element, Holder, Name, Namespace };

sql::CreateTable mapTable()
{
    sql::CreateTable table{"espalier_columns", {{"position", sql::ColumnType::Key}}};
    for (const char* name : {"table_name", "column_name", "role", "element", "holder", "name", "namespace", "meaning"})
        table.columns.push_back({name, sql::ColumnType::Text});
    return table;
}

/// In the order of Field::Kind.
constexpr std::array<std::string_view, 10> roles{"node", "parent",  "tag",      "namespace", "text",
                                                 "last", "sibling", "position", "attribute", "parent_row"};

class MapReader {
public:
    explicit MapReader(StoredFile& file) : m_file(file), m_row(file.scan(mapTable())) {}

    std::vector<MappedTable> read()
    {
        while (m_row.step()) {
            const auto* role = std::ranges::find(roles, m_row.text(Role));
            require(role != roles.end());
            if (const auto kind = static_cast<Kind>(role - roles.begin()); kind == Kind::Node)
                addMember();
            else if (kind != Kind::Sibling && kind != Kind::Position && kind != Kind::ParentRow)
                addField(kind);
        }
        return std::move(m_tables);
    }

private:
    void require(bool holds) const
    {
        if (!holds)
            m_file.refuseAsDamaged(text("row %1 of espalier_columns makes no sense", m_row.integer(Position)));
    }

    [[nodiscard]] xml::Name name() const { return {std::string(m_row.text(Namespace)), std::string(m_row.text(Name))}; }

    std::size_t addColumn()
    {
        m_tables.back().columns.emplace_back(m_row.text(ColumnName));
        return m_tables.back().columns.size() - 1;
    }

    /// The member of the current table whose node column has this name.
    MappedMember& member(std::string_view nodeColumn)
    {
        require(!m_tables.empty() && m_tables.back().name == m_row.text(TableName));
        MappedTable& table = m_tables.back();
        const auto found = std::ranges::find_if(
            table.members, [&](const MappedMember& each) { return table.columns[each.nodeColumn] == nodeColumn; });
        require(found != table.members.end());
        return *found;
    }

    void addMember()
    {
        MappedMember added{.name = name()};
        if (m_row.text(Holder).empty())
            m_tables.push_back({std::string(m_row.text(TableName))});
        else
            added.parentColumn = member(m_row.text(Holder)).nodeColumn;
        added.nodeColumn = addColumn();
        m_tables.back().members.push_back(std::move(added));
    }

    void addField(Kind kind)
    {
        MappedMember& owner = member(m_row.text(Element));
        const std::size_t column = addColumn();
        if (kind == Kind::Parent)
            owner.parentColumn = column;
        else if (kind == Kind::Tag)
            owner.tagColumn = column;
        else if (kind == Kind::Namespace)
            owner.namespaceColumn = column;
        else if (kind == Kind::Last)
            owner.lastColumn = column;
        else if (kind == Kind::Text)
            owner.textColumn = column;
        else
            owner.attributes.push_back({name(), column});
    }

    StoredFile& m_file;
    sql::Cursor m_row;
    std::vector<MappedTable> m_tables;
};

} // namespace

void writeColumnMap(const Projection& projection, sql::Database& database)
{
    const InlineLayout& layout = projection.layout();
    sql::RowWriter writer = database.create(mapTable());
    for (const auto& [table, fields] : projection.fieldsByTable()) {
        for (const Field& field : fields) {
            const Member& member = layout[field.member];
            sql::ValueView holder;
            sql::ValueView local;
            sql::ValueView uri;
            if (field.kind == Kind::Attribute) {
                local = field.local;
                uri = field.uri.value();
            } else if (field.kind == Kind::Node && (member.holder || !layout.tables()[table].hasTags)) {
                const xml::Name& name = layout.documentType().schema().elements[member.element].name;
                local = name.local;
                uri = name.uri;
                if (member.holder)
                    holder = layout[*member.holder].nodeColumn;
            }
            writer.addValues(sql::ValueView(), layout.tables()[table].name, projection.columnOf(field).name,
                             roles.at(static_cast<std::size_t>(field.kind)), member.nodeColumn, holder, local, uri,
                             projection.describe(field));
        }
    }
    writer.flush();
}

std::vector<MappedTable> readColumnMap(StoredFile& file)
{
    return MapReader(file).read();
}

} // namespace espalier::storage
