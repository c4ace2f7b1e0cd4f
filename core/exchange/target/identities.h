#pragma once

#include "ir/program.h"

/// To the chase, `a as new f($x)` is an attribute of `a` that is a key among its siblings and is never written.
namespace espalier::exchange {

/// No XML name, so that no schema has it.
inline constexpr std::string_view identityAttribute = "#identity";

/// The mapping with such an attribute in place of each identity, after the other steps of its pattern.
///
/// Two nodes that become one for another reason must not make their identities equal, which would merge nodes
/// elsewhere. So a node that has one place gets none, and one that a key can merge gets them as tokens.
ir::Program withIdentityAttributes(ir::Program mapping);

} // namespace espalier::exchange
