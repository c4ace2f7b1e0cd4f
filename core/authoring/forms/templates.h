#pragma once

#include "authoring/model/connection.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

/// Moves all that a rule puts into the target element to a template, and calls that. Its parameter is the innermost
/// source element that holds all the fields, so another element of that type can take its place.
///
/// In:   Seller[Name = ($i/Supplier/Party/Name), Town = ($i/Supplier/Party/Address/City)]
/// Out:  Seller[party($i/Supplier/Party)]  and  template party($party) { Name = ($party/Name), Town = … }
Change makeTemplate(const CheckedProject& project, const NodePath& target, std::string_view rule = {});

/// Of a connection whose box is a template's. The template stays.
Change removeCall(const CheckedProject& project, const Connection& call);

/// The names of the templates whose items have a place in the target element.
std::vector<std::string> templatesFor(const CheckedProject& project, const NodePath& target);

} // namespace espalier::authoring
