#include "relational/database.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "relational/sql_printer.h"

#include <sqlite3.h>
#include <thread>
#include <utility>

namespace espalier::sql {
namespace {

ValueView fromSqlite(sqlite3_value* value)
{
    switch (sqlite3_value_type(value)) {
    case SQLITE_NULL: return {};
    case SQLITE_INTEGER: return static_cast<std::int64_t>(sqlite3_value_int64(value));
    default: {
        const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(value));
        return std::string_view(text ? text : "", static_cast<std::size_t>(sqlite3_value_bytes(value)));
    }
    }
}

struct Definition {
    Database::Function function;
    std::exception_ptr& thrown;
    std::vector<ValueView> arguments;
};

void invoke(sqlite3_context* context, int count, sqlite3_value** values)
{
    auto& definition = *static_cast<Definition*>(sqlite3_user_data(context));
    try {
        definition.arguments.clear();
        for (sqlite3_value* value : std::span(values, static_cast<std::size_t>(count)))
            definition.arguments.push_back(fromSqlite(value));
        const Value result = definition.function(definition.arguments);
        if (const auto* text = std::get_if<std::string>(&result))
            sqlite3_result_text64(context, text->data(), text->size(), SQLITE_TRANSIENT,
                                  SQLITE_UTF8); // NOLINT(performance-no-int-to-ptr)
        else if (const auto* number = std::get_if<std::int64_t>(&result))
            sqlite3_result_int64(context, *number);
    } catch (...) {
        definition.thrown = std::current_exception();
        sqlite3_result_error(context, "a function failed", -1);
    }
}

/// SQLite 3.40 cannot order the rows of an aggregate, so this one sorts them itself.
using Gathering = std::vector<std::pair<std::int64_t, std::string>>;

void gatherStep(sqlite3_context* context, int /*count*/, sqlite3_value** values) noexcept
{
    const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(values[0]));
    auto** members = text ? static_cast<Gathering**>(sqlite3_aggregate_context(context, sizeof(void*))) : nullptr;
    if (!members)
        return;
    try {
        *members = *members ? *members : new Gathering;
        (*members)->emplace_back(sqlite3_value_int64(values[1]), text);
    } catch (const std::bad_alloc&) {
        sqlite3_result_error_nomem(context);
    }
}

void gatherEnd(sqlite3_context* context) noexcept
{
    auto** held = static_cast<Gathering**>(sqlite3_aggregate_context(context, 0));
    const std::unique_ptr<Gathering> members(held ? *held : nullptr);
    if (!members || members->empty())
        return;
    if (!std::ranges::is_sorted(*members, {}, &Gathering::value_type::first))
        std::ranges::sort(*members);
    sqlite3_str* all = sqlite3_str_new(nullptr);
    for (const auto& [rank, text] : *members) {
        sqlite3_str_append(all, text.data(), static_cast<int>(text.size()));
        sqlite3_str_appendchar(all, 1, '\x1F');
    }
    const int length = sqlite3_str_length(all) - 1;
    if (char* text = sqlite3_str_finish(all))
        sqlite3_result_text(context, text, length, sqlite3_free);
    else
        sqlite3_result_error_toobig(context);
}

} // namespace

Expr parameter()
{
    return {Expr::Kind::Parameter};
}

void Cursor::finalise(sqlite3_stmt* statement)
{
    sqlite3_finalize(statement);
}

void Cursor::bind(int parameter, const ValueView& value)
{
    sqlite3_stmt* statement = m_statement.get();
    if (const auto* text = std::get_if<std::string_view>(&value))
        m_database->check(sqlite3_bind_text64(statement, parameter + 1, text->empty() ? "" : text->data(), text->size(),
                                              nullptr, SQLITE_UTF8));
    else if (const auto* number = std::get_if<std::int64_t>(&value))
        m_database->check(sqlite3_bind_int64(statement, parameter + 1, *number));
    else
        m_database->check(sqlite3_bind_null(statement, parameter + 1));
}

bool Cursor::step()
{
    if (sqlite3_step(m_statement.get()) == SQLITE_ROW)
        return true;
    m_database->check(sqlite3_reset(m_statement.get()));
    return false;
}

void Cursor::reset()
{
    sqlite3_reset(m_statement.get());
}

ValueView Cursor::operator[](std::size_t column) const
{
    return fromSqlite(sqlite3_column_value(m_statement.get(), static_cast<int>(column)));
}

bool Cursor::isNull(std::size_t column) const
{
    return sqlite3_column_type(m_statement.get(), static_cast<int>(column)) == SQLITE_NULL;
}

std::int64_t Cursor::integer(std::size_t column) const
{
    return sqlite3_column_int64(m_statement.get(), static_cast<int>(column));
}

std::string_view Cursor::text(std::size_t column) const
{
    const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(m_statement.get(), static_cast<int>(column)));
    return {text ? text : "",
            static_cast<std::size_t>(sqlite3_column_bytes(m_statement.get(), static_cast<int>(column)))};
}

std::optional<std::string_view> Cursor::optionalText(std::size_t column) const
{
    if (isNull(column))
        return std::nullopt;
    return text(column);
}

std::size_t Cursor::columnCount() const
{
    return static_cast<std::size_t>(sqlite3_column_count(m_statement.get()));
}

std::string_view Cursor::columnName(std::size_t column) const
{
    const char* name = sqlite3_column_name(m_statement.get(), static_cast<int>(column));
    return name ? name : "";
}

void Database::close(sqlite3* connection)
{
    sqlite3_close_v2(connection);
}

Database::Database() : Database({}, Access::Write, {})
{
    // Nothing here is worth recovering, and every join has an index that was planned for it.
    executeScript("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; PRAGMA automatic_index = OFF;"
                  "PRAGMA page_size = 16384; PRAGMA cache_size = -131072; PRAGMA secure_delete = OFF");
}

Database::Database(const std::filesystem::path& file, Access access, std::string name) : m_name(std::move(name))
{
    // Without this, each allocation takes a lock to keep statistics that nothing reads.
    [[maybe_unused]] static const int configured = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    const int mode = access == Access::Read ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
    sqlite3* connection = nullptr;
    // An absolute path cannot be taken for ":memory:" or a "file:" URI.
    const int status = sqlite3_open_v2(file.empty() ? "" : std::filesystem::absolute(file).c_str(), &connection,
                                       mode | SQLITE_OPEN_NOMUTEX, nullptr);
    m_connection.reset(connection);
    check(status);
    sqlite3_db_config(connection, SQLITE_DBCONFIG_DQS_DML, 0, nullptr);
    check(sqlite3_create_function(connection, gatherFunction, 2, SQLITE_UTF8, nullptr, nullptr, gatherStep, gatherEnd));
    constexpr int instructionsBetweenLooks = 20'000;
    sqlite3_progress_handler(
        connection, instructionsBetweenLooks,
        [](void* self) { return static_cast<Database*>(self)->m_stop.stop_requested() ? 1 : 0; }, this);
    // sqlite3_busy_timeout() could not be cancelled.
    sqlite3_busy_handler(
        connection,
        [](void* self, int attempts) { return static_cast<Database*>(self)->waitForLock(attempts) ? 1 : 0; }, this);
    defineKeeping();
}

void Database::defineKeeping()
{
    const auto kept = std::make_shared<std::map<std::int64_t, Value>>();
    Database::define(keepFunction, Purity::Stateful, [kept](Row arguments) {
        (*kept)[std::get<std::int64_t>(arguments.front())] = owned(arguments.back());
        return Value();
    });
    Database::define(keptFunction, Purity::Stateful,
                     [kept](Row arguments) { return (*kept)[std::get<std::int64_t>(arguments.front())]; });
}

bool Database::waitForLock(int attempts) const
{
    constexpr std::chrono::milliseconds pause(20);
    constexpr std::chrono::seconds patience(5);
    if (attempts * pause >= patience || m_stop.stop_requested())
        return false;
    std::this_thread::sleep_for(pause);
    return true;
}

void Database::restoreFrom(Database& original)
{
    constexpr int pagesBetweenLooks = 1'000;
    sqlite3_backup* backup = sqlite3_backup_init(m_connection.get(), "main", original.m_connection.get(), "main");
    int status = backup ? SQLITE_OK : sqlite3_errcode(m_connection.get());
    while (status == SQLITE_OK)
        status = m_stop.stop_requested() ? SQLITE_INTERRUPT : sqlite3_backup_step(backup, pagesBetweenLooks);
    sqlite3_backup_finish(backup);
    check(status == SQLITE_DONE ? SQLITE_OK : status);
}

bool Database::hasTable(std::string_view name)
{
    Cursor& count = cached("SELECT count(*) FROM sqlite_schema WHERE name = ? COLLATE NOCASE").with(name);
    const bool isThere = count.step() && count.integer(0) > 0;
    count.reset();
    return isThere;
}

void Database::check(int status)
{
    if (status == SQLITE_OK)
        return;
    if (m_thrown)
        std::rethrow_exception(std::exchange(m_thrown, nullptr));
    if (status == SQLITE_INTERRUPT || (status == SQLITE_BUSY && m_stop.stop_requested()))
        throw Cancelled();
    if (status == SQLITE_TOOBIG)
        limits::valueSize.refuse({m_name});
    const std::string message = m_connection ? sqlite3_errmsg(m_connection.get()) : sqlite3_errstr(status);
    if (message.starts_with("parser stack overflow") || message.starts_with("Expression tree is too large"))
        limits::expressionDepth.refuse({m_name});
    if (message.starts_with("too many columns") || message.starts_with("at most 64 tables") ||
        message.starts_with("too many terms"))
        limits::patternSize.refuse({m_name});
    const bool lacksRoom = status == SQLITE_FULL || status == SQLITE_IOERR || status == SQLITE_CANTOPEN;
    if (m_name.empty()) {
        throw Failure(
            error("database", {}, text("the working database failed: %1", message),
                  lacksRoom ? text("free some disk space, or set TMPDIR to a folder that has some") : Text()));
    }
    if (status == SQLITE_BUSY) {
        throw Failure(error("locked-database", {m_name}, text("another program has locked this database"),
                            text("let it finish its transaction, or close it, and try again")));
    }
    if (sqlite3_extended_errcode(m_connection.get()) == SQLITE_READONLY_ROLLBACK) {
        throw Failure(error("crashed-database", {m_name},
                            text("a program crashed in the middle of a change to this database"),
                            text("keep the journal beside it, and read it once with a SQLite client that may write to "
                                 "it, which undoes that change")));
    }
    if (status == SQLITE_READONLY) {
        throw Failure(error("read-only-database", {m_name}, text("the database cannot be used: %1", message),
                            text("check the permissions of the file and its folder, where SQLite keeps its journal")));
    }
    if (status == SQLITE_CORRUPT || status == SQLITE_NOTADB) {
        throw Failure(error("damaged-database", {m_name}, text("SQLite cannot read this file: %1", message),
                            text("the file is damaged or cut off, so fetch or make it again")));
    }
    throw Failure(
        error("database", {m_name}, text("the database cannot be used: %1", message),
              lacksRoom ? text("check the path and the free disk space") : text("check that this is the right file")));
}

Cursor Database::prepare(const std::string& text)
{
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(m_connection.get(), text.c_str(), -1, &statement, nullptr));
    return {*this, statement};
}

Cursor& Database::cached(const std::string& text)
{
    const auto known = m_cached.find(text);
    return (known == m_cached.end() ? m_cached.emplace(text, prepare(text)).first : known)->second;
}

Cursor Database::open(const Statement& statement)
{
    const Prepared prepared = sql::prepare(statement);
    Cursor cursor = prepare(prepared.text);
    int number = 0;
    for (const std::string& each : prepared.parameters)
        check(sqlite3_bind_text64(cursor.m_statement.get(), ++number, each.data(), each.size(), SQLITE_TRANSIENT,
                                  SQLITE_UTF8)); // NOLINT(performance-no-int-to-ptr)
    return cursor;
}

std::size_t Database::execute(const Statement& statement)
{
    if (m_stop.stop_requested())
        throw Cancelled();
    // In spite of IF EXISTS, SQLite would find and refuse to drop a built-in table such as dbstat.
    if (const auto* drop = std::get_if<DropTable>(&statement); drop && !hasTable(drop->table))
        return 0;
    const auto before = sqlite3_total_changes64(m_connection.get());
    open(statement).step();
    return static_cast<std::size_t>(sqlite3_total_changes64(m_connection.get()) - before);
}

void Database::executeScript(const std::string& script)
{
    check(sqlite3_exec(m_connection.get(), script.c_str(), nullptr, nullptr, nullptr));
}

void Database::forEachRow(const Select& query, const std::function<void(Row)>& take)
{
    Cursor cursor = open(query);
    std::vector<ValueView> row(cursor.columnCount());
    while (cursor.step()) {
        for (std::size_t i = 0; i < row.size(); ++i)
            row[i] = cursor[i];
        take(row);
    }
}

void Database::insert(const CreateTable& table, const RowBatch& rows)
{
    if (m_stop.stop_requested())
        throw Cancelled();
    // Many rows to a statement take less than half the time of one each.
    constexpr std::size_t valuesInStatement = 256;
    const std::size_t width = table.columns.size();
    const std::string row = '(' + joined(std::vector<std::string>(width, "?"), ",") + ')';
    std::size_t next = 0;
    for (const std::size_t count : {std::max<std::size_t>(1, valuesInStatement / width), std::size_t{1}}) {
        if (rows.size() - next < count * width)
            continue;
        // OR FAIL spares SQLite a journal for undoing half a statement.
        Cursor& cursor = cached("INSERT OR FAIL INTO " + identifier(table.table) + " VALUES " +
                                joined(std::vector(count, row), ","));
        while (rows.size() - next >= count * width) {
            for (std::size_t i = 0; i < count * width; ++i)
                cursor.bind(static_cast<int>(i), rows[next++]);
            cursor.step();
        }
    }
}

std::vector<std::string> Database::planOf(const Select& query)
{
    constexpr std::size_t detailColumn = 3;
    std::vector<std::string> lines;
    for (Cursor line = prepare("EXPLAIN QUERY PLAN " + sql::prepare(query).text); line.step();)
        lines.emplace_back(line.text(detailColumn));
    return lines;
}

std::vector<std::string> Database::tableNames()
{
    std::vector<std::string> names;
    for (Cursor row = prepare("SELECT name FROM sqlite_schema WHERE type = 'table'"); row.step();)
        names.emplace_back(row.text(0));
    return names;
}

void Database::define(const std::string& name, Purity purity, Function function)
{
    const int flags = SQLITE_UTF8 | (purity == Purity::Pure ? SQLITE_DETERMINISTIC : 0);
    check(sqlite3_create_function_v2(m_connection.get(), name.c_str(), -1, flags,
                                     new Definition{std::move(function), m_thrown}, invoke, nullptr, nullptr,
                                     [](void* definition) { delete static_cast<Definition*>(definition); }));
}

void Database::defineCounter(const std::string& name, std::int64_t first, std::int64_t step)
{
    define(name, Purity::Stateful, [next = first, step](Row) mutable { return std::exchange(next, next + step); });
}

} // namespace espalier::sql
