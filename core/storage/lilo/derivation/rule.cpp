#include "storage/lilo/derivation/rule.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::storage {
namespace {

using schema::Particle;

Particle unwrapped(Particle particle)
{
    constexpr schema::Occurs once;
    while (particle.children.size() == 1 && (particle.occurs == once || particle.children.front().occurs == once)) {
        Particle inner = std::move(particle.children.front());
        inner.occurs = inner.occurs == once ? particle.occurs : inner.occurs;
        particle = std::move(inner);
    }
    return particle;
}

class GlushkovBuilder {
public:
    using States = std::set<std::size_t>;

    std::vector<Position> build(const Grammar& grammar, const Rule& rule)
    {
        Ends whole{.last = {0}};
        for (const Factor& factor : rule) {
            m_type = &grammar[factor.origin];
            append(whole, visit(*factor.particle));
        }
        return std::move(m_all);
    }

private:
    struct Ends {
        States first;
        States last;
        bool isNullable = true;
    };

    void connect(const States& from, const States& to)
    {
        for (const std::size_t state : from)
            m_all[state].followers.insert(to.begin(), to.end());
    }

    void append(Ends& sequence, Ends next)
    {
        connect(sequence.last, next.first);
        if (sequence.isNullable)
            sequence.first.merge(next.first);
        if (!next.isNullable)
            sequence.last.clear();
        sequence.last.merge(next.last);
        sequence.isNullable = sequence.isNullable && next.isNullable;
    }

    Ends visit(const Particle& particle)
    {
        Ends ends;
        if (particle.kind == Particle::Kind::Slot) {
            ends.first = ends.last = {m_all.size()};
            m_all.push_back({m_type->children[particle.slot].label, &m_type->definition->model.slots[particle.slot]});
        }
        for (const Particle& child : particle.children) {
            Ends own = visit(child);
            if (particle.kind == Particle::Kind::Sequence) {
                append(ends, std::move(own));
                continue;
            }
            ends.first.merge(own.first);
            ends.last.merge(own.last);
        }
        if (particle.occurs.max > 1 || particle.kind == Particle::Kind::All)
            connect(ends.last, ends.first);
        ends.isNullable = schema::isNullable(particle);
        return ends;
    }

    std::vector<Position> m_all = std::vector<Position>(1);
    const ElementType* m_type = nullptr;
};

/// Whether the particle has no wildcard, and mentions only labels that are new.
bool mentionsAfresh(const ElementType& type, const Particle& particle, std::unordered_set<std::string_view>& seen)
{
    if (particle.kind == Particle::Kind::Slot)
        return seen.insert(type.children[particle.slot].label).second;
    return std::ranges::all_of(particle.children,
                               [&](const Particle& each) { return mentionsAfresh(type, each, seen); });
}

bool mayCompete(const schema::Slot& a, const schema::Slot& b)
{
    if (a.wildcard)
        return b.wildcard || a.wildcard->allows(b.name.uri);
    return b.wildcard ? b.wildcard->allows(a.name.uri) : a.name == b.name;
}

} // namespace

Rule factorsOf(TypeIndex origin, const Particle& particle, std::size_t holder)
{
    Particle plain = unwrapped(particle);
    if (plain.kind != Particle::Kind::Sequence || plain.occurs != schema::Occurs{})
        return {{origin, std::make_shared<const Particle>(std::move(plain)), holder}};
    Rule rule;
    for (const Particle& child : plain.children)
        std::ranges::move(factorsOf(origin, child, holder), std::back_inserter(rule));
    return rule;
}

std::vector<Particle> alternativesOf(const Factor& factor)
{
    std::vector<Particle> alternatives = factor.particle->children;
    if (factor.particle->kind != Particle::Kind::Choice) {
        alternatives = {*factor.particle};
        alternatives.front().occurs = {};
    }
    std::ranges::transform(alternatives, alternatives.begin(), unwrapped);
    return alternatives;
}

const SlotRule* singleChild(const Grammar& grammar, TypeIndex origin, const Particle& particle)
{
    if (particle.kind != Particle::Kind::Slot || particle.occurs.max != 1)
        return nullptr;
    const SlotRule& child = grammar[origin].children[particle.slot];
    return child.label == "*" ? nullptr : &child;
}

std::string describe(const Grammar& grammar, const Rule& rule)
{
    constexpr std::size_t mostShown = 12;
    std::vector<std::string> factors;
    for (std::size_t i = 0; i < std::min(rule.size(), mostShown); ++i)
        factors.push_back(describe(grammar, rule[i]));
    return '(' + joined(factors, ", ") + (rule.size() > mostShown ? ", …)" : ")");
}

std::string describe(const Grammar& grammar, const Factor& factor)
{
    return grammar[factor.origin].describe(*factor.particle);
}

std::vector<Position> positionsOf(const Grammar& grammar, const Rule& rule)
{
    return GlushkovBuilder().build(grammar, rule);
}

bool isUnambiguous(const Grammar& grammar, const Rule& rule)
{
    std::unordered_set<std::string_view> seen{"*"};
    if (std::ranges::all_of(rule,
                            [&](const Factor& f) { return mentionsAfresh(grammar[f.origin], *f.particle, seen); }))
        return true;
    const std::vector<Position> positions = positionsOf(grammar, rule);
    for (const Position& from : positions) {
        seen.clear();
        for (const std::size_t next : from.followers) {
            const Position& own = positions[next];
            const auto competes = [&](std::size_t other) {
                return other != next && mayCompete(*own.slot, *positions[other].slot);
            };
            if (!seen.insert(own.symbol).second ||
                (own.slot->wildcard && std::ranges::any_of(from.followers, competes)))
                return false;
        }
    }
    return true;
}

} // namespace espalier::storage
