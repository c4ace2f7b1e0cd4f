#include "language/mapping.h"

#include <algorithm>

namespace espalier::language {

std::vector<NodeId> Pattern::subtree(NodeId root) const
{
    std::vector<NodeId> found{root};
    for (std::size_t i = 0; i < found.size(); ++i)
        std::ranges::copy(nodes[found[i]].children, std::back_inserter(found));
    std::ranges::sort(found);
    return found;
}

std::vector<std::string> Pattern::boundVariables(NodeId root) const
{
    std::vector<std::string> names;
    const auto add = [&](const std::string& name) {
        if (std::ranges::find(names, name) == names.end())
            names.push_back(name);
    };
    for (const NodeId id : subtree(root)) {
        const PatternNode& node = nodes[id];
        if (!node.alias.empty())
            add(node.alias);
        if (node.value && node.value->term.kind == Expression::Kind::Variable)
            add(node.value->term.text);
    }
    return names;
}

bool Pattern::isNodeVariable(std::string_view variable) const
{
    return std::ranges::find(nodes, variable, &PatternNode::alias) != nodes.end();
}

const PatternNode* Pattern::firstWithIdentity() const
{
    const auto found = std::ranges::find_if(nodes, [](const PatternNode& node) { return node.identity.has_value(); });
    return found == nodes.end() ? nullptr : &*found;
}

std::string Pattern::pathTo(NodeId node) const
{
    if (node == document)
        return {};
    const std::string before = pathTo(nodes[node].parent);
    switch (nodes[node].axis) {
    case Axis::Child: break;
    case Axis::Descendant: return before + "//" + nodes[node].spelling;
    case Axis::NextSibling: return before + " + " + nodes[node].spelling;
    case Axis::LaterSibling: return before + " ~ " + nodes[node].spelling;
    }
    return before + '/' + nodes[node].spelling;
}

std::vector<std::string> Rule::sourceVariables() const
{
    std::vector<std::string> names = from.boundVariables();
    for (const Let& let : lets)
        names.push_back(let.variable);
    return names;
}

std::vector<const Pattern*> Query::patterns() const
{
    if (!tree)
        return {&from};
    std::vector<const Pattern*> found;
    std::vector<const TreeItem*> items{&*tree};
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (items[i]->kind == BuildItem::Kind::For)
            found.push_back(&items[i]->from);
        for (const TreeItem& child : items[i]->children)
            items.push_back(&child);
    }
    return found;
}

} // namespace espalier::language
