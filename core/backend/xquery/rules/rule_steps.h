#pragma once

#include "backend/xquery/rules/copy_contents.h"

#include <functional>

namespace espalier::backend::xq {

/// What each step of a rule's `to` gives in one row of its loop.
class RuleSteps {
public:
    struct Step {
        std::optional<xquery::Expr> value;
        std::optional<xquery::Expr> condition; ///< Without it the step, and all under it, is left out.
        bool mayBeMissing = false;             ///< Whether its value can be missing even so, which leaves it out too.
        bool mayBeNull = false;
        bool isOwnNull = false; ///< Whether its value is a null that no other step has.

        [[nodiscard]] bool isSure() const { return !condition && !mayBeMissing; }
        /// All that must hold for it to be made.
        [[nodiscard]] xquery::Expr guard() const;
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

    /// Whether the loop has at most one row for each of its parent's.
    [[nodiscard]] bool runsAtMostOnce(ir::ScopeId loop) const;
    /// Whether the rule fires just once on each valid source.
    [[nodiscard]] bool firesOnce() const;
    /// Whether two rows of the loop, for one of its parent's, can have the same likeness().
    [[nodiscard]] bool mayHaveEqualRows(ir::ScopeId loop) const;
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
    xquery::Exprs argumentsOf(ir::NodeId copy, xquery::Expr copied);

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
    [[nodiscard]] bool keepsRowsApart(ir::ScopeId loop) const;
    /// The counted steps of the loop at or above which a step can have several nodes or tokens.
    [[nodiscard]] std::vector<const ir::Step*> repeatingSteps(ir::ScopeId loop) const;

    std::size_t m_index;
    const ir::Rule& m_rule;
    Script& m_script;
    CopyContents m_contents;
    std::map<ir::ScopeId, Loop> m_loops;
    std::vector<Step> m_steps;
    std::string m_rank;
    bool m_hasNullsInCopies = false;
};

/// Two ranks belong to one rule just if their quotients by this are equal.
constexpr std::int64_t ranksPerRule = 10'000'000'000'000;

/// Two ranks belong to one firing just if their quotients by this are equal.
std::int64_t ranksPerFiring(const ir::Program& mapping);
/// What `resultFor` makes of the step's value, or of `()` if it has none, in each row that has the step.
xquery::Expr guarded(const RuleSteps::Step& step, const std::function<xquery::Expr(const xquery::Expr&)>& resultFor);

} // namespace espalier::backend::xq
