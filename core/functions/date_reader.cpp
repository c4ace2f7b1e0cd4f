#include "functions/date_reader.h"

#include "base/text_tools.h"

namespace espalier::functions {
namespace {

bool isInDigits(const DateMarker& marker)
{
    return marker.style == DateMarker::Style::Digits && !marker.isAnyOf("Zz");
}

void requireReadable(const DatePicture& picture)
{
    for (const DateMarker& marker : picture.markers) {
        if (marker.isAnyOf("wE"))
            picture.refuse(text("leave out %1, which cannot be read", marker.spelling));
        if (marker.style != DateMarker::Style::Digits && marker.style != DateMarker::Style::Name)
            picture.refuse(text("write %1 with digits or a name, as only those can be read", marker.spelling));
        if (marker.component == 'Y' && marker.mostWidth != 2 && (marker.mostWidth < 4 || marker.leastWidth > 4))
            picture.refuse(text("write %1 as [Y0001] or [Y01]", marker.spelling));
    }
    if (!picture.find("Y") || !(picture.find("d") || (picture.find("M") && picture.find("D"))))
        picture.refuse(text("give it a year, a month and a day, as in [D].[M].[Y]"));
    if (picture.find("h") && !picture.find("PH"))
        picture.refuse(text("add [P] for a.m. and p.m., or write [H] for hours up to 23"));
}

std::string plainPattern(std::string_view plain)
{
    std::string pattern;
    for (const char c : plain) {
        if (std::string_view(R"(\.?*+{}()[]^$|)").find(c) != std::string_view::npos)
            pattern += '\\';
        pattern += c;
    }
    return pattern;
}

/// Zeros at the start may be left out, unless only the widths part this number from another.
std::string digitsPattern(const DateMarker& marker, bool touchesNumber)
{
    if (marker.component == 'Y')
        return marker.mostWidth == 2 ? "([0-9]{2})" : "([0-9]{4})";
    const std::size_t usual = marker.component == 'd' ? 3 : marker.component == 'F' ? 1 : 2;
    const std::string most = marker.component == 'f' ? "" : std::to_string(std::max(usual, marker.leastWidth));
    return "([0-9]{" + std::to_string(touchesNumber ? marker.leastWidth : 1) + ',' + most + "})";
}

std::string markerPattern(const DateMarker& marker, bool touchesNumber)
{
    if (isInDigits(marker))
        return digitsPattern(marker, touchesNumber) + (marker.isOrdinal ? "(?:st|nd|rd|th)" : "");
    if (marker.isAnyOf("Zz"))
        return "(?:GMT)?(Z|[-+][0-9]{1,2}(?:[:.]?[0-9]{2})?|)";
    if (marker.component == 'P')
        return R"(([ap])(?:m|\.m\.)?)";
    // Spaces may fill a name up to its width.
    return marker.component == 'M' ? "([a-z]{3,9}) *" : "([a-z]{1,9}) *";
}

std::string picturePattern(const DatePicture& picture)
{
    requireReadable(picture);
    const std::vector<DateMarker>& markers = picture.markers;
    const auto followsNumber = [&](std::size_t i) {
        return i > 0 && i < markers.size() && markers[i].before.empty() && isInDigits(markers[i - 1]) &&
               isInDigits(markers[i]);
    };
    std::string pattern = "^";
    for (std::size_t i = 0; i < markers.size(); ++i)
        pattern +=
            plainPattern(markers[i].before) + markerPattern(markers[i], followsNumber(i) || followsNumber(i + 1));
    return pattern + plainPattern(picture.ending) + '$';
}

bool abbreviates(std::string_view start, std::string_view name)
{
    return asciiLowered(name).starts_with(asciiLowered(start));
}

/// What componentOf() must give for a field. 0 for a name that is no month's.
int numberOfField(const DateMarker& marker, std::string_view field)
{
    if (marker.component == 'P')
        return abbreviates(field, "p") ? 1 : 0;
    if (marker.style == DateMarker::Style::Name) {
        for (std::size_t i = 0; i < monthNames.size(); ++i) {
            if (abbreviates(field, monthNames.at(i)))
                return static_cast<int>(i) + 1;
        }
        return 0;
    }
    // Any number from here on is too great for its component.
    constexpr int tooGreat = 10'000;
    int number = 0;
    for (const char digit : field)
        number = std::min(number * 10 + (digit - '0'), tooGreat);
    // As POSIX has it, two digits are a year from 1969 to 2068.
    return marker.component == 'Y' && field.size() == 2 ? number + (number < 69 ? 2000 : 1900) : number;
}

bool agrees(const schema::Moment& moment, const DateMarker& marker, std::string_view field)
{
    if (marker.isAnyOf("fZz"))
        return true;
    const int number = componentOf(moment, marker.component);
    if (marker.component != 'F' || isInDigits(marker))
        return number == numberOfField(marker, field);
    const auto index = static_cast<std::size_t>(number - 1);
    return abbreviates(field, dayNames.at(index)) || abbreviates(field, shortDayNames.at(index));
}

/// Of "Z", "+5", "+05:30" or "-0530". Nothing if there is no such zone.
std::optional<std::chrono::minutes> zoneOfField(std::string_view field)
{
    std::string digits = "0";
    std::ranges::copy_if(field, std::back_inserter(digits), isDigit);
    const int clock = std::stoi(digits) * (digits.size() > 3 ? 1 : 100);
    if (clock % 100 > 59 || clock > 1400)
        return std::nullopt;
    return std::chrono::minutes((clock / 100 * 60 + clock % 100) * (field.starts_with('-') ? -1 : 1));
}

} // namespace

DateReader::DateReader(std::string_view picture)
    : m_picture(trimmed(picture)), m_pattern(picturePattern(m_picture), "i")
{
}

std::optional<schema::Moment> DateReader::read(std::string_view written) const
{
    namespace chrono = std::chrono;
    const std::vector<std::string_view> groups = m_pattern.groupsIn(trimmed(written));
    if (groups.empty())
        return std::nullopt;
    const auto fieldOf = [&](const DateMarker* marker) {
        return marker ? groups[static_cast<std::size_t>(marker - m_picture.markers.data()) + 1] : "";
    };
    const auto number = [&](std::string_view component) {
        const DateMarker* marker = m_picture.find(component);
        return marker ? numberOfField(*marker, fieldOf(marker)) : 0;
    };

    const chrono::year year(number("Y"));
    const bool countsDays = m_picture.find("d") != nullptr;
    const chrono::year_month_day date = countsDays ? year / 1 / 1 : year / number("M") / number("D");
    const int hour = m_picture.find("H") ? number("H") : number("h") % 12 + 12 * number("P");
    if (year < chrono::year(1) || !date.ok() || hour > 23)
        return std::nullopt;
    const std::string_view fraction = fieldOf(m_picture.find("f"));
    schema::Moment moment{.day = chrono::sys_days(date) + chrono::days(countsDays ? number("d") - 1 : 0),
                          .time = chrono::hours(hour) + chrono::minutes(number("m")) + chrono::seconds(number("s")),
                          .fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1)};
    if (const std::string_view zone = fieldOf(m_picture.find("Zz")); !zone.empty()) {
        moment.zone = zoneOfField(zone);
        if (!moment.zone)
            return std::nullopt;
    }
    // This finds a 61st minute as well as a Monday that is none.
    const auto fits = [&](const DateMarker& marker) { return agrees(moment, marker, fieldOf(&marker)); };
    return std::ranges::all_of(m_picture.markers, fits) ? std::optional(moment) : std::nullopt;
}

} // namespace espalier::functions
