// The steps of the chase that key references, IDs and IDREFs ask for.
#include "oracle/chase.h"

#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

/// Adds the paths that end in an ID attribute. Two turns of a recursion show that there are several.
void findIdPlaces(const Grammar& grammar, Names path, std::vector<Names>& places)
{
    const ElementRule& element = grammar[path.back()];
    if (std::ranges::count(path, element.name) > 2 || places.size() > 8)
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

void Chase::addReferent(Node& scope, const Names& path, const Names& fields, const Tuple& values)
{
    Node* node = &scope;
    for (std::size_t i = 1; i < path.size(); ++i)
        node = &addChild(*node, path[i], Node::Origin::Reference);
    for (std::size_t i = 0; i < fields.size(); ++i)
        (fields[i] == "." ? *node : addChild(*node, fields[i], Node::Origin::Reference)).value = values[i];
}

/// Whether a reference has no one node that must be added for it.
bool Chase::mayChoose(const Trail& referrer, const Tuple& values, bool hasOnePlace)
{
    if (referrer.size() > 12)
        throw TooLarge();
    const bool wasAdded = std::ranges::count(referrer, Node::Origin::Reference, &Node::origin) > 0;
    if (!hasOnePlace)
        m_doubt = "the schema has several places for what a reference needs";
    else if (wasAdded && std::ranges::any_of(values, &Value::isNull))
        m_doubt = "a node that is added for a reference needs another";
    else
        return false;
    return true;
}

/// May let the nulls of a reference name one of the keys.
bool Chase::referTo(const Tuple& values, const std::vector<Tuple>& keys)
{
    const auto null = std::ranges::find_if(values, &Value::isNull);
    if (null == values.end() || keys.empty() || m_dice->percent(10))
        return false;
    const Value key = m_dice->pick(keys)[static_cast<std::size_t>(null - values.begin())];
    unify(*null, key, Domain::Untyped);
    return true;
}

/// As XSD has it: an element's own keys, and each that just one of its children passes up.
std::map<Chase::Tuple, const Node*> Chase::keysUnder(Node& element, const Constraint& key) const
{
    std::multimap<Tuple, const Node*> passedUp;
    for (Node& child : element.children)
        passedUp.merge(keysUnder(child, key));
    std::map<Tuple, const Node*> keys;
    for (const auto& [tuple, holder] : passedUp) {
        if (passedUp.count(tuple) == 1)
            keys[tuple] = holder;
    }
    for (const Trail& trail : element.name == key.path.front() ? select({&element}, key.path) : std::vector<Trail>()) {
        if (const std::optional<Tuple> tuple = tupleOf(*trail.back(), key.fields))
            keys[*tuple] = trail.back();
    }
    return keys;
}

bool Chase::enforceKeyref(const Constraint& keyref, const Trail& scope)
{
    const auto spelt = [this](const Node& node, const Names& fields) {
        Tuple values;
        for (const std::string& field : fields)
            values.push_back(fieldOf(node, field).value());
        return values;
    };
    const Constraint& key = m_grammar.constraints[keyref.refer];
    const std::map<Tuple, const Node*> keys = keysUnder(*scope.back(), key);
    for (const Trail& trail : select(scope, keyref.path)) {
        const std::optional<Tuple> tuple = tupleOf(*trail.back(), keyref.fields);
        if (!tuple || keys.contains(*tuple))
            continue;
        const Tuple values = spelt(*trail.back(), keyref.fields);
        if (mayChoose(trail, values, !m_grammar.isRecursive(key.path.front()))) {
            if (!m_dice)
                continue;
            std::vector<Tuple> existing;
            existing.reserve(keys.size());
            for (const auto& [compared, holder] : keys)
                existing.push_back(spelt(*holder, key.fields));
            if (referTo(values, existing))
                return true;
        }
        addReferent(*scope.back(), key.path, key.fields, values);
        return true;
    }
    return false;
}

bool Chase::enforceIds(bool withReferences)
{
    std::map<Value, Trail> owners;
    std::vector<Tuple> ids;
    std::vector<std::pair<Value, Trail>> references;
    for (const Trail& trail : allElements()) {
        for (const Node& child : trail.back()->children) {
            const Type type = child.isAttribute() ? m_grammar.typeOf(trail.back()->name, child.name) : Type::String;
            if (type == Type::Id && !owners.emplace(*child.value, trail).second) {
                mergeTowards(owners.at(*child.value), trail);
                return true;
            }
            if (type == Type::Id)
                ids.push_back({*child.value});
            if (!withReferences || (type != Type::IdRef && type != Type::IdRefs))
                continue;
            for (const Value& value : child.value&& child.value->isNull() ? Tuple{*child.value} : child.allTokens())
                references.emplace_back(value, trail);
        }
    }
    std::erase_if(references, [&](const auto& reference) { return owners.contains(reference.first); });
    std::vector<Names> places;
    if (!references.empty())
        findIdPlaces(m_grammar, {m_root.name}, places);
    for (const auto& [value, trail] : references) {
        if (places.empty())
            throw NoSolution("no element can have an ID");
        const bool isOpen = mayChoose(trail, {value}, places.size() == 1);
        if (isOpen && !m_dice)
            continue;
        const Names place = isOpen ? m_dice->pick(places) : places.front();
        if (!isOpen || !referTo({value}, ids))
            addReferent(m_root, {place.begin(), place.end() - 1}, {place.back()}, {value});
        return true;
    }
    return false;
}

} // namespace espalier::oracle
