#pragma once

#include "synthesis/xquery/firings.h"

namespace espalier::synthesis::xq {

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

    [[nodiscard]] const Step& operator[](language::NodeId step) const { return m_steps[step]; }
    [[nodiscard]] Names& names() const { return m_firings.terms.names(); }
    /// The number of the firing, from 1.
    xquery::Expr firing();
    /// Sorts nodes by rule, then by firing, then by this number.
    xquery::Expr rank(std::int64_t withinFiring);
    /// Defines a function that gives the result for each firing, and returns a call of it.
    xquery::Expr define(xquery::Expr result, std::string type = "map(*)*") &&;

private:
    void addValue(language::NodeId id, std::map<std::string, xquery::Expr>& nulls);
    void addOptionalGuard(language::NodeId id);

    std::size_t m_index;
    const language::Rule& m_rule;
    Script& m_script;
    Firings m_firings;
    std::vector<Step> m_steps;
    std::string m_firing;
    std::string m_rank;
    xquery::Clauses m_lets;
    bool m_isCounted = false;
};

/// `value`, if the step has no guard or it holds.
xquery::Expr guarded(const RuleSteps::Step& step, xquery::Expr value);

} // namespace espalier::synthesis::xq
