#pragma once

#include "schema/shape.h"

namespace espalier::formats {

struct FurtherSource {
    std::string name; ///< Without the $.
    schema::DocumentType type;
    std::optional<std::filesystem::path> document;
    Span where;
};

/// One schema for all sources, so that a back end sees one document. The first children of its root, such as `$rates`,
/// each hold the root of a further source. Only a path that starts at that variable leads into one.
schema::Schema withFurtherSources(const schema::DocumentType& main, std::vector<FurtherSource> further);

/// The further source that has this document, or else the main one.
schema::DocumentType sourceFor(const schema::DocumentType& all, const std::filesystem::path& document);
/// The main source of such a schema, or else the schema itself.
const schema::Schema& mainSchemaOf(const schema::Schema& schema);

} // namespace espalier::formats
