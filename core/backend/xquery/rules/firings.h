#pragma once

#include "backend/xquery/rules/terms.h"

namespace espalier::backend::xq {

/// The rows of a `from`, a `for` or a path, for one row of what is around it.
struct Firings {
    /// Yield each row. They need a FLWOR of their own, as they may count, group and sort all that is before them.
    xquery::Clauses clauses;
    /// For what follows the clauses.
    Terms terms;
};

enum class Exactness {
    EachOnce,    ///< In their order.
    AtLeastOnce, ///< In any order, which is enough to find out whether there are any.
};

/// The rows of a scope, after those of its inputs.
Firings rowsOf(ir::ScopeId last, const Terms& outer, Exactness exactness = Exactness::EachOnce);

/// A FLWOR. An `if` without `else` around the result becomes a `where`, as Saxon 9.9 can crash on moving it out.
xquery::Expr loopOver(xquery::Clauses clauses, xquery::Expr result);

/// Finds the lets that are read further in than they are defined, so that no loop computes them again and again.
class OuterLets {
public:
    explicit OuterLets(const ir::Rule& rule) : m_rule(rule) {}

    void noteReading(const ir::Expr& expression, ir::ScopeId at);
    /// All that the scope and its inputs read.
    void noteClauses(ir::ScopeId last);
    /// Binds those of the scope and its inputs.
    void bind(ir::ScopeId last, Firings& rows) const;

private:
    const ir::Rule& m_rule;
    std::set<ir::VariableId> m_seen;
    std::set<ir::VariableId> m_wanted;
};

/// Its value and its condition.
std::vector<const ir::Expr*> expressionsOf(const ir::Emit& emit);

} // namespace espalier::backend::xq
