#pragma once

#include "schema/simple_type.h"
#include "xquery/xquery.h"

namespace espalier::backend::xq {

/// Valid values of the type, as local:candidate() reads them: the first few, and a way to make more.
xquery::Expr placeholderSeries(const schema::SimpleTypePtr& type);

} // namespace espalier::backend::xq
