#pragma once

#include "backend/xquery/script/script.h"
#include "synthesis/constant_table.h"

#include <functional>

namespace espalier::backend::xq {

/// Gives what becomes of a target kind of the table, and an array with its constants.
using TableResult = std::function<xquery::Expr(std::size_t target, xquery::Expr constants)>;

/// The result for the row of the table that the source document belongs to. It reads only the fixed part of the source.
/// The kinds must be of Orders::All. Throws a Failure if no path leads to a constant that is needed.
xquery::Expr lookUp(const synthesis::ConstantTable& table, const synthesis::SourceKinds& source,
                    const synthesis::Problem& problem, Script& script, const TableResult& resultFor);

} // namespace espalier::backend::xq
