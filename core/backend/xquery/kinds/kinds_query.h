#pragma once

#include "synthesis/search.h"

namespace espalier::backend::xq {

/// An XQuery main module that tries the mapping's kinds in turn, finds the constants of one with the method, and
/// builds a solution from it. Any constraints must be such as canCheckConstraints() takes. With
/// Method::SourceKinds it tries nothing, but reads the kind and its constants from a table.
std::string queryByKinds(const ir::Program& mapping, synthesis::Method method, const Monitor& monitor);

/// For a mapping with both keys and order, shared nodes or inequalities. It takes what kinds give if that keeps the
/// keys, and else what the chase gives on the reading if that meets every rule.
std::string queryByKindsOrChase(const ir::Program& mapping, const ir::Program& reading, const Monitor& monitor);

} // namespace espalier::backend::xq
