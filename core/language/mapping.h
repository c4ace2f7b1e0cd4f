#pragma once

#include "language/functions.h"
#include "schema/shape.h"

/// A project after checking: its patterns as trees, with each name resolved against a schema.
namespace espalier::language {

using NodeId = std::size_t;

struct PatternNode {
    NodeId parent = 0; ///< The step that the axis starts from, which for `+` and `~` is a sibling.
    std::vector<NodeId> children;
    Axis axis = Axis::Child;
    bool isAttribute = false;
    schema::NameTest name; ///< Without a `local` for `*`; without a `uri` where a wildcard leaves it open.
    std::string spelling;  ///< As written, with any @.
    bool isOptional = false;
    std::string alias;
    std::optional<Expression> identity; ///< Of a target step: siblings with the same are one node.
    std::vector<std::size_t> positions;
    std::optional<ValueTest> value;
    /// The declarations that it may match, or for an attribute those of its owner. None if the name is unknown.
    std::vector<schema::ElementId> elements;
    bool mayBeNil = false;
    Span where; ///< Of the name.
};

struct Pattern {
    /// The node above the root element, from which all the patterns of a clause hang.
    static constexpr NodeId document = 0;

    /// In the order of the text, so each stands after its parent.
    std::vector<PatternNode> nodes = std::vector<PatternNode>(1);

    /// The node and all that is under and after it.
    [[nodiscard]] std::vector<NodeId> subtree(NodeId root) const;
    /// The variables that stand alone as a value or an alias in the subtree, in the order of their first use.
    [[nodiscard]] std::vector<std::string> boundVariables(NodeId root = document) const;
    [[nodiscard]] bool isNodeVariable(std::string_view variable) const;
    [[nodiscard]] const PatternNode* firstWithIdentity() const;
    /// The steps from the document to the node, such as "/r/book//@title".
    [[nodiscard]] std::string pathTo(NodeId node) const;
};

struct Rule {
    std::string name;
    Pattern from;
    std::vector<Let> lets;
    std::vector<Expression> conditions; ///< All must hold.
    Pattern to;
    std::vector<Expression> targetConditions; ///< Each is = or != between two terms.
    Span where;                               ///< Of the name.

    /// The variables of `from` and `let`. Any other in `to` is a null.
    [[nodiscard]] std::vector<std::string> sourceVariables() const;
};

/// A `key`, or a `dependency` with its function. The fields of a dependency hang from the subject's parent.
struct Constraint {
    Pattern pattern;
    NodeId subject = 0;
    std::string function;
    std::vector<NodeId> fields;
    std::string statement; ///< As written.
    Span where;
};

struct TreeItem {
    BuildItem::Kind kind = BuildItem::Kind::Element;
    std::string prefix;
    xml::Name name;
    std::optional<Expression> value;
    Pattern from;
    std::vector<Expression> conditions;
    std::vector<TreeItem> children;
    Span where;
};

struct Query {
    std::string name;
    std::vector<std::string> selected;
    Pattern from;
    std::vector<Expression> conditions;
    Span where;
    std::optional<TreeItem> tree; ///< Of a `build` query.

    /// Its `from`, or those of its `for`s.
    [[nodiscard]] std::vector<const Pattern*> patterns() const;
};

/// The lists run parallel to those of the syntax tree. Only a mapping without errors can be run.
struct Mapping {
    std::optional<schema::DocumentType> source;
    std::optional<schema::DocumentType> target;
    std::map<std::string, std::string> namespaces; ///< By prefix.
    std::vector<Constraint> keys;
    std::vector<Constraint> dependencies;
    std::vector<Rule> rules;
    std::vector<Query> queries;
};

} // namespace espalier::language
