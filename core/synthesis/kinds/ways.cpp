#include "synthesis/kinds/ways.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

/// Operands that equalities make one.
class EqualOperands {
public:
    explicit EqualOperands(const Clause& atoms)
    {
        for (const Atom& atom : atoms) {
            const Operand left = leader(atom.left);
            const Operand right = leader(atom.right);
            if (atom.form == Atom::Form::Equal && left != right)
                m_leaders[std::max(left, right)] = std::min(left, right);
        }
    }

    [[nodiscard]] Operand leader(Operand operand) const
    {
        for (auto next = m_leaders.find(operand); next != m_leaders.end(); next = m_leaders.find(operand))
            operand = next->second;
        return operand;
    }

    /// The atom over leaders, with its operands in order.
    [[nodiscard]] Atom applied(const Atom& atom) const
    {
        const Operand left = leader(atom.left);
        const Operand right = leader(atom.right);
        return {atom.form, std::min(left, right), std::max(left, right), atom.type};
    }

    [[nodiscard]] const std::map<Operand, Operand>& followers() const { return m_leaders; }

private:
    std::map<Operand, Operand> m_leaders;
};

/// The clause without variables, unless it is false. An equality has its leader on the left.
std::optional<Clause> withoutVariables(const Clause& atoms, const EqualOperands& equal, const Values& values, Way& way)
{
    using Form = Operand::Form;
    std::set<Atom> clause;
    for (const auto& [follower, next] : equal.followers()) {
        if (follower.form == Form::Text)
            return std::nullopt;
        if (follower.form != Form::Variable)
            clause.insert({Atom::Form::Equal, equal.leader(follower), follower});
    }
    for (const Atom& given : atoms) {
        const Atom atom = equal.applied(given);
        if (atom.form == Atom::Form::Equal)
            continue;
        if ((atom.form == Atom::Form::Differ && atom.left == atom.right) ||
            (atom.right.form == Form::Text && !values.holds(atom, {}, {})))
            return std::nullopt;
        if (atom.right.form == Form::Variable && atom.form == Atom::Form::Fits)
            way.nulls[atom.right.index].types.insert(atom.type);
        else if (atom.right.form == Form::Variable)
            way.nulls[atom.right.index].mustDiffer = true;
        else if (atom.right.form != Form::Text)
            clause.insert(atom);
        if (atom.form == Atom::Form::Differ && atom.left.form == Form::Variable)
            way.nulls[atom.left.index].mustDiffer = true;
    }
    return Clause(clause.begin(), clause.end());
}

/// Parts the events into those of fixed nodes and those of each port.
void cutIntoPieces(const Events& events, const Grammar& grammar, Way& way)
{
    struct Open {
        Events* target = nullptr;
        bool isInPort = false;
        bool needsClose = false;
    };
    std::vector<Open> open(1);
    for (const Event& event : events) {
        const Open top = open.back();
        if (event.form == Event::Form::Port) {
            way.pieces[event.index].rounds = event.times;
            open.push_back({&way.pieces[event.index].events, true});
        } else if (event.form == Event::Form::Open && grammar.isFixed(event.index)) {
            if (top.isInPort)
                top.target->push_back({Event::Form::Hole, event.index});
            open.push_back({&(way.nodes[event.index] = {event})});
        } else if (event.form == Event::Form::Close) {
            if (top.needsClose)
                top.target->push_back(event);
            open.pop_back();
        } else if (top.isInPort || event.form == Event::Form::Give) {
            top.target->push_back(event);
            if (event.form == Event::Form::Open)
                open.push_back({top.target, true, true});
        }
    }
    // A context through which the pattern only passes is not needed.
    std::erase_if(way.pieces, [](const auto& entry) {
        return std::ranges::all_of(entry.second.events, [](const Event& event) { return event.step == 0; });
    });
}

} // namespace

bool implies(const Clause& stronger, const Clause& weaker)
{
    const auto leader = [&](Operand operand) {
        const auto found = std::ranges::find_if(
            stronger, [&](const Atom& atom) { return atom.form == Atom::Form::Equal && atom.right == operand; });
        return found == stronger.end() ? operand : found->left;
    };
    return std::ranges::all_of(weaker, [&](const Atom& atom) {
        const Operand left = leader(atom.left);
        const Operand right = leader(atom.right);
        return atom.form == Atom::Form::Equal
                   ? left == right
                   : std::ranges::binary_search(
                         stronger, Atom{atom.form, std::min(left, right), std::max(left, right), atom.type});
    });
}

Ways waysOf(std::vector<Embedding> embeddings, const Goal& goal, const Grammar& grammar, const Values& values,
            Budget& budget, const std::set<std::size_t>& loose)
{
    const auto isLoose = [&](Operand side) { return side.form == Operand::Form::Column && loose.contains(side.index); };
    std::vector<std::pair<Clause, Way>> found;
    for (Embedding& embedding : embeddings) {
        Clause& atoms = embedding.atoms;
        atoms.insert(atoms.end(), goal.conditions.begin(), goal.conditions.end());
        std::erase_if(atoms, [&](const Atom& atom) { return isLoose(atom.left) || isLoose(atom.right); });
        const EqualOperands equal(atoms);
        Way way;
        const std::optional<Clause> clause = withoutVariables(atoms, equal, values, way);
        budget.spendMatching(1 + found.size() / 16);
        if (!clause || std::ranges::any_of(found, [&](const auto& known) { return implies(*clause, known.first); }))
            continue;
        std::erase_if(found, [&](const auto& known) { return implies(known.first, *clause); });
        for (Event& event : embedding.events) {
            if (event.value)
                event.value = equal.leader(*event.value);
            if (event.value && event.value->form == Operand::Form::Variable)
                way.nulls.try_emplace(event.value->index);
        }
        cutIntoPieces(embedding.events, grammar, way);
        found.emplace_back(*clause, std::move(way));
    }
    std::multimap<std::ptrdiff_t, std::size_t> byDemands;
    for (std::size_t i = 0; i < found.size(); ++i) {
        byDemands.emplace(std::ranges::count_if(
                              found[i].first, [](const Atom& atom) { return atom.mentions(Operand::Form::Constant); }),
                          i);
    }
    Ways all;
    for (const auto& [demands, index] : byDemands) {
        all.potential.push_back(std::move(found[index].first));
        all.ways.push_back(std::move(found[index].second));
    }
    return all;
}

} // namespace espalier::synthesis
