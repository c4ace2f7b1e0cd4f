#include "storage/inline/column_map.h"

#include "relational/database.h"

#include <algorithm>
#include <array>

namespace espalier::storage {
namespace {

using Kind = Field::Kind;
using sql::ColumnType;

enum MapColumn : std::size_t {
    Position,
    TableName,
    ColumnName,
    Role,
    Element,
    Holder,
    Name,
    Namespace,
    Meaning,
    Width
};

sql::CreateTable mapTable()
{
    return {"espalier_columns",
            {{"position", ColumnType::Key},
             {"table_name", ColumnType::Text},
             {"column_name", ColumnType::Text},
             {"role", ColumnType::Text},
             {"element", ColumnType::Text},
             {"holder", ColumnType::Text},
             {"name", ColumnType::Text},
             {"namespace", ColumnType::Text},
             {"meaning", ColumnType::Text}}};
}

constexpr std::array<std::pair<Kind, std::string_view>, 9> roles{{
    {Kind::Node, "node"},
    {Kind::Parent, "parent"},
    {Kind::Tag, "tag"},
    {Kind::Namespace, "namespace"},
    {Kind::Text, "text"},
    {Kind::Last, "last"},
    {Kind::Sibling, "sibling"},
    {Kind::Position, "position"},
    {Kind::Attribute, "attribute"},
}};

class MapReader {
public:
    explicit MapReader(StoredFile& file) : m_file(file), m_row(file.scan(mapTable().table, columnNames(mapTable()))) {}

    std::vector<MappedTable> read()
    {
        while (m_row.step()) {
            const auto* role = std::ranges::find(roles, m_row.text(Role), &decltype(roles)::value_type::second);
            require(role != roles.end());
            if (role->first == Kind::Node)
                addMember();
            else if (role->first != Kind::Sibling && role->first != Kind::Position)
                addField(role->first);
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
            std::array<sql::Value, Width> row;
            row[TableName] = layout.tables()[table].name;
            row[ColumnName] = projection.columnOf(field).name;
            row[Role] = std::string(std::ranges::find(roles, field.kind, &decltype(roles)::value_type::first)->second);
            row[Element] = member.nodeColumn;
            row[Meaning] = projection.describe(field);
            if (field.kind == Kind::Attribute) {
                row[Name] = field.local;
                row[Namespace] = field.uri.value_or("");
            } else if (field.kind == Kind::Node && (member.holder || !layout.tables()[table].hasTags)) {
                const xml::Name& name = layout.documentType().schema().elements[member.element].name;
                row[Name] = name.local;
                row[Namespace] = name.uri;
                if (member.holder)
                    row[Holder] = layout[*member.holder].nodeColumn;
            }
            writer.add(row);
        }
    }
    writer.flush();
}

std::vector<MappedTable> readColumnMap(StoredFile& file)
{
    return MapReader(file).read();
}

} // namespace espalier::storage
