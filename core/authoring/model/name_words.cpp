#include "authoring/model/name_words.h"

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
        {"amt", "amount"},      {"author", "writer"},   {"client", "customer"}, {"cost", "price"},
        {"family", "last"},     {"forename", "first"},  {"given", "first"},     {"identifier", "id"},
        {"mail", "email"},      {"no", "number"},       {"nr", "number"},       {"num", "number"},
        {"people", "person"},   {"postal", "zip"},      {"postcode", "zip"},    {"qty", "quantity"},
        {"surname", "last"},    {"tel", "phone"},       {"town", "city"},       {"telephone", "phone"},
        {"vendor", "supplier"}, {"seller", "supplier"}, {"buyer", "customer"},  {"dept", "department"}};
    if (word.size() > 4 && word.ends_with("ies"))
        word.replace(word.size() - 3, 3, "y");
    else if (word.size() > 3 && word.ends_with('s') && !word.ends_with("ss") && !word.ends_with("us"))
        word.pop_back();
    const auto known = usual.find(word);
    return known == usual.end() ? word : std::string(known->second);
}

} // namespace

NameWords wordsOfName(std::string_view name)
{
    name.remove_prefix(name.find_last_of("@:") + 1);
    NameWords words(1);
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
    if (words.size() > 1 && words[0] == "e" && words[1] == "email")
        words.erase(words.begin());
    return words;
}

} // namespace espalier::authoring
