#include "oracle/evaluation.h"

#include "oracle/functions.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

using Data = std::vector<Datum>;
using Fate = Loss::Fate;

/// Passes on the losses of an operand, each with at least that fate.
void inherit(Datum& result, const Losses& losses, Fate least)
{
    for (const Loss& loss : losses)
        result.losses.push_back({loss.operand, loss.path, std::max(loss.fate, least)});
}

void receive(Datum& result, const Losses& losses)
{
    for (const Loss& loss : losses)
        inherit(result, {loss}, loss.fate == Fate::Unreceived ? Fate::Received : Fate::Doubtful);
}

Data evaluateAll(const std::vector<Term>& terms, const Binding& binding)
{
    Data data;
    for (const Term& term : terms)
        data.push_back(evaluate(term, binding));
    return data;
}

/// `or` if true decides it, and `and` if false does.
Datum connected(const Data& operands, bool decider)
{
    const auto deciders = std::ranges::count(operands, decider, &Datum::isTrue);
    Datum result = Datum::ofTruth((deciders > 0) == decider);
    for (const Datum& operand : operands) {
        const bool isNeeded = deciders == (operand.isTrue() == decider ? 1 : 0);
        inherit(result, operand.losses, isNeeded ? Fate::Decisive : Fate::Doubtful);
    }
    return result;
}

Datum firstPresent(const Data& operands)
{
    Datum result;
    for (const Datum& operand : operands) {
        if (result.value.isMissing())
            result = {operand.value, operand.domain, operand.path, result.losses};
        if (&operand == &operands.back())
            inherit(result, operand.losses, Fate::Doubtful);
        else
            receive(result, operand.losses);
    }
    return result;
}

Datum chosenBranch(const Data& operands)
{
    const bool holds = operands[0].isTrue();
    Datum result = operands[holds ? 1 : 2];
    inherit(result, operands[0].losses, Fate::Decisive);
    inherit(result, receivedAmong(operands[holds ? 2 : 1].losses), Fate::Received);
    return result;
}

Datum comparisonOf(const Term& term, const Data& operands)
{
    Datum result = compared(operands[0], term.text, operands[1]);
    for (Loss& loss : result.losses)
        loss.operand = &term;
    for (const Datum& operand : operands)
        inherit(result, operand.losses, Fate::Decisive);
    return result;
}

/// A call whose result is missing if an argument is.
Datum strictCall(const Term& term, const Data& operands)
{
    const bool lacksOne = std::ranges::any_of(operands, &Value::isMissing, &Datum::value);
    Losses refused;
    Names arguments;
    for (std::size_t i = 0; i < operands.size(); ++i) {
        const auto& [value, domain, path, losses] = operands[i];
        const bool needsNumber = term.kind != Term::Kind::New && takesNumberAt(term.text, i) && value.isConstant();
        if (needsNumber && domain > Domain::Number)
            throw LeftOpen("a date or a truth value is taken as a number");
        if (needsNumber && !Number::read(value.text))
            refused.push_back({&term.operands[i], path, lacksOne ? Fate::Doubtful : Fate::Unreceived});
        arguments.push_back(term.kind == Term::Kind::New ? canonical(domain, value).text : value.text);
    }
    Datum result{.losses = refused};
    if (!lacksOne && term.kind == Term::Kind::New)
        result.value = Value::null(term.text + '(' + joinedBy(arguments, "\1") + ')');
    else if (!lacksOne && refused.empty())
        result = applied(term.text, arguments);
    for (const Datum& operand : operands)
        inherit(result, operand.losses, Fate::Unreceived);
    return result;
}

} // namespace

Datum evaluate(const Term& term, const Binding& binding)
{
    switch (term.kind) {
    case Term::Kind::Variable: return binding.contains(term.text) ? binding.at(term.text) : Datum();
    case Term::Kind::String: return Datum::ofText(term.text);
    case Term::Kind::Number: return Datum::ofNumber(Number::read(term.text).value());
    case Term::Kind::New: return strictCall(term, evaluateAll(term.operands, binding));
    case Term::Kind::Call:
    case Term::Kind::Operator: break;
    }
    const Data operands = evaluateAll(term.operands, binding);
    const std::string& name = term.text;
    if (name == "and" || name == "or")
        return connected(operands, name == "or");
    if (name == "coalesce")
        return firstPresent(operands);
    if (name == "if")
        return chosenBranch(operands);
    if (name.find_first_of("=<>") != std::string::npos)
        return comparisonOf(term, operands);
    if (name == "not") {
        Datum result = Datum::ofTruth(!operands[0].isTrue());
        inherit(result, operands[0].losses, Fate::Decisive);
        return result;
    }
    if (name == "missing") {
        Datum result = Datum::ofTruth(operands[0].value.isMissing());
        receive(result, operands[0].losses);
        return result;
    }
    return strictCall(term, operands);
}

Datum conjunctionOf(const std::vector<Term>& conditions, const Binding& binding)
{
    return connected(evaluateAll(conditions, binding), false);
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
