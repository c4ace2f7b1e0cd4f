#pragma once

#include "formats/format.h"
#include "schema/files/schema_store.h"

namespace espalier::formats {

/// One schema of any format, or samples to infer one from. The first file's extension chooses.
schema::Schema loadSchema(const std::vector<std::filesystem::path>& files, const Settings& settings,
                          const xml::ReadOptions& options, const Monitor& monitor);
/// The same through the store, which also takes a project.
schema::SchemaStore::Entry load(schema::SchemaStore& store, const std::vector<std::filesystem::path>& files,
                                const Settings& settings, const std::stop_token& stop,
                                const xml::NamespaceAliases& aliases = {});

/// The one that an XML document names, or else what the document itself shows.
schema::Schema schemaOfDocument(const std::filesystem::path& document, const xml::ReadOptions& options,
                                const Monitor& monitor);

/// Whether a file that gives a schema is a document too.
bool isSample(const std::filesystem::path& file);
bool isProject(const std::filesystem::path& file);

} // namespace espalier::formats
