#pragma once

#include "base/monitor.h"
#include "base/stated_limits.h"
#include "schema/simple_type.h"

#include <deque>
#include <span>
#include <unordered_map>

/// Solutions for any target pattern and schema. The target schema is split into kinds: trees with a fixed part, whose
/// values all firings must agree on, and ports, where each firing adds a piece of its own.
namespace espalier::synthesis {

struct Value {
    enum class Form : std::uint8_t {
        Missing,
        Text,
        Invented, ///< A null that `new` made.
        Null,     ///< Of a kind's constant that nothing has settled.
        Unknown,  ///< One value of the source, in an argument about all sources.
        Any,      ///< Each of the source's values in turn, in such an argument.
    };

    Form form = Form::Missing;
    std::uint32_t number = 0;

    auto operator<=>(const Value&) const = default;
};

/// One side of a comparison.
struct Operand {
    /// A text of the rule or the schema, a column of the firing, a constant of the kind, or a variable that only the
    /// target pattern has. Of operands that are equal, the first in this order stands for all.
    enum class Form : std::uint8_t { Text, Column, Constant, Variable };

    Form form = Form::Text;
    std::size_t index = 0;

    auto operator<=>(const Operand&) const = default;
};

struct Atom {
    enum class Form : std::uint8_t { Equal, Differ, Fits };

    Form form = Form::Equal;
    Operand left;
    Operand right;        ///< For Fits it is the same as `left`.
    std::size_t type = 0; ///< For Fits.

    [[nodiscard]] bool mentions(Operand::Form side) const { return left.form == side || right.form == side; }
    auto operator<=>(const Atom&) const = default;
};

/// A conjunction.
using Clause = std::vector<Atom>;
/// A potential expression: a firing can be matched on a kind just if one of these clauses holds.
using Potential = std::vector<Clause>;
using Tuple = std::span<const Value>;
/// A value for each constant of a kind.
using Valuation = std::vector<Value>;

struct Tuples {
    std::size_t width = 0;
    std::size_t count = 0;
    std::vector<Value> cells;

    [[nodiscard]] Tuple operator[](std::size_t row) const { return {cells.data() + row * width, width}; }
    void add(Tuple tuple);
};

/// Gives numbers to texts and types, and decides atoms.
class Values {
public:
    Value intern(std::string_view text);
    Operand operand(std::string_view text) { return {Operand::Form::Text, intern(text).number}; }
    std::size_t intern(const schema::SimpleTypePtr& type);

    [[nodiscard]] bool knows(std::string_view text) const { return m_numbers.contains(text); }
    [[nodiscard]] const std::string& text(std::size_t number) const { return m_texts[number]; }
    [[nodiscard]] const schema::SimpleTypePtr& type(std::size_t number) const { return m_types[number]; }

    /// Whether it holds whatever Unknown and Any stand for. Its operands must not be variables.
    [[nodiscard]] bool holds(const Atom& atom, Tuple tuple, const Valuation& constants) const;
    [[nodiscard]] bool holds(const Clause& clause, Tuple tuple, const Valuation& constants) const;
    /// Makes the clause's equalities hold, and returns whether it then holds as a whole.
    bool impose(const Clause& clause, Tuple tuple, Valuation& constants) const;
    /// The index of the first clause that holds.
    [[nodiscard]] std::optional<std::size_t> cover(const Potential& potential, Tuple tuple,
                                                   const Valuation& constants) const;

private:
    std::deque<std::string> m_texts;
    std::unordered_map<std::string_view, std::uint32_t> m_numbers;
    std::vector<schema::SimpleTypePtr> m_types;
    std::unordered_map<const schema::SimpleType*, std::size_t> m_typeNumbers;
};

bool mentionsConstant(const Clause& clause);
Value valueOf(Operand operand, Tuple tuple, const Valuation& constants);
/// Each constant as a null of its own.
Valuation unsettled(std::size_t constants);

/// The Failure of a search that has neither found a solution nor shown that there is none.
Failure undecided(const Span& where, Text why, Text remedy);

/// Counts the work of a search against the stated limits, and lets it be cancelled.
class Budget {
public:
    /// The search may use one in `parts` of each limit.
    Budget(Span where, std::stop_token stop, std::uint64_t parts = 1)
        : m_where(std::move(where)), m_stop(std::move(stop)), m_parts(parts)
    {
    }

    void spendKind() { spend(m_kinds, 1, limits::kinds); }
    void spendMatching(std::uint64_t steps = 1) { spend(m_matching, steps, limits::matchingSteps); }
    void spendSolving(std::uint64_t steps = 1) { spend(m_solving, steps, limits::solverSteps); }
    /// Work that grows with the source in proportion is free.
    void allowFor(std::size_t firings) { m_solving -= static_cast<std::int64_t>(firings) * freePasses; }
    [[noreturn]] void refuse(const limits::Limit& limit) const;

private:
    static constexpr std::int64_t freePasses = 200;

    void spend(std::int64_t& spent, std::uint64_t steps, const limits::Limit& limit) const;

    Span m_where;
    std::stop_token m_stop;
    std::uint64_t m_parts;
    std::int64_t m_kinds = 0;
    std::int64_t m_matching = 0;
    std::int64_t m_solving = 0;
};

} // namespace espalier::synthesis
