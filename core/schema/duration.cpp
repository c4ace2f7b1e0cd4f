#include "schema/duration.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "schema/moment.h"

#include <array>

namespace espalier::schema {
namespace {

/// The numerals of years, months, days, hours, minutes and seconds. One that is left out is empty.
using DurationFields = std::array<std::string_view, 6>;

/// Fills the fields of these letters, from `first` on. Says whether they are all of the text.
bool takeDurationFields(std::string_view text, std::string_view letters, DurationFields& fields, std::size_t first)
{
    const auto digitsEnd = [&](std::size_t from) { return text.find_first_not_of("0123456789", from); };
    for (std::size_t i = 0; i < letters.size(); ++i) {
        std::size_t end = digitsEnd(0);
        if (end == 0 || end == std::string_view::npos)
            break;
        if (letters[i] == 'S' && text[end] == '.' && digitsEnd(end + 1) > end + 1)
            end = digitsEnd(end + 1);
        if (end != std::string_view::npos && text[end] == letters[i]) {
            fields.at(first + i) = text.substr(0, end);
            text.remove_prefix(end + 1);
        }
    }
    return text.empty();
}

std::optional<DurationFields> fieldsOfDuration(std::string_view text)
{
    text.remove_prefix(text.starts_with('-') ? 1 : 0);
    if (!text.starts_with('P') || text.ends_with('P') || text.ends_with('T'))
        return std::nullopt;
    const std::size_t clock = std::min(text.find('T'), text.size());
    DurationFields fields;
    const bool isRight = takeDurationFields(text.substr(1, clock - 1), "YMD", fields, 0) &&
                         takeDurationFields(text.substr(std::min(clock + 1, text.size())), "HMS", fields, 3);
    return isRight ? std::optional(fields) : std::nullopt;
}

} // namespace

bool isDuration(std::string_view text)
{
    return fieldsOfDuration(text).has_value();
}

std::optional<Duration> readDuration(std::string_view text)
{
    constexpr DurationFields units{"12", "1", "86400", "3600", "60", "1"};
    const std::optional<DurationFields> fields = fieldsOfDuration(text);
    if (!fields)
        return std::nullopt;
    const auto combine = text.starts_with('-') ? decimal::subtract : decimal::add;
    Duration duration;
    for (std::size_t i = 0; i < units.size(); ++i) {
        std::string& total = i < 2 ? duration.months : duration.seconds;
        if (!fields->at(i).empty())
            total = combine(total, decimal::multiply(fields->at(i), units.at(i)).value()).value();
    }
    return duration;
}

std::string spell(const Duration& duration)
{
    const bool isNegative = duration.months.starts_with('-') || duration.seconds.starts_with('-');
    const auto size = [](const std::string& numeral) { return numeral.substr(numeral.starts_with('-') ? 1 : 0); };
    return (isNegative ? "-P" : "P") + size(duration.months) + "MT" + size(duration.seconds) + 'S';
}

std::partial_ordering compare(const Duration& left, const Duration& right)
{
    const std::string seconds = decimal::subtract(left.seconds, right.seconds).value();
    const auto orderFrom = [&](std::int64_t year, std::int64_t month) {
        const auto end = [&](const Duration& duration) {
            return firstOfMonth(year, month + decimal::toPosition(duration.months).value());
        };
        const std::chrono::seconds byMonths = end(right) - end(left);
        return decimal::compare(seconds, std::to_string(byMonths.count())).value() <=> 0;
    };
    // XSD adds both to the four dates after which the lengths of months differ most.
    const std::strong_ordering order = orderFrom(1696, 9);
    const bool isSettled = left.months == right.months || (order != 0 && order == orderFrom(1697, 2) &&
                                                           order == orderFrom(1903, 3) && order == orderFrom(1903, 7));
    return isSettled ? order : std::partial_ordering::unordered;
}

} // namespace espalier::schema
