#pragma once

#include "schema/simple_type.h"
#include "xml/namespace_scope.h"

/// What a simple value means within a document, where prefixes are bound and other values may equal it.
namespace espalier::schema {

/// A value of an atomic type: a whole value, or an item of a list.
struct Atom {
    const SimpleType* type = nullptr;
    std::string_view text;

    /// Whether it is a QName or a NOTATION, and so depends on the prefixes that are bound.
    [[nodiscard]] bool isName() const { return type->primitive == "QName" || type->primitive == "NOTATION"; }
};

/// The parts of a valid value. Of a union, the first member that accepts the text counts.
std::vector<Atom> atomsOf(const SimpleType& type, std::string_view value);

/// Whether a value of the type can be an ID, or name something: an ID, an entity or a namespace.
bool refersToDocument(const SimpleType& type);

/// A text that two valid values share just if XSD holds them equal. Those of different primitive types never are.
std::string identityOf(const SimpleType& type, std::string_view value, const xml::NamespaceScope& namespaces);
/// Whether the types share a primitive type, without which no value of one equals a value of the other.
bool areComparable(const SimpleType& one, const SimpleType& other);
/// The value again, for a message.
std::string describeIdentity(std::string_view identity);

} // namespace espalier::schema
