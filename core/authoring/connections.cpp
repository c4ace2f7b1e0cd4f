#include "authoring/connections.h"

#include "authoring/composing/joins.h"
#include "authoring/drawing/declared_keys.h"
#include "authoring/drawing/links.h"
#include "authoring/drawing/tracing.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

std::string fieldList(const NodePath& owner, const std::vector<NodePath>& fields)
{
    std::vector<std::string> names;
    names.reserve(fields.size());
    for (const NodePath& field : fields)
        names.push_back(field.size() > owner.size() ? field.substr(owner.size() + 1) : ".");
    return joined(names, ", ");
}

void markConstraints(const Draft& draft, std::map<NodePath, Marks>& marks)
{
    for (const DraftConstraint& constraint : draft.constraints()) {
        const NodePath& subject = constraint.subject.path;
        if (!constraint.isKey()) {
            marks[subject].dependency =
                constraint.function + '(' + fieldList(parentOf(subject), constraint.fieldPaths()) + ')';
            marks[subject].dependsOn = constraint.fieldPaths();
            continue;
        }
        marks[subject].keys.push_back(fieldList(subject, constraint.fieldPaths()));
        for (const NodePath& field : constraint.fieldPaths()) {
            marks[field].isKeyField = true;
            marks[field].isGrouped = true;
        }
    }
}

void markDeclaredKeys(const Outline& outline, const OutlineNode& node, Marks& marks)
{
    for (NodePath record = node.path; !record.empty(); record = parentOf(record)) {
        for (const DeclaredKey& key : declaredKeysOf(outline, record)) {
            if (std::ranges::count(key.fields, node.path) > 0)
                (key.isReference() ? marks.isReference : marks.isKeyField) = true;
            if (record == node.path && !key.isReference())
                marks.keys.push_back(fieldList(record, key.fields));
        }
    }
    if (node.valueType && node.valueType->role == schema::SimpleType::Role::IdRef)
        marks.isReference = true;
}

} // namespace

std::vector<Connection> connectionsOf(const CheckedProject& project, const std::set<NodePath>& unfolded)
{
    Draft draft(project);
    std::vector<Connection> connections;
    for (Link& link : linksOf(draft))
        connections.push_back(std::move(link.connection));
    std::ranges::move(trace(draft, Reach::InsideCopies, unfolded).connections, std::back_inserter(connections));
    if (draft.resolver(Side::Source).outline() && draft.resolver(Side::Target).outline()) {
        composing::Manuscript manuscript(project);
        std::ranges::move(composing::joinsOf(manuscript), std::back_inserter(connections));
    }
    std::ranges::stable_sort(connections, {}, &Connection::ruleIndex);
    return connections;
}

Marker::Marker(const CheckedProject& project, Side side) : m_outline(Outline::of(project, side)), m_side(side)
{
    Draft draft(project);
    for (const DraftRule* rule : draft.rules()) {
        const DraftPattern& pattern = rule->pattern(side);
        for (const StepId id : pattern.below()) {
            const DraftStep& step = pattern[id];
            m_marks[step.path].isOptionalInRule |= step.isOptional;
            m_marks[step.path].isOnlyFirst |= !step.positions.empty() && step.positions.front().text == "1";
            m_made[step.path] |= !step.term.empty();
            for (NodePath above = parentOf(step.path); !above.empty(); above = parentOf(above))
                m_made.try_emplace(above, false);
        }
    }
    if (side == Side::Source)
        return;
    markConstraints(draft, m_marks);
    if (m_outline && draft.resolver(Side::Source).outline()) {
        composing::Manuscript manuscript(project);
        for (const composing::Site& site : composing::sitesOf(manuscript).sites)
            m_marks[site.target].isOptionalInRule |= site.step && site.step->optionalMark;
    }
    for (const auto& [path, made] : trace(draft).made) {
        m_made[path] |= made.hasValue;
        if (made.isCopy)
            m_copied.insert(path);
    }
}

bool Marker::isPresent(const OutlineNode& node) const
{
    return node.kind != OutlineNode::Kind::Wildcard && !m_copied.contains(parentOf(node.path)) &&
           (m_made.contains(node.path) || (!node.isRecursive && (node.isRequired() || leadsOpenChoice(node))));
}

bool Marker::leadsOpenChoice(const OutlineNode& node) const
{
    using Kind = schema::Particle::Kind;
    if (!node.inChoice || node.enclosingTypes.empty())
        return false;
    const schema::ContentModel& model = m_outline->type().schema().types[node.enclosingTypes.back()].model;
    const auto isUsed = [&](const auto& self, const schema::Particle& particle) -> bool {
        return particle.kind == Kind::Slot
                   ? m_made.contains(parentOf(node.path) + '/' + model.slots[particle.slot].name.local)
                   : std::ranges::any_of(particle.children, [&](const auto& child) { return self(self, child); });
    };
    const auto needs = [&](const auto& self, const schema::Particle& particle) -> bool {
        if (isNullable(particle))
            return false;
        if (particle.kind == Kind::Slot)
            return model.slots[particle.slot].name == node.declaredName;
        if (particle.kind == Kind::Choice)
            return !particle.children.empty() && !isUsed(isUsed, particle) && self(self, particle.children.front());
        return std::ranges::any_of(particle.children, [&](const auto& child) { return self(self, child); });
    };
    return needs(needs, model.root);
}

bool Marker::lacksValue(const OutlineNode& node) const
{
    const auto made = m_made.find(node.path);
    const bool isMixed = node.kind == OutlineNode::Kind::Element &&
                         m_outline->type().schema().typeOf(node.element).content != schema::Content::Text;
    return node.holdsValue() && !isMixed && !node.hasDefault && (made == m_made.end() || !made->second);
}

Marks Marker::of(const NodePath& path) const
{
    const std::vector<OutlineNode> chain = m_outline ? m_outline->chainTo(path) : std::vector<OutlineNode>();
    if (chain.empty())
        return {};
    const auto known = m_marks.find(path);
    Marks marks = known == m_marks.end() ? Marks() : known->second;
    markDeclaredKeys(*m_outline, chain.back(), marks);
    marks.isUnfed = m_side == Side::Target && lacksValue(chain.back()) &&
                    std::ranges::all_of(chain, [this](const OutlineNode& node) { return isPresent(node); });
    return marks;
}

std::vector<NodePath> Marker::unfed(std::size_t most) const
{
    if (!m_outline || m_side != Side::Target)
        return {};
    std::vector<NodePath> paths;
    std::size_t visitsLeft = 1000 + 100 * most; // Even what is required can unfold exponentially.
    for (std::vector<OutlineNode> open{m_outline->root()}; !open.empty() && paths.size() < most && visitsLeft-- > 0;) {
        const OutlineNode node = std::move(open.back());
        open.pop_back();
        if (lacksValue(node))
            paths.push_back(node.path);
        std::vector<OutlineNode> children = m_outline->children(node);
        std::copy_if(children.rbegin(), children.rend(), std::back_inserter(open),
                     [this](const OutlineNode& child) { return isPresent(child); });
    }
    return paths;
}

} // namespace espalier::authoring
