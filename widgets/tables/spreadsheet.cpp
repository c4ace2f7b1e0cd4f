#include "widgets/tables/spreadsheet.h"

#include "base/text_tools.h"
#include "widgets/style/strings.h"

#include <QRegularExpression>

namespace espalier::widgets {

std::string spreadsheetSafe(const std::string& text)
{
    static const QRegularExpression formula(R"(\A(?![-+]?\d+(\.\d+)?\z)(\s*[=+\-@]|[\t\r]))");
    return formula.match(toQt(text)).hasMatch() ? '\'' + text : text;
}

SpreadsheetWriter::SpreadsheetWriter(Sink& sink, const std::vector<std::string>& columns) : m_sink(sink)
{
    std::vector<std::string> cells(columns.size());
    std::ranges::transform(columns, cells.begin(), spreadsheetSafe);
    // Without the byte-order mark, spreadsheets take UTF-8 for a legacy code page.
    sink.write("\xEF\xBB\xBF" + csvLine(cells));
}

void SpreadsheetWriter::add(const std::vector<Cell>& row)
{
    std::vector<std::string> cells(row.size());
    std::ranges::transform(row, cells.begin(), spreadsheetSafe, &Cell::text);
    m_sink.write(csvLine(cells));
}

void SpreadsheetWriter::add(const Rows& rows)
{
    for (const std::vector<Cell>& row : rows.rows)
        add(row);
}

} // namespace espalier::widgets
