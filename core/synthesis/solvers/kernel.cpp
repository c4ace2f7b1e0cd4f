#include "synthesis/solvers/solvers.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

using RowList = std::vector<std::size_t>;

/// Whatever the constants are, a clause covers either none of the tuples that it admits, or those with one key.
struct Flat {
    Clause conditions;
    std::set<std::size_t> key; ///< The columns that it equates with constants.
};

Flat flatOf(const Clause& clause)
{
    Flat flat;
    for (const Atom& atom : clause) {
        if (!atom.mentions(Operand::Form::Constant))
            flat.conditions.push_back(atom);
        else if (atom.left.form == Operand::Form::Column)
            flat.key.insert(atom.left.index);
    }
    return flat;
}

/// Shrinks tuples that all meet the conditions of the same clauses.
class Shrinker {
public:
    Shrinker(const std::set<std::set<std::size_t>>& keys, const Tuples& tuples, const RowList& rows, Budget& budget)
        : m_rows(rows), m_budget(budget)
    {
        for (const std::set<std::size_t>& columns : keys) {
            std::map<std::vector<Value>, std::size_t> numbers;
            RowList& classes = m_classes.emplace_back();
            for (const std::size_t row : rows) {
                std::vector<Value> key;
                key.reserve(columns.size());
                for (const std::size_t column : columns)
                    key.push_back(tuples[row][column]);
                classes.push_back(numbers.try_emplace(std::move(key), numbers.size()).first->second);
            }
        }
    }

    /// `clauses` is how many of them admit the tuples.
    RowList shrink(std::size_t clauses)
    {
        RowList kept(m_rows.size());
        for (std::size_t i = 0; i < kept.size(); ++i)
            kept[i] = i;
        m_counts.assign(kept.size(), 0);
        // Where each clause covers all of a crowd or less than one in 2k, k clauses that cover half of it cover all.
        for (RowList crowd; (crowd = crowdIn(kept, 2 * clauses)).size() > 1;) {
            RowList rest;
            std::set_difference(kept.begin(), kept.end(), crowd.end() - std::ssize(crowd) / 2, crowd.end(),
                                std::back_inserter(rest));
            kept = std::move(rest);
        }
        for (std::size_t& index : kept)
            index = m_rows[index];
        return kept;
    }

private:
    RowList crowdIn(RowList crowd, std::size_t parts)
    {
        for (std::size_t key = 0; key < m_classes.size();) {
            m_budget.spendSolving(1 + crowd.size() / 8);
            const RowList& classes = m_classes[key];
            std::size_t largest = classes[crowd.front()];
            for (const std::size_t index : crowd) {
                if (++m_counts[classes[index]] > m_counts[largest])
                    largest = classes[index];
            }
            const std::size_t size = m_counts[largest];
            for (const std::size_t index : crowd)
                m_counts[classes[index]] = 0;
            const bool narrows = size < crowd.size() && size * parts >= crowd.size();
            if (narrows)
                std::erase_if(crowd, [&](std::size_t index) { return classes[index] != largest; });
            key = narrows ? 0 : key + 1;
        }
        return crowd;
    }

    const RowList& m_rows;
    Budget& m_budget;
    std::vector<RowList> m_classes; ///< For each key and tuple, a number for the tuple's values in it.
    RowList m_counts;
};

} // namespace

bool hasKernel(const Potential& potential)
{
    return std::ranges::none_of(potential, [](const Clause& clause) {
        return std::ranges::any_of(clause, [](const Atom& atom) {
            return atom.form == Atom::Form::Differ && atom.mentions(Operand::Form::Column) &&
                   atom.mentions(Operand::Form::Constant);
        });
    });
}

std::vector<std::size_t> kernelOf(const Potential& potential, const Tuples& tuples, const Values& values,
                                  Budget& budget)
{
    std::vector<Flat> flats;
    std::ranges::transform(potential, std::back_inserter(flats), flatOf);
    std::map<std::vector<bool>, RowList> byAdmission;
    for (std::size_t row = 0; row < tuples.count; ++row) {
        std::vector<bool> admits;
        admits.reserve(flats.size());
        for (const Flat& flat : flats)
            admits.push_back(values.holds(flat.conditions, tuples[row], {}));
        byAdmission[admits].push_back(row);
    }
    RowList kernel;
    for (const auto& [admits, rows] : byAdmission) {
        std::set<std::set<std::size_t>> keys;
        for (std::size_t i = 0; i < flats.size(); ++i) {
            if (admits[i])
                keys.insert(flats[i].key);
        }
        const auto clauses = static_cast<std::size_t>(std::count(admits.begin(), admits.end(), true));
        std::ranges::copy(Shrinker(keys, tuples, rows, budget).shrink(clauses), std::back_inserter(kernel));
    }
    std::ranges::sort(kernel);
    return kernel;
}

} // namespace espalier::synthesis
