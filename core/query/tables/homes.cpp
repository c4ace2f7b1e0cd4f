#include "query/tables/homes.h"

#include <algorithm>

namespace espalier::query {

using schema::ElementId;

Home HomeFinder::homeFor(storage::MemberId member, const xml::Name& name) const
{
    return {member, !m_layout[member].holder && m_layout.tableOf(member).hasTags ? std::optional(name) : std::nullopt};
}

std::optional<storage::MemberId> HomeFinder::wildcardUnder(storage::MemberId member) const
{
    const schema::Shape& shape = m_layout.shapeOf(member);
    const auto index = shape.childIndex.find(schema::Schema::anyElement);
    return index == shape.childIndex.end() ? std::nullopt : std::optional(m_layout[member].children[index->second]);
}

void HomeFinder::addHomes(const Home& owner, ElementId child, bool mayRepeat, Homes& homes) const
{
    const schema::Shape& shape = m_layout.shapeOf(owner.member);
    const xml::Name& name = m_tree.schema().elements[child].name;
    const auto declared = shape.childIndex.find(child);
    if (declared != shape.childIndex.end())
        homes.insert(homeFor(m_layout[owner.member].children[declared->second], name));
    // Only a survey of the document can tell that a declared child and an admitted namesake never stand together.
    const bool isSurveyed = m_tree.declaredType().shapes != m_tree.documentType().shapes;
    if ((mayRepeat || isSurveyed) &&
        std::ranges::any_of(shape.wildcards, [&](const schema::Wildcard& each) { return each.allows(name.uri); }))
        homes.insert(homeFor(wildcardUnder(owner.member).value(), name));
}

Homes HomeFinder::under(const Home& owner, NodeId element) const
{
    Homes homes;
    for (const ElementId declaration : m_tree[element].declarations())
        addHomes(owner, declaration, m_tree[element].repeats, homes);
    return homes;
}

std::set<std::pair<ElementId, Home>> HomeFinder::below(NodeId element)
{
    std::vector<std::pair<ElementId, Home>> open;
    for (const ElementId declaration : m_tree[element].declarations()) {
        for (const Home& home : of(element))
            open.emplace_back(declaration, home);
    }
    std::set<std::pair<ElementId, Home>> found;
    while (!open.empty()) {
        const auto [parent, home] = open.back();
        open.pop_back();
        for (const auto& [child, index] : m_tree.documentType().shapes->of(parent).childIndex) {
            Homes homes;
            if (child != schema::Schema::anyElement)
                addHomes(home, child, false, homes);
            for (const Home& each : homes) {
                if (found.emplace(child, each).second)
                    open.emplace_back(child, each);
            }
        }
    }
    return found;
}

const Homes& HomeFinder::of(NodeId element)
{
    if (const auto known = m_homes.find(element); known != m_homes.end())
        return known->second;
    const TreeNode& node = m_tree[element];
    const NodeId owner = m_tree.owner(element);
    Homes homes;
    if (element == SchemaTree::root) {
        homes = {homeFor(storage::InlineLayout::root, node.name)};
    } else if (!node.isDescendant()) {
        for (const Home& home : of(owner))
            homes.merge(under(home, element));
    } else {
        const std::vector<ElementId> declarations = node.declarations();
        const auto isWanted = [&](ElementId each) { return std::ranges::count(declarations, each) > 0; };
        if (node.axis != TreeNode::Axis::Descendant && std::ranges::any_of(m_tree[owner].declarations(), isWanted))
            homes = of(owner);
        for (const auto& [declaration, home] : below(owner)) {
            if (node.axis != TreeNode::Axis::Self && isWanted(declaration))
                homes.insert(home);
        }
    }
    // Recursion can lead back to a head through a wildcard.
    m_homes[element] = homes;
    if (m_tree.isHead(element)) {
        for (const auto& [declaration, home] : below(element)) {
            if (m_tree.isSameElement(declaration, node.element))
                m_homes[element].insert(home);
        }
    }
    return m_homes[element];
}

bool HomeFinder::isAlone(NodeId element)
{
    if (m_tree.mayNest(element) || of(element).size() != 1)
        return false;
    const storage::MemberId member = of(element).begin()->member;
    if (element == SchemaTree::root)
        return m_layout.tableOf(member).parents.empty();
    return (m_layout[member].holder || m_layout.tableOf(member).parents.size() == 1) && isAlone(m_tree.owner(element));
}

} // namespace espalier::query
