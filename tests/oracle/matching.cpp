#include "oracle/matching.h"

#include "oracle/undecidable.h"

#include <algorithm>
#include <set>

namespace espalier::oracle {
namespace {

using Partials = std::vector<Match>;

class Matcher {
public:
    Matcher(const Pattern& pattern, const Context& context)
        : m_pattern(pattern), m_context(context), m_places(*context.document)
    {
        std::set<std::string> known;
        for (const auto& [variable, datum] : context.variables)
            known.insert(variable);
        for (const Step& top : pattern)
            list(top, 0, true, known);
        m_variables = std::move(known);
    }

    Matches all()
    {
        Partials matches{{m_context.variables}};
        matches.front().nodes.resize(m_steps.size() + 1);
        Postponed optional;
        for (const Step& top : m_pattern)
            matches = withRequired(top, 0, matches, optional);
        matches = withOptional(optional, matches);
        std::ranges::stable_sort(matches, {}, &Match::nodes);
        const std::vector<Identity> stepByStep = orderOf(matches);
        std::ranges::stable_sort(matches, {}, [this](const Match& match) { return positionOf(match); });

        Matches found{.losses = m_losses};
        // The contract does not say where a match stands whose node is absent.
        found.hasOneOrder = stepByStep == orderOf(matches) ||
                            std::ranges::none_of(m_steps, [](const auto& step) { return step.first->isOptional; });
        std::set<Identity> seen;
        std::set<Identity> seenByAnyReading;
        for (Match& match : matches) {
            found.hasOneCount &=
                seenByAnyReading.insert(finestIdentityOf(match)).second != seen.contains(identityOf(match));
            if (!seen.insert(identityOf(match)).second)
                continue;
            for (const std::string& variable : m_variables)
                match.variables.try_emplace(variable);
            match.end = match.nodes[m_end].first;
            found.all.push_back(std::move(match));
        }
        return found;
    }

private:
    /// A step for each of whose nodes the rule fires.
    struct Counted {
        std::size_t step = 0;
        bool endsPath = false;
        bool isMember = false;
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
        const bool isMember = step.kind == Step::Kind::Member;
        const bool namesValue = !isMember && step.value && step.value->kind == Term::Kind::Variable &&
                                known.insert(step.value->text).second;
        if (const bool endsPath = isOnPath && !step.next(); endsPath || namesNode || namesValue)
            m_counted.push_back({own, endsPath, isMember});
        if (isOnPath)
            m_end = own;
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
        for (const auto& [step, endsPath, isMember] : m_counted) {
            position.push_back(isMember ? std::pair(std::size_t(), match.nodes[step].second)
                                        : match.nodes[lastMatched(match, step)]);
        }
        return position;
    }

    /// The values tell the tokens of one node apart.
    [[nodiscard]] Identity identityOf(const Match& match) const
    {
        Identity identity;
        for (const auto& [step, endsPath, isMember] : m_counted) {
            identity.first.push_back(isMember ? match.nodes[step].second
                                              : match.nodes[endsPath ? lastMatched(match, step) : step].first);
        }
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

    Partials withRequired(const Step& step, std::size_t before, const Partials& matches, Postponed& optional)
    {
        if (step.kind == Step::Kind::Member)
            return withMembers(step, matches);
        if (step.kind == Step::Kind::Not) {
            Partials kept = matches;
            std::erase_if(kept, [&](const Match& match) {
                Postponed ignored;
                return !withStep(step, before, {match}, ignored).empty();
            });
            return kept;
        }
        if (!step.isOptional)
            return withStep(step, before, matches, optional);
        optional.emplace_back(&step, before);
        return matches;
    }

    [[nodiscard]] Context contextOf(const Binding& variables) const
    {
        Context context = m_context;
        context.variables = variables;
        return context;
    }

    Partials withMembers(const Step& step, const Partials& matches)
    {
        Partials extended;
        for (const Match& match : matches) {
            const Datum sequence = resultOf(step.value.value(), contextOf(match.variables));
            addLosses(m_losses, sequence.losses, m_pattern.size() == 1 ? Loss::Fate::Decisive : Loss::Fate::Doubtful);
            std::size_t count = 0;
            for (const Datum& member : sequence.allMembers()) {
                Match& bound = extended.emplace_back(match);
                bound.nodes[m_steps.at(&step)] = {member.isNode() ? member.place() : 0, ++count};
                bound.variables[step.alias] = member;
            }
        }
        return bounded(std::move(extended));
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
            for (const std::size_t place : candidatesFor(step, before, match)) {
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

    std::set<std::size_t> candidatesFor(const Step& step, std::size_t before, const Match& match)
    {
        const Datum start =
            step.start.empty() ? Datum::ofNode(match.nodes[before].first) : match.variables.at(step.start);
        addLosses(m_losses, start.losses, Loss::Fate::Doubtful);
        std::set<std::size_t> found;
        for (const Datum& node : start.allMembers())
            std::ranges::copy(m_places.reachable(step.axis, node.place()), std::inserter(found, found.end()));
        return found;
    }

    static bool fits(const std::string& test, const Places::Place& place)
    {
        if (test.starts_with('('))
            return (' ' + test.substr(1, test.size() - 2) + ' ').find(' ' + place.name + ' ') != std::string::npos;
        return test == "*" ? place.isElement() : test == "text()" ? place.isText() : test == place.name;
    }

    [[nodiscard]] bool passes(const Step& step, std::size_t place) const
    {
        if (!fits(step.name, m_places[place]))
            return false;
        if (step.position == 0)
            return true;
        std::vector<std::size_t> namesakes = m_places.reachable(Step::Axis::Child, m_places[place].parent);
        std::erase_if(namesakes, [&](std::size_t other) { return m_places[other].name != m_places[place].name; });
        return std::ranges::find(namesakes, place) - namesakes.begin() + 1 ==
               (step.position == Step::last ? std::ssize(namesakes) : step.position);
    }

    bool unify(const Term& term, const Datum& datum, Binding& variables)
    {
        if (term.kind == Term::Kind::Variable && variables.emplace(term.text, datum).second)
            return true;
        const Datum wanted = evaluate(term, contextOf(variables));
        const Datum equal = compared(wanted, "=", datum);
        addLosses(m_losses, wanted.losses, Loss::Fate::Doubtful);
        addLosses(m_losses, equal.losses, Loss::Fate::Doubtful);
        return equal.isTrue();
    }

    void bind(const Step& step, std::size_t place, Match match, Partials& found)
    {
        match.nodes[m_steps.at(&step)] = {place, 0};
        Datum node = Datum::ofNode(place);
        node.isNamedNode = true;
        if (!step.alias.empty() && match.variables.emplace(step.alias, node).first->second.value != node.value)
            return;
        if (!step.value) {
            found.push_back(std::move(match));
            return;
        }
        for (const Datum& value : step.isToken ? m_places.tokensAt(place) : std::vector{m_places.valueAt(place)}) {
            ++match.nodes[m_steps.at(&step)].second;
            Match bound = match;
            if (unify(*step.value, value, bound.variables))
                found.push_back(std::move(bound));
        }
    }

    const Pattern& m_pattern;
    const Context& m_context;
    const Places& m_places;
    std::map<const Step*, std::size_t> m_steps; ///< Numbered from 1, as they are written.
    std::vector<std::size_t> m_before{0};       ///< For each of those numbers, that of the step before.
    std::vector<Counted> m_counted;
    std::vector<std::size_t> m_binders;
    std::vector<std::size_t> m_optionalOnPath;
    std::size_t m_end = 0;
    std::set<std::string> m_variables;
    Losses m_losses;
};

} // namespace

Matches matchesOf(const Pattern& pattern, const Context& context)
{
    return Matcher(pattern, context).all();
}

} // namespace espalier::oracle
