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

RowPrinter::RowPrinter(Sink& sink, RowFormat format, std::vector<std::string> columns, std::vector<bool> numeric)
    : m_sink(sink), m_format(format), m_columns(std::move(columns)), m_numeric(std::move(numeric))
{
    if (format == RowFormat::Csv) {
        sink.write(csvLine(m_columns));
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
    if (m_format == RowFormat::Csv) {
        std::ranges::transform(row, cells.begin(), &Cell::text);
        m_sink.write(csvLine(cells));
        return;
    }
    for (std::size_t i = 0; i < row.size(); ++i) {
        const bool isMissing = row[i].kind == Cell::Kind::Missing;
        cells[i] = m_columns[i] + ": " + (isMissing ? "null" : m_numeric[i] ? row[i].text : jsonString(row[i].text));
    }
    m_sink.write((std::exchange(m_hasRows, true) ? ",\n  {" : "[\n  {") + joined(cells, ", ") + '}');
}

void RowPrinter::finish()
{
    if (m_format == RowFormat::Json)
        m_sink.write(m_hasRows ? "\n]\n" : "[]\n");
}

void printRows(const Rows& rows, Sink& sink, RowFormat format)
{
    RowPrinter printer(sink, format, rows.columns);
    for (const std::vector<Cell>& row : rows.rows)
        printer.add(row);
    printer.finish();
}

} // namespace espalier
