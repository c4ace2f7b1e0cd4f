#pragma once

#include "exchange/source/determinants.h"
#include "exchange/source/inline_pattern.h"

namespace espalier::exchange {

/// A step that can match several nodes, or else several tokens of its node.
struct Choice {
    ir::NodeId step = 0;
    bool isToken = false;

    auto operator<=>(const Choice&) const = default;
};

/// Works out what puts a pattern's matches in document order, and what tells them apart.
class MatchOrder {
public:
    MatchOrder(const ir::Pattern& pattern, const schema::DocumentType& source)
        : m_pattern(pattern), m_determinants(pattern, source)
    {
    }

    /// Only for steps that are neither optional nor inside an EXISTS.
    void noteBinding(ir::VariableId variable, ir::NodeId step) { m_binders[variable].insert(step); }
    /// Whether the step's node tells rows apart that nothing above it does, so that it counts as a choice.
    [[nodiscard]] bool singlesOutParent(ir::NodeId step) const
    {
        return (m_pattern.nodes[step].isCounted || m_pattern.nodes[step].isOptional) && m_determinants.isFixed(step) &&
               !m_determinants.isFixed(m_pattern.nodes[step].parent);
    }
    [[nodiscard]] std::optional<ir::NodeId> leaderOf(ir::NodeId step) const { return m_determinants.leaderOf(step); }
    /// Takes the position of each choice, and sets the join's order, its `sameness`, its `deciders` and its `rank`.
    void apply(const std::map<Choice, sql::Expr>& positions, PatternJoin& result) const;

private:
    [[nodiscard]] bool followsFromEarlierSteps(ir::NodeId step) const;
    [[nodiscard]] bool lieOnOnePath(std::vector<Choice> choices) const;

    const ir::Pattern& m_pattern;
    Determinants m_determinants;
    std::map<ir::VariableId, std::set<ir::NodeId>> m_binders;
};

} // namespace espalier::exchange
