#include "storage/inline/stored_tag.h"

#include "base/text_tools.h"

namespace espalier::storage {

using MarkupKind = Markup::Kind;

StoredTag::StoredTag(const StoredElement& element, MarkupReader& markup)
{
    for (const auto& next = markup.current(); next && next->isInStartTag() && next->element == element.node;
         markup.advance()) {
        m_parts.push_back({next->kind, std::string(next->name.value_or("")), std::string(next->uri.value_or("")),
                           std::optional<std::string>(next->value)});
    }
}

xml::StartTag StoredTag::assemble(const StoredElement& element, xml::NamespaceScope& scope)
{
    for (const Part& part : m_parts) {
        if (part.kind == MarkupKind::Namespace)
            m_bindings.push_back({part.name, part.uri});
    }
    scope.enter(m_bindings);

    xml::NameView name = element.name();
    name.prefix = scope.usualPrefix(name.uri, false);
    const std::vector<MappedMember::Attribute>& columns = element.member->attributes;
    m_isTaken.assign(columns.size(), false);
    for (const Part& part : m_parts) {
        if (part.kind == MarkupKind::Prefix) {
            name.prefix = part.name;
        } else if (part.kind == MarkupKind::Attribute) {
            addListed(part, element);
        } else if (part.kind == MarkupKind::Default) {
            // A column that was changed since has a value to publish.
            for (std::size_t i = 0; i < columns.size(); ++i) {
                if (columns[i].name.local == part.name && columns[i].name.uri == part.uri && part.value &&
                    element[columns[i].column] == part.value) {
                    m_isTaken[i] = true;
                    m_attributes.push_back({{{}, part.name, part.uri}, *part.value, true});
                }
            }
        }
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
        const xml::Name& own = columns[i].name;
        if (!m_isTaken[i] && element[columns[i].column])
            m_attributes.push_back(
                {{scope.usualPrefix(own.uri, true), own.local, own.uri}, *element[columns[i].column]});
    }
    return {name, m_attributes, m_bindings};
}

void StoredTag::addListed(const Part& part, const StoredElement& element)
{
    // Under a DTD a prefix is just part of a name.
    const xml::NameView name = part.uri.empty()
                                   ? xml::NameView{.local = part.name}
                                   : xml::NameView{xml::prefixOf(part.name), xml::localPartOf(part.name), part.uri};
    const std::optional<std::string>* value = takeColumn(name, element);
    const bool isRespelled = value && part.value && *value == collapsed(*part.value);
    if (!value || isRespelled)
        value = &part.value;
    if (*value)
        m_attributes.push_back({name, **value});
}

const std::optional<std::string>* StoredTag::takeColumn(const xml::NameView& name, const StoredElement& element)
{
    const std::vector<MappedMember::Attribute>& columns = element.member->attributes;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        if (columns[i].name.local == name.local && columns[i].name.uri == name.uri) {
            m_isTaken[i] = true;
            return &element[columns[i].column];
        }
    }
    return nullptr;
}

} // namespace espalier::storage
