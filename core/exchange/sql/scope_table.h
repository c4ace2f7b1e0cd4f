#pragma once

#include "exchange/sql/expression_compiler.h"
#include "exchange/sql/procedure.h"

namespace espalier::exchange {

/// Matches of a scope's pattern, as a join without outputs that has them in document order.
struct ScopeJoin {
    sql::Select select;
    Bindings variables; ///< Those of the scopes around it too.
    /// Where several rows of the join can be one row of the scope: what those agree in.
    std::optional<sql::Exprs> sameness;
    std::optional<sql::Expr> parent;       ///< The row of the scope around it.
    std::map<ir::NodeId, sql::Expr> nodes; ///< With lineage: the element that each step matched.
};

/// A scope as a table. Its column `node` numbers the rows in their order, and `parent` is the row of the scope around
/// it. It has a column for each variable, and for each value that its emits compute.
struct ScopeTable {
    /// Computes the value of an emit.
    using TermCompiler = std::function<sql::Expr(const ir::Expr& term, const ExpressionCompiler& compiler)>;

    ScopeTable() = default;
    /// The joins have the same variables. `lateFilters` are those that they do not test.
    ScopeTable(const ir::Rule& rule, ir::ScopeId scope, const std::string& name, const std::vector<ScopeJoin>& joins,
               const ir::Exprs& lateFilters = {}, const TermCompiler& term = {});

    Procedure filling;
    sql::CreateTable definition;
    sql::Source table;
    Bindings variables;
    std::map<ir::NodeId, sql::Expr> values; ///< By emit. A null variable has none.
    /// The rows, without `node`, if no more than this one query is needed to fill the table.
    std::optional<sql::Select> query;

    /// A row for each match. Where no two are one row of the scope, it is the same table.
    sql::Source matches;
    std::vector<std::string> linkColumns; ///< Of both tables. A match agrees with its row in them.
    /// The column of `matches` with the element that a step matched.
    static std::string nodeColumn(ir::NodeId step) { return "step$" + std::to_string(step); }
};

/// What matches agree in that have equal values for the variables, as the types of those say.
sql::Exprs samenessByValue(const ir::Rule& rule, const Bindings& variables);

} // namespace espalier::exchange
