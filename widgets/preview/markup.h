#pragma once

#include "language/tokens.h"

/// Finds places in XML as it is written, which a parser does not tell. The text need not be well-formed.
namespace espalier::widgets {

/// The offset after the > that ends the tag or declaration which opens at `begin`.
std::size_t endOfTag(std::string_view xml, std::size_t begin);

/// Each element from its start tag to its end tag, in document order.
std::vector<language::Range> elementRanges(std::string_view xml);

} // namespace espalier::widgets
