#include "formats/names.h"

#include "schema/primitives.h"

#include <unicode/normalizer2.h>

namespace espalier::formats {

std::string elementNameFor(std::string_view label)
{
    if (schema::isNcName(label))
        return std::string(label);
    std::string name;
    for (const char32_t character : decodeUtf8(label)) {
        std::string inner = "_";
        appendUtf8(inner, character);
        name += schema::isNcName(inner) ? inner.substr(1) : "_";
    }
    return schema::isNcName(name) ? name : '_' + name;
}

std::string uniqueNameFor(std::string_view label, StringSet& taken)
{
    const std::string stem = elementNameFor(label);
    std::string name = stem;
    for (std::size_t number = 2; !taken.insert(name).second; ++number)
        name = stem + '_' + std::to_string(number);
    return name;
}

std::string foldedLabel(std::string_view label)
{
    UErrorCode status = U_ZERO_ERROR;
    const icu::Normalizer2* folding = icu::Normalizer2::getNFKCCasefoldInstance(status);
    std::string folded;
    folding->normalize(icu::UnicodeString::fromUTF8(label), status).toUTF8String(folded);
    return elementNameFor(collapsed(folded));
}

} // namespace espalier::formats
