#include "formats/table/cell_values.h"

#include "base/decimal.h"
#include "base/text_tools.h"

#include <array>
#include <charconv>
#include <cmath>

namespace espalier::formats {
namespace {

namespace chrono = std::chrono;

/// Its letters and digits, without texts, colours and locales. Those of elapsed time, as in [h], make it no clock.
std::string lettersOf(std::string_view code)
{
    std::string letters;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        const std::size_t start = at;
        if (code[at] == '"' || code[at] == '[')
            at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
        else if (code[at] == '\\' || code[at] == '_' || code[at] == '*')
            ++at;
        else
            letters += code[at];
        if (code[start] == '[' && at > start + 1 &&
            code.substr(start + 1, at - start - 1).find_first_not_of("hHmMsS") == code.npos)
            return {};
    }
    return asciiLowered(letters);
}

std::string twoDigits(std::int64_t number)
{
    return std::to_string(100 + number).substr(1);
}

std::string clockOf(chrono::milliseconds time)
{
    const chrono::hh_mm_ss clock(time);
    std::string fraction = '.' + std::to_string(1000 + clock.subseconds().count()).substr(1);
    fraction.erase(fraction.find_last_not_of("0.") + 1);
    return twoDigits(clock.hours().count()) + ':' + twoDigits(clock.minutes().count()) + ':' +
           twoDigits(clock.seconds().count()) + fraction;
}

std::pair<std::string, CellType> momentOf(double serial, NumberStyle style, bool countsFrom1904)
{
    using namespace std::chrono_literals;
    const chrono::milliseconds since(std::llround(serial * 86'400'000));
    const chrono::days days = chrono::floor<chrono::days>(since);
    if (!style.showsDay && days.count() == 0)
        return {clockOf(since), CellType::Text};
    // The other system has a 29 February 1900.
    const chrono::sys_days start = countsFrom1904      ? 1904y / 1 / 1
                                   : days.count() < 60 ? 1899y / 12 / 31
                                                       : 1899y / 12 / 30;
    const chrono::year_month_day day(start + days);
    const std::string date =
        std::to_string(int{day.year()}) + '-' + twoDigits(unsigned{day.month()}) + '-' + twoDigits(unsigned{day.day()});
    if (since == days && !style.showsClock)
        return {date, CellType::Date};
    return {date + 'T' + clockOf(since - days), CellType::DateTime};
}

} // namespace

NumberStyle NumberStyle::of(int id, std::string_view code)
{
    const auto isIn = [id](int first, int last) { return id >= first && id <= last; };
    if (code.empty())
        return {isIn(14, 17) || id == 22 || isIn(27, 31) || isIn(34, 36) || isIn(50, 58),
                isIn(18, 22) || isIn(32, 33) || id == 45 || id == 47};
    const std::string letters = lettersOf(code);
    if (letters.starts_with("general"))
        return {};
    const bool showsClock = letters.find_first_of("hs") != std::string::npos;
    return {letters.find_first_of(showsClock ? "yd" : "ydm") != std::string::npos, showsClock,
            letters.find_first_not_of('0') == std::string::npos ? letters.size() : 0};
}

std::pair<std::string, CellType> valueOfNumber(std::string_view stored, NumberStyle style, bool countsFrom1904)
{
    constexpr double year10000 = 2'958'466;
    double number = 0;
    const auto [end, problem] = std::from_chars(stored.begin(), stored.end(), number);
    if (problem != std::errc() || end != stored.end() || !std::isfinite(number))
        return {std::string(stored), CellType::Text};
    if ((style.showsDay || style.showsClock) && number >= 0 && number < year10000)
        return momentOf(number, style, countsFrom1904);
    if (std::ranges::all_of(stored, isDigit)) {
        const std::size_t zeros = style.leastDigits - std::min(style.leastDigits, stored.size());
        return {std::string(zeros, '0').append(stored), style.leastDigits > 1 ? CellType::Text : CellType::Number};
    }
    std::array<char, 32> digits{};
    const char* last = std::to_chars(digits.begin(), digits.end(), number, std::chars_format::general, 15).ptr;
    return {decimal::canonical({digits.data(), last}).value_or(std::string(stored)), CellType::Number};
}

std::string withoutCellEscapes(std::string stored)
{
    constexpr std::size_t length = 7;
    for (std::size_t at = 0; (at = stored.find("_x", at)) != std::string::npos && at + length <= stored.size(); ++at) {
        std::uint16_t code = 0;
        const char* end = stored.data() + at + length - 1;
        if (*end != '_' || std::from_chars(stored.data() + at + 2, end, code, 16).ptr != end || code >= 0x80)
            continue;
        stored.replace(at, length, 1, static_cast<char>(code));
    }
    return stored;
}

std::string columnLetters(std::size_t column)
{
    constexpr std::size_t letters = 26;
    return (column < letters ? "" : columnLetters(column / letters - 1)) + static_cast<char>('A' + column % letters);
}

} // namespace espalier::formats
