#include "xml/scan/name_table.h"

#include "xml/name.h"

#include <algorithm>

namespace espalier::xml::scan {
namespace {

bool isNameWithoutColon(std::string_view text)
{
    return text.find(':') == std::string_view::npos && isName(text);
}

} // namespace

std::optional<std::string_view> NameTable::keep(std::string_view text)
{
    constexpr std::size_t mostBytes = 1U << 20U;
    if (const auto known = m_texts.find(text); known != m_texts.end())
        return *known;
    if (m_textBytes + text.size() > mostBytes)
        return std::nullopt;
    m_textBytes += text.size();
    return *m_texts.emplace(text).first;
}

std::optional<NamespaceBinding> NameTable::bind(std::string_view prefix, std::string_view uri)
{
    const bool isReserved =
        prefix == "xml" || prefix == "xmlns" || uri == xmlNamespace || uri == "http://www.w3.org/2000/xmlns/";
    if (isReserved || (!prefix.empty() && (uri.empty() || !isNameWithoutColon(prefix))))
        return std::nullopt;
    const std::optional<std::string_view> keptPrefix = keep(prefix);
    const std::optional<std::string_view> keptUri = keep(uri);
    if (!keptPrefix || !keptUri)
        return std::nullopt;
    ++m_scope;
    return m_bindings.emplace_back(NamespaceBinding{*keptPrefix, *keptUri});
}

std::optional<std::string_view> NameTable::uriFor(std::string_view prefix, bool isAttribute) const
{
    if (prefix == "xml")
        return xmlNamespace;
    if (prefix.empty() && isAttribute)
        return "";
    const auto binding = std::ranges::find(m_bindings.rbegin(), m_bindings.rend(), prefix, &NamespaceBinding::prefix);
    if (binding != m_bindings.rend())
        return binding->uri;
    if (prefix.empty() || !m_requiresBoundPrefixes)
        return "";
    return std::nullopt;
}

const NameTable::Entry* NameTable::search(const Spelling& spelling, bool isAttribute, Recent& recent)
{
    constexpr std::size_t mostEntries = 50'000;
    const std::optional<std::string_view> uri = uriFor(prefixOf(spelling.text()), isAttribute);
    if (!uri)
        return nullptr;
    if (recent.entry && recent.spelling.text() == spelling.text() && recent.entry->name.uri == *uri) {
        recent.scope = m_scope;
        return recent.entry;
    }
    auto known = m_entries.find({spelling.text(), *uri});
    if (known == m_entries.end()) {
        const std::optional<std::string_view> text = keep(spelling.text());
        if (!text || m_entries.size() == mostEntries || isXIncludeNamespace(*uri))
            return nullptr;
        const NameView name{prefixOf(*text), localPartOf(*text), *uri, static_cast<NameNumber>(m_entries.size() + 1)};
        if (!isNameWithoutColon(name.local) || (name.local != *text && !isNameWithoutColon(name.prefix)))
            return nullptr;
        known = m_entries.try_emplace({*text, *uri}, Entry{spelling.keptIn(*text), name}).first;
    }
    recent = {known->second.spelling, &known->second, m_scope};
    return recent.entry;
}

} // namespace espalier::xml::scan
