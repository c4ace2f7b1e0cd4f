#include "authoring/drawing/similarity.h"

#include "base/text_tools.h"

#include <algorithm>
#include <map>

namespace espalier::authoring {
namespace {

bool isUpper(char c)
{
    return c >= 'A' && c <= 'Z';
}

bool isLower(char c)
{
    return c >= 'a' && c <= 'z';
}

std::string usualForm(std::string word)
{
    static const std::map<std::string_view, std::string_view> usual{
        {"amt", "amount"},      {"author", "writer"},  {"client", "customer"}, {"cost", "price"},
        {"family", "last"},     {"forename", "first"}, {"given", "first"},     {"identifier", "id"},
        {"mail", "email"},      {"no", "number"},      {"nr", "number"},       {"num", "number"},
        {"people", "person"},   {"postal", "zip"},     {"postcode", "zip"},    {"qty", "quantity"},
        {"surname", "last"},    {"tel", "phone"},      {"town", "city"},       {"telephone", "phone"},
        {"vendor", "supplier"}, {"dept", "department"}};
    if (word.size() > 4 && word.ends_with("ies"))
        word.replace(word.size() - 3, 3, "y");
    else if (word.size() > 3 && word.ends_with('s') && !word.ends_with("ss") && !word.ends_with("us"))
        word.pop_back();
    const auto known = usual.find(word);
    return known == usual.end() ? word : std::string(known->second);
}

double likeness(const std::string& first, const std::string& second)
{
    if (first == second)
        return 1;
    const auto shared = static_cast<std::size_t>(std::ranges::mismatch(first, second).in1 - first.begin());
    const std::size_t shorter = std::min(first.size(), second.size());
    // One is an abbreviation of the other, or they differ only in their endings.
    return (shared == shorter && shared >= 3) || (shared >= 5 && shared + 3 >= shorter) ? 0.8 : 0;
}

double covered(const Words& words, const Words& others)
{
    double sum = 0;
    for (const std::string& word : words) {
        double best = 0;
        for (const std::string& other : others)
            best = std::max(best, likeness(word, other));
        sum += best;
    }
    return sum;
}

} // namespace

Words wordsOfName(std::string_view name)
{
    name.remove_prefix(name.find_last_of("@:") + 1);
    Words words(1);
    for (std::size_t i = 0; i < name.size(); ++i) {
        const bool isSeparator = name[i] == '-' || name[i] == '_' || name[i] == '.';
        const bool startsWord =
            i > 0 && (isDigit(name[i]) != isDigit(name[i - 1]) ||
                      (isUpper(name[i]) && (isLower(name[i - 1]) || (i + 1 < name.size() && isLower(name[i + 1])))));
        if (isSeparator || startsWord)
            words.emplace_back();
        if (!isSeparator)
            words.back() += name[i];
    }
    std::erase(words, "");
    for (std::string& word : words)
        word = usualForm(asciiLowered(word));
    return words;
}

double similarity(const Words& first, const Words& second)
{
    if (first.empty() || second.empty())
        return 0;
    if (joined(first, "") == joined(second, ""))
        return 1;
    return (covered(first, second) + covered(second, first)) / static_cast<double>(first.size() + second.size());
}

} // namespace espalier::authoring
