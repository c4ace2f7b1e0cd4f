#pragma once

#include "project/sql.h"

namespace espalier {

/// The schema tree whose nodes are the columns of HICT, unfolded as far as it is asked about, and what an editor needs
/// to know of it. Use it from one thread at a time.
class SqlSchema {
public:
    struct Node {
        enum class Kind {
            Element,
            Value, ///< An element without child elements.
            Attribute,
            Group,  ///< One round of a repeated sequence. It is no column.
            Repeat, ///< Where recursion stops the tree.
        };

        Kind kind = Kind::Element;
        std::string label;
        std::size_t children = 0;
        bool repeats = false;
        bool isReference = false;
    };
    struct Proposal {
        std::string text;
        std::string path; ///< Of a column.
    };
    struct Proposals {
        std::size_t begin = 0; ///< Of what they replace.
        std::size_t end = 0;
        std::vector<Proposal> items;
    };

    /// Throws a Failure if the project's schema for that side has not loaded.
    SqlSchema(const Project& project, SqlSubject subject);

    /// Whether that project has the same schema on that side.
    [[nodiscard]] bool isOf(const Project& project, SqlSubject subject) const;
    [[nodiscard]] Node node(const SchemaRoute& route) const;
    [[nodiscard]] std::string path(const SchemaRoute& route) const;
    /// The node at a path such as "/dept/faculty/@id". Where recursion stops the tree on the way, it is that node.
    [[nodiscard]] std::optional<SchemaRoute> find(std::string_view path) const;
    /// The shortest name for the column, in quotes if it needs them.
    [[nodiscard]] std::string name(const SchemaRoute& route) const;
    // These three look among the highest thousand nodes.
    /// The root, and the elements that repeat and have columns under them.
    [[nodiscard]] std::vector<SchemaRoute> records() const;
    [[nodiscard]] std::vector<SchemaRoute> references() const;
    [[nodiscard]] std::vector<SchemaRoute> targetsOf(const SchemaRoute& reference) const;

    /// A query that shows something of a document.
    [[nodiscard]] std::string firstQuery(const std::optional<std::filesystem::path>& sample = {}) const;

    /// Columns, keywords and functions for the word that ends at the offset.
    [[nodiscard]] Proposals complete(std::string_view text, std::size_t offset) const;

private:
    class Tree;
    std::shared_ptr<const Tree> m_tree;
};

} // namespace espalier
