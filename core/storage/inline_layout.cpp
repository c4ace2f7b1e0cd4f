#include "storage/inline_layout.h"

#include "relational/name_pool.h"

#include <algorithm>

namespace espalier::storage {

using schema::ElementId;
using schema::Schema;
using schema::TypeId;

class InlineLayout::Builder {
public:
    explicit Builder(InlineLayout& layout)
        : m_layout(layout), m_shapes(*layout.m_type.shapes), m_schema(m_shapes.schema())
    {
    }

    void build()
    {
        countUses();
        tableFor(m_layout.m_type.root);
        // Filling a table may add others.
        // NOLINTNEXTLINE(modernize-loop-convert): the loop adds tables
        for (TableId table = 0; table < m_layout.m_tables.size(); ++table) {
            m_columns = {"node", "parent", "tag", "rowid", "oid", "_rowid_"};
            m_width = 0;
            fill(m_layout.m_tables[table].members.front(), {}, 0);
        }
        if (m_layout.m_tables.front().parents.empty())
            markUnique(root);
    }

private:
    // With up to four more columns for each member, a table stays within SQLite's 2,000.
    static constexpr std::size_t widestTable = 390;
    static constexpr std::size_t widestShared = 16;
    static constexpr std::size_t deepestInlining = 32;

    void countUses()
    {
        m_uses.resize(m_schema.types.size());
        std::vector<TypeId> open{m_schema.elements[m_layout.m_type.root].type};
        ++m_uses[open.front()];
        while (!open.empty()) {
            const schema::Shape& shape = m_shapes.ofType(open.back());
            open.pop_back();
            for (const schema::Shape::Child& child : shape.children) {
                const TypeId type = m_schema.elements[child.element].type;
                if (m_uses[type]++ == 0)
                    open.push_back(type);
            }
        }
    }

    static std::size_t ownWidth(const schema::Shape& shape)
    {
        return 1 + shape.attributes.size() + (shape.holdsText ? 1 : 0);
    }

    [[nodiscard]] bool mayInline(const schema::Shape::Child& child) const
    {
        return child.occurs.max <= 1 && child.element != Schema::anyElement &&
               !m_shapes.isRecursive(m_schema.elements[child.element].type);
    }

    /// The columns that inlining would take, counted only until they are too many.
    [[nodiscard]] std::size_t inlinedWidth(ElementId element, std::size_t width = 0) const
    {
        const schema::Shape& shape = m_shapes.of(element);
        width += ownWidth(shape);
        for (const schema::Shape::Child& child : shape.children) {
            if (width <= widestShared && mayInline(child))
                width = inlinedWidth(child.element, width);
        }
        return width;
    }

    MemberId addMember(TableId table, std::optional<MemberId> holder, ElementId element)
    {
        m_layout.m_tables[table].members.push_back(m_layout.m_members.size());
        m_layout.m_members.push_back({table, holder, element});
        return m_layout.m_members.size() - 1;
    }

    MemberId tableFor(ElementId id)
    {
        const schema::Element& element = m_schema.elements[id];
        const bool isByType = m_shapes.isRecursive(element.type) && id != Schema::anyElement;
        const auto [entry, isNew] = m_tableIds.try_emplace({isByType ? xml::Name{{}, "*"} : element.name, element.type},
                                                           m_layout.m_tables.size());
        if (isNew) {
            const std::string& typeName = m_schema.types[element.type].name.local;
            std::string wish = id == Schema::anyElement        ? "any_element"
                               : isByType && !typeName.empty() ? typeName
                                                               : element.name.local;
            for (const std::string_view reserved : {"espalier_", "sqlite_", "target_", "json_"}) {
                if (isPrefix(reserved, wish))
                    wish.insert(0, "source_");
            }
            m_layout.m_tables.push_back({.name = m_tableNames.take(wish), .hasTags = id == Schema::anyElement});
            addMember(entry->second, std::nullopt, id);
        }
        Table& table = m_layout.m_tables[entry->second];
        table.hasTags =
            table.hasTags || m_schema.elements[m_layout[table.members.front()].element].name != element.name;
        return table.members.front();
    }

    /// As the name will be spelled in SQL, where case is lost and punctuation becomes `_`.
    static bool isPrefix(std::string_view reserved, const std::string& name)
    {
        return asciiLowered(sql::NamePool().take(name)).starts_with(reserved);
    }

    void nameColumns(Member& member, const schema::Shape& shape, const std::string& holderStem)
    {
        const std::string& name = m_schema.elements[member.element].name.local;
        const std::string stem = !member.holder                                 ? ""
                                 : m_columns.isFree(name) || holderStem.empty() ? name
                                                                                : holderStem + '_' + name;
        member.textColumn = m_columns.take(stem.empty() ? "text" : stem);
        member.nodeColumn = stem.empty() ? "node" : m_columns.take(member.textColumn + "_node");
        for (const schema::Attribute* attribute : shape.attributes)
            member.attributeColumns.push_back(
                m_columns.take(stem.empty() ? attribute->name.local : member.textColumn + '_' + attribute->name.local));
    }

    void fill(MemberId id, const std::string& holderStem, std::size_t depth)
    {
        const schema::Shape& shape = m_layout.shapeOf(id);
        nameColumns(m_layout.m_members[id], shape, holderStem);
        m_width += ownWidth(shape);
        const std::string stem = depth == 0 ? "" : m_layout[id].textColumn;
        for (const schema::Shape::Child& child : shape.children) {
            const bool isShared = m_uses[m_schema.elements[child.element].type] > 1;
            const bool isInlined = mayInline(child) && depth < deepestInlining &&
                                   m_width + ownWidth(m_shapes.of(child.element)) <= widestTable &&
                                   (!isShared || inlinedWidth(child.element) <= widestShared);
            const MemberId member =
                isInlined ? addMember(m_layout[id].table, id, child.element) : tableFor(child.element);
            m_layout.m_members[id].children.push_back(member);
            if (isInlined)
                fill(member, stem, depth + 1);
            else
                m_layout.m_tables[m_layout[member].table].parents.push_back(id);
        }
    }

    void markUnique(MemberId id)
    {
        m_layout.m_members[id].isUnique = true;
        const schema::Shape& shape = m_layout.shapeOf(id);
        for (std::size_t i = 0; i < shape.children.size(); ++i) {
            const MemberId child = m_layout[id].children[i];
            if (m_layout[child].holder ||
                (shape.children[i].occurs.max <= 1 && m_layout.tableOf(child).parents.size() == 1))
                markUnique(child);
        }
    }

    InlineLayout& m_layout;
    const schema::Shapes& m_shapes;
    const Schema& m_schema;
    std::vector<std::size_t> m_uses; ///< By type: the places in content models that have it.
    std::map<std::pair<xml::Name, TypeId>, TableId> m_tableIds;
    sql::NamePool m_tableNames;
    sql::NamePool m_columns;
    std::size_t m_width = 0;
};

InlineLayout::InlineLayout(schema::DocumentType type) : m_type(std::move(type))
{
    Builder(*this).build();
}

std::string InlineLayout::pathOf(MemberId member) const
{
    const Member& at = m_members[member];
    const std::string& name = m_type.schema().elements[at.element].name.local;
    if (at.holder)
        return pathOf(*at.holder) + '/' + name;
    return tableOf(member).hasTags ? "*" : name;
}

std::optional<std::size_t> attributeIndex(const schema::Shape& shape, std::string_view uri, std::string_view local)
{
    for (std::size_t i = 0; i < shape.attributes.size(); ++i) {
        if (shape.attributes[i]->name.local == local && shape.attributes[i]->name.uri == uri)
            return i;
    }
    return std::nullopt;
}

} // namespace espalier::storage
