#pragma once

#include "base/monitor.h"
#include "schema/schema.h"

namespace espalier::schema {

Schema readDtd(const std::filesystem::path& path, const Monitor& monitor, const xml::ReadOptions& options = {});

/// What the start of a document says about its schema.
struct Prolog {
    /// The DOCTYPE's declarations, internal and external, if they declare any element.
    std::optional<Schema> doctype;
    /// The DOCTYPE's system identifier, if it names no local file.
    std::string missingDtd;
    xml::Name root;
    /// From xsi:schemaLocation and xsi:noNamespaceSchemaLocation: a namespace and where its schema is.
    std::vector<std::pair<std::string, std::string>> schemaLocations;
};

/// Reads a document up to its first start tag.
Prolog readProlog(const std::filesystem::path& document, const Monitor& monitor, const xml::ReadOptions& options = {});

} // namespace espalier::schema
