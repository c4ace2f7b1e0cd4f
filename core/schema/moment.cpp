#include "schema/moment.h"

#include "base/text_tools.h"

#include <algorithm>
#include <array>

namespace espalier::schema {
namespace {

namespace chrono = std::chrono;

// The calendar repeats after 400 years.
constexpr std::int64_t yearsInCycle = 400;
constexpr chrono::days cycleLength(146'097);

/// Takes the fields of a literal from left to right, and remembers whether all were there.
class FieldReader {
public:
    explicit FieldReader(std::string_view text) : m_rest(text) {}

    [[nodiscard]] bool isDone() const { return m_isRight && m_rest.empty(); }
    void require(bool condition) { m_isRight = m_isRight && condition; }

    bool take(std::string_view mark)
    {
        // For a byte or two, this is quicker than the call that starts_with() makes.
        const bool isThere = std::ranges::mismatch(mark, m_rest).in1 == mark.end();
        m_rest.remove_prefix(isThere ? mark.size() : 0);
        return isThere;
    }

    /// Two digits after the mark.
    int field(std::string_view mark, int least, int most)
    {
        require(take(mark) && m_rest.size() >= 2 && isDigit(m_rest[0]) && isDigit(m_rest[1]));
        if (!m_isRight)
            return least;
        const int number = 10 * (m_rest[0] - '0') + (m_rest[1] - '0');
        m_rest.remove_prefix(2);
        require(number >= least && number <= most);
        return number;
    }

    std::string_view digits()
    {
        const std::string_view taken(m_rest.begin(), std::ranges::find_if_not(m_rest, isDigit));
        m_rest.remove_prefix(taken.size());
        require(!taken.empty());
        return taken;
    }

    std::int64_t year()
    {
        constexpr std::size_t mostDigits = 11;
        const bool isNegative = take("-");
        const std::string_view written = digits();
        require(written.size() == 4 || (written.size() > 4 && written.size() <= mostDigits && written[0] != '0'));
        std::int64_t number = 0;
        for (const char digit : written.substr(0, mostDigits))
            number = 10 * number + (digit - '0');
        return isNegative ? -number : number;
    }

    chrono::sys_days dayIn(std::int64_t year, int month)
    {
        const int day = field("-", 1, 31);
        const chrono::sys_days result = firstOfMonth(year, month) + chrono::days(day - 1);
        require(day <= 28 || result < firstOfMonth(year, month + 1));
        return result;
    }

    /// It gives 24:00:00 as a whole day.
    void clock(std::string_view mark, Moment& moment)
    {
        moment.time = chrono::hours(field(mark, 0, 24));
        moment.time += chrono::minutes(field(":", 0, 59));
        moment.time += chrono::seconds(field(":", 0, 59));
        if (take(".")) {
            const std::string_view all = digits();
            moment.fraction = all.substr(0, all.find_last_not_of('0') + 1);
        }
        require(moment.time < chrono::days(1) || (moment.time == chrono::days(1) && moment.fraction.empty()));
    }

    std::optional<chrono::minutes> zone()
    {
        if (m_rest.empty())
            return std::nullopt;
        if (take("Z"))
            return chrono::minutes(0);
        const bool isWest = m_rest.starts_with('-');
        chrono::minutes offset = chrono::hours(field(isWest ? "-" : "+", 0, 14));
        offset += chrono::minutes(field(":", 0, 59));
        require(offset <= chrono::hours(14));
        return isWest ? -offset : offset;
    }

private:
    std::string_view m_rest;
    bool m_isRight = true;
};

chrono::sys_days takeDay(MomentForm form, FieldReader& reader)
{
    using enum MomentForm;
    constexpr std::int64_t leapYear = 1972;
    if (form == Time)
        return chrono::year(leapYear) / 12 / 31;
    if (form == Day) {
        reader.require(reader.take("--"));
        return reader.dayIn(leapYear, 12);
    }
    const bool hasYear = form != MonthDay && form != Month;
    const std::int64_t year = hasYear ? reader.year() : leapYear;
    const int month = form == Year ? 1 : reader.field(hasYear ? "-" : "--", 1, 12);
    return form == Year || form == YearMonth || form == Month ? firstOfMonth(year, month) : reader.dayIn(year, month);
}

std::string padded(std::int64_t number, std::size_t width)
{
    std::string digits = std::to_string(std::abs(number));
    digits.insert(0, width - std::min(width, digits.size()), '0');
    return number < 0 ? '-' + digits : digits;
}

std::string spellDay(chrono::sys_days day)
{
    const std::int64_t cycles = day.time_since_epoch() / cycleLength;
    const chrono::year_month_day date(day - cycles * cycleLength);
    return padded(int{date.year()} + cycles * yearsInCycle, 4) + '-' + padded(unsigned{date.month()}, 2) + '-' +
           padded(unsigned{date.day()}, 2);
}

std::string spellClock(chrono::minutes clock)
{
    return padded(clock.count() / 60, 2) + ':' + padded(clock.count() % 60, 2);
}

std::string spellZone(std::optional<chrono::minutes> zone)
{
    if (!zone)
        return {};
    return zone->count() == 0 ? "Z" : (zone->count() < 0 ? '-' : '+') + spellClock(chrono::abs(*zone));
}

} // namespace

std::optional<Moment> readMoment(MomentForm form, std::string_view text)
{
    FieldReader reader(text);
    Moment moment{.day = takeDay(form, reader)};
    if (form == MomentForm::DateTime || form == MomentForm::Time)
        reader.clock(form == MomentForm::Time ? "" : "T", moment);
    // 24:00:00 starts the next day, but a mere time has no next day.
    if (moment.time == chrono::days(1)) {
        moment.time = {};
        moment.day += chrono::days(form == MomentForm::Time ? 0 : 1);
    }
    moment.zone = reader.zone();
    return reader.isDone() ? std::optional(moment) : std::nullopt;
}

std::partial_ordering compare(const Moment& left, const Moment& right)
{
    const auto order = [&](chrono::hours shift) {
        return std::pair(left.instant() + shift, left.fraction) <=> std::pair(right.instant(), right.fraction);
    };
    if (left.zone.has_value() == right.zone.has_value())
        return order({});
    const std::strong_ordering earliest = order(chrono::hours(-14));
    return earliest == order(chrono::hours(14)) ? earliest : std::partial_ordering::unordered;
}

chrono::sys_days firstOfMonth(std::int64_t year, std::int64_t month)
{
    const std::int64_t months = 12 * year + month - 1;
    const std::int64_t cycles = months / (12 * yearsInCycle);
    const chrono::year_month rest = chrono::year(0) / 1 + chrono::months(months % (12 * yearsInCycle));
    return chrono::sys_days(rest / 1) + cycles * cycleLength;
}

std::string spellDate(const Moment& moment)
{
    return spellDay(moment.day) + spellZone(moment.zone);
}

std::string spellDateTime(const Moment& moment)
{
    const long second = moment.time.count() % 60;
    return spellDay(moment.day) + 'T' + spellClock(chrono::floor<chrono::minutes>(moment.time)) +
           (second < 10 ? ":0" : ":") + std::to_string(second) + (moment.fraction.empty() ? "" : ".") +
           std::string(moment.fraction) + spellZone(moment.zone);
}

Moment momentAt(chrono::sys_seconds instant, std::string_view fraction, std::optional<chrono::minutes> zone)
{
    const chrono::sys_seconds shown = instant + zone.value_or(chrono::minutes(0));
    const chrono::sys_days day = chrono::floor<chrono::days>(shown);
    return {day, shown - day, fraction, zone};
}

} // namespace espalier::schema
