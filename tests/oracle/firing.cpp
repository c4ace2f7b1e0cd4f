#include "oracle/firing.h"

#include "oracle/instance.h"
#include "oracle/skips.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

void addStops(const Instance& instance, Firings& firings)
{
    const Losses received = receivedAmong(instance.losses());
    const auto isReceived = [&](const Loss& loss) {
        return std::ranges::any_of(received, [&](const Loss& each) {
            return !loss.isOfSeveral && each.operand == loss.operand && each.path == loss.path;
        });
    };
    const auto stopsFor = [&](const Loss& loss) -> Stops& {
        return loss.isOfSeveral ? firings.several : firings.unconverted;
    };
    for (const Loss& loss : instance.losses()) {
        if (loss.fate != Loss::Fate::Received)
            stopsFor(loss).add(loss.path, loss.fate != Loss::Fate::Doubtful && !isReceived(loss));
    }
    for (const Loss& loss : instance.lossesOfLets()) {
        if (loss.fate != Loss::Fate::Received && !isReceived(loss))
            stopsFor(loss).add(loss.path, false);
    }
}

using NullUses = std::map<Value, int>;

NullUses nullUsesIn(const Node& tree)
{
    NullUses uses;
    forEachNode(tree, [&](const Node& node) {
        for (const Value& value : node.value ? std::vector{*node.value} : node.tokens) {
            if (value.isNull())
                ++uses[value];
        }
    });
    return uses;
}

using Choice = std::map<Value, Value>;

/// Each way to extend the choice for the nulls so that the pattern holds at the node. What was chosen for a null
/// that stands nowhere else is forgotten.
std::vector<Choice> choicesAt(const Node& node, Domain domain, const Node& pattern, const Choice& choice,
                              const Grammar& grammar, const NullUses& allUses)
{
    std::vector<Choice> choices;
    if (const Value* wanted = pattern.value ? &*pattern.value : pattern.tokens.data()) {
        for (const Value& value : pattern.value ? std::vector{node.content()} : node.allTokens()) {
            Choice extended = choice;
            const Value& chosen = wanted->isNull() ? extended.emplace(*wanted, value).first->second : *wanted;
            if (canonical(domain, chosen) == canonical(domain, value))
                choices.push_back(extended);
        }
    } else {
        choices = {choice};
    }
    for (const Node& part : pattern.children) {
        std::vector<Choice> extended;
        for (const Choice& each : choices) {
            for (const Node& child : node.children) {
                if (child.name == part.name)
                    std::ranges::copy(
                        choicesAt(child, grammar.domainOf(node.name, child.name), part, each, grammar, allUses),
                        std::back_inserter(extended));
            }
        }
        std::ranges::sort(extended);
        extended.erase(std::unique(extended.begin(), extended.end()), extended.end());
        if (extended.size() > 5000)
            throw TooLarge();
        choices = std::move(extended);
    }
    for (const auto& [null, count] : choices.empty() ? NullUses() : nullUsesIn(pattern)) {
        for (Choice& each : choices) {
            if (count == allUses.at(null))
                each.erase(null);
        }
    }
    return choices;
}

} // namespace

Firings firingsOf(const Scenario& scenario)
{
    const Node document = withDefaults(scenario.document, scenario.source);
    const Places places(document, scenario.source);
    Skips skips;
    const Context outer =
        Context{.document = &places, .definitions = &scenario.definitions, .skips = &skips}.outermost();
    Firings firings;
    for (const Rule& rule : scenario.rules) {
        skips.startRule();
        Instance instance(rule, scenario.target, std::to_string(&rule - scenario.rules.data()));
        for (const Row& row : instance.rowsFor(rule.source, rule.to.children, outer)) {
            const std::optional<Node> tree = instance.treeFor(row);
            if (tree)
                firings.trees.push_back(*tree);
            if (tree && !row.isRepeat)
                firings.distinctTrees.push_back(*tree);
            skips.noteFiring(row.end);
        }
        addStops(instance, firings);
        if (!instance.misfit().empty())
            firings.misfit = instance.misfit();
    }
    firings.skipped = skips.warnings(places);
    if (firings.trees.size() > 100)
        throw TooLarge();
    return firings;
}

bool satisfies(const Node& document, const Node& firing, const Grammar& grammar)
{
    return !choicesAt(document, Domain::Untyped, firing, {}, grammar, nullUsesIn(firing)).empty();
}

} // namespace espalier::oracle
