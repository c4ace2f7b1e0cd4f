#pragma once

#include "exchange/queries/certain_answers.h"
#include "exchange/workspace.h"
#include "project/run.h"

/// What the facade's files share. Nothing in this folder is public.
namespace espalier::detail {

/// Throws a Failure if neither the options nor the project name a document.
exchange::Workspace::Input inputOf(const Project& project, const RunOptions& options);

/// These throw a Failure that lists the names if there is none of this name.
std::size_t ruleIndex(const Project& project, std::string_view name);
const language::Query& queryCalled(const Project& project, std::string_view name, bool mustBuildTree);

Rows certainRows(const language::Query& query, const exchange::QueryContext& context, const Monitor& monitor);

} // namespace espalier::detail
