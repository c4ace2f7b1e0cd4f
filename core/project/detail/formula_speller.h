#pragma once

#include "ir/program.h"

namespace espalier::detail {

/// In:   from /shop/order as $o let $net = $o/amount * 0.8 to …/total = round($net)
/// Out:  for each /shop/order: round(order/amount * 0.8)
///
/// Spells a rule's expressions with paths in place of its variables. A path starts at the nearest *record*: a node
/// that a loop goes through, which is called by its name.
class FormulaSpeller {
public:
    struct Clauses {
        std::vector<std::string> loops;
        std::vector<std::string> conditions;
    };
    struct Part {
        std::string name;
        std::string formula;
    };

    explicit FormulaSpeller(const ir::Rule& rule) : m_rule(rule), m_loops(rule.loops()) {}

    std::string spell(const ir::Expr& expression, bool isOperand = false);
    /// Those of one scope, without the scopes above it.
    Clauses clausesOf(ir::ScopeId id);
    /// The whole paths of the source nodes that it uses, and its parameters.
    std::vector<std::string> sourcesOf(const ir::Expr& expression);
    /// The formulas that were too long to write out, and got a name.
    [[nodiscard]] const std::vector<Part>& parts() const { return m_parts; }

private:
    struct Spelling {
        std::string whole;
        bool needsParentheses = false;
    };
    using Paths = std::vector<std::string>;

    Spelling spelling(const ir::Expr& expression);
    Spelling ofCall(const ir::Expr& call);
    Spelling ofVariable(ir::VariableId id);
    Spelling ofMembers(const ir::Expr::Members& members);
    std::string operands(const ir::Expr& expression, const std::string& separator);
    std::string loopOver(ir::ScopeId last);
    void addArrangement(const ir::Scope& scope, Clauses& clauses);

    [[nodiscard]] const ir::Step& step(ir::ScopeId scope, ir::NodeId id) const;
    [[nodiscard]] bool picksByName(const ir::Step& own) const;
    [[nodiscard]] bool isRecord(ir::ScopeId scope, ir::NodeId id) const;
    [[nodiscard]] bool holdsRecord(ir::ScopeId scope, ir::NodeId id) const;
    [[nodiscard]] std::string recordName(ir::ScopeId scope, ir::NodeId id) const;
    /// From the record before it. With `showsTests` each step has its brackets, but for the way on to `next`.
    std::string pathTo(ir::ScopeId scope, ir::NodeId id, bool showsTests, ir::NodeId next = 0);
    std::string head(const ir::Step& own);
    std::vector<std::string> testsUnder(ir::ScopeId scope, ir::NodeId id, ir::NodeId next);
    /// Empty if it holds of every valid source.
    std::string testAt(ir::ScopeId scope, ir::NodeId id);
    std::string valueTest(ir::ScopeId scope, const ir::Step& own);

    Paths wholePaths(ir::ScopeId scope, ir::NodeId id);
    Paths sourcesOf(const ir::Expr& expression, bool areNodes);
    const Paths& sourcesOf(ir::VariableId id, bool areNodes);

    const ir::Rule& m_rule;
    std::set<ir::ScopeId> m_loops; ///< With each `for` of an expression that has been met.
    std::map<ir::VariableId, Spelling> m_spellings;
    std::map<std::pair<ir::VariableId, bool>, Paths> m_sources;
    std::vector<Part> m_parts;
};

/// Adds those that the list lacks.
void addNew(std::vector<std::string>& list, const std::vector<std::string>& more);

} // namespace espalier::detail
