#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace espalier::authoring {

using NameWords = std::vector<std::string>;

/// The words of a name in lower case and in the singular, with common abbreviations and synonyms made one:
/// "ship" and "zip" for "@shipPostcodes".
NameWords wordsOfName(std::string_view name);

} // namespace espalier::authoring
