#include "xml/scan/scanner.h"

#include "base/byte_set.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "xml/name.h"
#include "xml/scan/spelling.h"

#include <algorithm>

namespace espalier::xml::scan {
namespace {

// None of these holds the zero byte that ends a chunk.
constexpr ByteSet spaces([](unsigned char c) { return c == ' ' || c == '\n' || c == '\t'; });
/// All that may be part of a name, and more: the name table checks each name once.
constexpr ByteSet nameBytes([](unsigned char c) { return c > '>' || (c >= '-' && c <= ':' && c != '/'); });
/// Those that mean themselves in any attribute's value.
constexpr ByteSet valueBytes([](unsigned char c) { return c >= ' ' && c != '&' && c != '<' && c != '"' && c != '\''; });

const char* skip(const ByteSet& set, const char* at)
{
    while (set.has(*at))
        ++at;
    return at;
}

bool isSameAttribute(const NameView& one, const NameView& other)
{
    return one.number == other.number || (!one.uri.empty() && one.uri == other.uri && one.local == other.local);
}

} // namespace

const char* Scanner::findByte(char wanted, const char* from, const char* end)
{
    const void* found = from < end ? std::memchr(from, wanted, static_cast<std::size_t>(end - from)) : nullptr;
    return found ? static_cast<const char*>(found) : end;
}

std::size_t Scanner::scan(ScannedChunk& scanned)
{
    const std::string_view sound = scanned.chunk.bytes().substr(0, scanned.chunk.soundSize());
    m_scanned = &scanned;
    m_end = sound.data() + sound.size();
    m_ampersands = {'&', sound};
    m_brackets = {']', sound};
    scanned.attributes.clear();
    scanned.bindings.clear();
    scanned.resolved.clear();
    scanned.resolved.reserve(sound.size());

    for (const char* at = sound.data();;) {
        Token& token = scanned.tokens.emplace_back();
        const char* start = text(at, token);
        const char* end = start ? markup(start, token) : nullptr;
        if (!end) {
            scanned.tokens.pop_back();
            return static_cast<std::size_t>(at - sound.data());
        }
        token.start = static_cast<std::uint32_t>(start - sound.data());
        token.end = static_cast<std::uint32_t>(end - sound.data());
        at = end;
    }
}

inline const char* Scanner::text(const char* at, Token& token)
{
    const char* end = skip(spaces, at);
    token.isBlank = *end == '<';
    if (m_open.empty())
        return token.isBlank ? end : nullptr;
    if (!token.isBlank) {
        end = findByte('<', end, m_end);
        if (end == m_end)
            return nullptr;
        if (m_ampersands.sees(at, end) || m_brackets.sees(at, end))
            return resolvedText(at, token);
    }
    if (end[1] == '!' && end[2] == '[')
        return resolvedText(at, token);
    token.text = at;
    token.textSize = static_cast<std::uint32_t>(end - at);
    return end;
}

const char* Scanner::resolvedText(const char* at, Token& token)
{
    constexpr std::string_view opening = "<![CDATA[";
    constexpr std::string_view closing = "]]>";
    std::string& resolved = m_scanned->resolved;
    const std::size_t start = resolved.size();
    std::string_view rest = restFrom(at);
    while (true) {
        const std::size_t markup = rest.find('<');
        if (markup == std::string_view::npos || !appendText(resolved, rest.substr(0, markup)))
            return nullptr;
        rest.remove_prefix(markup);
        if (!rest.starts_with(opening))
            break;
        const std::size_t end = rest.find(closing, opening.size());
        if (end == std::string_view::npos)
            return nullptr;
        resolved += rest.substr(opening.size(), end - opening.size());
        rest.remove_prefix(end + closing.size());
    }
    token.text = resolved.data() + start;
    token.textSize = static_cast<std::uint32_t>(resolved.size() - start);
    token.isBlank = false;
    return rest.data();
}

inline const char* Scanner::markup(const char* at, Token& token)
{
    switch (at[1]) {
    case '/': token.kind = Token::Kind::End; return endTag(at + 2);
    case '!': token.kind = Token::Kind::Comment; return comment(at + 2);
    case '?': token.kind = Token::Kind::Instruction; return instruction(at + 2);
    default: return startTag(at + 1, token);
    }
}

inline const char* Scanner::startTag(const char* at, Token& token)
{
    const Spelling spelling({at, skip(nameBytes, at)});
    at += spelling.text().size();
    const bool isBare = *at == '>';
    at = isBare ? at : attributes(at);
    if (!at)
        return nullptr;
    const bool isEmpty = *at == '/';
    at += isEmpty ? 1 : 0;
    if (*at != '>' || at >= m_end || isPastRoot() || m_open.size() == limits::documentDepth.most)
        return nullptr;

    const std::size_t outerBindings = m_names.bindingCount();
    const bool isSound = isBare || (bindNamespaces(token) && nameAttributes(token));
    const NameTable::Entry* entry = isSound ? m_names.find(spelling, false) : nullptr;
    if (!entry || isEmpty)
        m_names.keepBindings(outerBindings);
    if (!entry)
        return nullptr;
    if (!isEmpty)
        m_open.push_back({&entry->spelling, outerBindings});
    m_hasRoot = true;
    token.kind = isEmpty ? Token::Kind::Empty : Token::Kind::Start;
    token.name = &entry->name;
    return at + 1;
}

const char* Scanner::attributes(const char* at)
{
    m_attributes.clear();
    while (at) {
        const char* next = skip(spaces, at);
        if (*next == '>' || *next == '/')
            return next;
        at = next == at ? nullptr : attribute(next);
    }
    return nullptr;
}

inline const char* Scanner::attribute(const char* at)
{
    const std::string_view name(at, skip(nameBytes, at));
    at = skip(spaces, at + name.size());
    if (*at != '=' || m_attributes.size() == limits::attributeCount.most)
        return nullptr;
    at = skip(spaces, at + 1);
    const char quote = *at++;
    if (quote != '"' && quote != '\'')
        return nullptr;
    const char* end = skip(valueBytes, at);
    std::string_view value(at, end);
    if (*end != quote) {
        std::string& resolved = m_scanned->resolved;
        const std::size_t start = resolved.size();
        end = findByte(quote, end, m_end);
        if (end == m_end || !appendAttributeValue(resolved, {at, end}))
            return nullptr;
        value = std::string_view(resolved).substr(start);
    }
    m_attributes.emplace_back(name, value);
    return end + 1;
}

/// Takes the declarations of namespaces out of the attributes.
bool Scanner::bindNamespaces(Token& token)
{
    const auto isDeclaration = [](const auto& attribute) {
        return attribute.first.starts_with('x') && isNamespaceDeclaration(attribute.first);
    };
    if (std::ranges::none_of(m_attributes, isDeclaration))
        return true;
    token.hasBindings = true;
    std::vector<NamespaceBinding>& bindings = m_scanned->bindings.emplace_back();
    for (const auto& attribute : m_attributes) {
        if (!isDeclaration(attribute))
            continue;
        const auto [name, uri] = attribute;
        const std::string_view prefix = name.substr(std::min(name.size(), std::string_view("xmlns:").size()));
        const std::optional<NamespaceBinding> binding = m_names.bind(prefix, uri);
        if (!binding || name.ends_with(':') || std::ranges::count(bindings, prefix, &NamespaceBinding::prefix) > 0)
            return false;
        bindings.push_back(*binding);
    }
    std::erase_if(m_attributes, isDeclaration);
    return true;
}

bool Scanner::nameAttributes(Token& token)
{
    std::vector<Attribute>& named = m_scanned->attributes;
    for (const auto& [name, value] : m_attributes) {
        const NameTable::Entry* entry = m_names.find(Spelling(name), true);
        const auto isRepeated = [&](const Attribute& earlier) { return isSameAttribute(entry->name, earlier.name); };
        if (!entry || std::ranges::any_of(std::span(named).last(token.attributeCount), isRepeated))
            return false;
        named.push_back({entry->name, value});
        ++token.attributeCount;
    }
    return true;
}

inline const char* Scanner::endTag(const char* at)
{
    if (m_open.empty() || !m_open.back().spelling->standsAt(at))
        return nullptr;
    at = skip(spaces, at + m_open.back().spelling->text().size());
    if (*at != '>')
        return nullptr;
    m_names.keepBindings(m_open.back().outerBindings);
    m_open.pop_back();
    return at + 1;
}

const char* Scanner::comment(const char* at) const
{
    const std::string_view rest = restFrom(at);
    const std::size_t dashes = rest.starts_with("--") ? rest.find("--", 2) : std::string_view::npos;
    return dashes != std::string_view::npos && rest.substr(dashes).starts_with("-->") ? at + dashes + 3 : nullptr;
}

const char* Scanner::instruction(const char* at) const
{
    const std::string_view rest = restFrom(at);
    const std::size_t end = rest.find("?>");
    const std::string_view target = rest.substr(0, std::min(end, rest.find_first_of(" \t\n")));
    const bool isSound = end != std::string_view::npos && isName(target) &&
                         target.find(':') == std::string_view::npos && asciiLowered(target) != "xml";
    return isSound ? at + end + 2 : nullptr;
}

} // namespace espalier::xml::scan
