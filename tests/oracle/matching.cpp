#include "oracle/matching.h"

#include "oracle/undecidable.h"

#include <algorithm>
#include <set>

namespace espalier::oracle {
namespace {

struct Match {
    Binding variables;
    /// For each step: the number of its node, or 0, and which of its tokens was taken.
    std::vector<std::pair<std::size_t, std::size_t>> nodes;
};

using Partials = std::vector<Match>;

class Matcher {
public:
    Matcher(const Pattern& pattern, const Node& root, const Grammar& grammar) : m_pattern(pattern), m_grammar(grammar)
    {
        number(root, 0);
        m_places.front().last = m_places.size() - 1;
        std::set<std::string> known;
        for (const Step& top : pattern)
            list(top, 0, true, known);
    }

    Matches all()
    {
        Partials matches(1);
        matches.front().nodes.resize(m_steps.size() + 1);
        Postponed optional;
        for (const Step& top : m_pattern)
            matches = withRequired(top, 0, matches, optional);
        matches = withOptional(optional, matches);
        std::ranges::stable_sort(matches, {}, &Match::nodes);
        const std::vector<Identity> stepByStep = orderOf(matches);
        std::ranges::stable_sort(matches, {}, [this](const Match& match) { return positionOf(match); });

        Matches found{.unreadable = m_unreadable};
        // The contract does not say where a match stands whose node is absent.
        found.hasOneOrder = stepByStep == orderOf(matches) ||
                            std::ranges::none_of(m_steps, [](const auto& step) { return step.first->isOptional; });
        std::set<Identity> seen;
        std::set<Identity> seenByAnyReading;
        for (Match& match : matches) {
            found.hasOneCount &=
                seenByAnyReading.insert(finestIdentityOf(match)).second != seen.contains(identityOf(match));
            if (seen.insert(identityOf(match)).second)
                found.bindings.push_back(std::move(match.variables));
        }
        return found;
    }

private:
    struct Place {
        const Node* node = nullptr;
        std::size_t parent = 0;
        std::size_t last = 0; ///< Of those under it.
        std::string path;
    };
    /// A step for each of whose nodes the rule fires.
    struct Counted {
        std::size_t step = 0;
        bool endsPath = false;
    };
    using Identity = std::pair<std::vector<std::size_t>, std::vector<Value>>;
    /// Optional steps, each with the step before it.
    using Postponed = std::vector<std::pair<const Step*, std::size_t>>;

    void list(const Step& step, std::size_t before, bool isOnPath, std::set<std::string>& known)
    {
        const std::size_t own = m_before.size();
        m_steps[&step] = own;
        m_before.push_back(before);
        const bool namesNode = !step.alias.empty() && known.insert(step.alias).second;
        const bool namesValue =
            step.value && step.value->kind == Term::Kind::Variable && known.insert(step.value->text).second;
        if (const bool endsPath = isOnPath && !step.next(); endsPath || namesNode || namesValue)
            m_counted.push_back({own, endsPath});
        if (namesValue)
            m_binders.push_back(own);
        if (isOnPath && step.isOptional)
            m_optionalOnPath.push_back(own);
        for (const Step& child : step.children)
            list(child, own, isOnPath && &child == step.next(), known);
    }

    /// The step itself, or where an optional part is absent the step before that part.
    [[nodiscard]] std::size_t lastMatched(const Match& match, std::size_t step) const
    {
        return step == 0 || match.nodes[step].first != 0 ? step : lastMatched(match, m_before[step]);
    }

    [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> positionOf(const Match& match) const
    {
        std::vector<std::pair<std::size_t, std::size_t>> position;
        for (const Counted& counted : m_counted)
            position.push_back(match.nodes[lastMatched(match, counted.step)]);
        return position;
    }

    /// The values tell the tokens of one node apart.
    [[nodiscard]] Identity identityOf(const Match& match) const
    {
        Identity identity;
        for (const auto& [step, endsPath] : m_counted)
            identity.first.push_back(match.nodes[endsPath ? lastMatched(match, step) : step].first);
        for (const auto& [variable, datum] : match.variables)
            identity.second.push_back(datum.value);
        return identity;
    }

    [[nodiscard]] std::vector<Identity> orderOf(const Partials& matches) const
    {
        std::vector<Identity> order;
        std::set<Identity> seen;
        for (const Match& match : matches) {
            if (const Identity identity = identityOf(match); seen.insert(identity).second)
                order.push_back(identity);
        }
        return order;
    }

    /// The contract can be read to count equal tokens of one node, and the node before an optional step of a path.
    [[nodiscard]] Identity finestIdentityOf(const Match& match) const
    {
        Identity identity = identityOf(match);
        for (const std::size_t step : m_binders)
            identity.first.push_back(match.nodes[step].second);
        for (const std::size_t step : m_optionalOnPath)
            identity.first.push_back(match.nodes[m_before[step]].first);
        return identity;
    }

    void number(const Node& node, std::size_t parent)
    {
        const std::size_t own = m_places.size();
        m_places.push_back({&node, parent, 0, m_places[parent].path + '/' + node.name});
        for (const Node& child : node.children) {
            if (child.isElement() || child.isAttribute())
                number(child, own);
        }
        m_places[own].last = m_places.size() - 1;
    }

    Partials withRequired(const Step& step, std::size_t before, const Partials& matches, Postponed& optional)
    {
        if (!step.isOptional)
            return withStep(step, before, matches, optional);
        optional.emplace_back(&step, before);
        return matches;
    }

    Partials withOptional(const Postponed& optional, Partials matches)
    {
        for (const auto& [step, before] : optional) {
            Partials extended;
            for (const Match& match : matches) {
                Postponed inner;
                Partials found = withStep(*step, before, {match}, inner);
                found = withOptional(inner, found);
                std::ranges::copy(found.empty() ? Partials{match} : found, std::back_inserter(extended));
            }
            matches = bounded(std::move(extended));
        }
        return matches;
    }

    Partials withStep(const Step& step, std::size_t before, const Partials& matches, Postponed& optional)
    {
        Partials extended;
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

    static Partials bounded(Partials matches)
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

    bool unify(const Term& term, const Datum& datum, Binding& variables)
    {
        if (term.kind == Term::Kind::Variable && variables.emplace(term.text, datum).second)
            return true;
        const Datum equal = compared(evaluate(term, variables), "=", datum);
        for (const Loss& loss : equal.losses)
            m_unreadable.insert(loss.path);
        return equal.isTrue();
    }

    [[nodiscard]] Domain domainAt(const Place& place, bool ofToken) const
    {
        const std::string& name = place.node->name;
        const Domain domain = place.node->isElement() ? m_grammar.domainOf(name, ".")
                                                      : m_grammar.domainOf(m_places[place.parent].node->name, name);
        if (ofToken && hasSpellings(domain))
            throw LeftOpen("whether the token of a value that is no list has its type");
        return domain;
    }

    /// Whatever a null of an ID, an IDREF or an NMTOKEN stands for, that is its one token.
    [[nodiscard]] std::vector<Value> tokensAt(const Place& place) const
    {
        const Node& node = *place.node;
        if (node.value && node.value->isNull() && place.parent != 0) {
            const Type type = m_grammar.typeOf(m_places[place.parent].node->name, node.name);
            if (type == Type::Id || type == Type::IdRef || type == Type::Token)
                return {*node.value};
        }
        return node.allTokens();
    }

    void bind(const Step& step, std::size_t place, Match match, Partials& found)
    {
        match.nodes[m_steps.at(&step)] = {place, 0};
        if (!step.alias.empty() &&
            !unify({.text = step.alias}, {{Value::Kind::Node, std::to_string(place)}}, match.variables))
            return;
        if (!step.value) {
            found.push_back(std::move(match));
            return;
        }
        const Place& at = m_places[place];
        for (std::size_t under = place + 1; under <= at.last; ++under) {
            if (const Node& node = *m_places[under].node; node.origin == Node::Origin::Default)
                throw LeftOpen("whether the text under an element includes the defaults of empty ones");
        }
        for (const Value& value : step.isToken ? tokensAt(at) : std::vector{at.node->content()}) {
            ++match.nodes[m_steps.at(&step)].second;
            Match bound = match;
            if (unify(*step.value, {value, domainAt(at, step.isToken), at.path}, bound.variables))
                found.push_back(std::move(bound));
        }
    }

    const Pattern& m_pattern;
    const Grammar& m_grammar;
    std::vector<Place> m_places = std::vector<Place>(1); ///< In document order, from the document itself.
    std::map<const Step*, std::size_t> m_steps;          ///< Numbered from 1, as they are written.
    std::vector<std::size_t> m_before{0};                ///< For each of those numbers, that of the step before.
    std::vector<Counted> m_counted;
    std::vector<std::size_t> m_binders;
    std::vector<std::size_t> m_optionalOnPath;
    std::set<std::string> m_unreadable;
};

} // namespace

Matches matchesOf(const Pattern& pattern, const Node& root, const Grammar& grammar)
{
    return Matcher(pattern, root, grammar).all();
}

} // namespace espalier::oracle
