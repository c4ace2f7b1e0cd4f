#include "oracle/datum.h"

#include "oracle/undecidable.h"

namespace espalier::oracle {
namespace {

bool meets(std::strong_ordering order, const std::string& sign)
{
    if (std::is_eq(order))
        return sign == "=" || sign == "<=" || sign == ">=";
    return sign == "!=" || sign.starts_with(std::is_lt(order) ? '<' : '>');
}

Datum comparedIn(Domain domain, const Datum& left, const std::string& sign, const Datum& right)
{
    const std::optional<Number> one = magnitudeOf(domain, left.value.text);
    const std::optional<Number> other = magnitudeOf(domain, right.value.text);
    if (one && other)
        return Datum::ofTruth(meets(*one <=> *other, sign));
    // The contract names a finding only for numbers.
    if (domain != Domain::Number && sign == "!=")
        throw LeftOpen("whether a date or a truth value differs from a text that is none");
    Datum result = Datum::ofTruth(false);
    result.losses = {
        {nullptr, (one ? right : left).path, domain == Domain::Number ? Loss::Fate::Decisive : Loss::Fate::Doubtful}};
    return result;
}

} // namespace

void addLosses(Losses& all, const Losses& more, Loss::Fate least)
{
    for (const Loss& loss : more)
        all.emplace_back(loss).fate = std::max(loss.fate, least);
}

std::vector<Datum> Datum::allMembers() const
{
    if (value.isMissing())
        return members;
    return {{.value = value, .domain = domain, .path = path, .sourced = sourced}};
}

void Datum::append(const Datum& more)
{
    addLosses(losses, more.losses);
    for (const Datum& member : more.allMembers())
        sourced = std::max(sourced, members.emplace_back(member).sourced);
}

bool Datum::isTrue() const
{
    if (domain == Domain::Date)
        throw LeftOpen("a date is a condition");
    return value.isConstant() && canonical(domain, value).text != (hasSpellings(domain) ? "0" : "");
}

Datum compared(const Datum& left, const std::string& sign, const Datum& right)
{
    if (left.value.isMissing() || right.value.isMissing())
        return Datum::ofTruth(false);
    if (left.value.isNull() || right.value.isNull())
        return Datum::ofTruth(sign == "=" && left.value == right.value);
    const Domain domain = std::max(left.domain, right.domain);
    if (hasSpellings(left.domain) && hasSpellings(right.domain) && left.domain != right.domain)
        throw LeftOpen("values of two types are compared");

    Datum byCodePoints = Datum::ofTruth(meets(left.value <=> right.value, sign));
    const bool ordersNumerals =
        sign != "=" && sign != "!=" && Number::read(left.value.text) && Number::read(right.value.text);
    if (!hasSpellings(domain) && !ordersNumerals)
        return byCodePoints;
    Datum result = comparedIn(hasSpellings(domain) ? domain : Domain::Number, left, sign, right);
    if ((left.domain == Domain::String || right.domain == Domain::String) &&
        (result.value != byCodePoints.value || !result.losses.empty()))
        throw LeftOpen("whether xs:string counts as a type");
    return result;
}

} // namespace espalier::oracle
