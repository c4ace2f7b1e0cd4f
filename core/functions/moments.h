#pragma once

#include "functions/types.h"

/// Dates and times in their XSD spellings. Each function gives nothing for any other text.
namespace espalier::functions {

/// A date or a dateTime in UTC, without the zone, and without the time at midnight.
OptionalText canonicalMoment(std::string_view text);
OptionalText momentKey(std::string_view text);
/// As in XPath, a time counts as a moment of 31 December 1972.
OptionalText canonicalTime(std::string_view text);
OptionalText timeKey(std::string_view text);

} // namespace espalier::functions
