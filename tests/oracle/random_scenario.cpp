#include "oracle/random_scenario.h"

#include "oracle/judge.h"
#include "oracle/other_solution.h"
#include "oracle/random_document.h"
#include "oracle/random_grammar.h"
#include "oracle/random_rules.h"

namespace espalier::oracle {

Scenario randomListing(Dice& dice, bool isXsd)
{
    Scenario scenario{.source = randomGrammar(dice, {.isXsd = isXsd})};
    scenario.document =
        randomDocument(dice, scenario.source, {"x", "x", "y", "X", "", " x", "y\nx", "2", "10", "<'\"é"});
    Rule rule{randomSelection(dice, withDefaults(scenario.document, scenario.source), {}), {.name = "r"}};
    Step& row = rule.to.children.emplace_back(Step{.name = "row"});
    ElementRule rowRule{"row"};
    for (const std::string& variable : valueVariables(rule.source)) {
        row.children.push_back({.name = '@' + variable, .value = Term{.text = variable}});
        rowRule.attributes.push_back({'@' + variable});
    }
    const Particle rows{.parts = {{Particle::Kind::Element, "row", {}, 0, unbounded}}};
    scenario.target.elements = {{"r", ElementRule::Content::Elements, rows}, rowRule};
    scenario.rules = {rule};
    return scenario;
}

Scenario randomMapping(Dice& dice, bool isXsd)
{
    Scenario scenario{randomGrammar(dice, {.isXsd = isXsd && dice.percent(30)}),
                      randomGrammar(dice, {.isXsd = isXsd, .isTarget = true, .avoidsChoice = dice.percent(40)})};
    scenario.document =
        randomDocument(dice, scenario.source, {"x", "x", "x", "y", "y", "y", "z", "z", "z", "1", "x y"});
    const Node document = withDefaults(scenario.document, scenario.source);
    for (int count = dice.between(1, 3); count > 0; --count) {
        const Selection source = randomSelection(dice, document, {.isPlain = dice.percent(60)});
        scenario.rules.push_back({source, randomTarget(dice, scenario.target, source)});
    }
    return scenario;
}

Scenario randomQuestion(Dice& dice, bool isXsd)
{
    while (true) {
        Scenario scenario = randomMapping(dice, isXsd);
        const std::optional<Node> chased = chasedTree(scenario);
        const std::optional<Node> solution = chased ? otherSolution(dice, scenario.target, *chased) : std::nullopt;
        if (!solution)
            continue;
        const Selection target = randomSelection(dice, *solution, {.isPlain = dice.percent(50), .isQuery = true});
        Names selected = valueVariables(target);
        dice.shuffle(selected);
        selected.resize(std::min<std::size_t>(selected.size(), dice.percent(70) ? 1 : 2));
        scenario.query = {selected, target};
        if (!selected.empty())
            return scenario;
    }
}

} // namespace espalier::oracle
