#pragma once

#include "oracle/datum.h"

namespace espalier::oracle {

/// Whether a function or an arithmetic operator needs a number at that position.
bool takesNumberAt(const std::string& name, std::size_t position);

/// A function or an arithmetic operator of arguments that are all present, and are numerals where it needs numbers.
Datum applied(const std::string& name, const Names& arguments);

} // namespace espalier::oracle
