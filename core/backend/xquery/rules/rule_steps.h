#pragma once

#include "backend/xquery/rules/firings.h"

namespace espalier::backend::xq {

/// What each step of a rule's `to` gives in one firing.
class RuleSteps {
public:
    struct Step {
        std::optional<xquery::Expr> value;
        std::optional<xquery::Expr> guard; ///< Without it the step, and all under it, is left out.
        bool isOptional = false;           ///< Whether the guard is more than that its value is not missing.
        bool mayBeNull = false;
        bool isOwnNull = false; ///< Whether its value is a null that no other step has.
    };

    RuleSteps(std::size_t rule, Script& script);

    [[nodiscard]] const Step& operator[](ir::NodeId step) const { return m_steps[step]; }
    [[nodiscard]] Names& names() const { return m_firings.terms.names(); }
    /// The number of the firing, from 1.
    xquery::Expr firing();
    /// Sorts nodes by rule, then by firing, then by step. It differs for each node, and for the token that it gets.
    xquery::Expr rank(ir::NodeId step, bool ofToken = false);
    /// A string that is the same for the nodes of this step in firings whose variables are equal.
    xquery::Expr likeness(ir::NodeId step);
    /// Defines a function that gives the result for each firing, and returns a call of it.
    xquery::Expr define(xquery::Expr result, std::string type = "map(*)*") &&;

private:
    void addNull(ir::NodeId id, ir::VariableId null);
    void addValue(ir::NodeId id);

    std::size_t m_index;
    const ir::Rule& m_rule;
    Script& m_script;
    Firings m_firings;
    std::vector<Step> m_steps;
    std::string m_firing;
    std::string m_rank;
    std::string m_values;
    xquery::Clauses m_lets;
    bool m_isCounted = false;
};

/// Two ranks belong to one firing just if their quotients by this are equal.
std::int64_t ranksPerFiring(const ir::Program& mapping);
/// `value`, if the step has no guard or it holds.
xquery::Expr guarded(const RuleSteps::Step& step, xquery::Expr value);

} // namespace espalier::backend::xq
