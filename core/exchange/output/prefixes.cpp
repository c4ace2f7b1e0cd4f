#include "exchange/output/prefixes.h"
#include "schema/xsd/type_names.h"

#include <algorithm>
#include <set>

namespace espalier::exchange {
namespace {

Prefixes::Uses usesOf(const TargetTree& tree, bool hasNils)
{
    std::set<std::string> ofElements;
    std::set<std::string> prefixed;
    if (hasNils)
        prefixed.emplace(xml::xsiNamespace);
    for (const PlaceId id : tree.subtree(TargetTree::root)) {
        const Place& place = tree[id];
        (place.kind == Place::Kind::Attribute ? prefixed : ofElements).insert(place.name.uri);
        if (place.isTypeAttribute()) {
            for (std::string& uri :
                 schema::unlistedTypeNamespaces(tree.schema(), tree.schema().elements[place.element]))
                ofElements.insert(std::move(uri));
        }
        for (const schema::TypeId type : place.types) {
            if (type != tree.schema().elements[place.element].type ||
                tree.find(id, {std::string(xml::xsiNamespace), "type"}, true)) {
                ofElements.insert(tree.schema().types[type].name.uri);
                prefixed.emplace(xml::xsiNamespace);
            }
        }
    }
    return {std::move(ofElements), std::move(prefixed)};
}

} // namespace

Prefixes::Prefixes(const TargetTree& tree, const ir::Program& mapping, bool hasNils)
    : Prefixes(usesOf(tree, hasNils), mapping)
{
}

Prefixes::Prefixes(Uses uses, const ir::Program& mapping)
{
    const schema::Schema& schema = mapping.target->schema();
    auto [ofElements, prefixed] = std::move(uses);
    const auto declared = [&](const std::string& uri) {
        return std::ranges::find(mapping.namespaces, uri, [](const auto& entry) { return entry.second; });
    };
    if (const std::string& uri = schema.elements[mapping.target->root].name.uri;
        !ofElements.contains("") && declared(uri) == mapping.namespaces.end()) {
        m_defaultUri = uri;
        ofElements.erase(uri);
    }
    if (const std::string& uri = schema.elements[mapping.target->root].name.uri; mapping.location) {
        m_location = {{std::string(xml::xsiNamespace), uri.empty() ? "noNamespaceSchemaLocation" : "schemaLocation"},
                      uri.empty() ? *mapping.location : uri + ' ' + *mapping.location};
        prefixed.emplace(xml::xsiNamespace);
    }
    prefixed.merge(ofElements);
    prefixed.erase("");

    std::set<std::string> taken{"", "xml", "xmlns"};
    for (const std::string& uri : prefixed) {
        const auto usual = schema.prefixes.find(uri);
        std::string prefix = uri == xml::xsiNamespace ? "xsi" : usual == schema.prefixes.end() ? "" : usual->second;
        if (uri == schema.types[schema::Schema::anyType].name.uri)
            prefix = "xs";
        if (const auto chosen = declared(uri); chosen != mapping.namespaces.end())
            prefix = chosen->first;
        else if (mapping.namespaces.contains(prefix))
            prefix.clear();
        for (int n = 1; !taken.insert(prefix).second; ++n)
            prefix = "ns" + std::to_string(n);
        m_byUri[uri] = uri == xml::xmlNamespace ? "xml" : prefix;
    }
}

xml::NameView Prefixes::spell(const xml::Name& name, bool isAttribute) const
{
    const bool isBare = name.uri.empty() || (!isAttribute && name.uri == m_defaultUri);
    return {isBare ? std::string_view() : m_byUri.at(name.uri), name.local, name.uri};
}

std::string Prefixes::qualified(const xml::Name& name, bool isAttribute) const
{
    return xml::qualifiedName(spell(name, isAttribute).prefix, name.local);
}

std::vector<xml::NamespaceBinding> Prefixes::bindings() const
{
    std::vector<xml::NamespaceBinding> all;
    if (!m_defaultUri.empty())
        all.push_back({"", m_defaultUri});
    for (const auto& [uri, prefix] : m_byUri) {
        if (uri != xml::xmlNamespace)
            all.push_back({prefix, uri});
    }
    return all;
}

} // namespace espalier::exchange
