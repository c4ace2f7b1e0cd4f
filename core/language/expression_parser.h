#pragma once

#include "language/token_cursor.h"

namespace espalier::language {

Expression parseExpression(TokenCursor& cursor);
/// What may follow `=` in a pattern: a variable, a constant, a call, or an expression in parentheses.
Expression parseTerm(TokenCursor& cursor);
/// Takes the `2` or the `last()` that stands next, if one does.
std::optional<Position> parsePosition(TokenCursor& cursor);

} // namespace espalier::language
