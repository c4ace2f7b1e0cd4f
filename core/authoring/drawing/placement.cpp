#include "authoring/drawing/placement.h"

#include "authoring/drawing/declared_keys.h"
#include "authoring/drawing/records.h"
#include "authoring/drawing/wiring.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

bool readsNoRecord(const DraftRule& rule)
{
    return std::ranges::none_of(rule.from.below(), [&](StepId id) { return rule.from[id].repeats(); });
}

class Placer {
public:
    Placer(Draft& draft, NodePath source, NodePath target, std::string_view selected)
        : m_draft(draft), m_source(std::move(source)), m_target(std::move(target)), m_selected(selected),
          m_sourceRepeats(repeatsOn(draft.outline(Side::Source), m_source)),
          m_targetRepeats(repeatsOn(draft.outline(Side::Target), m_target)),
          m_isValueList(!m_targetRepeats.empty() && m_targetRepeats.back() == m_target &&
                        draft.node(Side::Target, m_target).holdsValue())
    {
    }

    Placement run()
    {
        if (DraftRule* rule = m_draft.findRule(m_selected); rule && isFreeFor(*rule))
            return {rule};
        for (DraftRule* rule : m_draft.rules())
            consider(*rule);
        if (const auto best = std::ranges::max_element(m_fits, {}, &Fit::rank); best != m_fits.end()) {
            const std::optional<Placement> joined = joinByReference(best->depth);
            return joined ? *joined : inFirstPart(best->placement);
        }
        if (const std::optional<Placement> joined = joinByReference(0))
            return *joined;
        for (DraftRule* rule : m_draft.rules()) {
            if (isFreeFor(*rule))
                return {rule};
        }
        explainNewRule();
        return {
            &m_draft.addRule(lastStepOf(m_targetRepeats.empty() ? parentOrSelf(m_target) : m_targetRepeats.front()))};
    }

private:
    struct Fit {
        Placement placement;
        std::size_t depth = 0;
        bool isUnfed = true;
        bool readsAlready = false;
        bool isSelected = false;
        std::size_t closeness = 0; ///< Of the source to those that the record has.
        std::size_t order = 0;

        [[nodiscard]] std::tuple<std::size_t, bool, bool, bool, std::size_t, std::size_t> rank() const
        {
            return std::tie(depth, isUnfed, readsAlready, isSelected, closeness, order);
        }
    };

    /// A record on the way to the target that takes its fields from another kind of source.
    struct Stranger {
        DraftRule* rule = nullptr;
        Record record;
        bool isUnfed = true;
    };

    static NodePath parentOrSelf(const NodePath& path) { return parentOf(path).empty() ? path : parentOf(path); }

    [[nodiscard]] bool isRelatedTo(const DraftRule& rule) const
    {
        return m_sourceRepeats.empty() || readsNoRecord(rule) || reads(rule, m_sourceRepeats.front());
    }
    [[nodiscard]] bool isFreeFor(const DraftRule& rule) const { return rule.makesNothing() && isRelatedTo(rule); }
    [[nodiscard]] bool readsSource(const DraftRule& rule) const
    {
        return m_sourceRepeats.empty() || reads(rule, m_sourceRepeats.back());
    }

    /// Whether reading the source leaves the record's driver one chain of nested records, or one join.
    [[nodiscard]] bool canDrive(const DraftRule& rule, const Record& record) const
    {
        if (readsSource(rule))
            return true;
        if (!isRelatedTo(rule))
            return false;
        const StepId anchor = rule.from.nearestRecord(m_source, record.driver);
        return std::ranges::none_of(record.driver,
                                    [&](StepId id) { return id != anchor && rule.from.isInside(id, anchor); });
    }

    [[nodiscard]] std::optional<StepId> feederIn(const DraftRule& rule, const Record& record) const
    {
        const auto field = std::ranges::find_if(record.fields, [&](StepId id) { return rule.to[id].path == m_target; });
        return field == record.fields.end() ? std::nullopt : std::optional(*field);
    }

    [[nodiscard]] bool copiesSource(const DraftRule& rule, StepId field) const
    {
        return formulaAt(rule, rule.to[field].term).sources == std::vector{m_source};
    }

    /// Whether the source belongs to a twin of the group that the record is made from, as `shipping` is of `billing`.
    [[nodiscard]] bool isOfTwinGroup(const NodePath& other) const
    {
        const Outline& outline = m_draft.outline(Side::Source);
        return parentOf(other) != parentOf(m_source) && !isWithin(other, parentOf(m_source)) &&
               !isWithin(m_source, parentOf(other)) && outline.find(parentOf(m_source) + '/' + lastStepOf(other)) &&
               outline.find(parentOf(other) + '/' + lastStepOf(m_source));
    }

    void consider(DraftRule& rule)
    {
        // Another list in the rule would run its constructs once for each member.
        if (!rule.firesAsDrawn() || (!readsSource(rule) && !constructsOf(rule).empty()))
            return;
        const Records records(rule);
        if (m_targetRepeats.empty()) {
            // What is in no record must not depend on whether there are any.
            const Record& whole = records.all().front();
            if (whole.isInnermost &&
                (m_sourceRepeats.empty() ? readsNoRecord(rule) : !readsNoRecord(rule) && readsSource(rule)))
                add({{&rule}, 0, !feederIn(rule, whole)});
            return;
        }
        for (const Record& record : records.all()) {
            const auto position = std::ranges::find(m_targetRepeats, rule.to[record.step].path);
            if (position != m_targetRepeats.end())
                consider(rule, records, record, static_cast<std::size_t>(position - m_targetRepeats.begin()) + 1);
        }
    }

    void consider(DraftRule& rule, const Records& records, const Record& record, std::size_t depth)
    {
        const std::optional<StepId> feeder = feederIn(rule, record);
        if (!canDrive(rule, record)) {
            m_strangers.push_back({&rule, record, !feeder});
            return;
        }
        Fit fit{{&rule, record.step, record.driver}, depth, !feeder};
        bool hasTwin = false;
        for (const StepId field : record.fields) {
            for (const StepId source : rule.sourcesOf(rule.to[field].term)) {
                const NodePath& path = rule.from[source].path;
                fit.closeness = std::max(fit.closeness, commonAncestorOf(path, m_source).size());
                hasTwin = hasTwin || (depth > 1 && !m_source.empty() && isOfTwinGroup(path));
                if (path == m_source)
                    preferOtherCopy(rule, source, fit.placement.sources);
            }
        }
        // A nested record without a driver of its own is listed once for each source that is connected to it.
        const bool isListed = depth > 1 && record.driver == records.all()[record.parent].driver;
        const bool isTaken = feeder && !m_source.empty() && !copiesSource(rule, *feeder);
        if (depth == m_targetRepeats.size() && ((isTaken && (isListed || m_isValueList)) || (isListed && hasTwin)))
            return;
        add(std::move(fit));
    }

    /// In a self-join, a field that is connected again is taken from the other record.
    static void preferOtherCopy(const DraftRule& rule, StepId source, StepSet& preferred)
    {
        const std::vector<StepId> repeats = rule.from.repeatsAbove(source);
        if (repeats.empty() || rule.from.stepsAt(rule.from[repeats.front()].path).size() < 2)
            return;
        std::ranges::copy(rule.from.stepsAt(rule.from[repeats.front()].path),
                          std::inserter(preferred, preferred.end()));
        preferred.erase(repeats.front());
    }

    void add(Fit fit)
    {
        fit.readsAlready = readsSource(*fit.placement.rule);
        fit.isSelected = fit.placement.rule->name == m_selected;
        fit.order = m_fits.size();
        m_fits.push_back(std::move(fit));
    }

    /// A record that several rules make in parts keeps its own fields in the first of them.
    [[nodiscard]] Placement inFirstPart(const Placement& best) const
    {
        const DraftStep& step = best.rule->to[best.record];
        for (const Fit& fit : m_fits) {
            const Placement& other = fit.placement;
            const bool isSameRecord = other.rule->to[other.record].path == step.path && !step.path.empty();
            if (other.rule == best.rule)
                break;
            if (isSameRecord && fit.readsAlready == readsSource(*best.rule) && areParts(*other.rule, *best.rule))
                return other;
        }
        return best;
    }

    /// Where just one key reference links the source to a record that lacks the target, the analyst means that join.
    std::optional<Placement> joinByReference(std::size_t depthWithoutJoin)
    {
        for (const Stranger& stranger : m_strangers) {
            DraftRule& rule = *stranger.rule;
            if (!stranger.isUnfed || rule.to.repeatsAbove(stranger.record.step).size() <= depthWithoutJoin)
                continue;
            std::vector<std::vector<std::pair<NodePath, NodePath>>> references;
            for (const StepId own : stranger.record.driver) {
                for (const NodePath& other : m_sourceRepeats) {
                    if (!reads(rule, other))
                        std::ranges::move(referencesBetween(m_draft.outline(Side::Source), rule.from[own].path, other),
                                          std::back_inserter(references));
                }
            }
            if (references.size() != 1)
                continue;
            for (const auto& [own, other] : references.front())
                joinAsLookUp(rule, own, other);
            m_draft.hint(text("Joined where %1 equals %2, as the schema declares.", references.front().front().first,
                              references.front().front().second));
            return Placement{&rule, stranger.record.step, stranger.record.driver};
        }
        return std::nullopt;
    }

    /// A record without the reference is kept, as with any other optional field.
    void joinAsLookUp(DraftRule& rule, const NodePath& own, const NodePath& other)
    {
        const StepId first = bindSource(m_draft, rule, own);
        const bool isOptional = rule.from[first].isOptional || rule.from[rule.from.holder(first)].isOptional;
        const StepId second = bindSource(m_draft, rule, other);
        joinSteps(m_draft, rule, first, second);
        if (isOptional && !rule.from.repeatsAbove(second).empty()) {
            setOptionalWithinRecord(rule.from, first, true);
            rule.from[rule.from.repeatsAbove(second).back()].isOptional = true;
        }
    }

    void explainNewRule()
    {
        if (m_strangers.empty() || m_sourceRepeats.empty())
            return;
        const Stranger& stranger = m_strangers.back();
        const std::string kind = lastStepOf(m_sourceRepeats.back());
        const std::string record = lastStepOf(stranger.rule->to[stranger.record.step].path);
        if (stranger.isUnfed) {
            m_draft.hint(text("For now each %1 makes its own %2. To put them together with those of the rule %3, drag "
                              "between the two source fields that must be equal.",
                              kind, record, stranger.rule->name));
        } else {
            m_draft.hint(text("A second rule makes one %1 for each %2. To merge the results of both, choose Group by "
                              "This on the fields that identify one.",
                              record, kind));
        }
    }

    Draft& m_draft;
    NodePath m_source;
    NodePath m_target;
    std::string_view m_selected;
    std::vector<NodePath> m_sourceRepeats;
    std::vector<NodePath> m_targetRepeats;
    bool m_isValueList;
    std::vector<Fit> m_fits;
    std::vector<Stranger> m_strangers;
};

} // namespace

Placement place(Draft& draft, const NodePath& source, const NodePath& target, std::string_view selected)
{
    return Placer(draft, source, target, selected).run();
}

DraftRule* ruleReading(Draft& draft, const NodePath& source, std::string_view selected)
{
    const std::vector<NodePath> repeats = repeatsOn(draft.outline(Side::Source), source);
    const auto rank = [&](const DraftRule* rule) {
        const bool isSelected = rule->name == selected;
        const auto depth = std::ranges::count_if(repeats, [&](const NodePath& path) { return reads(*rule, path); });
        const bool isBlank = rule->makesNothing() && readsNoRecord(*rule);
        return std::tuple(depth > 0 || repeats.empty() || isBlank, isSelected && isBlank, isSelected && depth > 0,
                          depth, isSelected);
    };
    DraftRule* best = nullptr;
    for (DraftRule* rule : draft.rules()) {
        if (std::get<0>(rank(rule)) && (!best || rank(rule) >= rank(best)))
            best = rule;
    }
    if (!best || repeats.empty() || reads(*best, repeats.back()))
        return best;
    const std::vector<DraftRule*> parts = withParts(draft, *best);
    const auto reader =
        std::ranges::find_if(parts, [&](const DraftRule* part) { return reads(*part, repeats.back()); });
    return reader == parts.end() ? best : *reader;
}

std::vector<DraftRule*> withParts(Draft& draft, DraftRule& rule)
{
    std::vector<DraftRule*> parts = draft.rules();
    std::erase_if(parts, [&](const DraftRule* other) { return other != &rule && !areParts(rule, *other); });
    return parts;
}

std::vector<std::pair<DraftRule*, StepId>> feeders(Draft& draft, const NodePath& target, std::string_view selected)
{
    std::vector<std::pair<DraftRule*, StepId>> found;
    for (DraftRule* rule : draft.rules()) {
        for (const StepId step : rule->to.stepsAt(target)) {
            if (!rule->to[step].term.empty())
                found.emplace_back(rule, step);
        }
    }
    const auto isSelected = [&](const auto& feeder) { return feeder.first->name == selected; };
    if (std::ranges::any_of(found, isSelected))
        std::erase_if(found, std::not_fn(isSelected));
    return found;
}

} // namespace espalier::authoring
