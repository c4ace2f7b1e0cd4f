#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <unicode/uniset.h>

/// The sets of characters that regular expressions name.
namespace espalier::regex {

struct Category {
    std::string_view name; ///< "Lu"
    icu::UnicodeSet characters;
};

/// Unicode's general categories. Each character is in one.
std::span<const Category> categories();

/// Of \s, \i, \c, \d or \w by its letter. The capital is the complement.
std::optional<icu::UnicodeSet> classOfEscape(char32_t letter);
/// Of \p{name}: a category such as "L" or "Lu", or a block such as "IsGreek".
std::optional<icu::UnicodeSet> classOfProperty(std::string_view name);

} // namespace espalier::regex
