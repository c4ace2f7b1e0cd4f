#pragma once

#include "schema/validator.h"

#include <set>

namespace espalier::schema {

/// The distinct paths of names that a document has, each with what its elements hold. It is finite where a schema's
/// paths are not, and small where those are exponentially many.
struct PathSummary {
    struct Path {
        xml::Name name;
        ElementId element = Schema::anyElement; ///< As the Shape of its parent has it.
        std::vector<std::size_t> children;      ///< In the order of that Shape.
        std::set<xml::Name> attributes;
        std::set<std::string> typeNames; ///< The local names that xsi:type gives.
        bool hasText = false;
        /// Whether some element has its children in another order than `children`.
        bool isInterleaved = false;
    };

    /// The root's is the first, and each stands after its parent's.
    std::vector<Path> paths;
};

PathSummary summarise(const std::filesystem::path& document, const DocumentType& type, const ReadingOptions& options,
                      const Monitor& monitor);

} // namespace espalier::schema
