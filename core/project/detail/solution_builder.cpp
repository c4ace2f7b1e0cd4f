#include "project/detail/solution_builder.h"

namespace espalier::detail {
namespace {

SolutionNode::Value publicKind(exchange::SolutionObserver::Value value)
{
    using Value = exchange::SolutionObserver::Value;
    switch (value) {
    case Value::Constant: return SolutionNode::Value::Constant;
    case Value::Null: return SolutionNode::Value::Null;
    case Value::Placeholder: return SolutionNode::Value::Placeholder;
    case Value::None: break;
    }
    return SolutionNode::Value::None;
}

} // namespace

void SolutionBuilder::start(const Node& node)
{
    const std::size_t parent = m_open.empty() ? 0 : m_open.back();
    m_open.push_back(m_solution.nodes.size());
    m_solution.nodes.push_back({parent, 0,
                                node.isAttribute ? SolutionNode::Kind::Attribute : SolutionNode::Kind::Element,
                                publicKind(node.valueKind), xml::qualifiedName(node.name.prefix, node.name.local),
                                std::string(node.value), node.offset});
    sites.emplace_back(node.place, node.row);
    if (node.null != 0)
        nullTexts.try_emplace(node.null, node.value);
}

void SolutionBuilder::end()
{
    m_solution.nodes[m_open.back()].end = m_solution.nodes.size();
    m_open.pop_back();
}

Solution SolutionBuilder::finish(const exchange::Published& published)
{
    for (SolutionNode& node : m_solution.nodes)
        node.xmlOffset = m_solution.xml.find('<', node.xmlOffset);
    m_solution.summary = {{}, published.elements, published.nulls};
    return std::move(m_solution);
}

} // namespace espalier::detail
