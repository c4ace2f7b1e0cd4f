#include "oracle/random_scenario.h"

#include "oracle/expectation.h"
#include "oracle/other_solution.h"
#include "oracle/random_document.h"
#include "oracle/random_grammar.h"
#include "oracle/random_jobs.h"
#include "oracle/random_target.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

Names randomAllowances(Dice& dice)
{
    return dice.percent(75) ? Names{"placeholder", "unconverted"} : Names();
}

std::optional<Node> someSolution(Dice& dice, const Scenario& scenario, bool varies)
{
    try {
        const Expectation expected = expectationFor(scenario);
        if (!expected.fitting || !expected.firings.several.possible.empty())
            return std::nullopt;
        return otherSolution(dice, scenario.target, *expected.fitting, varies);
    } catch (const Undecidable&) {
        return std::nullopt;
    }
}

bool leavesSomethingOpen(const Scenario& scenario)
{
    const Expectation expected = expectationFor(scenario);
    return !expected.doubt.empty() || leavesAChoice(scenario.target, expected.tree);
}

Scenario questionOfStyle(Dice& dice, bool isXsd, bool isPlain, Scenario (*make)(Dice&, bool) = randomMapping)
{
    while (true) {
        Scenario scenario = make(dice, isXsd);
        const std::optional<Node> solution = someSolution(dice, scenario, dice.percent(isPlain ? 10 : 50));
        if (!solution || (isPlain && leavesSomethingOpen(scenario)))
            continue;
        Draft draft = randomSelection(dice, *solution, scenario.target, {.isPlain = isPlain, .isQuery = true});
        if (draft.values.empty() || !std::ranges::all_of(draft.values, &Variable::hasOneType))
            continue;
        dice.shuffle(draft.values);
        scenario.query = {{draft.values.front().name}, draft.selection};
        if (draft.values.size() > 1 && dice.percent(50))
            scenario.query->selected.push_back(draft.values.back().name);
        return scenario;
    }
}

} // namespace

Scenario randomListing(Dice& dice, bool isXsd)
{
    const Names texts{"x", "x", "y", "X", "", " x", "y\nx", "2", "10", "<'\"é"};
    const Names numerals{"7", "007", "10", "9", "-1.50", "0.1", "2.5", "2", "2", "1,5"};
    Scenario scenario{.source = randomGrammar(dice, {.isXsd = isXsd}), .allowed = randomAllowances(dice)};
    scenario.document = randomDocument(dice, scenario.source, dice.percent(50) ? texts : numerals);
    const Draft draft =
        randomSelection(dice, withDefaults(scenario.document, scenario.source), scenario.source, {.mostLets = 4});
    Rule rule{draft.selection, {.name = "r"}};
    Step& row = rule.to.children.emplace_back(Step{.name = "row"});
    ElementRule rowRule{"row"};
    for (const Variable& variable : draft.values) {
        row.children.push_back({.name = '@' + variable.name, .value = variable.term()});
        rowRule.attributes.push_back({'@' + variable.name});
    }
    const Particle rows{.parts = {{Particle::Kind::Element, "row", {}, 0, unbounded}}};
    scenario.target.elements = {{"r", ElementRule::Content::Elements, rows}, rowRule};
    scenario.rules = {rule};
    return scenario;
}

Scenario randomMapping(Dice& dice, bool isXsd)
{
    Scenario scenario{randomGrammar(dice, {.isXsd = isXsd && dice.percent(60)}),
                      randomGrammar(dice, {.isXsd = isXsd, .isTarget = true, .avoidsChoice = dice.percent(40)})};
    scenario.allowed = randomAllowances(dice);
    scenario.document =
        randomDocument(dice, scenario.source, {"x", "x", "x", "y", "y", "y", "z", "z", "z", "1", "x y", "_N1"});
    const Node document = withDefaults(scenario.document, scenario.source);
    for (int count = dice.between(1, 3); count > 0; --count) {
        const Draft source = randomSelection(dice, document, scenario.source,
                                             {.isPlain = dice.percent(60), .mostLets = dice.percent(30) ? 1 : 0});
        scenario.rules.push_back({source.selection, randomTarget(dice, scenario.target, source)});
    }
    return scenario;
}

Scenario randomJobQuestion(Dice& dice, bool isXsd)
{
    const bool isPlain = dice.percent(70);
    return questionOfStyle(dice, isXsd, isPlain, randomJob);
}

Scenario randomPlainQuestion(Dice& dice, bool isXsd)
{
    return questionOfStyle(dice, isXsd, true);
}

Scenario randomTreeQuestion(Dice& dice, bool isXsd)
{
    while (true) {
        Scenario scenario = randomPlainQuestion(dice, isXsd);
        scenario.query.value().buildsTree = true;
        if (expectationFor(scenario).isAllCertain())
            return scenario;
    }
}

Scenario randomQuestion(Dice& dice, bool isXsd)
{
    return questionOfStyle(dice, isXsd, false);
}

} // namespace espalier::oracle
