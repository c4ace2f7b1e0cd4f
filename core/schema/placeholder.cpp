#include "schema/placeholder.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "schema/pattern_sampler.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>

namespace espalier::schema {
namespace {

using Candidate = std::optional<std::string>;
using Series = std::function<Candidate(std::uint64_t)>;
using SeriesList = std::deque<Series>;

/// A series whose candidates fail this often in a row is given up.
constexpr int mostMisses = 100;
constexpr std::size_t longestPlaceholder = 1'000'000;

Series seriesOf(std::vector<std::string> values)
{
    return [values = std::move(values)](std::uint64_t n) {
        return n < values.size() ? Candidate(values[n]) : Candidate();
    };
}

/// The number written with these digits, in at least `width` of them.
std::string inDigits(std::uint64_t n, std::string_view digits, std::size_t width)
{
    std::string reversed;
    for (; n > 0 || reversed.size() < width; n /= digits.size())
        reversed += digits[n % digits.size()];
    return {reversed.rbegin(), reversed.rend()};
}

void addTexts(const SimpleType& type, SeriesList& list)
{
    constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const std::size_t least = std::max<std::size_t>(type.minLength.value_or(1), 1);
    const std::string prefix = type.builtin == "language" ? "x-n" : "N";
    list.emplace_back([=](std::uint64_t n) {
        return prefix + inDigits(n + 1, "0123456789", least - std::min(least, prefix.size()));
    });
    list.emplace_back([=](std::uint64_t n) { return inDigits(n, letters, least); });
    list.emplace_back([=](std::uint64_t n) { return inDigits(n, "0123456789", least); });
}

void addBinaries(const SimpleType& type, SeriesList& list)
{
    const std::size_t least = std::max<std::size_t>(type.minLength.value_or(1), 1);
    list.emplace_back([least, isHex = type.primitive == "hexBinary"](std::uint64_t n) {
        const std::string_view digits =
            isHex ? "0123456789ABCDEF" : "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        std::size_t bytes = least;
        while (bytes < sizeof n && n >> (8 * bytes) != 0)
            ++bytes;
        if (isHex)
            return inDigits(n, digits, 2 * bytes);
        const std::size_t padding = (3 - bytes % 3) % 3;
        return inDigits(n << (2 * padding), digits, (8 * bytes + 2 * padding) / 6) + std::string(padding, '=');
    });
}

/// Whole numbers away from the one nearest to zero, then tenths, and so on.
void addNumbers(const SimpleType& type, SeriesList& list)
{
    constexpr std::size_t finestScale = 18;
    std::string origin = "0";
    if (type.lower && decimal::compare(type.lower->value, "0").value_or(0) > 0)
        origin = type.lower->value;
    else if (type.upper && decimal::compare(type.upper->value, "0").value_or(0) < 0)
        origin = type.upper->value;
    const auto addSteps = [&](const std::string& start, const std::string& step) {
        for (const std::string& signedStep : {step, '-' + step}) {
            list.emplace_back([=](std::uint64_t n) {
                return decimal::add(start, decimal::multiply(signedStep, std::to_string(n)).value_or("0"));
            });
        }
    };
    for (std::size_t scale = 0; scale <= std::min(finestScale, type.fractionDigits.value_or(finestScale)); ++scale)
        addSteps(decimal::round(origin, static_cast<long>(scale)).value_or("0"), "1e-" + std::to_string(scale));
    // Far from zero, floating-point numbers are further apart than 1.
    addSteps(origin, decimal::multiply(origin.substr(origin.starts_with('-') ? 1 : 0), "1e-6").value_or("1"));
}

void addDurations(SeriesList& list)
{
    for (const std::string sign : {"", "-"}) {
        for (const std::string unit : {"D", "TS", "TM", "TH", "M", "Y"}) {
            list.emplace_back([=](std::uint64_t n) {
                return sign + 'P' + unit.substr(0, unit.size() - 1) + std::to_string(n) + unit.back();
            });
        }
    }
}

/// A date and time type, as the part of "2000-01-01T00:00:00" that it writes.
struct Calendar {
    std::string_view primitive;
    std::string_view prefix;
    std::size_t start;
    std::size_t length;
    std::array<std::int64_t, 2> steps; ///< In seconds. A step that lands in the same month or year is passed over.
};

constexpr std::int64_t oneDay = 86'400;
constexpr std::array<Calendar, 8> calendars{{{"dateTime", "", 0, 19, {oneDay, 1}},
                                             {"date", "", 0, 10, {oneDay}},
                                             {"time", "", 11, 8, {1, 3600}},
                                             {"gYearMonth", "", 0, 7, {28 * oneDay}},
                                             {"gYear", "", 0, 4, {365 * oneDay}},
                                             {"gMonthDay", "--", 5, 5, {oneDay}},
                                             {"gMonth", "--", 5, 2, {28 * oneDay}},
                                             {"gDay", "---", 8, 2, {oneDay}}}};

Candidate writeMoment(const Calendar& calendar, std::chrono::sys_seconds moment)
{
    const auto day = std::chrono::floor<std::chrono::days>(moment);
    const std::chrono::year_month_day date(day);
    const std::chrono::hh_mm_ss time(moment - day);
    if (date.year() < std::chrono::year(1) || date.year() > std::chrono::year(9999))
        return std::nullopt;
    std::array<char, 64> buffer{};
    std::snprintf(buffer.data(), buffer.size(), "%04d-%02u-%02uT%02ld:%02ld:%02ld", int{date.year()},
                  unsigned{date.month()}, unsigned{date.day()}, time.hours().count(), time.minutes().count(),
                  time.seconds().count());
    return std::string(calendar.prefix).append(buffer.data() + calendar.start, calendar.length);
}

std::chrono::sys_seconds originOf(const Calendar& calendar, std::string_view value)
{
    std::string whole = "2000-01-01T00:00:00";
    if (value.size() >= calendar.prefix.size() + calendar.length)
        whole.replace(calendar.start, calendar.length, value.substr(calendar.prefix.size(), calendar.length));
    const auto field = [&](std::size_t start, std::size_t length) {
        return static_cast<int>(decimal::toPosition(whole.substr(start, length)).value_or(1));
    };
    using namespace std::chrono;
    return sys_days(year(field(0, 4)) / field(5, 2) / field(8, 2)) + hours(field(11, 2)) + minutes(field(14, 2)) +
           seconds(field(17, 2));
}

void addMoments(const SimpleType& type, const Calendar& calendar, SeriesList& list)
{
    const std::string bound = type.lower ? type.lower->value : type.upper ? type.upper->value : "";
    const std::chrono::sys_seconds origin = originOf(calendar, bound);
    // What follows the seconds: as in the bound, then as patterns commonly ask.
    const std::string ownTail = bound.substr(std::min(bound.size(), calendar.prefix.size() + calendar.length));
    std::vector<std::string> tails{ownTail};
    if (!type.patterns.empty())
        tails.insert(tails.end(), {"Z", "+00:00", ".000Z"});
    for (const std::string& tail : tails) {
        for (const std::int64_t step : {calendar.steps[0], -calendar.steps[0], calendar.steps[1], -calendar.steps[1]}) {
            list.emplace_back([=, &calendar](std::uint64_t n) {
                const Candidate moment =
                    writeMoment(calendar, origin + std::chrono::seconds(step * static_cast<std::int64_t>(n)));
                return moment && step != 0 ? Candidate(*moment + tail) : std::nullopt;
            });
        }
    }
    list.emplace_back([start = writeMoment(calendar, origin).value_or("")](std::uint64_t n) {
        return start + '.' + inDigits(n, "0123456789", 9);
    });
}

/// The nth list is n written with items as its digits.
Series listsOf(const SimpleType& type)
{
    return [source = Placeholders(type.item), items = std::vector<std::string>(),
            least = std::max<std::size_t>(type.minLength.value_or(1), 1)](std::uint64_t n) mutable -> Candidate {
        if (Candidate item = source.next())
            items.push_back(std::move(*item));
        if (items.empty())
            return std::nullopt;
        std::vector<std::string> list(items.size() == 1 ? least + n : 0, items.front());
        for (; items.size() > 1 && (n > 0 || list.size() < least); n /= items.size())
            list.push_back(items[n % items.size()]);
        return joined(list, " ");
    };
}

void addByKind(const SimpleType& type, SeriesList& list)
{
    const std::string& primitive = type.primitive;
    const auto* calendar = std::ranges::find(calendars, primitive, &Calendar::primitive);
    for (const SimpleTypePtr& member : type.members)
        list.emplace_back([source = Placeholders(member)](std::uint64_t) mutable { return source.next(); });
    if (type.item)
        list.push_back(listsOf(type));
    else if (calendar != calendars.end())
        addMoments(type, *calendar, list);
    else if (primitive == "decimal" || primitive == "float" || primitive == "double")
        addNumbers(type, list);
    else if (primitive == "boolean")
        list.push_back(seriesOf({"false", "true", "0", "1"}));
    else if (primitive == "duration")
        addDurations(list);
    else if (primitive.ends_with("Binary"))
        addBinaries(type, list);
    else if (type.members.empty())
        addTexts(type, list);
}

void addMatches(const SimpleType& type, SeriesList& list)
{
    constexpr std::size_t lengthsTried = 40;
    for (const Regex& pattern : type.patterns) {
        const auto sampler = std::make_shared<PatternSampler>(pattern.pattern());
        const std::size_t least = std::max({sampler->shortest(), type.minLength.value_or(0), std::size_t{1}});
        for (std::size_t length = least; length < least + lengthsTried; ++length)
            list.emplace_back([=](std::uint64_t n) { return sampler->match(length, n); });
    }
}

} // namespace

Placeholders::Placeholders(SimpleTypePtr type) : m_type(std::move(type))
{
    if (!m_type->enumeration.empty()) {
        m_series.push_back(seriesOf(m_type->enumeration));
    } else if (m_type->minLength.value_or(0) <= longestPlaceholder) {
        addByKind(*m_type, m_series);
        addMatches(*m_type, m_series);
        m_series.push_back(seriesOf({m_type->lower.value_or(SimpleType::Bound()).value,
                                     m_type->upper.value_or(SimpleType::Bound()).value, ""}));
    }
}

std::optional<std::string> Placeholders::next()
{
    for (; !m_series.empty(); m_series.pop_front(), m_position = 0) {
        for (int misses = 0; misses < mostMisses || !m_type->enumeration.empty(); ++misses) {
            Candidate candidate = m_series.front()(m_position++);
            if (!candidate)
                break;
            if (m_type->accepts(*candidate) && m_given.insert(StringHash()(m_type->canonical(*candidate))).second)
                return candidate;
        }
    }
    return std::nullopt;
}

} // namespace espalier::schema
