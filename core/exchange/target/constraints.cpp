#include "exchange/target/constraints.h"

#include "exchange/target/routes.h"
#include "schema/atoms.h"

#include <algorithm>
#include <set>

namespace espalier::exchange {
namespace {

using ir::NodeId;
using schema::IdentityConstraint;
using Role = schema::SimpleType::Role;

/// A node that a dependency can give a value, before it is known whether any node has one to share.
struct Dependent {
    Selection arguments;
    Route subject;
    Cause cause;
};

/// Binds the constraints to the tree as it is now. That can make it grow.
class Binder {
public:
    /// The places before `firstAdded` are there for the rules.
    Binder(const ir::Program& mapping, Target& target, PlaceId firstAdded)
        : m_mapping(mapping), m_target(target), m_tree(target.tree), m_shapes(*m_tree.documentType().shapes),
          m_firstAdded(firstAdded)
    {
    }

    void bindAll()
    {
        m_target.causes = {{text("the schema")}};
        m_target.keys.clear();
        m_target.dependencies.clear();
        m_target.references.clear();
        for (const ir::Constraint& key : m_mapping.keys)
            bindKey(key);
        bindIdentities();
        for (const ir::Constraint& dependency : m_mapping.dependencies)
            bindDependency(dependency);
        for (PlaceId place = 0, known = m_tree.size(); place < known; ++place) {
            if (m_tree[place].kind == Place::Kind::Element)
                bindDeclared(place, m_tree.schema().elements[m_tree[place].element]);
        }
        bindIds();
        for (const auto& [function, dependents] : m_functions)
            addDependency(function.first, dependents);
    }

private:
    CauseId addCause(Cause cause)
    {
        m_target.causes.push_back(std::move(cause));
        return m_target.causes.size() - 1;
    }

    [[nodiscard]] std::optional<PlaceId> find(const ir::Pattern& pattern, NodeId id) const
    {
        const ir::Step& step = pattern.nodes[id];
        if (step.parent == ir::Pattern::document)
            return TargetTree::root;
        const std::optional<PlaceId> parent = find(pattern, step.parent);
        return parent ? m_tree.find(*parent, nameOf(step), step.isAttribute) : std::nullopt;
    }

    [[nodiscard]] std::optional<PlaceId> find(PlaceId start, const Route& route) const
    {
        std::optional<PlaceId> at = start;
        for (const xml::Name& name : route.elements)
            at = at ? m_tree.find(*at, name, false) : std::nullopt;
        return at && route.attribute ? m_tree.find(*at, *route.attribute, true) : at;
    }

    [[nodiscard]] std::vector<PlaceId> find(PlaceId start, const schema::Paths& paths) const
    {
        std::set<PlaceId> found;
        for (const schema::Path& path : paths.alternatives) {
            std::vector<PlaceId> reached = path.anyDepth ? m_tree.subtree(start) : std::vector{start};
            for (const schema::NameTest& test : path.elements)
                reached = childrenOf(reached, test, Place::Kind::Element);
            if (path.attribute)
                reached = childrenOf(reached, *path.attribute, Place::Kind::Attribute);
            std::ranges::copy_if(reached, std::inserter(found, found.end()), [&](PlaceId each) {
                return path.attribute || m_tree[each].kind == Place::Kind::Element;
            });
        }
        return {found.begin(), found.end()};
    }

    [[nodiscard]] std::vector<PlaceId> childrenOf(const std::vector<PlaceId>& parents, const schema::NameTest& test,
                                                  Place::Kind kind) const
    {
        std::vector<PlaceId> children;
        for (const PlaceId parent : parents) {
            std::ranges::copy_if(m_tree[parent].children, std::back_inserter(children), [&](PlaceId each) {
                return m_tree[each].kind == kind && !m_tree[each].isIdentity() &&
                       test.matches(m_tree[each].name.uri, m_tree[each].name.local);
            });
        }
        return children;
    }

    PlaceId give(PlaceId at, const Route& route)
    {
        for (const xml::Name& name : route.elements)
            at = m_tree.give(at, name, false);
        return route.attribute ? m_tree.give(at, *route.attribute, true) : at;
    }

    /// There is none if no node can have all the fields.
    [[nodiscard]] std::optional<Selection> select(const ir::Constraint& constraint, NodeId node) const
    {
        const std::optional<PlaceId> place = find(constraint.pattern, node);
        if (!place)
            return std::nullopt;
        Selection selection{*place};
        for (const NodeId field : constraint.fields) {
            const std::optional<PlaceId> holder = find(constraint.pattern, field);
            if (!holder)
                return std::nullopt;
            selection.fields.push_back({*holder});
        }
        return selection;
    }

    [[nodiscard]] std::optional<Selection> select(PlaceId node, const std::vector<schema::Paths>& fields) const
    {
        Selection selection{node};
        for (const schema::Paths& field : fields) {
            std::vector<PlaceId>& holders = selection.fields.emplace_back(find(node, field));
            std::erase_if(holders, [this](PlaceId each) { return !m_tree[each].value; });
            if (holders.empty())
                return std::nullopt;
        }
        return selection;
    }

    [[nodiscard]] std::vector<Selection> select(PlaceId scope, const IdentityConstraint& constraint) const
    {
        std::vector<Selection> selections;
        for (const PlaceId node : find(scope, constraint.selector)) {
            if (std::optional<Selection> selection = select(node, constraint.fields))
                selections.push_back(std::move(*selection));
        }
        return selections;
    }

    void bindKey(const ir::Constraint& key)
    {
        if (const std::optional<Selection> selection = select(key, key.subject))
            m_target.keys.push_back(
                {addCause({text("%1", key.statement), key.where}), m_tree[selection->node].parent, {*selection}});
    }

    void bindIdentities()
    {
        std::set<std::pair<PlaceId, schema::Count>> bound;
        for (std::size_t rule = 0; rule < m_mapping.rules.size(); ++rule) {
            for (NodeId id = 1; id < m_target.stepPlaces[rule].size(); ++id) {
                const PlaceId field = m_target.stepPlaces[rule][id];
                const PlaceId node = m_tree[field].parent;
                const std::vector<ir::Emit>& emits = m_mapping.rules[rule].to.nodes;
                const schema::Count room = emits[emits[id].parent].room;
                if (!m_tree[field].isIdentity() || !bound.emplace(field, room).second)
                    continue;
                const Cause cause{text("the identity of %1", m_tree[node].name.local), emits[id].where};
                m_target.keys.push_back({.cause = addCause(cause),
                                         .scope = m_tree[node].parent,
                                         .selections = {{node, {{m_tree[field].tokens.value_or(field)}}}},
                                         .room = room});
            }
        }
    }

    void bindDependency(const ir::Constraint& dependency)
    {
        const ir::Step& subject = dependency.pattern.nodes[dependency.subject];
        const Route route = subject.isAttribute ? Route{.attribute = nameOf(subject)} : Route{{nameOf(subject)}};
        if (const std::optional<Selection> arguments = select(dependency, subject.parent))
            m_functions[{dependency.function, dependency.fields.size()}].push_back(
                {*arguments, route, {text("%1", dependency.statement), dependency.where}});
    }

    void addDependency(const std::string& function, const std::vector<Dependent>& dependents)
    {
        if (std::ranges::none_of(dependents, [this](const Dependent& each) {
                return find(each.arguments.node, each.subject).has_value();
            }))
            return;
        Dependency dependency{function, {addCause(dependents.front().cause), TargetTree::root}};
        for (const Dependent& each : dependents) {
            const PlaceId subject = give(each.arguments.node, each.subject);
            if (!m_tree[subject].value)
                throw Failure(error("bad-constraint", each.cause.where,
                                    text("%1 holds no text, so it has no value to compare", m_tree.describe(subject)),
                                    text("name one of its children or attributes")));
            dependency.arguments.selections.push_back(each.arguments);
            dependency.subjects.push_back(subject);
        }
        m_target.dependencies.push_back(std::move(dependency));
    }

    void bindDeclared(PlaceId place, const schema::Element& element)
    {
        for (const schema::ValueDependency& dependency : element.dependencies) {
            const std::optional<Route> subject = routeAlong(m_shapes, m_tree[place].element, dependency.target);
            if (const std::optional<Selection> arguments = select(place, dependency.sources); arguments && subject)
                m_functions[{dependency.function, dependency.sources.size()}].push_back(
                    {*arguments, *subject, {text("the value dependency %1", dependency.function), dependency.where}});
        }
        for (const IdentityConstraint& constraint : element.constraints) {
            if (constraint.kind == IdentityConstraint::Kind::Key)
                demandFields(place, constraint);
            Identity identity{.scope = place, .selections = select(place, constraint), .name = constraint.name};
            if (identity.selections.empty())
                continue;
            const bool refers = constraint.kind == IdentityConstraint::Kind::Reference;
            identity.cause = addCause(
                {text(refers ? "the key reference %1" : "the key %1", constraint.name.local), constraint.where});
            keepFieldsSingle(identity);
            if (refers)
                bindReference(std::move(identity), constraint.referredKey);
            else
                m_target.keys.push_back(std::move(identity));
        }
    }

    void demandFields(PlaceId scope, const IdentityConstraint& key)
    {
        for (const PlaceId node : find(scope, key.selector)) {
            for (const schema::Paths& field : key.fields) {
                const std::optional<Route> route = routeAlong(m_shapes, m_tree[node].element, field);
                const std::vector<PlaceId> known = find(node, field);
                if (!route || known.size() > 1)
                    continue;
                const PlaceId holder = known.empty() ? give(node, *route) : known.front();
                for (const PlaceId step : m_tree.path(node, holder)) {
                    if (m_tree[step].kind == Place::Kind::Element || !m_tree[step].defaultValue)
                        m_tree.demand(step);
                }
            }
        }
    }

    /// A field of an XSD constraint may find one node at most.
    void keepFieldsSingle(const Identity& identity)
    {
        for (const Selection& selection : identity.selections) {
            for (const std::vector<PlaceId>& holders : selection.fields) {
                for (const PlaceId holder : holders) {
                    if (!std::ranges::all_of(m_tree.path(selection.node, holder),
                                             [this](PlaceId step) { return m_tree[step].isSingle; }))
                        m_target.keys.push_back({identity.cause, selection.node, {{holder}}});
                }
            }
        }
    }

    void bindReference(Identity referrers, const xml::Name& keyName)
    {
        const auto keyOf = [&](schema::ElementId element) {
            const std::vector<IdentityConstraint>& declared = m_tree.schema().elements[element].constraints;
            const auto found = std::ranges::find(declared, keyName, &IdentityConstraint::name);
            return found == declared.end() ? nullptr : &*found;
        };
        const PlaceId scope = referrers.scope;
        Reference reference{.holders = {.cause = referrers.cause, .scope = scope, .name = keyName}};
        reference.referrers = std::move(referrers);
        const std::optional<Route> route = routeTo(m_shapes, m_tree[scope].element, keyOf);
        if (route && !repeatsAnAddedPlace(scope))
            findHome(reference, *route, *keyOf(route->end));
        if (!reference.home)
            reference.hasOtherHomes = (route && repeatsAnAddedPlace(scope)) || hasWildcardUnder(scope);
        const auto isOfOtherTypes = [&](const Selection& holder) {
            return std::ranges::none_of(reference.referrers.selections,
                                        [&](const Selection& referrer) { return mayBeEqual(referrer, holder); });
        };
        if (reference.home && isOfOtherTypes(*reference.home))
            reference.home.reset();
        for (const PlaceId place : m_tree.subtree(scope)) {
            if (const IdentityConstraint* key =
                    m_tree[place].kind == Place::Kind::Element ? keyOf(m_tree[place].element) : nullptr)
                std::ranges::remove_copy_if(select(place, *key), std::back_inserter(reference.holders.selections),
                                            isOfOtherTypes);
            if (place == scope)
                reference.ownHolders = reference.holders.selections.size();
        }
        const auto isOutOfReach = [&](const Selection& holder) { return !mayBeEqual(reference.referrers, holder); };
        if (reference.home && isOutOfReach(*reference.home) &&
            std::ranges::all_of(reference.holders.selections, isOutOfReach))
            reference = {.referrers = reference.referrers,
                         .holders = {.cause = reference.holders.cause, .scope = scope},
                         .hasOtherHomes = reference.hasOtherHomes};
        m_target.references.push_back(std::move(reference));
    }

    /// To XSD, values of different primitive types differ however they are spelt.
    [[nodiscard]] bool mayBeEqual(const Identity& referrers, const Selection& holder) const
    {
        const auto primitiveOf = [this](const std::vector<PlaceId>& field) {
            const schema::SimpleTypePtr& type = m_tree[field.front()].value;
            const bool isKnown = field.size() == 1 && !m_tree[field.front()].isPresumed && type &&
                                 type != schema::textType() && !type->item && type->members.empty();
            return isKnown ? std::string_view(type->primitive) : std::string_view();
        };
        const auto agree = [](std::string_view one, std::string_view other) {
            return one.empty() || other.empty() || one == other;
        };
        return std::ranges::any_of(referrers.selections, [&](const Selection& referrer) {
            return std::ranges::equal(referrer.fields, holder.fields, agree, primitiveOf, primitiveOf);
        });
    }

    /// To XSD, the integer 7 is not the string "7".
    [[nodiscard]] bool mayBeEqual(const Selection& one, const Selection& other) const
    {
        const auto fits = [this](PlaceId left, PlaceId right) {
            const auto isSettled = [this](PlaceId place) { return m_tree[place].value && !m_tree[place].isPresumed; };
            return !isSettled(left) || !isSettled(right) ||
                   schema::areComparable(*m_tree[left].value, *m_tree[right].value);
        };
        return std::ranges::equal(one.fields, other.fields, [&](const auto& lefts, const auto& rights) {
            return lefts.empty() || rights.empty() || std::ranges::find_first_of(lefts, rights, fits) != lefts.end();
        });
    }

    /// No route leads through a wildcard, but a node that is referred to could stand there.
    [[nodiscard]] bool hasWildcardUnder(PlaceId place) const
    {
        const auto hasWildcard = [this](schema::ElementId element) {
            return m_shapes.of(element).childIndex.contains(schema::Schema::anyElement);
        };
        return routeTo(m_shapes, m_tree[place].element, hasWildcard).has_value();
    }

    /// In a recursive schema the home of a reference can hold the same reference. The tree must not follow that for
    /// ever.
    [[nodiscard]] bool repeatsAnAddedPlace(PlaceId place) const
    {
        for (PlaceId above = m_tree[place].parent; above >= m_firstAdded; above = m_tree[above].parent) {
            if (m_tree[above].element == m_tree[place].element)
                return true;
        }
        return false;
    }

    void findHome(Reference& reference, Route route, const IdentityConstraint& key)
    {
        const std::optional<Route> selector = routeAlong(m_shapes, route.end, key.selector);
        if (!selector)
            return;
        route.extend(*selector);
        std::vector<Route> fields;
        for (const schema::Paths& field : key.fields) {
            const std::optional<Route> found = routeAlong(m_shapes, route.end, field);
            if (!found || (!found->attribute && !m_shapes.of(found->end).holdsText))
                return;
            fields.push_back(*found);
        }
        setHome(reference, route, fields);
    }

    void setHome(Reference& reference, const Route& route, const std::vector<Route>& fields)
    {
        reference.hasOtherHomes = route.hasAlternatives || std::ranges::any_of(fields, &Route::hasAlternatives);
        reference.home = Selection{give(reference.referrers.scope, route)};
        reference.room = 1;
        for (const PlaceId step : m_tree.path(reference.referrers.scope, reference.home->node))
            reference.room = schema::times(reference.room, m_tree.roomFor(step));
        for (const Route& field : fields)
            reference.home->fields.push_back({give(reference.home->node, field)});
    }

    [[nodiscard]] std::vector<Selection> withRole(Role role) const
    {
        std::vector<Selection> selections;
        for (PlaceId id = 0; id < m_tree.size(); ++id) {
            const Place& place = m_tree[id];
            const bool isToken = place.kind == Place::Kind::Token;
            if (place.value && !place.value->item && (isToken ? m_tree[place.parent] : place).value->role == role)
                selections.push_back({place.kind == Place::Kind::Attribute ? place.parent : id, {{id}}});
        }
        return selections;
    }

    void bindIds()
    {
        const auto idOf = [this](schema::ElementId element) {
            const auto isId = [](const schema::SimpleTypePtr& type) { return type->role == Role::Id && !type->item; };
            std::optional<Route> field;
            for (const schema::Attribute* attribute : m_shapes.of(element).attributes)
                field = isId(attribute->type) ? Route{.attribute = attribute->name} : field;
            return !field && isId(m_tree.schema().typeOf(element).value) ? Route() : field;
        };
        Reference reference{.referrers = {.scope = TargetTree::root, .selections = withRole(Role::IdRef)}};
        if (!reference.referrers.selections.empty()) {
            reference.referrers.cause = addCause({text("the rule that an IDREF names an ID"),
                                                  m_tree.whereIs(reference.referrers.selections.front().node)});
            if (const std::optional<Route> route =
                    routeTo(m_shapes, m_tree.documentType().root,
                            [&](schema::ElementId element) { return idOf(element).has_value(); }))
                setHome(reference, *route, {*idOf(route->end)});
            else
                reference.hasOtherHomes = hasWildcardUnder(TargetTree::root);
        }
        reference.holders = {.scope = TargetTree::root, .selections = withRole(Role::Id)};
        reference.ownHolders = reference.holders.selections.size();
        if (!reference.holders.selections.empty()) {
            reference.holders.cause = addCause({text("the rule that an ID names one element"),
                                                m_tree.whereIs(reference.holders.selections.front().node)});
            m_target.keys.push_back(reference.holders);
        }
        if (!reference.referrers.selections.empty())
            m_target.references.push_back(std::move(reference));
    }

    const ir::Program& m_mapping;
    Target& m_target;
    TargetTree& m_tree;
    const schema::Shapes& m_shapes;
    PlaceId m_firstAdded;
    std::map<std::pair<std::string, std::size_t>, std::vector<Dependent>> m_functions; ///< By name and arity.
};

/// The selections of the second reference that the nodes which are added for the first can fill.
std::vector<Selection> followers(const Reference& first, const Reference& second, const TargetTree& tree)
{
    const std::vector<PlaceId> added =
        first.home ? tree.path(first.referrers.scope, first.home->node) : std::vector<PlaceId>();
    const auto top = std::ranges::find_if(added, [&](PlaceId place) { return !tree[place].isSingle; });
    std::vector<Selection> found = second.referrers.selections;
    std::erase_if(found, [&](const Selection& each) { return top == added.end() || !tree.contains(*top, each.node); });
    return found;
}

/// A cycle ends by itself if it only passes the same values round.
void findCycles(std::vector<Reference>& references, const TargetTree& tree)
{
    for (Reference& start : references) {
        std::set<std::pair<const Reference*, bool>> reached;
        for (std::vector<std::pair<const Reference*, bool>> open{{&start, false}}; !open.empty();) {
            const auto [from, hasNewValue] = open.back();
            open.pop_back();
            for (const Reference& next : references) {
                for (const Selection& each : followers(*from, next, tree)) {
                    const std::pair step(&next, hasNewValue || each.fields != from->home->fields);
                    if (reached.insert(step).second)
                        open.emplace_back(step);
                }
            }
        }
        start.isCyclic = reached.contains({&start, true});
    }
}

} // namespace

void bindConstraints(const ir::Program& mapping, Target& target)
{
    target.tree.close();
    const PlaceId firstAdded = target.tree.size();
    for (std::size_t known = 0; known < target.tree.size(); target.tree.close()) {
        known = target.tree.size();
        Binder(mapping, target, firstAdded).bindAll();
    }
    findCycles(target.references, target.tree);
}

} // namespace espalier::exchange
