#include "backend/xquery/grouping/kept_copies.h"

#include "backend/xquery/rules/conditions.h"
#include "schema/automaton.h"
#include "synthesis/type_inclusion.h"

#include <algorithm>
#include <utility>

namespace espalier::backend::xq {

using namespace xquery;

namespace {

using SlotWord = std::vector<std::pair<schema::SlotId, bool>>;
using AutomatonState = schema::Automaton::State;

std::set<AutomatonState> statesAfter(AutomatonState start, const SlotWord& word, schema::Automaton& automaton)
{
    std::set<AutomatonState> states{start};
    for (const auto& [slot, isSure] : word) {
        for (const AutomatonState state : isSure ? std::exchange(states, {}) : std::set(states))
            states.insert(automaton.next(state, slot));
    }
    return states;
}

/// Whether all valid content of the one model is valid in the other, if each child turns into one of its words.
bool staysValid(const schema::ContentModel& from, const std::vector<std::vector<SlotWord>>& words,
                const schema::ContentModel& to)
{
    constexpr std::size_t mostPairs = 5'000;
    schema::Automaton source(from.root, from.slots.size());
    schema::Automaton target(to.root, to.slots.size());
    std::vector<std::pair<AutomatonState, AutomatonState>> pairs{{source.start(), target.start()}};
    std::set seen{pairs.front()};
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        const auto [own, other] = pairs[i];
        if (other == schema::Automaton::dead || (source.accepts(own) && !target.accepts(other)) || i == mostPairs)
            return false;
        for (const schema::SlotId slot : source.expected(own)) {
            for (const SlotWord& word : words[slot]) {
                for (const AutomatonState next : statesAfter(other, word, target)) {
                    if (seen.emplace(source.next(own, slot), next).second)
                        pairs.emplace_back(source.next(own, slot), next);
                }
            }
        }
    }
    return true;
}

bool areNamesakesAdjacent(const schema::ContentModel& model)
{
    for (schema::SlotId one = 0; one < model.slots.size(); ++one) {
        for (schema::SlotId other = 0; other < one; ++other) {
            if (model.mayPrecede(one, other))
                return false;
        }
    }
    return true;
}

/// Whether the names of its attributes and children are all known, and tell their declarations.
bool isClosed(const schema::Type& type, const schema::Schema& schema)
{
    std::set<std::string> names;
    const auto isPlain = [&](const std::string& mark, const xml::Name& name) {
        return xml::prefixOf(name.local).empty() && !xml::isNamespaceDeclaration(name.local) &&
               names.insert(mark + name.local).second;
    };
    return type.derived.empty() && !type.otherAttributes &&
           std::ranges::all_of(type.attributes,
                               [&](const schema::Attribute& each) { return isPlain("@", each.name); }) &&
           std::ranges::all_of(type.model.slots, [&](const schema::Slot& slot) {
               return !slot.wildcard && isPlain("", slot.name) && schema.elements[slot.element].variants.empty();
           });
}

std::string treatedName(const ir::Node& step)
{
    return (step.isAttribute ? step.name.uri == xml::xsiNamespace ? "@xsi:" : "@" : "") + step.name.local.value_or("*");
}

/// Several to a line.
Expr wordList(const std::set<std::string>& words)
{
    constexpr std::size_t width = 70;
    std::vector<std::string> lines;
    for (const std::string& word : words) {
        if (lines.empty() || lines.back().size() + word.size() > width)
            lines.push_back(word);
        else
            lines.back() += ' ' + word;
    }
    return lines.empty() ? sequence() : mapped(strings(lines), call("tokenize", {contextItem()}));
}

} // namespace

KeptCopies::KeptCopies(const Places& places, const std::vector<RuleSteps>& rules, const ir::Program& mapping)
    : m_places(places), m_rules(rules), m_source(mapping.source->schema())
{
    std::set<PlaceId> read = places.target().identifyingPlaces();
    for (const exchange::Dependency& dependency : places.target().dependencies)
        read.insert(dependency.subjects.begin(), dependency.subjects.end());
    for (PlaceId place : read) {
        while (m_constrained.insert(place).second)
            place = places[place].parent;
    }
}

std::optional<ir::NodeId> KeptCopies::wholeCopyIn(std::size_t rule, ir::NodeId step) const
{
    const std::vector<ir::Emit>& emits = m_rules[rule].rule().to.nodes;
    if (emits[step].value || emits[step].children.size() != 1)
        return std::nullopt;
    const ir::NodeId copy = emits[step].children.front();
    const bool isWhole = emits[copy].content && emits[copy].scope == emits[step].scope && m_rules[rule][copy].isSure();
    return isWhole ? std::optional(copy) : std::nullopt;
}

const KeptCopies::Exceptions* KeptCopies::exceptionsOf(std::size_t rule, ir::NodeId content, PlaceId place)
{
    const RuleSteps& steps = m_rules[rule];
    const std::vector<schema::ElementId>& sources =
        steps.rule().scopes[steps.contents().scopeOf(content)].pattern.nodes[1].elements;
    // An inferred schema vouches for nothing, and a DTD does not know the namespaces that its xmlns attributes give.
    const auto setsNamespace = [](const schema::Type& type) { return type.findAttribute({{}, "xmlns"}) != nullptr; };
    if (m_source.isInferred || (!m_source.usesNamespaces && std::ranges::any_of(m_source.types, setsNamespace)))
        return nullptr;
    if (sources.empty() || std::ranges::any_of(sources, [&](schema::ElementId each) {
            return m_source.elements[each].type != m_source.elements[sources.front()].type ||
                   m_source.elements[each].defaultValue;
        }))
        return nullptr;
    const Site site{rule, content, place};
    do {
        for (const Site& each : m_tentative)
            m_results.erase(each);
        m_tentative.clear();
        examine(site, sources.front());
    } while (std::exchange(m_isStale, false));
    m_tentative.clear();
    const std::optional<Exceptions>& result = m_results.at(site);
    const bool isKnown = result && std::ranges::all_of(sources, [this](schema::ElementId each) {
                             return noteContent(m_source.elements[each]);
                         });
    return isKnown ? &*result : nullptr;
}

/// A recursion is taken to be kept whole until something in it is not.
const std::optional<KeptCopies::Exceptions>& KeptCopies::examine(const Site& site, schema::ElementId source)
{
    static const std::optional<Exceptions> whole = Exceptions();
    static const std::optional<Exceptions> notWhole;
    if (const auto known = m_results.find(site); known != m_results.end())
        return known->second;
    if (const auto [open, isNew] = m_open.try_emplace(site, false); !isNew) {
        open->second = !m_notWhole.contains(site);
        return open->second ? whole : notWhole;
    }
    std::optional<Exceptions> result = exceptionsAt(site, source);
    if (result != whole) {
        m_notWhole.insert(site);
        m_isStale = m_isStale || m_open.at(site);
    }
    m_open.erase(site);
    m_tentative.push_back(site);
    return m_results[site] = std::move(result);
}

std::optional<KeptCopies::Treatments> KeptCopies::treatmentsAt(const Site& site) const
{
    const ir::Rule& rule = m_rules[std::get<0>(site)].rule();
    const ir::NodeId owner = std::get<1>(site);
    Treatments treatments;
    std::map<ir::ScopeId, std::string> replaced;
    for (const ir::Replacement& each : rule.replacements) {
        if (each.parent != owner)
            continue;
        ir::Step met = rule.scopes[each.scope].pattern.nodes[each.step];
        // A step that starts at the copied node has no name but that of its declaration.
        if (met.origin && !met.elements.empty() && std::ranges::all_of(met.elements, [&](schema::ElementId id) {
                return m_source.elements[id].name == m_source.elements[met.elements.front()].name;
            }))
            met.name.local = m_source.elements[met.elements.front()].name.local;
        if (!met.name.local)
            return std::nullopt;
        treatments[replaced[each.scope] = treatedName(met)].replacements.push_back(&each);
    }
    for (const ir::NodeId id : rule.to.nodes[owner].children) {
        const ir::Emit& emit = rule.to.nodes[id];
        const bool isItem = replaced.contains(emit.scope);
        for (std::optional<ir::ScopeId> scope = rule.scopes[emit.scope].parent; scope;
             scope = rule.scopes[*scope].parent) {
            if (replaced.contains(*scope))
                return std::nullopt;
        }
        if (emit.kind == ir::Emit::Kind::Copy || (isItem && (emit.kind != ir::Emit::Kind::Node || emit.isAttribute)))
            return std::nullopt;
        if (emit.kind != ir::Emit::Kind::Node)
            continue;
        Treatment& own = treatments[isItem ? replaced.at(emit.scope) : treatedName(emit)];
        own.steps.push_back(id);
        own.copied = isItem ? own.copied : id;
    }
    return treatments;
}

bool KeptCopies::keepsText(const schema::Type& from, PlaceId place) const
{
    const Place& own = m_places[place];
    if (from.content == schema::Content::Empty || from.content == schema::Content::Elements)
        return !own.needsValue && !own.isFixed;
    return own.value && !own.isFixed && !own.value->holdsNames() && !from.value->holdsNames() &&
           (from.content == schema::Content::Text ? synthesis::isWithin(*from.value, *own.value) : !own.needsValue);
}

/// Returns false if the element could be left without one that it needs.
bool KeptCopies::noteAttributes(const Site& site, const schema::Type& from, const Treatments& treatments,
                                Exceptions& exceptions) const
{
    const std::vector<ir::Emit>& emits = m_rules[std::get<0>(site)].rule().to.nodes;
    const PlaceId place = std::get<2>(site);
    std::set<PlaceId> sure;
    for (const schema::Attribute& attribute : from.attributes) {
        const std::string name = '@' + attribute.name.local;
        const Treatment own = treatments.contains(name) ? treatments.at(name) : Treatment();
        if (!own.replacements.empty() && !own.steps.empty())
            return false;
        if (!own.copied) {
            exceptions[name];
            continue;
        }
        const PlaceId child = m_places.childOf(place, emits[*own.copied]);
        const Place& made = m_places[child];
        if (attribute.required || attribute.defaultValue)
            sure.insert(child);
        // The processor may not have read the DTD, which normalises tokens.
        const bool isAsRead =
            !attribute.defaultValue &&
            (m_source.usesNamespaces || attribute.type->whitespace == schema::SimpleType::Whitespace::Preserve);
        if (!isAsRead || made.name != attribute.name || made.isFixed || made.tokens || made.value->holdsNames() ||
            !synthesis::isWithin(*attribute.type, *made.value))
            exceptions[name] = own.steps;
    }
    return (!treatments.contains("@xsi:nil") ||
            (treatments.at("@xsi:nil").replacements.empty() && m_places.target().tree.mayBeNil(place))) &&
           std::ranges::all_of(m_places[m_places.homeOf(place)].children, [&](PlaceId child) {
               return m_places[child].kind != Place::Kind::Attribute || !m_places.isRequired(child) ||
                      sure.contains(child);
           });
}

std::optional<std::vector<KeptCopies::Word>> KeptCopies::wordsFor(const Treatment& treatment, const Site& site) const
{
    const RuleSteps& steps = m_rules[std::get<0>(site)];
    const std::vector<ir::Emit>& emits = steps.rule().to.nodes;
    const schema::Type& to = m_places.target().tree.schema().typeOf(m_places[std::get<2>(site)].element);
    if (!std::ranges::all_of(treatment.steps, [&](ir::NodeId id) {
            return exchange::slotFor(to, exchange::nameOf(emits[id])).has_value();
        }))
        return std::nullopt;
    const auto slotOf = [&](ir::NodeId id) { return *exchange::slotFor(to, exchange::nameOf(emits[id])); };
    // A child that has no place stops the query before anything is built, so it has no word.
    std::vector<Word> words;
    if (treatment.copied)
        words.push_back({{slotOf(*treatment.copied), true}});
    for (const ir::Replacement* each : treatment.replacements) {
        const ir::Step& met = steps.rule().scopes[each->scope].pattern.nodes[each->step];
        if (!steps.runsAtMostOnce(each->scope))
            return std::nullopt;
        if (met.mayBeNil)
            words.emplace_back();
        Word& word = words.emplace_back();
        for (const ir::NodeId id : treatment.steps) {
            if (emits[id].scope == each->scope)
                word.emplace_back(slotOf(id), steps[id].isSure());
        }
    }
    return words;
}

std::optional<KeptCopies::Exceptions> KeptCopies::exceptionsAt(const Site& site, schema::ElementId source)
{
    const std::size_t rule = std::get<0>(site);
    const PlaceId place = std::get<2>(site);
    const std::vector<ir::Emit>& emits = m_rules[rule].rule().to.nodes;
    const schema::Type& from = m_source.typeOf(source);
    const schema::Schema& target = m_places.target().tree.schema();
    const schema::Element& made = target.elements[m_places[place].element];
    const std::optional<Treatments> treatments = treatmentsAt(site);
    Exceptions exceptions;
    if (!treatments || m_constrained.contains(place) || !isClosed(from, m_source) || !made.variants.empty() ||
        m_places[place].types != std::vector{made.type} || !keepsText(from, place) ||
        !noteAttributes(site, from, *treatments, exceptions))
        return std::nullopt;

    const std::size_t ofAttributes = exceptions.size();
    std::vector<std::vector<Word>> words;
    for (const schema::Slot& slot : from.model.slots) {
        const Treatment own = treatments->contains(slot.name.local) ? treatments->at(slot.name.local) : Treatment();
        std::optional<std::vector<Word>> ownWords = wordsFor(own, site);
        if (!ownWords)
            return std::nullopt;
        words.push_back(std::move(*ownWords));
        if (!own.replacements.empty() ||
            (own.copied && !keepsElement(rule, *own.copied, slot.element, m_places.childOf(place, emits[*own.copied]))))
            exceptions[slot.name.local] = own.steps;
    }
    const bool holdsText = from.content == schema::Content::Text || from.content == schema::Content::Mixed;
    if ((holdsText && !exceptions.empty()) || (exceptions.size() > ofAttributes && !areNamesakesAdjacent(from.model)) ||
        !staysValid(from.model, words, target.types[made.type].model))
        return std::nullopt;
    return exceptions;
}

bool KeptCopies::keepsElement(std::size_t rule, ir::NodeId step, schema::ElementId source, PlaceId place)
{
    const std::vector<ir::Emit>& emits = m_rules[rule].rule().to.nodes;
    const schema::Element& element = m_source.elements[source];
    const std::optional<ir::NodeId> copy = wholeCopyIn(rule, step);
    if (element.defaultValue || examine({rule, copy ? *emits[*copy].content : step, place}, source) != Exceptions())
        return false;

    const xml::Name& name = m_places[place].name;
    return noteContent(element) && m_namespaces.try_emplace(element.name.uri, name).first->second.uri == name.uri;
}

/// local:content() tells whether whitespace is text by an element's name, and by whether it has children. This fails if
/// elements of one name differ in that.
bool KeptCopies::noteContent(const schema::Element& element)
{
    using schema::Content;
    const schema::Type& type = m_source.types[element.type];
    const auto agrees = [&](std::map<xml::Name, bool>& known) {
        return known.try_emplace(element.name, type.content != Content::Elements).first->second ==
               (type.content != Content::Elements);
    };
    const bool mayHaveChildren = type.content == Content::Elements || type.content == Content::Mixed;
    const bool mayHaveNone = type.content != Content::Empty && schema::isNullable(type.model.root);
    return (!mayHaveChildren || agrees(m_textBesideChildren)) && (!mayHaveNone || agrees(m_textWithoutChildren));
}

void KeptCopies::declareTables(Script& script) const
{
    std::vector<std::pair<Expr, Expr>> namespaces;
    for (const auto& [uri, name] : m_namespaces) {
        const std::string_view prefix = m_places.prefixes().spell(name, false).prefix;
        namespaces.emplace_back(string(uri),
                                array({string(name.uri), string(prefix.empty() ? "" : std::string(prefix) + ':')}));
    }
    script.declareOnce({"all.namespaces", call("local:table", {map(std::move(namespaces))}),
                        "For each namespace of the source, the one of its copies and their prefix"});

    const Expr element = variable("element");
    const auto isAmong = [&](const std::map<xml::Name, bool>& holdsText, bool wanted, const std::string& word) {
        std::map<std::string, std::set<std::string>> names;
        std::set<std::string> withOthers;
        for (const auto& [name, own] : holdsText) {
            if (own == wanted)
                names[name.uri].insert(name.local);
            else
                withOthers.insert(name.uri);
        }
        Exprs tests;
        for (const auto& [uri, locals] : names) {
            Exprs own{infix("=", {call("namespace-uri", {element}), string(uri)})};
            if (withOthers.contains(uri))
                own.push_back(infix("=", {call("local-name", {element}), script.share({word, wordList(locals)})}));
            tests.push_back(allOf(std::move(own)));
        }
        return anyOf(std::move(tests));
    };
    const Expr test = conditional(call("exists", {element / step("*")}),
                                  simplified(negation(isAmong(m_textBesideChildren, true, "mixed"))),
                                  isAmong(m_textWithoutChildren, false, "containers"));
    script.define({"local:has-element-content",
                   {{"element", "element()"}},
                   "xs:boolean",
                   test,
                   "Whether the whitespace in a copied element is no text"});
}

} // namespace espalier::backend::xq
