#include "schema/primitives.h"

#include "base/text_tools.h"
#include "schema/duration.h"
#include "schema/moment.h"
#include "schema/xerces.h"
#include "xml/name.h"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <xercesc/util/XMLUri.hpp>

namespace espalier::schema {
namespace {

std::string_view withoutSign(std::string_view text)
{
    text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    return text;
}

bool isBoolean(std::string_view text)
{
    return text == "true" || text == "false" || text == "1" || text == "0";
}

std::string canonicalBoolean(std::string_view literal)
{
    return literal == "true" || literal == "1" ? "true" : "false";
}

bool isDecimal(std::string_view text)
{
    text = withoutSign(text);
    const auto digits = static_cast<std::size_t>(std::ranges::count_if(text, isDigit));
    return digits > 0 && (digits == text.size() || (digits + 1 == text.size() && text.find('.') != text.npos));
}

std::string canonicalDecimal(std::string_view literal)
{
    const DecimalDigits digits(literal);
    std::string spelling = digits.isNegative ? "-" : "";
    spelling += digits.whole.empty() ? "0" : digits.whole;
    return digits.fraction.empty() ? spelling : spelling.append(".").append(digits.fraction);
}

std::partial_ordering compareDecimals(std::string_view left, std::string_view right)
{
    return DecimalDigits(left) <=> DecimalDigits(right);
}

bool isFloat(std::string_view text)
{
    const std::size_t mark = text.find_first_of("eE");
    if (mark == std::string_view::npos)
        return isDecimal(text) || text == "INF" || text == "-INF" || text == "NaN";
    const std::string_view exponent = withoutSign(text.substr(mark + 1));
    return isDecimal(text.substr(0, mark)) && !exponent.empty() && std::ranges::all_of(exponent, isDigit);
}

/// For a number that is out of a floating-point type's range: whether it is too large, rather than too small.
bool isHuge(std::string_view literal)
{
    const std::size_t mark = std::min(literal.find_first_of("eE"), literal.size());
    const DecimalDigits digits(literal.substr(0, mark));
    const std::string_view exponent = literal.substr(std::min(mark + 1, literal.size()));
    const std::string leastExponent = digits.whole.empty() ? std::to_string(digits.fraction.find_first_not_of('0'))
                                                           : '-' + std::to_string(digits.whole.size());
    return compareDecimals(exponent, leastExponent) > 0;
}

template <typename Float>
Float floatOf(std::string_view literal)
{
    const std::string_view digits = withoutSign(literal);
    Float size = 0;
    if (std::from_chars(digits.begin(), digits.end(), size).ec != std::errc() && isHuge(digits))
        size = std::numeric_limits<Float>::infinity();
    return literal.starts_with('-') && size != 0 ? -size : size;
}

template <typename Float>
std::string canonicalFloat(std::string_view literal)
{
    const auto number = floatOf<Float>(literal);
    if (std::isinf(number) || std::isnan(number))
        return std::isnan(number) ? "NaN" : number < 0 ? "-INF" : "INF";
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), number).ptr};
}

/// In XSD 1.0, NaN equals itself.
template <typename Float>
std::partial_ordering compareFloats(std::string_view left, std::string_view right)
{
    return left == right ? std::partial_ordering::equivalent : floatOf<Float>(left) <=> floatOf<Float>(right);
}

std::string canonicalDuration(std::string_view literal)
{
    return spell(readDuration(literal).value());
}

std::partial_ordering compareDurations(std::string_view left, std::string_view right)
{
    return compare(readDuration(left).value(), readDuration(right).value());
}

template <MomentForm Form>
bool isMoment(std::string_view text)
{
    // XSD 1.0 has no year 0000.
    return readMoment(Form, text) && !withoutSign(text).starts_with("0000");
}

/// Equal values start at the same instant, and have a zone or not alike.
template <MomentForm Form>
std::string canonicalMoment(std::string_view literal)
{
    Moment moment = readMoment(Form, literal).value();
    if (moment.zone)
        moment = momentAt(moment.instant(), moment.fraction, std::chrono::minutes(0));
    if (Form == MomentForm::Date && moment.time.count() == 0)
        return spellDate(moment);
    const std::string spelling = spellDateTime(moment);
    return Form == MomentForm::Time ? spelling.substr(spelling.find('T') + 1) : spelling;
}

template <MomentForm Form>
std::partial_ordering compareMoments(std::string_view left, std::string_view right)
{
    return compare(readMoment(Form, left).value(), readMoment(Form, right).value());
}

template <MomentForm Form>
constexpr Primitive momentPrimitive(std::string_view name)
{
    return {name, isMoment<Form>, canonicalMoment<Form>, compareMoments<Form>};
}

bool isHexBinary(std::string_view text)
{
    return text.size() % 2 == 0 && text.find_first_not_of("0123456789ABCDEFabcdef") == std::string_view::npos;
}

std::string withoutSpaces(std::string_view text)
{
    std::string result(text);
    std::erase(result, ' ');
    return result;
}

constexpr bool isBase64Digit(char c)
{
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || isDigit(c) || c == '+' || c == '/';
}

bool isBase64Binary(std::string_view text)
{
    const std::string_view digits = text.substr(0, text.find_last_not_of("= ") + 1);
    const auto padding = std::ranges::count(text.substr(digits.size()), '=');
    const auto count = std::ranges::count_if(digits, isBase64Digit);
    if (count + std::ranges::count(digits, ' ') != std::ssize(digits) || padding > 2 || (count + padding) % 4 != 0)
        return false;
    // The bits of the last digit that belong to no byte are 0.
    const std::string_view lastDigits = padding == 1 ? "AEIMQUYcgkosw048" : "AQgw";
    return padding == 0 || lastDigits.find(digits.back()) != std::string_view::npos;
}

std::size_t bytesOfBase64(std::string_view literal)
{
    return static_cast<std::size_t>(std::ranges::count_if(literal, isBase64Digit)) * 3 / 4;
}

bool isUri(std::string_view text)
{
    // XSD asks for a URI only once the characters that none may hold are escaped.
    std::u16string escaped;
    for (const char c : text) {
        const auto code = static_cast<unsigned char>(c);
        if (code <= ' ' || code >= 0x7F || std::string_view("\"<>\\^`{|}").find(c) != std::string_view::npos)
            escaped += u"%20";
        else
            escaped += code;
    }
    initialiseXerces();
    return escaped.empty() || xercesc::XMLUri::isValidURI(/*haveBaseURI=*/true, escaped.c_str());
}

bool isQName(std::string_view text)
{
    const std::string_view local = xml::localPartOf(text);
    return isNcName(local) && (local.size() == text.size() || isNcName(xml::prefixOf(text)));
}

constexpr std::array<Primitive, 19> allPrimitives{{
    {.name = "string", .isLiteral = [](std::string_view) { return true; }, .length = codePointCount},
    {"boolean", isBoolean, canonicalBoolean},
    {"decimal", isDecimal, canonicalDecimal, compareDecimals},
    {"float", isFloat, canonicalFloat<float>, compareFloats<float>},
    {"double", isFloat, canonicalFloat<double>, compareFloats<double>},
    {"duration", isDuration, canonicalDuration, compareDurations},
    momentPrimitive<MomentForm::DateTime>("dateTime"),
    momentPrimitive<MomentForm::Time>("time"),
    momentPrimitive<MomentForm::Date>("date"),
    momentPrimitive<MomentForm::YearMonth>("gYearMonth"),
    momentPrimitive<MomentForm::Year>("gYear"),
    momentPrimitive<MomentForm::MonthDay>("gMonthDay"),
    momentPrimitive<MomentForm::Day>("gDay"),
    momentPrimitive<MomentForm::Month>("gMonth"),
    {"hexBinary", isHexBinary, asciiLowered, nullptr, [](std::string_view literal) { return literal.size() / 2; }},
    {"base64Binary", isBase64Binary, withoutSpaces, nullptr, bytesOfBase64},
    {.name = "anyURI", .isLiteral = isUri, .length = codePointCount},
    {"QName", isQName},
    {"NOTATION", isQName},
}};

} // namespace

std::span<const Primitive> primitives()
{
    return allPrimitives;
}

const Primitive& primitiveNamed(std::string_view name)
{
    return *std::ranges::find(allPrimitives, name, &Primitive::name);
}

DecimalDigits::DecimalDigits(std::string_view literal)
{
    const std::string_view digits = withoutSign(literal);
    const char* first = digits.begin();
    const char* last = digits.end();
    while (first != last && *first == '0')
        ++first;
    const char* point = first;
    while (point != last && *point != '.')
        ++point;
    while (last != point && last[-1] == '0')
        --last;
    whole = {first, point};
    fraction = {point == last ? last : point + 1, last};
    isNegative = literal.starts_with('-') && !(whole.empty() && fraction.empty());
}

std::strong_ordering DecimalDigits::operator<=>(const DecimalDigits& other) const
{
    if (isNegative != other.isNegative)
        return other.isNegative <=> isNegative;
    const auto size = [](const DecimalDigits& each) {
        return std::tuple(each.whole.size(), each.whole, each.fraction);
    };
    return isNegative ? size(other) <=> size(*this) : size(*this) <=> size(other);
}

bool isNcName(std::string_view text)
{
    return xml::isName(text) && text.find(':') == std::string_view::npos;
}

} // namespace espalier::schema
