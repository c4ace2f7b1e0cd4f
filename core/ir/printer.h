#pragma once

#include "ir/program.h"

namespace espalier::ir {

/// As it could be written in the project. Each variable gets the `sigil`.
std::string spell(const Expr& expression, const Rule& rule, std::string_view sigil = "$");
/// The scopes and emits of every rule and query, with the types and the conversions that the binder found.
std::string print(const Program& program);

} // namespace espalier::ir
