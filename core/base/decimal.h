#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

/// Exact decimal arithmetic on numerals. An operand is a numeral such as "-12.50" or "1e3", with any whitespace around
/// it; a result is written as XPath writes decimals. There is no result for an operand that is not a numeral.
namespace espalier::decimal {

using Numeral = std::optional<std::string>;

Numeral canonical(std::string_view a);
Numeral add(std::string_view a, std::string_view b);
Numeral sum(std::span<const std::string_view> terms);
Numeral subtract(std::string_view a, std::string_view b);
Numeral multiply(std::string_view a, std::string_view b);
/// A quotient that does not end is rounded to 18 decimal places, or to 18 significant digits if that keeps more.
Numeral divide(std::string_view a, std::string_view b);
/// The remainder has the sign of `a`.
Numeral modulo(std::string_view a, std::string_view b);
/// Halves go towards positive infinity.
Numeral round(std::string_view a, long places = 0);
Numeral roundHalfToEven(std::string_view a, long places = 0);
Numeral floor(std::string_view a);
Numeral ceiling(std::string_view a);
/// `a` times a power of ten.
Numeral shifted(std::string_view a, long exponent);
/// Negative, zero or positive.
std::optional<int> compare(std::string_view a, std::string_view b);
/// The nearest whole number, held within ±2^40 so that sums of positions cannot overflow.
std::optional<long> toPosition(std::string_view a);

} // namespace espalier::decimal
