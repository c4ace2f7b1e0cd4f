#pragma once

#include "exchange/workspace.h"
#include "project/run.h"

/// What the facade's files share. Nothing in this folder is public.
namespace espalier::detail {

/// Throws a Failure if neither the options nor the project name a document.
exchange::Workspace::Input inputOf(const Project& project, const RunOptions& options);

/// These throw a Failure that lists the names if there is none of this name.
std::size_t ruleIndex(const Project& project, std::string_view name);
const language::Query& queryCalled(const Project& project, std::string_view name);

Rows rowsOf(const language::Query& query, std::vector<std::vector<std::string>> answers);

} // namespace espalier::detail
