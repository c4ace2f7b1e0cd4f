#pragma once

#include "base/handle.h"
#include "base/monitor.h"
#include "relational/sql.h"

#include <filesystem>
#include <span>

struct sqlite3;
struct sqlite3_stmt;

namespace espalier::sql {

/// NULL, an integer or text. A view lasts until its row is left.
using ValueView = std::variant<std::monostate, std::int64_t, std::string_view>;
using Value = std::variant<std::monostate, std::int64_t, std::string>;

Value owned(const ValueView& view);

class Database;

/// A prepared statement, and its current row. Columns and parameters count from 0.
class Cursor {
public:
    /// Text is not copied: it must last until the last step().
    void bind(int parameter, const ValueView& value);
    /// Whether there is another row. After the last one the statement can be bound and run again.
    bool step();
    /// Leaves the remaining rows unread.
    void reset();

    [[nodiscard]] ValueView operator[](std::size_t column) const;
    [[nodiscard]] std::int64_t integer(std::size_t column) const;
    [[nodiscard]] std::string_view text(std::size_t column) const;
    /// Nothing for NULL.
    [[nodiscard]] std::optional<std::string_view> optionalText(std::size_t column) const;
    [[nodiscard]] std::size_t columnCount() const;

private:
    friend class Database;
    static void finalise(sqlite3_stmt* statement);
    Cursor(Database& database, sqlite3_stmt* statement) : m_database(&database), m_statement(statement) {}

    Database* m_database;
    Handle<sqlite3_stmt, finalise> m_statement;
};

/// A SQLite connection, for one thread at a time. Every error is thrown as a Failure.
class Database {
public:
    enum class Access { Read, Write };
    enum class Purity { Pure, Stateful };
    using Function = std::function<Value(std::span<const ValueView>)>;

    /// A private database that lives in memory until it grows large, and vanishes with this object.
    Database();
    /// `name` is what messages call the file.
    Database(const std::filesystem::path& file, Access access, std::string name);
    Database(const Database&) = delete;
    Database& operator=(const Database&) = delete;
    ~Database();

    /// Returns the number of rows that the statement changed.
    std::size_t execute(const Statement& statement);
    /// For fixed text such as a pragma.
    void executeScript(const std::string& script);
    Cursor open(const Statement& statement);
    Cursor prepare(const std::string& text);
    /// The first column of the first row, or 0.
    std::int64_t integer(const Select& query);
    std::vector<std::string> tableNames();

    /// Makes a function available to SQL, in place of any of that name. What it throws comes out of the statement.
    void define(const std::string& name, Purity purity, Function function);
    /// From now on a statement throws Cancelled soon after a stop is requested.
    void watch(std::stop_token stop) { m_stop = std::move(stop); }

private:
    friend class Cursor;
    static void close(sqlite3* connection);
    void check(int status);

    std::string m_name;
    Handle<sqlite3, close> m_connection;
    std::stop_token m_stop;
    std::exception_ptr m_thrown;
};

/// A placeholder that the caller binds. A statement with one must hold no strings, which are bound the same way.
Expr parameter();

} // namespace espalier::sql
