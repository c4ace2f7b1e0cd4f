#pragma once

#include "schema/shape.h"

#include <deque>
#include <set>

/// SQL on documents: the tableaux HICT and LICT, and SQL-X.
namespace espalier::query {

using NodeId = std::size_t;

struct TreeNode {
    enum class Kind {
        Element,
        Attribute,
        Group, ///< The virtual element around one round of a repeated sequence such as (id, name)*.
    };

    Kind kind = Kind::Element;
    xml::Name name;
    NodeId parent = 0;
    std::size_t depth = 0;
    bool repeats = false;
    schema::ElementId element = schema::Schema::anyElement;
    const schema::Attribute* attribute = nullptr;
    /// Where recursion stops the tree: the ancestor that this leaf stands for. That one is a *head*.
    std::optional<NodeId> head;
    /// Of a group: its elements, those of inner groups too, and which may follow which within one round.
    std::vector<NodeId> members;
    std::set<std::pair<NodeId, NodeId>> neighbours;

    [[nodiscard]] bool isGroup() const { return kind == Kind::Group; }
    [[nodiscard]] bool isAttribute() const { return kind == Kind::Attribute; }
};

/// A schema unfolded by path, up to the first repeat of an element. The whole tree can be exponential, so a node's
/// children are made when they are first asked for. Use it from one thread at a time.
class SchemaTree {
public:
    static constexpr NodeId root = 0;

    explicit SchemaTree(schema::DocumentType type);

    [[nodiscard]] const schema::DocumentType& documentType() const { return m_type; }
    [[nodiscard]] const schema::Schema& schema() const { return m_type.schema(); }
    [[nodiscard]] const TreeNode& operator[](NodeId node) const { return m_entries[node].node; }
    /// Attributes first.
    [[nodiscard]] const std::vector<NodeId>& children(NodeId node) const;
    /// The attributes and elements directly under an element of a document: groups are looked through.
    [[nodiscard]] std::vector<NodeId> namedChildren(NodeId node) const;
    /// The node for a child with this declaration. What a wildcard lets in has none.
    [[nodiscard]] std::optional<NodeId> childFor(NodeId element, schema::ElementId declaration) const;

    /// From the root down to the node.
    [[nodiscard]] std::vector<NodeId> chain(NodeId node) const;
    /// A node is within itself.
    [[nodiscard]] bool isWithin(NodeId node, NodeId ancestor) const;
    [[nodiscard]] NodeId commonAncestor(NodeId a, NodeId b) const;
    /// The element that holds the node in a document.
    [[nodiscard]] NodeId owner(NodeId node) const;

    /// Whether recursion leads back to this node, which then holds the elements of every depth.
    [[nodiscard]] bool isHead(NodeId node) const;
    /// Whether it compares by value, as attributes and elements without child elements do, or else by identity.
    [[nodiscard]] bool isValued(NodeId node) const;
    [[nodiscard]] const schema::SimpleType& valueType(NodeId node) const;
    /// Whether they have the same name and type.
    [[nodiscard]] bool isSameElement(schema::ElementId a, schema::ElementId b) const;
    /// The node, or its ancestor, of which this element below it would be a repeat.
    [[nodiscard]] std::optional<NodeId> namesakeAbove(NodeId node, schema::ElementId element) const;
    /// Whether the node, or an element that can be unfolded below it, has a child that passes the test.
    [[nodiscard]] bool leadsTo(NodeId node, const std::function<bool(schema::ElementId)>& isWanted) const;

    /// "title", "@id", "w:name" or "(id, name)".
    [[nodiscard]] std::string label(NodeId node) const;
    /// "/dept/faculty/@id"
    [[nodiscard]] std::string path(NodeId node) const;

private:
    struct Entry {
        TreeNode node;
        bool isUnfolded = false;
        std::optional<bool> isHead;
        std::vector<NodeId> children;
        std::unordered_map<schema::ElementId, NodeId> byDeclaration;
    };

    NodeId add(TreeNode node) const;
    void unfold(NodeId element) const;

    schema::DocumentType m_type;
    mutable std::deque<Entry> m_entries;
};

} // namespace espalier::query
