#include "project/detail/solution_paths.h"

#include "base/text_tools.h"
#include "xml/name.h"

#include <charconv>

namespace espalier::detail {
namespace {

using Nodes = std::vector<std::size_t>;

/// Stands for the parent of the root.
constexpr std::size_t aboveRoot = std::string::npos;

Nodes childNodes(const Solution& solution, std::size_t parent)
{
    if (parent == aboveRoot)
        return {0};
    Nodes children;
    for (std::size_t child = parent + 1; child < solution.nodes[parent].end; child = solution.nodes[child].end)
        children.push_back(child);
    return children;
}

std::string labelFor(bool isAttribute, std::string_view name)
{
    return (isAttribute ? "@" : "") + std::string(xml::localPartOf(name));
}

std::string labelFor(const SolutionNode& node)
{
    return labelFor(node.kind == SolutionNode::Kind::Attribute, node.name);
}

/// A prefix counts only where it tells children apart.
Nodes childrenCalled(const Solution& solution, std::size_t parent, bool isAttribute, const std::string& name)
{
    const std::string label = labelFor(isAttribute, name);
    Nodes called = childNodes(solution, parent);
    std::erase_if(called, [&](std::size_t child) { return labelFor(solution.nodes[child]) != label; });
    const auto isSpeltSo = [&](std::size_t child) { return solution.nodes[child].name == name; };
    if ((isAttribute || !xml::prefixOf(name).empty()) && std::ranges::any_of(called, isSpeltSo))
        std::erase_if(called, std::not_fn(isSpeltSo));
    return called;
}

std::optional<NodeStep> parseNodeStep(std::string_view written)
{
    NodeStep step{.isAttribute = written.starts_with('@')};
    written.remove_prefix(step.isAttribute ? 1 : 0);
    step.name = written.substr(0, written.find('['));
    written.remove_prefix(step.name.size());
    if (!xml::isName(step.name))
        return std::nullopt;
    if (written.empty())
        return step;
    step.position = NodeStep::last;
    if (written == "[last()]")
        return step;
    const char* end = std::from_chars(written.data() + 1, written.data() + written.size(), *step.position).ptr;
    const bool isClosed = written.substr(static_cast<std::size_t>(end - written.data())) == "]";
    return isClosed && *step.position > 0 ? std::optional(step) : std::nullopt;
}

[[noreturn]] void refuseStep(const Solution& solution, const Nodes& parents, const NodeStep& step,
                             const std::string& reached)
{
    const std::string label = labelFor(step.isAttribute, step.name);
    const std::string place = parents.front() == aboveRoot ? "/" : reached;
    std::vector<std::string> labels;
    std::size_t most = 0;
    for (const std::size_t parent : parents) {
        most = std::max(most, childrenCalled(solution, parent, step.isAttribute, step.name).size());
        for (const std::size_t child : childNodes(solution, parent)) {
            if (std::string own = labelFor(solution.nodes[child]); std::ranges::count(labels, own) == 0)
                labels.push_back(std::move(own));
        }
    }
    if (most > 0)
        throw Failure(error("no-node", {}, text("the solution has no %1[%2] under %3", label, *step.position, place),
                            text("the last one there is %1[%2]", label, most)));
    const std::optional<std::string> meant = closestName(label, labels);
    throw Failure(error("no-node", {}, text("the solution has no %1 under %2", label, place),
                        meant            ? text("did you mean %1?", *meant)
                        : labels.empty() ? text("nothing is under it")
                                         : text("choose from: %1", listed(labels))));
}

} // namespace

std::vector<NodeStep> parseNodePath(std::string_view path)
{
    std::vector<NodeStep> steps;
    for (const std::string_view part : split(path.starts_with('/') ? path.substr(1) : path, '/')) {
        const std::optional<NodeStep> step = parseNodeStep(part);
        if (!step) {
            steps.clear();
            break;
        }
        steps.push_back(*step);
    }
    if (steps.empty())
        throw Failure(error("bad-path", {}, text("%1 is no path of a node", inQuotes(path)),
                            text("name each step from the root, with positions from 1, as in /batch/customer[2]/@id")));
    return steps;
}

std::size_t nodeAtPath(const Solution& solution, const std::vector<NodeStep>& steps)
{
    Nodes nodes{aboveRoot};
    std::string reached;
    for (const NodeStep& step : steps) {
        Nodes next;
        for (const std::size_t parent : nodes) {
            const Nodes called = childrenCalled(solution, parent, step.isAttribute, step.name);
            if (!step.position)
                next.insert(next.end(), called.begin(), called.end());
            else if (!called.empty() && *step.position <= called.size())
                next.push_back(*step.position == NodeStep::last ? called.back() : called[*step.position - 1]);
        }
        if (next.empty())
            refuseStep(solution, nodes, step, reached);
        nodes = std::move(next);
        reached = nodes.size() == 1 ? pathOfNode(solution, nodes.front())
                                    : reached + '/' + labelFor(step.isAttribute, step.name);
    }
    if (nodes.size() > 1)
        throw Failure(error("several-nodes", {}, text("the solution has %1 nodes at %2", nodes.size(), reached),
                            text("choose one by its position, from %1 to %2", pathOfNode(solution, nodes.front()),
                                 pathOfNode(solution, nodes.back()))));
    return nodes.front();
}

std::string pathOfNode(const Solution& solution, std::size_t node)
{
    std::string path;
    for (; node != 0; node = solution.nodes[node].parent) {
        const SolutionNode& own = solution.nodes[node];
        const bool isAttribute = own.kind == SolutionNode::Kind::Attribute;
        const Nodes alike = childrenCalled(solution, own.parent, isAttribute, std::string(xml::localPartOf(own.name)));
        std::string step = '/' + (isAttribute ? '@' + own.name : labelFor(own));
        if (!isAttribute && alike.size() > 1)
            step += '[' + std::to_string(std::ranges::find(alike, node) - alike.begin() + 1) + ']';
        path.insert(0, step);
    }
    return '/' + labelFor(solution.nodes.front()) + path;
}

} // namespace espalier::detail
