#include "project/row_printer.h"

#include "base/text_tools.h"
#include "formats/json/value.h"
#include "formats/table/csv.h"
#include "formats/table/workbook.h"

#include <utility>

namespace espalier {

namespace json = formats::json;

struct RowPrinter::State {
    Sink& sink;
    formats::Columns columns;
    Monitor monitor;
    std::unique_ptr<formats::RowWriter> table; ///< Null for JSON.
    bool hasRows = false;
};

std::string spreadsheetSafe(std::string cell)
{
    return formats::withoutFormula(std::move(cell));
}

RowPrinter::RowPrinter(Sink& sink, RowFormat format, std::vector<std::string> columns, std::vector<bool> numeric)
    : m_state(std::make_unique<State>(State{sink}))
{
    numeric.resize(columns.size());
    // Readers of JSON keep only one of two members with the same name.
    StringSet taken;
    for (std::size_t i = 0; i < columns.size(); ++i) {
        std::string key = columns[i];
        for (int number = 2; !taken.insert(key).second; ++number)
            key = columns[i] + '_' + std::to_string(number);
        m_state->columns.push_back(
            {std::move(columns[i]), key, numeric[i] ? formats::CellType::Number : formats::CellType::Text});
    }
    if (format == RowFormat::Workbook) {
        m_state->table = formats::workbookWriter(sink, m_state->columns, {}, {});
    } else if (format != RowFormat::Json) {
        m_state->table =
            formats::csvWriter(sink, m_state->columns, {.hasByteOrderMark = format == RowFormat::SpreadsheetCsv},
                               {.isExact = format == RowFormat::ExactCsv}, m_state->monitor);
    }
}

RowPrinter::RowPrinter(RowPrinter&& other) noexcept = default;
RowPrinter::~RowPrinter() = default;

void RowPrinter::add(const std::vector<Cell>& row)
{
    if (m_state->table) {
        std::vector<std::string> cells(row.size());
        std::ranges::transform(row, cells.begin(), &Cell::text);
        m_state->table->add(cells);
        return;
    }
    json::Value object{json::Object};
    for (std::size_t i = 0; i < row.size(); ++i) {
        const formats::Column& column = m_state->columns[i];
        const bool isNumber = column.type == formats::CellType::Number && json::isNumeral(row[i].text);
        object.children.push_back({row[i].kind == Cell::Kind::Missing ? json::Null
                                   : isNumber                         ? json::Number
                                                                      : json::String,
                                   0, row[i].text, column.name});
    }
    m_state->sink.write(std::exchange(m_state->hasRows, true) ? ",\n  " : "[\n  ");
    print(object, json::Layout::OneLine, m_state->sink);
}

void RowPrinter::finish(const Monitor& monitor)
{
    m_state->monitor = monitor;
    if (m_state->table)
        m_state->table->finish();
    else
        m_state->sink.write(m_state->hasRows ? "\n]\n" : "[]\n");
}

void printRows(const Rows& rows, Sink& sink, RowFormat format, const Monitor& monitor)
{
    RowPrinter printer(sink, format, rows.columns);
    for (const std::vector<Cell>& row : rows.rows)
        printer.add(row);
    printer.finish(monitor);
}

} // namespace espalier
