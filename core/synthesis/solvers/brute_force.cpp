#include "synthesis/solvers/solvers.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

class BruteForce {
public:
    BruteForce(const Covering& problem, const Values& values, Budget& budget)
        : m_problem(problem), m_values(values), m_budget(budget), m_constants(unsettled(problem.constants))
    {
        for (const Covering::Part& part : problem.parts)
            collect(part);
    }

    std::optional<Valuation> solve() { return tryFrom(m_open.begin()) ? std::optional(m_constants) : std::nullopt; }

private:
    /// A constant can only be of use with a value that some clause equates a constant with.
    void collect(const Covering::Part& part)
    {
        std::set<Operand> sources;
        for (const Clause& clause : *part.potential) {
            for (const Atom& atom : clause) {
                for (const Operand side : {atom.left, atom.right}) {
                    if (side.form == Operand::Form::Constant)
                        m_open.insert(side.index);
                    else if (atom.form == Atom::Form::Equal && atom.mentions(Operand::Form::Constant))
                        sources.insert(side);
                }
            }
        }
        for (std::size_t row = 0; row < part.tuples->count; ++row) {
            for (const Operand source : sources)
                m_domain.insert(valueOf(source, (*part.tuples)[row], {}));
        }
    }

    bool tryFrom(std::set<std::size_t>::const_iterator constant)
    {
        if (constant == m_open.end())
            return coversAll();
        const auto works = [&](Value value) {
            m_constants[*constant] = value;
            return tryFrom(std::next(constant));
        };
        const auto worksAsNull = [&](std::size_t other) {
            const Value null{Value::Form::Null, static_cast<std::uint32_t>(other)};
            return (other == *constant || m_constants[other] == null) && works(null);
        };
        return worksAsNull(*constant) || std::any_of(m_open.begin(), constant, worksAsNull) ||
               std::ranges::any_of(m_domain, works);
    }

    bool coversAll()
    {
        for (const Covering::Part& part : m_problem.parts) {
            for (std::size_t row = 0; row < part.tuples->count; ++row) {
                m_budget.spendSolving(part.potential->size() + 1);
                if (!m_values.cover(*part.potential, (*part.tuples)[row], m_constants))
                    return false;
            }
        }
        return true;
    }

    const Covering& m_problem;
    const Values& m_values;
    Budget& m_budget;
    Valuation m_constants;
    std::set<std::size_t> m_open;
    std::set<Value> m_domain;
};

} // namespace

std::optional<Valuation> solveByBruteForce(const Covering& problem, const Values& values, Budget& budget)
{
    return BruteForce(problem, values, budget).solve();
}

} // namespace espalier::synthesis
