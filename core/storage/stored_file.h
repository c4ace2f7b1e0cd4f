#pragma once

#include "base/text_tools.h"
#include "relational/database.h"

/// What all stored documents have in common, whatever their scheme. docs/storage.md describes the format, which is
/// released: a file once written must open for ever.
namespace espalier::storage {

/// Whether it is a regular file that starts as one of SQLite does.
bool isDatabase(const std::filesystem::path& file);
/// Whether it is a database that holds a document, rather than one of somebody's own tables.
bool isStoredFile(const std::filesystem::path& file);

/// Makes a stored document, to which `fill` adds the tables of the schema and of the scheme. Only a complete one takes
/// the destination's place.
void writeStoredFile(const std::filesystem::path& destination, std::string_view scheme, const Monitor& monitor,
                     const std::function<void(sql::Database&)>& fill);
/// Only a complete copy replaces an existing file.
void copyStoredFile(const std::filesystem::path& original, const std::filesystem::path& destination);

/// A stored document, open for reading. It reads only plain tables, as a view in the place of one could run for ever.
class StoredFile {
public:
    /// Throws a Failure if the file is not ours, is of a newer format, or is damaged.
    StoredFile(const std::filesystem::path& file, const Monitor& monitor);
    /// The tables alone, of one that this program has made and is changing.
    explicit StoredFile(sql::Database& database) : m_database(database) { listTables(); }

    [[nodiscard]] const std::string& name() const { return m_name; }
    [[nodiscard]] const std::string& scheme() const { return m_scheme; }
    [[nodiscard]] bool has(std::string_view table) const { return m_tables.contains(table); }

    // These throw a Failure if the file lacks a table or a column.

    /// A statement that reads these tables.
    sql::Cursor prepare(std::initializer_list<std::string_view> tables, const std::string& query);
    /// These columns of every row, in the order of the first.
    sql::Cursor scan(const std::string& table, const std::vector<std::string>& columns);
    sql::Cursor scan(const sql::CreateTable& table) { return scan(table.table, columnNames(table)); }
    /// The value of an aggregate, such as count(*), over the table.
    std::int64_t total(const std::string& aggregate, const std::string& table);

    [[noreturn]] void refuseAsDamaged(Text what) const;
    /// For a word that the bookkeeping cannot hold where it does.
    [[noreturn]] void refuseAsSenseless(std::string_view word) const;
    [[noreturn]] void refuseAsNewer(Text what) const;

private:
    void listTables();
    void readFormat();

    std::string m_name;
    std::optional<sql::Database> m_ownDatabase;
    sql::Database& m_database;
    StringSet m_tables;
    std::string m_scheme;
};

} // namespace espalier::storage
