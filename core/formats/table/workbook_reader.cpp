#include "formats/table/workbook.h"

#include "base/stated_limits.h"
#include "formats/names.h"
#include "formats/table/cell_values.h"
#include "formats/table/package.h"

#include <algorithm>
#include <charconv>
#include <utility>

namespace espalier::formats {
namespace {

using Tag = Package::Tag;

/// Gathers the runs of a text, without the readings that Japanese has above them.
struct RichText {
    void start(const Tag& tag) { isPhonetic = isPhonetic || tag.is("rPh"); }
    void end(std::string_view element, const std::string& run)
    {
        isPhonetic = isPhonetic && element != "rPh";
        if (element == "t" && !isPhonetic)
            text += run;
    }

    std::string text;
    bool isPhonetic = false;
};

std::size_t columnOfCell(std::string_view reference)
{
    std::size_t number = 0;
    for (const char letter : reference.substr(0, std::min<std::size_t>(reference.find_first_of("0123456789"), 4)))
        number = number * 26 + static_cast<std::size_t>((letter & ~' ') - 'A' + 1);
    return std::clamp<std::size_t>(number, 1, limits::tableColumns.most + 1) - 1;
}

class Workbook : public TableFile {
public:
    Workbook(const std::filesystem::path& file, Settings settings, const Monitor& monitor)
        : m_package(file, monitor), m_settings(std::move(settings))
    {
        const std::string main = m_package.relationsOf("")["officeDocument"];
        auto parts = m_package.relationsOf(main);
        m_package.read(main, {[&](const Tag& tag) {
                           if (tag.is("workbookPr") && !tag["date1904"].empty())
                               m_countsFrom1904 = tag["date1904"] == "1" || tag["date1904"] == "true";
                           if (tag.is("sheet"))
                               m_sheets.push_back({std::string(tag["name"]), parts[std::string(tag["id"])],
                                                   !tag["state"].empty() && tag["state"] != "visible"});
                       }});
        if (parts.contains("styles"))
            readStyles(parts["styles"]);
        if (parts.contains("sharedStrings"))
            readSharedTexts(parts["sharedStrings"]);
    }

    [[nodiscard]] const std::string& name() const override { return m_package.name(); }

    std::vector<Reading> readings() override
    {
        std::vector<Reading> all;
        for (const Sheet& sheet : m_sheets) {
            if (m_settings.sheet.empty() ? sheet.isHidden : foldedLabel(sheet.name) != foldedLabel(m_settings.sheet))
                continue;
            Reading& reading = all.emplace_back(Reading{sheet.name});
            readRows(sheet, false, [&](const Reading::Row& row) {
                reading.head.push_back(row);
                return reading.head.size() < rowsInHead || row.line < m_settings.headerLine;
            });
        }
        if (all.empty() && !m_settings.sheet.empty()) {
            std::vector<std::string> names;
            std::ranges::transform(m_sheets, std::back_inserter(names), &Sheet::name);
            throw Failure(error("no-sheet", {name()}, text("this workbook has no sheet %1", inQuotes(m_settings.sheet)),
                                text("choose from: %1", listed(names))));
        }
        return all;
    }

    void forEachRow(const Reading& reading, const RowVisitor& visit) override
    {
        TableRow views;
        readRows(*std::ranges::find(m_sheets, reading.name, &Sheet::name), true, [&](const Reading::Row& row) {
            views.line = row.line;
            views.cells.assign(row.cells.begin(), row.cells.end());
            return visit(views);
        });
    }

    [[nodiscard]] PlacePtr placeOf(const Reading& reading, std::optional<std::size_t> column,
                                   std::string_view /*label*/) const override
    {
        return column ? cellIn(reading.name, *column) : placeCalled(text("sheet %1, row ", reading.name), true);
    }

    [[nodiscard]] Failure ambiguity(const Reading& one, const Reading& other) const override
    {
        return Failure(error("ambiguous-file", {name()},
                             text("the sheets %1 and %2 could both be meant", inQuotes(one.name), inQuotes(other.name)),
                             text("write sheet %1 after the file's name", inQuotes(one.name))));
    }

private:
    struct Sheet {
        std::string name;
        std::string part;
        bool isHidden = false;
    };

    struct Cell {
        std::size_t column = 0;
        std::string kind;
        NumberStyle style;
        std::optional<std::string> stored;
        RichText inside;
        bool isFormula = false;
    };

    static PlacePtr cellIn(const std::string& sheet, std::size_t column)
    {
        return placeCalled(text("sheet %1, cell %2", sheet, columnLetters(column)), true);
    }

    void readStyles(const std::string& part)
    {
        std::map<int, std::string> codes;
        bool isOfCells = false;
        m_package.read(
            part, {[&](const Tag& tag) {
                       isOfCells = isOfCells || tag.is("cellXfs");
                       const int id = tag.number("numFmtId");
                       if (tag.is("numFmt"))
                           codes.emplace(id, tag["formatCode"]);
                       else if (tag.is("xf") && isOfCells)
                           m_styles.push_back(NumberStyle::of(id, codes[id]));
                   },
                   [&](std::string_view element, std::string&) { isOfCells = isOfCells && element != "cellXfs"; }});
    }

    void readSharedTexts(const std::string& part)
    {
        RichText entry;
        m_package.read(part, {[&](const Tag& tag) { entry.start(tag); },
                              [&](std::string_view element, const std::string& run) {
                                  entry.end(element, run);
                                  if (element != "si")
                                      return;
                                  m_shared += withoutCellEscapes(std::exchange(entry.text, {}));
                                  m_sharedStarts.push_back(static_cast<std::uint32_t>(m_shared.size()));
                                  limits::sharedTexts.enforce(m_shared.size() + 4 * m_sharedStarts.size(), {name()});
                              }});
    }

    [[nodiscard]] std::optional<std::string> sharedText(std::string_view number) const
    {
        std::size_t index = m_sharedStarts.size();
        std::from_chars(number.begin(), number.end(), index);
        if (index >= m_sharedStarts.size() - 1)
            return std::nullopt;
        return m_shared.substr(m_sharedStarts[index], m_sharedStarts[index + 1] - m_sharedStarts[index]);
    }

    /// Nothing if the cell should have a value and has none.
    [[nodiscard]] std::optional<std::pair<std::string, CellType>> valueOf(Cell& cell) const
    {
        if (cell.kind == "inlineStr")
            return std::pair(withoutCellEscapes(std::move(cell.inside.text)), CellType::Text);
        if (!cell.stored || (cell.stored->empty() && cell.kind != "str"))
            return cell.isFormula ? std::nullopt : std::optional(std::pair("", CellType::Text));
        if (cell.kind == "s") {
            const std::optional<std::string> shared = sharedText(*cell.stored);
            return shared ? std::optional(std::pair(*shared, CellType::Text)) : std::nullopt;
        }
        if (cell.kind == "b")
            return std::pair(*cell.stored == "0" ? "false" : "true", CellType::Boolean);
        if (cell.kind == "d" && !cell.style.showsClock && cell.stored->find("T00:00:00") == 10)
            return std::pair(cell.stored->substr(0, 10), CellType::Date);
        if (cell.kind.empty() || cell.kind == "n")
            return valueOfNumber(trimmed(*cell.stored), cell.style, m_countsFrom1904);
        return std::pair(withoutCellEscapes(*cell.stored), CellType::Text);
    }

    void addCell(Cell& cell, const Sheet& sheet, bool isStrict, Reading::Row& row) const
    {
        auto value = valueOf(cell);
        if (!value && isStrict) {
            throw Failure(error("bad-workbook", spanAt(name(), row.line, cellIn(sheet.name, cell.column)),
                                text("this cell has a formula or a reference, but no stored value"),
                                text("open the workbook in a spreadsheet, and save it again")));
        }
        if (!value || value->first.empty())
            return;
        limits::tableColumns.enforce(cell.column + 1, {name(), row.line});
        row.cells.resize(std::max(row.cells.size(), cell.column + 1));
        row.types.resize(row.cells.size());
        std::tie(row.cells[cell.column], row.types[cell.column]) = std::move(*value);
    }

    void readRows(const Sheet& sheet, bool isStrict, const std::function<bool(const Reading::Row&)>& visit)
    {
        struct Enough {};
        Reading::Row row;
        Cell cell;
        std::size_t nextColumn = 0;
        const auto start = [&](const Tag& tag) {
            cell.inside.start(tag);
            cell.isFormula = cell.isFormula || tag.is("f");
            if (tag.is("row")) {
                row = {tag["r"].empty() ? row.line + 1 : tag.number("r")};
                nextColumn = 0;
            } else if (tag.is("c")) {
                const auto style = static_cast<std::size_t>(tag.number("s"));
                cell = {tag["r"].empty() ? nextColumn : columnOfCell(tag["r"]), std::string(tag["t"]),
                        style < m_styles.size() ? m_styles[style] : NumberStyle()};
                nextColumn = cell.column + 1;
            }
        };
        const auto end = [&](std::string_view element, std::string& content) {
            cell.inside.end(element, content);
            if (element == "v")
                cell.stored = std::move(content);
            else if (element == "c")
                addCell(cell, sheet, isStrict, row);
            else if (element == "row" && !std::ranges::all_of(row.cells, isBlank) && !visit(row))
                throw Enough();
        };
        try {
            m_package.read(sheet.part, {start, end});
        } catch (const Enough&) {
            return;
        }
    }

    Package m_package;
    Settings m_settings;
    std::vector<Sheet> m_sheets;
    bool m_countsFrom1904 = false;
    std::vector<NumberStyle> m_styles;
    std::string m_shared;
    std::vector<std::uint32_t> m_sharedStarts{0};
};

} // namespace

std::unique_ptr<TableFile> openWorkbook(const std::filesystem::path& file, const Settings& settings,
                                        const Monitor& monitor)
{
    return std::make_unique<Workbook>(file, settings, monitor);
}

} // namespace espalier::formats
