#include "oracle/content.h"

#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

// The counting below needs each name to be mentioned once, so later mentions are told apart: a, a', a''.

void markMentions(Particle& particle, Census& seen)
{
    if (particle.kind == Particle::Kind::Element)
        particle.element += std::string(static_cast<std::size_t>(seen[particle.element]++), '\'');
    for (Particle& part : particle.parts)
        markMentions(part, seen);
}

Particle withMarkedMentions(Particle model)
{
    Census seen;
    markMentions(model, seen);
    return model;
}

std::string unmarked(const std::string& mention)
{
    return mention.substr(0, mention.find('\''));
}

int matchesNeeded(const Particle& particle, const Census& census);

/// How often what is inside the particle's repetition must be matched to hold the children, if others may be added.
int roundsNeeded(const Particle& particle, const Census& census)
{
    int rounds = census.contains(particle.element) ? census.at(particle.element) : 0;
    for (const Particle& part : particle.parts) {
        const int needed = matchesNeeded(part, census);
        rounds = particle.kind == Particle::Kind::Choice ? rounds + needed : std::max(rounds, needed);
    }
    return rounds;
}

int matchesNeeded(const Particle& particle, const Census& census)
{
    return (roundsNeeded(particle, census) + particle.max - 1) / particle.max;
}

/// Each way to deal the children to the mentions of their names that the marked model has room for.
std::vector<Census> dealsOf(const Particle& marked, const Census& children)
{
    std::vector<Census> deals{children};
    for (const std::string& mention : marked.names()) {
        const std::string name = unmarked(mention);
        for (std::size_t i = 0, known = name == mention ? 0 : deals.size(); i < known; ++i) {
            for (Census deal = deals[i]; deal[name] > 0; deals.push_back(deal)) {
                --deal[name];
                ++deal[mention];
            }
            if (deals.size() > 2000)
                throw TooLarge();
        }
    }
    std::erase_if(deals, [&](const Census& deal) { return matchesNeeded(marked, deal) > 1; });
    return deals;
}

/// Counts the children of so many matches of the particle, whichever branches are chosen.
void countForced(const Particle& particle, int times, const Census& deal, Census& forced)
{
    const int rounds = std::max(times * particle.min, roundsNeeded(particle, deal));
    if (particle.kind == Particle::Kind::Element)
        forced[unmarked(particle.element)] += rounds;
    for (const Particle& part : particle.parts)
        countForced(part, particle.kind == Particle::Kind::Choice ? matchesNeeded(part, deal) : rounds, deal, forced);
}

/// Words for so many matches of the particle, which together hold at least the census.
std::vector<Names> wordsFor(Dice& dice, const Particle& particle, int times, const Census& census)
{
    const int rounds = std::max(times * particle.min, roundsNeeded(particle, census));
    std::vector<Names> inner(static_cast<std::size_t>(rounds));
    if (particle.kind == Particle::Kind::Element) {
        std::ranges::fill(inner, Names{unmarked(particle.element)});
    } else if (particle.kind == Particle::Kind::Choice) {
        inner.clear();
        const Particle* chosen = &particle.parts[dice.below(particle.parts.size())];
        for (const Particle& part : particle.parts) {
            const int free = &part == chosen ? rounds - roundsNeeded(particle, census) : 0;
            std::ranges::move(wordsFor(dice, part, matchesNeeded(part, census) + free, census),
                              std::back_inserter(inner));
        }
        dice.shuffle(inner);
    } else {
        for (const Particle& part : particle.parts) {
            const std::vector<Names> pieces = wordsFor(dice, part, rounds, census);
            for (std::size_t i = 0; i < inner.size(); ++i)
                std::ranges::copy(pieces[i], std::back_inserter(inner[i]));
        }
    }
    if (particle.kind == Particle::Kind::All && !inner.empty())
        dice.shuffle(inner.front());
    std::vector<Names> words(static_cast<std::size_t>(times));
    for (std::size_t i = 0; i < inner.size(); ++i)
        std::ranges::copy(inner[i], std::back_inserter(words[i % words.size()]));
    dice.shuffle(words);
    return words;
}

} // namespace

Census censusOf(const Node& element)
{
    Census census;
    for (const std::string& name : element.word())
        ++census[name];
    return census;
}

std::optional<Census> leastCensus(const Particle& model, const Census& children)
{
    const Particle marked = withMarkedMentions(model);
    std::optional<Census> least;
    for (const Census& deal : dealsOf(marked, children)) {
        Census forced;
        countForced(marked, 1, deal, forced);
        for (auto& [name, count] : forced)
            count = least ? std::min(count, least->at(name)) : count;
        least = forced;
    }
    return least;
}

Names randomWord(Dice& dice, const Particle& model, const Census& children)
{
    const Particle marked = withMarkedMentions(model);
    return wordsFor(dice, marked, 1, dice.pick(dealsOf(marked, children))).front();
}

} // namespace espalier::oracle
