#pragma once

#include "ir/bind/expression_binder.h"

namespace espalier::ir {

/// In:   $o/date                 Out:  a step that is folded into the pattern of $o, as the schema allows only one
/// In:   $o/line/amount          Out:  the members of a scope that starts at $o
Operand bindPath(const language::Path& path, const ExpressionBinder& names);
/// `for … return` as an expression.
Operand bindComprehension(const language::Expression& written, const ExpressionBinder& names);

/// Reports what a query cannot have, as its answers would not be certain. Returns whether the side is the source.
bool admitInSource(language::Range where, const ExpressionBinder& names);

} // namespace espalier::ir
