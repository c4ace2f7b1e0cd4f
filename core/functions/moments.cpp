#include "functions/moments.h"

#include "base/diagnostic.h"
#include "base/text_tools.h"

#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace espalier::functions {
namespace {

namespace chrono = std::chrono;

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

/// Takes "Thh:mm:ss" and any fraction, and says whether they are a time.
bool takeTime(std::string_view& text, LocalMoment& moment)
{
    const std::optional<chrono::minutes> clock = takeClock(text, "T");
    const chrono::seconds second(takeField(text, ":", 2));
    if (!clock || second.count() < 0 || second.count() > 59)
        return false;
    moment.time = *clock + second;
    if (text.starts_with('.')) {
        const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789", 1)).substr(1);
        if (digits.empty())
            return false;
        moment.fraction = digits.substr(0, digits.find_last_not_of('0') + 1);
        text.remove_prefix(1 + digits.size());
    }
    if (moment.time == chrono::days(1) && moment.fraction.empty()) {
        moment.day += chrono::days(1);
        moment.time = {};
    }
    return moment.time < chrono::days(1);
}

chrono::sys_seconds instantOf(const LocalMoment& moment)
{
    return moment.day + moment.time - moment.zone.value_or(chrono::minutes(0));
}

LocalMoment momentAt(chrono::sys_seconds shown, std::string_view fraction, std::optional<chrono::minutes> zone)
{
    const chrono::sys_days day = chrono::floor<chrono::days>(shown);
    return {day, shown - day, fraction, zone};
}

std::string spellDay(chrono::year_month_day date)
{
    std::array<char, 32> spelling{};
    std::snprintf(spelling.data(), spelling.size(), "%.4d-%02u-%02u", static_cast<int>(date.year()),
                  static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    return spelling.data();
}

std::string spellClock(chrono::minutes clock)
{
    std::array<char, 48> spelling{};
    std::snprintf(spelling.data(), spelling.size(), "%02ld:%02ld", clock.count() / 60, clock.count() % 60);
    return spelling.data();
}

std::string spellFraction(std::string_view digits)
{
    return digits.empty() ? "" : '.' + std::string(digits);
}

std::string spellZone(std::optional<chrono::minutes> zone)
{
    if (!zone)
        return {};
    return zone->count() == 0 ? "Z" : (zone->count() < 0 ? '-' : '+') + spellClock(chrono::abs(*zone));
}

std::string onReferenceDay(std::string_view time)
{
    // A time of 24:00 is the start of its day.
    time = trimmed(time);
    return (time.starts_with("24") ? "1972-12-30T" : "1972-12-31T") + std::string(time);
}

} // namespace

std::optional<LocalMoment> localMomentOf(std::string_view text)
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
    LocalMoment moment{.day = date};
    if (text.starts_with('T') && !takeTime(text, moment))
        return std::nullopt;
    if (text.empty())
        return moment;
    if (text == "Z")
        text = "+00:00";
    const bool isWest = text.starts_with('-');
    const std::optional<chrono::minutes> offset = takeClock(text, isWest ? "-" : "+");
    if (!offset || *offset > chrono::hours(14) || !text.empty())
        return std::nullopt;
    moment.zone = isWest ? -*offset : *offset;
    return moment;
}

std::optional<LocalMoment> localTimeOf(std::string_view text)
{
    const std::string dated = onReferenceDay(text);
    std::optional<LocalMoment> moment = localMomentOf(dated);
    // The fraction must view the caller's text, which outlives this call.
    if (moment)
        moment->fraction = text.substr(text.find('.') + 1, moment->fraction.size());
    return moment;
}

std::string spellDate(const LocalMoment& moment)
{
    return spellDay(moment.day) + spellZone(moment.zone);
}

std::string spellDateTime(const LocalMoment& moment)
{
    const long second = moment.time.count() % 60;
    return spellDay(moment.day) + 'T' + spellClock(chrono::floor<chrono::minutes>(moment.time)) +
           (second < 10 ? ":0" : ":") + std::to_string(second) + spellFraction(moment.fraction) +
           spellZone(moment.zone);
}

std::string clockTime()
{
    const char* variable = std::getenv("SOURCE_DATE_EPOCH");
    const std::string_view fixed = trimmed(variable ? variable : "");
    if (fixed.empty()) {
        const std::time_t now = std::time(nullptr);
        std::tm local{};
        localtime_r(&now, &local);
        const auto zone = chrono::duration_cast<chrono::minutes>(chrono::seconds(local.tm_gmtoff));
        return spellDateTime(momentAt(chrono::sys_seconds(chrono::seconds(now)) + zone, {}, zone));
    }
    constexpr chrono::sys_seconds tooLate = chrono::sys_days(chrono::year(10'000) / 1 / 1);
    std::int64_t seconds = -1;
    const char* end = std::from_chars(fixed.data(), fixed.data() + fixed.size(), seconds).ptr;
    const chrono::sys_seconds instant{chrono::seconds(seconds)};
    if (end != fixed.data() + fixed.size() || seconds < 0 || instant >= tooLate)
        throw Failure(error("bad-clock", {}, text("SOURCE_DATE_EPOCH is %1, which is no time", inQuotes(fixed)),
                            text("set it to the number of seconds since 1970, or unset it")));
    return spellDateTime(momentAt(instant, {}, chrono::minutes(0)));
}

OptionalText canonicalMoment(std::string_view text)
{
    const std::optional<LocalMoment> own = localMomentOf(text);
    if (!own)
        return std::nullopt;
    const LocalMoment inUtc = momentAt(instantOf(*own), own->fraction, std::nullopt);
    return inUtc.time.count() == 0 && inUtc.fraction.empty() ? spellDate(inUtc) : spellDateTime(inUtc);
}

OptionalText momentKey(std::string_view text)
{
    // This gives the seconds of every year the same number of digits.
    constexpr std::int64_t padding = 5'000'000'000'000;
    const std::optional<LocalMoment> moment = localMomentOf(text);
    if (!moment)
        return std::nullopt;
    return std::to_string(padding + instantOf(*moment).time_since_epoch().count()) + spellFraction(moment->fraction);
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
