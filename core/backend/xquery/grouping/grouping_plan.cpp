#include "backend/xquery/grouping/grouping_plan.h"

#include "exchange/chase/merging.h"
#include "schema/placeholder.h"
#include "synthesis/type_inclusion.h"

#include <algorithm>
#include <utility>

namespace espalier::backend::xq {
namespace {

using exchange::Selection;
using exchange::TargetTree;
using ir::EmitTree;
using ir::NodeId;

bool hasOneField(const Selection& selection)
{
    return selection.fields.size() == 1 && selection.fields.front().size() == 1;
}

} // namespace

GroupingPlan::GroupingPlan(const Places& places, const std::vector<RuleSteps>& rules, const ir::Program& mapping,
                           KeptCopies* kept)
    : m_places(places), m_target(places.target()), m_rules(rules), m_mapping(mapping), m_kept(kept),
      m_uses(places.size())
{
    for (PlaceId id = 1; id < places.size(); ++id)
        m_uses[id].row = places[id].isSingle ? m_uses[places[id].parent].row : id;
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
        const ir::Rule& own = rules[rule].rule();
        const Walk start{.rule = rule,
                         .scope = own.firing,
                         .isOnce = rules[rule].runsAtMostOnce(own.firing),
                         .mayBeAlike = rules[rule].mayHaveEqualRows(own.firing)};
        for (const NodeId root : own.to.nodes[EmitTree::document].children)
            noteNode(root, TargetTree::root, walkTo(root, start));
    }
    m_uses[TargetTree::root].mayBeAbsent = true;
    for (const auto& [rule, root] : m_uses[TargetTree::root].makers) {
        if (rules[rule].firesOnce())
            noteSureNodes(rule, root, TargetTree::root);
    }
    if (m_uses[TargetTree::root].mayBeAbsent)
        noteAdded(TargetTree::root);
    for (PlaceId id = 0; id < places.size(); ++id) {
        if (m_uses[id].isBuilt)
            noteNeeds(id);
    }

    m_isEnough =
        m_isEnough && std::ranges::all_of(m_target.keys, [this](const auto& key) { return noteKey(key); }) &&
        std::ranges::all_of(m_target.references,
                            [this](const auto& each) { return isMetByItsRules(each) || noteReferral(each); }) &&
        std::ranges::all_of(m_target.dependencies, [this](const auto& each) { return noteDependency(each); }) &&
        // What is added for one reference may have another.
        std::ranges::all_of(m_target.references,
                            [this](const exchange::Reference& each) {
                                return std::ranges::none_of(each.referrers.selections, [this](const Selection& own) {
                                    return mayBeBlank(own.fields.front().front());
                                });
                            }) &&
        std::ranges::none_of(places.prefixes().bindings(),
                             [](const auto& each) { return isReservedPrefix(each.prefix, each.uri); });
    if (m_isEnough)
        seal();
    for (PlaceId id = 0; id < places.size(); ++id)
        m_isEnough = m_isEnough && (!m_uses[id].canExist() || isSimple(id));
}

GroupingPlan::Walk GroupingPlan::walkTo(NodeId step, Walk walk) const
{
    const RuleSteps& steps = m_rules[walk.rule];
    const ir::ScopeId own = steps.rule().to.nodes[step].scope;
    // Rows of an inner loop can be equal for different rows of an outer one.
    walk.mayBeAlike = walk.mayBeAlike || (own != walk.scope && !walk.isOnce);
    for (ir::ScopeId loop = own; loop != walk.scope; loop = steps.rule().scopes[loop].parent.value()) {
        const bool isOnce = steps.runsAtMostOnce(loop);
        walk.isOnce = walk.isOnce && isOnce;
        walk.mayBeAlike = walk.mayBeAlike ||
                          (loop == own ? steps.mayHaveEqualRows(loop) : !isOnce && !steps.rule().scopes[own].isOfCopy);
    }
    walk.scope = own;
    return walk;
}

void GroupingPlan::noteItems(const std::vector<NodeId>& items, PlaceId parent, const Walk& around)
{
    const RuleSteps& steps = m_rules[around.rule];
    const EmitTree& to = steps.rule().to;
    for (const NodeId id : items) {
        const ir::Emit& emit = to.nodes[id];
        Walk walk = walkTo(id, around);
        if (emit.kind == ir::Emit::Kind::Node) {
            noteNode(id, m_places.childOf(parent, emit), std::move(walk));
        } else if (givesText(to, id, parent)) {
            m_uses[m_places.homeOf(parent)].hasTexts = true;
            m_isEnough = m_isEnough && !steps[id].mayBeNull;
        } else if (emit.kind != ir::Emit::Kind::Copy) {
            m_uses[parent].hasValueItems = true;
            noteValue(walk.rule, id, parent);
        } else if (emit.content && walk.contents.insert(*emit.content).second) {
            walk.scope = steps.contents().scopeOf(*emit.content);
            noteItems(to.nodes[*emit.content].children, parent, walk);
        } else {
            m_isEnough = false;
        }
    }
}

void GroupingPlan::noteNode(NodeId id, PlaceId place, Walk walk)
{
    const RuleSteps& steps = m_rules[walk.rule];
    const std::vector<ir::Emit>& emits = steps.rule().to.nodes;
    Use& use = m_uses[place];
    schema::Count& count = m_counts[{walk.row, place}];
    count = schema::plus(count, walk.isOnce ? 1 : schema::unbounded);
    use.most = std::max(use.most, count);
    use.mayBeAlike = use.mayBeAlike || walk.mayBeAlike;
    const bool startsRow = !m_places[place].isSingle || m_places.isFolded(place);
    if (std::ranges::count(use.makers, std::pair(walk.rule, id)) == 0)
        use.makers.emplace_back(walk.rule, id);
    else if (startsRow)
        return;
    if (m_places.isFolded(place))
        m_mustBeSealed.insert(place);
    if (startsRow)
        walk = {.rule = walk.rule, .scope = walk.scope, .row = ++m_rows};
    walk.contents.clear();

    if (const KeptCopies::Exceptions* exceptions = exceptionsOf(walk.rule, id, place)) {
        m_mustBeSealed.insert(place);
        // Its content is known to be valid, so no two of its children compete for a place.
        for (const auto& [name, items] : *exceptions) {
            for (const NodeId item : items) {
                const PlaceId child = m_places.childOf(place, emits[item]);
                if (!emits[item].isAttribute)
                    m_mustBeSealed.insert(child);
                noteNode(item, child, {.rule = walk.rule, .scope = emits[item].scope, .row = ++m_rows});
            }
        }
        return;
    }
    use.isBuilt = true;
    noteValue(walk.rule, id, place);
    noteItems(emits[id].children, place, walk);
    std::set<PlaceId> sure;
    noteSureChildren(walk.rule, id, place, sure);
    for (const PlaceId child : m_places[m_places.homeOf(place)].children)
        m_uses[child].mayBeAbsent = m_uses[child].mayBeAbsent || !sure.contains(child);
    use.mayLackValue = use.mayLackValue || (isBlank(steps[id], place) && !sure.contains(place));
}

void GroupingPlan::noteValue(std::size_t rule, NodeId id, PlaceId place)
{
    const RuleSteps::Step& step = m_rules[rule][id];
    if (isBlank(step, place))
        return;
    const ir::Rule& own = m_rules[rule].rule();
    Use& use = m_uses[place];
    use.isValued = true;
    use.hasSharedNulls = use.hasSharedNulls || step.mayBeNull;
    use.needsCheck =
        use.needsCheck || !m_places[place].value ||
        (m_mapping.source->schema().isInferred && m_places[place].value->check) ||
        !synthesis::alwaysFits(own.to.nodes[id].value->term, own, *m_mapping.source, *m_places[place].value);
}

/// The place itself stands for its value.
void GroupingPlan::noteSureChildren(std::size_t rule, NodeId id, PlaceId place, std::set<PlaceId>& sure) const
{
    const RuleSteps& steps = m_rules[rule];
    const EmitTree& to = steps.rule().to;
    const ir::ScopeId scope = to.nodes[id].content ? steps.contents().scopeOf(id) : to.nodes[id].scope;
    for (const NodeId child : m_isEnough ? to.nodes[id].children : std::vector<NodeId>()) {
        const ir::Emit& emit = to.nodes[child];
        if (emit.scope != scope || !steps[child].isSure())
            continue;
        if (emit.kind == ir::Emit::Kind::Node)
            sure.insert(m_places.childOf(place, emit));
        else if (emit.content)
            noteSureChildren(rule, *emit.content, place, sure);
        else if (!givesText(to, child, place) && !isBlank(steps[child], place))
            sure.insert(place);
    }
}

/// What a rule that always fires gives to the root's row is there, whatever the other rules give.
void GroupingPlan::noteSureNodes(std::size_t rule, NodeId id, PlaceId place)
{
    const ir::Rule& own = m_rules[rule].rule();
    if (own.to.nodes[id].scope != own.firing || !m_rules[rule][id].isSure() || !m_places[place].isSingle ||
        (place != TargetTree::root && m_places.isFolded(m_places[place].parent)))
        return;
    m_uses[place].mayBeAbsent = false;
    for (const NodeId child : own.to.nodes[id].children) {
        if (own.to.nodes[child].kind == ir::Emit::Kind::Node)
            noteSureNodes(rule, child, m_places.childOf(place, own.to.nodes[child]));
    }
}

void GroupingPlan::noteAdded(PlaceId place)
{
    if (std::exchange(m_uses[place].mayBeAdded, true))
        return;
    for (const PlaceId child : m_places[m_places.homeOf(place)].children)
        m_uses[child].mayBeAbsent = true;
    noteNeeds(place);
}

void GroupingPlan::noteNeeds(PlaceId place)
{
    if (m_places[place].kind != Place::Kind::Element)
        return;
    const PlaceId home = m_places.homeOf(place);
    if (!m_needs.contains(home)) {
        std::optional<ContentNeeds> needs =
            needsOf(home, m_places, [this](PlaceId child) { return m_uses[child].isGiven(); });
        m_isEnough = m_isEnough && needs;
        m_needs.emplace(home, std::move(needs).value_or(ContentNeeds()));
    }
    const auto isSure = [this](PlaceId child) { return !m_uses[child].mayBeAbsent; };
    for (const auto& [child, need] : m_needs.at(home).needs) {
        if (!isSure(child) && std::ranges::none_of(need.withNoneOf, isSure))
            noteAdded(child);
    }
}

bool GroupingPlan::isBlank(const RuleSteps::Step& step, PlaceId place) const
{
    return !step.value || (step.isOwnNull && m_places[place].needsValue);
}

bool GroupingPlan::givesText(const EmitTree& to, NodeId step, PlaceId place) const
{
    const ir::Emit& emit = to.nodes[step];
    const auto isCopy = [&](NodeId each) { return to.nodes[each].kind == ir::Emit::Kind::Copy; };
    return emit.kind == ir::Emit::Kind::Text ||
           (emit.kind == ir::Emit::Kind::Value && m_places[m_places.homeOf(place)].texts &&
            (isCopy(emit.parent) || std::ranges::any_of(to.nodes[emit.parent].children, isCopy)));
}

const KeptCopies::Exceptions* GroupingPlan::exceptionsOf(std::size_t rule, NodeId step, PlaceId place) const
{
    const std::optional<NodeId> copy = m_kept ? m_kept->wholeCopyIn(rule, step) : std::nullopt;
    return copy ? m_kept->exceptionsOf(rule, *m_rules[rule].rule().to.nodes[*copy].content, place) : nullptr;
}

void GroupingPlan::keepAsRows(PlaceId top, PlaceId bottom)
{
    m_read.insert(top);
    for (const PlaceId place : m_target.tree.path(top, bottom))
        m_read.insert(place);
}

bool GroupingPlan::noteKey(const exchange::Identity& key)
{
    for (const Selection& selection : key.selections) {
        const PlaceId row = m_uses[selection.node].row;
        std::vector<PlaceId> fields;
        for (const std::vector<PlaceId>& holders : selection.fields) {
            // Rows with at most one value for each field merge just if all are equal.
            const PlaceId field = holders.front();
            if (holders.size() > 1 || m_places[field].defaultValue || !m_places[field].value ||
                m_uses[field].hasValueItems ||
                (m_uses[field].row != row && std::ranges::any_of(m_target.tree.path(row, field), [this](PlaceId each) {
                     return m_uses[each].most > 1;
                 })))
                return false;
            m_uses[field].isInKey = true;
            fields.push_back(field);
        }
        if (key.selections.size() > 1) {
            if (!hasOneField(selection) || m_uses[key.scope].row != TargetTree::root)
                return false;
            keepAsRows(TargetTree::root, fields.front());
        }
        if (m_uses[key.scope].row == row)
            continue;
        std::ranges::sort(fields);
        Use& use = m_uses[row];
        if (fields.empty() || m_uses[m_places[row].parent].row != m_uses[key.scope].row ||
            (!use.key.empty() && use.key != fields))
            return false;
        use.key = fields;
        for (const PlaceId field : fields) {
            if (field != row && m_uses[field].most > 1)
                return false;
            keepAsRows(row, field);
        }
    }
    return true;
}

/// It takes one table of the function's values, if none of them can set off a merge or be an argument.
bool GroupingPlan::noteDependency(const exchange::Dependency& dependency)
{
    const auto isField = [this](PlaceId place) {
        return m_places.identifies(place) || m_uses[place].isInKey ||
               std::ranges::any_of(m_target.dependencies, [place](const exchange::Dependency& each) {
                   return std::ranges::any_of(each.arguments.selections, [place](const Selection& selection) {
                       return std::ranges::count(selection.fields, std::vector{place}) > 0;
                   });
               });
    };
    for (std::size_t i = 0; i < dependency.subjects.size(); ++i) {
        const Selection& selection = dependency.arguments.selections[i];
        const PlaceId subject = dependency.subjects[i];
        const Place& own = m_places[subject];
        Use& use = m_uses[subject];
        if (own.parent != selection.node || !own.isSingle || !own.needsValue || own.defaultValue ||
            !own.children.empty() || m_target.isNillable(subject) || isField(subject) || use.hasSharedNulls ||
            use.isDependent || !m_needs.contains(own.parent) || needsAt(own.parent).dependsOn(subject) ||
            !use.canExist() || (takesLabels(subject) && m_places.labelDigits(subject) < enoughDigits) ||
            (own.value != m_places[dependency.subjects.front()].value &&
             (own.value->check || own.hasSpellings() || m_places[dependency.subjects.front()].value->check)))
            return false;
        for (const std::vector<PlaceId>& holders : selection.fields) {
            if (holders.size() > 1 || m_uses[holders.front()].row != m_uses[selection.node].row ||
                m_places[holders.front()].defaultValue)
                return false;
            keepAsRows(TargetTree::root, holders.front());
        }
        keepAsRows(TargetTree::root, subject);
        use.isDependent = use.isValued = use.mayLackValue = use.needsCheck = true;
    }
    return true;
}

/// The key of the home then merges the new rows with those that are there.
bool GroupingPlan::noteReferral(const exchange::Reference& reference)
{
    if (!reference.home || !hasOneField(*reference.home) || reference.hasOtherHomes || reference.isCyclic ||
        reference.room != schema::unbounded || reference.holders.selections.size() > 1 ||
        m_uses[reference.referrers.scope].row != TargetTree::root)
        return false;
    Referral referral{.home = reference.home->fields.front().front()};
    const Place& home = m_places[referral.home];
    const PlaceId row = m_uses[referral.home].row;
    if (m_places[row].parent != TargetTree::root || m_uses[row].key != std::vector{referral.home} ||
        home.hasSpellings() || (row != referral.home && home.parent != row))
        return false;
    for (const Selection& selection : reference.referrers.selections) {
        const PlaceId field = selection.fields.front().front();
        if (!hasOneField(selection) || m_places[field].hasSpellings() || m_places[field].defaultValue ||
            m_uses[field].hasSharedNulls || m_uses[field].row == row)
            return false;
        referral.referrers.push_back(field);
        keepAsRows(TargetTree::root, field);
    }
    keepAsRows(TargetTree::root, referral.home);
    for (const PlaceId child : m_places[row].children)
        m_uses[child].mayBeAbsent = m_uses[child].mayBeAbsent || child != referral.home;
    for (const PlaceId place : {row, referral.home})
        m_uses[place].isReferredTo = m_uses[place].isBuilt = true;
    m_uses[referral.home].isValued = m_uses[referral.home].needsCheck = true;
    for (const PlaceId place : {TargetTree::root, row, referral.home}) {
        m_needs.erase(place);
        noteNeeds(place);
    }
    m_referrals.push_back(std::move(referral));
    return m_isEnough && !needsAt(TargetTree::root).dependsOn(row);
}

std::vector<std::vector<PlaceId>> GroupingPlan::bandsOf(PlaceId place) const
{
    std::vector<std::vector<PlaceId>> bands = m_places.bandsOf(m_places.homeOf(place));
    for (std::vector<PlaceId>& band : bands)
        std::erase_if(band, [this](PlaceId child) { return !m_uses[child].canExist(); });
    std::erase_if(bands, [](const std::vector<PlaceId>& band) { return band.empty(); });
    return bands;
}

bool GroupingPlan::canBeSealed(PlaceId place) const
{
    const bool isMergedByKey = place != TargetTree::root && !m_uses[m_uses[m_places[place].parent].row].key.empty();
    return !m_read.contains(place) && (!m_places[place].isSingle || (m_uses[place].most <= 1 && !isMergedByKey));
}

/// The siblings of a band keep their order by standing in one list, so they are sealed all or none. A single element
/// with only a value reads better as a part of its parent's row.
void GroupingPlan::seal()
{
    m_uses[TargetTree::root].isSealed = m_uses[TargetTree::root].isGiven() && canBeSealed(TargetTree::root);
    for (PlaceId id = 0; id < m_places.size(); ++id) {
        if (m_places[id].kind != Place::Kind::Element || m_places.homeOf(id) != id)
            continue;
        for (const PlaceId child : m_places[id].children)
            m_uses[child].row = m_places[child].isSingle ? m_uses[id].row : child;
        for (const std::vector<PlaceId>& band : bandsOf(id)) {
            const PlaceId first = band.front();
            const bool isLeaf =
                m_places[first].isSingle && !m_uses[first].hasValueItems && !m_mustBeSealed.contains(first) &&
                std::ranges::none_of(m_places[first].children, [this](PlaceId each) { return m_uses[each].isGiven(); });
            if ((isLeaf && band.size() == 1 && !m_uses[id].hasTexts) ||
                !std::ranges::all_of(band, [this](PlaceId each) { return canBeSealed(each); }))
                continue;
            for (const PlaceId child : band) {
                m_uses[child].isSealed = true;
                m_uses[child].row = child;
            }
        }
    }
}

bool GroupingPlan::isMerged(PlaceId place) const
{
    const Use& use = m_uses[place];
    return !m_uses[use.row].key.empty() || (m_places[place].isSingle && use.most > 1) || use.hasValueItems ||
           use.isDependent;
}

bool GroupingPlan::isAlwaysWritten(PlaceId place) const
{
    return m_uses[place].row != place && (!m_uses[place].mayBeAbsent || m_places.isRequired(place));
}

bool GroupingPlan::mayBeBlank(PlaceId place) const
{
    return (m_places[place].needsValue || m_places[place].isFixed) &&
           (m_uses[place].mayLackValue || m_uses[place].mayBeAdded);
}

bool GroupingPlan::takesLabels(PlaceId place) const
{
    return !m_places[place].isFixed && m_places.labelDigits(place) > 0 && !m_places.prefersNil(place);
}

bool GroupingPlan::isSimple(PlaceId place) const
{
    const Place& own = m_places[place];
    const Use& use = m_uses[place];
    // A DTD leaves the namespace of a name to the attributes around it.
    const bool hasLoosePrefix = xml::isNamespaceDeclaration(own.name.local) ||
                                (!xml::prefixOf(own.name.local).empty() && xml::prefixOf(own.name.local) != "xml");
    if (hasLoosePrefix || (m_mustBeSealed.contains(place) && !use.isSealed) || own.isPresumed)
        return false;
    // Where too many nodes are alike, the chase lets them share a place.
    if (own.kind == Place::Kind::Element && place != TargetTree::root && m_target.tree.isBounded(place)) {
        const bool isMergedByKey = !m_uses[m_uses[own.parent].row].key.empty();
        if (!use.isSealed || isMergedByKey || m_uses[own.parent].hasTexts ||
            (use.most > m_target.tree.roomFor(place) &&
             (use.mayBeAlike || exchange::maySharePlaceByValue(m_target, place))))
            return false;
    }
    if (!use.isBuilt && !use.mayBeAdded)
        return true;
    if (m_uses[m_places.homeOf(place)].hasTexts) {
        const std::vector<std::vector<PlaceId>> bands = bandsOf(place);
        if (own.needsValue || use.isValued || bands.size() > 1 ||
            (bands.size() == 1 && !m_uses[bands.front().front()].isSealed))
            return false;
    }
    return own.name.uri != xml::xsiNamespace && !own.tokens && (own.value ? hasSimpleValue(place) : !use.isValued);
}

bool GroupingPlan::hasSimpleValue(PlaceId place) const
{
    const Place& own = m_places[place];
    const Use& use = m_uses[place];
    const bool isKeyField = std::ranges::count(m_uses[use.row].key, place) > 0;
    const int digits = m_places.labelDigits(place);
    if (own.value->holdsNames() ||
        (use.hasSharedNulls && ((isMerged(place) && !isKeyField) || !takesLabels(place) || digits < enoughDigits)))
        return false;
    // Which spelling is kept would depend on the rule that gave it, which a row does not tell.
    if (own.hasSpellings() && own.isSingle && use.most == schema::unbounded && use.makers.size() > 1 && use.isValued &&
        m_uses[use.row].key.empty() && !use.isDependent)
        return false;
    if (!mayBeBlank(place) || own.isFixed || digits >= enoughDigits)
        return true;
    // All blanks of one place would get the same placeholder, and it is not known yet whether a label will be too long.
    return !use.isInKey && schema::Placeholders(own.value).next() &&
           !(takesLabels(place) && (m_target.isNillable(place) || m_places.allowsPlaceholder(place)));
}

bool GroupingPlan::isMetByItsRules(const exchange::Reference& reference) const
{
    return m_uses[reference.referrers.scope].row == TargetTree::root &&
           std::ranges::all_of(reference.referrers.selections, [&](const Selection& selection) {
               const PlaceId field = selection.fields.front().front();
               return hasOneField(selection) && !m_places[field].defaultValue &&
                      std::ranges::all_of(m_uses[field].makers, [&](const auto& maker) {
                          return givesHolder(maker.first, maker.second, field, reference);
                      });
           });
}

/// Whether each firing that gives the referrer its value also gives a node that it can refer to.
bool GroupingPlan::givesHolder(std::size_t rule, NodeId referrer, PlaceId place,
                               const exchange::Reference& reference) const
{
    const std::vector<ir::Emit>& steps = m_mapping.rules[rule].to.nodes;
    const schema::SimpleType& type = *m_places[place].value;
    const auto isSureToHold = [&](const std::pair<std::size_t, NodeId>& maker) {
        const NodeId id = maker.second;
        bool isSure = maker.first == rule && steps[id].value && steps[referrer].value &&
                      steps[id].value->term == steps[referrer].value->term && !m_rules[rule][id].condition &&
                      steps[id].scope == steps[referrer].scope;
        for (NodeId above = isSure ? steps[id].parent : EmitTree::document; above != EmitTree::document;
             above = steps[above].parent)
            isSure = isSure && m_rules[rule][above].isSure() && !steps[above].content;
        return isSure;
    };
    return !m_uses[place].hasValueItems &&
           std::ranges::any_of(reference.holders.selections, [&](const Selection& each) {
               const PlaceId holder = each.fields.front().front();
               const schema::SimpleTypePtr& held = m_places[holder].value;
               return hasOneField(each) && held && held->primitive == type.primitive &&
                      held->whitespace == type.whitespace && std::ranges::any_of(m_uses[holder].makers, isSureToHold);
           });
}

} // namespace espalier::backend::xq
