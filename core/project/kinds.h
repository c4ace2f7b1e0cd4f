#pragma once

#include "project/run.h"
#include "synthesis/account.h"

/// What can be said about a mapping by splitting its schemas into kinds.
namespace espalier {

using KindsAccount = synthesis::Account;

/// The kinds of both schemas, and each rule's ways to match them. It does not read the document.
KindsAccount explainKinds(const Project& project, Solver solver = Solver::Auto, const Monitor& monitor = {});
/// Runs the project, and tells which kinds were tried and what came of each. If the run fails, the monitor gets the
/// errors. If it needs no kinds, the result has those of explainKinds().
KindsAccount traceKinds(const Project& project, const RunOptions& options, const Monitor& monitor = {});

/// Nothing if every valid source has a solution. Otherwise a warning with a small source that has none, or a note
/// that neither could be shown.
std::optional<Diagnostic> checkConsistency(const Project& project, const Monitor& monitor = {});

} // namespace espalier
