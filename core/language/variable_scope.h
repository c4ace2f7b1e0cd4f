#pragma once

#include "language/mapping.h"
#include "language/problems.h"

namespace espalier::language {

/// The variables of one rule or query, and the checks on the expressions that use them.
class VariableScope {
public:
    /// Takes the variables that the pattern binds, and checks its terms. Those of an `outer` scope are known too.
    VariableScope(const Pattern& from, Problems& problems, const VariableScope* outer = nullptr);

    [[nodiscard]] bool has(const std::string& variable) const { return m_variables.contains(variable); }
    /// Whether some firing may find the expression missing.
    [[nodiscard]] bool mayBeMissing(const Expression& expression) const;

    void define(const LetClause& let);
    /// For what is compared or computed with: text, never a node or a null.
    void checkValue(const Expression& expression);
    /// For what a target step is given, which may also be a null.
    void checkTerm(const Expression& expression);
    void checkSelected(const Word& variable);
    /// Returns the conditions that must all hold.
    std::vector<Expression> checkConditions(const std::vector<WhereClause>& clauses);

private:
    struct Variable {
        bool isNode = false;
        bool mayBeNull = false;
        bool mayBeMissing = true;
    };
    enum class Use { Value, Term, Anything };

    void bind(const Pattern& from, NodeId id, bool isOptional);
    void check(const Expression& expression, Use use);
    void checkVariable(const Expression& variable, Use use);
    void checkCall(const Expression& call, Use use);
    void checkRegex(const Expression& call);
    [[nodiscard]] bool isNode(const Expression& expression) const;
    [[nodiscard]] bool mayBeNull(const Expression& expression) const;

    Problems& m_problems;
    std::map<std::string, Variable> m_variables;
};

} // namespace espalier::language
