#include "backend/xquery/grouping/grouping_plan.h"

#include "schema/placeholder.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using exchange::Selection;
using exchange::TargetTree;
using ir::EmitTree;
using ir::NodeId;

/// Shared nulls are numbered without gaps, so this many digits are enough for all that fit in memory.
constexpr int digitsOfSharedNulls = 8;

bool hasOneField(const Selection& selection)
{
    return selection.fields.size() == 1 && selection.fields.front().size() == 1;
}

} // namespace

GroupingPlan::GroupingPlan(const Places& places, const std::vector<RuleSteps>& rules, const ir::Program& mapping)
    : m_places(places), m_target(places.target()), m_rules(rules), m_mapping(mapping), m_uses(places.size())
{
    for (PlaceId id = 1; id < places.size(); ++id)
        m_uses[id].row = places[id].isSingle ? m_uses[places[id].parent].row : id;
    for (std::size_t rule = 0; rule < rules.size(); ++rule)
        noteSteps(rule);
    m_uses[TargetTree::root].mayBeAdded = true;
    for (PlaceId id = 1; id < places.size(); ++id) {
        Use& use = m_uses[id];
        use.mayBeAbsent = use.mayBeAbsent || m_uses[places[id].parent].mayBeAdded;
        use.mayBeAdded = use.mayBeAbsent && places.isRequired(id);
    }
    m_isEnough = m_target.dependencies.empty() &&
                 std::ranges::all_of(m_target.keys, [this](const auto& key) { return noteKey(key); }) &&
                 std::ranges::all_of(m_target.references, [this](const auto& each) { return isMetByItsRules(each); }) &&
                 std::ranges::none_of(places.prefixes().bindings(),
                                      [](const auto& each) { return isReservedPrefix(each.prefix, each.uri); });
    for (PlaceId id = 0; id < places.size(); ++id)
        m_isEnough = m_isEnough && (!m_uses[id].canExist() || isSimple(id));
}

void GroupingPlan::noteSteps(std::size_t rule)
{
    const EmitTree& to = m_mapping.rules[rule].to;
    const std::vector<PlaceId>& placeOf = m_target.stepPlaces[rule];
    std::vector<NodeId> rowStepOf(to.nodes.size(), EmitTree::document);
    std::set<std::pair<NodeId, PlaceId>> made;
    for (NodeId id = 1; id < to.nodes.size(); ++id) {
        const RuleSteps::Step& step = m_rules[rule][id];
        const PlaceId place = placeOf[id];
        Use& use = m_uses[place];
        const bool makesNode = to.nodes[id].kind == ir::Emit::Kind::Node;
        rowStepOf[id] = m_places[place].isSingle || !makesNode ? rowStepOf[to.nodes[id].parent] : id;
        use.isGiven = true;
        use.isRepeatedInRow = !made.emplace(rowStepOf[id], place).second || use.isRepeatedInRow ||
                              to.nodes[id].scope != to.nodes[rowStepOf[id]].scope;
        use.isValued = use.isValued || !isBlank(step, place);
        use.mayLackValue = use.mayLackValue || isBlank(step, place);
        use.hasSharedNulls = use.hasSharedNulls || (step.mayBeNull && !isBlank(step, place));
        for (const PlaceId child : makesNode ? std::span(m_places[place].children) : std::span<const PlaceId>()) {
            const auto isSure = [&](NodeId each) {
                return placeOf[each] == child && !m_rules[rule][each].guard &&
                       to.nodes[each].scope == to.nodes[id].scope;
            };
            m_uses[child].mayBeAbsent =
                m_uses[child].mayBeAbsent || std::ranges::none_of(to.nodes[id].children, isSure);
        }
    }
}

bool GroupingPlan::isBlank(const RuleSteps::Step& step, PlaceId place) const
{
    return !step.value || (step.isOwnNull && m_places[place].needsValue);
}

bool GroupingPlan::noteKey(const exchange::Identity& key)
{
    for (const Selection& selection : key.selections) {
        const PlaceId row = m_uses[selection.node].row;
        std::vector<PlaceId> fields;
        for (const std::vector<PlaceId>& holders : selection.fields) {
            const PlaceId field = holders.front();
            if (holders.size() > 1 || m_uses[field].row != row || m_places[field].defaultValue ||
                !m_places[field].value)
                return false;
            m_uses[field].isInKey = true;
            fields.push_back(field);
        }
        if (key.selections.size() > 1 && (!hasOneField(selection) || m_uses[key.scope].row != TargetTree::root))
            return false;
        if (m_uses[key.scope].row == row)
            continue;
        std::ranges::sort(fields);
        Use& use = m_uses[row];
        if (fields.empty() || m_uses[m_places[row].parent].row != m_uses[key.scope].row ||
            (!use.key.empty() && use.key != fields))
            return false;
        use.key = fields;
    }
    return true;
}

bool GroupingPlan::isMerged(PlaceId place) const
{
    const PlaceId row = m_uses[place].row;
    return row == TargetTree::root || !m_uses[row].key.empty() || m_uses[place].isRepeatedInRow;
}

bool GroupingPlan::mayBeBlank(PlaceId place) const
{
    return (m_places[place].needsValue || m_places[place].isFixed) &&
           (m_uses[place].mayLackValue || m_uses[place].mayBeAdded);
}

bool GroupingPlan::isSimple(PlaceId place) const
{
    const Place& own = m_places[place];
    const Use& use = m_uses[place];
    // A DTD leaves the namespace of a name to the attributes around it.
    const bool hasLoosePrefix = xml::isNamespaceDeclaration(own.name.local) ||
                                (!xml::prefixOf(own.name.local).empty() && xml::prefixOf(own.name.local) != "xml");
    if (own.tokens || own.texts || m_target.tree.nilOf(place) || hasLoosePrefix ||
        (own.kind == Place::Kind::Element && !m_target.contents.at(place).isPlain()))
        return false;
    if (own.value && own.value->holdsNames())
        return false;
    const bool isKeyField = std::ranges::count(m_uses[use.row].key, place) > 0;
    if (isKeyField && use.isRepeatedInRow)
        return false;
    if (use.hasSharedNulls && ((isMerged(place) && !isKeyField) || own.isFixed || m_places.prefersNil(place) ||
                               m_places.labelDigits(place) < digitsOfSharedNulls))
        return false;
    // All blanks of one place would get the same placeholder.
    return !mayBeBlank(place) || own.isFixed || m_places.labelDigits(place) == Places::anyDigits ||
           (!use.isInKey && schema::Placeholders(own.value).next());
}

bool GroupingPlan::isMetByItsRules(const exchange::Reference& reference) const
{
    if (m_uses[reference.referrers.scope].row != TargetTree::root)
        return false;
    return std::ranges::all_of(reference.referrers.selections, [&](const Selection& selection) {
        if (!hasOneField(selection))
            return false;
        const PlaceId field = selection.fields.front().front();
        bool isMet = !mayBeBlank(field) && !m_places[field].defaultValue;
        for (std::size_t rule = 0; rule < m_rules.size(); ++rule) {
            for (NodeId id = 1; id < m_target.stepPlaces[rule].size(); ++id)
                isMet = isMet && (m_target.stepPlaces[rule][id] != field || givesHolder(rule, id, reference));
        }
        return isMet;
    });
}

/// Whether each firing that gives the referrer its value also gives a node that it can refer to.
bool GroupingPlan::givesHolder(std::size_t rule, NodeId referrer, const exchange::Reference& reference) const
{
    const std::vector<ir::Emit>& steps = m_mapping.rules[rule].to.nodes;
    const std::vector<PlaceId>& placeOf = m_target.stepPlaces[rule];
    const schema::SimpleType& type = *m_places[placeOf[referrer]].value;
    for (NodeId id = 1; id < steps.size() && steps[referrer].value; ++id) {
        const auto isHere = [&](const Selection& each) {
            return hasOneField(each) && each.fields.front().front() == placeOf[id];
        };
        if (!steps[id].value || steps[id].value->term != steps[referrer].value->term ||
            std::ranges::none_of(reference.holders.selections, isHere))
            continue;
        const schema::SimpleType& held = *m_places[placeOf[id]].value;
        bool isSure = held.primitive == type.primitive && held.whitespace == type.whitespace &&
                      !m_rules[rule][id].isOptional && steps[id].scope == steps[referrer].scope;
        for (NodeId above = steps[id].parent; above != EmitTree::document; above = steps[above].parent)
            isSure = isSure && !m_rules[rule][above].guard;
        if (isSure)
            return true;
    }
    return false;
}

} // namespace espalier::backend::xq
