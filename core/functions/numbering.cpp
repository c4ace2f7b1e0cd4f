#include "functions/numbering.h"

#include <array>
#include <string_view>
#include <utility>

namespace espalier::functions {

std::string romanNumeral(int number)
{
    constexpr std::array<std::pair<int, std::string_view>, 13> signs{{{1000, "M"},
                                                                      {900, "CM"},
                                                                      {500, "D"},
                                                                      {400, "CD"},
                                                                      {100, "C"},
                                                                      {90, "XC"},
                                                                      {50, "L"},
                                                                      {40, "XL"},
                                                                      {10, "X"},
                                                                      {9, "IX"},
                                                                      {5, "V"},
                                                                      {4, "IV"},
                                                                      {1, "I"}}};
    if (number == 0 || number >= 10'000)
        return std::to_string(number);
    std::string numeral;
    for (const auto& [worth, sign] : signs) {
        for (; number >= worth; number -= worth)
            numeral += sign;
    }
    return numeral;
}

std::string letterNumeral(int number)
{
    constexpr int letters = 26;
    std::string numeral = number == 0 ? "0" : "";
    for (; number > 0; number = (number - 1) / letters)
        numeral.insert(0, 1, static_cast<char>('A' + (number - 1) % letters));
    return numeral;
}

std::string numberInWords(int number, bool isOrdinal)
{
    constexpr std::array units{"Zero",     "One",     "Two",     "Three",     "Four",     "Five",    "Six",
                               "Seven",    "Eight",   "Nine",    "Ten",       "Eleven",   "Twelve",  "Thirteen",
                               "Fourteen", "Fifteen", "Sixteen", "Seventeen", "Eighteen", "Nineteen"};
    constexpr std::array ordinals{"Zeroth",  "First",  "Second", "Third", "Fourth",   "Fifth",  "Sixth",
                                  "Seventh", "Eighth", "Ninth",  "Tenth", "Eleventh", "Twelfth"};
    constexpr std::array tens{"Twent", "Thirt", "Fort", "Fift", "Sixt", "Sevent", "Eight", "Ninet"};
    const char* ending = isOrdinal ? "th" : "";
    if (number >= 100) {
        const int unit = number >= 1000 ? 1000 : 100;
        const int rest = number % unit;
        const std::string head = numberInWords(number / unit, false) + (unit == 1000 ? " Thousand" : " Hundred");
        return rest == 0 ? head + ending : head + (rest < 100 ? " and " : " ") + numberInWords(rest, isOrdinal);
    }
    const auto index = static_cast<std::size_t>(number);
    if (isOrdinal && index < ordinals.size())
        return ordinals.at(index);
    if (index < units.size())
        return std::string(units.at(index)) + ending;
    const std::string stem = tens.at(index / 10 - 2);
    if (number % 10 == 0)
        return stem + (isOrdinal ? "ieth" : "y");
    return stem + (isOrdinal ? "y-" : "y ") + numberInWords(number % 10, isOrdinal);
}

std::string_view ordinalSuffix(int number)
{
    switch (number / 10 % 10 == 1 ? 0 : number % 10) {
    case 1: return "st";
    case 2: return "nd";
    case 3: return "rd";
    default: return "th";
    }
}

} // namespace espalier::functions
