#pragma once

#include "formats/format.h"
#include "schema/files/schema_store.h"

/// From a heap of files to the first lines of a project. What takes a SchemaStore reads files, and may take a while.
namespace espalier::authoring {

using Files = std::vector<std::filesystem::path>;

/// Any may be empty.
struct ProjectFiles {
    Files source; ///< A schema, or samples to infer one from.
    Files target;
    Files documents;
    formats::Settings reading; ///< Of the source.
};

/// Whether the name is that of a DTD, an XSD, a WSDL or a JSON Schema, rather than of a sample.
bool isSchemaFile(const std::filesystem::path& file);

/// Gives each of the further files a part that is still free. The source is the schema that declares the samples' root.
ProjectFiles withFilesPlaced(ProjectFiles chosen, const Files& further, schema::SchemaStore& schemas,
                             const Monitor& monitor = {});

/// Paths are written relative to the project's folder.
std::string newProjectText(const std::filesystem::path& projectFile, const ProjectFiles& files);

/// The text with a `root` for each schema that leaves it open: the root of the sample, or else the only candidate in
/// the namespace of the schema's main file.
std::string withRootsNamed(const std::string& text, const std::filesystem::path& projectFile,
                           schema::SchemaStore& schemas, const Monitor& monitor = {});

} // namespace espalier::authoring
