#pragma once

#include "ir/bind/expression_binder.h"
#include "ir/bind/name_resolver.h"

namespace espalier::ir {

/// Fills a scope from the patterns of a `from` or a `for`, and declares their variables. Set `isDistinct` first.
///
/// A variable is bound at its first step that must match, or else at its first optional one. Its other steps are tests.
void bindPattern(const language::PatternClause& clause, NameResolver& resolver, Rule& rule, ScopeId scope,
                 ExpressionBinder& variables, Problems& problems);

} // namespace espalier::ir
