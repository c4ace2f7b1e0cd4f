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

bool areAlike(const schema::SimpleType& a, const schema::SimpleType& b)
{
    const auto isAtomic = [](const schema::SimpleType& type) { return !type.item && type.members.empty(); };
    return &a == &b || (a.builtin == b.builtin && a.whitespace == b.whitespace && isAtomic(a) && isAtomic(b));
}

} // namespace

std::vector<ElementId> TreeNode::declarations() const
{
    std::vector<ElementId> all{element};
    std::ranges::copy(namesakes, std::back_inserter(all));
    return all;
}

SchemaTree::SchemaTree(schema::DocumentType declared, schema::DocumentType widened)
    : m_declared(std::move(declared)), m_type(std::move(widened)), m_attributes(1)
{
    m_entries.push_back({{.name = schema().elements[m_type.root].name, .element = m_type.root}});
    m_entries.push_back({{.kind = TreeNode::Kind::Attribute,
                          .name = {{}, std::string(fileLabel)},
                          .depth = 1,
                          .attribute = &m_attributes.front()}});
}

bool SchemaTree::hasWildcards() const
{
    const auto isOpen = [this](ElementId element) {
        return element == schema::Schema::anyElement || m_type.shapes->of(element).hasOtherAttributes;
    };
    return isOpen(m_type.root) || leadsTo(root, isOpen);
}

NodeId SchemaTree::add(TreeNode node) const
{
    Entry& parent = m_entries[node.parent];
    node.depth = parent.node.depth + 1;
    node.isOnPath = node.isDescendant() || parent.node.isOnPath || parent.node.head;
    (node.isDescendant() ? parent.descendants : parent.children).push_back(m_entries.size());
    m_entries.push_back({std::move(node)});
    return m_entries.size() - 1;
}

NodeId SchemaTree::descendantsOf(NodeId node, TreeNode::Axis axis, const xml::Name& name,
                                 const std::vector<ElementId>& declarations, bool isBearer) const
{
    for (const NodeId known : m_entries[node].descendants) {
        if ((*this)[known].axis == axis && (*this)[known].name == name && (*this)[known].isBearer == isBearer &&
            (*this)[known].declarations() == declarations)
            return known;
    }
    return add({.name = name,
                .parent = node,
                .repeats = true,
                .element = declarations.front(),
                .axis = axis,
                .namesakes = {declarations.begin() + 1, declarations.end()},
                .isBearer = isBearer});
}

NodeId SchemaTree::attributeOf(NodeId element, const xml::Name& name) const
{
    return *std::ranges::find_if(
        children(element), [&](NodeId child) { return (*this)[child].isAttribute() && (*this)[child].name == name; });
}

void SchemaTree::unfold(NodeId element) const
{
    Entry& entry = m_entries[element];
    if (std::exchange(entry.isUnfolded, true) || entry.node.kind != TreeNode::Kind::Element)
        return;
    const auto isAlike = [&](ElementId other) { return isSameElement(other, entry.node.element); };
    if (!entry.node.isBearer && std::ranges::all_of(entry.node.namesakes, isAlike))
        unfoldDeclaration(element);
    else
        unfoldNamesakes(element);
}

/// Their children go by name alone, and form no groups.
void SchemaTree::unfoldNamesakes(NodeId element) const
{
    std::map<xml::Name, schema::Attribute*> attributes;
    std::map<xml::Name, NodeId> children;
    for (const ElementId declaration : (*this)[element].declarations()) {
        const schema::Shape& shape = m_type.shapes->of(declaration);
        for (const schema::Attribute* attribute : shape.attributes) {
            schema::Attribute*& own = attributes[attribute->name];
            if (!own) {
                own = &m_attributes.emplace_back(schema::Attribute{attribute->name, attribute->type});
                add({.kind = TreeNode::Kind::Attribute, .name = own->name, .parent = element, .attribute = own});
            } else if (!areAlike(*own->type, *attribute->type)) {
                own->type = schema::textType();
            }
        }
        for (const auto& [child, index] : std::map(shape.childIndex.begin(), shape.childIndex.end())) {
            if (child == schema::Schema::anyElement)
                continue;
            const auto [entry, isNew] = children.try_emplace(schema().elements[child].name);
            if (isNew)
                entry->second = add({.name = entry->first, .parent = element, .element = child});
            TreeNode& own = m_entries[entry->second].node;
            own.repeats = own.repeats || shape.children[index].occurs.max > 1;
            if (m_entries[element].byDeclaration.emplace(child, entry->second).second && !isNew)
                own.namesakes.push_back(child);
        }
    }
}

void SchemaTree::unfoldDeclaration(NodeId element) const
{
    Entry& entry = m_entries[element];
    const bool stopsAtRepeats = !entry.node.isOnPath && !entry.node.head;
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
                        .head = stopsAtRepeats ? namesakeAbove(element, child) : std::nullopt});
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
    static const std::vector<NodeId> none;
    if ((*this)[node].head)
        return none;
    unfold(node);
    return m_entries[node].children;
}

std::vector<NodeId> SchemaTree::namedChildren(NodeId node) const
{
    return (*this)[node].head ? std::vector<NodeId>() : stepsFrom(node);
}

std::vector<NodeId> SchemaTree::stepsFrom(NodeId node) const
{
    unfold(node);
    std::vector<NodeId> named;
    for (const NodeId child : m_entries[node].children) {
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
        entry.isHead = entry.node.kind == TreeNode::Kind::Element && !entry.node.isOnPath &&
                       m_type.shapes->isRecursive(schema().elements[entry.node.element].type) &&
                       leadsTo(node, [&](ElementId child) { return isSameElement(child, entry.node.element); });
    }
    return *entry.isHead;
}

bool SchemaTree::isInRecursion(NodeId node) const
{
    return std::ranges::any_of(chain(node), [this](NodeId above) { return isHead(above); });
}

bool SchemaTree::mayNest(NodeId node) const
{
    return (*this)[node].isOnPath || isInRecursion(node);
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
    const auto isLeaf = [this](ElementId each) { return m_type.shapes->of(each).children.empty(); };
    return at.isAttribute() || (!at.isGroup() && isLeaf(at.element) && std::ranges::all_of(at.namesakes, isLeaf));
}

bool SchemaTree::isStructure(NodeId node) const
{
    const auto holdsOnlyElements = [this](ElementId element) {
        return schema().typeOf(element).content == schema::Content::Elements;
    };
    return node != file && !isValued(node) && std::ranges::all_of((*this)[node].declarations(), holdsOnlyElements);
}

const schema::SimpleType& SchemaTree::valueType(NodeId node) const
{
    const TreeNode& at = (*this)[node];
    if (at.isAttribute())
        return *at.attribute->type;
    const schema::SimpleType& own = *schema().typeOf(at.element).value;
    const auto hasIt = [&](ElementId other) { return areAlike(own, *schema().typeOf(other).value); };
    return std::ranges::all_of(at.namesakes, hasIt) ? own : *schema::textType();
}

std::optional<std::string> SchemaTree::defaultOf(NodeId node) const
{
    const TreeNode& at = (*this)[node];
    if (at.isAttribute())
        return at.attribute->defaultValue;
    const std::optional<std::string>& own = schema().defaultByName(at.element);
    const auto hasIt = [&](ElementId other) { return schema().defaultByName(other) == own; };
    if (!std::ranges::all_of(at.namesakes, hasIt))
        throw Failure(schema().elements[at.element].refusalOfVariants());
    return own;
}

bool SchemaTree::isNillable(NodeId node) const
{
    return std::ranges::any_of((*this)[node].declarations(),
                               [this](ElementId each) { return schema().elements[each].nillable; });
}

std::string SchemaTree::wordFor(NodeId node) const
{
    const TreeNode& at = (*this)[node];
    if (node == file)
        return "file";
    return at.isGroup() ? "group" : at.isBearer ? "element" : at.name.local;
}

std::string SchemaTree::label(NodeId node) const
{
    const TreeNode& at = (*this)[node];
    if (node == file || at.isBearer)
        return at.isBearer ? "*" : at.name.local;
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
        prefix != schema().prefixes.end() && node != root &&
        std::ranges::any_of(at.isDescendant() ? m_entries[at.parent].descendants : stepsFrom(owner(node)), isRival);
    return (at.isAttribute() ? "@" : "") + xml::qualifiedName(needsPrefix ? prefix->second : "", at.name.local);
}

std::string SchemaTree::path(NodeId node) const
{
    if ((*this)[node].axis == TreeNode::Axis::Self)
        return path(owner(node));
    return (node == root ? "" : path(owner(node))) + ((*this)[node].isDescendant() ? "//" : "/") + label(node);
}

} // namespace espalier::query
