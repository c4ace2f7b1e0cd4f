#pragma once

#include "project/run.h"

namespace espalier {

/// An XSLT 3.0 stylesheet that does the run. It raises an error at a finding, unless the project or `allowed` says that
/// it is meant. Throws a Failure that names the rule if the mapping needs a solver.
std::string compileToXslt(const Project& project, Solver solver = Solver::Auto,
                          std::span<const Allowance> allowed = {});

} // namespace espalier
