#include "storage/inline/markup_recorder.h"

#include "base/text_tools.h"
#include "storage/inline/text_copy.h"

#include <algorithm>

namespace espalier::storage {

using MarkupKind = Markup::Kind;
using schema::ValidAttribute;

MarkupRecorder::MarkupRecorder(sql::Database& database) : m_markup(database), m_copies(database, copiesTable())
{
    database.execute(copiesTable());
}

void MarkupRecorder::characters(std::string_view text)
{
    m_text += text;
    if (m_openColumns > 0)
        m_allText += text;
}

void MarkupRecorder::endDocument()
{
    m_markup.flush();
    m_copies.flush();
}

void MarkupRecorder::add(Markup markup)
{
    markup.element = m_open.back().node;
    markup.after = m_count;
    m_markup.add(markup);
}

void MarkupRecorder::endText()
{
    m_open.back().columnSuffices = false;
    if (!m_text.empty())
        add({.kind = MarkupKind::Text, .value = m_text});
    m_text.clear();
}

void MarkupRecorder::doctype(std::string_view text)
{
    add({.kind = MarkupKind::Doctype, .value = text});
}

void MarkupRecorder::comment(std::string_view text)
{
    endText();
    add({.kind = MarkupKind::Comment, .value = text});
}

void MarkupRecorder::instruction(std::string_view target, std::string_view data)
{
    endText();
    add({.kind = MarkupKind::Instruction, .value = data, .name = target});
}

void MarkupRecorder::startElement(const schema::ValidElement& element)
{
    endText();
    Open open{++m_count};
    if (const Open& parent = m_open.back(); parent.shape)
        open.member = (*m_layout)[parent.member].children[parent.shape->childIndex.at(element.element)];
    open.shape = &m_layout->shapeOf(open.member);
    open.columnSuffices = open.shape->holdsText && !element.isNil;
    if (open.columnSuffices) {
        open.textStart = m_allText.size();
        ++m_openColumns;
    }
    m_open.push_back(open);

    m_namespaces.enter(element.bindings);
    for (const xml::NamespaceBinding& binding : element.bindings)
        add({.kind = MarkupKind::Namespace, .name = binding.prefix, .uri = binding.uri});
    if (element.name.prefix != m_namespaces.usualPrefix(element.name.uri, false))
        add({.kind = MarkupKind::Prefix, .name = element.name.prefix});
    recordAttributes(element.attributes);
}

void MarkupRecorder::endElement(bool valueFits)
{
    const Open& open = m_open.back();
    if (open.columnSuffices)
        m_text.clear();
    else if (open.textStart && valueFits)
        m_copies.add(
            std::array<sql::Value, 2>{open.node, checksumOf(std::string_view(m_allText).substr(*open.textStart))});
    if (open.textStart && --m_openColumns == 0)
        m_allText.clear();
    endText();
    m_namespaces.leave();
    m_open.pop_back();
}

std::optional<std::size_t> MarkupRecorder::columnOf(const ValidAttribute& attribute) const
{
    const std::vector<const schema::Attribute*>& declared = m_open.back().shape->attributes;
    const auto found = std::ranges::find_if(declared, [&](const schema::Attribute* each) {
        return each->name.local == attribute.name.local && each->name.uri == attribute.name.uri;
    });
    return found == declared.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - declared.begin()));
}

/// As the Shredder stores it.
std::string MarkupRecorder::columnValue(const ValidAttribute& attribute) const
{
    const bool isToken = attribute.declaration && !m_layout->documentType().schema().usesNamespaces;
    return isToken ? attribute.declaration->type->normalised(attribute.value) : std::string(attribute.value);
}

bool MarkupRecorder::isStoredAsSpelled(const ValidAttribute& attribute) const
{
    return std::ranges::none_of(attribute.value, isSpace) || columnValue(attribute) == attribute.value;
}

void MarkupRecorder::recordAttributes(std::span<const ValidAttribute> attributes)
{
    bool columnsSuffice = true;
    std::optional<std::size_t> lastColumn;
    for (const ValidAttribute& attribute : attributes) {
        const std::optional<std::size_t> column = columnOf(attribute);
        if (attribute.isDefault) {
            if (column)
                add({.kind = MarkupKind::Default,
                     .value = columnValue(attribute),
                     .name = attribute.name.local,
                     .uri = attribute.name.uri});
            continue;
        }
        columnsSuffice = columnsSuffice && column > lastColumn && isStoredAsSpelled(attribute) &&
                         attribute.name.prefix == m_namespaces.usualPrefix(attribute.name.uri, true);
        lastColumn = column;
    }
    for (const ValidAttribute& attribute : attributes) {
        if (columnsSuffice || attribute.isDefault)
            continue;
        const bool isInColumn = columnOf(attribute) && isStoredAsSpelled(attribute);
        add({.kind = MarkupKind::Attribute,
             .value = isInColumn ? std::nullopt : std::optional(attribute.value),
             .name = xml::qualifiedName(attribute.name.prefix, attribute.name.local),
             .uri = attribute.name.uri});
    }
}

} // namespace espalier::storage
