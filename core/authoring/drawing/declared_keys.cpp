#include "authoring/drawing/declared_keys.h"

#include <algorithm>
#include <span>

namespace espalier::authoring {
namespace {

bool matches(const schema::NameTest& test, const OutlineNode& node)
{
    return test.matches(node.declaredName.uri, node.declaredName.local);
}

/// `steps` lead from the constraint's element, without it, down to a node.
bool selects(const schema::Path& path, std::span<const OutlineNode> steps)
{
    const bool fits = path.anyDepth ? steps.size() >= path.elements.size() : steps.size() == path.elements.size();
    return fits && std::ranges::equal(path.elements, steps.last(path.elements.size()), matches);
}

std::optional<NodePath> fieldAt(const Outline& outline, OutlineNode node, const schema::Path& path)
{
    const auto descend = [&](const schema::NameTest& test, OutlineNode::Kind kind) {
        for (OutlineNode& child : outline.children(node)) {
            if (child.kind == kind && matches(test, child)) {
                node = std::move(child);
                return true;
            }
        }
        return false;
    };
    for (const schema::NameTest& test : path.elements) {
        if (!descend(test, OutlineNode::Kind::Element))
            return std::nullopt;
    }
    if (path.attribute && !descend(*path.attribute, OutlineNode::Kind::Attribute))
        return std::nullopt;
    return node.path;
}

std::vector<NodePath> fieldsOf(const Outline& outline, const OutlineNode& record,
                               const schema::IdentityConstraint& constraint)
{
    std::vector<NodePath> fields;
    for (const schema::Paths& field : constraint.fields) {
        std::optional<NodePath> found;
        for (const schema::Path& alternative : field.alternatives)
            found = found ? found : fieldAt(outline, record, alternative);
        if (!found)
            return {};
        fields.push_back(std::move(*found));
    }
    return fields;
}

} // namespace

std::vector<DeclaredKey> declaredKeysOf(const Outline& outline, const NodePath& record)
{
    const std::vector<OutlineNode> chain = outline.chainTo(record);
    if (chain.empty() || chain.back().kind != OutlineNode::Kind::Element)
        return {};
    std::vector<DeclaredKey> keys;
    for (std::size_t depth = 1; depth <= chain.size(); ++depth) {
        const auto isSelected = [&](const schema::Path& path) {
            return selects(path, std::span(chain).subspan(depth));
        };
        for (const auto& constraint : outline.type().schema().elements[chain[depth - 1].element].constraints) {
            if (std::ranges::none_of(constraint.selector.alternatives, isSelected))
                continue;
            if (std::vector<NodePath> fields = fieldsOf(outline, chain.back(), constraint); !fields.empty())
                keys.push_back({constraint.name, constraint.referredKey, std::move(fields)});
        }
    }
    for (const schema::Attribute* attribute : outline.type().shapes->of(chain.back().element).attributes) {
        if (attribute->type->role != schema::SimpleType::Role::Id)
            continue;
        const schema::Path path{.attribute = schema::NameTest{attribute->name.uri, attribute->name.local}};
        if (const std::optional<NodePath> field = fieldAt(outline, chain.back(), path))
            keys.push_back({.fields = {*field}});
    }
    return keys;
}

std::vector<std::vector<std::pair<NodePath, NodePath>>> referencesBetween(const Outline& outline, const NodePath& first,
                                                                          const NodePath& second)
{
    std::vector<std::vector<std::pair<NodePath, NodePath>>> references;
    const std::vector<DeclaredKey> ofSecond = declaredKeysOf(outline, second);
    for (const DeclaredKey& one : declaredKeysOf(outline, first)) {
        for (const DeclaredKey& other : ofSecond) {
            const bool refers = (one.isReference() && one.referredKey == other.name) ||
                                (other.isReference() && other.referredKey == one.name);
            if (!refers || one.fields.size() != other.fields.size())
                continue;
            references.emplace_back();
            for (std::size_t i = 0; i < one.fields.size(); ++i)
                references.back().emplace_back(one.fields[i], other.fields[i]);
        }
    }
    return references;
}

} // namespace espalier::authoring
