#include "query/tables/query_functions.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "exchange/sql/functions.h"

#include <algorithm>

namespace espalier::query {
namespace {

/// A class, for numerals also the length of the whole part and the digits, then a space and the value.
std::string rankOf(std::string_view value)
{
    const decimal::Numeral numeral = decimal::canonical(value);
    if (!numeral)
        return "c " + std::string(value);
    const bool isNegative = numeral->starts_with('-');
    std::string digits = numeral->substr(isNegative ? 1 : 0);
    constexpr std::size_t padding = 10'000'000;
    digits.insert(0, std::to_string(padding + std::min(digits.find('.'), digits.size())));
    if (!isNegative)
        return 'b' + digits + ' ' + *numeral;
    for (char& c : digits)
        c = isDigit(c) ? static_cast<char>('9' - c + '0') : c;
    return 'a' + digits + "~ " + *numeral;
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

std::string totalOf(std::string_view list, bool isAverage)
{
    std::string sum = "0";
    const std::vector<std::string_view> terms = split(list, ',');
    for (const std::string_view term : terms)
        sum = *decimal::add(sum, term.substr(term.find(':') + 1));
    return isAverage ? *decimal::divide(sum, std::to_string(terms.size())) : sum;
}

/// For one or two arguments. The result is NULL if either is.
void defineStrict(sql::Database& database, const std::string& name,
                  sql::Value (*function)(std::string_view, std::string_view))
{
    database.define("espalier_" + name, sql::Database::Purity::Pure, [function](std::span<const sql::ValueView> all) {
        const auto* first = std::get_if<std::string_view>(&all.front());
        const auto* last = std::get_if<std::string_view>(&all.back());
        return first && last ? function(*first, *last) : sql::Value();
    });
}

} // namespace

void defineQueryFunctions(sql::Database& database)
{
    using sql::Value;
    using View = std::string_view;
    exchange::defineLanguageFunctions(database);
    defineStrict(database, "rank", [](View x, View) { return Value(rankOf(x)); });
    defineStrict(database, "unrank", [](View r, View) { return Value(std::string(r.substr(r.find(' ') + 1))); });
    defineStrict(database, "order", [](View a, View b) {
        const int order = rankOf(a).compare(rankOf(b));
        return Value(std::string(order < 0 ? "-1" : order > 0 ? "1" : "0"));
    });
    defineStrict(database, "sum", [](View list, View) { return Value(totalOf(list, false)); });
    defineStrict(database, "avg", [](View list, View) { return Value(totalOf(list, true)); });
    defineStrict(database, "like", [](View text, View pattern) { return Value(isLike(text, pattern) ? 1L : 0L); });
    defineStrict(database, "distinct", [](View list, View) {
        std::string tokens;
        std::unordered_set<View> seen;
        for (const View token : splitTokens(list)) {
            if (seen.insert(token).second)
                tokens.append(token) += ' ';
        }
        return Value(tokens);
    });
    defineStrict(database, "trim", [](View x, View) { return Value(std::string(trimmed(x))); });
    defineStrict(database, "abs", [](View x, View) {
        const decimal::Numeral numeral = decimal::canonical(x);
        return numeral ? Value(numeral->substr(numeral->starts_with('-') ? 1 : 0)) : Value();
    });
}

} // namespace espalier::query
