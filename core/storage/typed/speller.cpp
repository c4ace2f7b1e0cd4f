#include "storage/typed/speller.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::storage {

using schema::Content;

void Speller::writeMarkup(const Trivium& markup)
{
    if (markup.kind == Trivium::Kind::Comment)
        m_next.comment(markup.value);
    else if (markup.kind == Trivium::Kind::Instruction)
        m_next.instruction(markup.name, markup.value);
    else if (markup.kind == Trivium::Kind::Doctype && m_open.size() == 1) // The old root may have moved down.
        m_next.doctype(markup.value);
}

void Speller::writeGap(const TypedElement& element, Trivium::Site site, bool takesSpace, std::string_view usualSpace)
{
    const auto writeSpace = [&](std::string_view space) {
        if (takesSpace && !space.empty())
            m_next.characters(space);
    };
    for (const Trivium& markup : element.trivia) {
        if (markup.site != site)
            continue;
        usualSpace = {};
        if (markup.kind == Trivium::Kind::Space)
            writeSpace(markup.value);
        else
            writeMarkup(markup);
    }
    writeSpace(usualSpace);
}

void Speller::writeText(const TypedElement& element)
{
    const std::string_view text = element.text;
    std::size_t written = 0;
    const auto writeUpTo = [&](std::size_t end) {
        end = std::clamp(end, written, text.size());
        while (end < text.size() && isUtf8Continuation(text[end]))
            ++end;
        if (end > written)
            m_next.characters(text.substr(written, end - written));
        written = end;
    };
    for (const Trivium& markup : element.trivia) {
        if (markup.site == Trivium::Site::Within) {
            writeUpTo(markup.offset);
            writeMarkup(markup);
        }
    }
    writeUpTo(text.size());
}

const Indent& Speller::indent() const
{
    static const Indent none;
    const std::size_t depth = m_open.size() - 1;
    return depth < m_vocabulary.indents.size() ? m_vocabulary.indents[depth] : none;
}

void Speller::bind(std::string_view prefix, std::string_view uri)
{
    std::erase_if(m_bindings, [&](const xml::NamespaceBinding& known) { return known.prefix == prefix; });
    m_bindings.push_back({prefix, uri});
    m_namespaces.leave();
    m_namespaces.enter(m_bindings);
}

std::string_view Speller::prefixFor(std::string_view uri, std::optional<std::string_view> wish, bool forAttribute)
{
    if (wish && !(forAttribute && wish->empty()) && m_namespaces.uriOf(*wish) == uri)
        return *wish;
    if (const auto known = m_namespaces.prefixFor(uri, forAttribute))
        return known->empty() ? std::string_view() : m_spellings.emplace_back(*known);
    std::string& fresh = m_spellings.emplace_back(!forAttribute ? "" : uri == xml::xsiNamespace ? "xsi" : "ns");
    for (int number = 2; forAttribute && m_namespaces.uriOf(fresh); ++number)
        fresh = "ns" + std::to_string(number);
    bind(fresh, uri);
    return fresh;
}

void Speller::addAttribute(xml::NameView name, std::optional<std::string_view> prefix, std::string_view value)
{
    name.prefix = prefixFor(name.uri, prefix, true);
    m_attributes.push_back({name, value});
}

void Speller::addAttributes(const TypedElement& element)
{
    const TypeFacts& type = m_vocabulary.types[element.type];
    std::vector<const TypedAttribute*> left;
    for (const TypedAttribute& attribute : element.attributes)
        left.push_back(&attribute);
    std::ranges::sort(left, [&](const auto* a, const auto* b) { return type.usuallyPrecedes(a->label, b->label); });

    bool lacksType = type.xsiType.has_value();
    for (const Trivium& listed : element.trivia) {
        const std::string_view prefix = xml::prefixOf(listed.name);
        const xml::NameView name{{}, listed.uri.empty() ? listed.name : xml::localPartOf(listed.name), listed.uri};
        if (listed.kind == Trivium::Kind::Attribute) {
            const auto stored = std::ranges::find(left, labelOf(name.uri, name.local), &TypedAttribute::label);
            if (stored != left.end()) {
                addAttribute(name, prefix, (*stored)->value);
                left.erase(stored);
            }
        } else if (listed.kind == Trivium::Kind::Literal) {
            if (lacksType && name.uri == xml::xsiNamespace && name.local == "type") {
                const xml::Name named = m_namespaces.expand(trimmed(listed.value)).value_or(xml::Name());
                lacksType = labelOf(named.uri, named.local) != type.xsiType;
                if (lacksType)
                    continue;
            }
            addAttribute(name, prefix, listed.value);
        }
    }
    for (const TypedAttribute* attribute : left)
        addAttribute(nameOf(attribute->label), {}, attribute->value);
    if (lacksType) {
        const xml::NameView name = nameOf(*type.xsiType);
        const std::string_view prefix = prefixFor(name.uri, {}, true);
        addAttribute({{}, "type", xml::xsiNamespace}, {},
                     m_spellings.emplace_back(xml::qualifiedName(prefix, name.local)));
    }
}

void Speller::open(const TypedElement& element)
{
    if (element.type == textRunType)
        return;
    m_open.back().hasChildren = true;
    writeGap(element, Trivium::Site::Before, m_open.back().content == Content::Elements,
             indent().beforeStart.value_or(""));

    m_spellings.clear();
    m_bindings.clear();
    m_attributes.clear();
    std::optional<std::string_view> prefix;
    for (const Trivium& markup : element.trivia) {
        if (markup.kind == Trivium::Kind::Namespace)
            m_bindings.push_back({markup.name, markup.uri});
        else if (markup.kind == Trivium::Kind::Prefix)
            prefix = markup.name;
    }
    m_namespaces.enter(m_bindings);
    xml::NameView name{.local = element.label};
    if (m_vocabulary.home) {
        name = nameOf(element.label, *m_vocabulary.home);
        name.prefix = prefixFor(name.uri, prefix, false);
    }
    addAttributes(element);
    m_next.startElement({name, m_attributes, m_bindings});
    m_open.push_back({m_vocabulary.types[element.type].content});
}

void Speller::close(const TypedElement& element)
{
    writeText(element);
    if (element.type == textRunType)
        return;
    const Open open = m_open.back();
    m_open.pop_back();
    const bool takesSpace = open.content != Content::Mixed && !element.isNil();
    writeGap(element, Trivium::Site::End, takesSpace, open.hasChildren ? indent().beforeEnd.value_or("") : "");
    m_next.endElement();
    m_namespaces.leave();
    writeGap(element, Trivium::Site::After, false, {});
}

} // namespace espalier::storage
