#pragma once

#include "backend/stream/rule_compiler.h"

namespace espalier::backend::stream {

/// Adds what finds the node and the value of one step to the end of a nest.
class StepCompiler {
public:
    StepCompiler(RuleCompiler& compiler, const ir::Pattern& pattern);

    /// Whether it can match several nodes under one.
    [[nodiscard]] bool multiplies(ir::NodeId id) const;
    [[nodiscard]] Register nodeOf(ir::NodeId step) const { return m_nodes[step]; }
    [[nodiscard]] const PathIds& seatsOf(ir::NodeId step) const { return m_seats[step]; }

    /// The step before it must have been reached.
    void reach(ir::NodeId id, Nest& nest);
    /// In place of that: its nodes are records.
    PathId feed(ir::NodeId id);
    /// Fills its slot and its alias, if it has them.
    void bind(ir::NodeId id, Nest& nest);

private:
    void reachOrigin(ir::NodeId id, Nest& nest);
    void openLoop(Choice choice, Nest& nest) { nest.push_back({m_compiler.addLevel(), std::move(choice)}); }

    RuleCompiler& m_compiler;
    const ir::Pattern& m_pattern;
    std::vector<Register> m_nodes; ///< By step.
    std::vector<PathIds> m_seats;  ///< By step. Those of an attribute are its owner's.
};

} // namespace espalier::backend::stream
