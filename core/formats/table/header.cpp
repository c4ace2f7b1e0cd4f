#include "formats/table/header.h"

#include "base/decimal.h"
#include "base/stated_limits.h"
#include "formats/names.h"

#include <algorithm>

namespace espalier::formats {
namespace {

using Row = Reading::Row;

std::size_t filledCells(const Row& row)
{
    return static_cast<std::size_t>(std::ranges::count_if(row.cells, std::not_fn(isBlank)));
}

bool isNumeral(const std::string& cell)
{
    return decimal::canonical(cell).has_value();
}

std::size_t usedWidth(const Row& row)
{
    return static_cast<std::size_t>(row.cells.rend() - std::find_if_not(row.cells.rbegin(), row.cells.rend(), isBlank));
}

std::optional<std::size_t> rowAt(const Reading& reading, int line)
{
    const auto found = std::ranges::find(reading.head, line, &Row::line);
    return found == reading.head.end() ? std::nullopt : std::optional<std::size_t>(found - reading.head.begin());
}

/// The last rows are the likeliest to be data. Those of a workbook end at their last value.
std::size_t widthOfData(const std::vector<Row>& head)
{
    std::size_t widest = 0;
    std::vector<std::size_t> widths;
    for (std::size_t i = 0; i < head.size(); ++i) {
        widest = std::max(widest, usedWidth(head[i]));
        if (2 * i + 1 >= head.size() && head[i].types.empty())
            widths.push_back(head[i].cells.size());
    }
    std::ranges::sort(widths);
    return widths.empty() ? widest : std::min(widest, std::max<std::size_t>(widths[widths.size() / 2], 2));
}

std::optional<std::size_t> likeliestHeader(const Reading& reading)
{
    const std::size_t width = widthOfData(reading.head);
    const auto isNumber = [](const std::string& cell) { return isBlank(cell) || isNumeral(cell); };
    std::optional<std::size_t> nearly;
    for (std::size_t i = 0; i < reading.head.size(); ++i) {
        const Row& row = reading.head[i];
        if (usedWidth(row) >= width && 2 * filledCells(row) > width) {
            // A row of values that is wider than the labels above it is too long, and no header.
            const bool hasNumber = std::ranges::any_of(row.cells, isNumeral);
            if (nearly && hasNumber)
                return nearly;
            return i > 0 && std::ranges::all_of(row.cells, isNumber) ? std::nullopt : std::optional(i);
        }
        if (!nearly && filledCells(row) > 1 && 2 * filledCells(row) > width &&
            std::ranges::none_of(row.cells, isNumeral))
            nearly = i;
    }
    return reading.head.empty() ? std::nullopt : std::optional<std::size_t>(0);
}

using Merit = std::tuple<bool, std::size_t, std::size_t>;

/// Sheets that hold a table are all as good as each other.
Merit meritOf(const Reading& reading, std::size_t header)
{
    const Row& labels = reading.head[header];
    const bool hasSeveral = filledCells(labels) > 1;
    if (!labels.types.empty())
        return {hasSeveral, 0, 0};
    const auto fitting = std::count_if(reading.head.begin() + static_cast<std::ptrdiff_t>(header), reading.head.end(),
                                       [&](const Row& row) { return row.cells.size() == labels.cells.size(); });
    return {hasSeveral, static_cast<std::size_t>(fitting), labels.cells.size()};
}

[[noreturn]] void refuseWithoutHeader(const TableFile& file, const std::vector<Reading>& readings, int line)
{
    if (!readings.empty() && readings.front().failure)
        throw Failure(*readings.front().failure);
    throw Failure(error("no-header", {file.name(), line},
                        line > 0 ? text("this line is no header") : text("this file has no row that names its columns"),
                        text("add one, or say which line it is with: header 1")));
}

} // namespace

Header headerOfSample(TableFile& file, const Settings& settings)
{
    const std::vector<Reading> readings = file.readings();
    std::optional<Header> best;
    const Reading* rival = nullptr;
    for (const Reading& reading : readings) {
        const auto row = settings.headerLine > 0 ? rowAt(reading, settings.headerLine) : likeliestHeader(reading);
        if (!row)
            continue;
        if (!best || meritOf(reading, *row) > meritOf(best->reading, best->row)) {
            best = Header{reading, *row};
            rival = nullptr;
        } else if (meritOf(reading, *row) == meritOf(best->reading, best->row) &&
                   (!reading.head[*row].types.empty() || reading.head[*row].cells != best->labels())) {
            rival = &reading;
        }
    }
    if (!best)
        refuseWithoutHeader(file, readings, settings.headerLine);
    if (rival)
        throw file.ambiguity(best->reading, *rival);
    return std::move(*best);
}

Header headerWith(const Columns& columns, TableFile& file, const Settings& settings)
{
    const std::vector<Reading> readings = file.readings();
    std::optional<Header> best;
    std::ptrdiff_t most = 0;
    const Reading* rival = nullptr;
    for (const Reading& reading : readings) {
        for (std::size_t row = 0; row < reading.head.size(); ++row) {
            const auto positions = positionsOf(columns, reading.head[row].cells);
            const std::ptrdiff_t found =
                std::ssize(columns) - std::ranges::count(positions, std::optional<std::size_t>());
            const bool isSheet = !reading.head[row].types.empty();
            const bool isCloser = found == most && best && !isSheet && best->reading.name != reading.name &&
                                  meritOf(reading, row) > meritOf(best->reading, best->row);
            if (found > most || isCloser ||
                (found == most && found > 0 && reading.head[row].line == settings.headerLine)) {
                best = Header{reading, row};
                most = found;
                rival = nullptr;
            } else if (found == most && best && isSheet && best->reading.name != reading.name) {
                rival = &reading;
            }
            if (found == std::ssize(columns) && reading.head[row].line >= settings.headerLine)
                break;
        }
    }
    if (rival)
        throw file.ambiguity(best->reading, *rival);
    return best ? std::move(*best) : headerOfSample(file, settings);
}

Columns columnsUnder(const Header& header)
{
    const std::size_t width = usedWidth(header.reading.head[header.row]);
    Columns columns(width);
    StringSet taken;
    for (std::size_t i = 0; i < width; ++i) {
        const std::string_view label = trimmed(header.labels()[i]);
        columns[i].label = header.labels()[i];
        columns[i].name = uniqueNameFor(label.empty() ? "column_" + std::to_string(i + 1) : label, taken);
        std::set<CellType> types;
        for (const Row& row : std::span(header.reading.head).subspan(header.row + 1)) {
            if (i < row.types.size() && !row.cells[i].empty())
                types.insert(row.types[i]);
        }
        if (types.contains(CellType::DateTime))
            types.erase(CellType::Date);
        columns[i].type = types.size() == 1 ? *types.begin() : CellType::Text;
    }
    return columns;
}

std::vector<std::optional<std::size_t>> positionsOf(const Columns& columns, const std::vector<std::string>& labels)
{
    std::vector<std::optional<std::size_t>> positions(columns.size());
    std::vector<bool> isTaken(labels.size());
    const auto pair = [&](std::string (*keyOf)(std::string_view)) {
        std::multimap<std::string, std::size_t> free;
        for (std::size_t i = 0; i < labels.size(); ++i) {
            if (!isTaken[i])
                free.emplace(keyOf(labels[i]), i);
        }
        for (std::size_t i = 0; i < columns.size(); ++i) {
            const std::string key = positions[i] ? "" : keyOf(columns[i].label);
            if (const auto found = free.lower_bound(key); !positions[i] && found != free.end() && found->first == key) {
                positions[i] = found->second;
                isTaken[found->second] = true;
                free.erase(found);
            }
        }
    };
    pair(collapsed);
    pair(foldedLabel);
    return positions;
}

} // namespace espalier::formats
