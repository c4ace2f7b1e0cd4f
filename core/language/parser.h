#pragma once

#include "language/syntax.h"

namespace espalier::language {

/// The version of the project format that this program writes, and the newest that it reads.
inline constexpr int formatVersion = 1;

/// Never throws: after an error it goes on at the next statement. `file` is the name to use in messages.
SyntaxTree parse(std::string text, std::string file);

} // namespace espalier::language
