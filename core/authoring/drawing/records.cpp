#include "authoring/drawing/records.h"

#include "authoring/draft/terms.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

std::set<NodePath> repeatingPaths(const DraftPattern& pattern, bool onlyOutermost)
{
    std::set<NodePath> paths;
    for (const StepId id : pattern.below()) {
        if (pattern[id].repeats() && (!onlyOutermost || pattern.repeatsAbove(id).size() == 1))
            paths.insert(pattern[id].path);
    }
    return paths;
}

bool shareOutermostRecord(const DraftPattern& first, const DraftPattern& second)
{
    const std::set<NodePath> others = repeatingPaths(second, true);
    return std::ranges::any_of(repeatingPaths(first, true),
                               [&](const NodePath& path) { return others.contains(path); });
}

bool hasNestedRecord(const DraftPattern& pattern)
{
    return repeatingPaths(pattern, false) != repeatingPaths(pattern, true);
}

} // namespace

Records::Records(const DraftRule& rule)
{
    const auto feed = [&](Record& record, StepId source) {
        record.isFed = true;
        std::ranges::copy(rule.from.repeatsAbove(source), std::inserter(record.driver, record.driver.end()));
    };
    std::map<StepId, std::size_t> indexOf;
    for (const StepId id : rule.to.below()) {
        if (rule.to[id].repeats()) {
            const std::size_t parent = indexOf[rule.to.recordAround(rule.to.holder(id))];
            m_records[parent].isInnermost = false;
            indexOf[id] = m_records.size();
            m_records.push_back({id, parent});
        }
        if (rule.to[id].term.empty() && rule.to[id].verbatim.empty())
            continue;
        Record& record = m_records[indexOf[rule.to.recordAround(id)]];
        std::string given = rule.to[id].term;
        if (!given.empty())
            record.fields.push_back(id);
        for (const DraftStep::Verbatim& item : rule.to[id].verbatim)
            given += ' ' + item.text;
        for (const StepId source : rule.sourcesOf(given)) {
            record.hasFedField = true;
            feed(record, source);
        }
    }
    for (Record& record : m_records) {
        if (!record.hasFedField)
            std::ranges::for_each(rule.sourcesOf(rule.to[record.step].identity), [&](StepId id) { feed(record, id); });
    }
    addNamedSources(rule);
    for (std::size_t index = 1; index < m_records.size(); ++index)
        m_records[index].driver.merge(StepSet(m_records[m_records[index].parent].driver));
    for (std::size_t index = m_records.size(); index-- > 0;) {
        m_records[index].branch.merge(StepSet(m_records[index].driver));
        m_records[m_records[index].parent].branch.merge(StepSet(m_records[index].branch));
    }
}

/// `/library/book`, or `book as $book`, fires for each book, even if no field comes from one. That counts for the
/// newest record.
void Records::addNamedSources(const DraftRule& rule)
{
    StepSet claimed;
    Record* newest = &m_records.front();
    for (Record& record : m_records) {
        claimed.merge(StepSet(record.driver));
        if (record.isInnermost && record.step > newest->step)
            newest = &record;
    }
    for (const StepId id : rule.from.below()) {
        if (rule.standsForRecords(id) && !claimed.contains(id))
            std::ranges::copy(rule.from.repeatsAbove(id), std::inserter(newest->driver, newest->driver.end()));
    }
}

const Record* Records::at(StepId step) const
{
    const auto found = std::ranges::find(m_records, step, &Record::step);
    return found == m_records.end() ? nullptr : &*found;
}

std::vector<NodePath> repeatsOn(const Outline& outline, const NodePath& path)
{
    std::vector<NodePath> repeats;
    for (const OutlineNode& node : outline.chainTo(path)) {
        if (node.repeats())
            repeats.push_back(node.path);
    }
    return repeats;
}

NodePath recordOf(const Outline& outline, const NodePath& path)
{
    const std::vector<NodePath> repeats = repeatsOn(outline, path);
    return repeats.empty() ? NodePath() : repeats.back();
}

bool reads(const DraftRule& rule, const NodePath& record)
{
    return record.empty() || !rule.from.stepsAt(record).empty();
}

bool areParts(const DraftRule& first, const DraftRule& second)
{
    return shareOutermostRecord(first.to, second.to) && shareOutermostRecord(first.from, second.from) &&
           (hasNestedRecord(first.to) || hasNestedRecord(second.to)) &&
           (repeatingPaths(first.to, false) != repeatingPaths(second.to, false) ||
            repeatingPaths(first.from, false) != repeatingPaths(second.from, false));
}

std::vector<StepId> joinedWith(const DraftPattern& pattern, StepId step)
{
    std::vector<StepId> others = pattern.binders(loneVariable(pattern[step].term));
    std::erase(others, step);
    return others;
}

} // namespace espalier::authoring
