#include "backend/xquery/script/folded_target.h"

#include "backend/xquery/script/stand_ins.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using exchange::Place;
using exchange::PlaceId;
using Role = schema::SimpleType::Role;

constexpr std::size_t deepestCopy = 100;
constexpr std::size_t mostEmitsOfCopies = 40'000;

std::size_t lengthOf(const schema::Paths& paths)
{
    std::size_t most = 0;
    for (const schema::Path& path : paths.alternatives)
        most = std::max(most, path.anyDepth ? deepestCopy + 1 : path.elements.size());
    return most;
}

/// How many levels under an element its own constraints look.
std::size_t reachOf(const schema::Element& element)
{
    std::size_t most = 0;
    for (const schema::IdentityConstraint& constraint : element.constraints) {
        for (const schema::Paths& field : constraint.fields)
            most = std::max(most, lengthOf(constraint.selector) + lengthOf(field) + 1);
    }
    for (const schema::ValueDependency& dependency : element.dependencies) {
        most = std::max(most, lengthOf(dependency.target) + 1);
        for (const schema::Paths& source : dependency.sources)
            most = std::max(most, lengthOf(source) + 1);
    }
    return most;
}

/// The same for the statements of a project, from the document.
std::size_t reachOf(const ir::Program& mapping)
{
    std::size_t most = 0;
    const auto note = [&](const std::string& path) {
        most = std::max(most, static_cast<std::size_t>(std::ranges::count(path, '/')));
    };
    for (const std::vector<ir::Constraint>* constraints : {&mapping.keys, &mapping.dependencies}) {
        for (const ir::Constraint& each : *constraints) {
            for (ir::NodeId step = 1; step < each.pattern.nodes.size(); ++step)
                note(each.pattern.pathTo(step));
        }
    }
    for (const Allowance& each : mapping.allowances) {
        if (each.kind == Finding::Kind::Placeholder && !each.path.empty())
            note(each.path + '/');
    }
    return most;
}

/// Writes a mapping without copies that has the same places.
class Unfolder {
    using Kind = ir::Emit::Kind;

public:
    Unfolder(const ir::Program& mapping, bool folds) : m_mapping(mapping), m_plain(mapping), m_folds(folds)
    {
        std::vector<Use> documents;
        for (std::size_t rule = 0; rule < mapping.rules.size(); ++rule) {
            m_plain.rules[rule].to = {};
            documents.push_back({rule});
        }
        fill(documents, 0, reachOf(mapping));
    }

    [[nodiscard]] FoldedTarget result() const
    {
        FoldedTarget folded{exchange::Target(m_plain)};
        const auto placeOf = [&](const Use& use) { return folded.target.stepPlaces[use.rule][use.plain]; };
        for (const auto& [guest, home] : m_guests)
            folded.homes[placeOf(guest)] = placeOf(home);
        return folded;
    }

private:
    /// An emit at one path.
    struct Use {
        std::size_t rule = 0;
        ir::NodeId emit = 0;
        ir::NodeId plain = 0; ///< What stands for it in the new mapping. Until that is added, for its parent.
    };
    /// The type of a place, and the emits that give it children.
    using Filling = std::pair<schema::TypeId, std::set<std::pair<std::size_t, ir::NodeId>>>;

    [[nodiscard]] const ir::Emit& emitOf(const Use& use) const { return m_mapping.rules[use.rule].to.nodes[use.emit]; }

    [[nodiscard]] bool makesElement(const Use& use) const
    {
        return (emitOf(use).kind == Kind::Node || emitOf(use).kind == Kind::Copy) && !emitOf(use).isAttribute;
    }

    /// `open` has the contents that it is in, as "instead of" can copy a node into the parent of its own.
    void addChildren(const Use& parent, std::vector<Use>& children, std::set<ir::NodeId> open) const
    {
        for (const ir::NodeId id : emitOf(parent).children) {
            const Use child{parent.rule, id, parent.plain};
            const std::optional<ir::NodeId>& content = emitOf(child).content;
            if (!content)
                children.push_back(child);
            else if (open.insert(*content).second)
                addChildren({parent.rule, *content, parent.plain}, children, open);
        }
    }

    Use add(Use use, Kind kind)
    {
        const ir::Emit& emit = emitOf(use);
        ir::Emit plain{static_cast<const ir::Node&>(emit)};
        plain.parent = use.plain;
        plain.children.clear();
        plain.room = emit.room;
        plain.kind = kind;
        use.plain = m_plain.rules[use.rule].to.add(std::move(plain));
        ++m_count;
        return use;
    }

    void addStandIns(const Use& copy)
    {
        for (const StandIn& each : standInsFor(emitOf(copy), *m_mapping.target)) {
            if (!each.validation)
                continue;
            const Use added = add(copy, Kind::Node);
            ir::Emit& plain = m_plain.rules[copy.rule].to.nodes[added.plain];
            plain.name = {each.name.uri, each.name.local};
            plain.value.reset();
        }
    }

    /// `reach` is the number of levels, from this one down, that constraints tell apart.
    void fill(const std::vector<Use>& makers, std::size_t depth, std::size_t reach)
    {
        std::vector<Use> children;
        for (const Use& each : makers)
            addChildren(each, children, {});
        if (children.empty())
            return;
        if (depth > deepestCopy || m_count > mostEmitsOfCopies)
            refuse(children.front());
        Filling filling;
        for (const schema::ElementId each : emitOf(makers.front()).elements) {
            const schema::Element& element = m_mapping.target->schema().elements[each];
            reach = std::max(reach, reachOf(element));
            filling.first = element.type;
        }
        for (const Use& each : children)
            filling.second.emplace(each.rule, each.emit);
        if (m_folds && reach == 0 && depth > 0 && makesElement(makers.front())) {
            if (const auto [home, isNew] = m_homes.try_emplace(std::move(filling), makers.front()); !isNew) {
                m_guests.emplace_back(makers.front(), home->second);
                for (const Use& each : children) {
                    if (emitOf(each).kind == Kind::Value || emitOf(each).kind == Kind::Text)
                        add(each, Kind::Value);
                }
                return;
            }
        }
        for (const std::vector<Use>& namesakes : addAll(children))
            fill(namesakes, depth + 1, reach - std::min<std::size_t>(reach, 1));
    }

    /// Returns those that make nodes, by their names.
    std::vector<std::vector<Use>> addAll(const std::vector<Use>& children)
    {
        std::vector<std::vector<Use>> byName;
        std::map<std::pair<xml::Name, bool>, std::size_t> numbers;
        for (const Use& each : children) {
            const ir::Emit& emit = emitOf(each);
            if (emit.kind == Kind::Copy) {
                addStandIns(each);
                continue;
            }
            const auto isElementBeside = [&](const Use& other) {
                return other.rule == each.rule && other.plain == each.plain && makesElement(other);
            };
            const bool isAmongElements = emit.kind == Kind::Value && std::ranges::any_of(children, isElementBeside);
            const Use added = add(each, isAmongElements ? Kind::Text : emit.kind);
            if (emit.kind != Kind::Node)
                continue;
            const auto [number, isNew] = numbers.try_emplace({exchange::nameOf(emit), emit.isAttribute}, byName.size());
            (isNew ? byName.emplace_back() : byName[number->second]).push_back(added);
        }
        return byName;
    }

    [[noreturn]] void refuse(const Use& use) const
    {
        const std::vector<ir::Emit>& emits = m_mapping.rules[use.rule].to.nodes;
        ir::NodeId copy = use.emit;
        while (copy != ir::EmitTree::document && emits[copy].kind != Kind::Copy)
            copy = emits[copy].parent;
        throw Failure(
            error("not-supported", emits[copy == ir::EmitTree::document ? use.emit : copy].where,
                  text("XQuery cannot take this copy in rule %1: it has too many paths, and the target has "
                       "keys or lists on them",
                       m_mapping.rules[use.rule].name),
                  text("drop or replace the nodes that have them with \"instead of\", or run it with Espalier")));
    }

    const ir::Program& m_mapping;
    ir::Program m_plain;
    bool m_folds;
    std::size_t m_count = 0;
    std::map<Filling, Use> m_homes;
    std::vector<std::pair<Use, Use>> m_guests;
};

/// Whether something that goes by paths looks at a place that stands for several.
bool isConstrained(const FoldedTarget& folded)
{
    const exchange::Target& target = folded.target;
    std::vector<bool> isFolded(target.tree.size());
    for (const auto& [guest, home] : folded.homes)
        isFolded[guest] = isFolded[home] = true;
    std::vector<bool> isUnder(target.tree.size());
    for (PlaceId id = 1; id < target.tree.size(); ++id) {
        const Place& place = target.tree[id];
        isUnder[id] = isFolded[place.parent] || isUnder[place.parent];
        const Place& parent = target.tree[place.parent];
        const bool isLeft =
            folded.leavesIds && parent.kind == Place::Kind::Attribute && parent.value->role == Role::IdRef;
        if (isUnder[id] && place.kind == Place::Kind::Token && !isLeft)
            return true;
    }
    std::set<PlaceId> places = target.identifyingPlaces();
    for (const exchange::Dependency& dependency : target.dependencies)
        places.insert(dependency.subjects.begin(), dependency.subjects.end());
    return std::ranges::any_of(places, [&](PlaceId id) { return isUnder[id]; });
}

/// The key of the IDs and the reference of the IDREFs are the last of their lists.
void leaveIds(FoldedTarget& folded)
{
    exchange::Target& target = folded.target;
    std::set<Role> roles;
    for (PlaceId id = 0; id < target.tree.size(); ++id) {
        const Place& place = target.tree[id];
        if (place.value && !place.value->item)
            roles.insert((place.kind == Place::Kind::Token ? target.tree[place.parent] : place).value->role);
    }
    if (roles.contains(Role::Id))
        target.keys.pop_back();
    if (roles.contains(Role::IdRef))
        target.references.pop_back();
    folded.leavesIds = true;
}

} // namespace

FoldedTarget foldedTargetOf(const ir::Program& mapping)
{
    if (!mapping.foldedCopy())
        return {exchange::Target(mapping)};
    FoldedTarget folded = Unfolder(mapping, true).result();
    if (!isConstrained(folded))
        return folded;
    try {
        return Unfolder(mapping, false).result();
    } catch (const Failure&) {
        leaveIds(folded);
        if (isConstrained(folded))
            throw;
    }
    return folded;
}

} // namespace espalier::backend::xq
