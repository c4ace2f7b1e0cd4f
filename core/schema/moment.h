#pragma once

#include <chrono>
#include <compare>
#include <optional>
#include <string>
#include <string_view>

/// The values of XSD's eight types of dates and times.
namespace espalier::schema {

enum class MomentForm { DateTime, Date, Time, YearMonth, Year, MonthDay, Month, Day };

/// As the calendar and the clock of its own zone show it. What its form leaves out is that of 1972-12-31T00:00:00, or
/// the first of its month or year.
struct Moment {
    std::chrono::sys_days day;
    std::chrono::seconds time{}; ///< Since midnight, and less than a day.
    std::string_view fraction;   ///< The digits of a second, without zeros at their end. They view the text.
    std::optional<std::chrono::minutes> zone;

    /// One without a zone counts as in UTC.
    [[nodiscard]] std::chrono::sys_seconds instant() const
    {
        return day + time - zone.value_or(std::chrono::minutes(0));
    }
};

/// Nothing for any other text, or for a year of over 11 digits. The year 0000 is read, as arithmetic leads there.
std::optional<Moment> readMoment(MomentForm form, std::string_view text);

/// One without a zone may be in any, so it is unordered with those in a zone that are up to 14 hours from it.
std::partial_ordering compare(const Moment& left, const Moment& right);

/// The first day of a month, which counts from 1 and may lie past the year's end. Unlike <chrono>, it takes any year.
std::chrono::sys_days firstOfMonth(std::int64_t year, std::int64_t month);

/// As XPath spells an xs:date and an xs:dateTime, with the zone if there is one.
std::string spellDate(const Moment& moment);
std::string spellDateTime(const Moment& moment);

/// The instant as a zone shows it.
Moment momentAt(std::chrono::sys_seconds instant, std::string_view fraction, std::optional<std::chrono::minutes> zone);

} // namespace espalier::schema
