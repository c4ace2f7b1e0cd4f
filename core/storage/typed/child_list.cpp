#include "storage/typed/child_list.h"

#include "schema/automaton.h"

#include <algorithm>

namespace espalier::storage {
namespace {

using schema::Particle;

/// Rewrites a particle over slots as one over a list's symbols that has a small automaton, and bounds.
class Alphabet {
public:
    Alphabet(const ElementType& type, const Particle& particle) : m_type(type)
    {
        collectNamespaces(particle);
        m_root = overSymbols(particle);
        while (m_root.children.size() == 1 && m_root.occurs == schema::Occurs{})
            m_root = Particle(m_root.children.front());
        if (m_root.kind == Particle::Kind::All && m_root.occurs.max == 1)
            liftAll();
        else
            liftCounts(m_root, true);
    }

    [[nodiscard]] const Particle& root() const { return m_root; }

    std::vector<std::string> symbols;
    std::set<std::pair<std::string, TypeIndex>> children;
    std::vector<ChildList::Bound> bounds;

private:
    static constexpr schema::Count mostUnrolledByChoice = 16;
    /// Above this, a count that no bound can stand in for is left to `publish`.
    static constexpr schema::Count mostUnrolled = 200;

    void collectNamespaces(const Particle& particle)
    {
        if (particle.kind == Particle::Kind::Slot) {
            if (const auto& wildcard = m_type.definition->model.slots[particle.slot].wildcard)
                m_namespaces.insert(wildcard->uris.begin(), wildcard->uris.end());
        }
        for (const Particle& child : particle.children)
            collectNamespaces(child);
    }

    Particle mention(const std::string& symbol)
    {
        const auto [entry, isNew] = m_numbers.emplace(symbol, symbols.size());
        if (isNew) {
            symbols.push_back(symbol);
            m_mentions.push_back(0);
        }
        ++m_mentions[entry->second];
        return {.kind = Particle::Kind::Slot, .slot = entry->second};
    }

    Particle overSymbols(const Particle& particle)
    {
        Particle result{particle.kind, particle.occurs};
        for (const Particle& child : particle.children)
            result.children.push_back(overSymbols(child));
        if (particle.kind != Particle::Kind::Slot)
            return result;
        result.kind = Particle::Kind::Choice;
        if (const auto& wildcard = m_type.definition->model.slots[particle.slot].wildcard) {
            for (const std::string& uri : m_namespaces) {
                children.emplace('{' + uri + "}*", untypedType);
                if (wildcard->allows(uri))
                    result.children.push_back(mention('{' + uri + "}*"));
            }
            children.emplace("*", untypedType);
            if (wildcard->excludes)
                result.children.push_back(mention("*"));
        } else if (const SlotRule& rule = m_type.children[particle.slot]; !rule.types.empty()) {
            for (const TypeIndex type : rule.types)
                children.emplace(rule.label, type);
            result.children.push_back(mention(rule.label));
        }
        return result;
    }

    /// Symbols of which each pass through the particle's term has exactly one, and which stand nowhere else.
    [[nodiscard]] std::vector<std::string> witnesses(const Particle& particle) const
    {
        if (particle.kind == Particle::Kind::Slot)
            return m_mentions[particle.slot] == 1 ? std::vector{symbols[particle.slot]} : std::vector<std::string>();
        std::vector<std::string> all;
        for (const Particle& child : particle.children) {
            auto own = child.occurs == schema::Occurs{} ? witnesses(child) : std::vector<std::string>();
            if (own.empty() == (particle.kind == Particle::Kind::Choice))
                return own;
            all.insert(all.end(), own.begin(), own.end());
        }
        return all;
    }

    void liftAll()
    {
        for (Particle& member : m_root.children) {
            bounds.push_back({witnesses(member), member.occurs.min, member.occurs.max});
            member.occurs = {};
        }
        m_root.kind = Particle::Kind::Choice;
        m_root.occurs = {0, schema::unbounded};
    }

    void liftCounts(Particle& particle, bool isEnteredOnce)
    {
        schema::Count& most = particle.occurs.max;
        if (most > mostUnrolledByChoice && most != schema::unbounded) {
            std::vector<std::string> counted = isEnteredOnce ? witnesses(particle) : std::vector<std::string>();
            const bool isLifted = !counted.empty();
            if (isLifted)
                bounds.push_back({std::move(counted), 0, most});
            if (isLifted || most > mostUnrolled)
                most = schema::unbounded;
        }
        for (Particle& child : particle.children)
            liftCounts(child, isEnteredOnce && most == 1);
    }

    const ElementType& m_type;
    Particle m_root;
    std::set<std::string> m_namespaces;
    std::unordered_map<std::string, std::size_t> m_numbers;
    std::vector<std::size_t> m_mentions;
};

} // namespace

ChildList::ChildList(const Grammar& grammar, TypeIndex origin, const Particle& particle, const Monitor& monitor)
    : rule(grammar[origin].contentRule()), mayBeEmpty(isNullable(particle)), m_home(grammar.home().value_or(""))
{
    Alphabet alphabet(grammar[origin], particle);
    children = std::move(alphabet.children);
    bounds = std::move(alphabet.bounds);
    const bool isMixed = grammar[origin].content == schema::Content::Mixed;
    if (isMixed)
        children.emplace(textRunName, textRunType);

    schema::Automaton automaton(alphabet.root(), alphabet.symbols.size());
    std::vector<schema::Automaton::State> states{automaton.start()};
    std::unordered_map<schema::Automaton::State, State> numbers{{states.front(), 0}};
    for (std::size_t from = 0; from < states.size(); ++from) {
        transitions.resize(from + 1);
        monitor.throwIfStopped();
        for (const auto& [symbol, next] : automaton.successors(states[from])) {
            const auto [to, isNew] = numbers.try_emplace(next, std::ssize(states));
            if (isNew)
                states.push_back(to->first);
            transitions[from].emplace(alphabet.symbols[symbol], to->second);
            isFree = isFree && automaton.accepts(to->first);
        }
        accepts.push_back(automaton.accepts(states[from]));
        if (isMixed) {
            transitions[from].emplace(textRunName, static_cast<State>(from));
            isFree = isFree && accepts.back();
        }
        isFree = isFree && std::ranges::all_of(
                               children, [&](const auto& child) { return transitions[from].contains(child.first); });
    }
}

std::string ChildList::symbolOf(const std::string& label, TypeIndex type) const
{
    if (type != untypedType)
        return label;
    const std::string own = std::string("{").append(nameOf(label, m_home).uri).append("}*");
    return children.contains({own, type}) ? own : "*";
}

std::optional<ChildList::State> ChildList::next(State state, const std::string& symbol) const
{
    const auto& ways = transitions[static_cast<std::size_t>(state)];
    const auto found = ways.find(symbol);
    return found == ways.end() ? std::nullopt : std::optional(found->second);
}

} // namespace espalier::storage
