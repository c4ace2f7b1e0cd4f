#include "xml/parse/aliaser.h"

#include "base/text_tools.h"

#include <utility>

namespace espalier::xml {

std::string_view Aliaser::aliased(std::string_view uri) const
{
    const auto found = m_aliases.find(uri);
    return found == m_aliases.end() ? uri : std::string_view(found->second);
}

NameView Aliaser::aliased(NameView name) const
{
    // Under a DTD a prefix needs no namespace.
    if (name.uri.empty() && !name.prefix.empty())
        return name;
    name.uri = aliased(name.uri);
    if (name.uri.empty())
        name.prefix = {};
    return name;
}

void Aliaser::enterScope(const StartTag& tag, const NameView& name)
{
    const std::string outer(m_scope.uriOf("").value());
    std::optional<std::string_view> unprefixed;
    if (std::exchange(m_isAtRoot, false))
        unprefixed = aliased(std::string_view());
    m_bindings.clear();
    for (const NamespaceBinding& binding : tag.bindings) {
        if (binding.prefix.empty())
            unprefixed = aliased(binding.uri);
        else
            m_bindings.push_back({binding.prefix, aliased(binding.uri)});
    }
    if (name.prefix.empty())
        unprefixed = name.uri;
    if (unprefixed && *unprefixed != outer)
        m_bindings.push_back({{}, *unprefixed});
    m_scope.enter(m_bindings);
    // XML has no way to declare a prefix for no namespace.
    std::erase_if(m_bindings, [](const NamespaceBinding& each) { return !each.prefix.empty() && each.uri.empty(); });
}

void Aliaser::addAttribute(Attribute attribute)
{
    // Without a prefix, an attribute is in no namespace whatever its element's is.
    if (!attribute.name.prefix.empty())
        attribute.name = aliased(attribute.name);
    const NameView& name = attribute.name;
    if (name.uri == xsiNamespace && name.local == "type") {
        const std::string_view type = trimmed(attribute.value);
        if (m_scope.uriOf(prefixOf(type)) == "" && m_scope.uriOf("") == "")
            attribute.value = localPartOf(type);
    }
    const auto isSame = [&](const Attribute& other) {
        return other.name.local == name.local && other.name.uri == name.uri &&
               (!name.uri.empty() || other.name.prefix == name.prefix);
    };
    if (std::ranges::any_of(m_attributes, isSame)) {
        throw Failure(error("bad-alias", {},
                            text("with the namespace aliases, this tag has the attribute %1 twice", name.local),
                            text("remove one of the two")));
    }
    m_attributes.push_back(attribute);
}

void Aliaser::startElement(const StartTag& tag)
{
    const NameView name = aliased(tag.name);
    enterScope(tag, name);
    m_attributes.clear();
    for (const Attribute& attribute : tag.attributes)
        addAttribute(attribute);
    m_next.startElement({name, m_attributes, m_bindings});
}

void Aliaser::endElement()
{
    m_next.endElement();
    m_scope.leave();
}

} // namespace espalier::xml
