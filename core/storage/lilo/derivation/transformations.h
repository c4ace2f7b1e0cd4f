#pragma once

#include "storage/lilo/derivation/derivation.h"

namespace espalier::storage {

// In the order in which LILO tries them.
extern const Transformation nest;
extern const Transformation inlineElement;
extern const Transformation inlineCdata; ///< Of the step's one product, an element that has just been inlined.
extern const Transformation inlineUnion;
extern const Transformation outline;
extern const Transformation outlineUnion;

} // namespace espalier::storage
