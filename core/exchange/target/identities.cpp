#include "exchange/target/identities.h"

#include <algorithm>
#include <utility>

namespace espalier::exchange {
namespace {

/// Then its siblings of that name are one node anyway.
bool hasOnePlace(const ir::Emit& node, const ir::EmitTree& tree, const schema::DocumentType& target)
{
    if (node.parent == ir::EmitTree::document)
        return true;
    const std::vector<schema::ElementId>& parents = tree.nodes[node.parent].elements;
    return !parents.empty() && std::ranges::all_of(parents, [&](schema::ElementId parent) {
        return std::ranges::none_of(target.shapes->of(parent).children,
                                    [&](const schema::Shape::Child& child) {
                                        return child.occurs.max > 1 &&
                                               std::ranges::count(node.elements, child.element) > 0;
                                    }) &&
               std::ranges::all_of(node.elements, [&](schema::ElementId element) {
                   return target.shapes->of(parent).childIndex.contains(element);
               });
    });
}

bool isSelectedByKey(const ir::Node& node, const schema::Element& scope)
{
    const auto isNamed = [&](const schema::NameTest& test) { return !test.local || test.local == node.name.local; };
    return std::ranges::any_of(scope.constraints, [&](const schema::IdentityConstraint& key) {
        return key.kind != schema::IdentityConstraint::Kind::Reference &&
               std::ranges::any_of(key.selector.alternatives, [&](const schema::Path& path) {
                   return std::ranges::any_of(path.elements, isNamed);
               });
    });
}

bool givesIdTo(const ir::Node& node, const ir::Emit& step, const schema::DocumentType& target)
{
    return step.isAttribute && step.value && std::ranges::any_of(step.elements, [&](schema::ElementId owner) {
               return std::ranges::count(node.elements, owner) > 0 &&
                      std::ranges::any_of(target.shapes->of(owner).attributes, [&](const schema::Attribute* each) {
                          return each->type->role == schema::SimpleType::Role::Id &&
                                 step.name.matches(each->name.uri, each->name.local);
                      });
           });
}

/// Whether a key can merge nodes of this name that differ in their identities.
bool hasOtherKey(const ir::Node& node, const ir::Program& mapping)
{
    const schema::DocumentType& target = *mapping.target;
    return std::ranges::any_of(mapping.keys,
                               [&](const ir::Constraint& key) {
                                   return key.pattern.nodes[key.subject].name.local == node.name.local;
                               }) ||
           std::ranges::any_of(target.schema().elements,
                               [&](const schema::Element& scope) { return isSelectedByKey(node, scope); }) ||
           std::ranges::any_of(mapping.rules, [&](const ir::Rule& rule) {
               return std::ranges::any_of(rule.to.nodes,
                                          [&](const ir::Emit& step) { return givesIdTo(node, step, target); });
           });
}

} // namespace

ir::Program withIdentityAttributes(ir::Program mapping)
{
    std::map<std::optional<std::string>, bool> isKeyedByName;
    for (ir::Rule& rule : mapping.rules) {
        for (ir::NodeId id = 1, written = rule.to.nodes.size(); id < written; ++id) {
            ir::Emit& owner = rule.to.nodes[id];
            const std::optional<ir::Expr> identity = std::exchange(owner.identity, {});
            if (!identity || hasOnePlace(owner, rule.to, *mapping.target))
                continue;
            const auto [isKeyed, isNew] = isKeyedByName.try_emplace(owner.name.local);
            if (isNew)
                isKeyed->second = hasOtherKey(owner, mapping);
            rule.to.add({{.parent = id,
                          .isAttribute = true,
                          .name = {"", std::string(identityAttribute)},
                          .spelling = '@' + std::string(identityAttribute),
                          .value = ir::NodeValue{isKeyed->second, *identity},
                          .elements = owner.elements,
                          .where = owner.where},
                         owner.scope});
        }
    }
    return mapping;
}

} // namespace espalier::exchange
