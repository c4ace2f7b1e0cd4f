#pragma once

#include "base/handle.h"
#include "base/monitor.h"
#include "relational/engine.h"

#include <filesystem>
#include <map>
#include <set>

struct sqlite3;
struct sqlite3_stmt;

namespace espalier::sql {

class Database;

/// A prepared statement, and its current row. Columns and parameters count from 0.
class Cursor {
public:
    /// Text is not copied: it must last until the last step().
    void bind(int parameter, const ValueView& value);
    /// Binds all parameters, to whatever viewOf() takes.
    Cursor& with(const auto&... values)
    {
        int parameter = 0;
        (bind(parameter++, viewOf(values)), ...);
        return *this;
    }
    /// Whether there is another row. After the last one the statement can be bound and run again.
    bool step();
    /// Leaves the remaining rows unread.
    void reset();

    [[nodiscard]] ValueView operator[](std::size_t column) const;
    [[nodiscard]] bool isNull(std::size_t column) const;
    [[nodiscard]] std::int64_t integer(std::size_t column) const;
    [[nodiscard]] std::string_view text(std::size_t column) const;
    /// Nothing for NULL.
    [[nodiscard]] std::optional<std::string_view> optionalText(std::size_t column) const;
    [[nodiscard]] std::size_t columnCount() const;
    [[nodiscard]] std::string_view columnName(std::size_t column) const;

private:
    friend class Database;
    static void finalise(sqlite3_stmt* statement);
    Cursor(Database& database, sqlite3_stmt* statement) : m_database(&database), m_statement(statement) {}

    Database* m_database;
    Handle<sqlite3_stmt, finalise> m_statement;
};

/// A SQLite connection, for one thread at a time. Every error is thrown as a Failure.
class Database : public Engine {
public:
    enum class Access { Read, Write };

    /// A private database that lives in memory until it grows large, and vanishes with this object.
    Database();
    /// `name` is what messages call the file.
    Database(const std::filesystem::path& file, Access access, std::string name);

    std::size_t execute(const Statement& statement) override;
    void forEachRow(const Select& query, const std::function<void(Row)>& take) override;
    void insert(const CreateTable& table, const RowBatch& rows) override;
    void define(const std::string& name, Purity purity, Function function) override;
    void defineCounter(const std::string& name, std::int64_t first, std::int64_t step) override;

    /// For fixed text such as a pragma.
    void executeScript(const std::string& script);
    Cursor open(const Statement& statement);
    Cursor prepare(const std::string& text);
    /// Prepares each text only once. The statement must be run to its end, or reset, before its next use.
    Cursor& cached(const std::string& text);
    std::vector<std::string> tableNames();
    /// How SQLite would run the query, a line for each loop.
    std::vector<std::string> planOf(const Select& query);

    /// Takes the contents of the other in one transaction, so that every client sees the old ones or the new.
    void restoreFrom(Database& original);

    /// From now on a statement throws Cancelled soon after a stop is requested.
    void watch(std::stop_token stop) { m_stop = std::move(stop); }
    [[nodiscard]] const std::stop_token& stop() const { return m_stop; }

private:
    friend class Cursor;
    static void close(sqlite3* connection);
    void check(int status);
    void defineKeeping();
    [[nodiscard]] bool waitForLock(int attempts) const;
    [[nodiscard]] bool hasTable(std::string_view name);

    std::string m_name;
    Handle<sqlite3, close> m_connection;
    std::stop_token m_stop;
    std::exception_ptr m_thrown;
    std::map<std::string, Cursor> m_cached;
};

/// A placeholder that the caller binds. A statement with one must hold no strings, which are bound the same way.
Expr parameter();

} // namespace espalier::sql
