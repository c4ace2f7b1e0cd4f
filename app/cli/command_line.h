#pragma once

#include "command.h"

#include <memory>
#include <span>

namespace espalier::cli {

/// Fills in the parameters of the command that the arguments name, and returns it. Returns null if they ask for help
/// or for the version, which is then printed. Throws a Misuse otherwise.
const Command* parseCommandLine(std::span<char*> arguments, const std::vector<std::unique_ptr<Command>>& commands);

} // namespace espalier::cli
