#pragma once

#include "relational/database.h"
#include "storage/typed/child_list.h"
#include "storage/typed/typed_element.h"

namespace espalier::storage {

/// Takes the rows that a scheme makes of elements.
class RowOutput {
public:
    enum class Mode {
        Load,   ///< Into a new file that has no triggers yet, so the ledger is written here.
        Insert, ///< Row by row, as any client would. The triggers keep the ledger.
    };

    /// How far the children in one list of one node have come.
    struct Progress {
        std::int64_t count = 0;
        ChildList::State state = 0;
    };

    RowOutput(const Grammar& grammar, sql::Database& database, Mode mode);

    /// Has a value for each column.
    void add(const std::string& table, std::span<const sql::ValueView> row);
    void addValues(const std::string& table, const auto&... values) { add(table, std::array{sql::viewOf(values)...}); }
    void flush();

    /// Runs a statement, and returns its first row if it has one. It stays prepared.
    std::vector<sql::Value> run(const std::string& statement, const auto&... values)
    {
        return runWith(statement, std::array<sql::ValueView, sizeof...(values)>{sql::viewOf(values)...});
    }
    std::vector<sql::Value> runWith(const std::string& statement, std::span<const sql::ValueView> parameters);
    [[nodiscard]] sql::Database& database() const { return m_database; }

    /// Makes newNode() go on after the nodes that are stored by now.
    void resumeNumbering();
    /// A number that no node has.
    std::int64_t newNode() { return ++m_lastNode; }
    /// Notes the next child of a list.
    void place(std::int64_t node, const TypedElement& element, std::int64_t parent, const ChildList& list,
               Progress& progress);
    void noteOpen(std::int64_t node, const ChildList& list);
    void noteTokens(std::int64_t node, const std::string& source, const ValueRule& rule, std::string_view value);
    void addTrivia(Address address, const std::vector<Trivium>& trivia);

    /// Nodes that the database numbers itself start above this.
    static constexpr std::int64_t mostNodes = 1'000'000'000;

private:
    const Grammar& m_grammar;
    sql::Database& m_database;
    Mode m_mode;
    std::unordered_map<std::string, sql::RowWriter> m_batches;
    std::int64_t m_lastNode = 0;
};

/// As espalier_trivia spells Trivium::Site and Trivium::Kind.
inline constexpr std::array<std::string_view, 5> triviaSites{"before", "tag", "within", "end", "after"};
inline constexpr std::array<std::string_view, 8> triviaKinds{"space",     "comment", "instruction", "doctype",
                                                             "namespace", "prefix",  "attribute",   "literal"};

/// Throws the Failure for a change that would break this rule.
[[noreturn]] void refuseChange(const std::string& rule);

/// 1 for an ID, 0 for references, and nothing for other values.
std::optional<bool> definesId(const ValueRule& rule);

} // namespace espalier::storage
