#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

/// The string that names the file in the project: relative to its folder, unless they share none but the root.
std::string pathLiteral(const std::filesystem::path& projectFile, const std::filesystem::path& file);
/// A `source`, `target` or `document` statement, with a line for each of the strings.
std::string fileStatement(std::string_view keyword, const std::vector<std::string>& literals);

/// What follows the names of the files, with a space before it.
std::string settingsText(const formats::Settings& settings);

/// These need no schema to be loaded. An empty `root` leaves the choice to the schema.
Change setSchema(const CheckedProject& project, Side side, const std::filesystem::path& file,
                 std::string_view root = {});
/// Its variable is named after the file. A schema needs a `document`.
Change addSource(const CheckedProject& project, const std::filesystem::path& file,
                 const std::optional<std::filesystem::path>& document, const formats::Settings& settings);
/// Says how the files of the main source are read.
Change setReading(const CheckedProject& project, const formats::Settings& settings);
/// The first is the one that is run. There must be one.
Change setDocuments(const CheckedProject& project, const std::vector<std::filesystem::path>& files);
/// Makes the paths right for a project that is saved as `newFile`.
Change relocate(const CheckedProject& project, const std::filesystem::path& newFile);

/// Follows the renaming of a declaration in the rules, keys, dependencies, queries and `root`. Call it on the project
/// as it was before the schema changed. Every path that shares the node's declaration is renamed. `name` has no @.
Change renameNode(const CheckedProject& project, Side side, const NodePath& node, std::string_view name);

} // namespace espalier::authoring
