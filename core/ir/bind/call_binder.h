#pragma once

#include "ir/bind/expression_binder.h"

namespace espalier::ir {

/// A call of the catalogue, of a lookup, or of one of the project's functions, whose body is written out.
Operand bindCall(const language::Expression& call, const ExpressionBinder& names);
/// `s[2]` or `s[last()]`.
Operand bindMember(const language::Expression& written, const ExpressionBinder& names);

} // namespace espalier::ir
