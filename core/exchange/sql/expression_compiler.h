#pragma once

#include "language/functions.h"
#include "relational/sql.h"

#include <map>

namespace espalier::exchange {

using Bindings = std::map<std::string, sql::Expr>;

/// SQLite's parser has a small stack. This is the deepest expression that is sure to fit in any of our statements.
inline constexpr std::size_t deepestExpression = 10;
std::size_t depthOf(const sql::Expr& expression);

/// Turns expressions into SQL, where NULL is a missing value.
class ExpressionCompiler {
public:
    /// Stores a part that has grown deep, and returns what reads it back.
    using Spill = std::function<sql::Expr(sql::Expr)>;

    /// A `let` that is not among the bindings is written out where it is used. Any other variable is missing.
    ExpressionCompiler(const Bindings& bindings, std::span<const language::Let> lets, Spill spill = {})
        : m_bindings(bindings), m_lets(lets), m_spill(std::move(spill))
    {
    }

    [[nodiscard]] sql::Expr value(const language::Expression& expression) const;
    /// For a place where NULL counts as false.
    [[nodiscard]] sql::Expr condition(const language::Expression& expression) const;

private:
    [[nodiscard]] sql::Expr kept(sql::Expr expression) const;
    [[nodiscard]] sql::Exprs values(const language::Expression& owner) const;
    [[nodiscard]] sql::Expr variable(const std::string& name) const;
    [[nodiscard]] sql::Expr function(const language::Expression& call) const;
    [[nodiscard]] sql::Expr arithmetic(const language::Expression& operation) const;
    [[nodiscard]] sql::Expr comparison(const language::Expression& operation) const;
    [[nodiscard]] sql::Expr predicate(const language::Expression& expression) const;

    const Bindings& m_bindings;
    std::span<const language::Let> m_lets;
    Spill m_spill;
};

} // namespace espalier::exchange
