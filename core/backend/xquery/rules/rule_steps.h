#pragma once

#include "backend/xquery/rules/copy_contents.h"

namespace espalier::backend::xq {

/// What each step of a rule's `to` gives in one row of its loop.
class RuleSteps {
public:
    struct Step {
        std::optional<xquery::Expr> value;
        std::optional<xquery::Expr> guard; ///< Without it the step, and all under it, is left out.
        bool isOptional = false;           ///< Whether the guard is more than that its value is not missing.
        bool mayBeNull = false;
        bool isOwnNull = false; ///< Whether its value is a null that no other step has.
    };

    /// One step, or those that stand together in each row of a loop.
    struct Run {
        std::optional<ir::ScopeId> loop;
        std::vector<ir::NodeId> steps;
    };

    RuleSteps(std::size_t rule, Script& script);

    [[nodiscard]] const Step& operator[](ir::NodeId step) const { return m_steps[step]; }
    [[nodiscard]] const ir::Rule& rule() const { return m_rule; }
    [[nodiscard]] const CopyContents& contents() const { return m_contents; }
    [[nodiscard]] Names& names() const { return m_loops.at(m_rule.firing).rows.terms.names(); }
    /// Whether each firing gives each step at most once.
    [[nodiscard]] bool isFlat() const { return m_loops.size() == 1; }

    /// Takes siblings in a row of the scope apart by the loops directly inside it.
    [[nodiscard]] std::vector<Run> runsOf(const std::vector<ir::NodeId>& siblings, ir::ScopeId scope) const;
    /// The result for each row of the loop. Ask for all that it needs first.
    [[nodiscard]] xquery::Expr inEachRow(ir::ScopeId loop, xquery::Expr result) const;

    /// The number of the firing, from 1.
    xquery::Expr firing();
    /// The least rank of the rule.
    [[nodiscard]] xquery::Expr firstRank() const;
    /// In a flat rule, sorts nodes by rule, then by firing, then by step. It differs for each node, and for its token.
    xquery::Expr rank(ir::NodeId step, bool ofToken = false);
    /// What the step adds to the rank of its row.
    [[nodiscard]] xquery::Expr rankInRow(ir::NodeId step, bool ofToken) const;
    /// A string that is the same for the nodes of this step in rows whose variables are equal, if there can be such.
    std::optional<xquery::Expr> likeness(ir::NodeId step);

    /// Of the function for the content of a copy.
    [[nodiscard]] std::vector<xquery::Parameter> parametersOf(ir::NodeId content) const;
    xquery::Exprs argumentsOf(ir::NodeId copy);

    /// Defines a function that gives the result for each firing, and returns a call of it.
    xquery::Expr define(xquery::Expr result, std::string type = "map(*)*") &&;

private:
    struct Loop {
        Firings rows;
        std::string counter;
        bool isCounted = false;
        xquery::Clauses lets;
        std::string values;
        std::vector<xquery::Parameter> parameters; ///< Of a content.
    };

    Loop& open(ir::ScopeId scope, const OuterLets& outerLets);
    /// Tells the row from all others of the rule.
    xquery::Exprs labelOf(ir::ScopeId scope);
    xquery::Expr nullFor(ir::VariableId null);
    [[nodiscard]] bool isOwnNull(ir::VariableId null) const;
    void addStep(ir::NodeId id, Loop& loop);

    std::size_t m_index;
    const ir::Rule& m_rule;
    Script& m_script;
    CopyContents m_contents;
    std::map<ir::ScopeId, Loop> m_loops;
    std::vector<Step> m_steps;
    std::string m_rank;
    bool m_hasNullsInCopies = false;
};

/// Two ranks belong to one firing just if their quotients by this are equal.
std::int64_t ranksPerFiring(const ir::Program& mapping);
/// `value`, if the step has no guard or it holds.
xquery::Expr guarded(const RuleSteps::Step& step, xquery::Expr value);

} // namespace espalier::backend::xq
