#pragma once

#include "base/text_tools.h"

namespace espalier::formats {

/// What a pattern calls a column or a key. A character that no XML name may hold becomes `_`, and one stands before a
/// character that none may start with.
std::string elementNameFor(std::string_view label);
/// The same, but with `_2` and so on after one that is taken. Adds it to those.
std::string uniqueNameFor(std::string_view label, StringSet& taken);
/// The same text for labels that differ only in letter case, in spaces, or in how their accents are composed.
std::string foldedLabel(std::string_view label);

} // namespace espalier::formats
