#include "oracle/random_jobs.h"

#include "oracle/firing.h"
#include "oracle/random_document.h"
#include "oracle/random_expressions.h"
#include "oracle/random_grammar.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

/// `r` and `g` hold lists of `v` and `g`, and at most one `one` and one `box`, which holds more of `v`.
Grammar roomyGrammar(Dice& dice, bool isXsd)
{
    using Content = ElementRule::Content;
    const auto child = [](const char* name, int min, int max) {
        return Particle{Particle::Kind::Element, name, {}, min, max};
    };
    const auto model = [&] {
        Particle whole{.parts = {child("one", dice.percent(10) ? 1 : 0, 1), child("box", 0, 1)}};
        if (dice.percent(50))
            whole.parts.push_back({Particle::Kind::Choice, {}, {child("v", 1, 1), child("g", 1, 1)}, 0, unbounded});
        else
            whole.parts.insert(whole.parts.end(), {child("v", 0, unbounded), child("g", 0, unbounded)});
        dice.shuffle(whole.parts);
        return whole;
    };
    const std::vector<AttributeRule> attributes{{"@a"}, {"@b"}};
    Grammar grammar{{{"r", Content::Elements, model(), Type::String, attributes},
                     {"g", Content::Elements, model(), Type::String, attributes},
                     {"box", Content::Elements, {.parts = {child("v", 0, unbounded)}}},
                     {"v", Content::Text, {}, Type::String, attributes},
                     {"one", Content::Text}}};
    grammar.isXsd = isXsd;
    if (dice.percent(35)) {
        const auto kind = isXsd && dice.percent(50) ? Constraint::Kind::XsUnique : Constraint::Kind::Key;
        grammar.constraints.push_back(dice.pick<Constraint>({{kind, {"r", "g"}, {"@a"}},
                                                             {kind, {"r", "g"}, {"@a"}},
                                                             {kind, {"r", "v"}, {"."}},
                                                             {Constraint::Kind::Key, {"r", "g", "v"}, {"."}}}));
    }
    return grammar;
}

class JobMaker {
public:
    JobMaker(Dice& dice, Scenario& scenario, const Places& document)
        : m_dice(dice), m_scenario(scenario), m_expressions(dice, document, scenario.definitions)
    {
    }

    Rule rule()
    {
        m_budget = m_dice.between(4, 9);
        const ExpressionMaker::Loop source = m_expressions.loop(m_expressions.outermost(), 1, true);
        Room room{"r", source.inner.rows.size() == 1 && m_scenario.rules.empty()};
        return {source.selection, {.name = "r", .children = items(source.inner, room)}};
    }

private:
    /// The element that items are made for.
    struct Room {
        std::string element;
        bool isOwn = true; ///< Whether only one row gives to it, so that its single places take any value.
        std::set<std::string> filled;
    };

    std::vector<Step> items(const Stage& stage, Room& room)
    {
        std::vector<Step> made;
        for (std::size_t chance = room.element == "v" ? 50 : 100; m_dice.percent(chance);
             chance = m_budget > 0 ? 65 : 0) {
            if (std::optional<Step> one = item(stage, room))
                made.push_back(std::move(*one));
        }
        return made;
    }

    std::optional<Step> item(const Stage& stage, Room& room)
    {
        --m_budget;
        if (m_budget > 0 && m_dice.percent(12))
            return choice(stage, room);
        if (m_budget > 0 && m_dice.percent(12))
            return templateCall(stage, room);
        if (room.element != "v" && m_budget > 0 && m_dice.percent(stage.rows.size() < 3 ? 60 : 30)) {
            const ExpressionMaker::Loop loop = m_expressions.loop(stage, 1);
            Room shared{room.element, m_dice.percent(2)};
            return Step{.value = loopTerm(Term::Kind::For, loop.selection),
                        .children = {item(loop.inner, shared).value()},
                        .kind = Step::Kind::For};
        }
        const auto single = m_dice.pick<std::string>({"@a", "@b", room.element == "v" ? "." : "one"});
        if (room.element != "box" && room.isOwn && m_dice.percent(room.element == "v" ? 100 : 30) &&
            room.filled.insert(single).second)
            return Step{.name = single, .value = term(stage)};
        if (room.element == "v")
            return std::nullopt;
        return element(stage, room.element == "box" || m_budget <= 0
                                  ? "v"
                                  : m_dice.pick<std::string>({"v", "v", "g", "g", "box"}));
    }

    Step element(const Stage& stage, const std::string& name)
    {
        Step step{.name = name, .isOptional = m_dice.percent(20), .prefersSlash = m_dice.percent(30)};
        Room room{name, name != "box"};
        const std::vector<Constraint>& keys = m_scenario.target.constraints;
        if (!keys.empty() && keys.front().path.back() == name)
            room.isOwn = m_dice.percent(15);
        if (name == "v" && m_dice.percent(80)) {
            room.filled.insert(".");
            step.value = term(stage);
        }
        if (name == "g" && m_dice.percent(75)) {
            room.filled.insert("@a");
            step.children.push_back({.name = "@a", .value = term(stage)});
        }
        if (name == "g" && m_dice.percent(8)) {
            step.identity = invention(stage);
            room.isOwn = false;
        }
        std::ranges::move(items(stage, room), std::back_inserter(step.children));
        return step;
    }

    /// Each function takes nodes or texts, as the contract does not say which values of two types are the same.
    Term invention(const Stage& stage)
    {
        if (const Typed any = stage.variables.empty() ? Typed() : m_dice.pick(stage.variables); any.isNamed)
            return {Term::Kind::New, "node", {any.term}};
        return {Term::Kind::New, "id", {callOf("concat", {m_expressions.value(stage, 0).term, stringTerm("")})}};
    }

    Term term(const Stage& stage)
    {
        if (m_dice.percent(4))
            return invention(stage);
        if (m_templateDepth == 0 && m_dice.percent(8))
            return variableTerm(m_dice.percent(50) ? "z" : "w");
        return m_dice.percent(4) ? stringTerm("fixed")
                                 : m_expressions.value(stage, m_dice.pick<int>({0, 0, 1, 1, 2})).term;
    }

    std::optional<Step> choice(const Stage& stage, Room& room)
    {
        Step step{.value = m_expressions.condition(stage, 1), .kind = Step::Kind::If};
        Room otherRoom = room;
        const std::optional<Step> first = item(stage, room);
        if (!first)
            return std::nullopt;
        step.children = {*first};
        // An `else` would go to an `if` that ends the first branch.
        if (first->kind == Step::Kind::If || first->kind == Step::Kind::For || m_dice.percent(40))
            return step;
        if (const std::optional<Step> second = item(stage, otherRoom))
            step.children.push_back(*second);
        room.filled.merge(otherRoom.filled);
        return step;
    }

    Step templateCall(const Stage& stage, Room& room)
    {
        std::vector<Typed> arguments{m_dice.percent(75) ? m_expressions.node(stage) : m_expressions.value(stage, 0)};
        if (m_dice.percent(40))
            arguments.push_back(m_expressions.value(stage, 1));
        Template made;
        Term call = callOf("", {});
        for (Typed& argument : arguments) {
            // What is a node in some rows only would be neither kind of argument.
            if (!argument.isNode && argument.term.kind != Term::Kind::String)
                argument = {callOf("concat", {argument.term, stringTerm("")})};
            call.operands.push_back(argument.term);
        }
        const Stage inner = m_expressions.bodyStage(stage, arguments, made.parameters);
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            if (arguments[i].isNode)
                made.nodeParameters.insert(made.parameters[i]);
        }
        ++m_templateDepth;
        made.items = items(inner, room);
        --m_templateDepth;
        call.text = "template" + std::to_string(m_scenario.definitions.templates.size());
        m_scenario.definitions.templates[call.text] = made;
        return {.value = call, .kind = Step::Kind::Template};
    }

    Dice& m_dice;
    Scenario& m_scenario;
    ExpressionMaker m_expressions;
    int m_budget = 0;
    int m_templateDepth = 0;
};

bool hasLists(const Node& document)
{
    int repeats = 0;
    int values = 0;
    forEachNode(document, [&](const Node& node) {
        values += node.value ? 1 : 0;
        const Names word = node.word();
        repeats += static_cast<int>(word.size() - std::set(word.begin(), word.end()).size());
    });
    return repeats >= 5 && values >= 14;
}

} // namespace

Scenario randomJobSource(Dice& dice, bool isXsd)
{
    const Names texts{"x", "x", "x", "y", "y", "z", "x y", "y z y", "10", "9", "é<'\""};
    const Names numerals{"7", "007", "10", "10", "9", "-1.50", "2.5", "2", "2", "2", "2.0"};
    Scenario scenario;
    do {
        scenario.source = randomGrammar(dice, {.isXsd = isXsd});
        Names strings = dice.percent(40) ? texts : numerals;
        if (dice.percent(30))
            strings.insert(strings.end(), {"x", dice.percent(30) ? "" : "y"});
        scenario.document = randomDocument(dice, scenario.source, strings);
        forEachNode(scenario.document, [](Node& node) {
            std::erase_if(node.children,
                          [](const Node& child) { return child.name == "#text" && child.value->text.empty(); });
        });
    } while (!hasLists(scenario.document));
    if (dice.percent(75))
        scenario.allowed = {"placeholder", "unconverted"};
    if (dice.percent(25)) {
        scenario.definitions.parameters["p"] = dice.pick<std::string>({"x", "2", "it's"});
        if (dice.percent(50))
            scenario.definitions.arguments["p"] = dice.pick<std::string>({"y", "10", "\"<"});
    }
    return scenario;
}

void dropUnusedDefinitions(Scenario& scenario)
{
    Definitions& definitions = scenario.definitions;
    for (std::string text; text != scenario.projectText();) {
        text = scenario.projectText();
        const auto isUnused = [&](const auto& named) {
            const std::string call = named.first + '(';
            const bool isLookup = definitions.lookups.contains(named.first);
            return isLookup ? text.find(call) == std::string::npos : text.find(call) == text.rfind(call);
        };
        std::erase_if(definitions.lookups, isUnused);
        std::erase_if(definitions.functions, isUnused);
        std::erase_if(definitions.templates, isUnused);
    }
}

Scenario randomJob(Dice& dice, bool isXsd)
{
    Scenario scenario = randomJobSource(dice, isXsd);
    scenario.target = roomyGrammar(dice, isXsd && dice.percent(50));
    const Node document = withDefaults(scenario.document, scenario.source);
    const Places places(document, scenario.source);
    JobMaker maker(dice, scenario, places);
    for (const std::size_t count = dice.percent(70) ? 1 : 2; scenario.rules.size() < count;) {
        try {
            const Rule rule = maker.rule();
            Scenario longer = scenario;
            longer.rules.push_back(rule);
            // This throws where the contract leaves the meaning of the rule open.
            scenario.rules = firingsOf(longer).trees.empty() ? scenario.rules : longer.rules;
        } catch (const Undecidable&) {
            continue;
        }
    }
    dropUnusedDefinitions(scenario);
    return scenario;
}

} // namespace espalier::oracle
