#include "oracle/firing.h"

#include "oracle/selection.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

/// Makes the tree that one firing asks for.
class Instance {
public:
    Instance(const Rule& rule, const Binding& binding) : m_rule(rule), m_binding(binding) {}

    [[nodiscard]] std::optional<Node> of(const Step& step) const
    {
        if (step.isOptional && hasSourceValue(step, false) != hasSourceValue(step, true))
            throw LeftOpen("whether a null of new, or a constant of a let, comes from the source");
        if (isMissing(step) || (step.isOptional && !hasSourceValue(step, false)))
            return std::nullopt;
        Node node{step.name};
        if (step.value && step.isToken)
            node.tokens = {valueOf(*step.value)};
        else if (step.value)
            node.value = valueOf(*step.value);
        if (step.identity && !valueOf(*step.identity).isMissing())
            node.identities = {valueOf(*step.identity)};
        for (const Step& child : step.children) {
            if (std::optional<Node> made = of(child))
                node.children.push_back(std::move(*made));
        }
        return node;
    }

    /// Those of the terms at and under the step. A step that is left out needs none of those under it.
    void addLosses(const Step& step, bool isNeeded, Losses& losses) const
    {
        for (Loss loss : step.value ? evaluate(*step.value, m_binding).losses : Losses()) {
            loss.fate = isNeeded ? loss.fate : std::max(loss.fate, Loss::Fate::Doubtful);
            losses.push_back(loss);
        }
        for (const Step& child : step.children)
            addLosses(child, isNeeded && !isMissing(step), losses);
    }

private:
    [[nodiscard]] Value valueOf(const Term& term) const { return evaluate(term, m_binding).value; }
    [[nodiscard]] bool isMissing(const Step& step) const { return step.value && valueOf(*step.value).isMissing(); }

    [[nodiscard]] bool hasSourceValue(const Step& step, bool isGenerous) const
    {
        return !isMissing(step) && ((step.value && readsSource(*step.value, isGenerous)) ||
                                    (step.identity && readsSource(*step.identity, isGenerous)) ||
                                    std::ranges::any_of(step.children, [&](const Step& child) {
                                        return hasSourceValue(child, isGenerous);
                                    }));
    }

    [[nodiscard]] bool readsSource(const Term& term, bool isGenerous) const
    {
        if (term.kind != Term::Kind::Variable) {
            return (isGenerous || term.kind != Term::Kind::New) &&
                   std::ranges::any_of(term.operands, [&](const Term& each) { return readsSource(each, isGenerous); });
        }
        if (valueOf(term).isMissing() || valueOf(term).isNull())
            return false;
        const auto let = std::ranges::find(m_rule.source.lets, term.text, &std::pair<std::string, Term>::first);
        return isGenerous || let == m_rule.source.lets.end() || readsSource(let->second, false);
    }

    const Rule& m_rule;
    const Binding& m_binding;
};

void addUnconverted(const Rule& rule, const Candidate& candidate, Stops& stops)
{
    Losses losses;
    Instance(rule, candidate.binding).addLosses(rule.to, true, losses);
    if (!candidate.fires)
        losses = receivedAmong(losses);
    std::ranges::copy(candidate.condition.losses, std::back_inserter(losses));
    const Losses received = receivedAmong(losses);
    const auto isReceived = [&](const Loss& loss) {
        return std::ranges::count(received, loss.operand, &Loss::operand) > 0;
    };
    for (const Loss& loss : losses) {
        if (loss.fate != Loss::Fate::Received)
            stops.add(loss.path, loss.fate != Loss::Fate::Doubtful && !isReceived(loss));
    }
    // A let may be computed although nothing asks for it.
    for (const auto& [variable, term] : rule.source.lets) {
        for (const Loss& loss : candidate.binding.at(variable).losses) {
            if (loss.fate != Loss::Fate::Received && !isReceived(loss))
                stops.add(loss.path, false);
        }
    }
}

/// The variables that only the target has.
Names inventedBy(const Rule& rule)
{
    Names invented = variablesOf(rule.to);
    for (const Step& top : rule.source.from) {
        for (const std::string& variable : variablesOf(top))
            std::erase(invented, variable);
    }
    for (const auto& [variable, term] : rule.source.lets)
        std::erase(invented, variable);
    return invented;
}

using Choice = std::map<Value, Value>;

/// Each way to extend the choice for the nulls so that the pattern holds at the node.
std::vector<Choice> choicesAt(const Node& node, Domain domain, const Node& pattern, const Choice& choice,
                              const Grammar& grammar)
{
    std::vector<Choice> choices;
    if (const Value* wanted = pattern.value ? &*pattern.value : pattern.tokens.data()) {
        for (const Value& value : pattern.value ? std::vector{node.content()} : node.allTokens()) {
            Choice extended = choice;
            const Value& chosen = wanted->isNull() ? extended.emplace(*wanted, value).first->second : *wanted;
            if (canonical(domain, chosen) == canonical(domain, value))
                choices.push_back(extended);
        }
    } else {
        choices = {choice};
    }
    for (const Node& part : pattern.children) {
        std::vector<Choice> extended;
        for (const Choice& each : choices) {
            for (const Node& child : node.children) {
                if (child.name == part.name)
                    std::ranges::copy(choicesAt(child, grammar.domainOf(node.name, child.name), part, each, grammar),
                                      std::back_inserter(extended));
            }
        }
        std::ranges::sort(extended);
        extended.erase(std::unique(extended.begin(), extended.end()), extended.end());
        if (extended.size() > 5000)
            throw TooLarge();
        choices = std::move(extended);
    }
    return choices;
}

} // namespace

Firings firingsOf(const Scenario& scenario)
{
    const Node document = withDefaults(scenario.document, scenario.source);
    Firings firings;
    for (const Rule& rule : scenario.rules) {
        const Matches matches = matchesOf(rule.source.from, document, scenario.source);
        if (!matches.areLaidDown(rule.source.isDistinct))
            throw LeftOpen("how equal tokens or absent nodes count as firings");
        for (const std::string& path : matches.unreadable)
            firings.unconverted.add(path, false);
        for (Candidate& candidate : candidatesOf(rule.source, matches)) {
            for (const std::string& variable : inventedBy(rule))
                candidate.binding[variable] = {Value::null(variable + '.' + std::to_string(firings.trees.size()))};
            addUnconverted(rule, candidate, firings.unconverted);
            const std::optional<Node> tree =
                candidate.fires ? Instance(rule, candidate.binding).of(rule.to) : std::nullopt;
            if (tree)
                firings.trees.push_back(*tree);
            if (tree && !candidate.isRepeat)
                firings.distinctTrees.push_back(*tree);
        }
    }
    if (firings.trees.size() > 100)
        throw TooLarge();
    return firings;
}

bool satisfies(const Node& document, const Node& firing, const Grammar& grammar)
{
    return !choicesAt(document, Domain::Untyped, firing, {}, grammar).empty();
}

} // namespace espalier::oracle
