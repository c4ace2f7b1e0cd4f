#pragma once

#include "project/run.h"

namespace espalier {

enum class RowFormat {
    Csv,            ///< With a header, and each cell spreadsheetSafe(). A missing value is empty.
    Json,           ///< An array with an object for each row. A missing value is null.
    ExactCsv,       ///< With each cell as it is.
    SpreadsheetCsv, ///< Csv after a byte-order mark, without which spreadsheets take UTF-8 for a legacy code page.
    Workbook,       ///< An .xlsx file, whose texts are never formulas.
};

/// The cell, after a ' if a spreadsheet would run it as a formula.
std::string spreadsheetSafe(std::string cell);

/// Writes rows one at a time.
class RowPrinter {
public:
    /// JSON and a workbook have the values of the `numeric` columns as numbers, and all others as texts.
    RowPrinter(Sink& sink, RowFormat format, std::vector<std::string> columns, std::vector<bool> numeric = {});
    RowPrinter(RowPrinter&& other) noexcept;
    ~RowPrinter();

    void add(const std::vector<Cell>& row);
    /// The monitor gets a note if cells were changed.
    void finish(const Monitor& monitor = {});

private:
    struct State;
    std::unique_ptr<State> m_state;
};

void printRows(const Rows& rows, Sink& sink, RowFormat format, const Monitor& monitor = {});

} // namespace espalier
