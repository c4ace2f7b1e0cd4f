#pragma once

#include "exchange/sql/clash.h"
#include "relational/database.h"

#include <set>

namespace espalier::exchange {

/// SQL statements, with the little control flow that a chase needs.
class Procedure {
public:
    /// Whether a statement that changes a row makes the enclosing loops go round again.
    enum class Progress { Ignored, Counted };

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

    void note(std::string text);
    void addIndexesFor(const sql::Statement& statement);
    void runWithoutIndexes(sql::Statement statement, Progress progress = Progress::Ignored);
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
    /// Runs the chase again if there has been progress.
    void rerunAfterProgress(Procedure chase);
    void append(const Procedure& other);

    [[nodiscard]] bool empty() const { return m_steps.empty(); }
    [[nodiscard]] const std::vector<Step>& steps() const { return m_steps; }
    /// Those of every statement but a SELECT, also under a condition or in a loop.
    void addTablesChangedOrIndexed(std::set<std::string>& tables) const;
    /// Those outside of any check, condition or loop.
    [[nodiscard]] std::vector<sql::Statement> statements() const;
    /// Drops the tables that those make.
    [[nodiscard]] Procedure cleanUp() const;
    /// Returns whether it made progress.
    bool execute(sql::Engine& database) const;
    /// Only for one without checks, conditions and loops. Each database has its own way to write those in a script.
    [[nodiscard]] std::string print() const;

private:
    [[nodiscard]] bool mayProgress() const;
    static bool executeLoop(const Step& loop, sql::Engine& database);

    std::vector<Step> m_steps;
};

/// A query that has a row if the table has one.
sql::Select anyRow(const sql::Source& table, sql::Exprs conditions = {});

} // namespace espalier::exchange
