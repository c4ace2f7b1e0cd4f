#pragma once

#include "exchange/source/inline_pattern.h"

namespace espalier::exchange {

/// How a rule's firings are found: a table with one row for each distinct binding, in document order.
struct Firings {
    PatternJoin source;
    Procedure program; ///< Runs after the source's preparation.
    sql::Source table;
    /// One row for each match, with the same columns for the variables of `from`. It may be the same table.
    sql::Source matches;
    Bindings variables;                          ///< Those of `from` and `let`, as columns of `table`.
    std::map<language::NodeId, sql::Expr> terms; ///< The value of each target step whose term is no null variable.
    sql::Exprs lateConditions;                   ///< Those that were too large for the join.

    /// A query with the columns of `table`, if one can take its place. Its `node` has gaps.
    std::optional<sql::Select> query;

    /// Whether it is known that no two firings agree in all these columns of `table`.
    [[nodiscard]] bool areToldApartBy(const sql::Exprs& columns) const;
    /// The column of `matches` with the element that a step matched. There is one only with lineage.
    static std::string nodeColumn(language::NodeId step) { return "step$" + std::to_string(step); }
};

/// The names of its tables start with `stem`.
Firings planFirings(const language::Rule& rule, const std::string& stem, bool withLineage,
                    storage::Projection& projection);

/// Whether a condition, with the rule's lets written out, is small enough to be part of the join.
bool fitsInJoin(const language::Expression& condition, const language::Rule& rule);

/// A warning if the join is about to make far more rows than it reads. The source's preparation must have run.
std::optional<Diagnostic> crossProductWarning(const language::Rule& rule, const Firings& firings,
                                              sql::Engine& database);

} // namespace espalier::exchange
