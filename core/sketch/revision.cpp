#include "sketch/revision.h"

#include "authoring/model/outline.h"
#include "authoring/project_files.h"
#include "authoring/repair/moved_nodes.h"
#include "base/input_file.h"
#include "base/text_tools.h"
#include "ir/program.h"
#include "schema/files/schema_writer.h"
#include "sketch/losses.h"

#include <algorithm>

namespace espalier::sketch {
namespace {

namespace fs = std::filesystem;
using schema::Dialect;

std::string extensionOf(Dialect dialect)
{
    return dialect == Dialect::Dtd ? ".dtd" : ".xsd";
}

authoring::Change accepted(authoring::Change change)
{
    if (change.isRefused())
        refuse(std::move(change.refusal));
    return change;
}

Revision inNewFile(const CheckedProject& project, Side side, Dialect dialect, const xml::Name& root,
                   std::string content)
{
    std::string stem = root.local;
    std::ranges::replace(stem, ':', '-');
    fs::path file = project.file().parent_path() / (stem + extensionOf(dialect));
    std::error_code ignored;
    for (int number = 2; fs::exists(fs::symlink_status(file, ignored)); ++number)
        file.replace_filename(stem + '-' + std::to_string(number) + extensionOf(dialect));
    // The project names the root, as recursion could make it look like any other element.
    return {file, std::move(content), std::nullopt, accepted(authoring::setSchema(project, side, file, root.local)),
            '/' + root.local};
}

authoring::NodePath nodePathOf(const authoring::Outline& outline, const Part& part)
{
    if (part.isRoot())
        return outline.root().path;
    authoring::NodePath above = nodePathOf(outline, *part.holder);
    for (const authoring::OutlineNode& node : outline.children(above)) {
        if (node.declaredName == part.name && node.name.starts_with('@') == part.isAttribute() &&
            part.kind != Part::Kind::DerivedType)
            return node.path;
    }
    return above;
}

/// The part itself, or the members of a group.
std::vector<authoring::NodePath> nodePathsOf(const authoring::Outline& outline, const Part& part)
{
    if (part.isElement() || part.isAttribute())
        return {nodePathOf(outline, part)};
    std::vector<authoring::NodePath> paths;
    for (const Part& member : partsUnder(outline.type().schema(), part))
        std::ranges::move(nodePathsOf(outline, member), std::back_inserter(paths));
    return paths;
}

} // namespace

const schema::DocumentType* schemaOf(const CheckedProject& project, Side side)
{
    const auto& type = side == Side::Source ? project.mapping().source : project.mapping().target;
    return type ? &*type : nullptr;
}

const schema::DocumentType& loadedSchema(const CheckedProject& project, Side side)
{
    const schema::DocumentType* type = schemaOf(project, side);
    if (!type)
        refuse(text("the schema is not loaded"), text("mend the problem that is listed"));
    return *type;
}

bool isDrawn(const schema::Schema& schema)
{
    const Dialect dialect = dialectOf(schema);
    if (schema.files.size() != 1 || schema.files.front().extension() != extensionOf(dialect))
        return false;
    try {
        return readBytes(schema.files.front(), limits::schemaSize) == schema::writeSchema(schema, dialect);
    } catch (const Failure&) {
        return false;
    }
}

Dialect dialectOf(const schema::Schema& schema)
{
    return schema.usesNamespaces ? Dialect::Xsd : Dialect::Dtd;
}

bool isInferred(const schema::Schema& schema)
{
    const std::string extension = schema.files.empty() ? "" : asciiLowered(schema.files.front().extension().string());
    return extension != ".dtd" && extension != ".xsd" && extension != ".wsdl";
}

std::string textOf(const schema::Schema& schema)
{
    try {
        return isInferred(schema) ? schema::writeSchema(schema, dialectOf(schema))
                                  : readText(schema.files.front(), limits::schemaSize);
    } catch (const Failure& failure) {
        return failure.what(); // A schema that has no text to show can still be drawn.
    }
}

Revision createSchema(const CheckedProject& project, Side side, Dialect dialect, std::string_view root)
{
    Revision revision =
        inNewFile(project, side, dialect, {{}, std::string(root)}, Sketch(dialect, root).finish().content);
    revision.change.title = text("Draw %1", revision.file.filename().string());
    return revision;
}

Revision copySchema(const CheckedProject& project, Side side, Dialect dialect)
{
    const schema::DocumentType& type = loadedSchema(project, side);
    const xml::Name& root = type.schema().elements[type.root].name;
    if (dialect == Dialect::Dtd && !root.uri.empty())
        refuse(text("a DTD cannot put %1 in its namespace", root.local), text("use XSD"));
    schema::Schema copy = type.schema();
    copy.declaredRoot = root;
    Revision revision = inNewFile(project, side, dialect, root, settledText(copy, dialect));
    // An inferred schema declares nothing: it is a guess that the copy is there to improve.
    if (!type.schema().isInferred)
        revision.losses = lossesOf(type.schema(), readBack(revision.content, dialect), project.readsExternalEntities());
    revision.change.title = text("Copy %1", type.schema().title());
    revision.change.hint =
        text("the project now uses %1, and %2 is as it was", revision.file.filename().string(), type.schema().title());
    // A sample that was the source stays the document.
    if (side == Side::Source && project.document() && !project.syntax().document) {
        std::ranges::move(accepted(authoring::setDocuments(project, {*project.document()})).edits,
                          std::back_inserter(revision.change.edits));
    }
    return revision;
}

Revision editSchema(const CheckedProject& project, Side side, Text title, const std::function<void(Sketch&)>& edit)
{
    const schema::DocumentType& type = loadedSchema(project, side);
    if (!isDrawn(type.schema())) {
        throw Failure(
            error("not-drawn", {},
                  text("%1 was not drawn here, so writing it again could lose something", type.schema().title()),
                  text("edit a copy")));
    }
    Sketch sketch(type);
    edit(sketch);
    Sketch::Result result = sketch.finish();
    return {.file = type.schema().files.front(),
            .content = std::move(result.content),
            .former = schema::writeSchema(type.schema(), dialectOf(type.schema())),
            .change = {.title = std::move(title), .hint = std::move(result.hint)},
            .focus = std::move(result.focus)};
}

Revision movePart(const CheckedProject& project, Side side, const PartId& id, Placement placement, const PartId& anchor)
{
    std::optional<Part> part;
    std::optional<Part> holder;
    Revision revision = editSchema(project, side, {}, [&](Sketch& sketch) {
        part = sketch.part(id);
        sketch.move(*part, placement, sketch.part(anchor));
        holder = Sketch::holderFor(placement, sketch.part(anchor));
    });
    const authoring::Outline outline(loadedSchema(project, side));
    authoring::Change following =
        accepted(authoring::followMove(project, side, nodePathsOf(outline, *part), nodePathOf(outline, *holder)));
    revision.change.edits = std::move(following.edits);
    if (!following.hint.empty())
        revision.change.hint = std::move(following.hint);
    return revision;
}

Revision renamePart(const CheckedProject& project, Side side, const PartId& id, std::string_view name)
{
    std::optional<Part> part;
    Revision revision = editSchema(project, side, {}, [&](Sketch& sketch) {
        part = sketch.part(id);
        name.remove_prefix(part->isAttribute() && name.starts_with('@') ? 1 : 0);
        sketch.rename(*part, name);
    });
    const authoring::NodePath path = nodePathOf(authoring::Outline(loadedSchema(project, side)), *part);
    revision.change = accepted(authoring::renameNode(project, side, path, name));
    return revision;
}

} // namespace espalier::sketch
