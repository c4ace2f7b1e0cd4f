// The steps of the chase that keys and dependencies ask for.
#include "oracle/chase.h"

#include <algorithm>

namespace espalier::oracle {

std::vector<Chase::Trail> Chase::allElements()
{
    std::vector<Trail> trails{{&m_root}};
    for (std::size_t i = 0; i < trails.size(); ++i) {
        for (Node& child : trails[i].back()->children) {
            if (child.isElement())
                trails.emplace_back(Trail(trails[i])).push_back(&child);
        }
    }
    return trails;
}

/// The path starts with the scope's own name.
std::vector<Chase::Trail> Chase::select(const Trail& scope, const Names& path)
{
    if (path.size() == 1)
        return {scope};
    std::vector<Trail> found;
    for (Node& child : scope.back()->children) {
        if (child.name == path[1]) {
            Trail longer = scope;
            longer.push_back(&child);
            std::ranges::move(select(longer, {path.begin() + 1, path.end()}), std::back_inserter(found));
        }
    }
    return found;
}

std::optional<Value> Chase::fieldOf(const Node& node, const std::string& field) const
{
    using Use = AttributeRule::Use;
    if (const Node* holder = field == "." ? &node : node.child(field))
        return holder->value;
    const AttributeRule* attribute = m_grammar[node.name].attribute(field);
    if (attribute && attribute->use >= (m_reach == Reach::Forced ? Use::Fixed : Use::Default))
        return Value::constant(attribute->preset);
    return std::nullopt;
}

/// As it is compared.
std::optional<Chase::Tuple> Chase::tupleOf(const Node& node, const Names& fields) const
{
    Tuple tuple;
    for (const std::string& field : fields) {
        const std::optional<Value> value = fieldOf(node, field);
        if (!value)
            return std::nullopt;
        tuple.push_back(canonical(m_grammar.domainOf(node.name, field), *value));
    }
    return tuple;
}

bool Chase::addField(Node& node, const std::string& field)
{
    if (field == "." || node.child(field))
        return false;
    addChild(node, field, Node::Origin::Completion).value = freshNull();
    return true;
}

/// Gives both nodes the same value in the field, unless both lack it.
bool Chase::equate(Node& one, Node& other, const std::string& field)
{
    if (!one.child(field) && !other.child(field))
        return false;
    if (addField(one, field) || addField(other, field))
        return true;
    if (tupleOf(one, {field}) == tupleOf(other, {field}))
        return false;
    unify(*one.child(field)->value, *other.child(field)->value, m_grammar.domainOf(one.name, field));
    return true;
}

bool Chase::enforce(const Constraint& constraint, const Trail& scope)
{
    using Kind = Constraint::Kind;
    // A project's key is about siblings, and the others are about the whole scope.
    std::map<std::pair<const Node*, Tuple>, Trail> firsts;
    for (const Trail& trail : select(scope, constraint.path)) {
        Node& node = *trail.back();
        const auto addRequired = [&](const std::string& field) {
            const AttributeRule* attribute = m_grammar[node.name].attribute(field);
            return (!attribute || attribute->use < AttributeRule::Use::Default) && addField(node, field);
        };
        if (constraint.kind == Kind::XsKey && std::ranges::any_of(constraint.fields, addRequired))
            return true;
        const std::optional<Tuple> tuple = tupleOf(node, constraint.fields);
        if (!tuple)
            continue;
        const Node* group = constraint.kind == Kind::Key ? trail[trail.size() - 2] : nullptr;
        const auto [first, isNew] = firsts.emplace(std::pair(group, *tuple), trail);
        if (isNew)
            continue;
        if (constraint.kind != Kind::Dependency) {
            mergeTowards(first->second, trail);
            return true;
        }
        if (equate(node, *first->second.back(), constraint.subject))
            return true;
    }
    return false;
}

} // namespace espalier::oracle
