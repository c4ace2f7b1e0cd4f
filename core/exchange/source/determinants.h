#pragma once

#include "ir/program.h"

#include <set>

namespace espalier::exchange {

/// What singles out the node of each step of a pattern: a counted step, a node variable, or a variable that is bound
/// to an ID. With a node they fix each parent, and each sibling directly before it.
class Determinants {
public:
    using Variables = std::set<ir::VariableId>;

    Determinants(const ir::Pattern& pattern, const schema::DocumentType& source);

    /// Two matches that agree in any of these have the same node at the step.
    [[nodiscard]] const Variables& of(ir::NodeId step) const { return m_variables[step]; }
    /// Whether two matches that are one row of the scope have the same node at the step.
    [[nodiscard]] bool isFixed(ir::NodeId step) const { return m_isFixed[step]; }
    /// The step whose nodes put the matches in document order in place of this one's. In `//a/b` that is b if one a
    /// can hold another, as the inner one's b may then come first.
    [[nodiscard]] std::optional<ir::NodeId> leaderOf(ir::NodeId step) const { return m_leaders[step]; }

private:
    std::vector<Variables> m_variables;
    std::vector<bool> m_isFixed;
    std::vector<std::optional<ir::NodeId>> m_leaders;
};

} // namespace espalier::exchange
