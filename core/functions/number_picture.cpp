#include "functions/number_picture.h"

#include "base/decimal.h"
#include "base/diagnostic.h"
#include "base/text_tools.h"

namespace espalier::functions {
namespace {

using Layout = NumberPicture::Layout;

[[noreturn]] void badNumberPicture(std::string_view picture, Text remedy)
{
    throw Failure(error("bad-picture", {}, text("%1 is no picture of a number", inQuotes(picture)), std::move(remedy)));
}

std::size_t occurrences(std::string_view whole, std::string_view part)
{
    std::size_t count = 0;
    for (std::size_t at = whole.find(part); at != std::string_view::npos; at = whole.find(part, at + 1))
        ++count;
    return count;
}

/// The digit signs on one side of the point.
struct DigitSigns {
    std::size_t required = 0;
    std::size_t all = 0;
    std::vector<std::size_t> commas;
};

/// The signs are given from the point outwards.
DigitSigns digitSignsOf(std::string_view signs, std::string_view picture)
{
    if (signs.starts_with(',') || signs.find(",,") != std::string_view::npos)
        badNumberPicture(picture, text("put each comma between two digit signs, as in #,##0.00"));
    DigitSigns found;
    for (const char sign : signs) {
        if (sign == ',') {
            found.commas.push_back(found.all);
        } else if (sign == '#') {
            ++found.all;
        } else if (!isDigit(sign)) {
            badNumberPicture(picture,
                             text("put other text before or after the digit signs, and use one point at most"));
        } else if (found.required++ != found.all++) {
            badNumberPicture(picture, text("put each 0 nearer to the point than any #, as in ##0.0##"));
        }
    }
    return found;
}

/// The distance between the commas, if one stands at each multiple of it and nowhere else.
std::size_t groupSizeOf(const DigitSigns& whole)
{
    if (whole.commas.empty())
        return 0;
    const std::size_t size = whole.commas.front();
    for (std::size_t i = 0; i < whole.commas.size(); ++i) {
        if (whole.commas[i] != (i + 1) * size)
            return 0;
    }
    return whole.all <= whole.commas.back() + size ? size : 0;
}

/// XPath's rules that keep a picture without any 0 from giving no digit at all.
void requireSomeDigit(Layout& layout, bool hasWholeSigns)
{
    const bool hasExponent = layout.exponentDigits > 0;
    if (layout.leastWholeDigits == 0 && layout.mostFractionDigits == 0) {
        if (hasExponent)
            layout.leastFractionDigits = layout.mostFractionDigits = 1;
        else
            layout.leastWholeDigits = 1;
    }
    if (hasExponent && layout.leastWholeDigits == 0 && hasWholeSigns)
        layout.leastWholeDigits = 1;
    if (layout.leastWholeDigits == 0 && layout.leastFractionDigits == 0)
        layout.leastFractionDigits = 1;
}

Layout layoutOf(std::string_view part, std::string_view picture)
{
    constexpr std::string_view activeSigns = "0123456789#.,";
    const Text needsDigit = text("give it a digit sign, 0 or #, and one on each side of a semicolon");
    const std::size_t start = part.find_first_of(activeSigns);
    if (start == std::string_view::npos)
        badNumberPicture(picture, needsDigit);
    const std::size_t end = part.find_last_of(activeSigns) + 1;
    Layout layout{.prefix = std::string(part.substr(0, start)), .suffix = std::string(part.substr(end))};

    std::string_view mantissa = part.substr(start, end - start);
    if (const std::size_t mark = mantissa.find('e'); mark != std::string_view::npos) {
        const std::string_view exponent = mantissa.substr(mark + 1);
        if (!std::ranges::all_of(exponent, isDigit))
            badNumberPicture(picture, text("write only 0 in the exponent, as in 0.0e00"));
        layout.exponentDigits = exponent.size();
        mantissa = mantissa.substr(0, mark);
    }
    const std::size_t percents = occurrences(part, "%");
    const std::size_t perMilles = occurrences(part, "‰");
    if (percents + perMilles + (layout.exponentDigits > 0 ? 1 : 0) > 1)
        badNumberPicture(picture, text("keep only one percent sign, per-mille sign or exponent"));
    layout.shift = static_cast<long>(2 * percents + 3 * perMilles);

    const std::string_view before = mantissa.substr(0, mantissa.find('.'));
    const DigitSigns whole = digitSignsOf(std::string(before.rbegin(), before.rend()), picture);
    const DigitSigns fraction = digitSignsOf(mantissa.substr(std::min(before.size() + 1, mantissa.size())), picture);
    if (whole.all + fraction.all == 0)
        badNumberPicture(picture, needsDigit);
    layout.leastWholeDigits = layout.mantissaDigits = whole.required;
    layout.leastFractionDigits = fraction.required;
    layout.mostFractionDigits = fraction.all;
    layout.wholeCommas = whole.commas;
    layout.fractionCommas = fraction.commas;
    layout.groupSize = groupSizeOf(whole);
    requireSomeDigit(layout, whole.all > 0);
    return layout;
}

/// How far the point stands to the right of the first digit that is not 0. As in Saxon, zero has one digit.
long wholeDigitsOf(std::string_view magnitude)
{
    if (magnitude.starts_with("0."))
        return 2 - static_cast<long>(magnitude.find_first_not_of("0."));
    return static_cast<long>(std::min(magnitude.find('.'), magnitude.size()));
}

/// The digits are given from the point outwards, and get zeros at their end until there are enough.
std::string withCommas(std::string digits, std::size_t least, const std::vector<std::size_t>& commas,
                       std::size_t groupSize)
{
    digits.resize(std::max(digits.size(), least), '0');
    std::string result;
    for (std::size_t i = 0; i < digits.size(); ++i) {
        if (i > 0 && (groupSize > 0 ? i % groupSize == 0 : std::ranges::binary_search(commas, i)))
            result += ',';
        result += digits[i];
    }
    return result;
}

std::string spellMantissa(std::string_view magnitude, const Layout& layout)
{
    const std::string nearest = *decimal::roundHalfToEven(magnitude, static_cast<long>(layout.mostFractionDigits));
    const std::size_t point = std::min(nearest.find('.'), nearest.size());
    const std::string whole = nearest.starts_with('0') ? "" : nearest.substr(0, point);
    std::string result =
        withCommas({whole.rbegin(), whole.rend()}, layout.leastWholeDigits, layout.wholeCommas, layout.groupSize);
    std::ranges::reverse(result);
    const std::string fraction = withCommas(nearest.substr(std::min(point + 1, nearest.size())),
                                            layout.leastFractionDigits, layout.fractionCommas, 0);
    return fraction.empty() ? result : result + '.' + fraction;
}

} // namespace

NumberPicture::NumberPicture(std::string_view picture)
{
    const std::vector<std::string_view> parts = split(picture, ';');
    if (parts.size() > 2)
        badNumberPicture(picture, text("keep one semicolon, before the picture for negative numbers"));
    m_positive = layoutOf(parts.front(), picture);
    m_negative = layoutOf(parts.back(), picture);
    if (parts.size() == 1)
        m_negative.prefix.insert(0, "-");
}

OptionalText NumberPicture::format(std::string_view number) const
{
    const decimal::Numeral numeral = decimal::canonical(number);
    if (!numeral)
        return std::nullopt;
    const bool isNegative = numeral->starts_with('-');
    const Layout& layout = isNegative ? m_negative : m_positive;
    const std::string_view magnitude = std::string_view(*numeral).substr(isNegative ? 1 : 0);
    if (layout.exponentDigits == 0)
        return layout.prefix + spellMantissa(*decimal::shifted(magnitude, layout.shift), layout) + layout.suffix;

    const long exponent = wholeDigitsOf(magnitude) - static_cast<long>(layout.mantissaDigits);
    std::string digits = std::to_string(std::abs(exponent));
    digits.insert(0, layout.exponentDigits - std::min(layout.exponentDigits, digits.size()), '0');
    return layout.prefix + spellMantissa(*decimal::shifted(magnitude, -exponent), layout) +
           (exponent < 0 ? "e-" : "e") + digits + layout.suffix;
}

} // namespace espalier::functions
