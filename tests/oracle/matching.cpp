#include "oracle/matching.h"

#include <QString>

#include <algorithm>
#include <set>

namespace espalier::oracle {
namespace {

struct Match {
    Binding variables;
    /// For each step: the number of its node, or 0, and which of its tokens was taken.
    std::vector<std::pair<std::size_t, std::size_t>> nodes;
};

using Matches = std::vector<Match>;

class Matcher {
public:
    Matcher(const Pattern& pattern, const Node& root) : m_pattern(pattern)
    {
        number(root, 0);
        m_places.front().last = m_places.size() - 1;
        for (const Step& top : pattern)
            forEachNode(top, [this](const Step& step) { m_steps.emplace(&step, m_steps.size() + 1); });
    }

    Matches all()
    {
        Matches matches(1);
        matches.front().nodes.resize(m_steps.size() + 1);
        Postponed optional;
        for (const Step& top : m_pattern)
            matches = withRequired(top, 0, matches, optional);
        matches = withOptional(optional, matches);
        std::ranges::stable_sort(matches, {}, &Match::nodes);
        return matches;
    }

private:
    struct Place {
        const Node* node = nullptr;
        std::size_t parent = 0;
        std::size_t last = 0; ///< Of those under it.
    };
    /// Optional steps, each with the step before it.
    using Postponed = std::vector<std::pair<const Step*, std::size_t>>;

    void number(const Node& node, std::size_t parent)
    {
        const std::size_t own = m_places.size();
        m_places.push_back({&node, parent});
        for (const Node& child : node.children) {
            if (child.isElement() || child.isAttribute())
                number(child, own);
        }
        m_places[own].last = m_places.size() - 1;
    }

    Matches withRequired(const Step& step, std::size_t before, const Matches& matches, Postponed& optional)
    {
        if (!step.isOptional)
            return withStep(step, before, matches, optional);
        optional.emplace_back(&step, before);
        return matches;
    }

    Matches withOptional(const Postponed& optional, Matches matches)
    {
        for (const auto& [step, before] : optional) {
            Matches extended;
            for (const Match& match : matches) {
                Postponed inner;
                Matches found = withStep(*step, before, {match}, inner);
                found = withOptional(inner, found);
                std::ranges::copy(found.empty() ? Matches{match} : found, std::back_inserter(extended));
            }
            matches = bounded(std::move(extended));
        }
        return matches;
    }

    Matches withStep(const Step& step, std::size_t before, const Matches& matches, Postponed& optional)
    {
        Matches extended;
        for (const Match& match : matches) {
            for (const std::size_t place : reachable(step.axis, match.nodes[before].first)) {
                if (passes(step, place))
                    bind(step, place, match, extended);
            }
        }
        extended = bounded(std::move(extended));
        for (const Step& child : step.children)
            extended = withRequired(child, m_steps.at(&step), extended, optional);
        return extended;
    }

    static Matches bounded(Matches matches)
    {
        if (matches.size() > 1500)
            throw TooLarge();
        return matches;
    }

    [[nodiscard]] std::vector<std::size_t> reachable(Step::Axis axis, std::size_t from) const
    {
        const bool goesDown = axis <= Step::Axis::Descendant;
        const std::size_t parent = goesDown ? from : m_places[from].parent;
        std::vector<std::size_t> found;
        for (std::size_t place = from + 1; place <= m_places[parent].last; ++place) {
            if (axis == Step::Axis::Descendant ||
                (m_places[place].parent == parent && (goesDown || m_places[place].node->isElement())))
                found.push_back(place);
        }
        if (axis == Step::Axis::Next && !found.empty())
            found.resize(1);
        return found;
    }

    [[nodiscard]] bool passes(const Step& step, std::size_t place) const
    {
        const Node& node = *m_places[place].node;
        if (step.name == "*" ? !node.isElement() : step.name != node.name)
            return false;
        if (step.position == 0)
            return true;
        std::vector<std::size_t> namesakes = reachable(Step::Axis::Child, m_places[place].parent);
        std::erase_if(namesakes, [&](std::size_t other) { return m_places[other].node->name != node.name; });
        return std::ranges::find(namesakes, place) - namesakes.begin() + 1 ==
               (step.position == Step::last ? std::ssize(namesakes) : step.position);
    }

    static bool unify(const Term& term, const Value& value, Binding& variables)
    {
        if (term.kind == Term::Kind::Variable && variables.emplace(term.text, value).second)
            return true;
        return !value.isMissing() && evaluate(term, variables) == value;
    }

    void bind(const Step& step, std::size_t place, Match match, Matches& found) const
    {
        match.nodes[m_steps.at(&step)] = {place, 0};
        if (!step.alias.empty() &&
            !unify({.text = step.alias}, {Value::Kind::Node, std::to_string(place)}, match.variables))
            return;
        const Node& node = *m_places[place].node;
        for (const Value& value : step.value&& step.isToken ? node.allTokens() : std::vector{node.content()}) {
            ++match.nodes[m_steps.at(&step)].second;
            Match bound = match;
            if (!step.value || unify(*step.value, value, bound.variables))
                found.push_back(std::move(bound));
        }
    }

    const Pattern& m_pattern;
    std::vector<Place> m_places = std::vector<Place>(1); ///< In document order, from the document itself.
    std::map<const Step*, std::size_t> m_steps;          ///< Numbered from 1, as they are written.
};

std::optional<std::partial_ordering> compare(const Term& comparison, const Binding& binding)
{
    const Value left = evaluate(comparison.operands[0], binding);
    const Value right = evaluate(comparison.operands[1], binding);
    if (left.isMissing() || right.isMissing())
        return std::nullopt;
    if (comparison.operands[1].kind == Term::Kind::Number) {
        bool isNumber = false;
        const double number = QString::fromStdString(left.text).toDouble(&isNumber);
        return isNumber && left.isConstant() ? std::optional(number <=> std::stod(right.text)) : std::nullopt;
    }
    if ((left.isNull() || right.isNull()) && (left != right || comparison.text != "="))
        return std::nullopt;
    return left <=> right;
}

bool holds(const Term& condition, const Binding& binding)
{
    const std::string& name = condition.text;
    const auto operandHolds = [&](const Term& operand) { return holds(operand, binding); };
    if (name == "and")
        return std::ranges::all_of(condition.operands, operandHolds);
    if (name == "or")
        return std::ranges::any_of(condition.operands, operandHolds);
    if (name == "not")
        return !operandHolds(condition.operands.front());
    if (name == "missing")
        return evaluate(condition.operands.front(), binding).isMissing();
    const std::optional<std::partial_ordering> order = compare(condition, binding);
    if (!order)
        return false;
    if (std::is_eq(*order))
        return name == "=" || name == "<=" || name == ">=";
    return name == "!=" || name.starts_with(std::is_lt(*order) ? '<' : '>');
}

} // namespace

Value evaluate(const Term& term, const Binding& binding)
{
    if (term.kind == Term::Kind::Variable)
        return binding.contains(term.text) ? binding.at(term.text) : Value();
    if (term.kind <= Term::Kind::Number)
        return Value::constant(term.text);
    if (term.text == "if")
        return evaluate(term.operands[holds(term.operands[0], binding) ? 1 : 2], binding);
    Names arguments;
    for (const Term& operand : term.operands) {
        Value value = evaluate(operand, binding);
        if (value.isMissing() != (term.text == "coalesce"))
            return value;
        arguments.push_back(value.kind == Value::Kind::Node ? '#' + value.text : value.text);
    }
    if (term.kind == Term::Kind::New)
        return Value::null(term.text + '(' + joinedBy(arguments, ",") + ')');
    return term.text == "concat" ? Value::constant(joinedBy(arguments, "")) : Value();
}

std::vector<Binding> bindingsOf(const Selection& selection, const Node& root)
{
    std::vector<Binding> bindings;
    std::set<Binding> seen;
    for (Match& match : Matcher(selection.from, root).all()) {
        Binding& binding = match.variables;
        std::erase_if(binding, [](const auto& entry) { return entry.second.isMissing(); });
        if (!seen.insert(binding).second)
            continue;
        for (const auto& [variable, term] : selection.lets)
            binding[variable] = evaluate(term, binding);
        if (std::ranges::all_of(selection.conditions, [&](const Term& each) { return holds(each, binding); }))
            bindings.push_back(std::move(binding));
    }
    return bindings;
}

} // namespace espalier::oracle
