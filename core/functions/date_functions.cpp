#include "base/decimal.h"
#include "base/text_tools.h"
#include "functions/date_reader.h"
#include "functions/date_writer.h"
#include "functions/groups.h"
#include "functions/remembered.h"

namespace espalier::functions {
namespace {

/// What a format- function writes.
enum class Shown { Date, Time, Both };

const DatePicture& pictureFor(Shown shown, std::string_view spelling)
{
    const auto& picture = remembered<DatePicture>(spelling);
    const DateMarker* foreign = picture.find(shown == Shown::Date ? timeComponents : dayComponents);
    if (foreign && shown != Shown::Both)
        picture.refuse(text("leave out %1, or call format-dateTime", foreign->spelling));
    return picture;
}

template <Shown shown>
OptionalText formattedMoment(Arguments a)
{
    const DatePicture& picture = pictureFor(shown, a[1]);
    std::optional<schema::Moment> moment = localMomentOf(a[0]);
    // A date alone has no time to show.
    if (shown == Shown::Time && a[0].find('T') == std::string_view::npos)
        moment = localTimeOf(a[0]);
    return moment ? OptionalText(writeMoment(*moment, picture)) : std::nullopt;
}

template <Shown shown>
void checkWritingPicture(Constants a)
{
    pictureFor(shown, a[1].value_or(""));
}

template <std::string (*spell)(const schema::Moment&)>
OptionalText parsedMoment(Arguments a)
{
    const std::optional<schema::Moment> moment = remembered<DateReader>(a[1]).read(a[0]);
    return moment ? OptionalText(spell(*moment)) : std::nullopt;
}

void checkReadingPicture(Constants a)
{
    if (a[1])
        remembered<DateReader>(*a[1]);
}

template <char component>
OptionalText partOfDate(Arguments a)
{
    const std::optional<schema::Moment> moment = localMomentOf(a[0]);
    return moment ? OptionalText(std::to_string(componentOf(*moment, component))) : std::nullopt;
}

OptionalText dateOfClock(Arguments a)
{
    return spellDate(localMomentOf(a[0]).value());
}

OptionalText withDaysAdded(Arguments a)
{
    namespace chrono = std::chrono;
    const std::string_view spelling = trimmed(a[0]);
    const std::optional<long> days = decimal::toPosition(a[1]);
    if (!days || !localMomentOf(spelling))
        return std::nullopt;
    // The time and the zone stay as they were spelt.
    const std::size_t dayEnd = spelling.find('-', 1) + std::string_view("-MM-DD").size();
    const chrono::sys_days day = localMomentOf(spelling.substr(0, dayEnd))->day + chrono::days(*days);
    if (day < chrono::sys_days(chrono::year(1) / 1 / 1) || day > chrono::sys_days(chrono::year(9999) / 12 / 31))
        return std::nullopt;
    return schema::spellDate({.day = day}).append(spelling.substr(dayEnd));
}

} // namespace

Group dateFunctions()
{
    using enum Type;
    // A date is taken as it is spelt, as the canonical spelling of a Moment has lost its zone.
    const Function::Parameter date{"date"};
    const Function::Parameter picture{"picture"};
    constexpr std::string_view aDate = "a date";
    Group group;
    group.named = {
        {.name = "format-date",
         .parameters = {date, picture},
         .xpath = "local:format-date",
         .implementation = formattedMoment<Shown::Date>,
         .expects = aDate,
         .checkConstants = checkWritingPicture<Shown::Date>,
         .summary = text("The date written as the picture shows: [Y] is its year, [M] its month and [D] its day."),
         .example = R"x(format-date("2026-01-03", "[D] [MNn] [Y]"))x",
         .exampleResult = "3 January 2026"},
        {.name = "format-dateTime",
         .parameters = {{"dateTime"}, picture},
         .xpath = "local:format-dateTime",
         .implementation = formattedMoment<Shown::Both>,
         .expects = aDate,
         .checkConstants = checkWritingPicture<Shown::Both>,
         .summary = text("The date and time written as the picture shows, in their own time zone."),
         .example = R"x(format-dateTime("2026-01-03T14:05:00", "[D01].[M01].[Y] [H01]:[m01]"))x",
         .exampleResult = "03.01.2026 14:05"},
        {.name = "format-time",
         .parameters = {{"time"}, picture},
         .xpath = "local:format-time",
         .implementation = formattedMoment<Shown::Time>,
         .expects = "a time",
         .checkConstants = checkWritingPicture<Shown::Time>,
         .summary = text("The time written as the picture shows: [H] is its hour, [m] its minute and [s] its second."),
         .example = R"x(format-time("14:05:00", "[h]:[m01] [PN,2-2]"))x",
         .exampleResult = "2:05 PM"},
        {.name = "parse-date",
         .parameters = {{"text"}, picture},
         .result = Moment,
         .xpath = "local:parse-date",
         .implementation = parsedMoment<schema::spellDate>,
         .expects = "a date in that picture",
         .checkConstants = checkReadingPicture,
         .summary = text("The date in a text that is written as the picture shows."),
         .example = R"x(parse-date("3.1.2026", "[D].[M].[Y]"))x",
         .exampleResult = "2026-01-03"},
        {.name = "parse-dateTime",
         .parameters = {{"text"}, picture},
         .result = Moment,
         .xpath = "local:parse-dateTime",
         .implementation = parsedMoment<schema::spellDateTime>,
         .expects = "a date in that picture",
         .checkConstants = checkReadingPicture,
         .summary = text("The date and time in a text that is written as the picture shows."),
         .example = R"x(parse-dateTime("1/3/26 2:05 pm", "[M]/[D]/[Y01] [h]:[m] [P]"))x",
         .exampleResult = "2026-01-03T14:05:00"},
        {.name = "year-from-date",
         .parameters = {date},
         .result = Number,
         .xpath = "local:year-from-date",
         .implementation = partOfDate<'Y'>,
         .expects = aDate,
         .summary = text("The year of the date."),
         .example = R"x(year-from-date("2026-01-03"))x",
         .exampleResult = "2026"},
        {.name = "month-from-date",
         .parameters = {date},
         .result = Number,
         .xpath = "local:month-from-date",
         .implementation = partOfDate<'M'>,
         .expects = aDate,
         .summary = text("The month of the date, from 1 to 12."),
         .example = R"x(month-from-date("2026-01-03"))x",
         .exampleResult = "1"},
        {.name = "day-from-date",
         .parameters = {date},
         .result = Number,
         .xpath = "local:day-from-date",
         .implementation = partOfDate<'D'>,
         .expects = aDate,
         .summary = text("The day of the date, from 1 to 31."),
         .example = R"x(day-from-date("2026-01-03"))x",
         .exampleResult = "3"},
        {.name = "add-days",
         .parameters = {date, {"days", Number}},
         .result = Moment,
         .xpath = "local:add-days",
         .implementation = withDaysAdded,
         .expects = aDate,
         .summary = text("The date so many days later, or earlier for a negative number."),
         .example = R"x(add-days("2028-02-28", 2))x",
         .exampleResult = "2028-03-01"},
        {.name = "current-date",
         .result = Moment,
         .xpath = "local:current-date",
         .implementation = dateOfClock,
         .readsClock = true,
         .summary = text("The date of the run, with its time zone."),
         .example = "current-date()",
         .exampleResult = "2026-01-03+01:00"},
        {.name = "current-dateTime",
         .result = Moment,
         .xpath = "local:current-dateTime",
         .implementation = [](Arguments a) { return OptionalText(a[0]); },
         .readsClock = true,
         .summary = text("The date and time of the run, with its time zone."),
         .example = "current-dateTime()",
         .exampleResult = "2026-01-03T14:05:00+01:00"},
    };
    return group;
}

} // namespace espalier::functions
