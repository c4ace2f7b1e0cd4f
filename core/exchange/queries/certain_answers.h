#pragma once

#include "exchange/queries/reading_join.h"
#include "exchange/sql/procedure.h"
#include "ir/inquiry.h"

#include <set>

namespace espalier::exchange {

/// The tables of a solved exchange.
struct QueryContext {
    const TargetTree& tree;
    sql::Database& database;
    sql::Engine& engine;  ///< Where the chase ran: the database, or a server.
    bool hasCopy = false; ///< Whether copyCertainPart() ran.
    bool hasGuessed = false;

    /// Makes a table of the engine available in the database.
    void fetch(const sql::CreateTable& table) const
    {
        if (&engine != &database)
            sql::copyTable(table, engine, database);
    }
};

/// Sets the target's tables aside, so that queries can be answered after guesses.
Procedure copyCertainPart(const TargetTree& tree);

/// In the order of their types. They are read from the result of the chase before any guess, and a row with a null is
/// dropped.
std::vector<std::vector<std::string>> certainAnswers(const ir::Query& query, const QueryContext& context,
                                                     const Monitor& monitor);

/// Puts rows of the query's selected values in order, and keeps one of those that their types take as equal.
void arrangeAnswers(const ir::Query& query, std::vector<std::vector<std::string>>& rows);

/// What answers a query of either kind.
struct QueryProgram {
    Procedure program;
    std::vector<QueryBlock> blocks;
    std::optional<sql::Select> answers; ///< Of a `select`: what reads them afterwards.

    // Of a `build`.
    std::vector<std::unique_ptr<ScopeTable>> scopes;
    std::map<ir::NodeId, sql::Expr> values; ///< By emit.

    [[nodiscard]] std::string print() const;
};

QueryProgram programOf(const ir::Query& query, const QueryContext& context);

/// InlTQL: a table for each scope, with a row for each distinct binding. Its `node` stands for their Skolem term.
/// With an inquiry, which the query is the rule of, `answers` reads its values and nodes.
QueryProgram tabulateScopes(const ir::Rule& query, const QueryContext& context, const ir::Inquiry* inquiry = nullptr);

/// The constants of the solution that the query cannot convert.
std::vector<Finding> unconvertedIn(const ir::Query& query, const QueryContext& context,
                                   std::span<const Allowance> allowed);

/// A row that the query finds in the solution as it was written, but that is not certain.
struct Dropped {
    enum class Reason { HasNull, ComparesNull, RestsOnChoice };

    std::vector<sql::Value> values;
    Reason reason = Reason::HasNull;
};

std::vector<Dropped> droppedAnswers(const ir::Query& query, const QueryContext& context, std::size_t most);

/// The nodes, by place and row, of the first few matches that give a certain answer.
std::set<std::pair<PlaceId, Id>> evidenceFor(const ir::Query& query, const std::vector<std::string>& answer,
                                             const QueryContext& context);

/// Tells the monitor what takes the query out of the class in which its answers are complete, if anything does.
void noteIncompleteness(const ir::Query& query, const QueryContext& context, const Monitor& monitor);

} // namespace espalier::exchange
