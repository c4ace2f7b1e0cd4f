#pragma once

#include "backend/xquery/script/places.h"
#include "backend/xquery/script/script.h"

namespace espalier::backend::xq {

/// The root nodes that a rule gives to the chase. The script gets a function for the rule, and one for each content
/// of its copies.
xquery::Expr nodesOfRule(std::size_t rule, const Places& places, Script& script);

} // namespace espalier::backend::xq
