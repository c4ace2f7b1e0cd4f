#include "schema/xsd/type_names.h"

#include "schema/xsd/builtin_types.h"

namespace espalier::schema {
namespace {

const std::string& builtinNamespace(const Schema& schema)
{
    return schema.types[Schema::anyType].name.uri;
}

bool isUnlisted(const Schema& schema, TypeId type, const Element& declared)
{
    return type != declared.type && schema.types[declared.type].derived.empty() && !schema.types[type].isAbstract &&
           schema.allowsType(declared, type);
}

} // namespace

std::optional<xml::Name> unlistedType(const Schema& schema, const Element& declared, std::string_view local)
{
    for (const auto& [name, type] : schema.namedTypes) {
        if (name.local == local && isUnlisted(schema, type, declared))
            return name;
    }
    if (declared.type == Schema::anyType && !declared.blocked.restriction && builtinType(local))
        return xml::Name{builtinNamespace(schema), std::string(local)};
    return std::nullopt;
}

std::vector<std::string> unlistedTypeNamespaces(const Schema& schema, const Element& declared)
{
    std::vector<std::string> uris;
    if (declared.type == Schema::anyType)
        uris.push_back(builtinNamespace(schema));
    for (const auto& [name, type] : schema.namedTypes) {
        if (isUnlisted(schema, type, declared))
            uris.push_back(name.uri);
    }
    return uris;
}

} // namespace espalier::schema
