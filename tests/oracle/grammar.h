#pragma once

#include "oracle/types.h"

#include <map>

namespace espalier::oracle {

using Names = std::vector<std::string>;

inline constexpr int unbounded = 1'000'000;

struct Particle {
    enum class Kind { Element, Sequence, Choice, All };

    Kind kind = Kind::Sequence;
    std::string element;
    std::vector<Particle> parts;
    int min = 1;
    int max = 1;

    /// Each mention of an element, from left to right.
    [[nodiscard]] Names names() const;
    [[nodiscard]] int most(const std::string& name) const;
    [[nodiscard]] bool matches(const Names& word) const;
};

struct AttributeRule {
    enum class Use { Required, Optional, Default, Fixed };

    std::string name; ///< With its "@".
    Type type = Type::String;
    Use use = Use::Optional;
    std::string preset; ///< The default or fixed value.
};

struct ElementRule {
    enum class Content { Empty, Text, Mixed, Elements };

    std::string name;
    Content content = Content::Empty;
    Particle model;
    Type type = Type::String;
    std::vector<AttributeRule> attributes;
    bool isNillable = false;
    bool isLocal = false;              ///< In XSD, whether it is declared where it is used, with a named type.
    std::optional<std::string> preset; ///< The value that it has when it is empty.

    [[nodiscard]] const AttributeRule* attribute(const std::string& wanted) const;
};

/// A key or a dependency of a project, or an identity constraint of an XSD.
struct Constraint {
    enum class Kind { Key, Dependency, XsKey, XsUnique, XsKeyref };

    Kind kind = Kind::Key;
    /// From the scope to the nodes that have the fields. In a project the scope is the root; in an XSD it is each
    /// element of the first name.
    Names path;
    Names fields;          ///< Children, attributes, or ".".
    std::string subject;   ///< The field that a dependency decides.
    std::size_t refer = 0; ///< The position of a keyref's key among the grammar's constraints.

    [[nodiscard]] bool isInXsd() const { return kind >= Kind::XsKey; }
};

struct Grammar {
    std::vector<ElementRule> elements; ///< The root first.
    std::vector<Constraint> constraints;
    bool isXsd = false;
    std::string uri;

    [[nodiscard]] const ElementRule& root() const { return elements.front(); }
    [[nodiscard]] const ElementRule& operator[](const std::string& name) const;
    /// Of an attribute or a child of the element, or of "." for itself.
    [[nodiscard]] Type typeOf(const std::string& element, const std::string& field) const;
    [[nodiscard]] Domain domainOf(const std::string& element, const std::string& field) const;
    /// Whether an element of this name can stand under another.
    [[nodiscard]] bool isRecursive(const std::string& name) const;

    /// As a DTD or an XSD.
    [[nodiscard]] std::string text() const;
    [[nodiscard]] std::string extension() const { return isXsd ? ".xsd" : ".dtd"; }
};

Node withDefaults(Node document, const Grammar& grammar);

} // namespace espalier::oracle
