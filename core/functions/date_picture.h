#pragma once

#include "base/diagnostic.h"
#include "functions/moments.h"

#include <array>
#include <limits>

namespace espalier::functions {

/// What stands in one pair of brackets, such as [MNn,3-3].
struct DateMarker {
    enum class Style { Digits, Name, Roman, Letters, Words, ZoneLetter };
    enum class LetterCase { Upper, Lower, Title };
    static constexpr std::size_t unbounded = std::numeric_limits<std::size_t>::max();

    std::string before;   ///< The plain text since the last marker.
    std::string spelling; ///< With its brackets, for messages.
    char component = 0;
    Style style = Style::Digits;
    LetterCase letterCase = LetterCase::Title;
    bool isOrdinal = false;
    /// Of a zone, these count the digits of its hours.
    std::size_t leastWidth = 1;
    std::size_t mostWidth = unbounded;

    std::string zoneSeparator = ":";
    bool showsZoneMinutes = true; ///< Else only those that are not 0.
    bool showsUtcAsZ = false;

    [[nodiscard]] bool isAnyOf(std::string_view components) const
    {
        return components.find(component) != std::string_view::npos;
    }
};

/// A picture of XPath's format-dateTime().
struct DatePicture {
    /// Throws a Failure for a bad picture.
    explicit DatePicture(std::string_view picture);

    /// Throws the Failure of a picture that cannot be used.
    [[noreturn]] void refuse(Text remedy) const;
    /// The first marker of any of these components, or null.
    [[nodiscard]] const DateMarker* find(std::string_view components) const;

    std::string spelling;
    std::vector<DateMarker> markers;
    std::string ending; ///< The plain text after the last marker.
};

inline constexpr std::string_view dayComponents = "YMDdFWwE";
inline constexpr std::string_view timeComponents = "HhPmsf";

inline constexpr std::array<std::string_view, 12> monthNames{"January",   "February", "March",    "April",
                                                             "May",       "June",     "July",     "August",
                                                             "September", "October",  "November", "December"};
inline constexpr std::array<std::string_view, 7> dayNames{"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                          "Friday", "Saturday", "Sunday"};
inline constexpr std::array<std::string_view, 7> shortDayNames{"Mon", "Tues", "Weds", "Thurs", "Fri", "Sat", "Sun"};

/// Of any component but a fraction or a zone. Monday is 1. P is 1 from noon on, and E from the year 1 on.
int componentOf(const schema::Moment& moment, char component);

} // namespace espalier::functions
