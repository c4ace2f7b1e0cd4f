#pragma once

#include "schema/xsd/tree.h"

#include <deque>

namespace espalier::schema::xsd {

/// The files of one schema, the main one first. Each schemaLocation in them is the index of another.
using Documents = std::deque<Document>;

/// Reads the files and all that they include or import. What cannot be found is left out, with a warning.
Documents gatherDocuments(const std::vector<std::filesystem::path>& paths, const Monitor& monitor,
                          const xml::ReadOptions& options);

/// Makes `importer` import the document at `index`, unless it already imports that namespace.
void addImport(Document& importer, const Documents& documents, std::size_t index);

/// Makes one document include or import another, unless it already does.
void addLink(Documents& documents, std::size_t from, std::size_t to);

} // namespace espalier::schema::xsd
