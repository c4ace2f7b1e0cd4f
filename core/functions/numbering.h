#pragma once

#include <string>

/// Whole numbers from 0 on in other forms than digits, as Saxon writes them in English.
namespace espalier::functions {

/// "XIV". Digits for 0, and from 10,000 on.
std::string romanNumeral(int number);
/// "A" to "Z", then "AA". A digit for 0.
std::string letterNumeral(int number);
/// "One Hundred and Twenty One", or as an ordinal "One Hundred and Twenty-First".
std::string numberInWords(int number, bool isOrdinal);
/// "st", "nd", "rd" or "th".
std::string_view ordinalSuffix(int number);

} // namespace espalier::functions
