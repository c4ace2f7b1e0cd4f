#include "authoring/draft/names.h"

#include "authoring/draft/terms.h"

#include <algorithm>
#include <set>

namespace espalier::authoring {

using language::Axis;

bool isSiblingAxis(Axis axis)
{
    return axis == Axis::NextSibling || axis == Axis::LaterSibling;
}

Resolver::Resolver(const CheckedProject& project, Side side) : m_outline(Outline::of(project, side))
{
    bind("xml", std::string(xml::xmlNamespace));
    for (const language::NamespaceStatement& statement : project.syntax().namespaces)
        bind(statement.prefix.text, statement.uri.text);
}

std::optional<OutlineNode> Resolver::resolve(const NodePath& from, Axis axis, std::string_view name,
                                             const std::vector<std::string>& children) const
{
    const std::vector<OutlineNode> descendants =
        axis == Axis::Descendant ? descendantsOf(from) : std::vector<OutlineNode>();
    const std::vector<OutlineNode>& pool =
        axis == Axis::Descendant ? descendants : childrenOf(isSiblingAxis(axis) ? parentOf(from) : from);
    std::optional<OutlineNode> first;
    for (const OutlineNode& node : pool) {
        if (!matches(node, name))
            continue;
        const auto isChild = [&](const std::string& child) { return resolve(node.path, Axis::Child, child); };
        const bool isOnlyOne = axis != Axis::Descendant && name != "*";
        if (isOnlyOne || std::ranges::all_of(children, [&](const auto& child) { return isChild(child).has_value(); }))
            return node;
        if (!first)
            first = node;
    }
    return first;
}

std::vector<OutlineNode> Resolver::resolve(NodePath from, const language::Path& path) const
{
    std::vector<OutlineNode> nodes;
    for (const language::Step& step : path.steps) {
        const auto node = resolve(from, step.axis, (step.isAttribute ? "@" : "") + step.name.text);
        if (!node)
            return {};
        from = nodes.emplace_back(*node).path;
    }
    return nodes;
}

std::vector<OutlineNode> Resolver::candidates(const NodePath& from, Axis axis) const
{
    std::vector<OutlineNode> nodes =
        axis == Axis::Descendant ? descendantsOf(from) : childrenOf(isSiblingAxis(axis) ? parentOf(from) : from);
    std::set<std::string> seen;
    std::erase_if(nodes, [&](const OutlineNode& node) {
        return node.kind == OutlineNode::Kind::Wildcard ||
               (isSiblingAxis(axis) && node.kind == OutlineNode::Kind::Attribute) || !seen.insert(node.name).second;
    });
    return nodes;
}

std::string Resolver::spelling(const OutlineNode& node) const
{
    const std::string mark = node.kind == OutlineNode::Kind::Attribute ? "@" : "";
    const std::string_view ownPrefix = xml::prefixOf(std::string_view(node.name).substr(mark.size()));
    if (ownPrefix.empty() || node.declaredName.uri.empty())
        return node.name;
    for (const auto& [prefix, uri] : m_namespaces) {
        if (uri == node.declaredName.uri)
            return mark + xml::qualifiedName(prefix, node.declaredName.local);
    }
    const auto isTaken = [this](const std::string& prefix) { return m_namespaces.contains(prefix); };
    return mark + xml::qualifiedName(freeName(std::string(ownPrefix), isTaken), node.declaredName.local);
}

bool Resolver::matches(const OutlineNode& node, std::string_view name) const
{
    const bool isAttribute = name.starts_with('@');
    if (node.kind != (isAttribute ? OutlineNode::Kind::Attribute : OutlineNode::Kind::Element))
        return false;
    name.remove_prefix(isAttribute ? 1 : 0);
    if (name == "*" || name == node.declaredName.local)
        return true;
    if (!name.ends_with(node.declaredName.local) || xml::localPartOf(name) != node.declaredName.local)
        return false;
    const auto bound = m_namespaces.find(std::string(xml::prefixOf(name)));
    return bound != m_namespaces.end() && bound->second == node.declaredName.uri;
}

const std::vector<OutlineNode>& Resolver::childrenOf(const NodePath& path) const
{
    const auto [entry, isNew] = m_children.try_emplace(path);
    if (isNew && m_outline)
        entry->second = m_outline->children(path);
    return entry->second;
}

std::vector<OutlineNode> Resolver::descendantsOf(const NodePath& path) const
{
    std::vector<OutlineNode> nodes = childrenOf(path);
    std::set<schema::TypeId> unfolded;
    for (std::size_t next = 0; next < nodes.size(); ++next) {
        if (nodes[next].kind == OutlineNode::Kind::Element &&
            unfolded.insert(m_outline->type().schema().elements[nodes[next].element].type).second)
            std::ranges::move(m_outline->children(nodes[next]), std::back_inserter(nodes));
    }
    return nodes;
}

} // namespace espalier::authoring
