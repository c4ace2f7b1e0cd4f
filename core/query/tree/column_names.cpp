#include "query/tree/column_names.h"

#include "base/stated_limits.h"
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
    bool isAtAnyDepth = false;

    [[nodiscard]] bool fits(const xml::Name& other, const schema::Schema& schema) const
    {
        if (!name.ends_with(other.local))
            return false;
        if (name == other.local)
            return true;
        const auto prefix = schema.prefixes.find(other.uri);
        return prefix != schema.prefixes.end() && name == xml::qualifiedName(prefix->second, other.local);
    }
};

class SuffixSearch {
public:
    SuffixSearch(const SchemaTree& tree, std::vector<NameStep> steps)
        : m_tree(tree), m_shapes(*tree.documentType().shapes), m_steps(std::move(steps))
    {
    }

    std::vector<NodeId> find(NodeId top, const NodeFilter& accepts, std::size_t most)
    {
        // Only a filter that refuses nearly everything in a vast tree gets this far.
        constexpr std::size_t mostVisits = 200'000;
        const std::vector<std::size_t> distances = distancesToStart();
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
            if (!mayHoldStart(node))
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
        return isAttribute == m_steps[step].isAttribute && m_steps[step].fits(name, m_tree.schema());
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

/// Follows a path step by step, as XPath does.
class PathWalk {
public:
    explicit PathWalk(const SchemaTree& tree) : m_tree(tree), m_schema(tree.schema()) {}

    /// No node stands for the document.
    [[nodiscard]] std::vector<NodeId> follow(std::optional<NodeId> from, const NameStep& step) const
    {
        if (step.isAtAnyDepth)
            return atAnyDepth(from, step);
        std::vector<NodeId> nodes = from ? m_tree.stepsFrom(*from) : std::vector{SchemaTree::root};
        std::erase_if(nodes, [&](NodeId node) {
            return m_tree[node].isAttribute() != step.isAttribute || !step.fits(m_tree[node].name, m_schema);
        });
        return nodes;
    }

private:
    /// The declarations of all that can stand below the node.
    [[nodiscard]] std::set<ElementId> declarationsUnder(NodeId node, bool includesOwn) const
    {
        std::vector<ElementId> open = m_tree[node].declarations();
        std::set<ElementId> found(open.begin(), includesOwn ? open.end() : open.begin());
        std::set<schema::TypeId> seen;
        for (std::size_t next = 0; next < open.size(); ++next) {
            if (!seen.insert(m_schema.elements[open[next]].type).second)
                continue;
            for (const auto& [child, index] : m_tree.documentType().shapes->of(open[next]).childIndex) {
                if (child != schema::Schema::anyElement && found.insert(child).second)
                    open.push_back(child);
            }
        }
        return found;
    }

    [[nodiscard]] std::vector<NodeId> atAnyDepth(std::optional<NodeId> from, const NameStep& step) const
    {
        const bool includesOwn = !from || step.isAttribute;
        std::map<xml::Name, std::set<ElementId>> bearers;
        for (const ElementId element : declarationsUnder(from.value_or(SchemaTree::root), includesOwn)) {
            if (!step.isAttribute && step.fits(m_schema.elements[element].name, m_schema))
                bearers[m_schema.elements[element].name].insert(element);
            for (const schema::Attribute* attribute : m_tree.documentType().shapes->of(element).attributes) {
                if (step.isAttribute && step.fits(attribute->name, m_schema) &&
                    !xml::isNamespaceDeclaration(attribute->name.local))
                    bearers[attribute->name].insert(element);
            }
        }
        std::vector<NodeId> nodes;
        for (const auto& [name, elements] : bearers) {
            const NodeId node = nodeFor(from, includesOwn, name, elements, step.isAttribute);
            nodes.push_back(step.isAttribute ? m_tree.attributeOf(node, name) : node);
        }
        return nodes;
    }

    /// The one node of the tree that holds all these elements, or else a new one under the lowest node that has all
    /// under it. That keeps them related to the other columns as closely as can be.
    [[nodiscard]] NodeId nodeFor(std::optional<NodeId> from, bool includesOwn, const xml::Name& name,
                                 const std::set<ElementId>& elements, bool areBearers) const
    {
        NodeId top = from.value_or(SchemaTree::root);
        for (const bool mayDescend = !from || !m_tree.mayNest(top); mayDescend; includesOwn = true) {
            const bool isOne = includesOwn && elements.contains(m_tree[top].element);
            const std::vector<NodeId> ways = waysFrom(top, elements);
            if (isOne && ways.empty())
                return top;
            if (isOne || ways.size() != 1)
                break;
            top = ways.front();
        }
        return m_tree.descendantsOf(top, includesOwn ? TreeNode::Axis::DescendantOrSelf : TreeNode::Axis::Descendant,
                                    name, {elements.begin(), elements.end()}, areBearers);
    }

    /// Up to two children that are, or lead to, one of the elements. What is at a repeat is at its head too.
    [[nodiscard]] std::vector<NodeId> waysFrom(NodeId node, const std::set<ElementId>& elements) const
    {
        std::vector<NodeId> ways;
        for (const NodeId child : m_tree.namedChildren(node)) {
            const auto isWanted = [&](ElementId each) {
                return elements.contains(each) && !m_tree.namesakeAbove(child, each);
            };
            if (ways.size() < 2 && !m_tree[child].head &&
                (elements.contains(m_tree[child].element) || m_tree.leadsTo(child, isWanted)))
                ways.push_back(child);
        }
        return ways;
    }

    const SchemaTree& m_tree;
    const schema::Schema& m_schema;
};

/// None if the name is no path.
std::vector<NameStep> stepsOf(std::string_view name)
{
    std::vector<NameStep> steps;
    while (!name.empty()) {
        const bool isAtAnyDepth = name.starts_with("//");
        name.remove_prefix(isAtAnyDepth ? 2 : name.starts_with('/') ? 1 : 0);
        const std::string_view step = name.substr(0, name.find('/'));
        name.remove_prefix(step.size());
        steps.push_back({step.substr(step.starts_with('@') ? 1 : 0), step.starts_with('@'), isAtAnyDepth});
        if (steps.back().name.empty() || steps.size() > limits::expressionDepth.most + 1)
            return {};
    }
    return steps;
}

std::vector<NodeId> nodesAt(const SchemaTree& tree, std::vector<NameStep> steps, bool isAbsolute, NodeId top,
                            const NodeFilter& accepts, std::size_t most)
{
    const bool isSuffix = !isAbsolute && std::ranges::none_of(steps, &NameStep::isAtAnyDepth);
    std::vector<NodeId> found;
    if (isSuffix)
        found = SuffixSearch(tree, steps).find(top, accepts, most);
    if (!found.empty() || (isSuffix && steps.size() == 1))
        return found;
    const NameStep last = steps.back();
    steps.pop_back();
    if (steps.empty())
        found = PathWalk(tree).follow(std::nullopt, last);
    for (const NodeId above :
         steps.empty() ? std::vector<NodeId>() : nodesAt(tree, steps, isAbsolute, SchemaTree::root, {}, most)) {
        // The search has seen all other children.
        if (tree[above].isAttribute() || (isSuffix && !tree[above].head && !tree[above].isOnPath))
            continue;
        std::vector<NodeId> below = PathWalk(tree).follow(above, last);
        // A head also holds elements that are no children of these. An anchored column has its own way to shed them.
        if (!last.isAtAnyDepth && std::ranges::any_of(steps, &NameStep::isAtAnyDepth) &&
            std::ranges::any_of(below, [&](NodeId node) { return tree.isHead(node); })) {
            below = PathWalk(tree).follow(
                tree.descendantsOf(above, TreeNode::Axis::Self, tree[above].name, {tree[above].element}), last);
        }
        std::ranges::copy(below, std::back_inserter(found));
    }
    std::erase_if(found, [&](NodeId node) { return !tree.isWithin(node, top) || (accepts && !accepts(node)); });
    return found;
}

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
    name.remove_prefix(name.starts_with("./") ? 1 : 0);
    std::vector<NameStep> steps = stepsOf(name);
    if (steps.empty())
        return {};
    std::vector<NodeId> found = nodesAt(tree, steps, name.starts_with('/'), top, accepts, most);
    if (!found.empty() || std::exchange(steps.back().isAttribute, true))
        return found;
    return nodesAt(tree, steps, name.starts_with('/'), top, accepts, most);
}

bool isAnchored(const SchemaTree& tree, std::string_view name, NodeId node)
{
    auto exactSteps = name.starts_with('/') ? std::ranges::count(name.substr(0, name.find("//")), '/') : 0;
    for (const NodeId above : tree.chain(node)) {
        if (!tree[above].isGroup() && exactSteps-- > 0 && tree.isHead(above))
            return true;
    }
    return false;
}

std::string fullName(const SchemaTree& tree, NodeId node)
{
    return node == SchemaTree::file ? tree.label(node) : (tree.isInRecursion(node) ? "." : "") + tree.path(node);
}

std::string shortestName(const SchemaTree& tree, NodeId node)
{
    if (tree[node].isOnPath || node == SchemaTree::file)
        return fullName(tree, node);
    const auto isUnique = [&](const std::string& name) {
        return nodesCalled(tree, name, SchemaTree::root, {}, 2) == std::vector{node};
    };
    std::string name = tree.label(node);
    if (tree[node].isAttribute() && isUnique(name.substr(1)))
        return name.substr(1);
    for (NodeId above = node; !isUnique(name); name.insert(0, tree.label(above) + '/')) {
        if (above == SchemaTree::root)
            return fullName(tree, node);
        above = tree.owner(above);
    }
    return name;
}

std::string handyName(const SchemaTree& tree, NodeId node)
{
    constexpr std::size_t vast = 2'000;
    return highestNodes(tree, SchemaTree::root, vast).size() < vast ? shortestName(tree, node) : fullName(tree, node);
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
