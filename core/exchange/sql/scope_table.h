#pragma once

#include "exchange/sql/expression_compiler.h"
#include "exchange/sql/row_table.h"

namespace espalier::exchange {

/// Matches of a scope's pattern, as a join without outputs that has them in document order.
struct ScopeJoin {
    sql::Select select;
    Bindings variables;
    /// Where several rows of the join can be one row of the scope: what those agree in.
    std::optional<sql::Exprs> sameness;
    std::optional<sql::Expr> parent;       ///< The row of the scope around it.
    std::map<ir::NodeId, sql::Expr> nodes; ///< With lineage: the element that each step matched.
};

/// A scope as a table, whose column `parent` is the row of the scope around it. A variable gets its column when it is
/// first asked for: a let is computed, and one of a scope above is taken along from there.
class ScopeTable : public RowTable {
public:
    /// Gives the column of an expression that takes the members of other scopes.
    using Gatherer = std::function<sql::Expr(ScopeTable& owner, const ir::Expr& expression)>;

    /// The joins have the same variables, and read the table `before` if there is one. The rule must outlive this.
    ScopeTable(const ir::Rule& rule, std::optional<ir::ScopeId> own, const std::string& name,
               const std::vector<ScopeJoin>& joins, ScopeTable* before = nullptr, Gatherer gather = {});
    ScopeTable(const ScopeTable&) = delete;
    ScopeTable& operator=(const ScopeTable&) = delete;

    const std::optional<ir::ScopeId> scope; ///< None for a table that only has rows of the one above.
    ScopeTable* const above;
    const bool hasParent;
    sql::Exprs link;    ///< Between its matches and the rows above.
    Bindings variables; ///< Those that have been asked for.
    std::set<ir::NodeId> notedSteps;
    /// The column of `matches` with the element that a step matched.
    static std::string nodeColumn(ir::NodeId step) { return "step$" + std::to_string(step); }

    sql::Expr variable(ir::VariableId id);
    /// A column or a constant.
    sql::Expr value(const ir::Expr& expression, const std::string& wish);
    /// It is shallow enough for any statement.
    sql::Expr condition(const ir::Expr& expression);
    [[nodiscard]] ExpressionCompiler compiler();

private:
    void computeLets(ir::VariableId wanted);

    const ir::Rule& m_rule;
    Gatherer m_gather;
};

/// What matches agree in that have equal values for the variables, as the types of those say.
sql::Exprs samenessByValue(const ir::Rule& rule, const Bindings& variables);

} // namespace espalier::exchange
