#include "gui/learning/solution_paths.h"

#include "xml/name.h"

namespace espalier::gui {

authoring::NodePath schemaPathOf(const Solution& solution, std::size_t node)
{
    const SolutionNode& own = solution.nodes[node];
    const std::string_view name =
        xml::localPartOf(std::string_view(own.name).substr(own.name.starts_with('@') ? 1 : 0));
    return (node == 0 ? "" : schemaPathOf(solution, own.parent)) +
           (own.kind == SolutionNode::Kind::Attribute ? "/@" : "/") + std::string(name);
}

} // namespace espalier::gui
