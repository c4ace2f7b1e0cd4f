#include "project/row_printer.h"

#include "base/text_tools.h"

#include <algorithm>
#include <utility>

namespace espalier {
namespace {

std::string jsonString(std::string_view value)
{
    constexpr std::string_view hex = "0123456789abcdef";
    std::string result = "\"";
    for (const char c : value) {
        const auto code = static_cast<unsigned char>(c);
        if (c == '\n')
            result += "\\n";
        else if (code < ' ')
            result.append("\\u00").append({hex[code / hex.size()], hex[code % hex.size()]});
        else
            result.append(c == '"' || c == '\\' ? "\\" : "") += c;
    }
    return result + '"';
}

} // namespace

std::string spreadsheetSafe(std::string cell)
{
    const bool isSigned = cell.starts_with('+') || cell.starts_with('-');
    if (cell.starts_with('=') || cell.starts_with('@') ||
        (isSigned && cell.find_first_not_of("0123456789 ().,/-", 1) != std::string::npos))
        cell.insert(0, "'");
    return cell;
}

RowPrinter::RowPrinter(Sink& sink, RowFormat format, std::vector<std::string> columns, std::vector<bool> numeric)
    : m_sink(sink), m_format(format), m_columns(std::move(columns)), m_numeric(std::move(numeric))
{
    if (format == RowFormat::SpreadsheetCsv)
        sink.write("\xEF\xBB\xBF");
    if (format != RowFormat::Json) {
        addCsv(m_columns);
        return;
    }
    m_numeric.resize(m_columns.size());
    // Readers of JSON keep only one of two members with the same name.
    StringSet taken;
    for (std::string& column : m_columns) {
        std::string name = column;
        for (int number = 2; !taken.insert(name).second; ++number)
            name = column + '_' + std::to_string(number);
        column = jsonString(name);
    }
}

void RowPrinter::add(const std::vector<Cell>& row)
{
    std::vector<std::string> cells(row.size());
    if (m_format != RowFormat::Json) {
        std::ranges::transform(row, cells.begin(), &Cell::text);
        addCsv(std::move(cells));
        return;
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
        const bool isMissing = row[i].kind == Cell::Kind::Missing;
        cells[i] = m_columns[i] + ": " + (isMissing ? "null" : m_numeric[i] ? row[i].text : jsonString(row[i].text));
    }
    m_sink.write((std::exchange(m_hasRows, true) ? ",\n  {" : "[\n  {") + joined(cells, ", ") + '}');
}

void RowPrinter::addCsv(std::vector<std::string> cells)
{
    for (std::string& cell : cells) {
        const std::size_t size = cell.size();
        if (m_format != RowFormat::ExactCsv)
            cell = spreadsheetSafe(std::move(cell));
        m_formulas += cell.size() - size;
    }
    m_sink.write(csvLine(cells));
}

void RowPrinter::finish(const Monitor& monitor)
{
    if (m_formulas > 0) {
        monitor.report(note("csv-formula", {},
                            text("cells that got a leading ' so that no spreadsheet runs them: %1", m_formulas),
                            text("--exact writes them as they are")));
    }
    if (m_format == RowFormat::Json)
        m_sink.write(m_hasRows ? "\n]\n" : "[]\n");
}

void printRows(const Rows& rows, Sink& sink, RowFormat format, const Monitor& monitor)
{
    RowPrinter printer(sink, format, rows.columns);
    for (const std::vector<Cell>& row : rows.rows)
        printer.add(row);
    printer.finish(monitor);
}

} // namespace espalier
