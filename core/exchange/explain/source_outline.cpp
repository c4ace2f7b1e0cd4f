#include "exchange/explain/source_outline.h"

#include "exchange/target/routes.h"
#include "exchange/target/target.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

class SourceOutliner {
public:
    explicit SourceOutliner(const schema::DocumentType& type) : m_type(type), m_shapes(*type.shapes)
    {
        m_root = child(ir::EmitTree::document, type.schema().elements[type.root].name, type.root, false);
    }

    /// A step that may match at several paths is taken at the shortest.
    void add(const ir::Pattern& pattern)
    {
        std::vector<std::optional<ir::NodeId>> nodes(pattern.nodes.size());
        for (ir::NodeId id = 1; id < pattern.nodes.size(); ++id) {
            const ir::Step& step = pattern.nodes[id];
            const bool isSibling = step.axis == ir::Axis::NextSibling || step.axis == ir::Axis::LaterSibling;
            const std::optional<ir::NodeId> before = step.parent == ir::Pattern::document ? m_root : nodes[step.parent];
            if (before && step.facet == ir::Step::Facet::None)
                nodes[id] = reach(step, isSibling ? m_tree.nodes[*before].parent : *before);
        }
    }

    ir::EmitTree finish()
    {
        std::set<schema::ElementId> seen;
        for (ir::NodeId id = 1; id < m_tree.nodes.size(); ++id) {
            if (m_tree.nodes[id].isAttribute || !seen.insert(elementAt(id)).second)
                continue;
            const schema::Element& element = m_type.schema().elements[elementAt(id)];
            for (const schema::ValueDependency& dependency : element.dependencies) {
                follow(id, dependency.target);
                for (const schema::Paths& source : dependency.sources)
                    follow(id, source);
            }
            for (const schema::IdentityConstraint& constraint : element.constraints) {
                const std::optional<ir::NodeId> selected = follow(id, constraint.selector);
                for (const schema::Paths& field : selected ? constraint.fields : std::vector<schema::Paths>())
                    follow(*selected, field);
            }
        }
        return std::move(m_tree);
    }

private:
    [[nodiscard]] schema::ElementId elementAt(ir::NodeId id) const { return m_tree.nodes[id].elements.front(); }

    ir::NodeId child(ir::NodeId parent, const xml::Name& name, schema::ElementId element, bool isAttribute)
    {
        for (const ir::NodeId id : m_tree.nodes[parent].children) {
            if (m_tree.nodes[id].isAttribute == isAttribute && nameOf(m_tree.nodes[id]) == name)
                return id;
        }
        return m_tree.add({{.parent = parent,
                            .isAttribute = isAttribute,
                            .name = {name.uri, name.local},
                            .spelling = name.local,
                            .elements = {element}}});
    }

    ir::NodeId along(ir::NodeId at, const Route& route)
    {
        for (const xml::Name& name : route.elements) {
            const auto isNamed = [&](const schema::Shape::Child& each) {
                return m_type.schema().elements[each.element].name == name;
            };
            at = child(at, name, std::ranges::find_if(m_shapes.of(elementAt(at)).children, isNamed)->element, false);
        }
        return route.attribute ? child(at, *route.attribute, elementAt(at), true) : at;
    }

    std::optional<ir::NodeId> follow(ir::NodeId start, const schema::Paths& paths)
    {
        const std::optional<Route> route = routeAlong(m_shapes, elementAt(start), paths);
        return route ? std::optional(along(start, *route)) : std::nullopt;
    }

    std::optional<ir::NodeId> reach(const ir::Step& step, ir::NodeId start)
    {
        if (start == ir::EmitTree::document || m_tree.nodes[start].isAttribute)
            return std::nullopt;
        const auto isDeclared = [&](schema::ElementId each) { return std::ranges::count(step.elements, each) > 0; };
        if (step.parent == ir::Pattern::document && !step.isAttribute) {
            const std::optional<Route> route = routeTo(m_shapes, m_type.root, isDeclared);
            return route ? std::optional(along(start, *route)) : std::nullopt;
        }
        schema::Path path{.anyDepth = step.axis == ir::Axis::Descendant};
        if (step.isAttribute)
            path.attribute = step.name;
        else
            path.elements = {step.name};
        return follow(start, {{path}});
    }

    const schema::DocumentType& m_type;
    const schema::Shapes& m_shapes;
    ir::EmitTree m_tree;
    ir::NodeId m_root = 0;
};

} // namespace

ir::Program sourceOutlineOf(const ir::Program& mapping)
{
    SourceOutliner outliner(*mapping.source);
    for (const ir::Rule& rule : mapping.rules) {
        for (const ir::Scope& scope : rule.scopes)
            outliner.add(scope.pattern);
    }
    return {.target = mapping.source, .rules = {{.to = outliner.finish()}}};
}

} // namespace espalier::exchange
