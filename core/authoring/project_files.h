#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

/// Any may be empty. Paths are written relative to the project's folder.
struct ProjectFiles {
    std::filesystem::path source; ///< A schema or a sample.
    std::filesystem::path target;
    std::filesystem::path document;
};

std::string newProjectText(const std::filesystem::path& projectFile, const ProjectFiles& files);

/// These need no schema to be loaded. An empty `root` leaves the choice to the schema.
Change setSchema(const CheckedProject& project, Side side, const std::filesystem::path& file,
                 std::string_view root = {});
Change setDocument(const CheckedProject& project, const std::filesystem::path& file);
/// Makes the paths right for a project that is saved as `newFile`.
Change relocate(const CheckedProject& project, const std::filesystem::path& newFile);

/// Follows the renaming of a declaration in the rules, keys, dependencies, queries and `root`. Call it on the project
/// as it was before the schema changed. Every path that shares the node's declaration is renamed. `name` has no @.
Change renameNode(const CheckedProject& project, Side side, const NodePath& node, std::string_view name);

} // namespace espalier::authoring
