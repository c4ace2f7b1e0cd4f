#include "exchange/source/determinants.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::Axis;
using ir::NodeId;
using ir::Pattern;
using ir::Step;

/// Whether every attribute that the step can match on such an element is an ID, whatever type xsi:type gives it.
bool isAlwaysId(const Step& attribute, schema::ElementId owner, const schema::DocumentType& source)
{
    const auto isNamed = [&](const schema::Attribute& each) {
        return attribute.name.matches(each.name.uri, each.name.local);
    };
    const auto allowsOnlyIds = [&](schema::TypeId id) {
        const schema::Type& type = source.schema().types[id];
        return !type.otherAttributes && std::ranges::all_of(type.attributes, [&](const schema::Attribute& each) {
            const bool isId = each.type->role == schema::SimpleType::Role::Id && !each.type->item && !each.defaultValue;
            return isId || !isNamed(each);
        });
    };
    const schema::Type& declared = source.schema().typeOf(owner);
    return attribute.name.uri == std::string() && std::ranges::any_of(declared.attributes, isNamed) &&
           allowsOnlyIds(source.schema().elements[owner].type) && std::ranges::all_of(declared.derived, allowsOnlyIds);
}

bool bindsId(const Pattern& pattern, const Step& node, const schema::DocumentType& source)
{
    return node.isAttribute && node.axis == Axis::Child && !node.isOptional && node.value && !node.value->isToken &&
           node.valueVariable() &&
           std::ranges::all_of(pattern.nodes[node.parent].elements,
                               [&](schema::ElementId owner) { return isAlwaysId(node, owner, source); });
}

std::optional<NodeId> findLeader(const Pattern& pattern, NodeId step, const schema::DocumentType& source)
{
    const Step& node = pattern.nodes[step];
    if (node.axis != Axis::Descendant ||
        (node.elements.size() == 1 && !source.shapes->isRecursive(source.schema().elements[node.elements[0]].type)))
        return std::nullopt;
    const std::vector<NodeId> below = pattern.subtree(step);
    const auto first = std::ranges::find_if(below, [&](NodeId each) { return pattern.nodes[each].ordersRows; });
    if (first == below.end() || *first == step)
        return std::nullopt;
    for (NodeId at = *first; at != step; at = pattern.nodes[at].parent) {
        const Step& each = pattern.nodes[at];
        if (each.isOptional || (each.axis != Axis::Child && each.axis != Axis::NextSibling))
            return std::nullopt;
    }
    const NodeId element = pattern.nodes[*first].isAttribute ? pattern.nodes[*first].parent : *first;
    return element == step ? std::nullopt : std::optional(element);
}

} // namespace

Determinants::Determinants(const Pattern& pattern, const schema::DocumentType& source)
    : m_variables(pattern.nodes.size()), m_isFixed(pattern.nodes.size()), m_leaders(pattern.nodes.size())
{
    const auto fixUpwards = [&](NodeId step, std::optional<ir::VariableId> variable) {
        for (NodeId at = step; at != Pattern::document; at = pattern.nodes[at].parent) {
            const Step& node = pattern.nodes[at];
            m_isFixed[at] = true;
            if (variable)
                m_variables[at].insert(*variable);
            if (node.isOptional || node.isNegated || node.axis == Axis::Descendant || node.axis == Axis::LaterSibling)
                break;
        }
    };
    for (NodeId step = 1; step < pattern.nodes.size(); ++step) {
        const Step& node = pattern.nodes[step];
        if (node.isFolded)
            continue;
        if (node.alias || node.isCounted)
            fixUpwards(step, node.alias);
        if (bindsId(pattern, node, source))
            fixUpwards(step, node.valueVariable());
        m_leaders[step] = findLeader(pattern, step, source);
    }
}

} // namespace espalier::exchange
