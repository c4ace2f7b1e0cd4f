#pragma once

#include "functions/types.h"

#include <chrono>

/// Dates and times in their XSD spellings. Each function gives nothing for any other text.
namespace espalier::functions {

/// A date or a dateTime as the calendar and the clock of its own zone show it.
struct LocalMoment {
    std::chrono::sys_days day;
    std::chrono::seconds time{}; ///< Since midnight, and less than a day.
    std::string_view fraction;   ///< The digits of a second, without zeros at their end. They view the text.
    std::optional<std::chrono::minutes> zone;
};

std::optional<LocalMoment> localMomentOf(std::string_view text);
/// Of a time, on a day that means nothing.
std::optional<LocalMoment> localTimeOf(std::string_view text);
/// As XPath spells an xs:date and an xs:dateTime, with the zone if there is one.
std::string spellDate(const LocalMoment& moment);
std::string spellDateTime(const LocalMoment& moment);

/// The time of a run as an xs:dateTime with a zone: SOURCE_DATE_EPOCH in UTC where that is set, else the local time.
/// Throws a Failure if the variable holds no number of seconds.
std::string clockTime();

/// A date or a dateTime in UTC, without the zone, and without the time at midnight.
OptionalText canonicalMoment(std::string_view text);
OptionalText momentKey(std::string_view text);
/// As in XPath, a time counts as a moment of 31 December 1972.
OptionalText canonicalTime(std::string_view text);
OptionalText timeKey(std::string_view text);

} // namespace espalier::functions
