#include "backend/xquery/chase/model_table.h"

#include "backend/xquery/script/script.h"

#include <algorithm>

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

    Expr describe()
    {
        Record table;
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

void describeModels(const Places& places, PlaceId place, Record& description)
{
    Exprs types;
    for (const schema::TypeId type : places[place].types)
        types.push_back(TypeTable(places, place, type).describe());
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
