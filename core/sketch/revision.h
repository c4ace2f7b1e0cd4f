#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"
#include "sketch/sketch.h"

/// What an edit of a schema does to its file and to the project. Nothing is written here. Each function throws a
/// Failure that says why it cannot be done.
namespace espalier::sketch {

using authoring::Side;

struct Revision {
    std::filesystem::path file;
    std::string content;
    std::optional<std::string> former; ///< What the file must hold until then. Absent for a new file.
    authoring::Change change;          ///< The title, a hint, and any edits of the project's text.
    PartId focus;
    std::vector<Text> losses; ///< What a copy lacks of its original.
};

/// Null if that side's schema is not loaded.
const schema::DocumentType* schemaOf(const CheckedProject& project, Side side);
const schema::DocumentType& loadedSchema(const CheckedProject& project, Side side);

/// Whether the schema's file is exactly what writing the schema gives, so that an edit in place can lose nothing.
bool isDrawn(const schema::Schema& schema);

schema::Dialect dialectOf(const schema::Schema& schema);
/// Whether it was read from an XML document, not from a schema's file.
bool isInferred(const schema::Schema& schema);
/// The main file's text, or for an inferred schema the file that a copy would be.
std::string textOf(const schema::Schema& schema);

/// A schema that has only its root, in a new file beside the project.
Revision createSchema(const CheckedProject& project, Side side, schema::Dialect dialect, std::string_view root);
/// Writes the schema to a new file beside the project, which then names that file.
Revision copySchema(const CheckedProject& project, Side side, schema::Dialect dialect);

/// Refuses a schema that is not drawn.
Revision editSchema(const CheckedProject& project, Side side, Text title, const std::function<void(Sketch&)>& edit);
/// The project's rules, keys and queries follow it.
Revision movePart(const CheckedProject& project, Side side, const PartId& id, Placement placement,
                  const PartId& anchor);
/// Also renames it in the project's rules, keys and queries.
Revision renamePart(const CheckedProject& project, Side side, const PartId& id, std::string_view name);

} // namespace espalier::sketch
