#include "authoring/forms/form.h"

#include "authoring/draft/terms.h"
#include "authoring/forms/formats.h"
#include "authoring/forms/sites.h"
#include "authoring/forms/term_text.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

/// The comparisons of a field with a text.
void collectConditions(const Term& term, std::vector<Term>& conditions)
{
    if (term.calls("=") && term.operands.front().kind == Term::Kind::Field &&
        term.operands.back().kind == Term::Kind::Text)
        conditions.push_back(term);
    for (std::size_t i = 0; i < term.argumentCount(); ++i)
        collectConditions(term.operands[i], conditions);
}

/// Whether the operand's value can become that of the call as it is.
bool passesOn(const Term& call, std::size_t operand)
{
    return call.calls("coalesce") || (call.calls("if") && operand > 0);
}

} // namespace

bool Form::canTake(const Address& address, const OutlineNode& source) const
{
    if (const Term* call = callAround(address))
        return source.holdsValue() || call->calls("count") || call->calls("exists") || call->calls("missing") ||
               call->calls("first");
    if (m_parts[address.front()].role != Part::Role::Argument)
        return source.holdsValue();

    // Another call shows what the template expects.
    const Outline& outline = m_survey->outline(Side::Source);
    const auto typeOf = [&](const OutlineNode& node) { return outline.type().schema().elements[node.element].type; };
    for (const Site& site : m_survey->sites()) {
        if (site.kind != Site::Kind::Call || site.item->expression.text != m_called)
            continue;
        const std::optional<SourcePlace> place =
            site.variables->placeOf(site.item->expression.operands[address.front()]);
        const std::optional<OutlineNode> known = place ? outline.find(place->path) : std::nullopt;
        if (!known || known->holdsValue())
            return source.holdsValue();
        const std::vector<OutlineNode> children = outline.children(*known);
        return !source.holdsValue() && (typeOf(source) == typeOf(*known) ||
                                        std::ranges::any_of(outline.children(source), [&](const OutlineNode& child) {
                                            return known->typeName.empty() &&
                                                   std::ranges::count(children, child.name, &OutlineNode::name) > 0;
                                        }));
    }
    return true;
}

std::vector<std::string> Form::targetValues() const
{
    const std::optional<OutlineNode> node = m_survey->outline(Side::Target).find(m_target);
    if (m_subject != Subject::Value || !node || !node->holdsValue())
        return {};
    return node->valueType->primitive == "boolean" ? std::vector<std::string>{"true", "false"}
                                                   : node->valueType->enumeration;
}

Address Form::settingOf(Address address) const
{
    if (const Term& step = at(address); step.operands.size() == 2 && step.operands.back().kind == Term::Kind::Text &&
                                        (isComparison(step) || !formatsFor(step, 1, {}).empty()))
        address.push_back(1);
    return address;
}

std::optional<Address> Form::sampledFor(const Address& place) const
{
    const Address address = settingOf(place);
    Address subject = address;
    const Term* call = callAround(address);
    if (at(address).kind == Term::Kind::Lookup && at(address).hasSubject())
        subject.push_back(0);
    else if (call && address.back() == 1 &&
             (isComparison(*call) || (!isTotal(*call) && !formatsFor(*call, 1, {}).empty())))
        subject.back() = 0;
    else
        return std::nullopt;
    return isInDefinition(subject) ? std::nullopt : std::optional(subject);
}

std::vector<Term> Form::knownConditions() const
{
    std::vector<Term> found;
    for (const Site& site : m_survey->sites()) {
        if (const language::Expression* used = site.kind == Site::Kind::Branch ? &site.item->expression : site.value())
            collectConditions(readTerm(*m_survey, *site.variables, *used), found);
    }
    const Variables variables = variablesAt(*m_survey, *m_site);
    std::vector<Term> conditions;
    for (Term& each : found) {
        each.forgetSpellings();
        if (!variables.isList(each.operands.front().text) && std::ranges::count(conditions, each) == 0)
            conditions.push_back(std::move(each));
    }
    return conditions;
}

std::vector<Choice> Form::choicesAt(const Address& place, const std::vector<std::string>& samples) const
{
    const Address address = settingOf(place);
    std::vector<Choice> choices;
    std::set<std::string> offered;
    const auto offer = [&](const std::vector<std::string>& values) {
        for (const std::string& value : values) {
            if (offered.insert(value).second)
                choices.push_back({Term::ofText(value), verbatim(value), address});
        }
    };
    const Term* call = callAround(address);
    Address outer = address;
    while (callAround(outer) && passesOn(*callAround(outer), outer.back()))
        outer.pop_back();
    if (outer.size() == 1 && at(address).isLeaf())
        offer(targetValues());

    for (Format& format : call ? formatsFor(*call, address.back(), samples) : std::vector<Format>())
        choices.push_back({Term::ofText(std::move(format.argument)), verbatim(format.example), address});
    const bool isCompared = call && isComparison(*call);
    if (isCompared && address.back() == 1) {
        offer(samples);
        const Term& compared = call->operands.front();
        const auto node =
            compared.kind == Term::Kind::Field ? m_survey->outline(Side::Source).find(compared.text) : std::nullopt;
        if (node && node->holdsValue())
            offer(node->valueType->enumeration);
    } else if (isCompared && at(address).kind == Term::Kind::Blank && !isInDefinition(address)) {
        for (Term& condition : knownConditions()) {
            Text label = text("%1 is %2", lastStepOf(condition.operands.front().text), condition.operands.back().text);
            choices.push_back({std::move(condition), std::move(label), {address.begin(), address.end() - 1}});
        }
    }
    for (Term& other : alternativesTo(at(place))) {
        Text title = titleOf(other);
        if (other.text != at(place).text)
            choices.push_back({std::move(other), std::move(title), place});
    }
    return choices;
}

} // namespace espalier::authoring
