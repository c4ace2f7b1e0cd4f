#include "storage/constraints/sql_text.h"
#include "storage/lilo/lilo_scheme.h"

#include <algorithm>

namespace espalier::storage {
namespace {

/// Reads the tables as espalier_part describes them.
class LiloReader : public TreeReader {
public:
    /// With a `top`, it reads as readShallow() does.
    LiloReader(StoredFile& file, const Monitor& monitor, const LiloTable* top = nullptr, std::int64_t topNode = 0)
        : TreeReader(file, monitor), m_top(top), m_topNode(topNode), m_hasOtherAttributes(file.has(otherAttributes))
    {
        for (sql::Cursor row =
                 file.prepare({"espalier_part"}, "SELECT type, table_name FROM espalier_part WHERE number = 0");
             row.step();)
            m_tables[typeNamed(row.text(0))].layout.name = row.text(1);
    }

private:
    struct Table {
        LiloTable layout;
        std::optional<sql::Cursor> row;
    };

    struct Row {
        const LiloTable& table;
        std::int64_t node = 0;
        std::vector<std::optional<std::string>> values;
        std::map<std::size_t, std::vector<Trivium>> trivia;
    };

    void readRoot() override
    {
        if (m_top)
            return readRow(m_top->type, m_topNode, -1);
        for (const auto& entry : m_tables)
            expectRowsOf(entry.second.layout.name);
        readList(0, std::string(documentName));
    }

    void readParts(LiloTable& table)
    {
        sql::Cursor row = file().prepare(
            {"espalier_part"},
            "SELECT kind, label, type, holder, column_name FROM espalier_part WHERE table_name = ? ORDER BY number");
        for (row.with(table.name); row.step();) {
            const PartId id = table.parts.size();
            Part part{static_cast<Part::Kind>(decode(partKinds, row.text(0))), std::string(row.text(1)),
                      typeNamed(row.text(2)), static_cast<PartId>(row.integer(3))};
            if (row.optionalText(4)) {
                part.column = table.values.size();
                table.values.push_back({std::string(row.text(4))});
            }
            const bool isAttribute = part.kind == Part::Kind::Attribute;
            if (id > 0 && (part.holder >= id || (isAttribute && !part.column) ||
                           (part.kind == Part::Kind::Branch && !table.parts[part.holder].column)))
                file().refuseAsSenseless(table.name);
            if (id > 0)
                (isAttribute ? table.parts[part.holder].attributes : table.parts[part.holder].content).push_back(id);
            table.parts.push_back(std::move(part));
        }
    }

    Table& tableOf(TypeIndex type)
    {
        const auto found = m_tables.find(type);
        if (found == m_tables.end())
            file().refuseAsDamaged(text("no table holds the type %1", vocabulary().types[type].name));
        auto& [layout, row] = found->second;
        if (!row) {
            readParts(layout);
            std::string columns = layout.hasLabels() ? "parent, element" : "parent, NULL";
            for (const ColumnInfo& column : layout.values)
                columns += ", " + sql::identifier(column.name);
            row = file().prepare({layout.name},
                                 filled("SELECT %1 FROM %2 WHERE node = ?", columns, sql::identifier(layout.name)));
        }
        return found->second;
    }

    void readList(std::int64_t parent, const std::string& list)
    {
        // A cursor for each open level would slow every step of all the others.
        std::vector<std::pair<TypeIndex, std::int64_t>> children;
        for (m_list.with(parent, list); m_list.step();)
            children.emplace_back(typeNamed(m_list.text(1)), m_list.integer(0));
        for (const auto& [type, node] : children) {
            if (!m_top)
                countRow();
            readRow(type, node, parent);
        }
    }

    void readRow(TypeIndex type, std::int64_t node, std::int64_t parent)
    {
        Table& table = tableOf(type);
        sql::Cursor& stored = table.row->with(node);
        if (!stored.step() || (parent >= 0 && stored.integer(0) != parent))
            file().refuseAsDamaged(
                text("the table %1 and its bookkeeping disagree on the node %2", table.layout.name, node));
        const std::string label(stored.optionalText(1).value_or(table.layout.parts.front().label));
        Row row{table.layout, node, {}, triviaOf(node)};
        for (std::size_t column = 2; column < stored.columnCount(); ++column)
            row.values.emplace_back(stored.optionalText(column));
        stored.reset();

        const auto isInlined = [&](const Part& part) { return part.kind == Part::Kind::Element && part.type == type; };
        if (m_top && parent >= 0 && std::none_of(m_top->parts.begin() + 1, m_top->parts.end(), isInlined))
            visit({.type = type, .label = label, .address = {node}, .isStub = true}, [] {});
        else
            readElement(row, 0, label);
    }

    void readPart(Row& row, PartId id)
    {
        const Part& part = row.table.parts[id];
        if (part.kind == Part::Kind::List)
            return readList(row.node, part.label);
        if (part.column && !row.values[*part.column])
            return;
        if (part.kind == Part::Kind::Element)
            return readElement(row, id, part.label);
        if (part.kind != Part::Kind::Branch || row.values[*row.table.parts[part.holder].column] == part.label)
            readContent(row, part);
    }

    void readContent(Row& row, const Part& holder)
    {
        for (const PartId inner : holder.content)
            readPart(row, inner);
    }

    void readElement(Row& row, PartId id, const std::string& label)
    {
        const Part& part = row.table.parts[id];
        TypedElement element{.type = part.type, .label = label, .address = {row.node, id}};
        if (const auto trivia = row.trivia.find(id); trivia != row.trivia.end())
            element.trivia = std::move(trivia->second);
        if (part.column && vocabulary().types[part.type].content == schema::Content::Text)
            element.text = std::move(row.values[*part.column]).value_or("");
        for (const PartId attribute : part.attributes) {
            if (std::optional<std::string>& value = row.values[*row.table.parts[attribute].column])
                element.attributes.push_back({row.table.parts[attribute].label, std::move(*value)});
        }
        if (id == 0 && m_hasOtherAttributes)
            readAttributes(otherAttributes, element);
        visit(element, [&] { readContent(row, part); });
    }

    const LiloTable* m_top;
    std::int64_t m_topNode;
    bool m_hasOtherAttributes;
    std::map<TypeIndex, Table> m_tables;
    sql::Cursor m_list =
        file().prepare({"espalier_node"},
                       "SELECT node, type FROM espalier_node WHERE parent = ? AND list = ? ORDER BY position, node");
};

} // namespace

std::unique_ptr<TreeReader> liloReader(StoredFile& file, const Monitor& monitor)
{
    return std::make_unique<LiloReader>(file, monitor);
}

Fragment readShallow(sql::Database& database, const LiloTable& table, std::int64_t node)
{
    StoredFile file(database);
    FragmentRecorder recorder;
    LiloReader(file, {}, &table, node).read(recorder);
    return recorder.take();
}

} // namespace espalier::storage
