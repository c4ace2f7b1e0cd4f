#pragma once

#include <optional>
#include <string>
#include <vector>

/// The tables that a scheme gives a schema, as a plain value. The DDL, the diagram and the workbench all come from it.
namespace espalier {

struct ColumnInfo {
    std::string name;
    std::string declaration; ///< What follows the name in CREATE TABLE.
    std::string meaning;
    std::vector<std::string> references; ///< The tables whose rows, or inlined elements, its numbers stand for.
    bool refersToIds = false;
    std::string requirement; ///< The rule of the schema that its NOT NULL stands for.
    std::size_t step = 0;    ///< The step of LILO that added it, from 1.
};

struct TableInfo {
    std::string name;
    std::string meaning;
    std::vector<ColumnInfo> columns;
    std::vector<std::string> constraints;
    std::string options;
    std::size_t step = 0;
};

/// A node of a schema's tree.
struct SchemaPath {
    struct Name {
        std::string uri;
        std::string local;
    };

    std::vector<Name> elements; ///< From the root.
    std::optional<Name> attribute;
};

/// Where the nodes of a path are stored.
struct Residence {
    std::string table;
    std::string column;    ///< Empty for an element that has neither a value nor a column that says it is there.
    std::size_t joins = 0; ///< To get there from the root's row.
};

} // namespace espalier
