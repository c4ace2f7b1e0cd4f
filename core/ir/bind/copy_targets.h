#pragma once

#include "ir/bind/name_resolver.h"

namespace espalier::ir {

/// The step that a copy makes for a source node, with its declarations.
struct Namesake {
    Step step;
    Seats seats;
};

/// The child or the attribute of `parent` that has the same local name, or else what a wildcard makes of the name.
std::optional<Namesake> namesakeOf(const xml::Name& name, bool isAttribute, const Seats& parent,
                                   const schema::DocumentType& target);
/// Whether xsi:type can give an element of these declarations a type of this local name.
bool takesType(const std::string& name, const Seats& seats, const schema::DocumentType& target);

} // namespace espalier::ir
