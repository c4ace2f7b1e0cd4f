#pragma once

#include "base/diagnostic.h"

/// What is shown of how a query is answered.
namespace espalier {

/// A node of the schema tree: on the way down from the root, the index of each child.
using SchemaRoute = std::vector<std::size_t>;

/// A query at each stage of its translation. The same *part* is marked in all of them.
struct SqlTranslation {
    /// A column or a variable that the query names, or a lowest common ancestor of some.
    struct Part {
        std::string variable;
        SchemaRoute node;
        bool isNamed = false;
    };
    struct Mark {
        std::size_t part = 0;
        std::size_t offset = 0;
        std::size_t length = 0;
    };
    struct Listing {
        std::string text;
        std::vector<Mark> marks;
    };

    std::vector<Part> parts;
    Listing query;
    Listing joins; ///< The conjunctive queries.
    Listing sql;   ///< What runs.
    Listing xquery;
};

/// A table that a run has filled.
struct SqlStep {
    std::string table;
    Text purpose;
    std::size_t rows = 0;
    double milliseconds = 0;       ///< The reading of the document counts for the first.
    std::vector<std::string> plan; ///< SQLite's, if the session is inspectable.
};

} // namespace espalier
