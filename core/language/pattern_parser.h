#pragma once

#include "language/token_cursor.h"

/// The parts of the grammar that rules, constraints and queries share.
namespace espalier::language {

Expression parseExpression(TokenCursor& cursor);
/// Patterns with commas between them. Each starts with `/` or `//`.
std::vector<Path> parsePatterns(TokenCursor& cursor);
/// Names with `/` between them, as in a key.
Path parsePlainPath(TokenCursor& cursor);

} // namespace espalier::language
