#include "backend/xslt/tree/stylesheet.h"

#include <algorithm>

namespace espalier::backend::xslt {

Node& Node::set(std::string attribute, std::string value)
{
    return value.empty() ? *this
                         : compute(std::move(attribute), xquery::string(std::move(value)), Attribute::Form::Plain);
}

Node& Node::compute(std::string attribute, Expr value, Attribute::Form form)
{
    attributes.push_back({std::move(attribute), form, std::move(value)});
    return *this;
}

Node& Node::add(Nodes more)
{
    std::ranges::move(more, std::back_inserter(children));
    return *this;
}

std::string_view Node::operator[](std::string_view attribute) const
{
    const auto found = std::ranges::find(attributes, attribute, &Attribute::name);
    return found == attributes.end() ? std::string_view() : found->value.text;
}

Node selecting(std::string instruction, Expr selected)
{
    Node node{std::move(instruction)};
    node.compute("select", std::move(selected));
    return node;
}

} // namespace espalier::backend::xslt
