#include "formats/table/workbook.h"

#include "base/decimal.h"
#include "base/handle.h"
#include "base/stated_limits.h"
#include "formats/local_file.h"
#include "schema/moment.h"
#include "schema/primitives.h"

#include <charconv>
#include <utility>
#include <xlsxwriter.h>

namespace espalier::formats {
namespace {

class WorkbookWriter : public RowWriter {
public:
    WorkbookWriter(Sink& sink, Columns columns, const std::string& sheet, Span where)
        : m_sink(sink), m_columns(std::move(columns)), m_where(std::move(where)), m_widths(m_columns.size())
    {
        std::string scratch = m_folder.path();
        lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = scratch.data()};
        m_book.reset(workbook_new_opt(file().c_str(), &options));
        const bool isNamed =
            !sheet.empty() && workbook_validate_sheet_name(m_book.get(), sheet.c_str()) == LXW_NO_ERROR;
        m_sheet = workbook_add_worksheet(m_book.get(), isNamed ? sheet.c_str() : nullptr);
        require(m_sheet ? LXW_NO_ERROR : LXW_ERROR_CREATING_TMPFILE);
        // The same input gives the same bytes.
        constexpr std::time_t year2000 = 946'684'800;
        lxw_doc_properties properties{.created = year2000};
        workbook_set_properties(m_book.get(), &properties);
        lxw_format* bold = workbook_add_format(m_book.get());
        format_set_bold(bold);
        worksheet_freeze_panes(m_sheet, 1, 0);
        for (std::size_t column = 0; column < m_columns.size(); ++column)
            writeText(column, m_columns[column].label, bold);
    }

    void add(const std::vector<std::string>& cells) override
    {
        limits::workbookRows.enforce(++m_row + 1, m_where);
        for (std::size_t column = 0; column < cells.size(); ++column) {
            if (!cells[column].empty() && !writeTyped(column, trimmed(cells[column])))
                writeText(column, cells[column], nullptr);
            m_widths[column] = std::max(m_widths[column], codePointCount(cells[column]));
        }
    }

    void finish() override
    {
        constexpr std::size_t widest = 60;
        for (std::size_t column = 0; column < m_columns.size(); ++column) {
            const std::size_t width =
                std::min(widest, std::max(m_widths[column], codePointCount(m_columns[column].label)));
            worksheet_set_column(m_sheet, at(column), at(column), static_cast<double>(width + 2), nullptr);
        }
        require(workbook_close(m_book.release()));
        copyTo(m_sink, file());
    }

private:
    static lxw_col_t at(std::size_t column) { return static_cast<lxw_col_t>(column); }
    [[nodiscard]] std::filesystem::path file() const { return m_folder.path() / "book.xlsx"; }

    void require(lxw_error outcome) const
    {
        if (outcome != LXW_NO_ERROR) {
            throw Failure(error("not-writable", m_where,
                                text("row %1 of the workbook cannot be written: %2", m_row + 1, lxw_strerror(outcome)),
                                text("write CSV instead")));
        }
    }

    lxw_format* styleFor(const std::string& code)
    {
        lxw_format*& style = m_styles[code];
        if (!style)
            format_set_num_format(style = workbook_add_format(m_book.get()), code.c_str());
        return style;
    }

    /// A spreadsheet would read _x0041_ as a letter, and the library takes a text in <r>…</r> for markup.
    void writeText(std::size_t column, std::string cell, lxw_format* style)
    {
        for (std::size_t next = 0; (next = cell.find("_x", next)) != std::string::npos; next += 2) {
            if (next + 6 < cell.size() && cell[next + 6] == '_')
                cell.insert(std::exchange(next, next + 6), "_x005F");
        }
        if (cell.starts_with("<r>"))
            cell.replace(0, 1, "_x003C_");
        require(worksheet_write_string(m_sheet, m_row, at(column), cell.c_str(), style));
    }

    bool writeNumber(std::size_t column, std::string_view numeral)
    {
        constexpr std::size_t mostDigits = 15;
        const schema::DecimalDigits digits(numeral);
        const std::string_view plain = numeral.substr(numeral.starts_with('-') ? 1 : 0);
        const bool hasLeadingZero = plain.size() > 1 && plain[0] == '0' && plain[1] != '.';
        double number = 0;
        if (!schema::primitiveNamed("decimal").isLiteral(numeral) || hasLeadingZero ||
            digits.whole.size() + digits.fraction.size() > mostDigits ||
            std::from_chars(numeral.begin(), numeral.end(), number).ptr != numeral.end())
            return false;
        const std::size_t places = plain.size() - std::min(plain.find('.'), plain.size() - 1) - 1;
        require(worksheet_write_number(
            m_sheet, m_row, at(column), number,
            styleFor(places == 0 ? "0" : "0." + std::string(std::min(places, mostDigits), '0'))));
        return true;
    }

    /// A workbook has no zones, and miscounts the days before March 1900.
    bool writeMoment(std::size_t column, std::string_view literal)
    {
        using namespace std::chrono_literals;
        const bool hasClock = literal.find('T') != std::string_view::npos;
        const auto moment = readMoment(hasClock ? schema::MomentForm::DateTime : schema::MomentForm::Date, literal);
        if (!moment || moment->zone || !moment->fraction.empty() ||
            moment->day < std::chrono::sys_days(1900y / 3 / 1) || moment->day > std::chrono::sys_days(9999y / 12 / 31))
            return false;
        const std::chrono::duration<double, std::chrono::days::period> serial =
            moment->day - std::chrono::sys_days(1899y / 12 / 30) + moment->time;
        require(worksheet_write_number(m_sheet, m_row, at(column), serial.count(),
                                       styleFor(hasClock ? "yyyy-mm-dd hh:mm:ss" : "yyyy-mm-dd")));
        return true;
    }

    bool writeTyped(std::size_t column, std::string_view cell)
    {
        switch (cell.empty() ? CellType::Text : m_columns[column].type) {
        case CellType::Number: return writeNumber(column, cell);
        case CellType::Date:
        case CellType::DateTime: return writeMoment(column, cell);
        case CellType::Boolean:
            return schema::primitiveNamed("boolean").isLiteral(cell) &&
                   worksheet_write_boolean(m_sheet, m_row, at(column), cell == "true" || cell == "1" ? 1 : 0,
                                           nullptr) == LXW_NO_ERROR;
        default: return false;
        }
    }

    Sink& m_sink;
    Columns m_columns;
    Span m_where;
    TemporaryFolder m_folder;
    Handle<lxw_workbook, workbook_close> m_book;
    lxw_worksheet* m_sheet = nullptr;
    std::map<std::string, lxw_format*> m_styles;
    std::vector<std::size_t> m_widths;
    lxw_row_t m_row = 0;
};

} // namespace

std::unique_ptr<RowWriter> workbookWriter(Sink& sink, const Columns& columns, const std::string& sheet,
                                          const Span& where)
{
    return std::make_unique<WorkbookWriter>(sink, columns, sheet, where);
}

} // namespace espalier::formats
