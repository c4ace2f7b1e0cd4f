#include "synthesis/solvers/solvers.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

/// A constant that is not settled is a null, which differs from all else. So the valuation at a node is the most
/// general that its branch allows, and a tuple that it leaves uncovered needs one more equality.
class Branching {
public:
    Branching(const Covering& problem, const Values& values, Budget& budget, Branches& branches)
        : m_problem(problem), m_values(values), m_budget(budget), m_branches(branches)
    {
        for (const Covering::Part& part : problem.parts) {
            m_mayUncover = m_mayUncover || std::ranges::any_of(*part.potential, [](const Clause& clause) {
                               return std::ranges::any_of(clause, [](const Atom& atom) {
                                   return atom.form != Atom::Form::Equal && atom.mentions(Operand::Form::Constant);
                               });
                           });
        }
    }

    std::optional<Valuation> solve(Branches::Node node, Pick from)
    {
        node.uncovered = firstUncovered(node.constants, m_mayUncover ? Pick() : from);
        const std::size_t number = m_branches.nodeCount++;
        if (number < Branches::mostNodes)
            m_branches.nodes.push_back(node);
        if (!node.uncovered)
            return node.constants;

        m_branch.push_back(node);
        const Covering::Part& part = m_problem.parts[node.uncovered->part];
        for (std::size_t clause = 0; clause < part.potential->size(); ++clause) {
            m_budget.spendSolving(1 + node.constants.size() / 8);
            Valuation refined = node.constants;
            if (mirrorsEarlier((*part.potential)[clause], refined) ||
                !m_values.impose((*part.potential)[clause], (*part.tuples)[node.uncovered->row], refined))
                continue;
            if (auto found = solve({number, clause, {}, std::move(refined)}, *node.uncovered))
                return found;
        }
        if (m_branch.size() > m_branches.deepestFailure.size())
            m_branches.deepestFailure = m_branch;
        m_branch.pop_back();
        return std::nullopt;
    }

private:
    std::optional<Pick> firstUncovered(const Valuation& constants, Pick at)
    {
        for (; at.part < m_problem.parts.size(); at = {at.part + 1, 0}) {
            const Covering::Part& part = m_problem.parts[at.part];
            for (; at.row < part.tuples->count; ++at.row) {
                const auto clause = m_values.cover(*part.potential, (*part.tuples)[at.row], constants);
                m_budget.spendSolving(1 + clause.value_or(part.potential->size()));
                if (!clause)
                    return at;
            }
        }
        return std::nullopt;
    }

    /// Whether the clause uses the second of two untouched twins alone, so that another does the same with the first.
    [[nodiscard]] bool mirrorsEarlier(const Clause& clause, const Valuation& constants) const
    {
        const auto uses = [&](std::size_t first, std::size_t length) {
            const auto isAmong = [&](Operand side) {
                return side.form == Operand::Form::Constant && side.index >= first && side.index < first + length;
            };
            return std::ranges::any_of(clause,
                                       [&](const Atom& one) { return isAmong(one.left) || isAmong(one.right); });
        };
        const auto isUntouched = [&](std::size_t first, std::size_t length) {
            for (std::size_t i = first; i < first + length; ++i) {
                if (constants[i].form != Value::Form::Null || std::ranges::count(constants, constants[i]) > 1)
                    return false;
            }
            return true;
        };
        return std::ranges::any_of(m_problem.twins, [&](const Twins& twins) {
            return uses(twins.first + twins.length, twins.length) && !uses(twins.first, twins.length) &&
                   isUntouched(twins.first, 2 * twins.length);
        });
    }

    const Covering& m_problem;
    const Values& m_values;
    Budget& m_budget;
    Branches& m_branches;
    bool m_mayUncover = false; ///< Whether settling a constant can make a clause false.
    std::vector<Branches::Node> m_branch;
};

} // namespace

std::optional<Valuation> solveByBranching(const Covering& problem, const Values& values, Budget& budget,
                                          Branches& branches)
{
    branches = {};
    return Branching(problem, values, budget, branches).solve({.constants = unsettled(problem.constants)}, {});
}

} // namespace espalier::synthesis
