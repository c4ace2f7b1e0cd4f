#include "oracle/firing.h"
#include "oracle/random_expressions.h"
#include "oracle/random_jobs.h"
#include "oracle/selection.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

class CopyMaker {
public:
    CopyMaker(Dice& dice, Scenario& scenario, const Places& document)
        : m_dice(dice), m_scenario(scenario), m_target(scenario.target), m_document(document),
          m_expressions(dice, document, scenario.definitions)
    {
    }

    void make()
    {
        varyTarget();
        const bool isWhole = m_dice.percent(65);
        m_scenario.rules = {isWhole ? wholeCopy() : partialCopy()};
        for (int count = m_dice.between(0, 3); count > 0; --count)
            addReplacement();
        if (m_dice.percent(8))
            m_unwanted.insert(m_document[anyNode()].name);
        const auto keepNamesIn = [this](const Step& item) {
            forEachNode(item, [this](const Step& step) { m_unwanted.erase(step.name); });
        };
        keepNamesIn(m_scenario.rules.front().to);
        for (const Replacement& replacement : m_scenario.definitions.replacements)
            std::ranges::for_each(replacement.items, keepNamesIn);
        for (const std::string& name : m_unwanted)
            removeFromTarget(name);
    }

private:
    using Content = ElementRule::Content;

    ElementRule& inTarget(const std::string& name)
    {
        return *std::ranges::find(m_target.elements, name, &ElementRule::name);
    }

    /// Lets the element hold its children and these, in any order and number.
    void loosen(const std::string& element, const Names& more)
    {
        ElementRule& rule = inTarget(element);
        Names names = rule.model.names();
        names.insert(names.end(), more.begin(), more.end());
        rule.model = {Particle::Kind::Choice, {}, {}, 0, unbounded};
        for (const std::string& name : std::set(names.begin(), names.end()))
            rule.model.parts.push_back({Particle::Kind::Element, name});
    }

    void varyTarget()
    {
        m_target = m_scenario.source;
        m_target.isXsd |= m_dice.percent(20);
        m_target.uri = m_target.isXsd ? m_dice.pick<std::string>({m_target.uri, "urn:target", ""}) : "";
        const bool keepsIds = m_dice.percent(25);
        for (ElementRule& element : m_target.elements) {
            element.preset.reset();
            for (AttributeRule& attribute : element.attributes) {
                if (!keepsIds && attribute.type >= Type::Id && attribute.type <= Type::IdRefs)
                    attribute.type = Type::String;
            }
            element.attributes.push_back(
                {"@made", Type::String,
                 m_dice.percent(4) ? AttributeRule::Use::Required : AttributeRule::Use::Optional});
            if (element.content != Content::Elements || !m_dice.percent(35))
                continue;
            loosen(element.name, {});
            if (m_dice.percent(50)) {
                for (Particle& part : element.model.parts)
                    part = {part.kind, part.element, {}, 0, unbounded};
                element.model = {.parts = element.model.parts};
                m_dice.shuffle(element.model.parts);
            }
        }
        m_target.elements.push_back({"made", Content::Text});
    }

    void removeFromTarget(const std::string& name)
    {
        for (ElementRule& element : m_target.elements) {
            std::erase_if(element.attributes, [&](const AttributeRule& each) { return each.name == name; });
            if (element.model.most(name) == 0)
                continue;
            loosen(element.name, {"made"});
            std::erase_if(element.model.parts, [&](const Particle& each) { return each.element == name; });
        }
    }

    static Step copyOf(Term original) { return {.value = std::move(original), .kind = Step::Kind::Copy}; }

    static Rule wholeCopy()
    {
        return {{{{.name = "r", .alias = "s"}}}, {.name = "r", .children = {copyOf(variableTerm("s"))}}};
    }

    /// Copies of some nodes, by a loop or by the rule's firings.
    Rule partialCopy()
    {
        const bool isRule = m_dice.percent(40);
        const ExpressionMaker::Loop loop = m_expressions.loop(m_expressions.outermost(), 1, isRule);
        const Typed node = m_expressions.node(loop.inner);
        if (node.element.empty() || node.element == "r")
            return wholeCopy();
        loosen("r", {node.element});
        for (AttributeRule& attribute : inTarget("r").attributes)
            attribute.use = AttributeRule::Use::Optional;
        Step item{.name = node.element, .isOptional = m_dice.percent(70), .children = {copyOf(node.term)}};
        if (m_dice.percent(40))
            item.children.push_back({.name = "@made", .value = m_expressions.value(loop.inner, 1).term});
        if (isRule)
            return {loop.selection, {.name = "r", .children = {item}}};
        const Step each{
            .value = loopTerm(Term::Kind::For, loop.selection), .children = {item}, .kind = Step::Kind::For};
        return {{{{.name = "r"}}}, {.name = "r", .children = {each}}};
    }

    std::size_t anyNode()
    {
        std::vector<std::size_t> nodes = m_document.reachable(Step::Axis::Descendant, 1);
        std::erase_if(nodes,
                      [this](std::size_t node) { return m_document[node].isText() || m_document[node].name == "r"; });
        return m_dice.pick(nodes);
    }

    /// The first variable that it adds to the stage names the node.
    Selection patternFor(std::size_t node, Stage& stage)
    {
        const Places::Place& place = m_document[node];
        const std::string& parent = m_document[place.parent].name;
        const std::string element = place.isElement() ? place.name : "";
        const Typed type{{}, m_scenario.source.domainOf(parent, place.name), true, false, element, true};
        Step step{.name = place.name, .alias = stage.declare(type).term.text, .prefersSlash = true};
        if (place.node->value && m_dice.percent(50))
            step.value = stage.declare({.domain = type.domain}).term;
        if (m_dice.percent(20))
            m_expressions.paths().addBinders(step, node, element, stage);
        if (!place.isElement() || m_dice.percent(40))
            step = {.name = parent, .children = {step}};
        step.axis = step.name == "r" && m_dice.percent(50) ? Step::Axis::Child : Step::Axis::Descendant;
        return {{step}};
    }

    /// Gives each element that may hold `name` room for `more`, and perhaps for text.
    void makeRoomBeside(const std::string& name, const Names& more, bool hasText)
    {
        for (const ElementRule& parent : m_scenario.source.elements) {
            if (parent.model.most(name) == 0)
                continue;
            for (const std::string& each : {parent.name, "new-" + parent.name}) {
                if (std::ranges::count(m_target.elements, each, &ElementRule::name) == 0)
                    continue;
                loosen(each, more);
                inTarget(each).content = hasText ? Content::Mixed : inTarget(each).content;
            }
        }
    }

    std::vector<Step> itemsForElement(const std::string& name, const Term& node, const Stage& stage)
    {
        const ElementRule original = inTarget(name);
        switch (m_dice.below(5)) {
        case 0: makeRoomBeside(name, {}, false); return {};
        case 1:
            if (m_scenario.source[name].attributes.empty() && !original.isNillable) {
                makeRoomBeside(name, original.model.names(),
                               original.content == Content::Text || original.content == Content::Mixed);
                return {copyOf(node)};
            }
            [[fallthrough]];
        case 2: {
            const std::string renamed = "new-" + name;
            if (std::ranges::count(m_target.elements, renamed, &ElementRule::name) == 0)
                m_target.elements.emplace_back(original).name = renamed;
            makeRoomBeside(name, {renamed}, false);
            return {{.name = renamed, .children = {copyOf(node)}}};
        }
        case 3: {
            makeRoomBeside(name, {"made"}, false);
            std::vector<Step> items{{.name = "made", .value = m_expressions.value(stage, 1).term},
                                    {.name = name, .children = {copyOf(node)}}};
            m_dice.shuffle(items);
            return items;
        }
        default: {
            makeRoomBeside(name, {"made"}, false);
            const ExpressionMaker::Loop loop = m_expressions.loop(stage, 0);
            const Step made{.name = "made", .value = m_expressions.value(loop.inner, 1).term};
            return {{.value = loopTerm(Term::Kind::For, loop.selection), .children = {made}, .kind = Step::Kind::For}};
        }
        }
    }

    void addReplacement()
    {
        const std::size_t node = anyNode();
        const std::string& name = m_document[node].name;
        Stage stage = m_expressions.outermost();
        const Context outer = stage.rows.front();
        const std::size_t own = stage.variables.size();
        Replacement made{patternFor(node, stage)};
        stage.rows.clear();
        for (const Row& row : rowsOf(made.source, outer).kept)
            stage.rows.push_back(row.context);
        if (stage.rows.empty())
            return;
        if (m_dice.percent(25)) {
            Typed named = m_expressions.value(stage, 1);
            named.isNamed = false;
            made.source.lets.emplace_back(stage.declare(named).term.text, named.term);
            for (Context& row : stage.rows)
                row.variables[made.source.lets.back().first] = resultOf(named.term, row);
        }
        if (m_dice.percent(35))
            made.source.conditions.push_back(m_expressions.condition(stage, 1));
        if (m_document[node].isElement())
            made.items = itemsForElement(name, stage.variables[own].term, stage);
        else if (m_dice.percent(70))
            made.items = {{.name = "@made", .value = m_expressions.value(stage, 1).term}};
        const bool takesAll = made.source.conditions.empty() && made.source.from.front().name == name;
        if (takesAll && m_dice.percent(50))
            m_unwanted.insert(name);
        m_scenario.definitions.replacements.push_back(made);
    }

    Dice& m_dice;
    Scenario& m_scenario;
    Grammar& m_target;
    const Places& m_document;
    ExpressionMaker m_expressions;
    std::set<std::string> m_unwanted; ///< The names that the target is to have no place for.
};

} // namespace

Scenario randomCopy(Dice& dice, bool isXsd)
{
    while (true) {
        Scenario scenario = randomJobSource(dice, isXsd);
        const Node document = withDefaults(scenario.document, scenario.source);
        const Places places(document, scenario.source);
        try {
            CopyMaker(dice, scenario, places).make();
            // This throws where the contract leaves the meaning of the rule open.
            firingsOf(scenario);
        } catch (const Undecidable&) {
            continue;
        }
        dropUnusedDefinitions(scenario);
        return scenario;
    }
}

} // namespace espalier::oracle
