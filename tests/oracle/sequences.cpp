#include "oracle/sequences.h"

#include "oracle/selection.h"
#include "oracle/undecidable.h"

#include <QRegularExpression>

#include <algorithm>

namespace espalier::oracle {
namespace {

Datum nodesOnPath(const Term& path, const Context& context)
{
    const Matches matches = matchesOf(path.loop->from, context);
    std::set<std::size_t> ends;
    for (const Match& match : matches.all)
        ends.insert(match.end);
    Datum result{.losses = matches.losses, .isSequence = true};
    for (const std::size_t end : ends)
        result.append(Datum::ofNode(end));
    return result;
}

Datum returnedBy(const Term& loop, Context context)
{
    context.isNeeded = false;
    const Rows rows = rowsOf(*loop.loop, context);
    rows.requireLaidDown();
    Datum result{.losses = rows.losses, .isSequence = true};
    result.inherit(rows.lossesOfLets, Loss::Fate::Doubtful);
    for (const Row& row : rows.kept) {
        const Datum returned = resultOf(loop.operands.at(0), row.context);
        if (returned.isAbsent() && !returned.losses.empty())
            throw LeftOpen("whether a result that was lost is a member");
        result.append(returned);
    }
    return result;
}

Datum tokensOf(const Term& call, const Context& context)
{
    const Datum whole = evaluate(call.operands.at(0), context);
    Datum result{.losses = whole.losses, .isSequence = true};
    const bool hasPattern = call.operands.size() > 1;
    const QString text = QString::fromStdString(whole.value.text);
    if (text.isEmpty())
        return result;
    const QRegularExpression separator(hasPattern ? QString::fromStdString(call.operands[1].text) : "\\s+");
    for (const QString& token : text.split(separator, hasPattern ? Qt::KeepEmptyParts : Qt::SkipEmptyParts))
        result.append({.value = Value::constant(token.toStdString()), .sourced = whole.sourced});
    return result;
}

std::vector<Datum> valuesOfMembers(const Datum& sequence, const Context& context)
{
    std::vector<Datum> values;
    for (const Datum& member : sequence.allMembers()) {
        if (values.emplace_back(oneValueOf(member, context)).value.isMissing())
            throw LeftOpen("whether a nil element is a member");
    }
    return values;
}

Datum distinctAmong(const std::vector<Datum>& values)
{
    Datum result{.isSequence = true};
    std::set<Value> seen;
    for (const Datum& each : values) {
        if (seen.insert(canonical(each.domain, each.value)).second)
            result.append(each);
    }
    return result;
}

Datum joinedAmong(const std::vector<Datum>& values, const std::string& separator)
{
    Names texts;
    for (const Datum& each : values)
        texts.push_back(each.value.text);
    return texts.empty() ? Datum() : Datum::ofText(joinedBy(texts, separator));
}

/// sum, avg, min or max.
Datum numericTotal(const Term& call, const std::vector<Datum>& values)
{
    const bool isExtreme = call.text == "min" || call.text == "max";
    const bool takesDates = isExtreme && std::ranges::count(values, Domain::Date, &Datum::domain) == std::ssize(values);
    Datum refusal;
    std::vector<Number> numbers;
    for (const Datum& each : values) {
        if (each.domain > Domain::Number && !takesDates)
            throw LeftOpen("a date or a truth value is taken as a number");
        if (const std::optional<Number> number = magnitudeOf(each.domain, each.value.text))
            numbers.push_back(*number);
        else
            refusal.losses.push_back({&call, each.path});
    }
    if (!refusal.losses.empty() || (numbers.empty() && call.text != "sum"))
        return refusal;
    if (isExtreme) {
        const auto extreme = call.text == "min" ? std::min_element(numbers.begin(), numbers.end())
                                                : std::max_element(numbers.begin(), numbers.end());
        if (!takesDates)
            return Datum::ofNumber(*extreme);
        const Datum& date = values[static_cast<std::size_t>(extreme - numbers.begin())];
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            if (numbers[i] == *extreme && values[i].value != date.value)
                throw LeftOpen("which spelling of a date is the extreme");
        }
        return {date.value, Domain::Date};
    }
    Number sum;
    for (const Number& number : numbers)
        sum = sum + number;
    return Datum::ofNumber(call.text == "sum" ? sum : sum / Number(std::ssize(numbers)));
}

Datum computedFrom(const Term& term, const Datum& sequence, const Context& context)
{
    const std::vector<Datum> members = sequence.allMembers();
    const std::string& name = term.text;
    if (name == "count")
        return Datum::ofNumber(Number(std::ssize(members)));
    if (name == "exists")
        return Datum::ofTruth(!members.empty());
    if (name == "first" || name == "last" || term.kind == Term::Kind::Pick) {
        const std::size_t position = name == "first" ? 1 : name.starts_with("last") ? members.size() : std::stoul(name);
        return position == 0 || position > members.size() ? Datum() : members[position - 1];
    }
    const std::vector<Datum> values = valuesOfMembers(sequence, context);
    if (name == "distinct")
        return distinctAmong(values);
    return name == "string-join" ? joinedAmong(values, term.operands.at(1).text) : numericTotal(term, values);
}

} // namespace

bool isAboutSequences(const Term& term)
{
    static const std::set<std::string> names{"count", "sum",  "avg",    "min",      "max",     "string-join",
                                             "first", "last", "exists", "distinct", "tokenize"};
    return term.kind >= Term::Kind::Path || (term.kind == Term::Kind::Call && names.contains(term.text));
}

Datum sequenceResultOf(const Term& term, const Context& context)
{
    if (term.kind == Term::Kind::Path)
        return nodesOnPath(term, context);
    if (term.kind == Term::Kind::For)
        return returnedBy(term, context);
    if (term.text == "tokenize")
        return tokensOf(term, context);
    const Datum sequence = resultOf(term.operands.at(0), context);
    Datum result = computedFrom(term, sequence, context);
    // Whether a total of what is left of a sequence passes the gap on is not laid down.
    result.inherit(sequence.losses, Loss::Fate::Decisive);
    result.sourced = result.isAbsent() ? std::min(sequence.sourced, Sourced::Perhaps) : Sourced::Yes;
    return result;
}

} // namespace espalier::oracle
