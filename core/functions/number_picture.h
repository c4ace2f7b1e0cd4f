#pragma once

#include "functions/types.h"

namespace espalier::functions {

/// A picture of XPath's format-number(), with the default decimal format.
class NumberPicture {
public:
    /// The part of a picture for numbers of one sign.
    struct Layout {
        std::string prefix;
        std::string suffix;
        long shift = 0; ///< The power of ten for a percent or a per-mille sign.
        std::size_t leastWholeDigits = 0;
        std::size_t leastFractionDigits = 0;
        std::size_t mostFractionDigits = 0;
        std::size_t exponentDigits = 0; ///< 0 if there is no exponent.
        std::size_t mantissaDigits = 0; ///< How many stand before the point if there is one.
        /// Where commas stand, in digits from the point.
        std::vector<std::size_t> wholeCommas;
        std::vector<std::size_t> fractionCommas;
        std::size_t groupSize = 0; ///< Set if the commas are regular, and so go on to the left.
    };

    /// Throws a Failure for a bad picture.
    explicit NumberPicture(std::string_view picture);

    /// Nothing for a text that is no number.
    [[nodiscard]] OptionalText format(std::string_view number) const;

private:
    Layout m_positive;
    Layout m_negative;
};

} // namespace espalier::functions
