#include "query/tree/links.h"

#include <algorithm>

namespace espalier::query {
namespace {

using Role = schema::SimpleType::Role;
using schema::IdentityConstraint;

/// A constraint, applied to one node.
struct Selection {
    const IdentityConstraint* constraint = nullptr;
    NodeId scope = 0;
    std::vector<NodeId> fields;
};

bool passes(const schema::NameTest& test, const TreeNode& node)
{
    return test.matches(node.name.uri, node.name.local);
}

bool selects(const SchemaTree& tree, NodeId scope, const schema::Path& path, NodeId node)
{
    for (auto test = path.elements.rbegin(); test != path.elements.rend(); ++test) {
        if (node == scope || !passes(*test, tree[node]))
            return false;
        node = tree.owner(node);
    }
    return path.anyDepth || node == scope;
}

std::optional<NodeId> fieldBelow(const SchemaTree& tree, NodeId node, const schema::Path& path, std::size_t step)
{
    const bool isAtEnd = step == path.elements.size();
    if (isAtEnd && !path.attribute)
        return node;
    for (const NodeId child : tree.namedChildren(node)) {
        if (tree[child].isAttribute() != isAtEnd ||
            !passes(isAtEnd ? *path.attribute : path.elements[step], tree[child]))
            continue;
        if (const std::optional<NodeId> found = isAtEnd ? child : fieldBelow(tree, child, path, step + 1))
            return found;
    }
    return std::nullopt;
}

/// The constraints that select the element, and whose fields are all in the tree.
std::vector<Selection> selectionsOf(const SchemaTree& tree, NodeId element)
{
    std::vector<Selection> selections;
    if (tree[element].kind != TreeNode::Kind::Element)
        return selections;
    for (const NodeId scope : tree.chain(element)) {
        for (const IdentityConstraint& constraint : tree.schema().elements[tree[scope].element].constraints) {
            if (std::ranges::none_of(constraint.selector.alternatives,
                                     [&](const schema::Path& path) { return selects(tree, scope, path, element); }))
                continue;
            Selection selection{&constraint, scope};
            for (const schema::Paths& field : constraint.fields) {
                std::optional<NodeId> found;
                for (const schema::Path& path : field.alternatives)
                    found = found ? found : fieldBelow(tree, element, path, 0);
                if (found)
                    selection.fields.push_back(*found);
            }
            if (selection.fields.size() == constraint.fields.size())
                selections.push_back(std::move(selection));
        }
    }
    return selections;
}

std::vector<Selection> keyrefsAt(const SchemaTree& tree, NodeId node)
{
    std::vector<Selection> keyrefs;
    for (const NodeId element : tree.chain(node)) {
        for (Selection& each : selectionsOf(tree, element)) {
            if (each.constraint->kind == IdentityConstraint::Kind::Reference &&
                (element == node || std::ranges::count(each.fields, node) > 0))
                keyrefs.push_back(std::move(each));
        }
    }
    return keyrefs;
}

bool hasRole(const SchemaTree& tree, NodeId node, Role role)
{
    return tree.isValued(node) && tree.valueType(node).role == role;
}

} // namespace

bool isReference(const SchemaTree& tree, NodeId node)
{
    return hasRole(tree, node, Role::IdRef) || !keyrefsAt(tree, node).empty();
}

std::optional<Link> linkBetween(const SchemaTree& tree, NodeId reference, NodeId element)
{
    for (const Selection& keyref : keyrefsAt(tree, reference)) {
        for (const Selection& key : selectionsOf(tree, element)) {
            if (key.constraint->name != keyref.constraint->referredKey || !tree.isWithin(key.scope, keyref.scope))
                continue;
            Link link;
            for (std::size_t i = 0; i < key.fields.size(); ++i)
                link.fields.push_back({keyref.fields[i], key.fields[i]});
            if (std::ranges::any_of(tree.chain(keyref.scope),
                                    [&](NodeId above) { return tree[above].repeats || tree.isHead(above); }))
                link.scope = keyref.scope;
            return link;
        }
    }
    if (!hasRole(tree, reference, Role::IdRef))
        return std::nullopt;
    for (const NodeId child : tree.namedChildren(element)) {
        if (hasRole(tree, child, Role::Id))
            return Link{{{reference, child}}, tree.valueType(reference).item != nullptr};
    }
    return std::nullopt;
}

} // namespace espalier::query
