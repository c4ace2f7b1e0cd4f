#include "storage/projection.h"

#include "base/stated_limits.h"

#include <algorithm>

namespace espalier::storage {

using Kind = Field::Kind;

namespace {

/// Of an attribute, among those that its element declares.
std::optional<std::size_t> declaredPosition(const InlineLayout& layout, const Field& field)
{
    return field.uri ? attributeIndex(layout.shapeOf(field.member), *field.uri, field.local) : std::nullopt;
}

} // namespace

std::string Projection::want(const Field& field)
{
    m_fields.insert({m_layout->tableOf(field.member).members.front(), Kind::Node});
    m_fields.insert(field);
    return columnOf(field).name;
}

void Projection::wantRows(MemberId member, std::optional<MemberId> parent)
{
    const Table& table = m_layout->tableOf(member);
    want({table.members.front(), Kind::Node});
    for (const MemberId each : parent ? std::vector{*parent} : table.parents)
        m_rows.emplace((*m_layout)[member].table, each);
}

void Projection::wantEverything(MixedText mixedText)
{
    for (MemberId member = 0; member < m_layout->members().size(); ++member) {
        for (const Kind kind : {Kind::Node, Kind::Last, Kind::Sibling, Kind::Position})
            want({member, kind});
        const schema::Shape& shape = m_layout->shapeOf(member);
        if (shape.holdsText && (mixedText == MixedText::Kept || shape.children.empty()))
            want({member, Kind::Text});
        limits::attributeCount.enforce(shape.attributes.size(),
                                       m_layout->documentType().schema().elements[(*m_layout)[member].element].where);
        for (const schema::Attribute* attribute : shape.attributes)
            want({member, Kind::Attribute, attribute->name.local, attribute->name.uri});
    }
    for (const Table& table : m_layout->tables()) {
        const MemberId own = table.members.front();
        wantRows(own);
        want({own, Kind::Parent});
        if (table.hasTags) {
            want({own, Kind::Tag});
            want({own, Kind::Namespace});
        }
    }
}

void Projection::wantForeignKeys()
{
    // A column for each would make every row of such a table many times as large.
    constexpr std::size_t mostTablesAbove = 64;
    const InlineLayout& layout = *m_layout;
    for (const Table& table : layout.tables()) {
        const MemberId own = table.members.front();
        std::set<TableId> above;
        for (const MemberId parent : table.parents)
            above.insert(layout[parent].table);
        const auto isInlined = [&](MemberId parent) { return layout[parent].holder.has_value(); };
        if (above.size() == 1 && own != InlineLayout::root && std::ranges::none_of(table.parents, isInlined)) {
            m_parentTables[layout[own].table] = *above.begin();
        } else if (above.size() <= mostTablesAbove) {
            for (const TableId each : above)
                want({.member = own, .kind = Kind::ParentRow, .above = each});
        }
    }
}

void Projection::add(const Projection& other)
{
    m_fields.insert(other.m_fields.begin(), other.m_fields.end());
    m_rows.insert(other.m_rows.begin(), other.m_rows.end());
}

bool Projection::covers(const Projection& other) const
{
    return m_layout == other.m_layout && std::ranges::includes(m_fields, other.m_fields) &&
           std::ranges::includes(m_rows, other.m_rows);
}

std::map<TableId, std::vector<Field>> Projection::fieldsByTable() const
{
    std::map<TableId, std::vector<Field>> fields;
    for (const Field& field : m_fields)
        fields[(*m_layout)[field.member].table].push_back(field);
    // Whoever looks at a table wants to see the values first. Attributes stand as declared, and are published so.
    const auto order = [this](const Field& field) {
        const bool isPlace = field.kind == Kind::Last || field.kind == Kind::Sibling || field.kind == Kind::Position ||
                             field.kind == Kind::ParentRow;
        return std::tuple(isPlace, field.member, field.kind, declaredPosition(*m_layout, field));
    };
    for (auto& [table, own] : fields)
        std::ranges::stable_sort(own, {}, order);
    return fields;
}

sql::Column Projection::columnOf(const Field& field) const
{
    using sql::ColumnType;
    const Member& member = (*m_layout)[field.member];
    if (field.marksNames)
        return {columnOf({field.member, field.kind, field.local, field.uri}).name + "$names", ColumnType::Text};
    switch (field.kind) {
    case Kind::Node: return {member.nodeColumn, member.holder ? ColumnType::Id : ColumnType::Key};
    case Kind::Parent: {
        const auto above = m_parentTables.find(member.table);
        return {"parent", ColumnType::Id, above == m_parentTables.end() ? "" : m_layout->tables()[above->second].name};
    }
    case Kind::ParentRow: {
        const std::string& above = m_layout->tables()[field.above].name;
        return {"parent$" + above, ColumnType::Id, above};
    }
    case Kind::Tag: return {"tag", ColumnType::Text};
    case Kind::Namespace: return {"tag$namespace", ColumnType::Text};
    case Kind::Text: return {member.textColumn, ColumnType::Text};
    case Kind::Last: return {member.nodeColumn + "$last", ColumnType::Id};
    case Kind::Sibling: return {member.nodeColumn + "$sibling", ColumnType::Id};
    case Kind::Position: return {member.nodeColumn + "$position", ColumnType::Id};
    case Kind::OwnText: return {member.nodeColumn + "$own_text", ColumnType::Text};
    case Kind::TextBefore: return {member.nodeColumn + "$text_before", ColumnType::Text};
    case Kind::TextAtEnd: return {member.nodeColumn + "$text_at_end", ColumnType::Text};
    case Kind::Attribute: break;
    }
    if (const std::optional<std::size_t> position = declaredPosition(*m_layout, field))
        return {member.attributeColumns[*position], ColumnType::Text};
    // SQL ignores case, so each capital gets a mark.
    std::string name = member.nodeColumn + "$@";
    for (const char c : (field.uri ? '{' + *field.uri + '}' : "") + field.local)
        name += c >= 'A' && c <= 'Z' ? std::string{'^', c} : std::string(1, c);
    return {name, ColumnType::Text};
}

std::string Projection::describe(const Field& field) const
{
    const std::string path = m_layout->pathOf(field.member);
    switch (field.kind) {
    case Kind::Node: return "the number of " + path;
    case Kind::Parent: return "the number of its parent";
    case Kind::ParentRow: return "the row of " + m_layout->tables()[field.above].name + " that holds its parent";
    case Kind::Tag: return "its name";
    case Kind::Namespace: return "its namespace";
    case Kind::Text: return "the text of " + path;
    case Kind::Last: return "the number of the last element under " + path;
    case Kind::Sibling: return "the position of " + path + " among its siblings";
    case Kind::Position: return "the position of " + path + " among those of its name";
    case Kind::OwnText: return "the own pieces of text of " + path;
    case Kind::TextBefore: return "the text before " + path;
    case Kind::TextAtEnd: return "the text after the last child of " + path;
    case Kind::Attribute: break;
    }
    return path + "/@" + field.local;
}

std::vector<sql::CreateTable> Projection::tables() const
{
    std::vector<sql::CreateTable> all;
    for (const auto& [table, fields] : fieldsByTable()) {
        all.push_back({m_layout->tables()[table].name});
        for (const Field& field : fields)
            all.back().columns.push_back(columnOf(field));
    }
    return all;
}

} // namespace espalier::storage
