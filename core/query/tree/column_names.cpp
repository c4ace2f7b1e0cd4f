#include "query/tree/column_names.h"

#include "base/text_tools.h"

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

namespace espalier::query {
namespace {

using schema::ElementId;

struct NameStep {
    std::string_view name;
    bool isAttribute = false;
};

class SuffixSearch {
public:
    SuffixSearch(const SchemaTree& tree, std::vector<NameStep> steps)
        : m_tree(tree), m_shapes(*tree.documentType().shapes), m_steps(std::move(steps))
    {
    }

    std::vector<NodeId> find(bool isAbsolute, NodeId top, const NodeFilter& accepts, std::size_t most)
    {
        // Only a filter that refuses nearly everything in a vast tree gets this far.
        constexpr std::size_t mostVisits = 200'000;
        const std::vector<std::size_t> distances = isAbsolute ? std::vector<std::size_t>() : distancesToStart();
        std::vector<NodeId> found;
        std::vector<NodeId> repeats;
        // By the least level at which a start can be at or under the node. Of equals, the nearest to its start is
        // first.
        std::set<std::tuple<std::size_t, std::size_t, NodeId>> open{{0, 0, SchemaTree::root}};
        for (std::size_t visits = 0; !open.empty() && found.size() < most && visits < mostVisits; ++visits) {
            const auto [startLevel, stepsLeft, node] = open.extract(open.begin()).value();
            for (const NodeId end : endsFrom(node, 0)) {
                if (m_tree.isWithin(end, top) && (!accepts || accepts(end)))
                    (m_tree[end].head ? repeats : found).push_back(end);
            }
            if (isAbsolute || !mayHoldStart(node))
                continue;
            for (const NodeId child : m_tree.namedChildren(node)) {
                const std::size_t distance = distanceFrom(m_tree[child], distances);
                if (distance != never && (m_tree.isWithin(child, top) || m_tree.isWithin(top, child)))
                    open.emplace(startLevel - stepsLeft + 1 + distance, distance, child);
            }
        }
        if (found.empty())
            found = std::move(repeats);
        std::ranges::sort(found, {}, [this](NodeId node) { return std::pair(m_tree[node].depth, m_tree.chain(node)); });
        return found;
    }

private:
    static constexpr std::size_t never = std::numeric_limits<std::size_t>::max();

    /// For each type, the fewest steps down to where the name can start. Recursion may cut the tree short of it.
    [[nodiscard]] std::vector<std::size_t> distancesToStart() const
    {
        const schema::Schema& schema = m_tree.schema();
        std::vector<std::size_t> distances(schema.types.size(), never);
        std::vector<std::vector<schema::TypeId>> holders(schema.types.size());
        std::vector<schema::TypeId> near;
        std::vector<bool> isSeen(schema.types.size());
        const auto survey = [&](ElementId element) {
            const schema::TypeId type = schema.elements[element].type;
            if (isSeen[type])
                return false;
            isSeen[type] = true;
            for (const schema::Shape::Child& child : m_shapes.of(element).children)
                holders[schema.elements[child.element].type].push_back(type);
            if (continues(element, 0)) {
                distances[type] = 1;
                near.push_back(type);
            }
            return false;
        };
        survey(m_tree[SchemaTree::root].element);
        std::ignore = m_tree.leadsTo(SchemaTree::root, survey);
        for (std::size_t next = 0; next < near.size(); ++next) {
            for (const schema::TypeId holder : holders[near[next]]) {
                if (distances[holder] == never) {
                    distances[holder] = distances[near[next]] + 1;
                    near.push_back(holder);
                }
            }
        }
        return distances;
    }

    [[nodiscard]] std::size_t distanceFrom(const TreeNode& node, const std::vector<std::size_t>& distances) const
    {
        if (node.isAttribute())
            return fits(node.name, true, 0) ? 0 : never;
        return matches(node.element, 0) ? 0 : distances[m_tree.schema().elements[node.element].type];
    }

    [[nodiscard]] bool fits(const xml::Name& name, bool isAttribute, std::size_t step) const
    {
        const std::string_view written = m_steps[step].name;
        if (isAttribute != m_steps[step].isAttribute || !written.ends_with(name.local))
            return false;
        if (written == name.local)
            return true;
        const auto prefix = m_tree.schema().prefixes.find(name.uri);
        return prefix != m_tree.schema().prefixes.end() && written == xml::qualifiedName(prefix->second, name.local);
    }

    [[nodiscard]] std::vector<NodeId> endsFrom(NodeId node, std::size_t step) const
    {
        if (!fits(m_tree[node].name, m_tree[node].isAttribute(), step))
            return {};
        if (step + 1 == m_steps.size())
            return {node};
        std::vector<NodeId> ends;
        for (const NodeId child : m_tree.namedChildren(node))
            std::ranges::copy(endsFrom(child, step + 1), std::back_inserter(ends));
        return ends;
    }

    /// These two ask the schema's graph, and unfold nothing.
    [[nodiscard]] bool continues(ElementId element, std::size_t step) const
    {
        const schema::Shape& shape = m_shapes.of(element);
        if (m_steps[step].isAttribute) {
            return std::ranges::any_of(shape.attributes,
                                       [&](const schema::Attribute* each) { return fits(each->name, true, step); });
        }
        return std::ranges::any_of(shape.children,
                                   [&](const schema::Shape::Child& each) { return matches(each.element, step); });
    }

    [[nodiscard]] bool matches(ElementId element, std::size_t step) const
    {
        return fits(m_tree.schema().elements[element].name, false, step) &&
               (step + 1 == m_steps.size() || continues(element, step + 1));
    }

    [[nodiscard]] bool mayHoldStart(NodeId node) const
    {
        const bool isAttribute = m_steps.front().isAttribute;
        // A repeat has nothing under it, and its head hides it.
        return (isAttribute && continues(m_tree[node].element, 0)) || m_tree.leadsTo(node, [&](ElementId child) {
            return (isAttribute ? continues(child, 0) : matches(child, 0)) && !m_tree.namesakeAbove(node, child);
        });
    }

    const SchemaTree& m_tree;
    const schema::Shapes& m_shapes;
    std::vector<NameStep> m_steps;
};

std::vector<NodeId> highestNodes(const SchemaTree& tree, NodeId top, std::size_t most)
{
    std::vector<NodeId> nodes{top};
    for (std::size_t next = 0; next < nodes.size() && nodes.size() < most; ++next)
        std::ranges::copy(tree.namedChildren(nodes[next]), std::back_inserter(nodes));
    nodes.resize(std::min(nodes.size(), most));
    return nodes;
}

} // namespace

std::vector<NodeId> nodesCalled(const SchemaTree& tree, std::string_view name, NodeId top, const NodeFilter& accepts,
                                std::size_t most)
{
    const bool isAbsolute = name.starts_with('/');
    std::vector<NameStep> steps;
    for (const std::string_view step : split(name.substr(isAbsolute ? 1 : 0), '/'))
        steps.push_back({step.substr(step.starts_with('@') ? 1 : 0), step.starts_with('@')});
    if (steps.empty() || std::ranges::any_of(steps, [](const NameStep& step) { return step.name.empty(); }))
        return {};
    std::vector<NodeId> found = SuffixSearch(tree, steps).find(isAbsolute, top, accepts, most);
    if (!found.empty() || std::exchange(steps.back().isAttribute, true))
        return found;
    return SuffixSearch(tree, steps).find(isAbsolute, top, accepts, most);
}

std::string shortestName(const SchemaTree& tree, NodeId node)
{
    const auto isUnique = [&](const std::string& name) {
        return nodesCalled(tree, name, SchemaTree::root, {}, 2) == std::vector{node};
    };
    std::string name = tree.label(node);
    if (tree[node].isAttribute() && isUnique(name.substr(1)))
        return name.substr(1);
    for (NodeId above = node; !isUnique(name); name.insert(0, tree.label(above) + '/')) {
        if (above == SchemaTree::root)
            return '/' + name;
        above = tree.owner(above);
    }
    return name;
}

std::string handyName(const SchemaTree& tree, NodeId node)
{
    constexpr std::size_t vast = 2'000;
    return highestNodes(tree, SchemaTree::root, vast).size() < vast ? shortestName(tree, node) : tree.path(node);
}

std::vector<std::string> allLabels(const SchemaTree& tree)
{
    std::set<std::string> labels;
    const auto collect = [&](ElementId element) {
        labels.insert(tree.schema().elements[element].name.local);
        for (const schema::Attribute* attribute : tree.documentType().shapes->of(element).attributes)
            labels.insert(attribute->name.local);
        return false;
    };
    collect(tree[SchemaTree::root].element);
    std::ignore = tree.leadsTo(SchemaTree::root, collect);
    labels.erase("");
    return {labels.begin(), labels.end()};
}

std::vector<NodeId> nodesWithin(const SchemaTree& tree, NodeId top, std::size_t most)
{
    std::vector<NodeId> nodes = highestNodes(tree, top, most);
    std::ranges::sort(nodes, {}, [&](NodeId node) { return tree.chain(node); });
    return nodes;
}

} // namespace espalier::query
