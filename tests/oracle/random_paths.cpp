#include "oracle/random_paths.h"

#include <algorithm>

namespace espalier::oracle {

std::vector<std::size_t> PathMaker::childrenOf(std::size_t node) const
{
    std::vector<std::size_t> children = m_document.reachable(Step::Axis::Child, node);
    std::erase_if(children, [this](std::size_t child) { return m_document[child].isText(); });
    return children;
}

/// `owner` is the name that its parent is known to have, if any.
Typed PathMaker::typeAt(std::size_t node, const std::string& owner) const
{
    const Places::Place& place = m_document[node];
    const Grammar& grammar = m_document.grammar();
    if (place.isElement())
        return {.domain = grammar.domainOf(place.name, "."), .isNode = true, .element = place.name};
    if (owner.empty() && grammar.isXsd)
        return {.domain = std::nullopt, .isNode = true};
    return {.domain = grammar.domainOf(m_document[place.parent].name, place.name), .isNode = true};
}

/// 0 if there is none.
std::size_t PathMaker::nextNode(std::size_t from, Goal goal, bool repeats)
{
    std::vector<std::size_t> options;
    const std::vector<std::size_t> children = childrenOf(from);
    for (const std::size_t child : children) {
        const Places::Place& place = m_document[child];
        const auto isNamesake = [&](std::size_t other) { return m_document[other].name == place.name; };
        const bool isSuited = (std::ranges::count_if(children, isNamesake) > 1) == repeats;
        if (goal == Goal::Value || place.isElement())
            options.insert(options.end(), isSuited ? 5 : 1, child);
    }
    return options.empty() ? 0 : m_dice.pick(options);
}

Step PathMaker::stepTo(std::size_t node, const std::string& owner, Typed& type)
{
    const Places::Place& place = m_document[node];
    Step step{.name = place.name, .prefersSlash = true};
    type = typeAt(node, owner);
    if (!place.isElement() || place.parent == 0 || !m_dice.percent(15))
        return step;
    const Grammar& grammar = m_document.grammar();
    const std::string other = m_dice.pick(grammar[m_document[place.parent].name].model.names());
    if (other == place.name)
        return step;
    step.name = m_dice.percent(25) ? "*" : '(' + other + " | " + place.name + ')';
    type.element.clear();
    if (grammar.isXsd && (step.name == "*" || grammar.domainOf(other, ".") != type.domain))
        type.domain.reset();
    return step;
}

void PathMaker::addFilter(Step& step, std::size_t node, const std::string& element, const Stage& stage)
{
    const std::vector<std::size_t> children = childrenOf(node);
    if (children.empty() || m_dice.percent(20)) {
        if (!element.empty() && step.axis == Step::Axis::Child)
            step.position = m_dice.pick<int>({1, 2, Step::last});
        return;
    }
    const std::size_t child = m_dice.pick(children);
    Step filter{.name = m_document[child].name, .kind = m_dice.percent(35) ? Step::Kind::Not : Step::Kind::Node};
    const Typed type = typeAt(child, element);
    const std::optional<Value>& example = m_document[child].node->value;
    std::vector<Typed> partners = stage.variables;
    std::erase_if(partners,
                  [&](const Typed& each) { return each.isNode || each.isSequence || each.domain != type.domain; });
    if (type.domain && example && example->isConstant() && m_dice.percent(75))
        filter.value = !partners.empty() && m_dice.percent(70) ? m_dice.pick(partners).term : stringTerm(example->text);
    if (type.domain && filter.value && m_dice.percent(20)) {
        const Typed other = path(stage, Goal::Value, false);
        if (other.domain == type.domain)
            filter.value = callOf("first", {other.term});
    }
    step.children.insert(step.children.begin(), filter);
}

PathMaker::Walk PathMaker::walk(const Stage& stage, Goal goal, bool repeats)
{
    // Later variables, which change from row to row, are more likely.
    std::size_t node = 0;
    Typed start;
    for (const Typed& variable : stage.variables) {
        if (stage.rows.empty())
            break;
        const Binding& row = stage.rows[m_dice.below(stage.rows.size())].variables;
        if (!variable.isNode || !row.contains(variable.term.text) || row.at(variable.term.text).isAbsent())
            continue;
        const std::size_t example = m_dice.pick(row.at(variable.term.text).allMembers()).place();
        if (nextNode(example, goal, repeats) != 0 && m_dice.percent(node == 0 ? 92 : 75)) {
            node = example;
            start = variable;
        }
    }
    Walk walk;
    Step* last = nullptr;
    std::string owner = start.element;
    while (const std::size_t next = nextNode(node, goal, repeats)) {
        node = next;
        const bool isSkipped = nextNode(node, goal, repeats) != 0 && m_dice.percent(12);
        node = isSkipped ? nextNode(node, goal, repeats) : node;
        Step step = stepTo(node, isSkipped ? "" : owner, walk.types.emplace_back());
        step.axis = isSkipped ? Step::Axis::Descendant : Step::Axis::Child;
        owner = walk.types.back().element;
        if (node != 1 && m_dice.percent(18))
            addFilter(step, node, owner, stage);
        last = last ? &last->children.emplace_back(step) : &(walk.top = step);
        walk.nodes.push_back(node);
        const bool holdsValue = m_document[node].node->value.has_value();
        if (node != 1 && m_dice.percent(goal == Goal::Element || holdsValue ? 70 : 8))
            break;
    }
    walk.top.start = start.term.text;
    if (const Places::Place& end = m_document[node]; goal == Goal::Value && !owner.empty() &&
                                                     walk.types.back().domain == Domain::Untyped &&
                                                     end.node->child("#text") && m_dice.percent(70)) {
        last->children.push_back({.name = "text()", .prefersSlash = true});
        walk.nodes.push_back(0);
        walk.types.push_back({.isNode = true});
    }
    return walk;
}

Typed PathMaker::path(const Stage& stage, Goal goal, bool repeats)
{
    const Walk made = walk(stage, goal, repeats);
    Typed typed = made.types.back();
    typed.term = loopTerm(Term::Kind::Path, {{made.top}});
    typed.isSequence = true;
    return typed;
}

void PathMaker::addBinders(Step& step, std::size_t node, const std::string& element, Stage& inner)
{
    const std::vector<std::size_t> children = childrenOf(node);
    for (int count = m_dice.between(1, 2); count > 0 && !children.empty(); --count) {
        const std::size_t child = m_dice.pick(children);
        const Typed type = typeAt(child, element);
        Step binder{.name = m_document[child].name, .isOptional = m_dice.percent(30)};
        if (m_document[child].node->value)
            binder.value = inner.declare({.domain = type.domain}).term;
        else
            binder.alias = inner.declare(type).term.text;
        step.children.insert(step.children.begin(), binder);
    }
}

Step PathMaker::pattern(const Stage& stage, Stage& inner)
{
    Walk made = walk(stage, m_dice.percent(75) ? Goal::Element : Goal::Value, true);
    Step* step = &made.top;
    for (std::size_t i = 0; i < made.nodes.size(); ++i) {
        const bool isLast = i + 1 == made.nodes.size();
        Typed type = made.types[i];
        if (m_dice.percent(isLast ? 65 : 12)) {
            type.isNamed = true;
            step->alias = inner.declare(type).term.text;
        }
        const bool holdsValue = made.nodes[i] == 0 || m_document[made.nodes[i]].node->value;
        if (isLast && holdsValue && (step->alias.empty() || m_dice.percent(40)))
            step->value = inner.declare({.domain = type.domain}).term;
        if (made.nodes[i] != 0 && m_dice.percent(isLast ? 65 : 12))
            addBinders(*step, made.nodes[i], type.element, inner);
        step = isLast ? nullptr : &step->children.back();
    }
    return made.top;
}

} // namespace espalier::oracle
