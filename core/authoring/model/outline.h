#pragma once

#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"
#include "schema/shape.h"

namespace espalier::authoring {

struct OutlineNode {
    /// A wildcard, named "*", shows that other elements are allowed. It cannot be connected.
    enum class Kind { Element, Attribute, Wildcard };

    NodePath path;
    std::string name; ///< The last step of the path, with any @.
    xml::Name declaredName;
    Kind kind = Kind::Element;
    schema::ElementId element = schema::Schema::anyElement; ///< For an attribute, its owner.
    schema::Occurs occurs;
    bool inChoice = false;
    bool needsDerivedType = false;
    bool isRecursive = false; ///< Whether an ancestor has the same type, so that unfolding would never end.
    bool hasChildren = false;
    bool isValueWithAttributes = false; ///< Such as <Amount currency="EUR">5</Amount>.
    schema::SimpleTypePtr valueType;    ///< Null for an element that holds no text.
    std::string typeName;               ///< Of the value, or else of a named complex type. May be empty.
    bool hasDefault = false;
    std::string documentation;
    std::vector<schema::TypeId> enclosingTypes; ///< Of its ancestors, from the root down.

    [[nodiscard]] bool repeats() const { return occurs.max > 1; }
    [[nodiscard]] bool isRequired() const { return occurs.min > 0; }
    [[nodiscard]] bool holdsValue() const { return valueType != nullptr; }
};

bool isNumeric(const schema::SimpleType& type);

struct SearchResult {
    std::vector<NodePath> paths; ///< The best first.
    bool hasMore = false;
};

/// A schema as a tree, unfolded only where it is asked about. Cheap to copy, and safe to share between threads.
class Outline {
public:
    explicit Outline(schema::DocumentType type);
    /// Nothing if that side's schema is not loaded.
    static std::optional<Outline> of(const CheckedProject& project, Side side);

    /// Equal outlines are of the same loaded schema and root, so a view can keep its state.
    bool operator==(const Outline& other) const;

    [[nodiscard]] const schema::DocumentType& type() const { return m_type; }
    [[nodiscard]] OutlineNode root() const;
    [[nodiscard]] std::optional<OutlineNode> find(const NodePath& path) const;
    /// The nodes from the root down to the path, or none if there is no such path.
    [[nodiscard]] std::vector<OutlineNode> chainTo(const NodePath& path) const;
    /// Attributes, then elements in the order of the content model.
    [[nodiscard]] std::vector<OutlineNode> children(const NodePath& path) const;
    [[nodiscard]] std::vector<OutlineNode> children(const OutlineNode& parent) const;
    /// Nodes whose name holds `words`, in any case. "author/na" also asks for an ancestor whose name holds "author".
    /// Prefixes and predicates are ignored, so an XPath can be pasted.
    ///
    /// First comes the node whose whole path the words are, then those whose path ends in their several steps. After
    /// that the `favoured` nodes lead, then the closer names, then the shallower nodes.
    /// The time depends on the size of the schema and on `most`, not on the size of the unfolded tree.
    [[nodiscard]] SearchResult search(std::string_view words, std::size_t most = 200,
                                      const std::vector<NodePath>& favoured = {}) const;

private:
    [[nodiscard]] OutlineNode elementNode(const OutlineNode& parent, const schema::Shape::Child& child,
                                          const std::string& name) const;
    /// With a `wanted` step, only that child.
    [[nodiscard]] std::vector<OutlineNode> unfold(const OutlineNode& parent, std::string_view wanted) const;

    schema::DocumentType m_type;
};

} // namespace espalier::authoring
