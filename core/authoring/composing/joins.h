#pragma once

#include "authoring/composing/sites.h"

namespace espalier::authoring::composing {

/// Lets a record see just those nodes of another list whose field equals its own. Returns false if no nested rule has
/// a record with either field.
///
/// In:   from /shop/order as $order  to /report/sale/buyer = first(/shop/customer/name)
/// Out:  from /shop/order as $order  let $customer = /shop/customer[@id = ($order/@by)]
///       to /report/sale/buyer = first($customer/name)
bool join(Manuscript& manuscript, const NodePath& first, const NodePath& second, std::string_view selected);

/// Adds the condition, on $1, to the loop that brings its source to hand. Returns false if no nested rule has one.
bool filter(Manuscript& manuscript, const Formula& condition, std::string_view selected);
/// Returns false unless the range is the whole condition of a loop's `where`.
bool unfilter(Manuscript& manuscript, Range condition);

/// A line for each such `let`.
std::vector<Connection> joinsOf(Manuscript& manuscript);
void unjoin(Manuscript& manuscript, const Connection& line);

} // namespace espalier::authoring::composing
