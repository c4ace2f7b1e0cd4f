#pragma once

#include "formats/table/table.h"

/// How a workbook stores its values.
namespace espalier::formats {

/// What a cell's style says of a number in it.
struct NumberStyle {
    bool showsDay = false;
    bool showsClock = false;
    std::size_t leastDigits = 0; ///< Of a style such as 00000, which gives a code its leading zeros.

    /// The code is empty for a style that is built in.
    static NumberStyle of(int id, std::string_view code);
};

/// A date or a time in its ISO form, or else the numeral with the 15 digits that a spreadsheet keeps.
std::pair<std::string, CellType> valueOfNumber(std::string_view stored, NumberStyle style, bool countsFrom1904);

/// Undoes _x000D_ and its like.
std::string withoutCellEscapes(std::string stored);

/// "AB" of 27
std::string columnLetters(std::size_t column);

} // namespace espalier::formats
