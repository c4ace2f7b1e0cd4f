#pragma once

#include "language/syntax.h"

namespace espalier::authoring::composing {

/// The text of `changed`, with the items of each statement that differs from `original` laid out.
///
/// In:   /report[client[name = ($c/name), for $p in $c/phone return tel = $p]]
/// Out:  /report/client[
///         name = ($c/name),
///         for $p in $c/phone return tel = $p
///       ]
///
/// A statement that had a layout of its own keeps it, and only its new lines that are too long are broken.
std::string laidOut(const language::SyntaxTree& original, const language::SyntaxTree& changed);

/// The white space at the start of the line on which the offset lies.
std::string indentAt(std::string_view text, std::size_t offset);
bool spansLines(std::string_view text);

} // namespace espalier::authoring::composing
