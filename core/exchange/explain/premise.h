#pragma once

#include "exchange/sql/scope_table.h"
#include "relational/name_pool.h"

namespace espalier::exchange {

struct Atom {
    std::string table;
    std::vector<std::string> arguments;

    [[nodiscard]] std::string str() const;
};

/// A join as the left side of a formula, with a variable for each set of columns that it makes equal.
class Premise {
public:
    /// The names of the rule's variables stay theirs.
    Premise(const ScopeJoin& join, const ir::Rule& rule);

    [[nodiscard]] std::vector<std::string> conjuncts();
    std::string freshName(std::string_view wish) { return m_names.take(wish); }

private:
    using Column = std::pair<std::string, std::string>;

    void flatten(const sql::Select& join);
    Column representative(const sql::Expr& column);
    /// Returns whether the atoms now say what the condition did.
    bool absorb(const sql::Expr& condition);
    std::string nameOf(const sql::Expr& column);
    std::string print(const sql::Expr& expression);

    sql::NamePool m_names;
    std::vector<sql::Source> m_rows;
    sql::Exprs m_conditions;
    std::map<Column, Column> m_columns; ///< Each with one that it equals, or itself.
    std::map<Column, std::string> m_variables;
};

} // namespace espalier::exchange
