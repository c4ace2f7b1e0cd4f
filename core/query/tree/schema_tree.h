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

    /// How its elements stand to those of its parent. Only a path with `//` makes any but a child.
    enum class Axis {
        Child,
        Descendant,
        DescendantOrSelf,
        Self, ///< The parent once more, so that its children are not heads.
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
    Axis axis = Axis::Child;
    /// Whether it is at a `//`, or below that or a repeat. Recursion does not stop the tree there.
    bool isOnPath = false;
    /// The further declarations of a name that a `//` has brought together.
    std::vector<schema::ElementId> namesakes;
    /// Whether it holds the elements of any name that have the attribute `name`, as "//@id" needs.
    bool isBearer = false;

    [[nodiscard]] bool isGroup() const { return kind == Kind::Group; }
    [[nodiscard]] bool isAttribute() const { return kind == Kind::Attribute; }
    [[nodiscard]] bool isDescendant() const { return axis != Axis::Child; }
    [[nodiscard]] std::vector<schema::ElementId> declarations() const;
};

/// A schema unfolded by path, up to the first repeat of an element. The whole tree can be exponential, so a node's
/// children are made when they are first asked for. Use it from one thread at a time.
///
/// A path can name further nodes, which are no one's children(): those below a repeat, and those of a `//`.
class SchemaTree {
public:
    static constexpr NodeId root = 0;

    /// The column "#file", as an attribute of the root.
    static constexpr NodeId file = 1;
    static constexpr std::string_view fileLabel = "#file";

    explicit SchemaTree(const schema::DocumentType& type) : SchemaTree(type, type) {}
    /// `widened` is what withAdmittedNodes() has made of `declared`.
    SchemaTree(schema::DocumentType declared, schema::DocumentType widened);

    [[nodiscard]] const schema::DocumentType& documentType() const { return m_type; }
    /// What documents are validated against.
    [[nodiscard]] const schema::DocumentType& declaredType() const { return m_declared; }
    /// Whether only a wildcard lets this element in.
    [[nodiscard]] bool isAdmitted(schema::ElementId element) const
    {
        return element >= m_declared.schema().elements.size();
    }
    [[nodiscard]] bool hasWildcards() const;
    [[nodiscard]] const schema::Schema& schema() const { return m_type.schema(); }
    [[nodiscard]] const TreeNode& operator[](NodeId node) const { return m_entries[node].node; }
    /// Attributes first.
    [[nodiscard]] const std::vector<NodeId>& children(NodeId node) const;
    /// The attributes and elements directly under an element of a document: groups are looked through.
    [[nodiscard]] std::vector<NodeId> namedChildren(NodeId node) const;
    /// The same, but also below a repeat.
    [[nodiscard]] std::vector<NodeId> stepsFrom(NodeId node) const;
    /// Finds or adds the node for the elements of these declarations at any depth below a node.
    [[nodiscard]] NodeId descendantsOf(NodeId node, TreeNode::Axis axis, const xml::Name& name,
                                       const std::vector<schema::ElementId>& declarations, bool isBearer = false) const;
    /// The element's attribute of this name, which it must have.
    [[nodiscard]] NodeId attributeOf(NodeId element, const xml::Name& name) const;
    /// The node for a child with this declaration.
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
    /// Whether it is a head, or below one.
    [[nodiscard]] bool isInRecursion(NodeId node) const;
    /// Whether it is within a head or a `//`, so that one of its elements can hold another.
    [[nodiscard]] bool mayNest(NodeId node) const;
    /// Whether it compares by value, as attributes and elements without child elements do, or else by identity.
    [[nodiscard]] bool isValued(NodeId node) const;
    /// Whether it holds only elements. The space between those is layout, so its value has each run of it collapsed.
    [[nodiscard]] bool isStructure(NodeId node) const;
    [[nodiscard]] const schema::SimpleType& valueType(NodeId node) const;
    /// What an absent attribute, or an empty element, stands for.
    [[nodiscard]] std::optional<std::string> defaultOf(NodeId node) const;
    [[nodiscard]] bool isNillable(NodeId node) const;
    /// Whether they have the same name and type.
    [[nodiscard]] bool isSameElement(schema::ElementId a, schema::ElementId b) const;
    /// The node, or its ancestor, of which this element below it would be a repeat.
    [[nodiscard]] std::optional<NodeId> namesakeAbove(NodeId node, schema::ElementId element) const;
    /// Whether the node, or an element that can be unfolded below it, has a child that passes the test.
    [[nodiscard]] bool leadsTo(NodeId node, const std::function<bool(schema::ElementId)>& isWanted) const;

    /// What generated names call it.
    [[nodiscard]] std::string wordFor(NodeId node) const;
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
        std::vector<NodeId> descendants;
        std::unordered_map<schema::ElementId, NodeId> byDeclaration;
    };

    NodeId add(TreeNode node) const;
    void unfold(NodeId element) const;
    void unfoldDeclaration(NodeId element) const;
    void unfoldNamesakes(NodeId element) const;

    schema::DocumentType m_declared;
    schema::DocumentType m_type;
    mutable std::deque<Entry> m_entries;
    mutable std::deque<schema::Attribute> m_attributes; ///< Those that the schema does not declare so.
};

} // namespace espalier::query
