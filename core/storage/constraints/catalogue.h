#pragma once

#include "base/text_tools.h"
#include "storage/constraints/row_output.h"

/// The grammar as rows, which the triggers look their rules up in and a reader takes its Vocabulary from.
namespace espalier::storage {

/// The distinct conditions that a grammar's values must meet, by the numbers that the catalogue has for them.
class NumberedChecks {
public:
    /// The conditions speak of this column.
    static constexpr std::string_view value = "given.value";

    explicit NumberedChecks(const Grammar& grammar);

    /// 0 if there is nothing to check.
    [[nodiscard]] std::size_t numberOf(const ValueRule& rule) const;
    /// The condition that the expression `number` selects.
    [[nodiscard]] std::string selected(std::string_view number) const;

private:
    const Grammar& m_grammar;
    std::map<std::string, std::size_t> m_numbers{{"", 0}};
};

void writeTypes(const Grammar& grammar, RowOutput& output);
/// The automaton goes to the table `transitions`, if there is one.
void writeList(const Grammar& grammar, const ChildList& list, const std::string& transitions, RowOutput& output);
void writeIndents(const std::vector<Indent>& indents, RowOutput& output);

/// "city/@name must be a valid date"
std::string attributeRuleText(const ElementType& type, const AttributeRule& attribute);

/// The tables of a stored document, for a reader. It reads no others, and none that is not a plain table.
class StoredTables {
public:
    /// `name` is what messages call the file.
    StoredTables(sql::Database& database, std::string name);

    [[nodiscard]] const Vocabulary& vocabulary() const { return m_vocabulary; }
    [[nodiscard]] TypeIndex typeNamed(std::string_view name) const;
    [[nodiscard]] bool has(std::string_view table) const { return m_tables.contains(table); }
    /// A statement that reads these tables.
    sql::Cursor prepare(std::initializer_list<std::string_view> tables, const std::string& query) const;
    [[nodiscard]] std::int64_t rowCount(const std::string& table) const;
    /// Counts a row that was read, and reports the progress. A damaged file's links can lead round in a circle.
    void countRow(const Monitor& monitor);
    /// The rows of these tables are what countRow() counts. finishRows() makes sure that the root led to them all.
    void expectRowsOf(const std::string& table) { m_rowsExpected += rowCount(table); }
    void finishRows() const;
    [[nodiscard]] const std::string& name() const { return m_name; }
    /// Those of each member of the node.
    std::map<std::size_t, std::vector<Trivium>> triviaOf(std::int64_t node);

    /// The position of a word among those that a column can hold.
    [[nodiscard]] std::size_t decode(std::span<const std::string_view> words, std::string_view word) const;
    [[noreturn]] void refuseAsDamaged(Text what) const;

private:
    void readVocabulary();

    sql::Database& m_database;
    std::string m_name;
    StringSet m_tables;
    Vocabulary m_vocabulary;
    std::map<std::string, TypeIndex, std::less<>> m_typeNumbers;
    std::optional<sql::Cursor> m_trivia;
    std::int64_t m_rowsExpected = 0;
    std::int64_t m_rowsRead = 0;
};

} // namespace espalier::storage
