#pragma once

#include "ir/expr.h"
#include "language/syntax.h"

#include <algorithm>

/// The two trees of a rule: the steps that it matches, and the nodes that it makes.
namespace espalier::ir {

using language::Axis;
/// An index into the nodes of a tree.
using NodeId = std::size_t;

/// `= term`, or `has term`.
struct NodeValue {
    bool isToken = false;
    Expr term;
};

/// An element or an attribute, with its name resolved against a schema.
struct Node {
    NodeId parent = 0; ///< The node that the axis starts from, which for `+` and `~` is a sibling.
    std::vector<NodeId> children;
    Axis axis = Axis::Child;
    bool isAttribute = false;
    schema::NameTest name; ///< Without a `local` for `*`; without a `uri` where a wildcard leaves it open.
    std::string spelling;  ///< As written, with any @.
    std::optional<VariableId> alias;
    std::optional<NodeValue> value;
    /// The declarations that it may have, or for an attribute those of its owner. None if the name is unknown.
    std::vector<schema::ElementId> elements;
    Span where; ///< Of the name.

    /// The variable that its value is just a use of.
    [[nodiscard]] std::optional<VariableId> valueVariable() const
    {
        return value ? value->term.variable() : std::nullopt;
    }
};

/// In:   book[@year = $y, price = "9"]
/// Out:  book; @year with the slot $y; price with a slot of its own, and the test that this equals "9"
struct Step : Node {
    /// What an element has besides its attributes. A step for one of these counts as an attribute.
    enum class Facet {
        None,
        Name,       ///< Its local name.
        OwnText,    ///< Its own pieces of text. They are taken as tokens are, or else as one sequence.
        TextBefore, ///< The text between it and the tag before it, if there is any.
        TextAtEnd,  ///< The text after its last child, which may be empty.
    };

    bool isOptional = false;
    bool mayBeNil = false;
    /// Whether its scope has a row for each of its nodes, and for each of their tokens if it binds them.
    bool isCounted = false;
    /// Whether the rows stand in the document order of its nodes. These are the counted steps, also under `distinct`.
    bool ordersRows = false;
    std::vector<std::size_t> positions;
    /// With a value: the variable that gets it. That is the term's own at the one step that binds it.
    VariableId slot = 0;
    /// At any other step with a value: that the slot equals the term.
    std::optional<Expr> test;
    std::vector<schema::NameTest> alternatives; ///< If there are any, its name is one of them.
    Facet facet = Facet::None;
    /// Whether it, with all under and after it, must not match. Their variables are seen nowhere else.
    bool isNegated = false;
    /// Set for a first step that matches the members of this, in their order. They may also be values.
    std::optional<Expr> origin;
    /// What the schema says of it under each node of the step before it.
    bool isSingle = false;
    bool isRequired = false;
    /// Whether it stands for a step of a path in an expression. It is single, and tells no rows apart.
    bool isFolded = false;
};

/// In:   note?[@by = $a, text = $t]
/// Out:  note, if $a or $t is present; under it @by with the value $a, and text with the value $t
///
/// It makes a node for each row of its scope at which its condition holds and its value is not missing. Siblings that
/// share a scope inside their parent's are the items of one `for`, and stand together for each row.
struct Emit : Node {
    enum class Kind {
        Node,
        Value, ///< Its value is that of its parent.
        Text,  ///< Its value is a piece of its parent's text, in its place among the elements.
        /// Its value is a source node, and it gives its parent what the children of `content` give theirs. Those are
        /// in a scope whose first step has that node as its origin. Only a program that is bound without a document
        /// has these; for a run, each is unfolded along the paths that the document has.
        Copy,
    };

    ScopeId scope = 0;
    std::optional<Expr> condition;
    std::optional<Expr> identity; ///< Siblings with the same are one node.
    schema::Count room = 0;       ///< The identity counts only under a parent that has more nodes of this name.
    Kind kind = Kind::Node;
    /// Of a Copy: itself, or an earlier one. Without it the source element is added as it stands, or with
    /// `isAttribute` those of its attributes that only a wildcard lets in.
    std::optional<NodeId> content;
    /// Of a Copy without content: the local names that a declaration of the target or an `instead of` would take, such
    /// as "a" or "@b", and "//a" or "//@b" under the element.
    std::vector<std::string> specialNames;
    /// The conditions of each `if` and template that it is in, as far out as its scope. Its value is read only there.
    Exprs premises;

    // Where a pattern with open steps has been read as one of named children.
    std::optional<NodeId> follows; ///< The sibling that `+` or `~` puts before it.
    bool followsDirectly = false;
    bool isUnindented = false; ///< Whether the value that a descendant gets must be all the text under it.
};

template <typename NodeType>
struct Tree {
    /// The node above the root element.
    static constexpr NodeId document = 0;

    /// In the order of the text, so each stands after its parent.
    std::vector<NodeType> nodes = std::vector<NodeType>(1);

    NodeId add(NodeType node)
    {
        nodes[node.parent].children.push_back(nodes.size());
        nodes.push_back(std::move(node));
        return nodes.size() - 1;
    }

    /// The node and all that is under and after it.
    [[nodiscard]] std::vector<NodeId> subtree(NodeId root) const
    {
        std::vector<NodeId> found{root};
        for (std::size_t i = 0; i < found.size(); ++i)
            std::ranges::copy(nodes[found[i]].children, std::back_inserter(found));
        std::ranges::sort(found);
        return found;
    }

    /// What a pattern and a tree of emits have in common.
    [[nodiscard]] Tree<Node> outline() const { return {{nodes.begin(), nodes.end()}}; }

    /// Where the node is, such as "/r/book//@title".
    [[nodiscard]] std::string pathTo(NodeId node) const
    {
        if (node == document)
            return {};
        if (nodes[node].spelling == "copy()")
            return pathTo(nodes[node].parent);
        // A step with an origin is spelt as the path to that.
        if (nodes[node].spelling.starts_with('/') || nodes[node].spelling.empty())
            return nodes[node].spelling;
        NodeId first = node;
        while (nodes[first].axis == Axis::NextSibling || nodes[first].axis == Axis::LaterSibling)
            first = nodes[first].parent;
        return pathTo(nodes[first].parent) + (nodes[first].axis == Axis::Child ? "/" : "//") + nodes[node].spelling;
    }
};

using Pattern = Tree<Step>;
using EmitTree = Tree<Emit>;

/// Whether a node of the step that is inside another gives no match that the outer one has not given: `s` in `//s//t`.
inline bool needsOnlyOutermost(const Pattern& pattern, NodeId id)
{
    const Step& step = pattern.nodes[id];
    return step.axis == Axis::Descendant && !step.isCounted && !step.ordersRows && !step.alias && !step.value &&
           !step.origin && step.positions.empty() && !step.children.empty() &&
           std::ranges::all_of(step.children, [&](NodeId child) {
               const Step& below = pattern.nodes[child];
               return below.axis == Axis::Descendant && !below.isOptional && !below.isNegated;
           });
}

} // namespace espalier::ir
