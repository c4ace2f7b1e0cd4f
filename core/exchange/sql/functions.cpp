#include "exchange/sql/functions.h"

#include "base/decimal.h"
#include "base/regex.h"
#include "base/text_tools.h"

#include <algorithm>
#include <map>
#include <unicode/locid.h>
#include <unicode/unistr.h>

namespace espalier::exchange {
namespace {

using Texts = std::span<const std::string_view>;
using sql::Value;

Value valueOf(const decimal::Numeral& numeral)
{
    return numeral ? Value(*numeral) : Value();
}

Value truth(bool holds)
{
    return std::int64_t{holds ? 1 : 0};
}

Value recased(std::string_view text, bool toUpper)
{
    icu::UnicodeString unicode = icu::UnicodeString::fromUTF8(text);
    std::string result;
    return (toUpper ? unicode.toUpper(icu::Locale::getRoot()) : unicode.toLower(icu::Locale::getRoot()))
        .toUTF8String(result);
}

Value substring(Texts arguments)
{
    const std::optional<long> start = decimal::toPosition(arguments[1]);
    const std::optional<long> length =
        arguments.size() > 2 ? decimal::toPosition(arguments[2]) : std::optional(1L << 42U);
    if (!start || !length)
        return {};
    std::string part;
    long position = 0;
    for (const char c : arguments[0]) {
        position += isUtf8Continuation(c) ? 0 : 1;
        if (position >= *start && position < *start + *length)
            part += c;
    }
    return part;
}

Value rounded(Texts arguments)
{
    const std::optional<long> places = arguments.size() > 1 ? decimal::toPosition(arguments[1]) : 0;
    return places ? valueOf(decimal::round(arguments[0], *places)) : Value();
}

Value tokensAsJson(Texts arguments)
{
    std::string array = "[";
    for (const std::string_view token : splitTokens(arguments[0])) {
        array += array.size() > 1 ? ",\"" : "\"";
        for (const char c : token)
            array.append(c == '"' || c == '\\' ? "\\" : "") += c;
        array += '"';
    }
    return array + ']';
}

class RegexCache {
public:
    const Regex& get(std::string_view pattern, std::string_view flags)
    {
        constexpr std::size_t mostKept = 256;
        std::pair<std::string, std::string> key(pattern, flags);
        if (const auto known = m_compiled.find(key); known != m_compiled.end())
            return known->second;
        if (m_compiled.size() == mostKept)
            m_compiled.clear();
        return m_compiled.try_emplace(std::move(key), pattern, flags).first->second;
    }

private:
    std::map<std::pair<std::string, std::string>, Regex> m_compiled;
};

void define(sql::Engine& database, const std::string& name, const std::function<Value(Texts)>& function)
{
    database.define(
        "espalier_" + name, sql::Engine::Purity::Pure,
        [function, texts = std::vector<std::string_view>()](std::span<const sql::ValueView> arguments) mutable {
            texts.clear();
            for (const sql::ValueView& argument : arguments) {
                if (!std::holds_alternative<std::string_view>(argument))
                    return Value();
                texts.push_back(std::get<std::string_view>(argument));
            }
            return function(texts);
        });
}

void defineArithmetic(sql::Engine& database)
{
    define(database, "number", [](Texts a) { return valueOf(decimal::canonical(a[0])); });
    define(database, "add", [](Texts a) { return valueOf(decimal::add(a[0], a[1])); });
    define(database, "subtract", [](Texts a) { return valueOf(decimal::subtract(a[0], a[1])); });
    define(database, "multiply", [](Texts a) { return valueOf(decimal::multiply(a[0], a[1])); });
    define(database, "div", [](Texts a) { return valueOf(decimal::divide(a[0], a[1])); });
    define(database, "mod", [](Texts a) { return valueOf(decimal::modulo(a[0], a[1])); });
    define(database, "round", rounded);
    define(database, "compare", [](Texts a) {
        const std::optional<int> order = decimal::compare(a[0], a[1]);
        return order ? Value(std::int64_t{*order}) : Value();
    });
}

} // namespace

void defineLanguageFunctions(sql::Engine& database)
{
    constexpr auto absent = std::string_view::npos;
    defineArithmetic(database);
    define(database, "upper_case", [](Texts a) { return recased(a[0], true); });
    define(database, "lower_case", [](Texts a) { return recased(a[0], false); });
    define(database, "normalize_space", [](Texts a) { return collapsed(a[0]); });
    define(database, "string_length", [](Texts a) { return std::to_string(codePointCount(a[0])); });
    define(database, "substring", substring);
    define(database, "substring_before", [](Texts a) {
        const std::size_t at = a[0].find(a[1]);
        return std::string(a[0].substr(0, at == absent ? 0 : at));
    });
    define(database, "substring_after", [](Texts a) {
        const std::size_t at = a[0].find(a[1]);
        return std::string(at == absent ? "" : a[0].substr(at + a[1].size()));
    });
    define(database, "contains", [](Texts a) { return truth(a[0].find(a[1]) != absent); });
    define(database, "starts_with", [](Texts a) { return truth(a[0].starts_with(a[1])); });
    define(database, "ends_with", [](Texts a) { return truth(a[0].ends_with(a[1])); });

    const auto regexes = std::make_shared<RegexCache>();
    define(database, "matches",
           [regexes](Texts a) { return truth(regexes->get(a[1], a.size() > 2 ? a[2] : "").foundIn(a[0])); });
    define(database, "replace",
           [regexes](Texts a) { return regexes->get(a[1], a.size() > 3 ? a[3] : "").replaceAll(a[0], a[2]); });

    define(database, "tokens", tokensAsJson);
    define(database, "has", [](Texts a) { return truth(std::ranges::count(splitTokens(a[0]), a[1]) > 0); });
}

sql::Source tokensOf(sql::Expr value, std::string alias)
{
    return sql::each(sql::call("espalier_tokens", {std::move(value)}), std::move(alias));
}

sql::Expr hasToken(sql::Expr value, sql::Expr token)
{
    return sql::call("espalier_has", {std::move(value), std::move(token)});
}

} // namespace espalier::exchange
