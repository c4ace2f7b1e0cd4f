#include "base/decimal.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"

#include <algorithm>
#include <charconv>
#include <gmpxx.h>
#include <map>

namespace espalier::decimal {
namespace {

using Exact = std::optional<mpq_class>;

mpq_class powerOfTen(long exponent)
{
    limits::numberDigits.enforce(static_cast<std::uint64_t>(std::abs(exponent)), {});
    mpz_class power;
    mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
    return exponent >= 0 ? mpq_class(power) : mpq_class(1, power);
}

/// Removes a leading sign, and says whether it was a minus.
bool takeSign(std::string_view& text)
{
    const bool negative = text.starts_with('-');
    if (negative || text.starts_with('+'))
        text.remove_prefix(1);
    return negative;
}

bool allDigits(std::string_view text)
{
    return !text.empty() && std::ranges::all_of(text, isDigit);
}

/// A number as its digits times a power of ten.
struct Scaled {
    bool isNegative = false;
    std::string digits;
    long exponent = 0;
};

std::optional<Scaled> scan(std::string_view text)
{
    text = trimmed(text);
    Scaled number{takeSign(text)};
    if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
        std::string_view power = text.substr(mark + 1);
        const bool small = takeSign(power);
        // Beyond three digits it is no double, but a code that happens to hold an E.
        if (!allDigits(power) || power.size() > 3)
            return std::nullopt;
        std::from_chars(power.data(), power.data() + power.size(), number.exponent);
        number.exponent *= small ? -1 : 1;
        text = text.substr(0, mark);
    }
    number.digits = text;
    if (const auto point = text.find('.'); point != std::string::npos) {
        number.digits.erase(point, 1);
        number.exponent -= static_cast<long>(number.digits.size() - point);
    }
    if (!allDigits(number.digits))
        return std::nullopt;
    limits::numberDigits.enforce(number.digits.size(), {});
    return number;
}

std::string spell(Scaled number)
{
    std::string& digits = number.digits;
    digits.erase(0, digits.find_first_not_of('0'));
    if (digits.empty())
        return "0";
    for (; number.exponent < 0 && digits.ends_with('0'); ++number.exponent)
        digits.pop_back();
    const auto places = static_cast<std::size_t>(std::abs(number.exponent));
    if (number.exponent >= 0) {
        digits.append(places, '0');
    } else {
        digits.insert(0, digits.size() > places ? 0 : places + 1 - digits.size(), '0');
        digits.insert(digits.size() - places, ".");
    }
    return number.isNegative ? '-' + digits : digits;
}

/// A number whose digits fit a machine word, as nearly all do. It spares GMP's allocations.
struct Word {
    std::int64_t units = 0;
    long places = 0;
};

std::optional<Word> scanWord(std::string_view text)
{
    constexpr std::size_t mostDigits = 18;
    const bool isNegative = takeSign(text);
    const std::size_t point = std::min(text.find('.'), text.size());
    if (text.size() > mostDigits || text.size() <= (point < text.size() ? 1 : 0))
        return std::nullopt;
    std::int64_t units = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (isDigit(text[at]))
            units = units * 10 + (text[at] - '0');
        else if (at != point)
            return std::nullopt;
    }
    return Word{isNegative ? -units : units, point < text.size() ? static_cast<long>(text.size() - point - 1) : 0};
}

std::string spell(Word number)
{
    const std::string digits = std::to_string(number.units);
    return spell(Scaled{number.units < 0, digits.substr(number.units < 0 ? 1 : 0), -number.places});
}

/// Both with the same decimal places, if they fit.
std::optional<std::pair<Word, Word>> alignedWords(std::string_view a, std::string_view b)
{
    std::optional<Word> x = scanWord(a);
    std::optional<Word> y = scanWord(b);
    if (!x || !y)
        return std::nullopt;
    for (Word& coarser = x->places < y->places ? *x : *y; x->places != y->places; ++coarser.places) {
        if (__builtin_mul_overflow(coarser.units, 10, &coarser.units))
            return std::nullopt;
    }
    return std::pair(*x, *y);
}

Exact parse(std::string_view text)
{
    const std::optional<Scaled> number = scan(text);
    if (!number)
        return std::nullopt;
    return mpz_class(number->digits, 10) * powerOfTen(number->exponent) * (number->isNegative ? -1 : 1);
}

mpz_class wholeBelow(const mpq_class& value)
{
    mpz_class result;
    mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
    return result;
}

mpz_class wholeAbove(const mpq_class& value)
{
    return -wholeBelow(-value);
}

mpz_class nearestWhole(const mpq_class& value)
{
    return wholeBelow(value + mpq_class(1, 2));
}

mpz_class nearestWholeOrEven(const mpq_class& value)
{
    const mpz_class nearest = nearestWhole(value);
    return value.get_den() == 2 && nearest % 2 != 0 ? mpz_class(nearest - 1) : nearest;
}

/// The decimal places to print: all of them if they end.
long placesOf(const mpq_class& value)
{
    constexpr long precision = 18;
    mpz_class rest = value.get_den();
    const auto twos = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(2).get_mpz_t());
    const auto fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(5).get_mpz_t());
    if (rest == 1)
        return static_cast<long>(std::max(twos, fives));
    const mpz_class inverse = value.get_den() / abs(value.get_num());
    return precision + static_cast<long>(inverse.get_str().size()) - 1;
}

std::string print(const mpq_class& value)
{
    const long places = placesOf(value);
    return spell(Scaled{value < 0, nearestWhole(abs(value) * powerOfTen(places)).get_str(), -places});
}

template <typename Operation>
Numeral apply(std::string_view a, std::string_view b, Operation operation)
{
    const Exact x = parse(a);
    const Exact y = parse(b);
    const Exact result = x && y ? operation(*x, *y) : Exact();
    return result ? Numeral(print(*result)) : std::nullopt;
}

Numeral roundedBy(mpz_class (*toWhole)(const mpq_class&), std::string_view a, long places)
{
    const Exact x = parse(a);
    if (!x)
        return std::nullopt;
    const mpq_class scale = powerOfTen(places);
    return print(mpq_class(toWhole(*x * scale)) / scale);
}

} // namespace

Numeral canonical(std::string_view a)
{
    std::optional<Scaled> number = scan(a);
    return number ? Numeral(spell(std::move(*number))) : std::nullopt;
}

Numeral add(std::string_view a, std::string_view b)
{
    if (auto words = alignedWords(a, b);
        words && !__builtin_add_overflow(words->first.units, words->second.units, &words->first.units))
        return spell(words->first);
    return apply(a, b, [](const mpq_class& x, const mpq_class& y) { return Exact(x + y); });
}

Numeral sum(std::span<const std::string_view> terms)
{
    // Terms with the same decimal places add as whole numbers, which spares reducing a fraction for each.
    std::map<long, mpz_class> byExponent;
    mpz_class digits;
    for (const std::string_view term : terms) {
        const std::optional<Scaled> number = scan(term);
        if (!number)
            return std::nullopt;
        digits.set_str(number->digits, 10);
        if (number->isNegative)
            byExponent[number->exponent] -= digits;
        else
            byExponent[number->exponent] += digits;
    }
    mpq_class total;
    for (const auto& [exponent, subtotal] : byExponent)
        total += subtotal * powerOfTen(exponent);
    return print(total);
}

Numeral subtract(std::string_view a, std::string_view b)
{
    if (auto words = alignedWords(a, b);
        words && !__builtin_sub_overflow(words->first.units, words->second.units, &words->first.units))
        return spell(words->first);
    return apply(a, b, [](const mpq_class& x, const mpq_class& y) { return Exact(x - y); });
}

Numeral multiply(std::string_view a, std::string_view b)
{
    const std::optional<Word> one = scanWord(a);
    const std::optional<Word> other = scanWord(b);
    if (std::int64_t units = 0; one && other && !__builtin_mul_overflow(one->units, other->units, &units))
        return spell(Word{units, one->places + other->places});
    return apply(a, b, [](const mpq_class& x, const mpq_class& y) { return Exact(x * y); });
}

Numeral divide(std::string_view a, std::string_view b)
{
    return apply(a, b, [](const mpq_class& x, const mpq_class& y) { return y == 0 ? Exact() : Exact(x / y); });
}

Numeral modulo(std::string_view a, std::string_view b)
{
    return apply(a, b, [](const mpq_class& x, const mpq_class& y) {
        if (y == 0)
            return Exact();
        const mpq_class quotient = x / y;
        const mpz_class whole = quotient.get_num() / quotient.get_den();
        return Exact(x - whole * y);
    });
}

Numeral round(std::string_view a, long places)
{
    return roundedBy(nearestWhole, a, places);
}

Numeral roundHalfToEven(std::string_view a, long places)
{
    return roundedBy(nearestWholeOrEven, a, places);
}

Numeral floor(std::string_view a)
{
    return roundedBy(wholeBelow, a, 0);
}

Numeral ceiling(std::string_view a)
{
    return roundedBy(wholeAbove, a, 0);
}

Numeral shifted(std::string_view a, long exponent)
{
    const Exact x = parse(a);
    return x ? Numeral(print(*x * powerOfTen(exponent))) : std::nullopt;
}

std::optional<int> compare(std::string_view a, std::string_view b)
{
    if (const auto words = alignedWords(a, b))
        return (words->first.units > words->second.units ? 1 : 0) - (words->first.units < words->second.units ? 1 : 0);
    const Exact x = parse(a);
    const Exact y = parse(b);
    if (!x || !y)
        return std::nullopt;
    const int order = cmp(*x, *y);
    return (order > 0 ? 1 : 0) - (order < 0 ? 1 : 0);
}

std::optional<long> toPosition(std::string_view a)
{
    constexpr long farthest = 1L << 40U;
    if (const std::optional<Word> word = scanWord(a); word && word->places == 0)
        return std::clamp<long>(word->units, -farthest, farthest);
    const Exact x = parse(a);
    if (!x)
        return std::nullopt;
    return std::clamp(nearestWhole(*x), mpz_class(-farthest), mpz_class(farthest)).get_si();
}

} // namespace espalier::decimal
