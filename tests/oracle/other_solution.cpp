#include "oracle/other_solution.h"

#include "oracle/chase.h"

#include <algorithm>
#include <utility>

namespace espalier::oracle {
namespace {

/// Words for so many matches of the particle, which together hold at least the census.
std::vector<Names> wordsFor(Dice& dice, const Particle& particle, int times, const Census& census)
{
    const int rounds = std::max(times * particle.min, particle.roundsNeeded(census));
    std::vector<Names> inner(static_cast<std::size_t>(rounds));
    if (particle.kind == Particle::Kind::Element) {
        std::ranges::fill(inner, Names{particle.element});
    } else if (particle.kind == Particle::Kind::Choice) {
        inner.clear();
        const Particle* chosen = &particle.parts[dice.below(particle.parts.size())];
        for (const Particle& part : particle.parts) {
            const int free = &part == chosen ? rounds - particle.roundsNeeded(census) : 0;
            std::ranges::move(wordsFor(dice, part, part.matchesNeeded(census) + free, census),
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

/// Puts the children in a random valid order, with those that it needs.
void arrange(Dice& dice, const Grammar& grammar, Node& node)
{
    const Particle& model = grammar[node.name].model;
    std::vector<Node> waiting = std::exchange(node.children, {});
    dice.shuffle(waiting);
    const std::vector<Names> words = wordsFor(dice, model, 1, censusOf({.children = waiting}));
    for (const std::string& name : words.front()) {
        const auto found = std::ranges::find(waiting, name, &Node::name);
        node.children.push_back(found == waiting.end() ? Node{name} : std::move(*found));
        if (found != waiting.end())
            waiting.erase(found);
        arrange(dice, grammar, node.children.back());
    }
    std::ranges::move(waiting, std::back_inserter(node.children));
}

/// Adds an element here and there, and lets one stand in for its twin.
void vary(Dice& dice, const Grammar& grammar, Node& node)
{
    for (Node& child : node.children) {
        if (child.isElement())
            vary(dice, grammar, child);
    }
    if (node.children.size() > 1 && dice.percent(30)) {
        Node& twin = node.children[dice.below(node.children.size() - 1)];
        if (Node& last = node.children.back(); twin.name == last.name && twin.value == last.value) {
            std::ranges::move(last.children, std::back_inserter(twin.children));
            std::ranges::move(last.tokens, std::back_inserter(twin.tokens));
            node.children.pop_back();
        }
    }
    const Particle& model = grammar[node.name].model;
    if (!model.parts.empty() && dice.percent(40)) {
        node.children.push_back({dice.pick(model.names())});
        if (model.matchesNeeded(censusOf(node)) > 1)
            node.children.pop_back();
    }
}

/// Chases the tree, and returns whether it is then a solution.
bool settle(const Grammar& grammar, Node& tree)
{
    Chase chase(grammar, tree);
    chase.finish();
    tree = chase.tree();
    bool isValid = chase.doubt().empty();
    forEachNode(tree, [&](const Node& node) {
        isValid = isValid && (!node.isElement() || grammar[node.name].model.matches(node.word()));
    });
    return isValid;
}

} // namespace

std::optional<Node> otherSolution(Dice& dice, const Grammar& grammar, const Node& chased)
{
    if (std::ranges::any_of(grammar.elements, &ElementRule::mentionsAnElementTwice))
        return std::nullopt;
    Node tree = chased;
    try {
        if (dice.percent(60)) {
            vary(dice, grammar, tree);
            settle(grammar, tree);
        }
        arrange(dice, grammar, tree);
        if (!settle(grammar, tree))
            return std::nullopt;
    } catch (const NoSolution&) {
        return std::nullopt;
    }
    // What is certain does not depend on nulls being distinct, or on their being new.
    const bool collides = dice.percent(40);
    const auto fill = [&](Value& value) {
        if (value.isNull())
            value = Value::constant(collides ? "x" : 'n' + std::to_string(std::hash<std::string>()(value.text)));
    };
    forEachNode(tree, [&](Node& node) {
        Names tokens;
        for (Value& token : node.tokens) {
            fill(token);
            tokens.insert(tokens.end(), dice.below(2) + 1, token.text);
        }
        if (!tokens.empty())
            node.value = Value::constant(joinedBy(tokens, " "));
        else if (node.value)
            fill(*node.value);
        node.tokens.clear();
    });
    return withDefaults(tree, grammar);
}

} // namespace espalier::oracle
