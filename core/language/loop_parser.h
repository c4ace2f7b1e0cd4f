#pragma once

#include "language/token_cursor.h"

namespace espalier::language {

/// The keyword, and the patterns that it matches.
PatternClause parseMatching(TokenCursor& cursor, std::string_view keyword);
/// The same with all clauses that follow.
Loop parseLoop(TokenCursor& cursor, std::string_view keyword);
/// Whether a clause stands next, or the `return` that ends them.
bool atClause(const TokenCursor& cursor);
void parseWheres(TokenCursor& cursor, std::vector<WhereClause>& wheres);
/// Lets and wheres, in any order.
void parseConditions(TokenCursor& cursor, std::vector<LetClause>& lets, std::vector<WhereClause>& wheres);

} // namespace espalier::language
