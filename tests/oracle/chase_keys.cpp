// The steps of the chase that keys, dependencies and references ask for.
#include "oracle/chase.h"

#include <algorithm>
#include <set>

namespace espalier::oracle {
namespace {

using Kind = Constraint::Kind;

/// Adds the paths that end in an ID attribute. Two turns of a recursion show that there are several.
void findIdPlaces(const Grammar& grammar, Names path, std::vector<Names>& places)
{
    const ElementRule& element = grammar[path.back()];
    if (std::ranges::count(path, element.name) > 2 || places.size() > 1)
        return;
    path.emplace_back();
    for (const AttributeRule& attribute : element.attributes) {
        path.back() = attribute.name;
        if (attribute.type == Type::Id)
            places.push_back(path);
    }
    const Names children = element.model.names();
    for (const std::string& child : std::set(children.begin(), children.end())) {
        path.back() = child;
        findIdPlaces(grammar, path, places);
    }
}

} // namespace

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

std::optional<Chase::Tuple> Chase::tupleOf(const Node& node, const Names& fields)
{
    Tuple tuple;
    for (const std::string& field : fields) {
        const Node* holder = field == "." ? &node : node.child(field);
        const AttributeRule* attribute = m_grammar[node.name].attribute(field);
        if (!holder && attribute && attribute->use >= AttributeRule::Use::Default)
            m_doubt = "the schema presets a field";
        if (!holder || !holder->value)
            return std::nullopt;
        tuple.push_back(*holder->value);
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

bool Chase::enforce(const Constraint& constraint, const Trail& scope)
{
    // A project's key is about siblings, and the others are about the whole scope.
    std::map<std::pair<const Node*, Tuple>, Trail> firsts;
    for (const Trail& trail : select(scope, constraint.path)) {
        Node& node = *trail.back();
        const auto addMissing = [&](const std::string& field) { return addField(node, field); };
        const std::optional<Tuple> tuple = tupleOf(node, constraint.fields);
        if (constraint.kind == Kind::XsKey && std::ranges::any_of(constraint.fields, addMissing))
            return true;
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
        Node& other = *first->second.back();
        const std::optional<Tuple> own = tupleOf(node, {constraint.subject});
        const std::optional<Tuple> others = tupleOf(other, {constraint.subject});
        if (own == others)
            continue;
        if (!addField(node, constraint.subject) && !addField(other, constraint.subject))
            unify(own->front(), others->front());
        return true;
    }
    return false;
}

void Chase::addReferent(Node& scope, const Names& path, const Names& fields, const Tuple& values)
{
    Node* node = &scope;
    for (std::size_t i = 1; i < path.size(); ++i)
        node = &addChild(*node, path[i], Node::Origin::Reference);
    for (std::size_t i = 0; i < fields.size(); ++i) {
        if (fields[i] != ".")
            addChild(*node, fields[i], Node::Origin::Reference).value = values[i];
        else if (node->value)
            unify(*node->value, values[i]);
        else
            node->value = values[i];
    }
}

bool Chase::enforceKeyref(const Constraint& keyref, const Trail& scope)
{
    const Constraint& key = m_grammar.constraints[keyref.refer];
    std::set<std::optional<Tuple>> keys{std::nullopt};
    for (const Trail& trail : select(scope, key.path))
        keys.insert(tupleOf(*trail.back(), key.fields));
    for (const Trail& trail : select(scope, keyref.path)) {
        const std::optional<Tuple> tuple = tupleOf(*trail.back(), keyref.fields);
        if (keys.contains(tuple))
            continue;
        if (std::ranges::any_of(*tuple, &Value::isNull)) {
            m_doubt = "a null may refer to any key";
            continue;
        }
        addReferent(*scope.back(), key.path, key.fields, *tuple);
        return true;
    }
    return false;
}

bool Chase::enforceIds(bool withReferences)
{
    std::map<Value, Trail> owners;
    std::vector<Value> references;
    for (const Trail& trail : allElements()) {
        for (const Node& child : trail.back()->children) {
            const Type type = child.isAttribute() ? m_grammar.typeOf(trail.back()->name, child.name) : Type::String;
            if (type == Type::Id && !owners.emplace(*child.value, trail).second) {
                mergeTowards(owners.at(*child.value), trail);
                return true;
            }
            if (withReferences && (type == Type::IdRef || type == Type::IdRefs)) {
                const bool isUnknown = child.value && child.value->isNull();
                std::ranges::copy(isUnknown ? std::vector{*child.value} : child.allTokens(),
                                  std::back_inserter(references));
            }
        }
    }
    return std::ranges::any_of(references, [&](const Value& each) { return !owners.contains(each) && addIdFor(each); });
}

bool Chase::addIdFor(const Value& reference)
{
    std::vector<Names> places;
    findIdPlaces(m_grammar, {m_root.name}, places);
    if (places.empty())
        throw NoSolution("no element can have an ID");
    if (places.size() > 1 || reference.isNull()) {
        m_doubt = "a reference may go to several nodes";
        return false;
    }
    const Names& place = places.front();
    addReferent(m_root, {place.begin(), place.end() - 1}, {place.back()}, {reference});
    return true;
}

} // namespace espalier::oracle
