#pragma once

#include "ir/bind/problems.h"
#include "ir/program.h"

#include <map>

namespace espalier::ir {

/// The variables that are visible in one scope of a rule. A copy starts an inner scope.
class ExpressionBinder {
public:
    /// What an expression may stand for.
    enum class Use {
        Value,    ///< It is compared or computed with.
        Term,     ///< A node is given it, so it may also be a null.
        Anything, ///< A node too.
    };

    ExpressionBinder(Rule& rule, Problems& problems) : m_rule(rule), m_problems(problems) {}

    /// Null if there is none of this name.
    [[nodiscard]] const Variable* find(const std::string& name) const;
    VariableId declare(Variable variable);
    void define(const language::LetClause& let, ScopeId scope);

    /// After an error the result stands in for it, so that checking can go on.
    Expr bind(const language::Expression& written, Use use);
    /// The conditions that must all hold.
    Exprs bindFilters(const std::vector<language::WhereClause>& clauses);

private:
    Expr variable(const language::Expression& written, Use use);
    Expr operation(const language::Expression& written);
    Expr function(const language::Expression& written, Use use);
    Exprs operands(const language::Expression& written, Use use);
    void checkRegex(const language::Expression& call);

    Rule& m_rule;
    Problems& m_problems;
    std::map<std::string, VariableId> m_visible;
};

} // namespace espalier::ir
