#pragma once

#include "ir/program.h"
#include "relational/sql.h"

#include <map>

namespace espalier::exchange {

using Bindings = std::map<ir::VariableId, sql::Expr>;

/// SQLite's parser has a small stack. This is the deepest expression that is sure to fit in any of our statements.
inline constexpr std::size_t deepestExpression = 10;
std::size_t depthOf(const sql::Expr& expression);

/// Turns the expressions of a rule into SQL, where NULL is a missing value.
class ExpressionCompiler {
public:
    /// Stores a part that has grown deep, and returns what reads it back.
    using Spill = std::function<sql::Expr(sql::Expr)>;

    /// Gives the column of a variable, or of the members of a scope.
    using Reader = std::function<sql::Expr(const ir::Expr&)>;

    /// Without a reader, a `let` that is not among the bindings is written out where it is used. Any other variable is
    /// missing.
    ExpressionCompiler(const ir::Rule& rule, const Bindings& bindings, Spill spill = {}, Reader read = {})
        : m_rule(rule), m_bindings(bindings), m_spill(std::move(spill)), m_read(std::move(read))
    {
    }

    [[nodiscard]] sql::Expr value(const ir::Expr& expression) const;
    /// For a place where NULL counts as false.
    [[nodiscard]] sql::Expr condition(const ir::Expr& expression) const;

private:
    [[nodiscard]] sql::Expr kept(sql::Expr expression) const;
    [[nodiscard]] sql::Expr variable(ir::VariableId id) const;
    [[nodiscard]] sql::Expr call(const functions::Function& function, const ir::Expr& whole) const;
    [[nodiscard]] sql::Expr lookUp(const ir::Expr::Lookup& table, const ir::Expr& key) const;

    const ir::Rule& m_rule;
    const Bindings& m_bindings;
    Spill m_spill;
    Reader m_read;
};

/// Whether a condition, with the lets of its scope written out, can be part of the join that finds that scope's rows.
bool fitsInJoin(const ir::Expr& condition, const ir::Rule& rule, ir::ScopeId scope = 0);

} // namespace espalier::exchange
