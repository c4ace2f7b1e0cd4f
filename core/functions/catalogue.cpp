#include "functions/catalogue.h"

#include "base/decimal.h"
#include "base/regex.h"
#include "base/text_tools.h"

#include <algorithm>
#include <unicode/locid.h>
#include <unicode/unistr.h>
#include <utility>

namespace espalier::functions {
namespace {

using Evaluation = Function::Evaluation;
using Parameter = Function::Parameter;

OptionalText truth(bool holds)
{
    return holds ? "true" : "false";
}

OptionalText concatenated(Arguments parts)
{
    std::string whole;
    for (const std::string_view part : parts)
        whole += part;
    return whole;
}

OptionalText recased(std::string_view text, bool toUpper)
{
    icu::UnicodeString unicode = icu::UnicodeString::fromUTF8(text);
    std::string result;
    return (toUpper ? unicode.toUpper(icu::Locale::getRoot()) : unicode.toLower(icu::Locale::getRoot()))
        .toUTF8String(result);
}

OptionalText substring(Arguments a)
{
    const std::optional<long> start = decimal::toPosition(a[1]);
    const std::optional<long> length = a.size() > 2 ? decimal::toPosition(a[2]) : std::optional(1L << 42U);
    if (!start || !length)
        return std::nullopt;
    std::string part;
    long position = 0;
    for (const char c : a[0]) {
        position += isUtf8Continuation(c) ? 0 : 1;
        if (position >= *start && position < *start + *length)
            part += c;
    }
    return part;
}

OptionalText substringBefore(Arguments a)
{
    const std::size_t at = a[0].find(a[1]);
    return std::string(a[0].substr(0, at == std::string_view::npos ? 0 : at));
}

OptionalText substringAfter(Arguments a)
{
    const std::size_t at = a[0].find(a[1]);
    return std::string(at == std::string_view::npos ? "" : a[0].substr(at + a[1].size()));
}

OptionalText rounded(Arguments a)
{
    const std::optional<long> places = a.size() > 1 ? decimal::toPosition(a[1]) : 0;
    return places ? decimal::round(a[0], *places) : std::nullopt;
}

OptionalText absolute(Arguments a)
{
    const decimal::Numeral numeral = decimal::canonical(a[0]);
    return numeral && numeral->starts_with('-') ? numeral->substr(1) : numeral;
}

OptionalText sortOrder(Arguments a)
{
    const auto sortKey = valueSpaceOf(Type::Untyped).sortKey;
    const std::strong_ordering order = sortKey(a[0]) <=> sortKey(a[1]);
    return std::is_lt(order) ? "-1" : std::is_gt(order) ? "1" : "0";
}

bool isLike(std::string_view text, std::string_view pattern)
{
    const auto after = [&](std::size_t at) {
        do
            ++at;
        while (at < text.size() && isUtf8Continuation(text[at]));
        return at;
    };
    // Only the last % ever has to take more, so the work is at most the product of the lengths.
    std::optional<std::pair<std::size_t, std::size_t>> retry;
    std::size_t next = 0;
    for (std::size_t at = 0; at < text.size();) {
        if (next < pattern.size() && pattern[next] == '%') {
            retry = {at, ++next};
        } else if (next < pattern.size() && (pattern[next] == '_' || pattern[next] == text[at])) {
            at = pattern[next++] == '_' ? after(at) : at + 1;
        } else if (retry) {
            at = retry->first = after(retry->first);
            next = retry->second;
        } else {
            return false;
        }
    }
    return pattern.find_first_not_of('%', next) == std::string_view::npos;
}

/// The second argument, compiled with the flags that may stand at `flagsAt`.
const Regex& regexOf(Arguments a, std::size_t flagsAt)
{
    constexpr std::size_t mostKept = 256;
    thread_local std::map<std::pair<std::string, std::string>, Regex> compiled;
    const std::string_view flags = a.size() > flagsAt ? a[flagsAt] : "";
    if (compiled.size() > mostKept)
        compiled.clear();
    return compiled.try_emplace({std::string(a[1]), std::string(flags)}, a[1], flags).first->second;
}

template <decimal::Numeral (*operation)(std::string_view, std::string_view)>
Function arithmetic(std::string_view name, std::string_view sign, std::string_view xpath, bool isPartial = false)
{
    return {name,
            {{"a", Type::Number}, {"b", Type::Number}},
            Type::Number,
            xpath,
            [](Arguments a) { return operation(a[0], a[1]); },
            Evaluation::Strict,
            sign,
            isPartial};
}

Function logical(std::string_view sign, Evaluation evaluation)
{
    return {sign, {{"condition…", Type::Boolean}}, Type::Boolean, sign, nullptr, evaluation, sign};
}

std::vector<Function> allFunctions()
{
    using enum Type;
    const Parameter text{"text"};
    const Parameter part{"part"};
    return {
        {"missing", {{"value"}}, Boolean, "empty", nullptr, Evaluation::Missing},
        {"coalesce", {{"value"}, {"fallback…"}}, Untyped, {}, nullptr, Evaluation::Coalesce},
        {"if", {{"condition", Boolean}, {"then"}, {"else"}}, Untyped, {}, nullptr, Evaluation::If},
        {"concat", {text, {"text…"}}, Untyped, "concat", concatenated},
        {"upper-case", {text}, Untyped, "upper-case", [](Arguments a) { return recased(a[0], true); }},
        {"lower-case", {text}, Untyped, "lower-case", [](Arguments a) { return recased(a[0], false); }},
        {"normalize-space",
         {text},
         Untyped,
         "normalize-space",
         [](Arguments a) { return OptionalText(collapsed(a[0])); }},
        {"string-length",
         {text},
         Number,
         "string-length",
         [](Arguments a) { return OptionalText(std::to_string(codePointCount(a[0]))); }},
        {"substring", {text, {"start", Number}, {"length?", Number}}, Untyped, "substring", substring},
        {"substring-before", {text, part}, Untyped, "substring-before", substringBefore},
        {"substring-after", {text, part}, Untyped, "substring-after", substringAfter},
        {"contains",
         {text, part},
         Boolean,
         "contains",
         [](Arguments a) { return truth(a[0].find(a[1]) != std::string_view::npos); }},
        {"starts-with",
         {text, part},
         Boolean,
         "starts-with",
         [](Arguments a) { return truth(a[0].starts_with(a[1])); }},
        {"ends-with", {text, part}, Boolean, "ends-with", [](Arguments a) { return truth(a[0].ends_with(a[1])); }},
        {"matches",
         {text, {"pattern"}, {"flags?"}},
         Boolean,
         "matches",
         [](Arguments a) { return truth(regexOf(a, 2).foundIn(a[0])); }},
        {"replace",
         {text, {"pattern"}, {"replacement"}, {"flags?"}},
         Untyped,
         "replace",
         [](Arguments a) { return OptionalText(regexOf(a, 3).replaceAll(a[0], a[2])); }},
        {"number", {{"text", Number}}, Number, "xs:decimal", [](Arguments a) { return decimal::canonical(a[0]); }},
        {"round", {{"number", Number}, {"places?", Number}}, Number, "local:round", rounded},
        {"abs", {{"number", Number}}, Number, "abs", absolute},
        arithmetic<decimal::add>("add", "+", "+"),
        arithmetic<decimal::subtract>("subtract", "-", "-"),
        arithmetic<decimal::multiply>("multiply", "*", "*"),
        arithmetic<decimal::divide>("div", "div", "local:divide", true),
        arithmetic<decimal::modulo>("mod", "mod", "local:modulo", true),
        logical("and", Evaluation::And),
        logical("or", Evaluation::Or),
        logical("not", Evaluation::Not),
        // What stands after the operators is SQL's own: namedFunctions() leaves it out.
        {"compare", {text, text}, Number, "local:sort-order", sortOrder},
        {"like", {text, {"pattern"}}, Boolean, "local:like", [](Arguments a) { return truth(isLike(a[0], a[1])); }},
        {"trim", {text}, Untyped, "local:trim", [](Arguments a) { return OptionalText(trimmed(a[0])); }},
    };
}

} // namespace

bool Function::takes(std::size_t argumentCount) const
{
    // SQLite passes a function no more than 127.
    constexpr std::size_t mostRepeats = 100;
    const auto required = std::ranges::count_if(
        parameters, [](const Parameter& each) { return !each.name.ends_with('?') && !each.name.ends_with("…"); });
    return std::cmp_greater_equal(argumentCount, required) &&
           argumentCount <= (parameters.back().name.ends_with("…") ? mostRepeats : parameters.size());
}

Type Function::parameterType(std::size_t argument) const
{
    return parameters[std::min(argument, parameters.size() - 1)].type;
}

std::string Function::synopsis() const
{
    std::vector<std::string> names;
    for (const Parameter& parameter : parameters)
        names.emplace_back(parameter.name);
    return joined(names, ", ");
}

std::span<const Function> catalogue()
{
    static const std::vector<Function> all = allFunctions();
    return all;
}

std::span<const Function> namedFunctions()
{
    return {catalogue().begin(),
            std::ranges::find_if(catalogue(), [](const Function& each) { return !each.sign.empty(); })};
}

const Function* findFunction(std::string_view name)
{
    const auto found = std::ranges::find(namedFunctions(), name, &Function::name);
    return found != namedFunctions().end() ? &*found : nullptr;
}

const Function* findOperator(std::string_view sign)
{
    const auto found = std::ranges::find(catalogue(), sign, &Function::sign);
    return found != catalogue().end() ? &*found : nullptr;
}

const Function& entry(std::string_view name)
{
    const auto found = std::ranges::find(catalogue(), name, &Function::name);
    if (found == catalogue().end())
        throw std::logic_error("no function " + std::string(name));
    return *found;
}

} // namespace espalier::functions
