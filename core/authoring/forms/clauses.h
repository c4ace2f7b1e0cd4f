#pragma once

#include "authoring/forms/part.h"
#include "authoring/forms/rewriting.h"

/// The conditions, the grouping and the order of a loop, as the parts of a form.
namespace espalier::authoring {

std::vector<Part> readClauses(const Survey& survey, const Site& site);
/// What the order and the inside of the loop see, once it has these parts.
Variables variablesAfter(const Survey& survey, const Site& site, const std::vector<Part>& parts);
/// Changes only the clauses that differ. Where the grouping changes, the inside of the loop follows: a field that has
/// become a list gives its key or its first, and a repeating element gets a loop over the group's members.
void writeClauses(Rewriting& rewriting, const Site& loop, const std::vector<Part>& parts);

} // namespace espalier::authoring
