#include "exchange/output/name_declarer.h"

#include "base/text_tools.h"
#include "xml/marked_names.h"
#include "xml/name.h"

namespace espalier::exchange {
namespace {

bool hasNameWithoutNamespace(const std::string_view* value)
{
    return std::ranges::any_of(splitTokens(*value), [](std::string_view token) {
        const std::optional<std::string> uri = xml::readMarked(token).uri;
        return uri && uri->empty();
    });
}

} // namespace

NameDeclarer::NameDeclarer(std::span<const xml::NamespaceBinding> ofRoot)
    : m_ofRoot{{"", ""}, {"xml", std::string(xml::xmlNamespace)}}
{
    for (const xml::NamespaceBinding& binding : ofRoot)
        m_ofRoot[std::string(binding.prefix)] = binding.uri;
}

void NameDeclarer::startElement(xml::StartTag& tag, std::span<xml::Attribute> attributes,
                                std::span<std::string_view* const> values)
{
    const bool inheritsNoDefault = m_lacksDefault.back();
    m_lacksDefault.push_back(std::ranges::any_of(values, hasNameWithoutNamespace) && !m_ofRoot.at("").empty());
    m_own.clear();
    if (values.empty() && !inheritsNoDefault)
        return;
    m_texts.clear();
    for (const xml::NamespaceBinding& binding : tag.bindings)
        m_own.emplace(binding.prefix, binding.uri);
    if (m_lacksDefault.back())
        undeclareDefault(tag, attributes);
    else if (inheritsNoDefault)
        m_own[""] = m_ofRoot.at("");

    for (std::string_view* value : values) {
        *value = m_texts.emplace_back(xml::withEachToken(*value, [this](std::string_view token) {
            const auto [uri, spelling] = xml::readMarked(token);
            return uri ? xml::qualifiedName(prefixFor(*uri, xml::prefixOf(spelling)), xml::localPartOf(spelling))
                       : std::string(spelling);
        }));
    }
    m_bindings.clear();
    for (const auto& [prefix, uri] : m_own)
        m_bindings.push_back({prefix, uri});
    tag.bindings = m_bindings;
}

/// A name without a namespace has no prefix, so all else that the tag has in the default namespace needs one.
void NameDeclarer::undeclareDefault(xml::StartTag& tag, std::span<xml::Attribute> attributes)
{
    m_own[""] = "";
    const std::string& usual = m_ofRoot.at("");
    if (tag.name.prefix.empty())
        tag.name.prefix = prefixFor(usual, "");
    for (xml::Attribute& each : attributes) {
        if (each.name.uri == xml::xsiNamespace && each.name.local == "type" && xml::prefixOf(each.value).empty())
            each.value = m_texts.emplace_back(xml::qualifiedName(prefixFor(usual, ""), each.value));
    }
}

const std::string* NameDeclarer::namespaceOf(std::string_view prefix) const
{
    for (const Namespaces* namespaces : {&m_own, &m_ofRoot}) {
        if (const auto bound = namespaces->find(prefix); bound != namespaces->end())
            return &bound->second;
    }
    return nullptr;
}

std::string_view NameDeclarer::prefixFor(const std::string& uri, std::string_view wish)
{
    if (uri.empty())
        return {};
    std::string prefix(wish);
    const auto isTaken = [&] { return namespaceOf(prefix) && *namespaceOf(prefix) != uri; };
    const auto usual = std::ranges::find(m_ofRoot, uri, &Namespaces::value_type::second);
    if (isTaken() && usual != m_ofRoot.end())
        prefix = usual->first;
    for (int number = 1; isTaken(); ++number)
        prefix = "ns" + std::to_string(number);
    const auto ofRoot = m_ofRoot.find(prefix);
    return (ofRoot != m_ofRoot.end() ? ofRoot : m_own.try_emplace(prefix, uri).first)->first;
}

bool NameDeclarer::hasUnboundPrefix(std::string_view value) const
{
    return std::ranges::any_of(splitTokens(value), [this](std::string_view token) {
        const auto [uri, spelling] = xml::readMarked(token);
        return !uri && !namespaceOf(xml::prefixOf(spelling));
    });
}

} // namespace espalier::exchange
