#pragma once

#include "project/run.h"

namespace espalier::widgets {

/// The text of a cell such that a spreadsheet will not take it for a formula.
std::string spreadsheetSafe(const std::string& text);

/// Writes CSV that is safe to open in a spreadsheet.
class SpreadsheetWriter {
public:
    SpreadsheetWriter(Sink& sink, const std::vector<std::string>& columns);

    void add(const std::vector<Cell>& row);
    void add(const Rows& rows);

private:
    Sink& m_sink;
};

} // namespace espalier::widgets
