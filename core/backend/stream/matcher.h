#pragma once

#include "backend/stream/arena.h"
#include "backend/stream/operations.h"
#include "backend/stream/span_index.h"
#include "backend/stream/text_map.h"
#include "base/monitor.h"

namespace espalier::backend::stream {

/// What Unseen and Count remember.
struct Tally {
    StringSet seen;
    std::size_t count = 0;
};

/// The registers of one rule.
struct Frame {
    std::vector<Value> values;
    std::vector<Tally> tallies;
};

/// Refers to what is called for each row, and returns whether to go on. Unlike a std::function it never allocates.
class Visit {
public:
    template <typename Function>
    Visit(const Function& function) // NOLINT(google-explicit-constructor): it stands for the function
        : m_function(&function), m_call([](const void* own) { return (*static_cast<const Function*>(own))(); })
    {
    }

    bool operator()() const { return m_call(m_function); }

private:
    const void* m_function;
    bool (*m_call)(const void*);
};

/// Runs loops and formulas.
class Matcher {
public:
    using Parameters = std::map<std::string, std::string, std::less<>>;

    Matcher(std::size_t levels, const Parameters& parameters, MemoryBudget& budget, const Monitor& monitor);

    // These return false if a visit did.
    bool forEachRow(const Loop& loop, Frame& frame, Visit visit) { return rowsOf(loop.passes, frame, visit); }
    bool run(std::span<const Stretch> nest, Frame& frame, Visit visit);

    Value evaluate(const Formula& formula, Frame& frame)
    {
        return formula.kind == Formula::Kind::Variable ? frame.values[formula.variable] : compute(formula, frame);
    }
    bool holds(const Formula& condition, Frame& frame);

    /// It must be that of the thread which runs the loops from now on.
    void reportTo(const Monitor& monitor) { m_monitor = &monitor; }
    /// Changes with each round of that loop.
    [[nodiscard]] std::uint64_t roundOf(Level level) const { return m_rounds[level]; }
    /// From now on, a value that is computed lasts only until the next call.
    void forgetRecords();

private:
    using Nodes = Value::Nodes;

    static constexpr std::size_t worthAnIndex = 8; ///< A list of so many nodes.

    /// The nodes of one list by their keys. Each part is made when it is first needed.
    struct Index {
        std::optional<TextMap<std::string, std::vector<const SourceNode*>>> byKey;
        std::vector<const SourceNode*> all;
        /// For the nodes that start at an address, which are all or those of one key, and for an order.
        std::map<std::pair<Nodes::pointer, ir::Type>, SpanIndex> spans;
    };

    /// What has been worked out of nodes, and goes when they do.
    struct Memory {
        explicit Memory(MemoryBudget& budget) : arena(budget) {}

        Arena arena;
        std::map<std::pair<const Probe*, const SourceNode*>, Index> indexes;
        std::unordered_map<const Formula*, std::unordered_map<std::string, Value>> members; ///< By their operands.
    };

    // In matcher.cpp
    bool holds(const Check& check, Frame& frame);
    bool hasMatch(const Nest& part, Frame& frame);
    bool forEach(const EachChild& step, Frame& frame, Visit visit);
    bool forEach(const EachMember& step, Frame& frame, Visit visit);
    bool forEach(const Optional& step, Frame& frame, Visit visit);

    // In joins.cpp
    Index& indexOf(const EachChild& step, const Frame& frame);
    void forEachKey(const Probe::Term& term, Frame& frame, const std::function<void(std::string_view)>& take);
    Nodes allOf(const EachChild& step, Frame& frame);
    Nodes equalsOf(const EachChild& step, Frame& frame);
    SpanIndex spansOf(Nodes nodes, const EachChild& step, Frame& frame, ir::Type order);
    /// In document order.
    std::vector<const SourceNode*> nodesInRange(Nodes among, const EachChild& step, Frame& frame);
    bool forEachJoined(const EachChild& step, Frame& frame, Visit visit);

    // In arranging.cpp
    bool rowsOf(std::span<const Pass> passes, Frame& frame, Visit visit);
    bool groupsOf(std::span<const Pass> passes, Frame& frame, Visit visit);
    bool sortedRowsOf(std::span<const Pass> passes, Frame& frame, Visit visit);
    Value membersOf(const Formula& formula, Frame& frame);

    // In evaluation.cpp
    Value compute(const Formula& formula, Frame& frame);
    Value call(const Formula& formula, Frame& frame);
    Value concatenate(const Formula& formula, Frame& frame);
    Value callOnNodes(const Formula& formula, Frame& frame);
    Value callSpecial(const Formula& formula, Frame& frame);
    bool compares(const Formula& formula, Frame& frame);
    Value lookUp(const Formula& formula, Frame& frame);
    Value kept(const functions::OptionalText& text) { return text ? Value(m_scratch->copy(*text)) : Value(); }

    const Parameters& m_parameters;
    const Monitor* m_monitor;
    Memory m_lasting;
    Memory m_passing;
    Arena* m_scratch = &m_lasting.arena;
    std::vector<std::uint64_t> m_rounds; ///< By level.
    std::uint64_t m_clock = 0;           ///< The rounds of all loops so far.
    std::string m_text;                  ///< A stack of the texts that are being put together.
};

} // namespace espalier::backend::stream
