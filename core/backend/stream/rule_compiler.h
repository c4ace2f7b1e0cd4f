#pragma once

#include "backend/stream/operations.h"
#include "ir/program.h"

namespace espalier::backend::stream {

/// Turns the scopes and expressions of one rule into loops and formulas, and adds what they read to the paths.
/// It throws Declined for what it cannot take.
class RuleCompiler {
public:
    /// `levels` counts those of the whole plan.
    RuleCompiler(const ir::Rule& compiled, const schema::DocumentType& sourceType, Paths& sourcePaths, Level& levels);

    // All that will be compiled must be named first, as a let that nothing reads is left out.
    void willRead(const ir::Expr& expression);
    void willRun(ir::ScopeId last);

    /// The scope with its inputs. With `mayBeFed`, its first list becomes the records, where that is possible.
    Loop loop(ir::ScopeId last, bool mayBeFed);
    Formula formula(const ir::Expr& expression);
    /// The innermost at which its value changes.
    [[nodiscard]] Level levelOf(const ir::Expr& expression) const;
    /// Where the nodes are that it gives.
    [[nodiscard]] PathIds pathsOf(const ir::Expr& nodes) const;

    // For the schedule of a pattern.
    Register addRegister() { return m_registers++; }
    std::size_t addTally() { return m_tallies++; }
    Level addLevel() { return m_levelCount++; }
    void noteBinding(ir::VariableId variable, Level level, const PathIds& seats);
    [[nodiscard]] bool isRead(ir::VariableId variable) const { return m_isRead[variable]; }

    [[nodiscard]] std::size_t registers() const { return m_registers; }
    [[nodiscard]] std::size_t tallies() const { return m_tallies; }

    const ir::Rule& rule;
    const schema::DocumentType& source;
    Paths& paths;
    const Register document; ///< It holds the node above the root element.
    /// Whether a row too many does no harm, as any row only hands the run to the relational back end.
    bool mayOverstate = false;

private:
    Arrangement arrangement(const ir::Scope& scope, std::span<const ir::ScopeId> inputs);
    Formula call(const functions::Function& function, const ir::Expr& whole);
    Formula comparison(const ir::Expr::Comparison& form, const ir::Exprs& operands);
    Formula members(const ir::Expr::Members& form, const ir::Expr& whole);
    std::vector<Formula> formulas(const ir::Exprs& expressions);

    Level& m_levelCount;
    std::size_t m_registers;
    std::size_t m_tallies = 0;
    std::vector<bool> m_isRead; ///< This and the next two are by variable.
    std::vector<Level> m_levels;
    std::vector<PathIds> m_seats;
    std::set<ir::ScopeId> m_running;
};

Formula variableAt(Register variable);
/// Of `=`, `<` and their kin.
Formula::Outcomes outcomesOf(std::string_view sign);

} // namespace espalier::backend::stream
