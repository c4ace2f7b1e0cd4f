#pragma once

#include "base/output.h"
#include "relational/database.h"

/// What all stored documents have in common, whatever their scheme. docs/storage.md describes the format, which is
/// released: a file once written must open for ever.
namespace espalier::storage {

/// The error for a file whose tables make no sense.
Diagnostic damageTo(const std::string& file, Text what);

/// A stored document in the making. It takes the destination's place on commit(), or else disappears.
class NewStoredFile {
public:
    NewStoredFile(const std::filesystem::path& destination, std::string_view scheme, const Monitor& monitor);

    /// In a transaction, for the schema and the scheme to add their tables.
    [[nodiscard]] sql::Database& database() { return m_database; }
    void commit();

private:
    Replacement m_replacement;
    sql::Database m_database;
};

/// Only a complete copy replaces an existing file.
void copyStoredFile(const std::filesystem::path& original, const std::filesystem::path& destination);

/// A stored document, open for reading.
class StoredFile {
public:
    /// Throws a Failure if the file is not ours, is of a newer format, or is damaged.
    StoredFile(const std::filesystem::path& file, const Monitor& monitor);

    [[nodiscard]] const std::string& name() const { return m_name; }
    [[nodiscard]] const std::string& scheme() const { return m_scheme; }
    [[nodiscard]] bool has(std::string_view table);
    /// These columns of every row, in the order of the first. Throws a Failure if the file lacks any.
    sql::Cursor scan(const std::string& table, const std::vector<std::string>& columns);
    [[nodiscard]] sql::Database& database() { return m_database; }

    [[noreturn]] void refuseAsDamaged(Text what) const;
    [[noreturn]] void refuseAsNewer(Text what) const;

private:
    void checkPages();
    void readFormat();

    std::string m_name;
    sql::Database m_database;
    std::string m_scheme;
};

} // namespace espalier::storage
