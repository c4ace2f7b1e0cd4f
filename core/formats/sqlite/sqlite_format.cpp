#include "formats/sqlite/sqlite_format.h"

#include "base/decimal.h"
#include "formats/events.h"
#include "formats/local_file.h"
#include "formats/sqlite/tables.h"
#include "relational/sql_printer.h"
#include "schema/violations.h"

#include <array>
#include <charconv>
#include <cmath>

namespace espalier::formats {
namespace {

using sqlite::Table;
using sqlite::TableColumn;

/// Read-only, and in one transaction, so that all tables are of one moment.
struct OpenDatabase {
    OpenDatabase(const std::filesystem::path& path, const Monitor& monitor)
        : file(path), database(file.path(), sql::Database::Access::Read, file.name())
    {
        database.watch(monitor.stop);
        database.executeScript("PRAGMA trusted_schema = OFF; BEGIN");
    }

    LocalFile file;
    sql::Database database;
};

/// A real has the digits that it needs to be read back, and a mark before them.
std::string readingOf(const std::string& column)
{
    return "CASE typeof(" + column + ") WHEN 'real' THEN 'r' || quote(" + column + ") WHEN 'blob' THEN 't' || hex(" +
           column + ") ELSE 't' || " + column + " END";
}

std::string shortestOf(std::string_view digits)
{
    double number = 0;
    if (std::from_chars(digits.begin(), digits.end(), number).ec != std::errc() || !std::isfinite(number))
        return digits.starts_with('-') ? "-INF" : "INF";
    std::array<char, 32> shortest{};
    return *decimal::canonical({shortest.data(), std::to_chars(shortest.begin(), shortest.end(), number).ptr});
}

std::string bytesOfHex(std::string_view hex)
{
    std::string bytes(hex.size() / 2, '\0');
    for (std::size_t i = 0; i < bytes.size(); ++i)
        std::from_chars(&hex[2 * i], &hex[2 * i] + 2, reinterpret_cast<unsigned char&>(bytes[i]), 16);
    return bytes;
}

/// What makes a database like the sample.
struct Definitions {
    std::vector<std::string> beforeRows;
    std::vector<std::string> afterRows; ///< Triggers, which would else change the rows.
};

class DatabaseWriter : public xml::Handler {
public:
    DatabaseWriter(const std::vector<Table>& tables, const Definitions& definitions, Sink& sink, Span where)
        : m_tables(tables), m_definitions(definitions), m_sink(sink), m_where(std::move(where)),
          m_database(std::in_place, file(), sql::Database::Access::Write, m_where.file)
    {
        m_database->executeScript(
            "PRAGMA trusted_schema = OFF; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
        for (const std::string& statement : definitions.beforeRows)
            m_database->prepare(statement).step();
    }

    void startElement(const xml::StartTag& tag) override
    {
        if (++m_depth == 2)
            m_table = &*std::ranges::find(m_tables, tag.name.local, &Table::name);
        else if (m_depth == 3)
            m_cells.emplace_back(&*std::ranges::find(m_table->columns, tag.name.local, &TableColumn::name), "");
    }

    void characters(std::string_view text) override
    {
        if (m_depth == 3)
            m_cells.back().second += text;
    }

    void endElement() override
    {
        if (m_depth-- == 2)
            insertRow();
    }

    void endDocument() override
    {
        if (sql::Cursor broken = m_database->prepare("PRAGMA foreign_key_check"); broken.step())
            refuse(broken.text(0), text("it refers to no row of %1", broken.text(2)).str());
        for (const std::string& statement : m_definitions.afterRows)
            m_database->prepare(statement).step();
        m_database->executeScript("COMMIT");
        m_database.reset();
        copyTo(m_sink, file());
    }

private:
    [[nodiscard]] std::filesystem::path file() const { return m_folder.path() / "result.sqlite"; }

    [[noreturn]] void refuse(std::string_view table, std::string_view reason) const
    {
        throw Failure(error("no-solution", m_where,
                            text("no solution: the table %1 does not take a row: %2", table, reason),
                            text("change the rules, or the source")),
                      Outcome::NoSolution);
    }

    void insertRow()
    {
        std::vector<std::string> names;
        std::vector<std::string> places;
        std::erase_if(m_cells, [](const auto& cell) { return cell.first->isComputed; });
        for (auto& [column, value] : m_cells) {
            using Type = TableColumn::Type;
            names.push_back(sql::identifier(column->label));
            places.emplace_back(column->type == Type::Blob ? "CAST(? AS BLOB)" : "?");
            if (column->type != Type::Text)
                value = column->type == Type::Blob ? bytesOfHex(trimmed(value)) : std::string(trimmed(value));
            std::int64_t whole = 0;
            if (column->type == Type::Integer &&
                std::from_chars(value.data(), value.data() + value.size(), whole).ec == std::errc::result_out_of_range)
                refuse(m_table->label, text("%1 is too large for an integer", value).str());
        }
        const std::string cells =
            names.empty() ? " DEFAULT VALUES" : " (" + joined(names, ", ") + ") VALUES (" + joined(places, ", ") + ')';
        try {
            sql::Cursor& insert = m_database->cached("INSERT OR ABORT INTO " + sql::identifier(m_table->label) + cells);
            for (std::size_t i = 0; i < m_cells.size(); ++i)
                insert.bind(static_cast<int>(i), std::string_view(m_cells[i].second));
            insert.step();
        } catch (const Failure& failure) {
            const Text& what = failure.diagnostics().front().what;
            refuse(m_table->label, what.arguments.empty() ? what.str() : what.arguments.back());
        }
        m_cells.clear();
    }

    const std::vector<Table>& m_tables;
    const Definitions& m_definitions;
    Sink& m_sink;
    Span m_where;
    TemporaryFolder m_folder;
    std::optional<sql::Database> m_database;
    const Table* m_table = nullptr;
    std::vector<std::pair<const TableColumn*, std::string>> m_cells;
    int m_depth = 0;
};

class SqliteFormat : public Format {
public:
    SqliteFormat(sql::Database& sample, Settings settings)
        : tables(sqlite::tablesIn(sample)), m_settings(std::move(settings))
    {
        for (sql::Cursor rows = sample.prepare("SELECT sql, type = 'trigger' FROM sqlite_schema WHERE sql LIKE 'CREATE "
                                               "%' AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\' "
                                               "AND tbl_name NOT IN (SELECT name FROM pragma_table_list WHERE type IN "
                                               "('shadow', 'virtual')) ORDER BY rowid");
             rows.step();)
            (rows.integer(1) != 0 ? m_definitions.afterRows : m_definitions.beforeRows).emplace_back(rows.text(0));
    }

    const std::vector<Table> tables;

    [[nodiscard]] Kind kind() const override { return Kind::Sqlite; }
    [[nodiscard]] bool takes(Kind other) const override { return other == Kind::Xml || other == Kind::Sqlite; }

    [[nodiscard]] std::unique_ptr<xml::Handler> writer(Sink& sink, const Writing& writing,
                                                       const Monitor& /*monitor*/) const override
    {
        return std::make_unique<DatabaseWriter>(tables, m_definitions, sink, writing.where);
    }

private:
    static void readRows(const Table& table, const Table& found, sql::Database& database, Events& events)
    {
        std::vector<std::string> readings;
        std::vector<PlacePtr> places;
        for (const TableColumn& column : table.columns) {
            readings.push_back(found.find(column.label) ? readingOf(sql::identifier(column.label)) : "NULL");
            places.push_back(placeCalled(text("table %1, column %2, row ", table.label, column.label), true));
        }
        const PlacePtr place = placeCalled(text("table %1, row ", table.label), true);
        int number = 0;
        for (sql::Cursor rows = database.prepare("SELECT " + joined(readings, ", ") + " FROM " +
                                                 sql::identifier(found.label) + " NOT INDEXED");
             rows.step();) {
            events.moveTo(++number, place);
            events.open({{}, table.name});
            for (std::size_t i = 0; i < places.size(); ++i) {
                if (rows.isNull(i))
                    continue;
                const std::string_view marked = rows.text(i);
                events.moveTo(number, places[i]);
                events.open({{}, table.columns[i].name});
                events.write(marked.starts_with('r') ? shortestOf(marked.substr(1)) : marked.substr(1));
                events.close();
            }
            events.moveTo(number, place);
            events.close();
        }
        events.moveTo(0, Events::nowhere);
    }

    /// "table" or "table.column", for each that only the first has.
    static std::vector<std::string> surplusOf(const std::vector<Table>& one, const std::vector<Table>& other)
    {
        std::vector<std::string> names;
        for (const Table& table : one) {
            const Table* twin = twinIn(other, table);
            if (!twin)
                names.push_back(table.label);
            for (const TableColumn& column : twin ? std::span(table.columns) : std::span<const TableColumn>()) {
                if (!twin->find(column.label))
                    names.push_back(table.label + '.' + column.label);
            }
        }
        return names;
    }

    static const Table* twinIn(const std::vector<Table>& all, const Table& table)
    {
        const auto found = std::ranges::find(all, asciiLowered(table.label),
                                             [](const Table& each) { return asciiLowered(each.label); });
        return found == all.end() ? nullptr : &*found;
    }

    void readAs(Kind /*kind*/, const std::filesystem::path& file, xml::Handler& handler,
                const xml::ReadOptions& options, const Monitor& monitor) const override
    {
        OpenDatabase source(file, monitor);
        const std::vector<Table> found = sqlite::tablesIn(source.database);
        const Span where{source.file.name()};
        if (const std::vector<std::string> missing = surplusOf(tables, found); !missing.empty()) {
            schema::Violations(options.lenient, monitor)
                .report(where, text("this database lacks %1", listed(missing)),
                        text("add them, or go on without them with --lenient"));
        }
        if (const std::vector<std::string> further = surplusOf(found, tables); !further.empty())
            passOver(where, text("the source has no %1", listed(further)), m_settings, options, monitor);
        Events events(where.file, handler);
        events.moveTo(0, Events::nowhere);
        events.open({{}, "db"});
        for (const Table& table : tables) {
            if (const Table* twin = twinIn(found, table))
                readRows(table, *twin, source.database, events);
        }
        events.finish();
    }

    Settings m_settings;
    Definitions m_definitions;
};

} // namespace

schema::Schema schemaOfDatabase(const std::filesystem::path& file, const Settings& settings, const Monitor& monitor)
{
    OpenDatabase sample(file, monitor);
    const auto format = std::make_shared<const SqliteFormat>(sample.database, settings);
    schema::Schema schema = sqlite::schemaOf(format->tables, file);
    schema.reader = format;
    return schema;
}

} // namespace espalier::formats
