#include "oracle/evaluation.h"

#include "oracle/functions.h"
#include "oracle/sequences.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

using Data = std::vector<Datum>;
using Fate = Loss::Fate;

void receive(Datum& result, const Losses& losses)
{
    for (const Loss& loss : losses) {
        const Fate fate = loss.fate == Fate::Unreceived ? Fate::Received : Fate::Doubtful;
        result.inherit({loss}, loss.isOfSeveral ? loss.fate : fate);
    }
}

Data evaluateAll(const std::vector<Term>& terms, const Context& context, Datum (*how)(const Term&, const Context&))
{
    Data data;
    for (const Term& term : terms)
        data.push_back(how(term, context));
    return data;
}

/// `or` if true decides it, and `and` if false does.
Datum connected(const Data& operands, bool decider)
{
    const auto deciders = std::ranges::count(operands, decider, &Datum::isTrue);
    Datum result = Datum::ofTruth((deciders > 0) == decider);
    for (const Datum& operand : operands) {
        const bool isNeeded = deciders == (operand.isTrue() == decider ? 1 : 0);
        result.inherit(operand.losses, isNeeded ? Fate::Decisive : Fate::Doubtful);
    }
    return result;
}

Datum firstPresent(const Data& operands, const Context& context)
{
    Datum result;
    for (const Datum& operand : operands) {
        const bool isNeeded = result.isAbsent();
        if (isNeeded) {
            for (const Datum& member : operand.allMembers()) {
                if (member.isNode() && (*context.document)[member.place()].node->value == Value())
                    throw LeftOpen("whether coalesce passes on a nil element");
            }
            Losses earlier = std::move(result.losses);
            result = operand;
            result.losses = std::move(earlier);
        }
        for (const Loss& loss : operand.losses) {
            if (loss.isOfSeveral ? !isNeeded : &operand == &operands.back())
                result.inherit({loss}, Fate::Doubtful);
            else
                receive(result, {loss});
        }
    }
    return result;
}

Datum chosenBranch(const Data& operands)
{
    const bool holds = operands[0].isTrue();
    Datum result = operands[holds ? 1 : 2];
    result.inherit(operands[0].losses, Fate::Decisive);
    result.inherit(receivedAmong(operands[holds ? 2 : 1].losses), Fate::Received);
    return result;
}

Datum comparisonOf(const Term& term, const Data& operands)
{
    Datum result = compared(operands[0], term.text, operands[1]);
    for (Loss& loss : result.losses)
        loss.operand = &term;
    for (const Datum& operand : operands)
        result.inherit(operand.losses, Fate::Decisive);
    return result;
}

/// A call whose result is missing if an argument is.
Datum strictCall(const Term& term, const Data& operands)
{
    const bool lacksOne = std::ranges::any_of(operands, &Value::isMissing, &Datum::value);
    Losses refused;
    Names arguments;
    for (std::size_t i = 0; i < operands.size(); ++i) {
        const Value& value = operands[i].value;
        const Domain domain = operands[i].domain;
        const bool needsNumber = term.kind != Term::Kind::New && takesNumberAt(term.text, i) && value.isConstant();
        if (needsNumber && domain > Domain::Number)
            throw LeftOpen("a date or a truth value is taken as a number");
        if (needsNumber && !Number::read(value.text))
            refused.push_back({&term.operands[i], operands[i].path, lacksOne ? Fate::Doubtful : Fate::Unreceived});
        arguments.push_back(term.kind == Term::Kind::New ? canonical(domain, value).text : value.text);
    }
    Datum result{.losses = refused};
    if (!lacksOne && term.kind == Term::Kind::New)
        result.value = Value::null(term.text + '(' + joinedBy(arguments, "\1") + ')');
    else if (!lacksOne && refused.empty())
        result = applied(term.text, arguments);
    for (const Datum& operand : operands)
        result.inherit(operand.losses, Fate::Unreceived);
    return result;
}

Datum lookedUp(const Term& call, const Lookup& lookup, const Datum& key)
{
    Datum result{.losses = key.losses};
    if (key.value.isMissing())
        return result;
    if (hasSpellings(key.domain))
        throw LeftOpen("whether a lookup compares as the type of its argument does");
    if (const auto entry = lookup.entries.find(key.value.text); entry != lookup.entries.end())
        result.value = Value::constant(entry->second);
    else if (lookup.fallback)
        result.value = Value::constant(*lookup.fallback);
    else
        result.losses.push_back({&call, key.path});
    return result;
}

Datum localNameOf(const Datum& node, const Context& context)
{
    Datum result{.losses = node.losses};
    if (node.isNode()) {
        const std::string& name = (*context.document)[node.place()].name;
        result.value = Value::constant(name.substr(name.starts_with('@') ? 1 : 0));
    }
    return result;
}

bool isComparison(const Term& term)
{
    return term.text.find_first_of("=<>") != std::string::npos;
}

Data operandsOf(const Term& term, const Context& context)
{
    const std::string& name = term.text;
    if (name == "and" || name == "or" || name == "not")
        return evaluateAll(term.operands, context, conditionOf);
    if (name == "if") {
        return {conditionOf(term.operands.at(0), context), resultOf(term.operands.at(1), context),
                resultOf(term.operands.at(2), context)};
    }
    Data operands = evaluateAll(term.operands, context, resultOf);
    if (name == "coalesce" || (isComparison(term) && std::ranges::all_of(operands, &Datum::isNamedNode)))
        return operands;
    for (Datum& operand : operands) {
        if (name == "missing" && operand.members.size() > 1)
            throw LeftOpen("whether missing needs one value");
        const bool takesNode = name == "local-name" || (term.kind == Term::Kind::New && operand.isNamedNode);
        operand = takesNode ? oneMemberOf(operand) : oneValueOf(operand, context);
    }
    return operands;
}

Datum appliedTo(const Term& term, const Data& operands, const Context& context)
{
    const std::string& name = term.text;
    if (name == "and" || name == "or")
        return connected(operands, name == "or");
    if (name == "coalesce")
        return firstPresent(operands, context);
    if (name == "if")
        return chosenBranch(operands);
    if (isComparison(term))
        return comparisonOf(term, operands);
    if (name == "not") {
        Datum result = Datum::ofTruth(!operands[0].isTrue());
        result.inherit(operands[0].losses, Fate::Decisive);
        return result;
    }
    if (name == "missing") {
        Datum result = Datum::ofTruth(operands[0].value.isMissing());
        receive(result, operands[0].losses);
        return result;
    }
    if (name == "position")
        return Datum::ofNumber(Number(static_cast<std::int64_t>(context.position)));
    if (name == "local-name")
        return localNameOf(operands[0], context);
    if (const auto lookup = context.definitions->lookups.find(name); lookup != context.definitions->lookups.end())
        return lookedUp(term, lookup->second, operands[0]);
    return strictCall(term, operands);
}

Datum functionResult(const Function& function, const Term& call, const Context& context)
{
    const Context inner = context.called(function.parameters, call.operands);
    Datum result = resultOf(function.body, inner);
    for (const std::string& parameter : function.parameters) {
        const Datum& argument = inner.variables.at(parameter);
        result.inherit(argument.losses, Fate::Doubtful);
        result.sourced = std::max(result.sourced, std::min(argument.sourced, Sourced::Perhaps));
    }
    return result;
}

} // namespace

Context Context::outermost() const
{
    Context outer{.document = document, .definitions = definitions, .skips = skips, .isNeeded = isNeeded};
    for (const auto& [name, preset] : definitions->parameters)
        outer.variables[name] = Datum::ofText(preset);
    for (const auto& [name, given] : definitions->arguments)
        outer.variables[name] = Datum::ofText(given);
    return outer;
}

Context Context::called(const Names& parameters, const std::vector<Term>& arguments) const
{
    Context inner = outermost();
    for (std::size_t i = 0; i < parameters.size(); ++i)
        inner.variables[parameters[i]] = resultOf(arguments.at(i), *this);
    return inner;
}

Datum resultOf(const Term& term, const Context& context)
{
    if (term.kind == Term::Kind::Variable) {
        Datum bound = context.variables.at(term.text);
        bound.sourced = bound.isAbsent() ? Sourced::No : bound.sourced;
        return bound;
    }
    if (term.kind == Term::Kind::String)
        return Datum::ofText(term.text);
    if (term.kind == Term::Kind::Number)
        return Datum::ofNumber(Number::read(term.text).value());
    if (isAboutSequences(term))
        return sequenceResultOf(term, context);
    if (const auto own = context.definitions->functions.find(term.text); own != context.definitions->functions.end())
        return functionResult(own->second, term, context);
    const Data operands = operandsOf(term, context);
    Datum result = appliedTo(term, operands, context);
    result.isNamedNode = false;
    result.sourced = term.text == "position" ? Sourced::Perhaps : Sourced::No;
    for (const Datum& operand : operands)
        result.sourced = std::max(result.sourced, operand.sourced);
    if (term.kind == Term::Kind::New)
        result.sourced = std::min(result.sourced, Sourced::Perhaps);
    return result;
}

Datum oneMemberOf(const Datum& result)
{
    if (!result.isSequence)
        return result;
    Datum one = result.members.size() == 1 ? result.members.front() : Datum();
    one.losses = result.losses;
    one.sourced = result.sourced;
    if (result.members.size() > 1)
        one.losses.push_back({.isOfSeveral = true});
    return one;
}

Datum oneValueOf(const Datum& result, const Context& context)
{
    Datum one = oneMemberOf(result);
    if (!one.isNode())
        return one;
    Datum value = context.document->valueAt(one.place());
    value.losses = one.losses;
    value.sourced = value.value.isMissing() ? Sourced::Perhaps : value.sourced;
    return value;
}

Datum evaluate(const Term& term, const Context& context)
{
    return oneValueOf(resultOf(term, context), context);
}

/// A path holds if it leads to a node, but one that leads to a truth value gives that.
Datum conditionOf(const Term& term, const Context& context)
{
    const Datum result = resultOf(term, context);
    const std::vector<Datum> members = result.allMembers();
    const bool onlyExists =
        !members.empty() && members.front().isNode() && oneValueOf(members.front(), context).domain != Domain::Boolean;
    const Datum one = onlyExists ? result : oneValueOf(result, context);
    Datum truth = Datum::ofTruth(onlyExists || one.isTrue());
    truth.losses = one.losses;
    truth.sourced = one.sourced;
    return truth;
}

Datum conjunctionOf(const std::vector<Term>& conditions, const Context& context)
{
    return connected(evaluateAll(conditions, context, conditionOf), false);
}

Losses receivedAmong(Losses losses)
{
    std::erase_if(losses, [](const Loss& loss) { return loss.fate != Fate::Received; });
    return losses;
}

bool isFromNew(const Value& value)
{
    return value.isNull() && value.text.ends_with(')');
}

} // namespace espalier::oracle
