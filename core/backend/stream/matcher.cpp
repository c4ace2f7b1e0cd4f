#include "backend/stream/matcher.h"

#include "backend/stream/declined.h"

namespace espalier::backend::stream {
namespace {

const Link* linkAt(const Link* first, std::size_t position)
{
    const Link* link = first;
    for (std::size_t at = 1; link && at != position && (link->next || position != language::Position::last); ++at)
        link = link->next;
    return link;
}

bool takeChild(const TakeChild& step, Frame& frame)
{
    const Link* link = frame.values[step.parent].node().list(step.label);
    if (step.position)
        link = linkAt(link, *step.position);
    else if (link && link->next)
        throw Declined();
    if (link)
        frame.values[step.child] = Value(link->node);
    return link != nullptr;
}

bool takeText(const TakeText& step, Frame& frame)
{
    const SourceNode& node = frame.values[step.node].node();
    frame.values[step.text] = node.text ? Value(std::string_view(node.text, node.size)) : Value();
    return node.text || step.mayBeMissing;
}

void leaveMissing(const Optional& step, Frame& frame)
{
    for (const Register variable : step.variables)
        frame.values[variable] = {};
}

} // namespace

Matcher::Matcher(std::size_t levels, const Parameters& parameters, MemoryBudget& budget, const Monitor& monitor)
    : m_parameters(parameters), m_monitor(&monitor), m_lasting(budget), m_passing(budget), m_rounds(levels)
{
}

void Matcher::forgetRecords()
{
    m_scratch = &m_passing.arena;
    m_passing.arena.clear();
    m_passing.indexes.clear();
    m_passing.members.clear();
}

bool Matcher::hasMatch(const Nest& part, Frame& frame)
{
    return !run(part, frame, [] { return false; });
}

inline bool Matcher::holds(const Check& check, Frame& frame)
{
    return std::visit(
        ir::Overloaded{[&](const TakeChild& step) { return takeChild(step, frame); },
                       [&](const TakeText& step) { return takeText(step, frame); },
                       [&](const Assign& step) {
                           return (frame.values[step.variable] = evaluate(step.value, frame)) || step.mayBeMissing;
                       },
                       [&](const Test& step) { return holds(step.condition, frame); },
                       [&](const Exists& step) { return hasMatch(step.part, frame) == step.isWanted; },
                       [&](const Optional& step) {
                           if (!hasMatch(step.part, frame))
                               leaveMissing(step, frame);
                           return true;
                       },
                       [&](const Unseen& step) {
                           std::string key;
                           for (const Formula& value : step.values)
                               evaluate(value, frame).appendTo(key);
                           return frame.tallies[step.tally].seen.insert(std::move(key)).second;
                       },
                       [&](const Count& step) {
                           frame.values[step.position] = kept(std::to_string(++frame.tallies[step.tally].count));
                           return true;
                       },
                       [&](const Reset& step) {
                           frame.tallies[step.tally] = {};
                           return true;
                       }},
        check);
}

bool Matcher::run(std::span<const Stretch> nest, Frame& frame, Visit visit)
{
    const Stretch& stretch = nest.front();
    const auto round = [&] {
        constexpr std::uint64_t roundsBetweenLooks = 1U << 16U;
        m_rounds[stretch.level] = ++m_clock;
        if (m_clock % roundsBetweenLooks == 0)
            m_monitor->progress(Stage::Chasing, -1);
        for (const Check& check : stretch.checks) {
            if (!holds(check, frame))
                return true;
        }
        return nest.size() == 1 ? visit() : run(nest.subspan(1), frame, visit);
    };
    return std::visit(ir::Overloaded{[&](std::monostate) { return round(); },
                                     [&](const auto& step) { return forEach(step, frame, round); }},
                      stretch.choice);
}

bool Matcher::forEach(const EachChild& step, Frame& frame, Visit visit)
{
    const Link* first = frame.values[step.parent].node().list(step.label);
    if (step.probe && linkAt(first, worthAnIndex))
        return forEachJoined(step, frame, visit);
    for (const Link* link = first; link; link = link->next) {
        frame.values[step.child] = Value(link->node);
        if (!visit())
            return false;
    }
    return true;
}

bool Matcher::forEach(const EachMember& step, Frame& frame, Visit visit)
{
    const Value sequence = evaluate(step.sequence, frame);
    const auto visitAll = [&](const auto& members) {
        return std::ranges::all_of(members, [&](auto member) {
            frame.values[step.member] = Value(member);
            return visit();
        });
    };
    return sequence.isText() ? visitAll(split(sequence.text(), functions::memberSeparator))
                             : visitAll(sequence.nodes());
}

bool Matcher::forEach(const Optional& step, Frame& frame, Visit visit)
{
    bool hasMatched = false;
    if (!run(step.part, frame, [&] { return hasMatched = true, visit(); }))
        return false;
    if (hasMatched)
        return true;
    leaveMissing(step, frame);
    return visit();
}

} // namespace espalier::backend::stream
