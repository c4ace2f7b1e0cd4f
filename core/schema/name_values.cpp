#include "schema/name_values.h"

#include "schema/atoms.h"
#include "xml/marked_names.h"

#include <algorithm>

namespace espalier::schema {

std::string markedValue(const SimpleType& type, std::string_view value, const xml::NamespaceScope* namespaces)
{
    if (!namespaces)
        return std::string(value);
    std::set<std::string_view> names;
    for (const Atom& atom : atomsOf(type, value)) {
        if (atom.isName())
            names.insert(atom.text);
    }
    return xml::withMarks(value, [&](std::string_view token) {
        return names.contains(token) ? namespaces->uriOf(xml::prefixOf(token)) : std::nullopt;
    });
}

std::optional<std::string> markedDefault(const Attribute& attribute)
{
    if (!attribute.defaultValue)
        return std::nullopt;
    return markedValue(*attribute.type, *attribute.defaultValue, attribute.prefixes.get());
}

bool acceptsMarked(const SimpleType& type, std::string_view value)
{
    return type.holdsNames() ? type.accepts(xml::withoutMarks(value)) : type.accepts(value);
}

std::string canonicalOfMarked(const SimpleType& type, std::string_view value)
{
    return type.holdsNames() ? type.canonical(xml::canonicalNames(value)) : type.canonical(value);
}

} // namespace espalier::schema
