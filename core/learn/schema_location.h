#pragma once

#include "authoring/composing/manuscript.h"

namespace espalier::learn {

/// Gives the target the `location` that the results of all the project's tests name, unless it has one.
/// It commits.
void adoptSchemaLocation(authoring::composing::Manuscript& manuscript, const CheckedProject& project);

} // namespace espalier::learn
