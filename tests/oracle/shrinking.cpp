#include "oracle/shrinking.h"

#include <algorithm>
#include <utility>

namespace espalier::oracle {
namespace {

class Shrinker {
public:
    Shrinker(Scenario& scenario, const std::function<bool(const Scenario&)>& property)
        : m_scenario(scenario), m_property(property)
    {
    }

    /// Returns whether anything went.
    bool pass()
    {
        thin(m_scenario.rules);
        if (std::ranges::count(m_scenario.target.constraints, Constraint::Kind::XsKeyref, &Constraint::kind) == 0)
            thin(m_scenario.target.constraints);
        for (Rule& rule : m_scenario.rules) {
            thin(rule.to);
            thin(rule.source);
        }
        thin(m_scenario.definitions);
        if (m_scenario.query)
            thin(m_scenario.query->target);
        forEachNode(m_scenario.document, [this](Node& node) { thin(node.children); });
        for (Grammar* grammar : {&m_scenario.source, &m_scenario.target}) {
            for (ElementRule& element : grammar->elements) {
                thin(element.attributes);
                thin(element.model);
            }
            thin(grammar->elements, 1);
        }
        return std::exchange(m_hasShrunk, false);
    }

private:
    template <typename T>
    void tryToSet(T& part, T smaller)
    {
        std::swap(part, smaller);
        if (m_property(m_scenario))
            m_hasShrunk = true;
        else
            std::swap(part, smaller);
    }

    template <typename T>
    void thin(std::vector<T>& items, std::size_t fewest = 0)
    {
        for (std::size_t i = items.size(); i > 0 && items.size() > fewest; --i) {
            std::vector<T> fewer = items;
            fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i - 1));
            tryToSet(items, std::move(fewer));
        }
    }

    void thin(Particle& particle)
    {
        thin(particle.parts, 1);
        for (Particle& part : particle.parts)
            thin(part);
    }

    template <typename T>
    void thin(std::map<std::string, T>& named)
    {
        for (const auto& [name, each] : std::map(named)) {
            std::map<std::string, T> fewer = named;
            fewer.erase(name);
            tryToSet(named, std::move(fewer));
        }
    }

    void thin(Term& term)
    {
        for (std::size_t i = 0; i < term.operands.size(); ++i)
            tryToSet(term, term.operands[i]);
        for (Term& operand : term.operands)
            thin(operand);
        if (term.loop) {
            const auto own = std::make_shared<Selection>(*term.loop);
            term.loop = own;
            thin(*own);
        }
    }

    void thinItems(std::vector<Step>& items)
    {
        thin(items);
        for (Step& item : items)
            thin(item);
    }

    void thin(Definitions& definitions)
    {
        thin(definitions.arguments);
        thin(definitions.parameters);
        thin(definitions.templates);
        thin(definitions.functions);
        thin(definitions.lookups);
        thin(definitions.replacements);
        for (auto& [name, each] : definitions.templates)
            thinItems(each.items);
        for (auto& [name, function] : definitions.functions)
            thin(function.body);
        for (Replacement& replacement : definitions.replacements) {
            thinItems(replacement.items);
            thin(replacement.source);
        }
    }

    void thin(Step& top)
    {
        forEachNode(top, [this](Step& step) {
            const bool hasBody = step.kind == Step::Kind::For || step.kind == Step::Kind::If;
            if (hasBody)
                tryToSet(step, step.children.front());
            thin(step.children, hasBody ? 1 : 0);
            if (step.value && step.name != "." && (step.kind == Step::Kind::Node || step.kind == Step::Kind::Not))
                tryToSet(step.value, {});
            if (step.value)
                thin(*step.value);
            if (step.isOptional)
                tryToSet(step.isOptional, false);
            if (step.position != 0)
                tryToSet(step.position, 0);
            if (!step.alias.empty() && step.kind == Step::Kind::Node)
                tryToSet(step.alias, {});
            if (step.identity)
                tryToSet(step.identity, {});
        });
    }

    void thin(Selection& selection)
    {
        thin(selection.order);
        for (SortKey& key : selection.order)
            thin(key.term);
        for (std::vector<Term>* conditions : {&selection.groupConditions, &selection.conditions}) {
            thin(*conditions);
            for (Term& condition : *conditions)
                thin(condition);
        }
        for (Lets* lets : {&selection.groupLets, &selection.keys, &selection.lets}) {
            thin(*lets);
            for (auto& [variable, term] : *lets)
                thin(term);
        }
        if (selection.opener)
            tryToSet(selection.opener, {});
        if (selection.isDistinct)
            tryToSet(selection.isDistinct, false);
        thin(selection.from, 1);
        for (Step& top : selection.from)
            thin(top);
    }

    Scenario& m_scenario;
    const std::function<bool(const Scenario&)>& m_property;
    bool m_hasShrunk = false;
};

} // namespace

Scenario shrunk(Scenario scenario, const std::function<bool(const Scenario&)>& property)
{
    for (Shrinker shrinker(scenario, property); shrinker.pass();) {
    }
    return scenario;
}

} // namespace espalier::oracle
