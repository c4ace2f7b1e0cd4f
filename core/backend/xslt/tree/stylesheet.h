#pragma once

#include "xquery/xquery.h"

/// XSLT 3.0 as trees. Only print() turns them into text. Their expressions are those of XQuery that XPath has too.
namespace espalier::backend::xslt {

using xquery::Expr;
using xquery::Exprs;

struct Attribute {
    enum class Form {
        Plain,    ///< Its value is a string.
        XPath,    ///< As in `select`.
        Template, ///< A string stands as it is, and any other expression in braces.
    };

    std::string name;
    Form form = Form::Plain;
    Expr value;
};

/// An instruction, a declaration or a literal result element. One without a name is the text of its only attribute.
struct Node {
    std::string name;
    std::vector<Attribute> attributes;
    std::vector<Node> children;
    std::string comment; ///< It stands before the node.

    /// An empty value adds nothing.
    Node& set(std::string attribute, std::string value);
    Node& compute(std::string attribute, Expr value, Attribute::Form form = Attribute::Form::XPath);
    Node& add(std::vector<Node> more);
    /// The value of a plain attribute, or nothing.
    [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};
using Nodes = std::vector<Node>;

/// An instruction with just a `select`.
Node selecting(std::string instruction, Expr selected);

std::string print(const Node& stylesheet);

} // namespace espalier::backend::xslt
