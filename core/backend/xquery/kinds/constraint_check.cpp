#include "backend/xquery/kinds/constraint_check.h"

#include "backend/xquery/kinds/goal_check.h"
#include "backend/xquery/script/types.h"
#include "exchange/target/target.h"
#include "synthesis/readings.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace synthesis;
using namespace xquery;
using ir::Constraint;
using Role = schema::SimpleType::Role;

/// By the name of an element, and that of its attribute or none for its text.
using RolesByName = std::map<std::pair<std::string, std::string>, std::set<Role>>;

RolesByName rolesIn(const schema::Schema& schema)
{
    RolesByName roles;
    for (const schema::Element& element : schema.elements) {
        const schema::Type& type = schema.types[element.type];
        const std::string name(xml::localPartOf(element.name.local));
        roles[{name, {}}].insert(type.value->role);
        for (const schema::Attribute& attribute : type.attributes)
            roles[{name, std::string(xml::localPartOf(attribute.name.local))}].insert(attribute.type->role);
    }
    return roles;
}

Expr tokensWithRole(const RolesByName& roles, Role wanted)
{
    Exprs holders;
    for (const auto& [names, own] : roles) {
        if (!own.contains(wanted))
            continue;
        const Expr element = variable("root") / stepTo("descendant-or-self::", {.local = names.first});
        holders.push_back(names.second.empty() ? element : element / stepTo("@", {.local = names.second}));
    }
    return mapped(sequence(std::move(holders)), call("tokenize", {contextItem()}));
}

/// The nodes at a step of the constraint, from `start`, which is at the step `from` above it or is the root.
Expr pathOf(const Constraint& constraint, ir::NodeId to, ir::NodeId from, const Expr& start)
{
    const ir::Step& node = constraint.pattern.nodes[to];
    if (to == from || node.parent == ir::Pattern::document)
        return start;
    return pathOf(constraint, node.parent, from, start) / stepTo(node.isAttribute ? "@" : "", node.name);
}

Expr pathOf(const Constraint& constraint, ir::NodeId to)
{
    return pathOf(constraint, to, ir::Pattern::document, variable("root"));
}

/// One string for several values, which no other values have.
Expr asOneString(Exprs values)
{
    const Expr withLength = infix("||", {call("string-length", {contextItem()}), string(":"), contextItem()});
    return call("string-join", {mapped(sequence(std::move(values)), withLength)});
}

/// The distinct values at a step, from `$node` at the step `owner`, as their type compares them.
Expr valuesAt(const Constraint& constraint, ir::NodeId id, ir::NodeId owner, const schema::Schema& schema, Types& types)
{
    const ir::Step& step = constraint.pattern.nodes[id];
    const schema::Type& type = schema.typeOf(step.elements.front());
    const schema::Attribute* attribute = step.isAttribute ? type.findAttribute(exchange::nameOf(step)) : nullptr;
    const schema::SimpleTypePtr own = attribute ? attribute->type : step.isAttribute ? schema::textType() : type.value;
    return call("distinct-values",
                {mapped(pathOf(constraint, id, owner, variable("node")), types.canonical(own, call("string")))});
}

/// For each node at the step `owner` and each way to take a value for each field, `first` and those values as one.
Expr fieldStrings(const Constraint& constraint, ir::NodeId owner, Expr first, const schema::Schema& schema,
                  Types& types)
{
    Clauses clauses{forEach("node", pathOf(constraint, owner))};
    Exprs values{std::move(first)};
    for (const ir::NodeId field : constraint.fields) {
        const std::string name = "field" + std::to_string(values.size());
        clauses.push_back(forEach(name, valuesAt(constraint, field, owner, schema, types)));
        values.push_back(variable(name));
    }
    return flwor(std::move(clauses), asOneString(std::move(values)));
}

Expr countOfDistinct(Expr values)
{
    return call("count", {call("distinct-values", {std::move(values)})});
}

Expr areDistinct(const Expr& values)
{
    return infix("=", {countOfDistinct(values), call("count", {values})});
}

Expr keepsKey(const Constraint& key, const schema::Schema& schema, Types& types)
{
    const Expr parent = call("generate-id", {variable("node") / step("..")});
    return commented(key.statement, flwor({let("keys", fieldStrings(key, key.subject, parent, schema, types))},
                                          areDistinct(variable("keys"))));
}

/// With their values there are no more tuples than with the function and its arguments alone.
Expr keepsDependencies(const std::vector<Constraint>& dependencies, const schema::Schema& schema, Types& types)
{
    Exprs alone;
    Exprs withValues;
    Exprs checks;
    for (const Constraint& each : dependencies) {
        const ir::NodeId owner = each.pattern.nodes[each.subject].parent;
        const Expr values = valuesAt(each, each.subject, owner, schema, types);
        const Expr function = string(each.function);
        checks.push_back(commented(each.statement, every({forEach("node", pathOf(each, owner))},
                                                         infix("<", {call("count", {values}), integer(2)}))));
        alone.push_back(fieldStrings(each, owner, function, schema, types));
        withValues.push_back(fieldStrings(each, owner, asOneString({function, values}), schema, types));
    }
    checks.push_back(
        infix("=", {countOfDistinct(sequence(std::move(alone))), countOfDistinct(sequence(std::move(withValues)))}));
    return allOf(std::move(checks));
}

} // namespace

bool canCheckConstraints(const ir::Program& mapping)
{
    const schema::Schema& schema = mapping.target->schema();
    const auto refersByDefault = [](const schema::Type& type) {
        return std::ranges::any_of(type.attributes, [](const schema::Attribute& each) {
            return each.type->role != Role::Plain && each.defaultValue;
        });
    };
    return !hasIdentities(mapping) && !declaresKeysOrDependencies(schema) &&
           std::ranges::none_of(schema.types, refersByDefault) &&
           std::ranges::all_of(schema.globalAttributes,
                               [](const auto& entry) { return entry.second.type->role == Role::Plain; }) &&
           std::ranges::all_of(rolesIn(schema), [](const auto& entry) { return entry.second.size() == 1; });
}

Expr keepsConstraints(const ir::Program& mapping, Expr root, bool hasChains, Script& script)
{
    const schema::Schema& schema = mapping.target->schema();
    Types types(script);
    Exprs checks;
    for (const Constraint& key : mapping.keys)
        checks.push_back(keepsKey(key, schema, types));
    if (!mapping.dependencies.empty())
        checks.push_back(keepsDependencies(mapping.dependencies, schema, types));
    // These go by paths, and IDs only by names.
    if (hasChains && !checks.empty()) {
        const Expr nested = call("parse-xml", {call("local:nested", {variable("root")})}) / step("*");
        checks = {flwor({let("root", nested)}, allOf(std::move(checks)))};
    }
    const RolesByName roles = rolesIn(schema);
    if (std::ranges::any_of(roles, [](const auto& entry) { return !entry.second.contains(Role::Plain); })) {
        const Expr ids = variable("ids");
        const Expr named = countOfDistinct(sequence({ids, tokensWithRole(roles, Role::IdRef)}));
        checks.push_back(commented("IDs differ, and each IDREF names one",
                                   flwor({let("ids", tokensWithRole(roles, Role::Id))},
                                         allOf({areDistinct(ids), infix("=", {named, call("count", {ids})})}))));
    }
    script.define({"local:keeps-constraints", {{"root", "element()"}}, "xs:boolean", allOf(std::move(checks))});
    return call("local:keeps-constraints", {std::move(root)});
}

} // namespace espalier::backend::xq
