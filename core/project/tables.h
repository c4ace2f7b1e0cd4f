#pragma once

#include "base/table_info.h"
#include "project/documents.h"

/// The tables that a storage scheme gives one of a project's schemas. Nothing here reads a document.
namespace espalier {

enum class TableSide { Source, Target };

/// It never changes, is cheap to copy, and is safe to share between threads.
class TableDesign {
public:
    /// Throws a Failure if that side's schema is not loaded.
    TableDesign(const Project& project, TableSide side, Scheme scheme);

    [[nodiscard]] Scheme scheme() const;
    /// Without the bookkeeping.
    [[nodiscard]] const std::vector<TableInfo>& tables() const;
    /// Null if there is none of this name.
    [[nodiscard]] const TableInfo* table(std::string_view name) const;
    [[nodiscard]] std::optional<Residence> locate(const SchemaPath& path) const;

    /// The CREATE TABLE statements of tables().
    [[nodiscard]] std::string declarations() const;
    /// All that `shred` creates for the scheme: these tables, the bookkeeping, the indexes and the triggers.
    [[nodiscard]] std::string ddl() const;

private:
    friend class LiloHistory;
    struct Parts;
    std::shared_ptr<const Parts> m_parts;
};

/// One attempt at one of LILO's transformations.
struct LiloStep {
    std::string transformation; ///< Empty where none could be tried.
    std::string subject;        ///< The path of the elements whose rule it works on.
    std::string factor;         ///< The part of that rule.
    bool isApplied = false;
    Text why;
    std::string ruleBefore;
    std::string ruleAfter;
    std::vector<std::string> added; ///< Tables, and columns as "table.column".
};

/// How LILO gets from Edge++ to its tables. Steps are numbered from 1, and 0 is the start.
class LiloHistory {
public:
    /// The design must be LILO's.
    explicit LiloHistory(const TableDesign& design);

    [[nodiscard]] const std::vector<LiloStep>& steps() const;
    /// The tables of Edge++ stay until the last step has emptied them.
    [[nodiscard]] std::vector<TableInfo> tablesAfter(std::size_t step) const;
    /// The wrec-ILOG programs α, which performs an applied step on the data, and β, which undoes it.
    [[nodiscard]] std::pair<std::string, std::string> programs(std::size_t step) const;

private:
    struct Parts;
    std::shared_ptr<const Parts> m_parts;
};

/// The declarations, and for LILO its steps as comments before them.
std::string explainTables(const TableDesign& design);

} // namespace espalier
