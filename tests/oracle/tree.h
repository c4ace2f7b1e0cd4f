#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

namespace espalier::oracle {

struct Value {
    enum class Kind { Missing, Constant, Null, Node };

    Kind kind = Kind::Missing;
    std::string text; ///< Or the label of a null, or the number of a node.

    static Value constant(std::string text) { return {Kind::Constant, std::move(text)}; }
    static Value null(std::string label) { return {Kind::Null, std::move(label)}; }

    [[nodiscard]] bool isMissing() const { return kind == Kind::Missing; }
    [[nodiscard]] bool isConstant() const { return kind == Kind::Constant; }
    [[nodiscard]] bool isNull() const { return kind == Kind::Null; }
    auto operator<=>(const Value&) const = default;
};

/// An element, an attribute ("@name"), text among elements ("#text"), or markup to be written as it is ("#markup").
struct Node {
    enum class Origin { Rule, Reference, Completion, Default };

    std::string name;
    std::optional<Value> value; ///< Of an element that holds only text. It is missing if the element is nil.
    std::vector<Node> children;
    std::vector<Value> tokens; ///< What a list is known to hold, where its value is not known.
    Origin origin = Origin::Rule;
    std::size_t rank = 0;          ///< When the chase made it.
    std::set<std::size_t> firings; ///< Those that made it, or a node that was merged into it.
    std::set<Value> identities;
    bool keepsOrder = false; ///< Whether a loop or a copy gave it children, whose order then counts across names.

    [[nodiscard]] bool isAttribute() const { return name.starts_with('@'); }
    [[nodiscard]] bool isElement() const { return !isAttribute() && !name.starts_with('#'); }
    /// The first of that name.
    [[nodiscard]] const Node* child(const std::string& wanted) const;
    /// The names of the child elements.
    [[nodiscard]] std::vector<std::string> word() const;
    /// Its value, or else all the text under it.
    [[nodiscard]] Value content() const;
    [[nodiscard]] std::vector<Value> allTokens() const;
    /// As a last piece of text, or as the end of the one that is last already.
    void addText(const std::string& text);
};

/// Calls `visit` for the node, and then for each node under it.
template <typename Tree, typename Visit>
void forEachNode(Tree& node, const Visit& visit)
{
    visit(node);
    for (auto& child : node.children)
        forEachNode(child, visit);
}

std::string joinedBy(const std::vector<std::string>& parts, const std::string& separator);
std::string escaped(const std::string& text);

/// With every element in the namespace. A null is shown as its label in braces.
std::string toXml(const Node& root, const std::string& uri = {});
/// By local names, without indentation, and with a missing value for xsi:nil. Throws std::runtime_error unless the text
/// is well-formed.
Node parseXml(const std::string& text);

} // namespace espalier::oracle
