#include "base/decimal.h"
#include "base/text_tools.h"
#include "functions/groups.h"
#include "functions/regex_arguments.h"

#include <unicode/locid.h>
#include <unicode/normalizer2.h>
#include <unicode/unistr.h>

namespace espalier::functions {
namespace {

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

OptionalText translated(Arguments a)
{
    const std::u32string from = decodeUtf8(a[1]);
    const std::u32string to = decodeUtf8(a[2]);
    std::string result;
    for (const char32_t c : decodeUtf8(a[0])) {
        const std::size_t at = from.find(c);
        if (at == std::u32string::npos)
            appendUtf8(result, c);
        else if (at < to.size())
            appendUtf8(result, to[at]);
    }
    return result;
}

OptionalText encodedForUri(Arguments a)
{
    constexpr std::string_view unreserved = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.~";
    constexpr std::string_view hexDigits = "0123456789ABCDEF";
    std::string result;
    for (const char c : a[0]) {
        const auto byte = static_cast<unsigned char>(c);
        if (unreserved.find(c) != std::string_view::npos)
            result += c;
        else
            result += {'%', hexDigits[byte / 16], hexDigits[byte % 16]};
    }
    return result;
}

/// Null for the empty name, which leaves a text as it is.
const icu::Normalizer2* normalizerOf(std::string_view form)
{
    static const std::map<std::string, const icu::Normalizer2* (*)(UErrorCode&)> forms{
        {"nfc", icu::Normalizer2::getNFCInstance},
        {"nfd", icu::Normalizer2::getNFDInstance},
        {"nfkc", icu::Normalizer2::getNFKCInstance},
        {"nfkd", icu::Normalizer2::getNFKDInstance}};
    if (isBlank(form))
        return nullptr;
    const auto found = forms.find(asciiLowered(trimmed(form)));
    if (found == forms.end())
        throw Failure(error("bad-normal-form", {}, text("%1 is no normal form of Unicode", inQuotes(form)),
                            text("write \"NFC\", \"NFD\", \"NFKC\" or \"NFKD\"")));
    UErrorCode status = U_ZERO_ERROR;
    const icu::Normalizer2* normalizer = found->second(status);
    if (!normalizer)
        throw std::runtime_error(u_errorName(status));
    return normalizer;
}

OptionalText normalizedUnicode(Arguments a)
{
    const icu::Normalizer2* normalizer = normalizerOf(a.size() > 1 ? a[1] : "NFC");
    if (!normalizer)
        return std::string(a[0]);
    UErrorCode status = U_ZERO_ERROR;
    std::string result;
    normalizer->normalize(icu::UnicodeString::fromUTF8(a[0]), status).toUTF8String(result);
    if (U_FAILURE(status))
        throw std::runtime_error(u_errorName(status));
    return result;
}

void checkNormalForm(Constants a)
{
    if (a.size() > 1 && a[1])
        normalizerOf(*a[1]);
}

} // namespace

Group textFunctions()
{
    using enum Type;
    const Function::Parameter subject{"text"};
    const Function::Parameter part{"part"};
    Group group;
    group.named = {
        {.name = "concat",
         .parameters = {subject, {"text…"}},
         .xpath = "concat",
         .implementation = concatenated,
         .summary = text("The texts, one after the other."),
         .example = R"x(concat("No. ", 7))x",
         .exampleResult = "No. 7"},
        {.name = "upper-case",
         .parameters = {subject},
         .xpath = "upper-case",
         .implementation = [](Arguments a) { return recased(a[0], true); },
         .summary = text("The text in capitals."),
         .example = R"x(upper-case("Straße"))x",
         .exampleResult = "STRASSE"},
        {.name = "lower-case",
         .parameters = {subject},
         .xpath = "lower-case",
         .implementation = [](Arguments a) { return recased(a[0], false); },
         .summary = text("The text in small letters."),
         .example = R"x(lower-case("ÉCOLE"))x",
         .exampleResult = "école"},
        {.name = "normalize-space",
         .parameters = {subject},
         .xpath = "normalize-space",
         .implementation = [](Arguments a) { return OptionalText(collapsed(a[0])); },
         .summary = text("The text without white space at its ends, and with single spaces inside."),
         .example = R"x(normalize-space("  New   York "))x",
         .exampleResult = "New York"},
        {.name = "normalize-unicode",
         .parameters = {subject, {"form?"}},
         .xpath = "normalize-unicode",
         .implementation = normalizedUnicode,
         .checkConstants = checkNormalForm,
         .summary = text("The text in a normal form of Unicode: NFC, unless NFD, NFKC or NFKD is named."),
         .example = R"x(normalize-unicode("m²", "NFKC"))x",
         .exampleResult = "m2"},
        {.name = "string-length",
         .parameters = {subject},
         .result = Number,
         .xpath = "string-length",
         .implementation = [](Arguments a) { return OptionalText(std::to_string(codePointCount(a[0]))); },
         .summary = text("The number of characters in the text."),
         .example = R"x(string-length("Köln"))x",
         .exampleResult = "4"},
        {.name = "substring",
         .parameters = {subject, {"start", Number}, {"length?", Number}},
         .xpath = "substring",
         .implementation = substring,
         .summary = text("The characters from a position on. The first has position 1."),
         .example = R"x(substring("DE89370400", 3, 2))x",
         .exampleResult = "89"},
        {.name = "substring-before",
         .parameters = {subject, part},
         .xpath = "substring-before",
         .implementation = substringBefore,
         .summary = text("What stands before the part's first occurrence, or empty text."),
         .example = R"x(substring-before("a-b-c", "-"))x",
         .exampleResult = "a"},
        {.name = "substring-after",
         .parameters = {subject, part},
         .xpath = "substring-after",
         .implementation = substringAfter,
         .summary = text("What stands after the part's first occurrence, or empty text."),
         .example = R"x(substring-after("a-b-c", "-"))x",
         .exampleResult = "b-c"},
        {.name = "contains",
         .parameters = {subject, part},
         .result = Boolean,
         .xpath = "contains",
         .implementation = [](Arguments a) { return truthText(a[0].find(a[1]) != std::string_view::npos); },
         .summary = text("Whether the part occurs in the text."),
         .example = R"x(contains("invoice", "voice"))x",
         .exampleResult = "true"},
        {.name = "starts-with",
         .parameters = {subject, part},
         .result = Boolean,
         .xpath = "starts-with",
         .implementation = [](Arguments a) { return truthText(a[0].starts_with(a[1])); },
         .summary = text("Whether the text starts with the part."),
         .example = R"x(starts-with("DE89", "FR"))x",
         .exampleResult = "false"},
        {.name = "ends-with",
         .parameters = {subject, part},
         .result = Boolean,
         .xpath = "ends-with",
         .implementation = [](Arguments a) { return truthText(a[0].ends_with(a[1])); },
         .summary = text("Whether the text ends with the part."),
         .example = R"x(ends-with("scan.pdf", ".pdf"))x",
         .exampleResult = "true"},
        {.name = "matches",
         .parameters = {subject, {"pattern"}, {"flags?"}},
         .result = Boolean,
         .xpath = "matches",
         .implementation = [](Arguments a) { return truthText(regexOf(a, 2).foundIn(a[0])); },
         .checkConstants = [](Constants a) { regexOf(a, 2); },
         .summary = text("Whether the regular expression matches somewhere in the text."),
         .example = R"x(matches("AB12", "^[a-z]+[0-9]+$", "i"))x",
         .exampleResult = "true"},
        {.name = "replace",
         .parameters = {subject, {"pattern"}, {"replacement"}, {"flags?"}},
         .xpath = "replace",
         .implementation = [](Arguments a) { return OptionalText(regexOf(a, 3).replaceAll(a[0], a[2])); },
         .checkConstants = [](Constants a) { static_cast<void>(regexOf(a, 3).replaceAll("", a[2].value_or(""))); },
         .summary = text("The text with each match of the regular expression replaced. $1 is its first group."),
         .example = R"x(replace("Ng, Ada", "(.+), (.+)", "$2 $1"))x",
         .exampleResult = "Ada Ng"},
        {.name = "translate",
         .parameters = {subject, {"from"}, {"to"}},
         .xpath = "translate",
         .implementation = translated,
         .summary = text("The text with each character of one list replaced by that of the other, or dropped."),
         .example = R"x(translate("a-b c", "- ", "_"))x",
         .exampleResult = "a_bc"},
        {.name = "encode-for-uri",
         .parameters = {subject},
         .xpath = "encode-for-uri",
         .implementation = encodedForUri,
         .summary = text("The text escaped for use as one part of a URI."),
         .example = R"x(encode-for-uri("R&D/ü"))x",
         .exampleResult = "R%26D%2F%C3%BC"},
    };
    // These are SQL's own.
    group.internal = {
        {.name = "compare",
         .parameters = {subject, subject},
         .result = Number,
         .xpath = "local:sort-order",
         .implementation = sortOrder},
        {.name = "like",
         .parameters = {subject, {"pattern"}},
         .result = Boolean,
         .xpath = "local:like",
         .implementation = [](Arguments a) { return truthText(isLike(a[0], a[1])); }},
        {.name = "trim",
         .parameters = {subject},
         .xpath = "local:trim",
         .implementation = [](Arguments a) { return OptionalText(trimmed(a[0])); }},
    };
    return group;
}

} // namespace espalier::functions
