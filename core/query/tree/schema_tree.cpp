#include "query/tree/schema_tree.h"

#include "base/text_tools.h"

#include <algorithm>
#include <utility>

namespace espalier::query {
namespace {

using schema::ElementId;
using schema::Particle;

/// Finds the repeated sequences in content models. A child belongs to the first one that mentions it.
class GroupFinder {
public:
    struct Group {
        std::optional<std::size_t> outer;
        schema::ContentModel round;
        std::optional<NodeId> node;
    };
    struct Membership {
        std::size_t group = 0;
        bool repeats = false;
    };

    GroupFinder(const schema::Schema& schema, const schema::Shape& shape, schema::TypeId type) : m_shape(shape)
    {
        visit(schema.types[type].model, schema.types[type].model.root, false, std::nullopt);
        for (const schema::TypeId derived : schema.types[type].derived)
            visit(schema.types[derived].model, schema.types[derived].model.root, false, std::nullopt);
    }

    std::vector<Group> groups;
    std::map<std::size_t, Membership> memberships; ///< By the child's index in the shape.

    /// Whether positions in a round can be told from names alone.
    static bool mentionsEachOnce(const schema::ContentModel& round)
    {
        return std::ranges::all_of(round.mentions(), [](std::size_t count) { return count <= 1; });
    }

private:
    void collectFree(const schema::ContentModel& model, const Particle& particle, std::set<std::size_t>& free) const
    {
        if (particle.kind == Particle::Kind::Slot && !model.slots[particle.slot].wildcard) {
            if (const std::size_t child = m_shape.childIndex.at(model.slots[particle.slot].element);
                !memberships.contains(child))
                free.insert(child);
        }
        for (const Particle& child : particle.children)
            collectFree(model, child, free);
    }

    void visit(const schema::ContentModel& model, const Particle& particle, bool repeats,
               std::optional<std::size_t> group)
    {
        repeats = repeats || particle.occurs.max > 1;
        if (particle.kind == Particle::Kind::Slot && group) {
            memberships.try_emplace(m_shape.childIndex.at(model.slots[particle.slot].element),
                                    Membership{*group, repeats || !mentionsEachOnce(groups[*group].round)});
        }
        if (particle.kind == Particle::Kind::Sequence && repeats && particle.children.size() > 1) {
            std::set<std::size_t> free;
            collectFree(model, particle, free);
            if (free.size() > 1) {
                groups.push_back({group, {model.slots, particle}});
                groups.back().round.root.occurs = {};
                group = groups.size() - 1;
                repeats = false;
            }
        }
        for (const Particle& child : particle.children)
            visit(model, child, repeats, group);
    }

    const schema::Shape& m_shape;
};

std::set<std::pair<NodeId, NodeId>> neighboursIn(const schema::ContentModel& round,
                                                 const std::map<schema::SlotId, NodeId>& members)
{
    // What stands between two members may be no member itself, so the wider relation is used where it is exact.
    const bool isExact = GroupFinder::mentionsEachOnce(round);
    std::set<std::pair<NodeId, NodeId>> pairs;
    for (const auto& [first, firstNode] : members) {
        for (const auto& [second, secondNode] : members) {
            if (isExact ? round.mayPrecede(first, second) : round.mayAdjoin(first, second))
                pairs.emplace(firstNode, secondNode);
        }
    }
    return pairs;
}

} // namespace

SchemaTree::SchemaTree(schema::DocumentType type) : m_type(std::move(type))
{
    m_entries.push_back({{.name = schema().elements[m_type.root].name, .element = m_type.root}});
}

NodeId SchemaTree::add(TreeNode node) const
{
    node.depth = (*this)[node.parent].depth + 1;
    m_entries[node.parent].children.push_back(m_entries.size());
    m_entries.push_back({std::move(node)});
    return m_entries.size() - 1;
}

void SchemaTree::unfold(NodeId element) const
{
    Entry& entry = m_entries[element];
    if (std::exchange(entry.isUnfolded, true) || entry.node.kind != TreeNode::Kind::Element || entry.node.head)
        return;
    const schema::Shape& shape = m_type.shapes->of(entry.node.element);
    for (const schema::Attribute* attribute : shape.attributes) {
        if (!xml::isNamespaceDeclaration(attribute->name.local))
            add({.kind = TreeNode::Kind::Attribute,
                 .name = attribute->name,
                 .parent = element,
                 .attribute = attribute});
    }

    GroupFinder finder(schema(), shape, schema().elements[entry.node.element].type);
    const std::function<NodeId(std::optional<std::size_t>)> holder = [&](std::optional<std::size_t> index) {
        if (!index)
            return element;
        GroupFinder::Group& group = finder.groups[*index];
        if (!group.node)
            group.node = add({.kind = TreeNode::Kind::Group, .parent = holder(group.outer), .repeats = true});
        return *group.node;
    };
    std::map<std::size_t, NodeId> nodes;
    for (std::size_t i = 0; i < shape.children.size(); ++i) {
        const ElementId child = shape.children[i].element;
        if (child == schema::Schema::anyElement)
            continue;
        const auto membership = finder.memberships.find(i);
        const bool isMember = membership != finder.memberships.end();
        nodes[i] = add({.name = schema().elements[child].name,
                        .parent = isMember ? holder(membership->second.group) : element,
                        .repeats = isMember ? membership->second.repeats : shape.children[i].occurs.max > 1,
                        .element = child,
                        .head = namesakeAbove(element, child)});
    }
    for (const auto& [declaration, index] : shape.childIndex) {
        if (nodes.contains(index))
            entry.byDeclaration[declaration] = nodes[index];
    }

    for (const GroupFinder::Group& group : finder.groups) {
        std::map<schema::SlotId, NodeId> members;
        for (schema::SlotId slot = 0; group.node && slot < group.round.slots.size(); ++slot) {
            const auto member = entry.byDeclaration.find(group.round.slots[slot].element);
            if (member != entry.byDeclaration.end() && isWithin(member->second, *group.node)) {
                members[slot] = member->second;
                m_entries[*group.node].node.members.push_back(member->second);
            }
        }
        if (group.node)
            m_entries[*group.node].node.neighbours = neighboursIn(group.round, members);
    }
}

bool SchemaTree::isSameElement(ElementId a, ElementId b) const
{
    const std::vector<schema::Element>& elements = schema().elements;
    return elements[a].type == elements[b].type && elements[a].name == elements[b].name;
}

std::optional<NodeId> SchemaTree::namesakeAbove(NodeId node, ElementId element) const
{
    for (;; node = (*this)[node].parent) {
        if (!(*this)[node].isGroup() && isSameElement((*this)[node].element, element))
            return node;
        if (node == root)
            return std::nullopt;
    }
}

const std::vector<NodeId>& SchemaTree::children(NodeId node) const
{
    unfold(node);
    return m_entries[node].children;
}

std::vector<NodeId> SchemaTree::namedChildren(NodeId node) const
{
    std::vector<NodeId> named;
    for (const NodeId child : children(node)) {
        if ((*this)[child].isGroup())
            std::ranges::copy((*this)[child].members, std::back_inserter(named));
        else
            named.push_back(child);
    }
    return named;
}

std::optional<NodeId> SchemaTree::childFor(NodeId element, ElementId declaration) const
{
    unfold(element);
    const auto found = m_entries[element].byDeclaration.find(declaration);
    return found == m_entries[element].byDeclaration.end() ? std::nullopt : std::optional(found->second);
}

std::vector<NodeId> SchemaTree::chain(NodeId node) const
{
    std::vector<NodeId> nodes((*this)[node].depth + 1);
    for (auto at = nodes.rbegin(); at != nodes.rend(); ++at)
        *at = std::exchange(node, (*this)[node].parent);
    return nodes;
}

bool SchemaTree::isWithin(NodeId node, NodeId ancestor) const
{
    return commonAncestor(node, ancestor) == ancestor;
}

NodeId SchemaTree::commonAncestor(NodeId a, NodeId b) const
{
    while (a != b) {
        NodeId& deeper = (*this)[a].depth > (*this)[b].depth ? a : b;
        deeper = (*this)[deeper].parent;
    }
    return a;
}

NodeId SchemaTree::owner(NodeId node) const
{
    const NodeId parent = (*this)[node].parent;
    return (*this)[parent].isGroup() ? owner(parent) : parent;
}

bool SchemaTree::isHead(NodeId node) const
{
    Entry& entry = m_entries[node];
    if (!entry.isHead) {
        entry.isHead = entry.node.kind == TreeNode::Kind::Element &&
                       m_type.shapes->isRecursive(schema().elements[entry.node.element].type) &&
                       leadsTo(node, [&](ElementId child) { return isSameElement(child, entry.node.element); });
    }
    return *entry.isHead;
}

bool SchemaTree::leadsTo(NodeId node, const std::function<bool(ElementId)>& isWanted) const
{
    if ((*this)[node].kind != TreeNode::Kind::Element || (*this)[node].head)
        return false;
    std::vector<schema::TypeId> open{schema().elements[(*this)[node].element].type};
    std::vector<bool> isSeen(schema().types.size());
    for (std::size_t next = 0; next < open.size(); ++next) {
        for (const schema::Shape::Child& child : m_type.shapes->ofType(open[next]).children) {
            const schema::TypeId type = schema().elements[child.element].type;
            if (isWanted(child.element))
                return true;
            if (!isSeen[type] && !namesakeAbove(node, child.element)) {
                isSeen[type] = true;
                open.push_back(type);
            }
        }
    }
    return false;
}

bool SchemaTree::isValued(NodeId node) const
{
    const TreeNode& at = (*this)[node];
    return at.isAttribute() || (!at.isGroup() && m_type.shapes->of(at.element).children.empty());
}

const schema::SimpleType& SchemaTree::valueType(NodeId node) const
{
    const TreeNode& at = (*this)[node];
    return at.isAttribute() ? *at.attribute->type : *schema().typeOf(at.element).value;
}

std::string SchemaTree::label(NodeId node) const
{
    const TreeNode& at = (*this)[node];
    if (at.isGroup()) {
        std::vector<std::string> parts;
        for (const NodeId child : children(node))
            parts.push_back(label(child));
        return '(' + joined(parts, ", ") + ')';
    }
    const auto isRival = [&](NodeId other) {
        return other != node && (*this)[other].kind == at.kind && (*this)[other].name.local == at.name.local;
    };
    const auto prefix = schema().prefixes.find(at.name.uri);
    const bool needsPrefix =
        prefix != schema().prefixes.end() && node != root && std::ranges::any_of(namedChildren(owner(node)), isRival);
    return (at.isAttribute() ? "@" : "") + xml::qualifiedName(needsPrefix ? prefix->second : "", at.name.local);
}

std::string SchemaTree::path(NodeId node) const
{
    return (node == root ? "" : path(owner(node))) + '/' + label(node);
}

} // namespace espalier::query
