#pragma once

#include "formats/events.h"
#include "formats/format.h"

/// What CSV files and the sheets of workbooks have in common.
namespace espalier::formats {

struct TableRow {
    int line = 0; ///< On which it starts.
    std::vector<std::string_view> cells;
};
/// Returns whether to go on. Empty rows are left out.
using RowVisitor = std::function<bool(const TableRow&)>;

enum class CellType { Text, Number, Date, DateTime, Boolean };

struct Column {
    std::string label;
    std::string name; ///< Of its elements.
    CellType type = CellType::Text;
    bool mayBeAbsent = false; ///< From the header of an input.
};
using Columns = std::vector<Column>;

/// One way to read a file: with one separator, or one of its sheets.
struct Reading {
    struct Row {
        int line = 0;
        std::vector<std::string> cells;
        std::vector<CellType> types; ///< Only a workbook has them.
    };

    std::string name;      ///< The separator or the sheet.
    std::vector<Row> head; ///< Its first rows.
    std::optional<Failure> failure;
    bool isPadded = false; ///< Whether the spaces beside a separator belong to no cell.
};

/// How a CSV file is spelt, so that another can be written like it.
struct CsvStyle {
    char separator = ',';
    std::string encoding = "UTF-8";
    bool hasByteOrderMark = false;
    bool hasSeparatorLine = false;
    bool endsLinesWithCrLf = false;
};

/// A file of rows.
class TableFile {
public:
    static constexpr std::size_t rowsInHead = 100;

    virtual ~TableFile() = default;

    [[nodiscard]] virtual const std::string& name() const = 0;
    /// Those that the settings leave open, the likeliest first.
    virtual std::vector<Reading> readings() = 0;
    virtual void forEachRow(const Reading& reading, const RowVisitor& visit) = 0;
    /// Of the cells in a column, or without one of a whole row.
    [[nodiscard]] virtual PlacePtr placeOf(const Reading& reading, std::optional<std::size_t> column,
                                           std::string_view label) const = 0;
    /// What to say where these two readings fit equally well.
    [[nodiscard]] virtual Failure ambiguity(const Reading& one, const Reading& other) const = 0;
    /// Of a CSV file that has been read so.
    [[nodiscard]] virtual std::optional<CsvStyle> style(const Reading& /*reading*/) const { return std::nullopt; }
};

class RowWriter {
public:
    virtual ~RowWriter() = default;
    /// An absent cell is empty.
    virtual void add(const std::vector<std::string>& cells) = 0;
    virtual void finish() = 0;
};

} // namespace espalier::formats
