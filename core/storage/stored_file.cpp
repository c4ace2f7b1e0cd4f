#include "storage/stored_file.h"

#include "base/output.h"
#include "relational/sql_printer.h"
#include "storage/table_scheme.h"

#include <cerrno>
#include <fstream>

namespace espalier::storage {
namespace {

namespace fs = std::filesystem;

/// "Espl", in the header of the SQLite file.
constexpr std::int64_t applicationId = 0x4573706C;

/// Goes up only when a reader of the last version would misread a file. A further scheme needs no new one.
std::int64_t formatVersionOf(std::string_view scheme)
{
    return scheme == inlineScheme ? 2 : 1;
}

bool startsAsDatabase(std::istream& stream)
{
    using namespace std::string_view_literals;
    constexpr std::string_view magic = "SQLite format 3\0"sv;
    std::string start(magic.size(), ' ');
    stream.read(start.data(), static_cast<std::streamsize>(start.size()));
    return start == magic;
}

std::string pragmaOf(sql::Database& database, const std::string& name)
{
    sql::Cursor row = database.prepare("PRAGMA " + name);
    return std::string(row.step() ? row.text(0) : "");
}

/// A client may have the database open, and nothing outside SQLite can tell. So SQLite itself replaces the contents,
/// under its locks and with its journal. Returns false if the file is too damaged for that.
bool replaceContents(const fs::path& destination, const fs::path& complete, const Monitor& monitor)
{
    // At a signal, SQLite gets the time to roll back and remove its journal.
    std::mutex writing;
    const Cleanup awaitEnd([&writing] { const std::scoped_lock ended(writing); });
    const std::scoped_lock lock(writing);
    sql::Database old(destination, sql::Database::Access::Write, destination.string());
    sql::Database fresh(complete, sql::Database::Access::Write, destination.string());
    old.watch(monitor.stop);
    fresh.watch(monitor.stop);
    try {
        // In WAL mode a database cannot change the size of its pages.
        if (pragmaOf(old, "journal_mode") == "wal" && pragmaOf(old, "page_size") != pragmaOf(fresh, "page_size"))
            fresh.executeScript("PRAGMA journal_mode = OFF; PRAGMA page_size = " + pragmaOf(old, "page_size") +
                                "; VACUUM");
        old.restoreFrom(fresh);
        return true;
    } catch (const Failure& failure) {
        if (failure.diagnostics().front().code != "damaged-database")
            throw;
        return false;
    }
}

void install(Replacement& complete, const fs::path& destination, const Monitor& monitor)
{
    if (isDatabase(destination) && replaceContents(destination, complete.path(), monitor))
        return;
    // SQLite would apply the journal of an earlier file of this name to the new one, and ruin it.
    std::error_code ignored;
    for (const char* suffix : {"-wal", "-shm", "-journal"})
        fs::remove(fs::weakly_canonical(destination, ignored).string() + suffix, ignored);
    complete.commit();
}

[[noreturn]] void refuseAsForeign(const std::string& name, Text what)
{
    throw Failure(error("not-a-stored-document", {name}, std::move(what), text("name a file that shred has written")));
}

/// SQLite's own messages do not tell a missing file from an unreadable one, and it takes an empty one for a database.
const fs::path& withSqliteHeader(const fs::path& file)
{
    std::error_code ignored;
    if (file == "-" || fs::is_other(file, ignored) || fs::is_directory(file, ignored))
        refuseAsForeign(file == "-" ? "<stdin>" : file.string(), text("a database must be a regular file"));
    std::ifstream stream(file, std::ios::binary);
    if (!stream) {
        throw Failure(error("unreadable-file", {file.string()},
                            text("cannot read this file: %1", std::generic_category().message(errno)),
                            text("check the path and the file's permissions")));
    }
    if (!startsAsDatabase(stream))
        refuseAsForeign(file.string(), text("this is not a SQLite file"));
    return file;
}

} // namespace

bool isDatabase(const fs::path& file)
{
    std::error_code ignored;
    if (file == "-" || !fs::is_regular_file(file, ignored))
        return false;
    std::ifstream stream(file, std::ios::binary);
    return startsAsDatabase(stream);
}

bool isStoredFile(const fs::path& file)
{
    return isDatabase(file) && sql::Database(file, sql::Database::Access::Read, file.string())
                                   .prepare("SELECT 1 FROM sqlite_schema WHERE name LIKE 'espalier\\_%' ESCAPE '\\'")
                                   .step();
}

void writeStoredFile(const fs::path& destination, std::string_view scheme, const Monitor& monitor,
                     const std::function<void(sql::Database&)>& fill)
{
    Replacement replacement(destination);
    sql::Database database(replacement.path(), sql::Database::Access::Write, destination.string());
    database.watch(monitor.stop);
    // An unfinished file is thrown away whole, so it needs no journal.
    database.executeScript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA secure_delete = OFF;"
                           "PRAGMA application_id = " +
                           std::to_string(applicationId));
    database.executeScript("BEGIN; CREATE TABLE espalier_format (version INTEGER, scheme TEXT)");
    database.prepare("INSERT INTO espalier_format VALUES (?, ?)").with(formatVersionOf(scheme), scheme).step();
    fill(database);
    database.executeScript("COMMIT");
    install(replacement, destination, monitor);
}

void copyStoredFile(const fs::path& original, const fs::path& destination)
{
    Replacement replacement(destination);
    std::ofstream copy(replacement.path(), std::ios::binary);
    if (!(copy << std::ifstream(original, std::ios::binary).rdbuf() << std::flush) ||
        fs::file_size(replacement.path()) != fs::file_size(original)) {
        throw Failure(error("unwritable-file", {destination.string()},
                            text("cannot write this file: %1", std::generic_category().message(errno)),
                            text("check the path and the free disk space")));
    }
    install(replacement, destination, {});
}

StoredFile::StoredFile(const fs::path& file, const Monitor& monitor)
    : m_name(file.string()),
      m_database(m_ownDatabase.emplace(withSqliteHeader(file), sql::Database::Access::Read, m_name))
{
    m_database.watch(monitor.stop);
    // All tables are read as of one moment, even while another program changes them.
    m_database.executeScript("PRAGMA trusted_schema = OFF; BEGIN");
    listTables();
    readFormat();
    // A scan alone can pass over rows of a damaged page without a word.
    sql::Cursor verdict = m_database.prepare("PRAGMA quick_check(1)");
    if (!verdict.step() || verdict.text(0) != "ok")
        refuseAsDamaged(text("SQLite finds corrupt pages"));
}

void StoredFile::listTables()
{
    for (sql::Cursor row = m_database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND rootpage > 0");
         row.step();)
        m_tables.emplace(row.text(0));
}

void StoredFile::readFormat()
{
    // The tables decide, and not the header's application_id, which a dump as SQL does not keep.
    if (!has("espalier_format"))
        refuseAsForeign(m_name, text("this SQLite file holds no document that Espalier stored"));
    sql::Cursor versions = scan("espalier_format", {"version"});
    const std::int64_t version = versions.step() ? versions.integer(0) : 0;
    if (version < 1)
        refuseAsDamaged(text("espalier_format gives no version"));
    sql::Cursor schemes = scan("espalier_format", {"scheme"});
    schemes.step();
    m_scheme = schemes.text(0);
    if (const std::int64_t newest = formatVersionOf(m_scheme); version > newest)
        refuseAsNewer(text("this file has format version %1, and this program reads up to %2", version, newest));
}

sql::Cursor StoredFile::prepare(std::initializer_list<std::string_view> tables, const std::string& query)
{
    for (const std::string_view table : tables) {
        if (!has(table))
            refuseAsDamaged(text("the table %1 is missing", table));
    }
    try {
        return m_database.prepare(query);
    } catch (const Failure& failure) {
        if (failure.diagnostics().front().code != "database")
            throw;
        refuseAsDamaged(failure.diagnostics().front().what);
    }
}

sql::Cursor StoredFile::scan(const std::string& table, const std::vector<std::string>& columns)
{
    StringSet present;
    // An element's table could hide the function pragma_table_info().
    for (sql::Cursor listed = prepare({table}, "PRAGMA table_info(" + sql::identifier(table) + ')'); listed.step();)
        present.emplace(listed.text(1));
    const sql::Source source = sql::table(table);
    sql::Select query{.from = {source}, .orderBy = {source[columns.front()]}};
    for (const std::string& column : columns) {
        if (!present.contains(column))
            refuseAsDamaged(text("the table %1 lacks the column %2", table, column));
        query.outputs.push_back({source[column]});
    }
    return m_database.open(query);
}

std::int64_t StoredFile::total(const std::string& aggregate, const std::string& table)
{
    sql::Cursor row = prepare({table}, "SELECT " + aggregate + " FROM " + sql::identifier(table));
    return row.step() ? row.integer(0) : 0;
}

void StoredFile::refuseAsDamaged(Text what) const
{
    throw Failure(error("damaged-database", {m_name}, std::move(what),
                        text("the file is damaged, so undo the change to it or shred the document again")));
}

void StoredFile::refuseAsSenseless(std::string_view word) const
{
    refuseAsDamaged(text("%1 makes no sense in its bookkeeping", inQuotes(word)));
}

void StoredFile::refuseAsNewer(Text what) const
{
    throw Failure(error("newer-format", {m_name}, std::move(what), text("open it with a newer version of Espalier")));
}

} // namespace espalier::storage
