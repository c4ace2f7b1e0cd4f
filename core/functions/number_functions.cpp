#include "base/decimal.h"
#include "base/regex.h"
#include "base/text_tools.h"
#include "functions/groups.h"
#include "functions/number_picture.h"
#include "functions/remembered.h"

namespace espalier::functions {
namespace {

template <decimal::Numeral (*round)(std::string_view, long)>
OptionalText rounded(Arguments a)
{
    const std::optional<long> places = a.size() > 1 ? decimal::toPosition(a[1]) : 0;
    return places ? round(a[0], *places) : std::nullopt;
}

OptionalText absolute(Arguments a)
{
    const decimal::Numeral numeral = decimal::canonical(a[0]);
    return numeral && numeral->starts_with('-') ? numeral->substr(1) : numeral;
}

void checkDecimalMark(std::string_view mark)
{
    if (mark != "." && mark != ",")
        throw Failure(error("bad-decimal-mark", {}, text("%1 is no decimal mark", inQuotes(mark)),
                            text("write \".\" or \",\", whichever stands before the fraction")));
}

/// One mark stands between all the thousands. They never start with 0, so 0.125 is not taken for 125.
std::string numberPattern(char decimalMark, char otherMark)
{
    const std::string thousandsMarks = otherMark + std::string("' \u00A0\u2007\u202F");
    return "^[-+]?([0-9]*|[1-9][0-9]{0,2}([" + thousandsMarks + R"(])[0-9]{3}(\2[0-9]{3})*)([)" + decimalMark +
           "][0-9]*)?$";
}

OptionalText parsedNumber(Arguments a)
{
    thread_local const Regex withPoint(numberPattern('.', ','), "");
    thread_local const Regex withComma(numberPattern(',', '.'), "");
    checkDecimalMark(a[1]);
    if (!(a[1] == "." ? withPoint : withComma).foundIn(trimmed(a[0])))
        return std::nullopt;
    std::string numeral;
    for (const char c : a[0]) {
        if (c == a[1].front())
            numeral += '.';
        else if (isDigit(c) || c == '-')
            numeral += c;
    }
    return decimal::canonical(numeral);
}

template <decimal::Numeral (*operation)(std::string_view, std::string_view)>
Function arithmetic(std::string_view name, std::string_view sign, std::string_view xpath, bool isPartial = false)
{
    return {.name = name,
            .parameters = {{"a", Type::Number}, {"b", Type::Number}},
            .result = Type::Number,
            .xpath = xpath,
            .implementation = [](Arguments a) { return operation(a[0], a[1]); },
            .sign = sign,
            .isPartial = isPartial};
}

} // namespace

Group numberFunctions()
{
    using enum Type;
    const Function::Parameter number{"number", Number};
    const Function::Parameter places{"places?", Number};
    Group group;
    group.named = {
        {.name = "number",
         .parameters = {{"text", Number}},
         .result = Number,
         .xpath = "xs:decimal",
         .implementation = [](Arguments a) { return decimal::canonical(a[0]); },
         .summary = text("The number that the text spells."),
         .example = R"x(number("007.50"))x",
         .exampleResult = "7.5"},
        {.name = "abs",
         .parameters = {number},
         .result = Number,
         .xpath = "abs",
         .implementation = absolute,
         .summary = text("The number without its sign."),
         .example = "abs(-1.5)",
         .exampleResult = "1.5"},
        {.name = "floor",
         .parameters = {number},
         .result = Number,
         .xpath = "floor",
         .implementation = [](Arguments a) { return decimal::floor(a[0]); },
         .summary = text("The number rounded down to a whole one."),
         .example = "floor(2.7)",
         .exampleResult = "2"},
        {.name = "ceiling",
         .parameters = {number},
         .result = Number,
         .xpath = "ceiling",
         .implementation = [](Arguments a) { return decimal::ceiling(a[0]); },
         .summary = text("The number rounded up to a whole one."),
         .example = "ceiling(2.1)",
         .exampleResult = "3"},
        {.name = "round",
         .parameters = {number, places},
         .result = Number,
         .xpath = "local:round",
         .implementation = rounded<decimal::round>,
         .summary = text("The number rounded to so many decimal places. A half goes up."),
         .example = "round(2.345, 2)",
         .exampleResult = "2.35"},
        {.name = "round-half-to-even",
         .parameters = {number, places},
         .result = Number,
         .xpath = "local:round-half-to-even",
         .implementation = rounded<decimal::roundHalfToEven>,
         .summary = text("The number rounded to so many decimal places. A half goes to the even digit."),
         .example = "round-half-to-even(2.345, 2)",
         .exampleResult = "2.34"},
        {.name = "format-number",
         .parameters = {number, {"picture"}},
         .xpath = "format-number",
         .implementation = [](Arguments a) { return remembered<NumberPicture>(a[1]).format(a[0]); },
         .checkConstants = [](Constants a) { remembered<NumberPicture>(a[1].value_or("0")); },
         .summary = text("The number written as the picture shows: 0 is a digit, and # one that may be left out."),
         .example = R"x(format-number(1234.5, "#,##0.00"))x",
         .exampleResult = "1,234.50"},
        {.name = "parse-number",
         .parameters = {{"text"}, {"decimal-mark"}},
         .result = Number,
         .xpath = "local:parse-number",
         .implementation = parsedNumber,
         .expects = "a number with that decimal mark",
         .checkConstants = [](Constants a) { checkDecimalMark(a[1].value_or(".")); },
         .summary = text("The number in a text that has this decimal mark, and perhaps marks between thousands."),
         .example = R"x(parse-number("1.234,50", ","))x",
         .exampleResult = "1234.5"},
    };
    group.operators = {
        arithmetic<decimal::add>("add", "+", "+"),
        arithmetic<decimal::subtract>("subtract", "-", "-"),
        arithmetic<decimal::multiply>("multiply", "*", "*"),
        arithmetic<decimal::divide>("div", "div", "local:divide", true),
        arithmetic<decimal::modulo>("mod", "mod", "local:modulo", true),
    };
    return group;
}

} // namespace espalier::functions
