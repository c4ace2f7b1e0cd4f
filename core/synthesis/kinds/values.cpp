#include "synthesis/kinds/values.h"

#include "schema/name_values.h"

#include <algorithm>

namespace espalier::synthesis {

void Tuples::add(Tuple tuple)
{
    cells.insert(cells.end(), tuple.begin(), tuple.end());
    ++count;
}

Value Values::intern(std::string_view text)
{
    auto found = m_numbers.find(text);
    if (found == m_numbers.end()) {
        const auto number = static_cast<std::uint32_t>(m_texts.size());
        found = m_numbers.emplace(m_texts.emplace_back(text), number).first;
    }
    return {Value::Form::Text, found->second};
}

std::size_t Values::intern(const schema::SimpleTypePtr& type)
{
    const auto [entry, isNew] = m_typeNumbers.try_emplace(type.get(), m_types.size());
    if (isNew)
        m_types.push_back(type);
    return entry->second;
}

bool Values::holds(const Atom& atom, Tuple tuple, const Valuation& constants) const
{
    using Form = Value::Form;
    const Value left = valueOf(atom.left, tuple, constants);
    const Value right = valueOf(atom.right, tuple, constants);
    const bool areKnown = left.form < Form::Unknown && right.form < Form::Unknown;
    switch (atom.form) {
    case Atom::Form::Equal: return left == right && left.form != Form::Any;
    case Atom::Form::Differ: return left != right && (areKnown || left.form == Form::Null || right.form == Form::Null);
    case Atom::Form::Fits: break;
    }
    return left.form == Form::Text ? schema::acceptsMarked(*m_types[atom.type], m_texts[left.number]) : areKnown;
}

bool Values::holds(const Clause& clause, Tuple tuple, const Valuation& constants) const
{
    return std::all_of(clause.begin(), clause.end(), [&](const Atom& atom) { return holds(atom, tuple, constants); });
}

bool Values::impose(const Clause& clause, Tuple tuple, Valuation& constants) const
{
    for (const Atom& atom : clause) {
        const Value left = valueOf(atom.left, tuple, constants);
        const Value right = valueOf(atom.right, tuple, constants);
        if (atom.form != Atom::Form::Equal || left == right)
            continue;
        if (right.form == Value::Form::Null)
            std::ranges::replace(constants, right, left);
        else if (left.form == Value::Form::Null)
            std::ranges::replace(constants, left, right);
        else
            return false;
    }
    return holds(clause, tuple, constants);
}

std::optional<std::size_t> Values::cover(const Potential& potential, Tuple tuple, const Valuation& constants) const
{
    for (std::size_t clause = 0; clause < potential.size(); ++clause) {
        if (holds(potential[clause], tuple, constants))
            return clause;
    }
    return std::nullopt;
}

bool mentionsConstant(const Clause& clause)
{
    return std::ranges::any_of(clause, [](const Atom& atom) { return atom.mentions(Operand::Form::Constant); });
}

Value valueOf(Operand operand, Tuple tuple, const Valuation& constants)
{
    if (operand.form == Operand::Form::Column)
        return tuple[operand.index];
    if (operand.form == Operand::Form::Constant)
        return constants[operand.index];
    return {Value::Form::Text, static_cast<std::uint32_t>(operand.index)};
}

Valuation unsettled(std::size_t constants)
{
    Valuation nulls(constants);
    for (std::uint32_t i = 0; i < constants; ++i)
        nulls[i] = {Value::Form::Null, i};
    return nulls;
}

Failure undecided(const Span& where, Text why, Text remedy)
{
    why.pattern.insert(0, "undecided: ");
    return Failure(error("undecided", where, std::move(why), std::move(remedy)), Outcome::LimitPassed);
}

void Budget::refuse(const limits::Limit& limit) const
{
    throw undecided(m_where, text("the search passed the limit \"%1\" of %2", limit.name, limit.most / m_parts),
                    text("there may be a solution; name more steps of the target patterns, or try another solver"));
}

void Budget::spend(std::int64_t& spent, std::uint64_t steps, const limits::Limit& limit) const
{
    spent += static_cast<std::int64_t>(steps);
    if (spent > static_cast<std::int64_t>(limit.most / m_parts))
        refuse(limit);
    if (m_stop.stop_requested())
        throw Cancelled();
}

} // namespace espalier::synthesis
