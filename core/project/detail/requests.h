#pragma once

#include "exchange/sql/functions.h"
#include "exchange/workspace.h"
#include "project/detail/project_state.h"
#include "project/run.h"

/// What the facade's files share. Nothing in this folder is public.
namespace espalier::detail {

/// One project on one document.
struct Request {
    Project project;
    RunOptions options;
    exchange::Workspace::Input input;
    exchange::Parameters parameters;
    /// The caller's own callback, for what goes wrong while the run is taken down.
    std::function<void(const Diagnostic&)> onLateWarning;
};

/// Throws a Failure if neither the options nor the project name a document.
exchange::Workspace::Input inputOf(const Project& project, const RunOptions& options);
/// Throws a Failure if a parameter has no value, or a value no parameter.
exchange::Parameters parametersOf(const Project& project, const RunOptions& options);
/// Throws a Failure if the project has errors, or only asks its source and names no target.
void throwUnlessMapping(const Project& project);
/// The mapping, with any copy unfolded along the project's own document. Throws a Failure if the project has errors.
ir::Program mappingForSample(const Project& project);
/// Throws a Failure if that side's schema has not loaded.
const schema::DocumentType& schemaOf(const Project& project, bool isSource);

/// These throw a Failure that lists the names if there is none of this name.
std::size_t ruleIndex(const Project& project, std::string_view name);
const ir::Query& queryCalled(const Project& project, std::string_view name, bool mustBuildTree);

} // namespace espalier::detail
