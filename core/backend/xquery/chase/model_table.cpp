#include "backend/xquery/chase/model_table.h"

#include "backend/xquery/script/script.h"

#include <algorithm>
#include <filesystem>

namespace espalier::backend::xq {
namespace {

using namespace xquery;
using schema::Particle;
using schema::SlotId;

/// As library/models.xq has it.
constexpr schema::Count endless = 1'000'000'000;
/// A larger automaton would only tell a little more often that children can stay in the order of their ranks.
constexpr std::size_t mostStates = 150;

/// One type of a place, cut down to the slots that have places.
class TypeTable {
public:
    TypeTable(const Places& places, PlaceId place, schema::TypeId type)
        : m_places(places), m_place(place), m_tree(places.target().tree), m_type(m_tree.schema().types[type]),
          m_isDerived(type != m_tree.schema().elements[places[place].element].type)
    {
        for (const PlaceId child : places[place].children) {
            const std::optional<SlotId> slot = exchange::slotFor(m_type, places[child].name);
            if (slot && places[child].kind == Place::Kind::Element)
                m_takers[*slot].push_back(string(places.pathOf(child)));
        }
    }

    Expr describe(Library& library, const TypeNumber& typeNumber)
    {
        Record table;
        Exprs rounds;
        addRounds(m_type.model.root, false, rounds);
        if (!rounds.empty())
            library.enable("rounds");
        table.set("rounds", rounds);
        if (const Expr others = otherDeclarations(typeNumber); !others.operands.empty()) {
            library.enable("presumed");
            table.set("others", others);
        }
        if (!m_type.name.local.empty() &&
            (m_isDerived || std::ranges::any_of(m_places[m_place].children,
                                                [&](PlaceId each) { return m_places[each].isTypeAttribute(); })))
            table.set("name", string(m_places.prefixes().qualified(m_type.name, false)));
        table.set("localName", string(m_type.name.local)).flag("isDerived", m_isDerived);
        addAttributes(table);

        const schema::Counts sizes = m_tree.documentType().shapes->smallestInSlots(m_type.model);
        schema::Counts costs(sizes.size(), schema::unbounded);
        for (const auto& [slot, takers] : m_takers)
            costs[slot] = sizes[slot];
        const schema::ContentFitter fitter(m_type.model, costs);
        const Expr model = particle(fitter, 0);
        Exprs slots;
        Exprs prices;
        Exprs onlyMentions;
        for (const auto& [slot, takers] : m_takers) {
            slots.push_back(array(takers));
            prices.push_back(counted(costs[slot]));
            onlyMentions.push_back(counted(m_mentions[slot].size() == 1 ? m_mentions[slot].front() : 0));
        }
        table.set("slots", slots).set("costs", prices).set("mentions", onlyMentions).set("model", model);
        addAutomaton(table);
        return table.map();
    }

private:
    static Expr counted(schema::Count count) { return integer(static_cast<std::int64_t>(std::min(count, endless))); }

    [[nodiscard]] std::size_t numberOf(SlotId slot) const
    {
        return static_cast<std::size_t>(std::distance(m_takers.begin(), m_takers.find(slot))) + 1;
    }

    void addSlots(const Particle& particle, Exprs& slots) const
    {
        if (particle.kind == Particle::Kind::Slot && m_takers.contains(particle.slot))
            slots.push_back(counted(numberOf(particle.slot)));
        for (const Particle& child : particle.children)
            addSlots(child, slots);
    }

    /// The parts of each sequence in which schema::keepRoundsTogether() joins rounds.
    void addRounds(const Particle& particle, bool isRepeated, Exprs& rounds) const
    {
        isRepeated = isRepeated || particle.occurs.max > 1;
        if (!isRepeated || particle.kind != Particle::Kind::Sequence || particle.children.size() < 2 ||
            std::ranges::all_of(particle.children, schema::isNullable)) {
            for (const Particle& child : particle.children)
                addRounds(child, isRepeated, rounds);
        } else if (isUsed(particle)) {
            Exprs parts;
            for (const Particle& part : particle.children) {
                Exprs slots;
                addSlots(part, slots);
                parts.push_back(Record()
                                    .set("slots", slots)
                                    .flag("isRequired", !schema::isNullable(part))
                                    .flag("isSingle", part.kind == Particle::Kind::Slot && part.occurs.max == 1)
                                    .map());
            }
            rounds.push_back(array(std::move(parts)));
        }
    }

    /// The children that this type declares in another way than their places have it. Where only the type of the value
    /// differs, the query can check that too.
    [[nodiscard]] Expr otherDeclarations(const TypeNumber& typeNumber) const
    {
        const schema::Schema& schema = m_tree.schema();
        Record others;
        for (const PlaceId id : m_places[m_place].children) {
            const Place& child = m_places[id];
            const std::optional<SlotId> slot = exchange::slotFor(m_type, child.name);
            const schema::Attribute* attribute =
                child.kind == Place::Kind::Attribute ? m_type.findAttribute(child.name) : nullptr;
            const schema::Element* element =
                slot && child.kind == Place::Kind::Element && !m_type.model.slots[*slot].wildcard
                    ? &schema.elements[m_type.model.slots[*slot].element]
                    : nullptr;
            if (!child.isPresumed || (!attribute && !element) || element == &schema.elements[child.element])
                continue;
            const schema::SimpleTypePtr& type = attribute ? attribute->type : schema.types[element->type].value;
            const bool isFixed = attribute ? attribute->fixed : element->fixed;
            const std::optional<std::string>& preset = attribute ? attribute->defaultValue : element->defaultValue;
            const bool hasSameType = attribute ? type == child.value
                                               : element->type == schema.elements[child.element].type &&
                                                     (element->nillable || !schema.elements[child.element].nillable);
            if (hasSameType && isFixed == child.isFixed && (!isFixed || preset == child.defaultValue))
                continue;
            const Span where = element ? element->where : m_tree.whereIs(m_place);
            Record other;
            other.set("why", string(std::filesystem::path(where.file).filename().string() + ':' +
                                    std::to_string(where.line) + ": the type " + m_type.name.local + " declares " +
                                    m_tree.describe(id) + " in another way than its other types do"));
            if (attribute || (schema.types[element->type].content == schema::Content::Text &&
                              schema.types[element->type].attributes.empty()))
                other.number("type", typeNumber(type)).set("fixed", isFixed ? string(*preset) : sequence());
            others.set(m_places.pathOf(id), other.map());
        }
        return others.map();
    }

    void addAttributes(Record& table) const
    {
        Exprs allowed;
        Exprs required;
        for (const PlaceId child : m_places[m_place].children) {
            if (m_places[child].kind != Place::Kind::Attribute ||
                !exchange::takesAttribute(m_type, m_places[child].name))
                continue;
            allowed.push_back(string(m_places.pathOf(child)));
            if (const schema::Attribute* declared = m_type.findAttribute(m_places[child].name);
                declared && declared->required)
                required.push_back(allowed.back());
        }
        table.set("attributes", allowed).set("required", required);
    }

    [[nodiscard]] bool isUsed(const Particle& particle) const
    {
        return particle.kind == Particle::Kind::Slot
                   ? m_takers.contains(particle.slot)
                   : std::ranges::any_of(particle.children, [this](const Particle& each) { return isUsed(each); });
    }

    Expr particle(const schema::ContentFitter& fitter, std::size_t id)
    {
        const schema::ContentFitter::Node& node = fitter.nodes()[id];
        const Particle& own = *node.particle;
        Record result;
        result.number("n", id + 1);
        // What has no places is either nothing or impossible.
        if (!isUsed(own))
            return result.set("group", string(schema::isNullable(own) ? "sequence" : "choice"))
                .number("min", 1)
                .number("max", 1)
                .map();
        result.set("min", counted(own.occurs.min)).set("max", counted(own.occurs.max));
        if (own.kind == Particle::Kind::Slot) {
            m_mentions[own.slot].push_back(id + 1);
            return result.number("slot", numberOf(own.slot)).map();
        }
        const bool isChoice = own.kind == Particle::Kind::Choice;
        result.set("group", string(isChoice ? "choice" : own.kind == Particle::Kind::All ? "all" : "sequence"));
        Exprs parts;
        for (const std::size_t child : node.children) {
            const Particle& part = *fitter.nodes()[child].particle;
            const bool isCheapest = isChoice && child == node.cheapestChild;
            if (isUsed(part) || isCheapest || (!isChoice && !schema::isNullable(part)))
                parts.push_back(particle(fitter, child));
            if (isCheapest)
                result.number("cheapest", parts.size());
        }
        return result.flag("isFree", schema::isFree(own)).set("parts", parts).map();
    }

    void addAutomaton(Record& table) const
    {
        using State = schema::Automaton::State;
        schema::Automaton automaton(m_type.model.root, m_type.model.slots.size());
        std::vector<State> states{automaton.start()};
        Exprs moves;
        Exprs ends;
        for (std::size_t i = 0; i < states.size(); ++i) {
            if (states.size() > mostStates)
                return;
            std::vector<std::pair<Expr, Expr>> onward;
            for (const auto& [slot, takers] : m_takers) {
                const State next = automaton.next(states[i], slot);
                if (next == schema::Automaton::dead)
                    continue;
                if (std::ranges::count(states, next) == 0)
                    states.push_back(next);
                onward.emplace_back(counted(numberOf(slot)),
                                    integer(std::ranges::find(states, next) - states.begin() + 1));
            }
            moves.push_back(map(std::move(onward)));
            if (automaton.accepts(states[i]))
                ends.push_back(counted(i + 1));
        }
        table.set("moves", array(std::move(moves))).set("ends", ends);
    }

    const Places& m_places;
    PlaceId m_place;
    const exchange::TargetTree& m_tree;
    const schema::Type& m_type;
    bool m_isDerived;
    std::map<SlotId, Exprs> m_takers;
    std::map<SlotId, std::vector<std::size_t>> m_mentions;
};

} // namespace

void describeModels(const Places& places, PlaceId place, Record& description, Library& library,
                    const TypeNumber& numberOf)
{
    Exprs types;
    for (const schema::TypeId type : places[place].types)
        types.push_back(TypeTable(places, place, type).describe(library, numberOf));
    description.flag("isModelled", true).set("types", types);

    const std::vector<PlaceId>& children = places[place].children;
    Record implied;
    for (std::size_t i = 0; i < children.size(); ++i) {
        exchange::Content::Given given{schema::Counts(children.size())};
        given.counts[i] = 1;
        const std::optional<exchange::Content::Fit>& fit = places.target().contents.at(place).fit(given);
        std::vector<std::string> forced;
        for (const std::size_t child : fit ? fit->forced : std::vector<std::size_t>()) {
            if (!places.isRequired(children[child]))
                forced.push_back(places.pathOf(children[child]));
        }
        implied.set(places.pathOf(children[i]), strings(forced));
    }
    if (const Expr table = implied.map(); !table.operands.empty())
        description.set("implies", table);
}

} // namespace espalier::backend::xq
