#pragma once

#include "ir/bind/checked_project.h"
#include "project/project.h"

/// The two halves of Project::fromText(), for a program that edits or draws a project and also runs it.
namespace espalier {

CheckedProject checkProject(std::string text, const std::filesystem::path& file, schema::SchemaStore& schemas,
                            const Monitor& monitor = {});
/// Shares the checked project, so nothing is parsed or loaded again.
Project wrap(CheckedProject checked);

} // namespace espalier
