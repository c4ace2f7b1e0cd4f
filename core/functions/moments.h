#pragma once

#include "functions/types.h"
#include "schema/moment.h"

/// Dates and times as functions and comparisons take them. Each function gives nothing for any other text.
namespace espalier::functions {

/// A date or a dateTime, with any whitespace around it, in the years that <chrono> has.
std::optional<schema::Moment> localMomentOf(std::string_view text);
/// Of a time, on a day that means nothing.
std::optional<schema::Moment> localTimeOf(std::string_view text);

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
