#pragma once

#include "formats/table/table.h"

namespace espalier::formats {

struct Header {
    Reading reading;
    std::size_t row = 0; ///< In its head.

    [[nodiscard]] const std::vector<std::string>& labels() const { return reading.head[row].cells; }
    [[nodiscard]] int line() const { return reading.head[row].line; }
};

/// Finds the header of a file whose columns are not known: the first row that is as wide as the rows of data.
Header headerOfSample(TableFile& file, const Settings& settings);
/// Finds the row that has most of these columns.
Header headerWith(const Columns& columns, TableFile& file, const Settings& settings);

/// A column without a label is called after its number.
Columns columnsUnder(const Header& header);
/// For each of the columns, which of the labels is its own.
std::vector<std::optional<std::size_t>> positionsOf(const Columns& columns, const std::vector<std::string>& labels);

} // namespace espalier::formats
