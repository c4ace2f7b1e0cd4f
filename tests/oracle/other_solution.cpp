#include "oracle/other_solution.h"

#include "oracle/chase.h"
#include "oracle/content.h"
#include "oracle/undecidable.h"

#include <algorithm>
#include <utility>

namespace espalier::oracle {
namespace {

/// Puts the children in a random valid order, with those that it needs.
void arrange(Dice& dice, const Grammar& grammar, Node& node)
{
    const Particle& model = grammar[node.name].model;
    const Census census = censusOf(node);
    if (!leastCensus(model, census))
        throw NoSolution(node.name + " has no room for its children");
    std::vector<Node> waiting = std::exchange(node.children, {});
    dice.shuffle(waiting);
    for (const std::string& name : randomWord(dice, model, census)) {
        const auto found = std::ranges::find(waiting, name, &Node::name);
        node.children.push_back(found == waiting.end() ? Node{name} : std::move(*found));
        if (found != waiting.end())
            waiting.erase(found);
        arrange(dice, grammar, node.children.back());
    }
    std::ranges::move(waiting, std::back_inserter(node.children));
}

/// Adds an element or an attribute here and there, and lets an element stand in for its twin.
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
            twin.identities.merge(last.identities);
            node.children.pop_back();
        }
    }
    const ElementRule& rule = grammar[node.name];
    if (!rule.model.parts.empty() && dice.percent(40)) {
        node.children.push_back({dice.pick(rule.model.names())});
        if (!leastCensus(rule.model, censusOf(node)))
            node.children.pop_back();
    }
    for (const AttributeRule& attribute : rule.attributes) {
        if (attribute.use == AttributeRule::Use::Default && dice.percent(50))
            node.children.push_back({attribute.name});
    }
}

Node settled(Dice& dice, const Grammar& grammar, const Node& tree)
{
    Chase chase(grammar, tree, &dice);
    chase.finish(Chase::Reach::Counts);
    return chase.tree();
}

bool hasValidWords(const Grammar& grammar, const Node& tree)
{
    bool isValid = true;
    forEachNode(tree, [&](const Node& node) {
        isValid = isValid && (!node.isElement() || grammar[node.name].model.matches(node.word()));
    });
    return isValid;
}

/// Calls `visit` with each value and token under the element, and its type.
template <typename Visit>
void forEachValue(const Grammar& grammar, Node& element, const Visit& visit)
{
    for (Node& child : element.children) {
        const Type type = grammar.typeOf(element.name, child.name);
        if (child.value)
            visit(*child.value, type);
        for (Value& token : child.tokens)
            visit(token, type);
        forEachValue(grammar, child, visit);
    }
}

/// A value that all the types accept. Where they have enough, it is another for each number.
std::string constantFor(Dice& dice, const std::set<Type>& types, std::size_t number, bool collides)
{
    const auto letter = [](std::size_t index) { return static_cast<char>('a' + index % 20); };
    const Names own{std::string{'n', letter(number / 20), letter(number)}, std::to_string(1000 + number),
                    std::to_string(3000 + number) + "-01-01"};
    Names common{"x", "y", "z", "0", "1", "2000-01-01"};
    dice.shuffle(common);
    for (const Names& candidates : {collides ? Names() : own, common}) {
        for (const std::string& candidate : candidates) {
            if (std::ranges::all_of(types, [&](Type type) { return accepts(type, candidate); }))
                return candidate;
        }
    }
    throw NoSolution("no value is of all the types of a null");
}

/// What is certain does not depend on nulls being distinct, or on their being new.
void fillNulls(Dice& dice, const Grammar& grammar, Node& tree, bool collides)
{
    std::map<Value, std::set<Type>> types;
    forEachValue(grammar, tree, [&](const Value& value, Type type) {
        if (value.isNull())
            types[value].insert(type);
    });
    std::map<Value, Value> constants;
    for (const auto& [null, own] : types)
        constants.emplace(null, Value::constant(constantFor(dice, own, constants.size(), collides)));
    forEachValue(grammar, tree, [&](Value& value, Type) { value = value.isNull() ? constants.at(value) : value; });
}

void writeTokens(Dice& dice, Node& node)
{
    Names tokens;
    for (const Value& token : std::exchange(node.tokens, {}))
        tokens.insert(tokens.end(), dice.below(2) + 1, token.text);
    if (!tokens.empty())
        node.value = Value::constant(joinedBy(tokens, " "));
}

} // namespace

std::optional<Node> otherSolution(Dice& dice, const Grammar& grammar, Node tree, bool varies)
{
    try {
        if (varies)
            vary(dice, grammar, tree);
        tree = settled(dice, grammar, tree);
        int rounds = 0;
        do {
            if (++rounds > 3)
                return std::nullopt;
            arrange(dice, grammar, tree);
            tree = settled(dice, grammar, tree);
        } while (!hasValidWords(grammar, tree));
        fillNulls(dice, grammar, tree, varies && dice.percent(50));
        if (Chase check(grammar, tree); !check.step(Chase::Reach::Counts).empty() || !check.doubt().empty())
            return std::nullopt;
    } catch (const NoSolution&) {
        return std::nullopt;
    } catch (const Undecidable&) {
        return std::nullopt;
    }
    forEachNode(tree, [&](Node& node) { writeTokens(dice, node); });
    return withDefaults(tree, grammar);
}

bool leavesAChoice(const Grammar& grammar, const Node& tree)
{
    Dice dice(1);
    const Census census = censusOf(tree);
    bool isWhole = !tree.isElement();
    for (int attempt = 0; attempt < 20 && !isWhole; ++attempt)
        isWhole = randomWord(dice, grammar[tree.name].model, census).size() == tree.word().size();
    return !isWhole ||
           std::ranges::any_of(tree.children, [&](const Node& child) { return leavesAChoice(grammar, child); });
}

} // namespace espalier::oracle
