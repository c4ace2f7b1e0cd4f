#include "storage/lilo/lilo_shredder.h"

#include "storage/constraints/sql_text.h"

#include <algorithm>

namespace espalier::storage {

LiloShredder::LiloShredder(const LiloScheme& scheme, RowOutput& output, Start start)
    : m_grammar(scheme.grammar()), m_layout(scheme.layout()), m_output(output), m_start(std::move(start))
{
}

void LiloShredder::set(const Part& part, sql::Value value)
{
    m_rows.back().values[m_rows.back().firstValue + part.column.value()] = std::move(value);
}

void LiloShredder::startRow(const TypedElement& element, std::int64_t parent, const ChildList& list,
                            RowOutput::Progress& progress)
{
    const bool isTop = m_rows.empty();
    const LiloTable& table = m_layout.tables.at(element.type);
    Row row{&table, isTop && m_start.rewrites ? *m_start.rewrites : m_output.newNode()};
    m_output.place(row.node, element, parent, list, progress);
    row.values = {row.node, parent};
    if (table.hasPlaces())
        row.values.emplace_back(list.name);
    row.values.push_back(isTop ? m_start.position : progress.count);
    if (table.hasLabels())
        row.values.emplace_back(element.label);
    row.firstValue = row.values.size();
    row.values.resize(row.firstValue + table.values.size());
    m_rows.push_back(std::move(row));
    enter(0, element);
}

void LiloShredder::moveRow(const TypedElement& stub, const ChildList& list, RowOutput::Progress& progress)
{
    const LiloTable& table = m_layout.tables.at(stub.type);
    const std::int64_t parent = m_rows.back().node;
    m_output.place(stub.address.node, stub, parent, list, progress);
    m_output.run(
        filled("UPDATE %1 SET (parent, position%2) = (?1, ?2%3) WHERE (parent, position%2) <> (?1, ?2%3) AND node = ?4",
               sql::identifier(table.name), table.hasPlaces() ? ", place" : "", table.hasPlaces() ? ", ?3" : ""),
        parent, progress.count, list.name, stub.address.node);
}

void LiloShredder::openLists(const Part& holder)
{
    for (const PartId id : holder.content) {
        if (partAt(id).kind == Part::Kind::List)
            m_output.noteOpen(m_rows.back().node, m_layout.lists[partAt(id).list]);
    }
}

void LiloShredder::enter(PartId id, const TypedElement& element)
{
    const Part& part = partAt(id);
    const Row& row = m_rows.back();
    const ElementType& type = m_grammar[element.type];
    for (const TypedAttribute& attribute : element.attributes) {
        if (const auto declared = type.attributeOrder.find(attribute.label); declared != type.attributeOrder.end()) {
            const Part& own = partAt(part.attributes[declared->second]);
            set(own, attribute.value);
            m_output.noteTokens(row.node, row.table->nameOfColumn(own), type.attributes[declared->second].value,
                                attribute.value);
        } else if (type.definition->otherAttributes) {
            m_output.addValues(std::string(otherAttributes), row.node, attribute.label, attribute.value);
        } else {
            refuseChange(filled("%1 may not have the attribute %2", type.title(), attribute.label));
        }
    }
    if (!element.isNil())
        openLists(part);
    m_open.push_back({id, {{id}}});
}

bool LiloShredder::startsWith(const Part& part, const TypedElement& child, ChildList::State state) const
{
    if (part.kind == Part::Kind::List) {
        const ChildList& list = m_layout.lists[part.list];
        return list.next(state, list.symbolOf(child.label, child.type)).has_value();
    }
    if (part.kind == Part::Kind::Branch)
        return std::ranges::count(part.firstSymbols, child.type == untypedType ? "*" : child.label) > 0;
    return part.kind == Part::Kind::Element && part.type == child.type && part.label == child.label;
}

std::optional<PartId> LiloShredder::advance(const TypedElement* child)
{
    Open& open = m_open.back();
    const auto takesChild = [&](PartId id) { return child && startsWith(partAt(id), *child, open.progress.state); };
    while (!open.cursors.empty()) {
        Cursor& cursor = open.cursors.back();
        const std::vector<PartId>& content = partAt(cursor.part).content;
        if (cursor.next == content.size()) {
            open.cursors.pop_back();
            continue;
        }
        const PartId id = content[cursor.next];
        const Part& part = partAt(id);
        const bool isTaken = takesChild(id);
        if (isTaken && part.kind == Part::Kind::List)
            return id;
        ++cursor.next;
        open.progress = {};
        if (isTaken)
            return id;
        if (part.kind == Part::Kind::Element && !part.column)
            refuseChange(m_grammar[partAt(open.part).type].contentRule());
        if (part.kind != Part::Kind::Choice)
            continue;
        if (const auto taken = std::ranges::find_if(part.content, takesChild); taken != part.content.end()) {
            if (!part.column)
                return *taken;
            set(part, partAt(*taken).label);
            openLists(partAt(*taken));
            open.cursors.push_back({*taken});
        }
    }
    return std::nullopt;
}

void LiloShredder::open(const TypedElement& element)
{
    if (m_rows.empty()) {
        RowOutput::Progress progress;
        return startRow(element, m_start.parent, m_layout.lists[m_start.list], progress);
    }
    const std::optional<PartId> id = advance(&element);
    if (!id)
        refuseChange(m_grammar[partAt(m_open.back().part).type].contentRule());
    if (partAt(*id).kind == Part::Kind::Element)
        enter(*id, element);
    else if (element.isStub)
        moveRow(element, m_layout.lists[partAt(*id).list], m_open.back().progress);
    else
        startRow(element, m_rows.back().node, m_layout.lists[partAt(*id).list], m_open.back().progress);
}

void LiloShredder::close(const TypedElement& element)
{
    if (element.isStub)
        return;
    advance(nullptr);
    const PartId id = m_open.back().part;
    m_open.pop_back();
    const Part& part = partAt(id);
    const Row& row = m_rows.back();
    const ElementType& type = m_grammar[element.type];
    if (type.content == schema::Content::Text) {
        set(part, element.text);
        m_output.noteTokens(row.node, row.table->nameOfColumn(part), type.value, element.text);
    } else if (part.column) {
        set(part, std::int64_t{1});
    }
    m_output.addTrivia({row.node, id}, element.trivia);
    if (id == 0)
        writeRow();
}

void LiloShredder::writeRow()
{
    const Row row = std::move(m_rows.back());
    m_rows.pop_back();
    std::vector<sql::ValueView> values(row.values.size());
    std::ranges::transform(row.values, values.begin(), [](const sql::Value& value) { return sql::viewOf(value); });
    if (!m_rows.empty() || !m_start.rewrites)
        return m_output.add(row.table->name, values);
    std::string assignments = "position = position";
    for (const ColumnInfo& column : row.table->values)
        assignments += filled(", %1 = ?", sql::identifier(column.name));
    values.emplace_back(row.node);
    m_output.runWith(filled("UPDATE %1 SET %2 WHERE node = ?", sql::identifier(row.table->name), assignments),
                     std::span(values).subspan(row.firstValue));
}

} // namespace espalier::storage
