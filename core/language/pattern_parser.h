#pragma once

#include "language/token_cursor.h"

namespace espalier::language {

/// Patterns that are matched, with commas between them.
std::vector<Path> parseSourcePatterns(TokenCursor& cursor);
/// Patterns that are made. Each starts with `/` or `//`.
std::vector<Path> parseTargetPatterns(TokenCursor& cursor);
/// Items of the target between braces.
std::vector<Item> parseBody(TokenCursor& cursor);
/// The steps of a path in an expression, where `+` and `=` outside brackets are operators.
Path parsePathExpression(TokenCursor& cursor, std::optional<Expression> origin);
/// Names with `/` between them, as in a key.
Path parsePlainPath(TokenCursor& cursor);

} // namespace espalier::language
