#pragma once

#include "oracle/rules.h"

#include <functional>

namespace espalier::oracle {

/// Takes parts away from the scenario for as long as it keeps the property.
Scenario shrunk(Scenario scenario, const std::function<bool(const Scenario&)>& property);

} // namespace espalier::oracle
