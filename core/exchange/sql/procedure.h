#pragma once

#include "exchange/sql/clash.h"
#include "relational/database.h"

#include <set>

namespace espalier::exchange {

/// SQL statements, with the little control flow that a chase needs. What is printed is what runs.
class Procedure {
public:
    /// Whether a statement that changes a row makes the enclosing loops go round again.
    enum class Progress { Ignored, Counted };

    void note(std::string text);
    void addIndexesFor(const sql::Statement& statement);
    /// Adds the statement, after the indexes that its joins need.
    void run(sql::Statement statement, Progress progress = Progress::Ignored);
    /// Makes an empty table, in place of any of that name.
    void create(const sql::CreateTable& table);
    void insert(const std::string& table, sql::Select rows, Progress progress = Progress::Ignored);
    /// Makes a table of the rows. With `isNumbered`, its key column counts them.
    sql::Source materialise(const std::string& table, sql::Select rows, bool isNumbered = false);
    /// Throws a Clash for the first row, which has the columns of clashOutputs().
    void check(Clash::Kind kind, sql::Select clashes);
    void when(sql::Select hasRow, Procedure body);
    /// Runs the body until it makes no progress. Throws a Clash if that takes more than `mostRounds`.
    void repeat(Procedure body, std::optional<std::size_t> mostRounds = std::nullopt);
    /// In the body of a loop: skips the rest of this round if it has made progress.
    void restartAfterProgress();
    /// Runs a program that was printed before under this name, if there has been progress.
    void rerunAfterProgress(std::string name, Procedure earlier);
    void append(const Procedure& other);

    [[nodiscard]] bool empty() const { return m_steps.empty(); }
    /// Those of every statement but a SELECT, also under a condition or in a loop.
    void addTablesChangedOrIndexed(std::set<std::string>& tables) const;
    /// Those outside of any check, condition or loop.
    [[nodiscard]] std::vector<sql::Statement> statements() const;
    /// Drops the tables that those make.
    [[nodiscard]] Procedure cleanUp() const;
    /// Returns whether it made progress.
    bool execute(sql::Engine& database) const;
    /// `spell` is given the statements in the order in which they stand, and returns nothing for one to leave out.
    using Speller = std::function<std::string(const sql::Statement&)>;
    [[nodiscard]] std::string print(const Speller& spell = spellForSqlite) const;
    static std::string spellForSqlite(const sql::Statement& statement);

private:
    struct Step {
        enum class Kind { Note, Run, Check, When, Repeat, Restart, Rerun };

        Kind kind = Kind::Run;
        sql::Statement statement;
        std::string note;
        Progress progress = Progress::Ignored;
        Clash::Kind clash = Clash::Kind::TwoValues;
        std::shared_ptr<const Procedure> body;
        std::optional<std::size_t> mostRounds;
    };

    [[nodiscard]] bool mayProgress() const;
    static bool executeLoop(const Step& loop, sql::Engine& database);

    std::vector<Step> m_steps;
};

/// A query that has a row if the table has one.
sql::Select anyRow(const sql::Source& table, sql::Exprs conditions = {});

} // namespace espalier::exchange
