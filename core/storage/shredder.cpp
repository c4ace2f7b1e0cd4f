#include "storage/shredder.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "schema/name_values.h"
#include "xml/marked_names.h"

#include <algorithm>
#include <utility>

namespace espalier::storage {

using Kind = Field::Kind;

Shredder::Shredder(const Projection& projection, sql::Engine& database, sql::RowSink& rows, xml::ElementLines* lines)
    : m_projection(projection), m_layout(projection.layout()), m_lines(lines), m_tasks(m_layout.members().size()),
      m_writers(m_layout.tables().size()), m_widths(m_layout.tables().size())
{
    const std::vector<sql::CreateTable> definitions = projection.tables();
    auto definition = definitions.begin();
    for (const auto& [table, fields] : projection.fieldsByTable()) {
        database.execute(*definition);
        m_writers[table].emplace(rows, *definition++);
        for (const Field& field : fields) {
            m_tasks[field.member].fields.emplace_back(field, m_widths[table]++);
            if (field.marksNames && !m_namespaces)
                m_namespaces.emplace();
            m_tasks[field.member].keepsText |= field.kind == Kind::Text;
            m_tasks[field.member].keepsPieces |= field.kind == Kind::OwnText || field.kind == Kind::TextAtEnd;
            const std::optional<MemberId> holder = m_layout[field.member].holder;
            if (field.kind == Kind::TextBefore) {
                for (const MemberId parent : holder ? std::vector{*holder} : m_layout.tableOf(field.member).parents)
                    m_tasks[parent].keepsPieces = true;
            }
        }
    }
    markMembersAboveFields();
    setWantsText(false);
    if (m_lines)
        *m_lines = {};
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

const Shredder::Child& Shredder::childOf(MemberId parent, schema::ElementId element)
{
    std::vector<Child>& children = m_tasks[parent].children;
    if (children.empty()) {
        for (const auto& [declaration, index] : m_layout.shapeOf(parent).childIndex) {
            const MemberId child = m_layout[parent].children[index];
            children.push_back(
                {declaration, child, !m_layout[child].holder && m_projection.hasRows(m_layout[child].table, parent)});
        }
        std::ranges::sort(children, {}, &Child::element);
    }
    const auto child = std::ranges::lower_bound(children, element, {}, &Child::element);
    if (child == children.end() || child->element != element)
        throw std::logic_error("a valid element has no place in the layout");
    return *child;
}

void Shredder::startDocument(const xml::Locator& locator)
{
    m_locator = &locator;
    // The root of a further document is no sibling of the last one.
    m_open.front().children = 0;
    m_open.front().namesakes.clear();
}

void Shredder::startElement(const schema::ValidElement& element)
{
    ++m_count;
    if (m_namespaces)
        m_namespaces->enter(element.bindings);
    if (m_idleDepth > 0) {
        ++m_idleDepth;
    } else {
        openElement(element);
        endPiece();
        listen();
    }
    if (m_lines)
        m_lines->add(*m_locator);
}

/// Ends the piece of text before the element that has just started.
void Shredder::endPiece()
{
    Open& parent = m_open[m_idleDepth > 0 ? m_depth : m_depth - 1];
    if (parent.pieces.size() > parent.pieceStart)
        parent.pieceStart = (parent.pieces += '\x1F').size();
}

void Shredder::listen()
{
    setWantsText(m_textKeepers > 0 || (m_idleDepth == 0 && m_depth > 0 && m_tasks[m_open[m_depth].member].keepsPieces));
}

void Shredder::openElement(const schema::ValidElement& element)
{
    if (++m_depth == m_open.size())
        m_open.emplace_back();
    Open& parent = m_open[m_depth - 1];
    Open& open = m_open[m_depth];
    bool startsRow = m_writers.front().has_value();
    open.member = InlineLayout::root;
    if (m_depth > 1) {
        const Child& child = childOf(parent.member, element.element);
        open.member = child.member;
        startsRow = child.startsRow;
    }
    ++parent.children;
    const Task& task = m_tasks[open.member];
    if (!task.leadsToFields) {
        --m_depth;
        m_idleDepth = 1;
        return;
    }
    const Member& member = m_layout[open.member];
    open.node = m_count;
    open.rowOwner = member.holder ? parent.rowOwner : startsRow ? std::optional(m_depth) : std::nullopt;
    open.isNil = element.isNil;
    open.element = element.element;
    open.defaultValue = element.defaultValue;
    open.children = 0;
    open.pieces.clear();
    open.pieceStart = 0;
    if (!open.namesakes.empty())
        open.namesakes.clear();
    if (!open.rowOwner)
        return;

    if (startsRow)
        open.row.reset(m_widths[member.table]);
    for (const auto& [field, column] : task.fields)
        store(field, element, m_open[*open.rowOwner].row, column);
    open.textStart = m_text.size();
    m_textKeepers += task.keepsText ? 1 : 0;
}

void Shredder::passOver()
{
    ++m_count;
    if (m_lines)
        m_lines->addUnknown();
}

void Shredder::store(const Field& field, const schema::ValidElement& element, sql::RowBatch& row, std::size_t column)
{
    Open& parent = m_open[m_depth - 1];
    switch (field.kind) {
    case Kind::Node: return row.set(column, m_count);
    case Kind::Parent: return row.set(column, parent.node);
    case Kind::ParentRow:
        if (parent.rowOwner && m_layout[parent.member].table == field.above)
            row.set(column, m_open[*parent.rowOwner].node);
        return;
    case Kind::Tag: return row.set(column, element.name.local);
    case Kind::Namespace: return row.set(column, element.name.uri);
    case Kind::Sibling: return row.set(column, parent.children);
    case Kind::Position:
        return row.set(column, ++parent.namesakes[{std::string(element.name.uri), std::string(element.name.local)}]);
    case Kind::TextBefore:
        if (parent.pieces.size() > parent.pieceStart)
            row.set(column, std::string_view(parent.pieces).substr(parent.pieceStart));
        return;
    case Kind::Text:
    case Kind::OwnText:
    case Kind::TextAtEnd:
    case Kind::Last: return;
    case Kind::Attribute: break;
    }
    for (const schema::ValidAttribute& attribute : element.attributes) {
        if (attribute.name.local != field.local || (field.uri && attribute.name.uri != *field.uri))
            continue;

        const std::optional<std::string> own = field.marksNames ? markedValueOf(attribute) : respelled(attribute);
        return row.set(column, own ? *own : attribute.value);
    }
}

std::optional<std::string> Shredder::respelled(const schema::ValidAttribute& attribute) const
{
    // XML itself normalises the attributes that a DTD declares as tokens.
    if (attribute.declaration && !m_layout.documentType().schema().usesNamespaces && mayHoldSpace(attribute.value))
        return attribute.declaration->type->normalised(attribute.value);
    return std::nullopt;
}

void Shredder::characters(std::string_view text)
{
    Open& open = m_open[m_depth];
    if (m_idleDepth == 0 && m_tasks[open.member].keepsPieces)
        open.pieces += text;
    if (m_textKeepers > 0)
        m_text += text;
    if (std::max(m_text.size(), open.pieces.size()) > limits::valueSize.most)
        limits::valueSize.refuse(m_locator->where());
}

void Shredder::endElement(bool valueFits)
{
    if (m_idleDepth > 0)
        --m_idleDepth;
    else
        closeElement(valueFits);
    if (m_namespaces)
        m_namespaces->leave();
    listen();
}

std::string_view Shredder::textOf(const Open& open) const
{
    const std::string_view text = std::string_view(m_text).substr(open.textStart);
    return text.empty() && m_appliesDefaults && open.children == 0 && open.defaultValue ? *open.defaultValue : text;
}

/// There is no `type` under a wildcard, nor for xsi:type. In a type without names, only a prefix shows one.
std::string Shredder::marked(std::string_view value, const schema::SimpleType* type) const
{
    if (type && type->holdsNames())
        return schema::markedValue(*type, value, &*m_namespaces);
    return xml::withMarks(value, [&](std::string_view name) {
        return type && xml::prefixOf(name).empty() ? std::nullopt : m_namespaces->uriOf(xml::prefixOf(name));
    });
}

std::string Shredder::markedValueOf(const schema::ValidAttribute& attribute) const
{
    if (!attribute.declaration)
        return marked(attribute.value, nullptr);
    if (attribute.isDefault && attribute.declaration->prefixes)
        return schema::markedDefault(*attribute.declaration).value();
    return marked(respelled(attribute).value_or(std::string(attribute.value)), attribute.declaration->type.get());
}

std::string Shredder::markedValueOf(const Open& open) const
{
    const schema::Schema& schema = m_layout.documentType().schema();
    const schema::SimpleType& type = *schema.typeOf(open.element).value;
    if (const schema::PrefixesPtr& ofDefault = schema.elements[open.element].prefixes;
        ofDefault && m_text.size() == open.textStart)
        return schema::markedValue(type, textOf(open), ofDefault.get());
    return marked(textOf(open), open.element == schema::Schema::anyElement ? nullptr : &type);
}

void Shredder::closeElement(bool valueFits)
{
    Open& open = m_open[m_depth];
    if (open.rowOwner) {
        sql::RowBatch& row = m_open[*open.rowOwner].row;
        const Task& task = m_tasks[open.member];
        for (const auto& [field, column] : task.fields) {
            if (field.kind == Kind::Last)
                row.set(column, m_count);
            else if (field.kind == Kind::Text && valueFits && !open.isNil)
                row.set(column, field.marksNames ? markedValueOf(open) : textOf(open));
            else if (field.kind == Kind::TextAtEnd && !open.isNil)
                row.set(column, std::string_view(open.pieces).substr(open.pieceStart));
            else if (field.kind == Kind::OwnText && !open.pieces.empty())
                row.set(column, std::string_view(open.pieces)
                                    .substr(0, open.pieces.size() - (open.pieceStart == open.pieces.size() ? 1 : 0)));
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
    for (std::optional<sql::RowWriter>& writer : m_writers) {
        if (writer)
            writer->flush();
    }
}

} // namespace espalier::storage
