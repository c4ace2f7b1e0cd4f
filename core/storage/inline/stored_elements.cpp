#include "storage/inline/stored_elements.h"

#include "relational/sql_printer.h"

namespace espalier::storage {

xml::NameView StoredElement::name() const
{
    const auto choose = [this](std::optional<std::size_t> column, const std::string& fixed) -> std::string_view {
        return column && (*this)[*column] ? *(*this)[*column] : fixed;
    };
    return {{}, choose(member->tagColumn, member->name.local), choose(member->namespaceColumn, member->name.uri)};
}

std::optional<std::string_view> StoredElement::text() const
{
    if (!member->textColumn)
        return std::nullopt;
    return (*this)[*member->textColumn];
}

StoredElements::StoredElements(StoredFile& file) : m_file(file), m_tables(readColumnMap(file))
{
    for (const MappedTable& table : m_tables) {
        m_cursors.push_back(file.scan(table.name, table.columns));
        readRow(m_cursors.size() - 1);
        m_lastNode =
            std::max(m_lastNode, file.total("max(" + sql::identifier(table.columns.front()) + ')', table.name));
    }
}

std::optional<StoredElement> StoredElements::next()
{
    if (m_waiting.empty())
        return std::nullopt;
    StoredElement element = m_waiting.top();
    m_waiting.pop();
    if (element.member == &element.table->members.front())
        readRow(element.tableIndex);
    return element;
}

void StoredElements::readRow(std::size_t index)
{
    sql::Cursor& cursor = m_cursors[index];
    if (!cursor.step())
        return;
    const MappedTable& table = m_tables[index];
    const auto row = std::make_shared<StoredElement::Row>(table.columns.size());
    for (const MappedMember& member : table.members) {
        const std::int64_t node = cursor.integer(member.nodeColumn);
        const bool isAbsent = node == 0 && &member != &table.members.front();
        if (isAbsent && member.lastColumn && cursor.integer(*member.lastColumn) != 0)
            continue; // It was deleted, and its values go with it.
        const auto keep = [&](std::optional<std::size_t> column) {
            if (column && ((*row)[*column] = cursor.optionalText(*column)) && isAbsent) {
                throw Failure(error("invalid-change", {m_file.name()},
                                    text("%1.%2 of node %3 has a value, but its element is absent", table.name,
                                         table.columns[*column], cursor.integer(0)),
                                    text("set it to NULL again, and use Edge++ or LILO to add elements")));
            }
        };
        for (const auto column : {member.textColumn, member.tagColumn, member.namespaceColumn})
            keep(column);
        for (const MappedMember::Attribute& attribute : member.attributes)
            keep(attribute.column);
        if (!isAbsent)
            m_waiting.push({node, cursor.integer(member.parentColumn), cursor.integer(0), index, &table, &member, row});
    }
}

} // namespace espalier::storage
