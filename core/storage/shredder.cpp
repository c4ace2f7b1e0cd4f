#include "storage/shredder.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <algorithm>
#include <utility>

namespace espalier::storage {
namespace {

using Kind = Field::Kind;

/// Keeps the string's buffer where there is one.
void assign(sql::Value& value, std::string_view text)
{
    if (auto* held = std::get_if<std::string>(&value))
        held->assign(text);
    else
        value.emplace<std::string>(text);
}

} // namespace

Shredder::Shredder(const Projection& projection, sql::Engine& database, std::vector<int>* lines)
    : m_projection(projection), m_layout(projection.layout()), m_lines(lines), m_tasks(m_layout.members().size()),
      m_writers(m_layout.tables().size()), m_widths(m_layout.tables().size())
{
    const std::vector<sql::CreateTable> definitions = projection.tables();
    auto definition = definitions.begin();
    for (const auto& [table, fields] : projection.fieldsByTable()) {
        database.execute(*definition);
        m_writers[table] = std::make_unique<RowWriter>(database, *definition++);
        for (const Field& field : fields) {
            m_tasks[field.member].fields.emplace_back(field, m_widths[table]++);
            m_tasks[field.member].keepsText |= field.kind == Kind::Text;
        }
    }
    markMembersAboveFields();
    if (m_lines)
        m_lines->assign(1, 0);
}

void Shredder::markMembersAboveFields()
{
    std::vector<MemberId> open;
    for (MemberId member = 0; member < m_tasks.size(); ++member) {
        if (!m_tasks[member].fields.empty())
            open.push_back(member);
    }
    while (!open.empty()) {
        const MemberId member = open.back();
        open.pop_back();
        if (std::exchange(m_tasks[member].leadsToFields, true))
            continue;
        if (const std::optional<MemberId> holder = m_layout[member].holder)
            open.push_back(*holder);
        else
            std::ranges::copy(m_layout.tableOf(member).parents, std::back_inserter(open));
    }
}

const Shredder::Task& Shredder::taskOf(MemberId member)
{
    Task& task = m_tasks[member];
    if (!task.shape) {
        task.shape = &m_layout.shapeOf(member);
        for (const MemberId child : m_layout[member].children)
            task.startsRow.push_back(!m_layout[child].holder && m_projection.hasRows(m_layout[child].table, member));
    }
    return task;
}

void Shredder::startDocument(const xml::Locator& locator)
{
    m_locator = &locator;
}

void Shredder::startElement(const schema::ValidElement& element)
{
    if (m_idleDepth > 0 || (m_depth > 0 && !m_tasks[m_open[m_depth].member].leadsToFields)) {
        ++m_idleDepth;
        ++m_count;
        if (m_lines)
            m_lines->push_back(m_locator->line());
        return;
    }
    if (++m_depth == m_open.size())
        m_open.emplace_back();
    Open& parent = m_open[m_depth - 1];
    Open& open = m_open[m_depth];
    bool startsRow = m_writers.front() != nullptr;
    open.member = InlineLayout::root;
    if (m_depth > 1) {
        const Task& parentTask = taskOf(parent.member);
        const std::size_t child = parentTask.shape->childIndex.at(element.element);
        open.member = m_layout[parent.member].children[child];
        startsRow = parentTask.startsRow[child];
    }
    const Member& member = m_layout[open.member];
    open.node = ++m_count;
    open.rowOwner = member.holder ? parent.rowOwner : startsRow ? std::optional(m_depth) : std::nullopt;
    open.isNil = element.isNil;
    open.children = 0;
    open.namesakes.clear();
    ++parent.children;
    if (m_lines)
        m_lines->push_back(m_locator->line());
    if (!open.rowOwner)
        return;

    if (startsRow)
        open.row.assign(m_widths[member.table], {});
    const Task& task = m_tasks[open.member];
    for (const auto& [field, column] : task.fields)
        store(field, element, m_open[*open.rowOwner].row[column]);
    open.textStart = m_text.size();
    m_textKeepers += task.keepsText ? 1 : 0;
}

void Shredder::passOver()
{
    ++m_count;
    if (m_lines)
        m_lines->push_back(0);
}

void Shredder::store(const Field& field, const schema::ValidElement& element, sql::Value& value)
{
    Open& parent = m_open[m_depth - 1];
    switch (field.kind) {
    case Kind::Node: value = m_count; return;
    case Kind::Parent: value = parent.node; return;
    case Kind::Tag: assign(value, element.name.local); return;
    case Kind::Namespace: assign(value, element.name.uri); return;
    case Kind::Sibling: value = parent.children; return;
    case Kind::Position:
        value = ++parent.namesakes[{std::string(element.name.uri), std::string(element.name.local)}];
        return;
    case Kind::Text:
    case Kind::Last: return;
    case Kind::Attribute: break;
    }
    for (const schema::ValidAttribute& attribute : element.attributes) {
        if (attribute.name.local != field.local || (field.uri && attribute.name.uri != *field.uri))
            continue;
        // XML itself normalises the attributes that a DTD declares as tokens.
        const bool isToken = attribute.declaration && !m_layout.documentType().schema().usesNamespaces;
        assign(value, isToken ? attribute.declaration->type->normalised(attribute.value) : attribute.value);
        return;
    }
}

void Shredder::characters(std::string_view text)
{
    if (m_textKeepers == 0)
        return;
    m_text += text;
    if (m_text.size() > limits::valueSize.most)
        limits::valueSize.refuse(m_locator->where());
}

void Shredder::endElement(bool valueFits)
{
    if (m_idleDepth > 0) {
        --m_idleDepth;
        return;
    }
    Open& open = m_open[m_depth];
    if (open.rowOwner) {
        std::vector<sql::Value>& row = m_open[*open.rowOwner].row;
        const Task& task = m_tasks[open.member];
        for (const auto& [field, column] : task.fields) {
            if (field.kind == Kind::Last)
                row[column] = m_count;
            else if (field.kind == Kind::Text && valueFits && !open.isNil)
                assign(row[column], std::string_view(m_text).substr(open.textStart));
        }
        if (task.keepsText && --m_textKeepers == 0)
            m_text.clear();
        if (*open.rowOwner == m_depth)
            m_writers[m_layout[open.member].table]->add(row);
    }
    --m_depth;
}

void Shredder::endDocument()
{
    for (const std::unique_ptr<RowWriter>& writer : m_writers) {
        if (writer)
            writer->flush();
    }
}

} // namespace espalier::storage
