#include "schema/atoms.h"

#include "base/text_tools.h"

#include <algorithm>
#include <set>

namespace espalier::schema {
namespace {

// XML text holds neither.
constexpr char betweenAtoms = '\x1D';
constexpr char afterPrimitive = '\x1E';

void addAtoms(const SimpleType& type, std::string_view value, std::vector<Atom>& atoms)
{
    if (type.item) {
        for (const std::string_view token : splitTokens(value))
            addAtoms(*type.item, token, atoms);
        return;
    }
    const auto member =
        std::ranges::find_if(type.members, [&](const SimpleTypePtr& each) { return each->accepts(value); });
    if (member != type.members.end())
        addAtoms(**member, value, atoms);
    else
        atoms.push_back({&type, type.whitespace == SimpleType::Whitespace::Collapse ? trimmed(value) : value});
}

std::set<std::string_view> primitivesOf(const SimpleType& type)
{
    if (type.item)
        return primitivesOf(*type.item);
    if (type.members.empty())
        return {type.primitive};
    std::set<std::string_view> all;
    for (const SimpleTypePtr& member : type.members)
        all.merge(primitivesOf(*member));
    return all;
}

} // namespace

std::vector<Atom> atomsOf(const SimpleType& type, std::string_view value)
{
    std::vector<Atom> atoms;
    addAtoms(type, value, atoms);
    return atoms;
}

bool refersToDocument(const SimpleType& type)
{
    if (type.item)
        return refersToDocument(*type.item);
    return type.role != SimpleType::Role::Plain || Atom{&type}.isName() || type.builtin == "ENTITY" ||
           std::ranges::any_of(type.members, [](const SimpleTypePtr& member) { return refersToDocument(*member); });
}

std::string identityOf(const SimpleType& type, std::string_view value, const xml::NamespaceScope& namespaces)
{
    std::string identity;
    for (const Atom& atom : atomsOf(type, value)) {
        if (!identity.empty())
            identity += betweenAtoms;
        identity.append(atom.type->primitive).push_back(afterPrimitive);
        if (const std::optional<xml::Name> name = atom.isName() ? namespaces.expand(atom.text) : std::nullopt)
            identity += name->uri.empty() ? name->local : '{' + name->uri + '}' + name->local;
        else
            identity += atom.type->canonical(atom.text);
    }
    return identity;
}

bool areComparable(const SimpleType& one, const SimpleType& other)
{
    return std::ranges::any_of(primitivesOf(one),
                               [theirs = primitivesOf(other)](std::string_view own) { return theirs.contains(own); });
}

std::string describeIdentity(std::string_view identity)
{
    std::vector<std::string> values;
    for (const std::string_view atom : split(identity, betweenAtoms))
        values.emplace_back(atom.substr(atom.find(afterPrimitive) + 1));
    return joined(values, " ");
}

} // namespace espalier::schema
