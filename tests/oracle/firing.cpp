#include "oracle/firing.h"

#include "oracle/matching.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

std::optional<Node> instantiate(const Step& step, const Binding& binding)
{
    const auto hasSourceValue = [&](const std::string& variable) {
        const Value value = evaluate({.text = variable}, binding);
        return !value.isMissing() && !(value.isNull() && value.text.starts_with('$'));
    };
    if (step.isOptional && std::ranges::none_of(variablesOf(step), hasSourceValue))
        return std::nullopt;
    Node node{step.name};
    if (step.value) {
        const Value value = evaluate(*step.value, binding);
        if (value.isMissing())
            return std::nullopt;
        if (step.isToken)
            node.tokens = {value};
        else
            node.value = value;
    }
    for (const Step& child : step.children) {
        if (std::optional<Node> made = instantiate(child, binding))
            node.children.push_back(std::move(*made));
    }
    return node;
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
std::vector<Choice> choicesAt(const Node& node, const Node& pattern, const Choice& choice)
{
    std::vector<Choice> choices;
    if (const Value* wanted = pattern.value ? &*pattern.value : pattern.tokens.data()) {
        for (const Value& value : pattern.value ? std::vector{node.content()} : node.allTokens()) {
            Choice extended = choice;
            if ((wanted->isNull() ? extended.emplace(*wanted, value).first->second : *wanted) == value)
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
                    std::ranges::copy(choicesAt(child, part, each), std::back_inserter(extended));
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

std::vector<Node> firingsOf(const Scenario& scenario)
{
    const Node document = withDefaults(scenario.document, scenario.source);
    std::vector<Node> firings;
    for (const Rule& rule : scenario.rules) {
        for (Binding& binding : bindingsOf(rule.source, document)) {
            for (const std::string& variable : inventedBy(rule))
                binding[variable] = Value::null('$' + variable + '.' + std::to_string(firings.size()));
            if (std::optional<Node> firing = instantiate(rule.to, binding))
                firings.push_back(std::move(*firing));
        }
    }
    if (firings.size() > 60)
        throw TooLarge();
    return firings;
}

bool satisfies(const Node& document, const Node& firing)
{
    return !choicesAt(document, firing, {}).empty();
}

} // namespace espalier::oracle
