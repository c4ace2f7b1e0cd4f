#pragma once

#include "storage/constraints/row_output.h"

/// SQLite has no regular expressions, so each xs:pattern is stored as an automaton that a recursive query runs.
namespace espalier::storage {

/// Fills espalier_pattern and espalier_character.
void writePatterns(const Grammar& grammar, RowOutput& output);

/// That the normalised value matches. It has a subquery, so it cannot stand in a CHECK. It also holds for a value of
/// over 2,000 characters, and for a pattern with too many states.
std::string patternCheck(std::string_view pattern, const std::string& value);

} // namespace espalier::storage
