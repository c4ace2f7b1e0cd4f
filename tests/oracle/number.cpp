#include "oracle/number.h"

#include "oracle/undecidable.h"

#include <QRegularExpression>

#include <algorithm>

namespace espalier::oracle {
namespace {

std::int64_t checkedProduct(std::int64_t one, std::int64_t other)
{
    constexpr std::int64_t largest = 999'999'999'999'999'999;
    if (other != 0 && std::abs(one) > largest / std::abs(other))
        throw TooLarge();
    return one * other;
}

void refuseZero(const Number& divisor)
{
    if (divisor == Number())
        throw LeftOpen("a division by zero");
}

} // namespace

Number::Number(std::int64_t units, int scale) : m_units(units), m_scale(scale)
{
    for (; m_scale < 0; ++m_scale)
        m_units = checkedProduct(m_units, 10);
    for (; m_scale > 0 && m_units % 10 == 0; --m_scale)
        m_units /= 10;
}

std::optional<Number> Number::read(const std::string& text)
{
    static const QRegularExpression numeral(R"(^\s*([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?([eE][+-]?\d+)?\s*$)");
    const QRegularExpressionMatch parts = numeral.match(QString::fromStdString(text));
    if (!parts.hasMatch())
        return std::nullopt;
    if (parts.capturedLength(4) > 0)
        throw LeftOpen("a numeral has an exponent");
    std::int64_t units = 0;
    for (const QChar digit : parts.captured(2) + parts.captured(3))
        units = checkedProduct(units, 10) + digit.digitValue();
    return Number(parts.captured(1) == u"-" ? -units : units, static_cast<int>(parts.capturedLength(3)));
}

std::string Number::text() const
{
    std::string digits = std::to_string(std::abs(m_units));
    if (const auto places = static_cast<std::size_t>(m_scale); places > 0) {
        digits.insert(0, std::max(digits.size(), places + 1) - digits.size(), '0');
        digits.insert(digits.size() - places, ".");
    }
    return (m_units < 0 ? "-" : "") + digits;
}

std::int64_t Number::unitsAt(int scale) const
{
    return Number(m_units, m_scale - scale).m_units;
}

Number Number::rounded(int places) const
{
    const Number step(1, places);
    const Number raised = *this + Number(5, places + 1);
    const Number excess = raised % step;
    return raised - excess - (excess.m_units < 0 ? step : Number());
}

Number Number::operator+(const Number& other) const
{
    const int scale = std::max(m_scale, other.m_scale);
    return Number(unitsAt(scale) + other.unitsAt(scale), scale);
}

Number Number::operator-(const Number& other) const
{
    return *this + Number(-other.m_units, other.m_scale);
}

Number Number::operator*(const Number& other) const
{
    return Number(checkedProduct(m_units, other.m_units), m_scale + other.m_scale);
}

Number Number::operator/(const Number& other) const
{
    refuseZero(other);
    for (int scale = m_scale; scale < m_scale + 8; ++scale) {
        if (unitsAt(scale) % other.m_units == 0)
            return Number(unitsAt(scale) / other.m_units, scale - other.m_scale);
    }
    throw LeftOpen("a quotient does not end");
}

Number Number::operator%(const Number& other) const
{
    refuseZero(other);
    const int scale = std::max(m_scale, other.m_scale);
    return Number(unitsAt(scale) % other.unitsAt(scale), scale);
}

} // namespace espalier::oracle
