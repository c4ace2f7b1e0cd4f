#include "formats/table/csv.h"

#include "base/handle.h"
#include "base/text_tools.h"

#include <unicode/ucnv.h>
#include <unicode/unistr.h>

namespace espalier::formats {
namespace {

class CsvWriter : public RowWriter {
public:
    CsvWriter(Sink& sink, const Columns& columns, const CsvStyle& style, Writing writing, const Monitor& monitor)
        : m_sink(sink), m_style(style), m_writing(std::move(writing)), m_monitor(monitor)
    {
        if (UErrorCode status = U_ZERO_ERROR; ucnv_compareNames(style.encoding.c_str(), "UTF-8") != 0) {
            m_converter.reset(ucnv_open(style.encoding.c_str(), &status));
            ucnv_setFromUCallBack(m_converter.get(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
        }
        if (style.hasByteOrderMark)
            write("\xEF\xBB\xBF");
        if (style.hasSeparatorLine)
            writeLine(std::string("sep=") + style.separator + '\n');
        std::vector<std::string> labels;
        std::ranges::transform(columns, std::back_inserter(labels), &Column::label);
        CsvWriter::add(labels);
    }

    void add(const std::vector<std::string>& cells) override
    {
        m_cells = cells;
        for (std::string& cell : m_cells) {
            const std::size_t size = cell.size();
            if (!m_writing.isExact)
                cell = withoutFormula(std::move(cell));
            m_formulas += cell.size() - size;
        }
        writeLine(csvLine(m_cells, m_style.separator));
    }

    void finish() override
    {
        if (m_formulas > 0) {
            m_monitor.report(note("csv-formula", {},
                                  text("cells that got a leading ' so that no spreadsheet runs them: %1", m_formulas),
                                  text("--exact writes them as they are")));
        }
    }

private:
    void writeLine(std::string line)
    {
        if (m_style.endsLinesWithCrLf)
            line.insert(line.size() - 1, "\r");
        write(line);
    }

    void write(std::string_view utf8)
    {
        if (!m_converter)
            return m_sink.write(utf8);
        const icu::UnicodeString wide = icu::UnicodeString::fromUTF8(utf8);
        std::string bytes(UCNV_GET_MAX_BYTES_FOR_STRING(wide.length(), ucnv_getMaxCharSize(m_converter.get())), '\0');
        UErrorCode status = U_ZERO_ERROR;
        bytes.resize(static_cast<std::size_t>(
            wide.extract(bytes.data(), static_cast<std::int32_t>(bytes.size()), m_converter.get(), status)));
        if (U_FAILURE(status) != 0) {
            throw Failure(error("not-writable", m_writing.where,
                                text("%1 lacks a character of the row %2", m_style.encoding, inQuotes(trimmed(utf8))),
                                text("save the target's sample as UTF-8")),
                          Outcome::NoSolution);
        }
        m_sink.write(bytes);
    }

    Sink& m_sink;
    CsvStyle m_style;
    Writing m_writing;
    const Monitor& m_monitor;
    Handle<UConverter, ucnv_close> m_converter; ///< Null for UTF-8.
    std::vector<std::string> m_cells;
    std::size_t m_formulas = 0;
};

} // namespace

std::string withoutFormula(std::string cell)
{
    const bool isSigned = cell.starts_with('+') || cell.starts_with('-');
    if (cell.starts_with('=') || cell.starts_with('@') ||
        (isSigned && cell.find_first_not_of("0123456789 ().,/-", 1) != std::string::npos))
        cell.insert(0, "'");
    return cell;
}

std::unique_ptr<RowWriter> csvWriter(Sink& sink, const Columns& columns, const CsvStyle& style, const Writing& writing,
                                     const Monitor& monitor)
{
    return std::make_unique<CsvWriter>(sink, columns, style, writing, monitor);
}

} // namespace espalier::formats
