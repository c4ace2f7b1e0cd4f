#pragma once

#include "query/tree/schema_tree.h"
#include "storage/inline_layout.h"

namespace espalier::query {

/// A place in the inline tables that holds elements of one name.
struct Home {
    storage::MemberId member = 0;
    std::optional<xml::Name> tag; ///< Where the rows have several names.

    auto operator<=>(const Home&) const = default;
};

using Homes = std::set<Home>;

/// Tells where the inline tables have the elements at a node of the schema tree. A node has several homes at a `//`,
/// and where a wildcard lets in a name that is also declared. A home may hold those of other nodes too.
class HomeFinder {
public:
    /// The layout is that of the tree's declared type.
    HomeFinder(const SchemaTree& tree, const storage::InlineLayout& layout) : m_tree(tree), m_layout(layout) {}

    const Homes& of(NodeId element);
    /// Those of its homes that lie directly under one of its owner's.
    [[nodiscard]] Homes under(const Home& owner, NodeId element) const;
    /// Whether it has one home, which holds nothing else.
    bool isAlone(NodeId element);
    /// Each declaration that can stand at any depth below the node, with its homes there.
    std::set<std::pair<schema::ElementId, Home>> below(NodeId element);
    /// The member that has what wildcards let into this one, if they let in anything.
    [[nodiscard]] std::optional<storage::MemberId> wildcardUnder(storage::MemberId member) const;

private:
    [[nodiscard]] Home homeFor(storage::MemberId member, const xml::Name& name) const;
    void addHomes(const Home& owner, schema::ElementId child, bool mayRepeat, Homes& homes) const;

    const SchemaTree& m_tree;
    const storage::InlineLayout& m_layout;
    std::map<NodeId, Homes> m_homes;
};

} // namespace espalier::query
