#include "base/text_tools.h"
#include "storage/documents/change_checks.h"
#include "xml/namespace_scope.h"

#include <algorithm>

namespace espalier::storage {
namespace {

bool holds(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

bool isWritable(std::string_view text)
{
    return !firstInvalidUtf8(text) && xml::isXmlText(text);
}

/// Without what would upset a terminal.
std::string shown(std::string_view value)
{
    std::string start(value.substr(0, firstInvalidUtf8(value).value_or(value.size())));
    std::ranges::replace_if(
        start, [](unsigned char c) { return c < ' '; }, '?');
    return inQuotes(start);
}

class WellFormedGuard : public xml::Handler {
public:
    WellFormedGuard(const StoredFile& file, xml::Handler& next) : m_file(file), m_next(next) {}

    void doctype(std::string_view text) override
    {
        checkText(text);
        require(!m_hasDoctype && m_lastElement.empty() && text.starts_with("<!DOCTYPE ") && text.ends_with('>'), text);
        m_hasDoctype = true;
        m_next.doctype(text);
    }

    void startElement(const xml::StartTag& tag) override
    {
        m_namespaces.enter(tag.bindings);
        checkName(tag.name);
        m_lastElement = tag.name.local;
        m_attributeNames.clear();
        for (const xml::NamespaceBinding& binding : tag.bindings) {
            m_attributeNames.push_back(binding.prefix.empty() ? "xmlns" : xml::qualifiedName("xmlns", binding.prefix));
            checkName({.local = m_attributeNames.back()});
            checkText(binding.uri);
        }
        // Defaults come along for validation only.
        m_attributes.clear();
        std::ranges::remove_copy_if(tag.attributes, std::back_inserter(m_attributes), &xml::Attribute::isDefault);
        for (const xml::Attribute& attribute : m_attributes) {
            m_attributeNames.push_back(xml::qualifiedName(attribute.name.prefix, attribute.name.local));
            checkName(attribute.name);
            require(attribute.name.uri.empty() || !attribute.name.prefix.empty(), attribute.name.local);
            checkText(attribute.value);
        }
        std::ranges::sort(m_attributeNames);
        if (const auto twice = std::ranges::adjacent_find(m_attributeNames); twice != m_attributeNames.end())
            require(false, *twice);
        ++m_depth;
        m_next.startElement({tag.name, m_attributes, tag.bindings});
    }

    void endElement() override
    {
        --m_depth;
        m_namespaces.leave();
        m_next.endElement();
    }

    void characters(std::string_view text) override
    {
        require(m_depth > 0 && isWritable(text), text);
        m_next.characters(text);
    }

    void comment(std::string_view text) override
    {
        require(isWritable(text) && !holds(text, "--") && !text.ends_with('-'), text);
        m_next.comment(text);
    }

    void instruction(std::string_view target, std::string_view data) override
    {
        checkName({.local = target});
        require(asciiLowered(target) != "xml", target);
        require(isWritable(data) && !holds(data, "?>"), data);
        m_next.instruction(target, data);
    }

    void endDocument() override
    {
        if (m_lastElement.empty())
            m_file.refuseAsDamaged(text("no table holds the root element"));
        m_next.endDocument();
    }

private:
    void require(bool holds, std::string_view value) const
    {
        if (holds)
            return;
        m_file.refuseAsDamaged(
            m_lastElement.empty() ? text("XML cannot hold %1 before the root element", shown(value))
                                  : text("XML cannot hold %1 in or after the element %2", shown(value), m_lastElement));
    }

    void checkText(std::string_view text) const { require(isWritable(text), text); }

    void checkName(const xml::NameView& name) const
    {
        checkText(name.local);
        require(xml::isName(name.local), name.local);
        if (!name.uri.empty() || !name.prefix.empty())
            require(m_namespaces.uriOf(name.prefix) == name.uri, name.local);
    }

    const StoredFile& m_file;
    xml::Handler& m_next;
    xml::NamespaceScope m_namespaces;
    std::vector<xml::Attribute> m_attributes;
    std::vector<std::string> m_attributeNames;
    std::size_t m_depth = 0;
    std::string m_lastElement;
    bool m_hasDoctype = false;
};

} // namespace

std::unique_ptr<xml::Handler> wellFormedGuard(const StoredFile& file, xml::Handler& next)
{
    return std::make_unique<WellFormedGuard>(file, next);
}

} // namespace espalier::storage
