#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace espalier::authoring {

using Words = std::vector<std::string>;

/// The words of a name in lower case and in the singular, with common abbreviations and synonyms made one:
/// "ship" and "zip" for "@shipPostcodes".
Words wordsOfName(std::string_view name);

/// From 0 for nothing in common to 1 for the same words.
double similarity(const Words& first, const Words& second);

} // namespace espalier::authoring
