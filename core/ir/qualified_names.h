#pragma once

#include "ir/program.h"

namespace espalier::ir {

/// In:   where $code = "app:Busy"  to fault[code = $code, text = concat($code, "!")]      with $code an xs:QName
/// Out:  where $code = "Q{urn:app}Busy"  to fault[code = $code, text = concat(as-spelt($code), "!")]
///
/// A value of the type QName is marked with its namespace, as xml/marked_names.h describes. This takes the marks off
/// wherever a name is used as text, and gives those of the project's prefixes to text that is used as a name. A source
/// value of another type that a rule writes as a name is read with marks too, so it keeps what its prefix means there.
void resolveQualifiedNames(Program& program);

/// The types that the declarations of a step give its value.
std::vector<schema::SimpleTypePtr> valueTypesOf(const Node& node, const schema::DocumentType& type);

/// Whether each declaration that a node of the target may have takes names.
bool takesNames(const Node& node, const schema::DocumentType& target);

/// Whether the value of a source step is read with marks.
bool readsMarkedNames(const Step& step, const Rule& rule);

} // namespace espalier::ir
