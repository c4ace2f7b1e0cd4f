#include "formats/table/csv.h"

#include "base/byte_buffer.h"
#include "base/conveyor.h"
#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "formats/table/text_stream.h"

#include <algorithm>
#include <atomic>
#include <csv.h>
#include <map>

namespace espalier::formats {
namespace {

/// Whole rows, and the start of the next.
struct RowBlock {
    ByteBuffer bytes;
    std::vector<std::uint32_t> cellEnds;
    std::vector<std::pair<int, std::size_t>> rows; ///< The line of each, and the cell after its last.

    /// Returns false if a visit did.
    bool visitRows(const RowVisitor& visit) const
    {
        TableRow row;
        std::size_t cell = 0;
        for (std::uint32_t start = 0; const auto& [line, end] : rows) {
            row.line = line;
            row.cells.clear();
            for (; cell < end; start = cellEnds[cell++])
                row.cells.emplace_back(bytes.view().data() + start, cellEnds[cell] - start);
            if (!std::ranges::all_of(row.cells, isBlank) && !visit(row))
                return false;
        }
        return true;
    }
};

/// libcsv, with the lines counted.
class Splitter {
public:
    Splitter(std::string file, const Reading& reading) : m_file(std::move(file))
    {
        csv_init(&m_parser, strict);
        csv_set_delim(&m_parser, static_cast<unsigned char>(reading.name.front()));
        csv_set_blk_size(&m_parser, 1U << 16U);
        if (reading.isPadded)
            csv_set_space_func(&m_parser, [](unsigned char c) { return c == ' ' ? 1 : 0; });
        else
            csv_set_space_func(&m_parser, [](unsigned char /*c*/) { return 0; });
    }
    Splitter(const Splitter&) = delete;
    Splitter& operator=(const Splitter&) = delete;
    ~Splitter() { csv_free(&m_parser); }

    /// An empty piece ends the file.
    void split(std::string_view piece)
    {
        if (piece.empty() && csv_fini(&m_parser, onCell, onRow, this) != 0)
            refuse(text("the quote that opens a cell in this row is never closed"));
        while (!piece.empty()) {
            piece.remove_prefix(csv_parse(&m_parser, piece.data(), piece.size(), onCell, onRow, this));
            if (!piece.empty() && m_parser.quoted != 0)
                refuse(text("a cell in this row goes on after its closing quote"));
            // A quote inside a cell that starts without one is an inch mark, or the like.
            csv_set_opts(&m_parser, CSV_REPALL_NL);
            piece.remove_prefix(csv_parse(&m_parser, piece.data(), piece.empty() ? 0 : 1, onCell, onRow, this));
            csv_set_opts(&m_parser, strict);
        }
        const std::size_t open = m_block.cellEnds.size() - cellsInRows();
        limits::rowSize.enforce(m_block.bytes.size() - bytesInRows() + m_parser.entry_pos + open, {m_file, m_rowLine});
    }

    /// Swaps the whole rows for a block whose memory can be used again.
    void takeRows(RowBlock& block)
    {
        const std::uint32_t bytes = bytesInRows();
        block.bytes.truncate(0);
        block.bytes.append(m_block.bytes.view().substr(bytes));
        block.cellEnds.assign(m_block.cellEnds.begin() + static_cast<std::ptrdiff_t>(cellsInRows()),
                              m_block.cellEnds.end());
        for (std::uint32_t& end : block.cellEnds)
            end -= bytes;
        block.rows.clear();
        std::swap(block, m_block);
    }

private:
    static constexpr unsigned char strict = CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL;

    [[nodiscard]] std::size_t cellsInRows() const { return m_block.rows.empty() ? 0 : m_block.rows.back().second; }
    [[nodiscard]] std::uint32_t bytesInRows() const
    {
        return cellsInRows() == 0 ? 0 : m_block.cellEnds[cellsInRows() - 1];
    }

    [[noreturn]] void refuse(Text what) const
    {
        throw Failure(error("bad-csv", {m_file, m_rowLine}, std::move(what),
                            text("put a cell between quotes as a whole, and double each quote inside it")));
    }

    static void onCell(void* bytes, std::size_t size, void* context)
    {
        RowBlock& block = static_cast<Splitter*>(context)->m_block;
        block.bytes.append({static_cast<const char*>(bytes), size});
        block.cellEnds.push_back(static_cast<std::uint32_t>(block.bytes.size()));
    }

    static void onRow(int ending, void* context)
    {
        auto& self = *static_cast<Splitter*>(context);
        const bool isEmpty = self.m_block.cellEnds.size() == self.cellsInRows();
        const std::string_view own = self.m_block.bytes.view().substr(self.bytesInRows());
        if (!isEmpty)
            self.m_block.rows.emplace_back(self.m_rowLine, self.m_block.cellEnds.size());
        if (!(isEmpty && ending == '\n' && self.m_lastEnding == '\r'))
            self.m_rowLine += 1 + lineFeedsIn(own);
        self.m_lastEnding = ending;
    }

    std::string m_file;
    csv_parser m_parser{};
    RowBlock m_block;
    int m_rowLine = 1;
    int m_lastEnding = 0;
};

/// Whether a space follows each separator of the header, which is taken to be the first row of the commonest width.
bool isPadded(const Reading& reading)
{
    std::map<std::size_t, int> rowsOfWidth;
    for (const Reading::Row& row : reading.head)
        ++rowsOfWidth[row.cells.size()];
    const auto header =
        std::ranges::max_element(reading.head, {}, [&](const auto& row) { return rowsOfWidth[row.cells.size()]; });
    return header != reading.head.end() && header->cells.size() > 1 && !header->cells.front().starts_with(' ') &&
           std::all_of(header->cells.begin() + 1, header->cells.end(),
                       [](const std::string& cell) { return cell.starts_with(' '); });
}

class CsvFile : public TableFile {
public:
    CsvFile(std::filesystem::path path, Settings settings, const Monitor& monitor)
        : m_path(std::move(path)), m_settings(std::move(settings)), m_monitor(monitor), m_spool(m_path, monitor)
    {
        constexpr std::size_t longestHead = 1U << 20U;
        const Monitor quiet{.stop = monitor.stop};
        TextStream stream(m_path, m_settings.encoding, quiet);
        m_name = stream.name();
        while (!m_isWhole && m_head.size() < longestHead &&
               std::ranges::count(m_head, '\n') <= std::ptrdiff_t{2 * rowsInHead}) {
            const std::string_view piece = stream.next();
            m_head += piece;
            m_isWhole = piece.empty();
        }
        const std::string_view first = std::string_view(m_head).substr(0, m_head.find_first_of("\r\n"));
        const std::size_t quotes = first.starts_with('"') ? 1 : 0;
        m_style = {.encoding = stream.encoding().empty() ? "UTF-8" : stream.encoding(),
                   .hasByteOrderMark = stream.hasByteOrderMark(),
                   .hasSeparatorLine =
                       first.size() == 5 + 2 * quotes && asciiLowered(first.substr(quotes, 4)) == "sep=",
                   .endsLinesWithCrLf = m_head.compare(first.size(), 2, "\r\n") == 0};
        if (m_style.hasSeparatorLine)
            m_settings.separator = first[quotes + 4];
    }

    [[nodiscard]] const std::string& name() const override { return m_name; }

    std::vector<Reading> readings() override
    {
        const bool isTabbed = asciiLowered(m_path.filename().string()).find(".tsv") != std::string::npos;
        std::vector<Reading> all;
        for (const char separator : m_settings.separator ? std::string{*m_settings.separator}
                                    : isTabbed           ? "\t,;|"
                                                         : ",;\t|") {
            Reading plain = withHead({.name = {separator}});
            all.push_back(isPadded(plain) ? withHead({.name = {separator}, .isPadded = true}) : std::move(plain));
        }
        return all;
    }

    void forEachRow(const Reading& reading, const RowVisitor& visit) override
    {
        struct Enough {};
        Diagnostics notes;
        std::atomic<double> fraction = -1;
        const Monitor watching{[&](Stage /*stage*/, double read) { fraction = read; },
                               [&](const Diagnostic& each) { notes.push_back(each); }, m_monitor.stop};
        Conveyor<RowBlock> blocks;
        const auto produce = [&] {
            TextStream stream(m_path, m_settings.encoding, watching);
            Splitter splitter(m_name, reading);
            for (bool isDone = false; !isDone; blocks.handOver()) {
                blocks.filling().rows.clear();
                const std::string_view piece = stream.next();
                isDone = piece.empty();
                splitter.split(piece);
                splitter.takeRows(blocks.filling());
            }
            blocks.filling().rows.clear();
        };
        try {
            blocks.run(NewThreadFor::Producer, produce, [&](const RowBlock& block) {
                m_monitor.progress(Stage::Reading, fraction);
                if (!block.visitRows(visit))
                    throw Enough();
            });
        } catch (const Enough&) {
            return;
        }
        for (const Diagnostic& each : notes)
            m_monitor.report(each);
    }

    [[nodiscard]] PlacePtr placeOf(const Reading& /*reading*/, std::optional<std::size_t> column,
                                   std::string_view label) const override
    {
        return column ? placeCalled(text("column %1", label)) : nullptr;
    }

    [[nodiscard]] Failure ambiguity(const Reading& one, const Reading& other) const override
    {
        return Failure(error("ambiguous-file", {m_name, 1},
                             text("both %1 and %2 could be the separator", inQuotes(one.name), inQuotes(other.name)),
                             text("write separator %1 after the file's name", inQuotes(one.name))));
    }

    [[nodiscard]] std::optional<CsvStyle> style(const Reading& reading) const override
    {
        CsvStyle own = m_style;
        own.separator = reading.name.front();
        return own;
    }

private:
    [[nodiscard]] Reading withHead(Reading reading) const
    {
        Splitter splitter(m_name, reading);
        try {
            if (!m_head.empty())
                splitter.split(m_head);
            if (m_isWhole)
                splitter.split({});
        } catch (const Failure& failure) {
            reading.failure = failure;
        }
        RowBlock block;
        splitter.takeRows(block);
        block.visitRows([&](const TableRow& row) {
            if (row.line > 1 || !m_style.hasSeparatorLine)
                reading.head.push_back({row.line, {row.cells.begin(), row.cells.end()}});
            return reading.head.size() < rowsInHead || row.line < m_settings.headerLine;
        });
        return reading;
    }

    std::filesystem::path m_path;
    Settings m_settings;
    const Monitor& m_monitor;
    Spool m_spool;
    std::string m_name;
    std::string m_head;
    bool m_isWhole = false;
    CsvStyle m_style;
};

} // namespace

std::unique_ptr<TableFile> openCsv(const std::filesystem::path& file, const Settings& settings, const Monitor& monitor)
{
    return std::make_unique<CsvFile>(file, settings, monitor);
}

} // namespace espalier::formats
