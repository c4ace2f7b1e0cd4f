#include "functions/moments.h"

#include "base/text_tools.h"

#include <array>
#include <charconv>
#include <chrono>
#include <cstdio>

namespace espalier::functions {
namespace {

namespace chrono = std::chrono;

struct Instant {
    chrono::sys_seconds whole;
    std::string_view fraction; ///< With its point, and without zeros at its end.
};

/// Takes the mark and so many digits from the start of the text. Negative if they are not there.
int takeField(std::string_view& text, std::string_view mark, std::size_t digits)
{
    int number = -1;
    const std::size_t end = mark.size() + digits;
    if (!text.starts_with(mark) || text.size() < end ||
        std::from_chars(text.data() + mark.size(), text.data() + end, number).ptr != text.data() + end)
        return -1;
    text.remove_prefix(end);
    return number;
}

/// Takes "hh:mm" after the mark.
std::optional<chrono::minutes> takeClock(std::string_view& text, std::string_view mark)
{
    const int hour = takeField(text, mark, 2);
    const int minute = takeField(text, ":", 2);
    if (hour < 0 || minute < 0 || minute > 59)
        return std::nullopt;
    return chrono::hours(hour) + chrono::minutes(minute);
}

std::optional<Instant> instantOf(std::string_view text)
{
    text = trimmed(text);
    const std::string_view era = text.starts_with('-') ? "-" : "";
    const std::size_t yearDigits = text.find('-', 1) == era.size() + 5 ? 5 : 4;
    const int year = takeField(text, era, yearDigits);
    const int month = takeField(text, "-", 2);
    const int day = takeField(text, "-", 2);
    const chrono::year_month_day date = chrono::year(era.empty() ? year : -year) / month / day;
    if (year < 0 || year > static_cast<int>(chrono::year::max()) || !date.ok())
        return std::nullopt;
    Instant instant{chrono::sys_days(date)};
    if (text.starts_with('T')) {
        const std::optional<chrono::minutes> clock = takeClock(text, "T");
        const chrono::seconds second(takeField(text, ":", 2));
        if (!clock || second.count() < 0 || second.count() > 59 || *clock + second > chrono::days(1))
            return std::nullopt;
        instant.whole += *clock + second;
        const std::string_view fraction =
            text.substr(0, text.starts_with('.') ? text.find_first_not_of("0123456789", 1) : 0);
        instant.fraction = fraction.substr(0, fraction.find_last_not_of(".0") + 1);
        text.remove_prefix(fraction.size());
    }
    if (text.empty() || text == "Z")
        return instant;
    const bool isWest = text.starts_with('-');
    const std::optional<chrono::minutes> offset = takeClock(text, isWest ? "-" : "+");
    if (!offset || *offset > chrono::hours(14) || !text.empty())
        return std::nullopt;
    instant.whole += isWest ? *offset : -*offset;
    return instant;
}

std::string onReferenceDay(std::string_view time)
{
    // A time of 24:00 is the start of its day.
    time = trimmed(time);
    return (time.starts_with("24") ? "1972-12-30T" : "1972-12-31T") + std::string(time);
}

} // namespace

OptionalText canonicalMoment(std::string_view text)
{
    const std::optional<Instant> instant = instantOf(text);
    if (!instant)
        return std::nullopt;
    const chrono::sys_days day = chrono::floor<chrono::days>(instant->whole);
    const chrono::year_month_day date(day);
    const chrono::hh_mm_ss time(instant->whole - day);
    const bool isMidnight = instant->whole == day && instant->fraction.empty();
    std::array<char, 96> spelling{};
    std::snprintf(spelling.data(), spelling.size(), "%.4d-%02u-%02uT%02ld:%02ld:%02ld", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), time.hours().count(),
                  time.minutes().count(), time.seconds().count());
    const std::string_view whole = spelling.data();
    return std::string(whole.substr(0, isMidnight ? whole.find('T') : whole.size())).append(instant->fraction);
}

OptionalText momentKey(std::string_view text)
{
    // This gives the seconds of every year the same number of digits.
    constexpr std::int64_t padding = 5'000'000'000'000;
    const std::optional<Instant> instant = instantOf(text);
    if (!instant)
        return std::nullopt;
    return std::to_string(padding + instant->whole.time_since_epoch().count()).append(instant->fraction);
}

OptionalText canonicalTime(std::string_view text)
{
    return canonicalMoment(onReferenceDay(text));
}

OptionalText timeKey(std::string_view text)
{
    // Its canonical spelling has the day already.
    const OptionalText key = momentKey(onReferenceDay(text));
    return key ? key : momentKey(text);
}

} // namespace espalier::functions
