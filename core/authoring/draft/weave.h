#pragma once

#include <string>
#include <string_view>

namespace espalier::authoring {

/// The tokens of `fresh` in the layout of `original`, with all of its comments.
///
/// Both are one statement. `fresh` is as the printer gives it: no comments, and one line for each clause. Tokens that
/// the two share keep the space between them; new ones follow the style around them, and long lists are wrapped. With
/// an empty `original`, this gives the standard layout.
std::string weave(std::string_view original, std::string_view fresh, std::string_view newline);

} // namespace espalier::authoring
