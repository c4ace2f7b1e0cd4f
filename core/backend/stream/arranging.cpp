#include "backend/stream/matcher.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace espalier::backend::stream {
namespace {

/// The members of a sequence so far.
class Gathering {
public:
    void add(Value members)
    {
        if (!members.isText()) {
            m_nodes.insert(m_nodes.end(), members.nodes().begin(), members.nodes().end());
            return;
        }
        if (std::exchange(m_hasText, true))
            m_text += functions::memberSeparator;
        m_text += members.text();
    }

    Value copyTo(Arena& arena) const
    {
        return m_hasText ? Value(arena.copy(m_text)) : Value(arena.copy(Value::Nodes(m_nodes)));
    }

private:
    std::vector<const SourceNode*> m_nodes;
    std::string m_text;
    bool m_hasText = false;
};

/// What is read of the rows of a pass.
class SavedRows {
public:
    explicit SavedRows(const Arrangement& arrangement) : m_registers(arrangement.carried) {}

    void add(const Frame& frame)
    {
        for (const Register each : m_registers)
            m_values.push_back(frame.values[each]);
    }
    void restore(std::size_t row, Frame& frame) const
    {
        for (std::size_t i = 0; i < m_registers.size(); ++i)
            frame.values[m_registers[i]] = m_values[row * m_registers.size() + i];
    }

private:
    const std::vector<Register>& m_registers;
    std::vector<Value> m_values;
};

struct SortValue {
    SortValue(Value value, ir::Type type) : isMissing(!value)
    {
        const auto sortKey = functions::valueSpaceOf(type).sortKey;
        if (value.isText())
            key = sortKey ? sortKey(value.text()) : std::string(value.text());
        else if (value)
            node = value.node().number;
    }

    bool isMissing;
    functions::OptionalText key;
    std::uint64_t node = 0;
};

bool isLess(Value one, Value other)
{
    return one.isText() ? one.text() < other.text() : one.node().number < other.node().number;
}

} // namespace

bool Matcher::rowsOf(std::span<const Pass> passes, Frame& frame, Visit visit)
{
    const Pass& last = passes.back();
    if (!last.arrangement)
        return run(last.nest, frame, visit);
    const auto finish = [&] { return run(last.nest, frame, visit); };
    return last.arrangement->groups ? groupsOf(passes, frame, finish) : sortedRowsOf(passes, frame, finish);
}

bool Matcher::groupsOf(std::span<const Pass> passes, Frame& frame, Visit visit)
{
    const Arrangement& grouping = *passes.back().arrangement;
    const std::size_t width = grouping.gathered.size();
    SavedRows firstRows(grouping);
    std::vector<Gathering> gatherings; // For each group, one for each variable.
    std::unordered_map<std::string, std::size_t> groups;
    std::size_t starts = 0;
    rowsOf(passes.first(passes.size() - 1), frame, [&] {
        starts += grouping.start && holds(*grouping.start, frame) ? 1 : 0;
        std::string key = std::to_string(starts);
        for (const Arrangement::Key& each : grouping.keys)
            evaluate(each.value, frame).appendTo(key);
        const auto [group, isNew] = groups.try_emplace(std::move(key), groups.size());
        if (isNew) {
            firstRows.add(frame);
            gatherings.resize(groups.size() * width);
        }
        for (std::size_t i = 0; i < width; ++i)
            gatherings[group->second * width + i].add(evaluate(grouping.gathered[i].second, frame));
        return true;
    });
    for (std::size_t group = 0; group < groups.size(); ++group) {
        firstRows.restore(group, frame);
        for (std::size_t i = 0; i < width; ++i)
            frame.values[grouping.gathered[i].first] =
                std::exchange(gatherings[group * width + i], {}).copyTo(*m_scratch);
        if (!visit())
            return false;
    }
    return true;
}

bool Matcher::sortedRowsOf(std::span<const Pass> passes, Frame& frame, Visit visit)
{
    const Arrangement& sorting = *passes.back().arrangement;
    const std::size_t width = sorting.keys.size();
    SavedRows rows(sorting);
    std::vector<SortValue> keys; // For each row, one for each key.
    rowsOf(passes.first(passes.size() - 1), frame, [&] {
        rows.add(frame);
        for (const Arrangement::Key& each : sorting.keys)
            keys.emplace_back(evaluate(each.value, frame), each.type);
        return true;
    });
    std::vector<std::size_t> order(keys.size() / width);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, [&](std::size_t one, std::size_t other) {
        for (std::size_t i = 0; i < width; ++i) {
            const SortValue& left = keys[one * width + i];
            const SortValue& right = keys[other * width + i];
            if (left.isMissing != right.isMissing)
                return right.isMissing;
            if (const auto sign = std::tie(left.key, left.node) <=> std::tie(right.key, right.node); std::is_neq(sign))
                return std::is_lt(sign) != sorting.keys[i].isDescending;
        }
        return false;
    });
    return std::ranges::all_of(order, [&](std::size_t row) {
        rows.restore(row, frame);
        return visit();
    });
}

/// A sequence that took long is remembered, as a total for each row of a group would otherwise be quadratic.
Value Matcher::membersOf(const Formula& formula, Frame& frame)
{
    constexpr std::uint64_t roundsWorthRemembering = 64;
    const bool readsRecord = std::ranges::any_of(formula.operands, [&](const Formula& operand) {
        const Value value = evaluate(operand, frame);
        return !value.isText() &&
               std::ranges::any_of(value.nodes(), [](const SourceNode* node) { return node->kind->isPassing; });
    });
    Memory& memory = readsRecord ? m_passing : m_lasting;
    const auto operands = [&] {
        std::string key;
        for (const Formula& operand : formula.operands)
            evaluate(operand, frame).appendTo(key);
        return key;
    };
    if (const auto remembered = memory.members.find(&formula); remembered != memory.members.end()) {
        if (const auto found = remembered->second.find(operands()); found != remembered->second.end())
            return found->second;
    }
    const std::uint64_t start = m_clock;
    Gathering all;
    Value least;
    forEachRow(*formula.rows, frame, [&] {
        if (const Value member = frame.values[formula.variable]; formula.isSequence)
            all.add(member);
        else if (member && (!least || isLess(member, least)))
            least = member;
        return true;
    });
    if (!formula.isSequence)
        all.add(least);
    if (m_clock - start < roundsWorthRemembering)
        return formula.isSequence ? all.copyTo(*m_scratch) : least;
    return memory.members[&formula][operands()] = all.copyTo(memory.arena);
}

} // namespace espalier::backend::stream
