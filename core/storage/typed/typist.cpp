#include "storage/typed/typist.h"

#include "base/text_tools.h"

#include <algorithm>
#include <utility>

namespace espalier::storage {

using schema::Content;

Typist::Typist(const Grammar& grammar, TreeHandler& next, TypeIndex parent, Whitespace whitespace,
               std::span<const xml::NamespaceBinding> bindings)
    : m_grammar(grammar), m_next(next), m_whitespace(whitespace), m_open{{{parent}}}
{
    m_namespaces.enter(bindings);
}

Content Typist::content() const
{
    return m_open.size() == 1 || m_isAfterTop ? Content::Empty : m_grammar[m_open.back().element.type].content;
}

void Typist::instruction(std::string_view target, std::string_view data)
{
    addMarkup({.kind = Trivium::Kind::Instruction, .value = std::string(data), .name = std::string(target)});
}

void Typist::addMarkup(Trivium markup)
{
    endSpace();
    markup.offset = m_text.size();
    m_markup.push_back(std::move(markup));
}

void Typist::endSpace()
{
    if (m_text.empty() || content() == Content::Text || content() == Content::Mixed)
        return;
    if (!isBlank(m_text)) {
        throw Failure(error("refused-change", {},
                            text("%1, not the text %2", m_grammar[m_open.back().element.type].contentRule(),
                                 inQuotes(trimmed(m_text)))));
    }
    if (m_whitespace == Whitespace::Keep)
        m_markup.push_back({.value = m_text});
    m_text.clear();
}

void Typist::endTextRun()
{
    endSpace();
    if (m_text.empty() || content() != Content::Mixed)
        return;
    TypedElement run{.type = textRunType, .label = std::string(textRunName), .text = std::exchange(m_text, {})};
    takeMarkup(run, Trivium::Site::Within, nullptr);
    m_next.open(run);
    m_next.close(run);
}

void Typist::takeMarkup(TypedElement& element, Trivium::Site site, std::optional<std::string>* usualSpace)
{
    if (usualSpace && m_whitespace == Whitespace::Keep) {
        if (m_markup.empty())
            m_markup.emplace_back();
        if (m_markup.size() == 1 && m_markup.front().kind == Trivium::Kind::Space) {
            if (!*usualSpace)
                *usualSpace = m_markup.front().value;
            if (*usualSpace == m_markup.front().value)
                m_markup.clear();
        }
    }
    for (Trivium& markup : m_markup) {
        markup.site = site;
        element.trivia.push_back(std::move(markup));
    }
    m_markup.clear();
}

Indent& Typist::indentAt(std::size_t depth)
{
    m_indents.resize(std::max(m_indents.size(), depth + 1));
    return m_indents[depth];
}

schema::ChildMatcher& Typist::matcherOf(TypeIndex type)
{
    return m_matchers.try_emplace(type, m_grammar[type].definition->model).first->second;
}

TypeIndex Typist::typeOfChild(const schema::ValidElement& tag, const std::string& label)
{
    Open& open = m_open.back();
    const ElementType& parent = m_grammar[open.element.type];
    // A name that is declared may stand where only a wildcard takes it.
    if (parent.hasWildcard && m_open.size() > 1) {
        const schema::Slot* slot = matcherOf(open.element.type).advance(open.progress, tag.name);
        if (slot && slot->wildcard)
            return untypedType;
    }
    const auto slot = parent.slotOfLabel.find(label);
    if (slot == parent.slotOfLabel.end() || parent.children[slot->second].types.empty())
        return untypedType;
    const std::vector<TypeIndex>& types = parent.children[slot->second].types;
    for (const schema::ValidAttribute& attribute : tag.attributes) {
        if (attribute.name.uri != xml::xsiNamespace || attribute.name.local != "type")
            continue;
        const xml::Name name = m_namespaces.expand(trimmed(attribute.value)).value_or(xml::Name());
        const auto named = std::ranges::find(types, std::optional(labelOf(name.uri, name.local)),
                                             [this](TypeIndex type) { return m_grammar[type].xsiType; });
        if (named != types.end())
            return *named;
    }
    return types.front();
}

void Typist::readTag(const schema::ValidElement& tag, TypedElement& element) const
{
    const auto addToTag = [&](Trivium::Kind kind, std::string_view name, std::string_view uri, std::string_view value) {
        element.trivia.push_back({Trivium::Site::Tag, kind, std::string(value), std::string(name), std::string(uri)});
    };
    const bool usesNamespaces = m_grammar.home().has_value();
    for (const xml::NamespaceBinding& binding : tag.bindings)
        addToTag(Trivium::Kind::Namespace, binding.prefix, binding.uri, {});
    if (usesNamespaces && tag.name.prefix != m_namespaces.usualPrefix(tag.name.uri, false))
        addToTag(Trivium::Kind::Prefix, tag.name.prefix, {}, {});

    const ElementType& type = m_grammar[element.type];
    // A complex type that xsi:type puts in a simple one's place can bring attributes of its own.
    const bool hasOwnType = std::ranges::any_of(tag.attributes, [](const schema::ValidAttribute& each) {
        return each.name.uri == xml::xsiNamespace && each.name.local == "type";
    });
    const std::size_t triviaBefore = element.trivia.size();
    bool isUsual = true;
    for (const schema::ValidAttribute& attribute : tag.attributes) {
        if (attribute.isDefault)
            continue;
        const std::string spelled = xml::qualifiedName(attribute.name.prefix, attribute.name.local);
        std::string label = usesNamespaces ? labelOf(attribute.name.uri, attribute.name.local) : spelled;
        const bool isInstanceAttribute =
            xml::prefixOf(spelled).empty() ? false : m_namespaces.uriOf(xml::prefixOf(spelled)) == xml::xsiNamespace;
        if (!type.attributeOrder.contains(label) && (isInstanceAttribute || hasOwnType)) {
            addToTag(Trivium::Kind::Literal, spelled, isInstanceAttribute ? xml::xsiNamespace : attribute.name.uri,
                     attribute.value);
            isUsual = false;
            continue;
        }
        addToTag(Trivium::Kind::Attribute, spelled, usesNamespaces ? attribute.name.uri : "", {});
        isUsual = isUsual &&
                  (element.attributes.empty() || type.usuallyPrecedes(element.attributes.back().label, label)) &&
                  (!usesNamespaces || attribute.name.prefix == m_namespaces.usualPrefix(attribute.name.uri, true));
        element.attributes.push_back({std::move(label), std::string(attribute.value)});
    }
    if (isUsual)
        element.trivia.resize(triviaBefore);
}

void Typist::startElement(const schema::ValidElement& tag)
{
    endTextRun();
    m_namespaces.enter(tag.bindings);
    Open child;
    TypedElement& element = child.element;
    element.label = m_grammar.home() ? m_grammar.labelOfElement(tag.name.uri, tag.name.local)
                                     : xml::qualifiedName(tag.name.prefix, tag.name.local);
    element.type = typeOfChild(tag, element.label);
    takeMarkup(element, Trivium::Site::Before,
               content() == Content::Elements ? &indentAt(m_open.size() - 1).beforeStart : nullptr);
    readTag(tag, element);
    if (m_grammar[element.type].hasWildcard)
        matcherOf(element.type).reset(child.progress);
    m_open.back().hasChildren = true;
    m_next.open(m_open.emplace_back(std::move(child)).element);
}

void Typist::endElement(bool /*valueFits*/)
{
    endTextRun();
    Open& open = m_open.back();
    if (content() == Content::Text) {
        open.element.text = open.element.isNil() && isBlank(m_text) ? "" : std::move(m_text);
        m_text.clear();
        takeMarkup(open.element, Trivium::Site::Within, nullptr);
    } else {
        const bool isIndented = content() == Content::Elements && open.hasChildren;
        takeMarkup(open.element, Trivium::Site::End, isIndented ? &indentAt(m_open.size() - 2).beforeEnd : nullptr);
    }
    m_namespaces.leave();
    m_isAfterTop = m_open.size() == 2;
    if (!m_isAfterTop) {
        m_next.close(open.element);
        m_open.pop_back();
    }
}

void Typist::endDocument()
{
    endSpace();
    takeMarkup(m_open.back().element, Trivium::Site::After, nullptr);
    m_next.close(m_open.back().element);
}

} // namespace espalier::storage
