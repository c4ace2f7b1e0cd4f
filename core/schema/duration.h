#pragma once

#include <compare>
#include <optional>
#include <string>
#include <string_view>

namespace espalier::schema {

/// A value of xs:duration, as two decimal numerals in their shortest spelling. Their signs do not differ.
struct Duration {
    std::string months = "0";
    std::string seconds = "0";
};

/// Whether readDuration() would take it, which is quicker to tell.
bool isDuration(std::string_view text);
std::optional<Duration> readDuration(std::string_view text);
/// "P14MT0.5S"
std::string spell(const Duration& duration);

/// A month and 30 days are unordered, as it depends on the month.
std::partial_ordering compare(const Duration& left, const Duration& right);

} // namespace espalier::schema
