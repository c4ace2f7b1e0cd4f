#pragma once

#include <string>
#include <string_view>

namespace espalier::diagram {

/// The text on one line, with only characters that XML can hold, and cut short after `most` of them.
std::string shownText(std::string_view text, std::size_t most = 1000);

} // namespace espalier::diagram
