#include "synthesis/constant_table.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace espalier::synthesis {
namespace {

/// For each constant of a source kind, the first one that has the same value.
using EqualityType = std::vector<std::size_t>;

EqualityType withJoins(EqualityType type, const SourceKinds::Equalities& joins)
{
    for (const auto& [one, other] : joins) {
        const std::size_t kept = std::min(type[one], type[other]);
        const std::size_t dropped = std::max(type[one], type[other]);
        std::ranges::replace(type, dropped, kept);
    }
    return type;
}

/// Equal constants can only spoil a solution by making a rule fire, so only what the rules join tells types apart.
/// Those with more equalities come first.
std::vector<EqualityType> equalityTypesOf(const SourceKinds& source, std::size_t kind, Budget& budget)
{
    EqualityType unrelated(source.kinds()[kind].constants.size());
    std::iota(unrelated.begin(), unrelated.end(), 0);
    std::vector<EqualityType> types{unrelated};
    std::set<EqualityType> seen{unrelated};
    for (const std::set<SourceKinds::Match>& matches : source.matchesOn(kind)) {
        for (const SourceKinds::Match& match : matches) {
            for (std::size_t i = 0, known = types.size(); i < known; ++i) {
                if (EqualityType joined = withJoins(types[i], match.joins); seen.insert(joined).second) {
                    budget.spendKind();
                    types.push_back(std::move(joined));
                }
            }
        }
    }
    std::ranges::stable_sort(types, {},
                             [](const EqualityType& type) { return std::set(type.begin(), type.end()).size(); });
    return types;
}

/// A row that has no target kind yet, with the tuples that stand for all firings on its sources.
class OpenRow {
public:
    OpenRow(Problem& problem, const SourceKinds& source, std::size_t kind, const EqualityType& type)
        : m_row{.sourceKind = kind}
    {
        for (std::size_t constant = 0; constant < type.size(); ++constant) {
            if (type[constant] != constant)
                m_row.equalities.emplace(type[constant], constant);
        }
        for (const Demand& demand : problem.demands) {
            Tuples tuples{demand.presence.size()};
            // A firing that lacks a value asks for less.
            const bool isFull = std::ranges::count(demand.presence, false) == 0;
            for (const SourceKinds::Match& match : source.matchesOn(kind)[demand.rule]) {
                if (isFull && withJoins(type, match.joins) == type)
                    tuples.add(tupleOf(problem.forms[demand.rule], demand.rule, match.binding, type));
            }
            m_tuples.push_back(sourceConstants(tuples, source.flexibility()[demand.rule]));
        }
    }

    /// Returns whether the kind has a solution for all sources of the row.
    bool tryKind(const Kind& kind, const std::vector<Potential>& potentials, const Values& values, Budget& budget)
    {
        Covering covering{{}, kind.constants.size(), kind.twins};
        for (std::size_t demand = 0; demand < potentials.size(); ++demand)
            covering.parts.push_back({&potentials[demand], &m_tuples[demand]});
        Branches unused;
        const std::optional<Valuation> constants = solveByBranching(covering, values, budget, unused);
        m_row.constants = constants.value_or(Valuation());
        return constants.has_value();
    }

    [[nodiscard]] ConstantTable::Row& row() { return m_row; }

private:
    /// Columns that have the same value in each source of the row get the same Unknown.
    std::vector<Value> tupleOf(const RuleForm& form, std::size_t rule, const SourceKinds::Binding& binding,
                               const EqualityType& type)
    {
        std::vector<Value> tuple;
        for (const Column& column : form.columns()) {
            const bool isCopy = column.term.variable() && binding.contains(*column.term.variable());
            std::string meaning = isCopy ? "" : std::to_string(rule) + column.label;
            for (const ir::VariableId input : form.rule().inputsOf(column.term))
                meaning += binding.contains(input) ? ' ' + std::to_string(type[binding.at(input)]) : " -";
            const auto [known, isNew] = m_unknowns.try_emplace(meaning, m_unknowns.size());
            if (isNew)
                m_row.formulas.push_back({rule, tuple.size(), binding});
            tuple.push_back({Value::Form::Unknown, known->second});
        }
        return tuple;
    }

    ConstantTable::Row m_row;
    std::vector<Tuples> m_tuples; ///< By demand.
    std::map<std::string, std::uint32_t> m_unknowns;
};

} // namespace

std::optional<ConstantTable> tabulate(Problem& problem, const SourceKinds& source, Budget& budget)
{
    std::vector<OpenRow> rows;
    for (std::size_t kind = 0; kind < source.kinds().size(); ++kind) {
        for (const EqualityType& type : equalityTypesOf(source, kind, budget))
            rows.emplace_back(problem, source, kind, type);
    }
    std::vector<std::size_t> open(rows.size());
    std::iota(open.begin(), open.end(), 0);

    ConstantTable table;
    KindWalk walk(problem, budget);
    for (bool isWidened = false; !open.empty();) {
        std::optional<Kind> kind = walk.next();
        if (!kind && (std::exchange(isWidened, true) || !walk.widen()))
            return std::nullopt;
        if (!kind)
            continue;
        Attempt attempt{std::move(*kind)};
        attempt.ways = walk.ways(attempt.kind, Matching::Neat);
        std::vector<Potential> sure;
        sure.reserve(attempt.ways.size());
        for (const Ways& ways : attempt.ways)
            sure.push_back(surePotential(problem, sure.size(), ways, attempt.kind));
        const std::size_t closed = std::erase_if(open, [&](std::size_t row) {
            rows[row].row().target = table.targets.size();
            return rows[row].tryKind(attempt.kind, sure, problem.values, budget);
        });
        if (closed > 0)
            table.targets.push_back(std::move(attempt));
    }
    for (OpenRow& each : rows)
        table.rows.push_back(std::move(each.row()));
    return table;
}

Failure notKnownToBeConsistent(const Problem& problem)
{
    return Failure(error("solver-not-applicable", problem.where(),
                         text("the source-kinds solver does not apply: it needs a mapping that has a solution for "
                              "every valid source, and this one is not known to"),
                         text("use the branching solver; \"check\" looks for a source without a solution")));
}

} // namespace espalier::synthesis
