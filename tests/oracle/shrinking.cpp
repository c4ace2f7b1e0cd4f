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

    void thin(Step& top)
    {
        forEachNode(top, [this](Step& step) {
            thin(step.children);
            if (step.value)
                tryToSet(step.value, {});
            if (step.isOptional)
                tryToSet(step.isOptional, false);
            if (step.position != 0)
                tryToSet(step.position, 0);
            if (!step.alias.empty())
                tryToSet(step.alias, {});
            if (step.identity)
                tryToSet(step.identity, {});
        });
    }

    void thin(Selection& selection)
    {
        thin(selection.conditions);
        thin(selection.lets);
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
