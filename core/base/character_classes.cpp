#include "base/character_classes.h"

#include <array>
#include <initializer_list>
#include <string>
#include <unicode/uchar.h>
#include <utility>

namespace espalier::regex {
namespace {

using icu::UnicodeSet;

UnicodeSet setOf(std::initializer_list<std::pair<UChar32, UChar32>> ranges)
{
    UnicodeSet set;
    for (const auto& [first, last] : ranges)
        set.add(first, last);
    return set;
}

UnicodeSet inCategories(std::string_view start)
{
    UnicodeSet set;
    for (const Category& category : categories()) {
        if (category.name.starts_with(start))
            set.addAll(category.characters);
    }
    return set;
}

/// NameStartChar of XML 1.0, fifth edition.
UnicodeSet nameStarts()
{
    return setOf({{':', ':'},
                  {'A', 'Z'},
                  {'_', '_'},
                  {'a', 'z'},
                  {0xC0, 0xD6},
                  {0xD8, 0xF6},
                  {0xF8, 0x2FF},
                  {0x370, 0x37D},
                  {0x37F, 0x1FFF},
                  {0x200C, 0x200D},
                  {0x2070, 0x218F},
                  {0x2C00, 0x2FEF},
                  {0x3001, 0xD7FF},
                  {0xF900, 0xFDCF},
                  {0xFDF0, 0xFFFD},
                  {0x10000, 0xEFFFF}});
}

UnicodeSet nameCharacters()
{
    return setOf({{'-', '.'}, {'0', '9'}, {0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}}).addAll(nameStarts());
}

const UnicodeSet& wordCharacters()
{
    static const UnicodeSet set = inCategories("P").addAll(inCategories("Z")).addAll(inCategories("C")).complement();
    return set;
}

std::optional<UnicodeSet> blockNamed(const std::string& name)
{
    // XSD 1.0 lists the blocks of Unicode 3.1. These have since been split, or have passed U+FEFF from one to the
    // other.
    if (name == "PrivateUse")
        return setOf({{0xE000, 0xF8FF}, {0xF0000, 0xFFFFD}, {0x100000, 0x10FFFD}});
    if (name == "Specials")
        return setOf({{0xFEFF, 0xFEFF}, {0xFFF0, 0xFFFD}});
    if (name == "ArabicPresentationForms-B")
        return setOf({{0xFE70, 0xFEFE}});
    const std::int32_t block = u_getPropertyValueEnum(UCHAR_BLOCK, name.c_str());
    if (block <= UBLOCK_NO_BLOCK || name.find_first_of(" _") != std::string::npos)
        return std::nullopt;
    UErrorCode status = U_ZERO_ERROR;
    return UnicodeSet().applyIntPropertyValue(UCHAR_BLOCK, block, status);
}

} // namespace

std::span<const Category> categories()
{
    using Table = std::array<Category, U_CHAR_CATEGORY_COUNT>;
    static const Table table = [] {
        Table all;
        for (std::size_t i = 0; i < all.size(); ++i)
            all.at(i).name =
                u_getPropertyValueName(UCHAR_GENERAL_CATEGORY, static_cast<std::int32_t>(i), U_SHORT_PROPERTY_NAME);
        Table* const filled = &all;
        u_enumCharTypes(
            [](const void* context, UChar32 start, UChar32 limit, UCharCategory category) -> UBool {
                (*static_cast<Table* const*>(context))->at(category).characters.add(start, limit - 1);
                return 1;
            },
            &filled);
        return all;
    }();
    return table;
}

std::optional<UnicodeSet> classOfEscape(char32_t letter)
{
    const bool isCapital = letter >= 'A' && letter <= 'Z';
    UnicodeSet set;
    switch (isCapital ? letter - 'A' + 'a' : letter) {
    case 's': set = setOf({{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}}); break;
    case 'i': set = nameStarts(); break;
    case 'c': set = nameCharacters(); break;
    case 'd': set = inCategories("Nd"); break;
    case 'w': set = wordCharacters(); break;
    default: return std::nullopt;
    }
    return isCapital ? set.complement() : set;
}

std::optional<UnicodeSet> classOfProperty(std::string_view name)
{
    if (name.starts_with("Is"))
        return blockNamed(std::string(name.substr(2)));
    const UnicodeSet set = inCategories(name);
    if (name.empty() || name == "Cs" || set.isEmpty() != 0)
        return std::nullopt;
    return set;
}

} // namespace espalier::regex
