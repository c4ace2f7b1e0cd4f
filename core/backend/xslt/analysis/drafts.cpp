#include "backend/xslt/analysis/drafts.h"

#include "backend/xquery/rules/copy_contents.h"
#include "backend/xslt/analysis/beyond_passes.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

using exchange::TargetTree;
using EmitKind = ir::Emit::Kind;

/// Shared nulls are numbered without gaps, so this many digits are enough for all that fit in memory.
constexpr int digitsOfAnyLabel = 8;

bool excludes(const Maker& one, const Maker& other)
{
    const auto denies = [](const ir::Exprs& these, const ir::Exprs& those) {
        return std::ranges::any_of(
            these, [&](const ir::Expr& each) { return std::ranges::count(those, ir::negation(each)) > 0; });
    };
    return one.rule == other.rule && !one.loop && !other.loop &&
           (denies(one.premises, other.premises) || denies(other.premises, one.premises));
}

bool isAlike(const schema::Particle& one, const schema::ContentModel& ofOne, const schema::Particle& other,
             const schema::ContentModel& ofOther)
{
    if (one.kind != other.kind || one.occurs != other.occurs)
        return false;
    if (one.kind == schema::Particle::Kind::Slot)
        return !ofOne.slots[one.slot].wildcard &&
               ofOne.slots[one.slot].name.local == ofOther.slots[other.slot].name.local;
    return std::ranges::equal(one.children, other.children,
                              [&](const auto& a, const auto& b) { return isAlike(a, ofOne, b, ofOther); });
}

/// Whether the attributes and the children of any valid element of the one type are, by their names, valid in the
/// other.
bool fits(const schema::Type& source, const schema::Type& target)
{
    const auto isGiven = [&](const schema::Attribute& wanted) {
        return !wanted.required || std::ranges::any_of(source.attributes, [&](const schema::Attribute& each) {
            return each.required && each.name.local == wanted.name.local;
        });
    };
    return source.derived.empty() && source.content == target.content &&
           std::ranges::all_of(target.attributes, isGiven) &&
           isAlike(source.model.root, source.model, target.model.root, target.model);
}

} // namespace

/// Where items stand in the draft of an element.
struct Drafts::Site {
    Maker* owner = nullptr;
    Maker next; ///< What a node that is made here starts with.
    std::optional<ir::ScopeId> scope;
    Facts facts;
    std::set<ir::NodeId> openContents;
};

Drafts::Drafts(const ir::Program& mapping, const xq::Places& places) : m_mapping(mapping), m_places(places)
{
    const exchange::Target& target = places.target();
    if (!target.dependencies.empty())
        throw BeyondPasses("a dependency");
    if (!target.references.empty() || places.leavesIds())
        throw BeyondPasses("references");
    for (const ir::Rule& rule : mapping.rules)
        m_checks.try_emplace(&rule, rule, mapping.allowances);
    survey();
    if (m_uses[TargetTree::root].isMerged && !places[TargetTree::root].value) {
        m_sharesRoot = true;
        survey();
        const auto isContested = [&](PlaceId each) {
            return places[each].kind == Place::Kind::Attribute && m_uses[each].meets;
        };
        if (std::ranges::any_of(places[TargetTree::root].children, isContested)) {
            m_sharesRoot = false;
            survey();
        }
    }
    for (PlaceId place = 0; place < places.size(); ++place) {
        if (!m_uses[place].makers.empty())
            admit(place);
    }
}

void Drafts::survey()
{
    m_makers.clear();
    m_valuers.clear();
    m_uses.assign(m_places.size(), {});
    Use& root = m_uses[TargetTree::root];
    Maker& bare = m_makers.emplace_back();
    for (const ir::Rule& rule : m_mapping.rules) {
        const Site start{
            nullptr, {.rule = &rule, .parent = m_sharesRoot ? &bare : nullptr, .isSure = true}, {}, Facts(rule)};
        for (const ir::NodeId id : rule.to.nodes[ir::EmitTree::document].children) {
            Site site = enter(id, start);
            site.owner = &bare;
            if (m_sharesRoot)
                addItems(id, site);
            else
                add(site.next, site.facts);
        }
    }
    if (std::ranges::none_of(root.makers, &Maker::isSure)) {
        root.makers.push_back(&bare);
        root.mayBeBlank = root.mayBeBlank || m_places[TargetTree::root].needsValue;
    }
    for (const exchange::Identity& key : m_places.target().keys)
        noteKey(key);
    for (PlaceId place = 0; place < m_places.size(); ++place)
        findMeetings(place);
}

/// Goes through the loops and the condition of an emit.
Drafts::Site Drafts::enter(ir::NodeId id, Site site) const
{
    const ir::Rule& rule = *site.next.rule;
    const ir::Emit& emit = rule.to.nodes[id];
    Maker& next = site.next;
    for (const ir::ScopeId loop : loopsBetween(rule, site.scope, emit.scope)) {
        next.isSure = next.isSure && site.facts.hasRow(loop);
        if (!next.loop && mayRepeat(rule, loop))
            next.loop = &rule.scopes[loop];
        if (std::ranges::count(rule.replacements, loop, &ir::Replacement::scope) > 0)
            next.isCopied = false;
        std::ranges::copy(premisesOf(rule, loop), std::back_inserter(next.premises));
        site.facts = site.facts.within(loop);
    }
    const ir::Expr guard = ir::allOf({emit.condition.value_or(ir::allOf({})), checksOf(rule).presenceAt(id)});
    next.emit = id;
    next.isSure = next.isSure && !site.facts.restOf(guard);
    std::ranges::copy(emit.premises, std::back_inserter(next.premises));
    site.facts = site.facts.with(guard);
    site.scope = emit.scope;
    return site;
}

void Drafts::add(Maker maker, const Facts& facts)
{
    Use& use = m_uses[maker.place];
    maker.isRepetition = std::ranges::any_of(
        use.makers, [&](const Maker* each) { return each->rule == maker.rule && each->emit == maker.emit; });
    maker.number = m_makers.size();
    Maker& own = m_makers.emplace_back(std::move(maker));
    use.makers.push_back(&own);
    if (own.isRepetition)
        return;
    const ir::Emit& emit = own.made();
    const Site inside{&own,
                      {.rule = own.rule, .emit = own.emit, .parent = &own, .isSure = true, .isCopied = own.isCopied},
                      emit.scope,
                      facts};
    if (emit.value)
        noteValue(emit, inside);
    addItems(own.emit, inside);
    if (!emit.value && !own.isCopied && m_places[own.place].needsValue)
        use.mayBeBlank = use.mayBeBlank || facts.restOf(isValuedWhen(*own.rule, own.emit));
    own.isFaithful = own.isFaithful && emit.children.size() == 1;
}

void Drafts::addItems(ir::NodeId parent, const Site& site)
{
    const std::vector<ir::Emit>& emits = site.next.rule->to.nodes;
    for (const ir::NodeId id : emits[parent].children) {
        const ir::Emit& emit = emits[id];
        Site inside = enter(id, site);
        if (emit.kind == EmitKind::Copy) {
            addCopy(id, std::move(inside));
        } else if (emit.kind != EmitKind::Node) {
            noteValue(emit, inside);
        } else {
            const PlaceId home = m_places.homeOf(site.owner->place);
            inside.next.place = m_places.target().tree.find(home, exchange::nameOf(emit), emit.isAttribute).value();
            add(std::move(inside.next), inside.facts);
        }
    }
}

void Drafts::addCopy(ir::NodeId copy, Site site)
{
    const ir::Rule& rule = *site.next.rule;
    const std::optional<ir::NodeId> content = rule.to.nodes[copy].content;
    if (!content)
        throw BeyondPasses("a copy of what only a wildcard lets in");
    if (!site.openContents.insert(*content).second)
        throw BeyondPasses("a copy that unwraps elements at any depth");
    const ir::ScopeId scope = xq::CopyContents(rule).scopeOf(*content);
    const schema::Schema& source = m_mapping.source->schema();
    Maker& owner = *site.owner;
    const schema::Type& made = m_mapping.target->schema().typeOf(m_places[owner.place].element);
    owner.hasCopy = true;
    owner.isFaithful = owner.rule && site.next.isSure && !site.next.loop && site.openContents.size() == 1 &&
                       std::ranges::count(rule.replacements, *content, &ir::Replacement::parent) == 0;
    for (const schema::ElementId element : rule.scopes[scope].pattern.nodes[1].elements) {
        m_copiedTypes.insert(source.elements[element].type);
        owner.isFaithful = owner.isFaithful && fits(source.typeOf(element), made);
    }
    // The content may be that of another copy, of whose rows nothing is known here.
    site.scope = scope;
    site.facts = Facts(rule);
    site.next.isCopied = true;
    addItems(*content, site);
}

void Drafts::noteValue(const ir::Emit& emit, const Site& site)
{
    Use& use = m_uses[site.owner->place];
    const ir::Rule& rule = *site.next.rule;
    if (emit.value->isToken)
        throw BeyondPasses("\"has\" in its target");
    if (hasOwnNull(rule, emit))
        use.mayBeBlank = true;
    else if (emit.value->term.mayBeNull)
        use.hasSharedNulls = true;
    if (!hasOwnNull(rule, emit))
        use.values.emplace_back(&rule, emit.value->term);

    std::vector<Maker>& valuers = m_valuers[site.owner];
    const bool isPiece = emit.kind == EmitKind::Text;
    const auto clashes = [&](const Maker& other) {
        return !(isPiece && other.made().kind == EmitKind::Text) && !excludes(other, site.next);
    };
    if ((site.next.loop && !isPiece) || std::ranges::any_of(valuers, clashes))
        throw BeyondPasses("several values for one " + m_places.pathOf(site.owner->place));
    valuers.push_back(site.next);
    use.hasPieces = use.hasPieces || isPiece;
}

ir::Expr Drafts::isValuedWhen(const ir::Rule& rule, ir::NodeId id) const
{
    ir::Exprs cases;
    for (const ir::NodeId child : rule.to.nodes[id].children) {
        const ir::Emit& item = rule.to.nodes[child];
        if (item.kind == EmitKind::Node)
            continue;
        if (item.scope != rule.to.nodes[id].scope)
            throw BeyondPasses("a loop that gives " + rule.to.nodes[id].spelling + " its value");
        cases.push_back(ir::allOf({item.condition.value_or(ir::allOf({})), checksOf(rule).presenceAt(child)}));
    }
    return ir::anyOf(std::move(cases));
}

PlaceId Drafts::rowOf(PlaceId place) const
{
    while (place != TargetTree::root && m_places[place].isSingle)
        place = m_places[place].parent;
    return place;
}

void Drafts::noteKey(const exchange::Identity& key)
{
    if (key.selections.empty())
        return;
    const exchange::Selection& selection = key.selections.front();
    const PlaceId row = rowOf(selection.node);
    bool isAmongSiblings = key.selections.size() == 1 && key.room == 0 && !selection.fields.empty();
    std::vector<PlaceId> fields;
    for (const std::vector<PlaceId>& holders : selection.fields) {
        isAmongSiblings = isAmongSiblings && holders.size() == 1 && rowOf(holders.front()) == row &&
                          !m_places[holders.front()].defaultValue && m_places[holders.front()].needsValue;
        fields.insert(fields.end(), holders.begin(), holders.end());
    }
    if (isAmongSiblings && rowOf(key.scope) == row)
        return;
    Use& use = m_uses[row];
    if (!isAmongSiblings || rowOf(m_places[row].parent) != rowOf(key.scope) ||
        (!use.key.empty() && (use.key != fields || use.isKeyTyped != key.isTyped)))
        throw BeyondPasses("keys that can merge more than siblings");
    use.key = std::move(fields);
    use.isKeyTyped = key.isTyped;
}

bool Drafts::mayMeet(const Maker& one, const Maker& other) const
{
    if (!one.parent)
        return true;
    const bool areOfOneDraft = one.parent == other.parent && !excludes(one, other);
    return areOfOneDraft || (m_uses[one.parent->place].isMerged && (one.parent != other.parent || one.parent->recurs));
}

void Drafts::findMeetings(PlaceId place)
{
    Use& use = m_uses[place];
    for (auto maker = use.makers.begin(); maker != use.makers.end(); ++maker) {
        Maker& own = **maker;
        // A valid source has no more of a node than the same model has room for.
        const bool isAsInSource = own.parent && own.parent->isFaithful && m_places[place].isSingle;
        const bool repeats = own.loop && !isAsInSource;
        own.recurs = repeats || (own.parent && own.parent->recurs && m_uses[own.parent->place].isMerged);
        use.meets = use.meets || own.recurs;
        use.meetsInDraft = use.meetsInDraft || repeats;
        for (const Maker* earlier : std::span(use.makers.begin(), maker)) {
            use.meets = use.meets || mayMeet(*earlier, own);
            use.meetsInDraft = use.meetsInDraft || (earlier->parent == own.parent && !excludes(*earlier, own));
        }
    }
    use.isMerged = use.meets && (place == TargetTree::root || m_places[place].isSingle || !use.key.empty());
}

void Drafts::admit(PlaceId id) const
{
    const Place& place = m_places[id];
    const Use& use = m_uses[id];
    const auto refuseIf = [&](bool holds, const char* what) {
        if (holds)
            throw BeyondPasses(what + (" at " + m_places.pathOf(id)));
    };
    const std::string_view prefix = xml::prefixOf(place.name.local);
    refuseIf(xml::isNamespaceDeclaration(place.name.local) || (!prefix.empty() && prefix != "xml"),
             "namespaces that a DTD declares");
    refuseIf(place.name.uri == xml::xsiNamespace || place.isPresumed, "xsi:type or xsi:nil");
    refuseIf(place.tokens.has_value(), "a list of tokens");
    refuseIf(place.value && place.value->holdsNames(), "a QName");
    refuseIf(place.kind == Place::Kind::Attribute && use.meetsInDraft, "several values in one element");
    refuseIf(use.isMerged && (m_places.homeOf(id) != id || hostsOf(id).size() > 1), "merges among copied elements");
    const bool isMixed =
        place.kind == Place::Kind::Element && !place.needsValue && (!use.values.empty() || use.mayBeBlank);
    const auto isMerged = [this](PlaceId each) {
        return m_places[each].kind == Place::Kind::Element && m_uses[each].isMerged;
    };
    refuseIf(place.isFixed && (!place.needsValue || use.hasPieces), "fixed mixed content");
    refuseIf((isMixed || use.hasPieces) && std::ranges::any_of(m_places.target().tree.subtree(id), isMerged),
             "merges in mixed content");
    refuseIf(use.hasPieces && (use.mayBeBlank || use.hasSharedNulls), "nulls among pieces of text");
    if (use.hasSharedNulls)
        admitNulls(id);
}

void Drafts::admitNulls(PlaceId id) const
{
    const PlaceId row = rowOf(id);
    const std::vector<PlaceId> way = m_places.target().tree.path(row, id);
    const bool isOnlyCompared = std::ranges::count(m_uses[row].key, id) > 0 &&
                                std::ranges::none_of(way, [this](PlaceId each) { return m_uses[each].meetsInDraft; });
    if ((m_uses[id].isMerged && !isOnlyCompared) || m_places[id].isFixed)
        throw BeyondPasses("nulls that can be made equal to other values at " + m_places.pathOf(id));
    if (m_places.prefersNil(id) || m_places.labelDigits(id) < digitsOfAnyLabel)
        throw BeyondPasses("nulls that cannot be written as labels at " + m_places.pathOf(id));
}

PlaceId Drafts::placeOf(const ir::Rule& rule, ir::NodeId emit) const
{
    const auto found =
        std::ranges::find_if(m_makers, [&](const Maker& each) { return each.rule == &rule && each.emit == emit; });
    if (found == m_makers.end())
        throw BeyondPasses("an \"instead of\" that no copy meets");
    return found->place;
}

bool Drafts::mergesAny() const
{
    return std::ranges::any_of(m_uses, &Use::isMerged);
}

std::vector<PlaceId> Drafts::hostsOf(PlaceId home) const
{
    std::vector<PlaceId> hosts;
    for (PlaceId each = 0; each < m_places.size(); ++each) {
        if (m_places.homeOf(each) == home)
            hosts.push_back(each);
    }
    return hosts;
}

} // namespace espalier::backend::xslt
