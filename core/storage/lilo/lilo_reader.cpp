#include "storage/lilo/lilo_reader.h"

#include "base/stated_limits.h"
#include "storage/constraints/sql_text.h"

#include <algorithm>

namespace espalier::storage {

LiloReader::LiloReader(StoredTables& tables, TreeHandler& handler, const Monitor& monitor)
    : m_tables(tables), m_handler(handler), m_monitor(monitor)
{
    for (sql::Cursor row =
             tables.prepare({"espalier_part"}, "SELECT type, table_name FROM espalier_part WHERE number = 0");
         row.step();)
        m_layout[tables.typeNamed(row.text(0))].layout.name = row.text(1);
    if (tables.has(otherAttributes)) {
        m_otherAttributes =
            tables.prepare({otherAttributes}, filled("SELECT name, value FROM %1 WHERE element = ?", otherAttributes));
    }
}

void LiloReader::readParts(LiloTable& table)
{
    sql::Cursor row = m_tables.prepare(
        {"espalier_part"},
        "SELECT kind, label, type, holder, column_name FROM espalier_part WHERE table_name = ? ORDER BY number");
    for (row.bind(0, table.name); row.step();) {
        const PartId id = table.parts.size();
        Part part{static_cast<Part::Kind>(m_tables.decode(partKinds, row.text(0))), std::string(row.text(1)),
                  m_tables.typeNamed(row.text(2)), static_cast<PartId>(row.integer(3))};
        if (row.optionalText(4)) {
            part.column = table.values.size();
            table.values.push_back({std::string(row.text(4))});
        }
        const bool isAttribute = part.kind == Part::Kind::Attribute;
        if (id > 0 && (part.holder >= id || (isAttribute && !part.column) ||
                       (part.kind == Part::Kind::Branch && !table.parts[part.holder].column)))
            m_tables.refuseAsDamaged(text("%1 makes no sense in its bookkeeping", inQuotes(table.name)));
        if (id > 0)
            (isAttribute ? table.parts[part.holder].attributes : table.parts[part.holder].content).push_back(id);
        table.parts.push_back(std::move(part));
    }
}

LiloReader::Table& LiloReader::tableOf(TypeIndex type)
{
    const auto found = m_layout.find(type);
    if (found == m_layout.end())
        m_tables.refuseAsDamaged(text("no table holds the type %1", m_tables.vocabulary().types[type].name));
    Table& table = found->second;
    if (!table.row) {
        readParts(table.layout);
        std::string columns = table.layout.hasLabels() ? "parent, element" : "parent, NULL";
        for (const ColumnInfo& column : table.layout.values)
            columns += ", " + sql::identifier(column.name);
        table.row = m_tables.prepare({table.layout.name}, filled("SELECT %1 FROM %2 WHERE node = ?", columns,
                                                                 sql::identifier(table.layout.name)));
    }
    return table;
}

void LiloReader::readDocument()
{
    for (const auto& entry : m_layout)
        m_tables.expectRowsOf(entry.second.layout.name);
    readList(0, std::string(documentName));
    m_tables.finishRows();
}

void LiloReader::readShallow(TypeIndex type, std::int64_t node)
{
    m_shallowTop = &tableOf(type).layout;
    readRow(type, node, -1);
}

void LiloReader::readList(std::int64_t parent, const std::string& list)
{
    if (m_level == m_lists.size()) {
        m_lists.push_back(m_tables.prepare({"espalier_node"}, "SELECT node, type FROM espalier_node WHERE parent = ? "
                                                              "AND list = ? ORDER BY position, node"));
    }
    sql::Cursor& children = m_lists[m_level++];
    children.bind(0, parent);
    children.bind(1, list);
    while (children.step()) {
        if (!m_shallowTop)
            m_tables.countRow(m_monitor);
        readRow(m_tables.typeNamed(children.text(1)), children.integer(0), parent);
    }
    --m_level;
}

void LiloReader::readRow(TypeIndex type, std::int64_t node, std::int64_t parent)
{
    Table& table = tableOf(type);
    sql::Cursor& stored = *table.row;
    stored.bind(0, node);
    if (!stored.step() || (parent >= 0 && stored.integer(0) != parent))
        m_tables.refuseAsDamaged(
            text("the table %1 and its bookkeeping disagree on the node %2", table.layout.name, node));
    const std::string label(stored.optionalText(1).value_or(table.layout.parts.front().label));
    Row row{table.layout, node, {}, m_tables.triviaOf(node)};
    for (std::size_t column = 2; column < stored.columnCount(); ++column)
        row.values.emplace_back(stored.optionalText(column));
    stored.reset();

    const auto isInlined = [&](const Part& part) { return part.kind == Part::Kind::Element && part.type == type; };
    if (m_shallowTop && parent >= 0 &&
        std::none_of(m_shallowTop->parts.begin() + 1, m_shallowTop->parts.end(), isInlined)) {
        const TypedElement stub{.type = type, .label = label, .address = {node}, .isStub = true};
        m_handler.open(stub);
        m_handler.close(stub);
    } else {
        readElement(row, 0, label);
    }
}

void LiloReader::readPart(Row& row, PartId id)
{
    const Part& part = row.table.parts[id];
    if (part.kind == Part::Kind::List)
        return readList(row.node, part.label);
    if (part.column && !row.values[*part.column])
        return;
    if (part.kind == Part::Kind::Element)
        return readElement(row, id, part.label);
    if (part.kind == Part::Kind::Branch && row.values[*row.table.parts[part.holder].column] != part.label)
        return;
    for (const PartId inner : part.content)
        readPart(row, inner);
}

void LiloReader::readElement(Row& row, PartId id, const std::string& label)
{
    const Part& part = row.table.parts[id];
    TypedElement element{.type = part.type, .label = label, .address = {row.node, id}};
    if (const auto trivia = row.trivia.find(id); trivia != row.trivia.end())
        element.trivia = std::move(trivia->second);
    if (part.column && m_tables.vocabulary().types[part.type].content == schema::Content::Text)
        element.text = std::move(row.values[*part.column]).value_or("");
    for (const PartId attribute : part.attributes) {
        if (std::optional<std::string>& value = row.values[*row.table.parts[attribute].column])
            element.attributes.push_back({row.table.parts[attribute].label, std::move(*value)});
    }
    if (id == 0 && m_otherAttributes) {
        for (m_otherAttributes->bind(0, row.node); m_otherAttributes->step();)
            element.attributes.push_back(
                {std::string(m_otherAttributes->text(0)), std::string(m_otherAttributes->text(1))});
    }

    if (++m_depth > limits::documentDepth.most + (part.type == textRunType ? 1 : 0))
        limits::documentDepth.refuse({m_tables.name()});
    m_handler.open(element);
    for (const PartId inner : part.content)
        readPart(row, inner);
    m_handler.close(element);
    --m_depth;
}

} // namespace espalier::storage
