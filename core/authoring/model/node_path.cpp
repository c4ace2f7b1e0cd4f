#include "authoring/model/node_path.h"

#include "base/text_tools.h"

namespace espalier::authoring {

NodePath parentOf(const NodePath& path)
{
    return path.substr(0, path.empty() ? 0 : path.rfind('/'));
}

std::string lastStepOf(const NodePath& path)
{
    return path.substr(path.rfind('/') + 1);
}

std::vector<std::string> stepsOf(const NodePath& path)
{
    std::vector<std::string> steps;
    for (const std::string_view step : split(path, '/')) {
        if (!step.empty())
            steps.emplace_back(step);
    }
    return steps;
}

bool isWithin(const NodePath& path, const NodePath& ancestor)
{
    return path.starts_with(ancestor) && (path.size() == ancestor.size() || path[ancestor.size()] == '/');
}

NodePath commonAncestorOf(NodePath first, const NodePath& second)
{
    while (!first.empty() && !isWithin(second, first))
        first = parentOf(first);
    return first;
}

} // namespace espalier::authoring
