#pragma once

#include "project/run.h"

namespace espalier {

enum class RowFormat {
    Csv,  ///< With a header. A missing value is empty.
    Json, ///< An array with an object for each row. A missing value is null.
};

/// Writes rows one at a time.
class RowPrinter {
public:
    /// JSON has the values of the `numeric` columns as numbers, and all others as strings.
    RowPrinter(Sink& sink, RowFormat format, std::vector<std::string> columns, std::vector<bool> numeric = {});

    void add(const std::vector<Cell>& row);
    void finish();

private:
    Sink& m_sink;
    RowFormat m_format;
    std::vector<std::string> m_columns;
    std::vector<bool> m_numeric;
    bool m_hasRows = false;
};

void printRows(const Rows& rows, Sink& sink, RowFormat format);

} // namespace espalier
