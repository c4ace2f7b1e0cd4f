#include "synthesis/entailment.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

bool includesName(const schema::NameTest& wide, const schema::NameTest& narrow)
{
    return (!wide.local || wide.local == narrow.local) && (!wide.uri || wide.uri == narrow.uri);
}

/// Maps the goal of a query into that of a demand. An operand of the query is the index of one of its terms.
class Entailment {
public:
    /// For each term of the query, the operands of the demand that stand where it does.
    using Meanings = std::multimap<std::size_t, Operand>;

    Entailment(const Goal& asked, const Goal& given, Budget& budget, std::function<void(const Meanings&)> found)
        : m_asked(asked), m_given(given), m_budget(budget), m_found(std::move(found))
    {
        place({Goal::document}, {});
    }

private:
    using Link = Goal::Edge::Form;

    [[nodiscard]] bool isImplied(Link form, VertexId from, VertexId to) const
    {
        if (form == Link::SelfOrBelow && from == to)
            return true;
        return std::ranges::any_of(m_given.edges, [&](const Goal::Edge& edge) {
            m_budget.spendMatching();
            if (edge.to != to || edge.isOrder() != (form == Link::Next || form == Link::Later))
                return false;
            if (form == Link::Child || form == Link::Next)
                return edge.form == form && edge.from == from;
            if (form == Link::Later)
                return edge.from == from || isImplied(form, from, edge.from);
            return isImplied(edge.form == Link::SelfOrBelow ? form : Link::SelfOrBelow, from, edge.from);
        });
    }

    void place(std::vector<VertexId> images, const Meanings& meanings)
    {
        const VertexId next = images.size();
        if (next == m_asked.vertices.size())
            return m_found(meanings);
        images.emplace_back();
        for (VertexId image = 1; image < m_given.vertices.size(); ++image) {
            images.back() = image;
            const auto isNamed = [&](const schema::NameTest& name) {
                return !name.local || std::ranges::any_of(m_given.vertices[image].names,
                                                          [&](const auto& own) { return includesName(name, own); });
            };
            const auto holds = [&](const Goal::Edge& edge) {
                return std::max(edge.from, edge.to) != next || isImplied(edge.form, images[edge.from], images[edge.to]);
            };
            if (std::ranges::all_of(m_asked.vertices[next].names, isNamed) && std::ranges::all_of(m_asked.edges, holds))
                meet(images, 0, meanings);
        }
    }

    /// Finds a need of the last vertex's image for each of its own, from this one on.
    void meet(const std::vector<VertexId>& images, std::size_t index, const Meanings& meanings)
    {
        const std::vector<Goal::Need>& needs = m_asked.vertices[images.size() - 1].needs;
        if (index == needs.size())
            return place(images, meanings);
        const Goal::Need& need = needs[index];
        for (const Goal::Need& own : m_given.vertices[images.back()].needs) {
            m_budget.spendMatching();
            if (need.attribute ? !own.attribute || !includesName(*need.attribute, *own.attribute)
                               : own.attribute.has_value())
                continue;
            if (need.value && need.isToken != own.isToken)
                continue;
            Meanings more = meanings;
            // A value that the rule leaves open is a null of its own.
            if (need.value)
                more.emplace(need.value->index,
                             own.value.value_or(Operand{Operand::Form::Variable, m_given.variables.size() + own.step}));
            meet(images, index + 1, more);
        }
    }

    const Goal& m_asked;
    const Goal& m_given;
    Budget& m_budget;
    std::function<void(const Meanings&)> m_found;
};

/// The value of a term in a firing, if all that stands for it agrees. A null has none, but agrees with itself.
bool agreeOn(const Entailment::Meanings& meanings, std::size_t term, Tuple tuple, std::optional<Value>& value)
{
    const auto [first, end] = meanings.equal_range(term);
    const auto valueAt = [&](Operand operand) {
        return operand.form == Operand::Form::Variable
                   ? Value{Value::Form::Null, static_cast<std::uint32_t>(operand.index)}
                   : valueOf(operand, tuple, {});
    };
    const Value own = valueAt(first->second);
    value = own.form == Value::Form::Text ? std::optional(own) : std::nullopt;
    return std::all_of(first, end, [&](const auto& entry) { return valueAt(entry.second) == own; });
}

} // namespace

std::set<std::vector<std::string>> entailedRows(const ir::Query& query, const Problem& problem, Budget& budget)
{
    const auto isBeyond = [](const ir::Step& node) {
        return !node.positions.empty() || (node.isAttribute && node.alias) ||
               (node.value && !node.valueVariable() && !node.value->term.as<ir::Expr::Constant>());
    };
    std::set<std::vector<std::string>> rows;
    const ir::Scope& from = query.from();
    if (!from.filters.empty() || std::ranges::any_of(from.pattern.nodes, isBeyond))
        return rows;
    ir::Exprs terms;
    const auto numberOf = [&](const ir::Expr& term, Goal&) {
        const auto same = std::ranges::find(terms, term);
        const auto index = static_cast<std::size_t>(same - terms.begin());
        if (index == terms.size())
            terms.push_back(term);
        return Operand{Operand::Form::Variable, index};
    };
    const Goal asked = goalOf(
        from.pattern.outline(), [](ir::NodeId) { return true; }, numberOf);

    const auto addRow = [&](const Entailment::Meanings& meanings, Tuple tuple) {
        std::map<ir::VariableId, std::string> known;
        for (std::size_t term = 0; term < terms.size(); ++term) {
            std::optional<Value> value;
            const auto* literal = terms[term].as<ir::Expr::Constant>();
            if (!agreeOn(meanings, term, tuple, value) ||
                (literal && (!value || problem.values.text(value->number) != literal->text)))
                return;
            if (value && !literal)
                known[*terms[term].variable()] = problem.values.text(value->number);
        }
        std::vector<std::string> row;
        for (const ir::VariableId variable : query.selected) {
            if (!known.contains(variable))
                return;
            row.push_back(known.at(variable));
        }
        rows.insert(std::move(row));
    };
    for (const Demand& demand : problem.demands) {
        std::set<Entailment::Meanings> seen;
        const Entailment entailment(asked, demand.goal, budget, [&](const Entailment::Meanings& meanings) {
            if (!seen.insert(meanings).second)
                return;
            for (std::size_t row = 0; row < demand.tuples.count; ++row)
                addRow(meanings, demand.tuples[row]);
        });
    }
    return rows;
}

} // namespace espalier::synthesis
