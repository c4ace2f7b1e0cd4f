#include "functions/date_picture.h"

#include "base/regex.h"
#include "base/text_tools.h"

#include <utility>

namespace espalier::functions {
namespace {

/// Sets what the text between a marker's letter and its width asks for.
class MarkerParser {
public:
    MarkerParser(const DatePicture& picture, DateMarker& marker) : m_picture(picture), m_marker(marker) {}

    void parse()
    {
        std::string inside = m_marker.spelling.substr(1, m_marker.spelling.size() - 2);
        std::erase_if(inside, isSpace);
        m_marker.component = inside.empty() ? ' ' : inside.front();
        if (!m_marker.isAnyOf(dayComponents) && !m_marker.isAnyOf(timeComponents) && !m_marker.isAnyOf("Zz"))
            m_picture.refuse(text("start %1 with one of Y M D d F W w E H h P m s f Z z", m_marker.spelling));
        const std::size_t comma = inside.find(',');
        const std::string_view presentation = std::string_view(inside).substr(0, comma).substr(1);
        if (m_marker.isAnyOf("Zz"))
            parseZone(presentation);
        else
            parsePresentation(presentation.empty() ? usualPresentation() : presentation);
        if (comma != std::string::npos)
            parseWidth(std::string_view(inside).substr(comma + 1));
    }

private:
    using Style = DateMarker::Style;
    using LetterCase = DateMarker::LetterCase;

    [[nodiscard]] std::string_view usualPresentation() const
    {
        switch (m_marker.component) {
        case 'F': return "Nn";
        case 'P': return "n";
        case 'E': return "N";
        case 'm':
        case 's': return "01";
        default: return "1";
        }
    }

    void parsePresentation(std::string_view presentation)
    {
        static const std::map<std::string_view, std::pair<Style, LetterCase>> lettered{
            {"N", {Style::Name, LetterCase::Upper}},    {"n", {Style::Name, LetterCase::Lower}},
            {"Nn", {Style::Name, LetterCase::Title}},   {"I", {Style::Roman, LetterCase::Upper}},
            {"i", {Style::Roman, LetterCase::Lower}},   {"A", {Style::Letters, LetterCase::Upper}},
            {"a", {Style::Letters, LetterCase::Lower}}, {"W", {Style::Words, LetterCase::Upper}},
            {"w", {Style::Words, LetterCase::Lower}},   {"Ww", {Style::Words, LetterCase::Title}}};
        m_marker.isOrdinal = presentation.ends_with('o');
        presentation.remove_suffix(m_marker.isOrdinal ? 1 : 0);
        if (const auto found = lettered.find(presentation); found != lettered.end())
            std::tie(m_marker.style, m_marker.letterCase) = found->second;
        else
            parseDigits(presentation);
        const bool isName = m_marker.style == Style::Name;
        const bool isPlainDigits = m_marker.style == Style::Digits && !m_marker.isOrdinal;
        if ((isName ? !m_marker.isAnyOf("MFPE") : m_marker.isAnyOf("PE")) || (m_marker.isAnyOf("f") && !isPlainDigits))
            refusePresentation();
    }

    void parseDigits(std::string_view signs)
    {
        // The digits that may be left out are the first of a number, and the last of a fraction.
        if (!Regex(m_marker.isAnyOf("f") ? "^[0-9]+#*$" : "^#*[0-9]+$", "").foundIn(signs))
            refusePresentation();
        m_marker.leastWidth = static_cast<std::size_t>(std::ranges::count_if(signs, isDigit));
        m_marker.mostWidth = signs.size() > 1 ? signs.size() : DateMarker::unbounded;
    }

    void parseZone(std::string_view presentation)
    {
        if (presentation == "Z") {
            m_marker.style = Style::ZoneLetter;
            m_marker.leastWidth = 2;
            return;
        }
        const std::vector<std::string_view> parts = Regex(R"(^([0-9]{1,2})(?:([^\p{L}\p{N}]?)([0-9]{2}))?(t?)$)", "")
                                                        .groupsIn(presentation.empty() ? "01:01" : presentation);
        if (parts.empty())
            m_picture.refuse(text("write %1 as one of [Z], [Z0], [Z0000], [Z00:00t] and [ZZ]", m_marker.spelling));
        m_marker.leastWidth = parts[1].size();
        m_marker.showsZoneMinutes = !parts[3].empty();
        m_marker.zoneSeparator = m_marker.showsZoneMinutes ? parts[2] : ":";
        m_marker.showsUtcAsZ = !parts[4].empty();
    }

    void parseWidth(std::string_view width)
    {
        const std::vector<std::string_view> parts =
            Regex(R"(^(?:\*|0*([1-9][0-9]?))(?:-(?:\*|0*([1-9][0-9]?)))?$)", "").groupsIn(width);
        const auto bound = [&](std::size_t group, std::size_t otherwise) {
            return parts.empty() || parts[group].empty() ? otherwise : std::stoul(std::string(parts[group]));
        };
        const std::size_t least = bound(1, 1);
        const std::size_t most = bound(2, DateMarker::unbounded);
        if (parts.empty() || least > most)
            m_picture.refuse(text("give %1 a least and a greatest width from 1 to 99, as in [MNn,3-3] or [MNn,*-3]",
                                  m_marker.spelling));
        if (m_marker.isAnyOf("Zz"))
            return;
        m_marker.leastWidth = std::max(m_marker.leastWidth, least);
        const bool keepsDigitSigns = m_marker.isAnyOf("f") && m_marker.mostWidth != DateMarker::unbounded;
        m_marker.mostWidth = keepsDigitSigns ? std::max(m_marker.mostWidth, most) : most;
    }

    [[noreturn]] void refusePresentation() const
    {
        m_picture.refuse(text("give %1 a form that it can have, as in [D01], [D1o], [MNn], [MI], [Dw], [PN] or [f001]",
                              m_marker.spelling));
    }

    const DatePicture& m_picture;
    DateMarker& m_marker;
};

int isoDayOfWeek(std::chrono::sys_days day)
{
    return static_cast<int>(std::chrono::weekday(day).iso_encoding());
}

int dayOfYear(std::chrono::sys_days day)
{
    const std::chrono::sys_days newYear = std::chrono::year_month_day(day).year() / 1 / 1;
    return static_cast<int>((day - newYear).count()) + 1;
}

int dayOfMonth(std::chrono::sys_days day)
{
    return static_cast<int>(static_cast<unsigned>(std::chrono::year_month_day(day).day()));
}

/// A week belongs to the year and the month of its Thursday.
std::chrono::sys_days thursdayOf(std::chrono::sys_days day)
{
    return day + std::chrono::days(4 - isoDayOfWeek(day));
}

int weekOfMonth(std::chrono::sys_days day)
{
    // Saxon counts the last days of a month on, even if their Thursday is in the next.
    const std::chrono::sys_days thursday = thursdayOf(day);
    const int ahead = static_cast<int>((thursday - day).count());
    return ((ahead > 0 ? dayOfMonth(day) + ahead : dayOfMonth(thursday)) + 6) / 7;
}

} // namespace

DatePicture::DatePicture(std::string_view picture) : spelling(picture)
{
    while (!picture.empty()) {
        const char next = picture.front();
        std::size_t length = 1;
        if (picture.starts_with("[[") || picture.starts_with("]]")) {
            ending += next;
            length = 2;
        } else if (next != '[' && next != ']') {
            ending += next;
        } else if (next == ']' || picture.find(']') == std::string_view::npos) {
            refuse(text("close each [ with a ], and write [[ and ]] for the brackets themselves"));
        } else {
            length = picture.find(']') + 1;
            markers.push_back(
                {.before = std::exchange(ending, {}), .spelling = std::string(picture.substr(0, length))});
            MarkerParser(*this, markers.back()).parse();
        }
        picture.remove_prefix(length);
    }
}

void DatePicture::refuse(Text remedy) const
{
    throw Failure(
        error("bad-picture", {}, text("the picture %1 cannot be used here", inQuotes(spelling)), std::move(remedy)));
}

const DateMarker* DatePicture::find(std::string_view components) const
{
    const auto found = std::ranges::find_if(markers, [&](const DateMarker& each) { return each.isAnyOf(components); });
    return found != markers.end() ? &*found : nullptr;
}

int componentOf(const schema::Moment& moment, char component)
{
    const std::chrono::year_month_day date(moment.day);
    const int second = static_cast<int>(moment.time.count());
    const int hour = second / 3600;
    switch (component) {
    case 'Y': return static_cast<int>(date.year());
    case 'M': return static_cast<int>(static_cast<unsigned>(date.month()));
    case 'D': return dayOfMonth(moment.day);
    case 'd': return dayOfYear(moment.day);
    case 'F': return isoDayOfWeek(moment.day);
    case 'W': return (dayOfYear(thursdayOf(moment.day)) + 6) / 7;
    case 'w': return weekOfMonth(moment.day);
    case 'E': return static_cast<int>(date.year()) > 0 ? 1 : 0;
    case 'H': return hour;
    case 'h': return (hour + 11) % 12 + 1;
    case 'P': return hour / 12;
    case 'm': return second / 60 % 60;
    case 's': return second % 60;
    default: throw std::logic_error(std::string("no number for the component ") + component);
    }
}

} // namespace espalier::functions
