#include "backend/stream/performer.h"

#include "backend/stream/declined.h"

#include <algorithm>

namespace espalier::backend::stream {

Performer::Performer(const Plan& plan, Matcher& matcher, ResultTree& result)
    : m_plan(plan), m_matcher(matcher), m_result(result), m_lastVisits(plan.shortcuts),
      m_firings(plan.mapping.rules.size()), m_skips(plan.skipChecks.size())
{
}

void Performer::start(const SourceNode& document, std::span<const Allowance> allowed)
{
    for (const Job& job : m_plan.jobs) {
        if (job.finding && isAllowed(allowed, job.finding->kind, job.finding->path))
            continue;
        Frame frame{std::vector<Value>(job.registers), std::vector<Tally>(job.tallies)};
        frame.values[job.document] = Value(&document);
        perform(job.actions, frame, m_result.root());
    }
}

void Performer::take(const Record& record)
{
    m_result.startRecord();
    for (const PathId path : record.node->kind->records) {
        for (Waiting& each : m_waiting[{path, record.parent}]) {
            m_result.enterPhase(each.phase);
            each.frame.values[each.repeat->loop.feed->record] = Value(record.node);
            performRows(*each.repeat, each.frame, *each.parent);
        }
    }
}

void Performer::perform(const Actions& actions, Frame& frame, TargetNode& parent)
{
    const auto noteSkipped = [&](const NoteSkipped& note) {
        const SourceNode& node = frame.values[note.node].node();
        const auto number = static_cast<std::int64_t>(node.number);
        m_skips[note.check].lacks[number] = frame.values[note.lacking].text();
        m_lines[number] = node.line;
    };
    const auto noteTaken = [&](const NoteTaken& note) {
        std::vector<bool>& isTaken = m_skips[note.check].isTaken;
        for (const SourceNode* node : frame.values[note.node].nodes()) {
            isTaken.resize(std::max<std::size_t>(isTaken.size(), node->number + 1));
            isTaken[node->number] = true;
        }
    };
    for (const Action& action : actions) {
        std::visit(ir::Overloaded{[&](const Make& make) { perform(make, frame, parent); },
                                  [&](const Repeat& repeat) { perform(repeat, frame, parent); },
                                  [&](const CountFiring& count) { ++m_firings[count.rule]; },
                                  [](GiveUp) { throw Declined(); }, noteSkipped, noteTaken},
                   action.form);
    }
}

void Performer::performRows(const Repeat& repeat, Frame& frame, TargetNode& parent)
{
    m_matcher.forEachRow(repeat.loop, frame, [&] {
        perform(repeat.body, frame, parent);
        return true;
    });
}

void Performer::perform(const Repeat& repeat, Frame& frame, TargetNode& parent)
{
    const std::optional<Feed>& feed = repeat.loop.feed;
    if (!feed) {
        performRows(repeat, frame, parent);
        return;
    }
    m_matcher.run(feed->prelude, frame, [&] {
        m_waiting[{feed->path, frame.values[feed->parent].node().number}].push_back(
            {&repeat, frame, &parent, m_result.reservePhase()});
        return true;
    });
}

/// The keys of groups come again and again, and to spell a date anew takes longer than to look it up.
std::string_view Performer::canonical(const schema::SimpleType& type, std::string_view text)
{
    constexpr std::size_t mostRemembered = 2000;
    TextMap<std::string, std::string>& known = m_canonicals[&type];
    if (const auto found = known.find(text); found != known.end())
        return found->second;
    if (known.size() == mostRemembered)
        known.clear();
    return known.emplace(text, type.canonical(text)).first->second;
}

bool Performer::findKey(const Make& make, Frame& frame)
{
    m_key.clear();
    return std::ranges::all_of(make.key, [&](const KeyField& field) {
        const auto holds = [&](const Formula& condition) { return m_matcher.holds(condition, frame); };
        const Value value =
            std::ranges::all_of(field.conditions, holds) ? m_matcher.evaluate(field.value, frame) : Value();
        if (value && field.type)
            Value(canonical(*field.type, value.text())).appendTo(m_key);
        else
            value.appendTo(m_key);
        return static_cast<bool>(value);
    });
}

void Performer::perform(const Make& make, Frame& frame, TargetNode& parent)
{
    LastVisit* last = make.shortcut ? &m_lastVisits[make.shortcut->number] : nullptr;
    const std::uint64_t round = last ? m_matcher.roundOf(make.shortcut->level) : 0;
    if (last && last->parent == &parent && last->round == round) {
        if (!make.shortcut->coversChildren)
            perform(make.children, frame, *last->node);
        return;
    }
    if (make.condition && !m_matcher.holds(*make.condition, frame))
        return;
    const Value value = make.value ? m_matcher.evaluate(*make.value, frame) : Value();
    if (make.value && !value)
        return;
    const bool isKeyed = !make.key.empty() && findKey(make, frame);
    TargetNode& node = make.isOwnValue ? parent
                       : isKeyed       ? m_result.child(parent, make.place, m_key)
                                       : m_result.child(parent, make.place);
    if (value)
        m_result.setValue(node, value.text());
    if (last && isKeyed == !make.key.empty())
        *last = {&parent, round, &node};
    if (!make.children.empty())
        perform(make.children, frame, node);
}

std::vector<Finding> Performer::findings(const std::string& file) const
{
    exchange::SkippedNodes skipped([&](std::int64_t element) {
        if (m_lines.at(element) == 0)
            throw Declined();
        return Span{file, m_lines.at(element)};
    });
    std::vector<Finding> found;
    for (std::size_t check = 0; check < m_skips.size(); ++check) {
        exchange::SkippedNodes::Lacks lacks = m_skips[check].lacks;
        std::erase_if(lacks, [&isTaken = m_skips[check].isTaken](const auto& entry) {
            return entry.first < std::ssize(isTaken) && isTaken[static_cast<std::size_t>(entry.first)];
        });
        skipped.add(m_plan.skipChecks[check], std::move(lacks), {}, found);
    }
    return found;
}

} // namespace espalier::backend::stream
