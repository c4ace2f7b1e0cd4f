#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace espalier::oracle {

/// An exact decimal of up to 18 digits. Beyond them, each operation throws TooLarge.
class Number {
public:
    /// The value is units / 10^scale.
    explicit Number(std::int64_t units = 0, int scale = 0);
    /// Nothing unless the text is a numeral, with any whitespace around it.
    static std::optional<Number> read(const std::string& text);

    /// As XPath writes a decimal.
    [[nodiscard]] std::string text() const;
    /// Halves go up, as in XPath.
    [[nodiscard]] Number rounded(int places = 0) const;
    [[nodiscard]] std::int64_t nearestInteger() const { return rounded().m_units; }

    Number operator+(const Number& other) const;
    Number operator-(const Number& other) const;
    Number operator*(const Number& other) const;
    /// Throws LeftOpen unless the quotient ends.
    Number operator/(const Number& other) const;
    /// With the sign of the dividend.
    Number operator%(const Number& other) const;
    bool operator==(const Number&) const = default;
    std::strong_ordering operator<=>(const Number& other) const { return (*this - other).m_units <=> 0; }

private:
    [[nodiscard]] std::int64_t unitsAt(int scale) const;

    std::int64_t m_units;
    int m_scale; ///< The least that will do, and not negative.
};

} // namespace espalier::oracle
