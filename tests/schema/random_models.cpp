#include "schema/random_models.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace espalier::test {
namespace {

using schema::Particle;

Particle randomParticle(std::mt19937& random, schema::ContentModel& model, int depth)
{
    constexpr std::array<schema::Occurs, 9> counts{
        {{1, 1}, {1, 1}, {1, 1}, {0, 1}, {0, schema::unbounded}, {1, schema::unbounded}, {2, 2}, {2, 3}, {0, 2}}};
    Particle particle;
    if (depth == 0 || random() % 4 == 0) {
        particle = model.mention({{{}, std::string(1, static_cast<char>('a' + random() % 3))}});
    } else {
        const bool isAll = depth == 2 && random() % 6 == 0;
        particle.kind = isAll               ? Particle::Kind::All
                        : random() % 2 == 0 ? Particle::Kind::Choice
                                            : Particle::Kind::Sequence;
        for (auto left = 1 + random() % 3; left > 0; --left) {
            particle.children.push_back(randomParticle(random, model, isAll ? 0 : depth - 1));
            if (isAll)
                particle.children.back().occurs = {random() % 2, 1};
        }
    }
    particle.occurs =
        particle.kind == Particle::Kind::All ? schema::Occurs{random() % 2, 1} : counts[random() % counts.size()];
    return particle;
}

std::set<Word> concatenated(const std::set<Word>& firsts, const std::set<Word>& seconds, std::size_t longest)
{
    std::set<Word> result;
    for (const Word& first : firsts) {
        for (const Word& second : seconds) {
            if (first.size() + second.size() > longest)
                continue;
            Word both = first;
            both.insert(both.end(), second.begin(), second.end());
            result.insert(std::move(both));
        }
    }
    return result;
}

std::set<Word> wordsOfTerm(const Particle& particle, std::size_t longest)
{
    if (particle.kind == Particle::Kind::Slot)
        return {{particle.slot}};
    std::set<Word> result;
    if (particle.kind == Particle::Kind::Choice) {
        for (const Particle& child : particle.children)
            result.merge(wordsOf(child, longest));
        return result;
    }
    std::vector<std::size_t> order(particle.children.size());
    std::iota(order.begin(), order.end(), 0);
    do {
        std::set<Word> words{Word()};
        for (const std::size_t child : order)
            words = concatenated(words, wordsOf(particle.children[child], longest), longest);
        result.merge(words);
    } while (particle.kind == Particle::Kind::All && std::next_permutation(order.begin(), order.end()));
    return result;
}

} // namespace

schema::ContentModel randomModel(std::mt19937& random)
{
    schema::ContentModel model;
    model.root = randomParticle(random, model, 2);
    return model;
}

std::set<Word> wordsOf(const Particle& particle, std::size_t longest)
{
    const std::set<Word> once = wordsOfTerm(particle, longest);
    std::set<Word> result;
    std::set<Word> rounds{Word()};
    for (schema::Count count = 0; count <= std::min(particle.occurs.max, particle.occurs.min + longest); ++count) {
        if (count >= particle.occurs.min)
            result.insert(rounds.begin(), rounds.end());
        rounds = concatenated(rounds, once, longest);
    }
    return result;
}

std::vector<Word> allWords(std::size_t slots, std::size_t longest)
{
    std::vector<Word> words(1);
    for (std::size_t next = 0; words[next].size() < longest; ++next) {
        for (schema::SlotId slot = 0; slot < slots; ++slot) {
            words.push_back(words[next]);
            words.back().push_back(slot);
        }
    }
    return words;
}

} // namespace espalier::test
