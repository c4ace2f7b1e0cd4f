#pragma once

#include "authoring/model/connection.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

/// Gives each connection its box, and adds one from the arguments to the target for each call of a template.
std::vector<Connection> withBoxes(const CheckedProject& project, std::vector<Connection> connections);

} // namespace espalier::authoring
