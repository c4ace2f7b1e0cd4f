#include "functions/date_writer.h"

#include "base/text_tools.h"
#include "functions/numbering.h"

namespace espalier::functions {
namespace {

std::string zeroPadded(long number, std::size_t width)
{
    const std::string digits = std::to_string(number);
    return std::string(width - std::min(width, digits.size()), '0') + digits;
}

std::string filledUp(std::string_view start, std::size_t width, char filling)
{
    return std::string(start).append(width - std::min(width, start.size()), filling);
}

std::string inLetterCase(std::string words, DateMarker::LetterCase letterCase)
{
    if (letterCase == DateMarker::LetterCase::Upper) {
        for (char& c : words)
            c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    }
    return letterCase == DateMarker::LetterCase::Lower ? asciiLowered(words) : words;
}

std::string_view dayNameWithin(std::size_t index, const DateMarker& marker)
{
    if (dayNames.at(index).size() <= marker.mostWidth)
        return dayNames.at(index);
    const std::string_view name = shortDayNames.at(index);
    const bool needsSecondLetter = marker.leastWidth > 1 || name.starts_with('T') || name.starts_with('S');
    return name.substr(0, marker.mostWidth > 2 ? marker.mostWidth : needsSecondLetter ? 2 : 1);
}

std::string writtenName(int number, const DateMarker& marker)
{
    const auto index = static_cast<std::size_t>(number - 1);
    switch (marker.component) {
    case 'M':
        return filledUp(monthNames.at(index).substr(0, std::max<std::size_t>(marker.mostWidth, 3)), marker.leastWidth,
                        ' ');
    case 'F': return filledUp(dayNameWithin(index, marker), marker.leastWidth, ' ');
    case 'E': return number == 1 ? "AD" : "BC";
    default:
        return std::string(number == 1 ? "P" : "A") + (marker.mostWidth == 1 ? "" : marker.mostWidth < 4 ? "m" : ".M.");
    }
}

std::string writtenFraction(std::string_view digits, const DateMarker& marker)
{
    digits = digits.substr(0, marker.mostWidth);
    return filledUp(digits.substr(0, digits.find_last_not_of('0') + 1), marker.leastWidth, '0');
}

std::string writtenZone(std::optional<std::chrono::minutes> zone, const DateMarker& marker)
{
    const bool isLetter = marker.style == DateMarker::Style::ZoneLetter;
    if (!zone)
        return isLetter ? "J" : "";
    const long offset = zone->count();
    const long hours = std::abs(offset) / 60;
    const long minutes = std::abs(offset) % 60;
    if (offset == 0 && (isLetter || marker.showsUtcAsZ))
        return "Z";
    if (isLetter && minutes == 0 && hours <= 12)
        return std::string(offset > 0 ? "ABCDEFGHIKLM" : "NOPQRSTUVWXY").substr(static_cast<std::size_t>(hours - 1), 1);
    const std::string start = std::string(marker.component == 'z' ? "GMT" : "") + (offset < 0 ? '-' : '+') +
                              zeroPadded(hours, marker.leastWidth);
    return marker.showsZoneMinutes || minutes != 0 ? start + marker.zoneSeparator + zeroPadded(minutes, 2) : start;
}

/// Only a year is cut to its width, and it has no sign.
int shownYear(int year, std::size_t mostDigits)
{
    const std::string digits = std::to_string(std::abs(year));
    return std::stoi(digits.substr(digits.size() - std::min(digits.size(), mostDigits)));
}

std::string writtenMarker(const schema::Moment& moment, const DateMarker& marker)
{
    using Style = DateMarker::Style;
    if (marker.isAnyOf("Zz"))
        return writtenZone(moment.zone, marker);
    if (marker.component == 'f')
        return writtenFraction(moment.fraction, marker);
    const int whole = componentOf(moment, marker.component);
    const int number = marker.component == 'Y' ? shownYear(whole, marker.mostWidth) : whole;
    if (marker.style == Style::Digits)
        return zeroPadded(number, marker.leastWidth).append(marker.isOrdinal ? ordinalSuffix(number) : "");
    if (marker.style == Style::Name)
        return inLetterCase(writtenName(number, marker), marker.letterCase);
    const std::string numeral = marker.style == Style::Roman     ? romanNumeral(number)
                                : marker.style == Style::Letters ? letterNumeral(number)
                                                                 : numberInWords(number, marker.isOrdinal);
    return inLetterCase(filledUp(numeral, marker.leastWidth, ' '), marker.letterCase);
}

} // namespace

std::string writeMoment(const schema::Moment& moment, const DatePicture& picture)
{
    std::string result;
    for (const DateMarker& marker : picture.markers)
        result += marker.before + writtenMarker(moment, marker);
    return result + picture.ending;
}

} // namespace espalier::functions
