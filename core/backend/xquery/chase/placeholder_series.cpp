#include "backend/xquery/chase/placeholder_series.h"

#include "backend/xquery/script/record.h"
#include "backend/xquery/script/script.h"
#include "base/decimal.h"
#include "base/text_tools.h"
#include "schema/placeholder.h"

namespace espalier::backend::xq {
namespace {

constexpr std::size_t listedPlaceholders = 12;

/// For each character of a valid value, those that may stand in its place. A short value is made longer first.
std::vector<std::string> alphabetsOf(const schema::SimpleType& type, const std::string& sample)
{
    constexpr std::size_t longEnough = 7;
    std::vector<std::string> characters;
    for (const char32_t each : decodeUtf8(sample))
        appendUtf8(characters.emplace_back(), each);
    for (std::size_t at = 0; at < characters.size() && characters.size() < longEnough;) {
        std::vector<std::string> longer = characters;
        longer.insert(longer.begin() + static_cast<std::ptrdiff_t>(at), characters[at]);
        if (type.accepts(joined(longer, "")))
            characters = std::move(longer);
        else
            ++at;
    }
    std::vector<std::string> alphabets = characters;
    for (std::size_t at = 0; at < characters.size(); ++at) {
        std::vector<std::string> variant = characters;
        for (const char each : std::string_view("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz")) {
            variant[at] = each;
            if (variant[at] != characters[at] && type.accepts(joined(variant, "")))
                alphabets[at] += each;
        }
    }
    return alphabets;
}

} // namespace

xquery::Expr placeholderSeries(const schema::SimpleTypePtr& type)
{
    std::vector<std::string> first;
    schema::Placeholders placeholders(type);
    std::optional<std::string> next;
    while ((first.size() < listedPlaceholders || !type->enumeration.empty()) && (next = placeholders.next()))
        first.push_back(*next);
    Record series;
    series.set("first", strings(first));
    if (!next)
        return series.map();

    const bool isAtomic = !type->item && type->members.empty() && type->patterns.empty();
    const decimal::Numeral step = decimal::subtract(first.back(), first[first.size() - 2]);
    const bool isNumeric = type->primitive == "decimal" || type->primitive == "double" || type->primitive == "float";
    if (isAtomic && isNumeric && step)
        series.set("step", xquery::numeral(*step));
    else if (isAtomic && (type->primitive == "date" || type->primitive == "dateTime"))
        series.set("days", xquery::integer(first.back() < first.front() ? -1 : 1));
    else
        series.set("alphabets", strings(alphabetsOf(*type, first.back())));
    return series.map();
}

} // namespace espalier::backend::xq
