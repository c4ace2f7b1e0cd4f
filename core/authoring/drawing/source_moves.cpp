#include "authoring/drawing/moves.h"

#include "authoring/drawing/nesting.h"
#include "authoring/drawing/placement.h"
#include "authoring/drawing/records.h"
#include "authoring/drawing/tracing.h"
#include "authoring/drawing/wiring.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

bool feedsAlike(const DraftRule& rule, const NodePath& target, const NodePath& source)
{
    return std::ranges::any_of(rule.to.stepsAt(target), [&](StepId id) {
        return formulaAt(rule, rule.to[id].term) == Formula{"$1", {source}};
    });
}

/// Whether the rules fill different fields of the same records, apart from the fields that are to be joined.
bool waitForJoin(const DraftRule& one, const NodePath& first, const DraftRule& other, const NodePath& second)
{
    bool sharesRecord = false;
    for (const StepId id : one.to.below()) {
        const DraftStep& step = one.to[id];
        for (const StepId twin : step.path.empty() ? std::vector<StepId>() : other.to.stepsAt(step.path)) {
            sharesRecord = sharesRecord || step.repeats();
            const bool clashes = !step.term.empty() && !other.to[twin].term.empty() && !step.repeats() &&
                                 formulaAt(one, step.term) != formulaAt(other, other.to[twin].term);
            if (clashes && !(feedsAlike(one, step.path, first) && feedsAlike(other, step.path, second)))
                return false;
        }
    }
    return sharesRecord;
}

/// Merges two rules that wait for this join, if there are any, into the earlier one.
DraftRule* mergeWaiting(Draft& draft, const NodePath& first, const NodePath& second, std::string_view selected)
{
    const Outline& outline = draft.outline(Side::Source);
    const auto readsOnly = [&](const DraftRule& rule, const NodePath& own, const NodePath& other) {
        const std::vector<NodePath> repeats = repeatsOn(outline, own);
        const auto apart = std::ranges::find_if(repeats, [&](const NodePath& path) { return !isWithin(other, path); });
        return apart != repeats.end() && reads(rule, *apart) && !reads(rule, recordOf(outline, other));
    };
    std::pair<DraftRule*, DraftRule*> pair;
    const std::vector<DraftRule*> rules = draft.rules();
    for (auto one = rules.begin(); one != rules.end(); ++one) {
        for (auto other = std::next(one); other != rules.end(); ++other) {
            const auto waits = [&](const NodePath& own, const NodePath& others) {
                return readsOnly(**one, own, others) && readsOnly(**other, others, own) &&
                       waitForJoin(**one, own, **other, others);
            };
            const bool isSelected = (*one)->name == selected || (*other)->name == selected;
            if ((!pair.first || isSelected) && (waits(first, second) || waits(second, first)))
                pair = {*one, *other};
        }
    }
    if (pair.first) {
        absorb(*pair.first, *pair.second);
        draft.removeRule(*pair.second);
    }
    return pair.first;
}

void joinIn(Draft& draft, DraftRule& rule, const NodePath& first, const NodePath& second)
{
    const NodePath record = recordOf(draft.outline(Side::Source), first);
    const StepId one = bindSource(draft, rule, first);
    if (record.empty() || record != recordOf(draft.outline(Side::Source), second)) {
        joinSteps(draft, rule, one, bindSource(draft, rule, second));
        return;
    }

    // Two fields of one kind of record, such as an employee's manager and id, link each record to another.
    const std::vector<StepId> copies = rule.from.stepsAt(record);
    const StepId holder = rule.from.holder(copies.front());
    const StepId copy = copies.size() > 1 ? copies.back() : draft.extend(Side::Source, rule.from, holder, record);
    joinSteps(draft, rule, one, bindSource(draft, rule, copy, second));
    draft.hint(text("Each %1 is now paired with the %1 whose %2 is its %3. A field that you connect a second time "
                    "comes from that other %1.",
                    lastStepOf(record), lastStepOf(second), lastStepOf(first)));
}

/// The nested record that the source step drives, if the records around it should outlive a filter on it.
std::optional<StepId> nestedRecordOf(const DraftRule& rule, StepId source)
{
    const Records records(rule);
    for (const Record& record : records.all()) {
        const Record& outer = records.all()[record.parent];
        if (record.parent != 0 && outer.isFed && record.branch.contains(source) && !outer.driver.contains(source))
            return record.step;
    }
    return std::nullopt;
}

} // namespace

void join(Draft& draft, const NodePath& first, const NodePath& second, std::string_view selected)
{
    valueNode(draft, Side::Source, first);
    valueNode(draft, Side::Source, second);
    if (first == second)
        refuse(text("drag to another source field to join the two"));

    DraftRule* rule = mergeWaiting(draft, first, second, selected);
    if (!rule) {
        DraftRule* ofFirst = ruleReading(draft, first, selected);
        DraftRule* ofSecond = ruleReading(draft, second, selected);
        const bool secondReadsBoth = ofSecond && reads(*ofSecond, recordOf(draft.outline(Side::Source), first));
        const bool isFirstSelected = ofFirst && ofFirst->name == selected;
        rule = !ofFirst || (!isFirstSelected && ofSecond && (secondReadsBoth || ofSecond->name == selected)) ? ofSecond
                                                                                                             : ofFirst;
    }
    if (!rule) {
        refuseIfTraced(draft, Side::Source, parentOf(first));
        refuseIfTraced(draft, Side::Source, parentOf(second));
        rule = &draft.addRule(lastStepOf(parentOf(first)));
    }
    draft.hint(text("Only records with a partner remain. To keep the others too, choose Optional on the partner."));
    joinIn(draft, *rule, first, second);
    draft.select(*rule);
    settle(draft);
}

void filter(Draft& draft, const Formula& condition, std::string_view selected)
{
    const NodePath& source = condition.sources.front();
    const NodePath record = recordOf(draft.outline(Side::Source), source);
    DraftRule* chosen = ruleReading(draft, source, selected);
    if (!chosen) {
        refuseIfTraced(draft, Side::Source, record.empty() ? source : record);
        chosen = &draft.addRule(lastStepOf(record.empty() ? source : record));
    }

    const bool isRead = reads(*chosen, record);
    for (DraftRule* rule : withParts(draft, *chosen)) {
        if (isRead && !reads(*rule, record))
            continue;
        // A `where` drops the whole firing, so the records around a filtered one need a rule without it.
        const std::optional<StepId> nested = nestedRecordOf(*rule, rule->from.nearestRecord(source));
        const bool isShared = rule != withParts(draft, *rule).front();
        DraftRule& filtered = nested && isRead && !isShared ? splitOff(draft, *rule, *nested) : *rule;
        const std::string expression = bindFormula(draft, filtered, condition, Records(filtered).scope());
        if (std::ranges::count(filtered.clauses, expression, &Clause::expression) == 0)
            filtered.addCondition(Side::Source, expression);
        if (rule == chosen)
            draft.select(filtered);
    }
    if (!isRead && !chosen->makesNothing())
        draft.hint(text("%1 repeats, so the rule fires for each one that passes.", lastStepOf(record)));
    settle(draft);
}

} // namespace espalier::authoring
