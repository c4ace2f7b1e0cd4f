#include "synthesis/spelling.h"

#include <algorithm>

namespace espalier::synthesis {

Prefixes::Prefixes(const Grammar& grammar, const std::map<std::string, std::string>& declared)
{
    std::set<std::string> ofElements;
    std::set<std::string> prefixed;
    for (SortId id = 1; id < grammar.declaredCount(); ++id) {
        const Sort& sort = grammar.sort(id);
        ofElements.insert(sort.name.uri);
        if (sort.derivedType) {
            ofElements.insert(sort.derivedType->uri);
            prefixed.emplace(xml::xsiNamespace);
        }
        for (const ValueCell& cell : sort.cells)
            prefixed.insert(cell.attribute.value_or(xml::Name()).uri);
    }
    const schema::Schema& schema = grammar.documentType().schema();
    std::map<std::string, std::string> wishes = schema.prefixes;
    wishes[std::string(xml::xsiNamespace)] = "xsi";
    bool isRootDeclared = false;
    const std::string& rootUri = schema.elements[grammar.documentType().root].name.uri;
    for (const auto& [prefix, uri] : declared) {
        wishes[uri] = prefix;
        isRootDeclared = isRootDeclared || uri == rootUri;
    }
    if (!ofElements.contains("") && !isRootDeclared) {
        m_defaultUri = rootUri;
        ofElements.erase(rootUri);
    }
    prefixed.merge(ofElements);
    prefixed.erase("");
    std::set<std::string> taken{"", "xml", "xmlns"};
    for (const std::string& uri : prefixed) {
        std::string prefix = wishes[uri];
        for (int n = 1; !taken.insert(prefix).second; ++n)
            prefix = "ns" + std::to_string(n);
        m_byUri[uri] = uri == xml::xmlNamespace ? "xml" : prefix;
    }
}

xml::NameView Prefixes::view(const xml::Name& name, bool isAttribute) const
{
    const bool isBare = name.uri.empty() || (!isAttribute && name.uri == m_defaultUri);
    return {isBare ? std::string_view() : m_byUri.at(name.uri), name.local, name.uri};
}

std::string Prefixes::qualified(const xml::Name& name, bool isAttribute) const
{
    return xml::qualifiedName(view(name, isAttribute).prefix, name.local);
}

std::vector<xml::NamespaceBinding> Prefixes::bindings() const
{
    std::vector<xml::NamespaceBinding> all;
    for (const auto& [uri, prefix] : m_byUri) {
        if (prefix != "xml")
            all.push_back({prefix, uri});
    }
    if (!m_defaultUri.empty())
        all.insert(all.begin(), {"", m_defaultUri});
    return all;
}

xml::Name typeAttribute()
{
    return {std::string(xml::xsiNamespace), "type"};
}

std::optional<NullText> NullTexts::next(const FreshNull& null)
{
    constexpr int mostTries = 100'000;
    ++m_count;
    const auto rejecting = [&](const std::string& value) {
        return std::ranges::find_if(null.types, [&](std::size_t type) { return !m_values.type(type)->accepts(value); });
    };
    std::string label;
    std::size_t number = m_lastLabel;
    do {
        label = "_N" + std::to_string(++number);
    } while (m_values.knows(label));
    const auto strict = rejecting(label);
    if (strict == null.types.end()) {
        m_lastLabel = number;
        return NullText{std::move(label)};
    }
    auto series = m_series.find(null.types);
    if (series == m_series.end())
        series = m_series.emplace(null.types, Series{schema::Placeholders(m_values.type(*strict))}).first;
    std::optional<std::string>& first = series->second.first;
    for (int tries = 0; tries < mostTries && (null.mustDiffer || !first); ++tries) {
        const std::optional<std::string> candidate = series->second.source.next();
        if (!candidate)
            break;
        if (rejecting(*candidate) != null.types.end())
            continue;
        first = first ? first : candidate;
        if (null.mustDiffer && !m_values.knows(*candidate) && m_distinct.insert(*candidate).second)
            return NullText{*candidate, true};
    }
    return first && !null.mustDiffer ? std::optional(NullText{*first, true}) : std::nullopt;
}

} // namespace espalier::synthesis
