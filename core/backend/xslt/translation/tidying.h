#pragma once

#include "xquery/xquery.h"

namespace espalier::backend::xslt {

/// In:   for $o in $s/order for $n in $o/name ! string(.) return upper-case($n)
/// Out:  $s/order/name ! upper-case(.)
///
/// Writes loops as paths, and leaves out conversions that XPath makes by itself. `source` is the variable that has the
/// document.
void tidy(xquery::Module& module, const std::string& source);

/// Without a last step that only takes the string of each item.
xquery::Expr withoutString(xquery::Expr value);

} // namespace espalier::backend::xslt
