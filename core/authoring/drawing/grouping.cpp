#include "authoring/drawing/grouping.h"

#include "authoring/drawing/declared_keys.h"
#include "authoring/drawing/records.h"
#include "authoring/drawing/wiring.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

/// A rule that makes the records at some path.
struct Maker {
    DraftRule* rule = nullptr;
    Record record;
};

std::vector<Maker> makersOf(Draft& draft, const NodePath& path)
{
    std::vector<Maker> makers;
    for (DraftRule* rule : draft.rules()) {
        if (rule->to.stepsAt(path).empty())
            continue;
        const Records records(*rule);
        for (const Record& record : records.all()) {
            if (rule->to[record.step].path == path)
                makers.push_back({rule, record});
        }
    }
    return makers;
}

bool feeds(const Maker& maker, const NodePath& field)
{
    return std::ranges::any_of(maker.record.fields, [&](StepId id) { return maker.rule->to[id].path == field; });
}

/// The fields of the analyst's key, or else of a key of the schema that one of the rules feeds.
std::vector<NodePath> givenKey(Draft& draft, const NodePath& path, const std::vector<Maker>& makers)
{
    if (const DraftConstraint* key = draft.keyOf(path))
        return key->fieldPaths();
    for (const DeclaredKey& key : declaredKeysOf(draft.outline(Side::Target), path)) {
        const auto feedsAll = [&](const Maker& maker) {
            return std::ranges::all_of(key.fields, [&](const NodePath& field) { return feeds(maker, field); });
        };
        if (!key.isReference() && std::ranges::any_of(makers, feedsAll))
            return key.fields;
    }
    return {};
}

/// Copies one field from a rule to another part of the same records.
void share(Draft& draft, const Maker& giver, StepId field, const Maker& taker)
{
    const NodePath path = giver.rule->to[field].path;
    const StepId known = taker.rule->to.follow(taker.record.step, path);
    if (taker.rule->to[known].path == path && !taker.rule->to[known].term.empty())
        return;
    const Formula formula = formulaAt(*giver.rule, giver.rule->to[field].term);
    const auto isRead = [&](const NodePath& source) {
        return reads(*taker.rule, recordOf(draft.outline(Side::Source), source));
    };
    if (variablesIn(formula.expression).size() != formula.sources.size() ||
        !std::ranges::all_of(formula.sources, isRead))
        return;
    const std::string expression = bindFormula(draft, *taker.rule, formula);
    assign(*taker.rule, addTarget(draft, *taker.rule, taker.record.step, path), expression);
}

/// Whether the two make pieces of the same records.
bool arePieces(const Maker& one, const Maker& other)
{
    return one.rule != other.rule && areParts(*one.rule, *other.rule) &&
           !(one.record.isInnermost && other.record.isInnermost);
}

void shareKeyFields(Draft& draft, const std::vector<Maker>& makers, const std::vector<NodePath>& key)
{
    for (const Maker& giver : makers) {
        for (const Maker& taker : makers) {
            for (const StepId field : arePieces(giver, taker) ? giver.record.fields : std::vector<StepId>()) {
                if (std::ranges::count(key, giver.rule->to[field].path) > 0)
                    share(draft, giver, field, taker);
            }
        }
    }
}

/// The steps of a driver that hold no other, in an order on which all rules agree.
std::vector<StepId> innermostOf(const DraftPattern& from, const StepSet& driver)
{
    std::vector<StepId> steps;
    std::ranges::copy_if(driver, std::back_inserter(steps), [&](StepId step) {
        return std::ranges::none_of(driver, [&](StepId other) { return other != step && from.isInside(other, step); });
    });
    std::ranges::stable_sort(steps, {}, [&](StepId id) { return from[id].path; });
    return steps;
}

/// The steps of one rule for the source records that drive the record of another. None if it does not read them all.
std::vector<StepId> counterparts(const Maker& giver, const DraftRule& taker)
{
    std::vector<StepId> steps;
    for (const StepId step : innermostOf(giver.rule->from, giver.record.driver)) {
        const NodePath& path = giver.rule->from[step].path;
        steps.push_back(taker.from.nearestRecord(path, Records(taker).scope()));
        if (taker.from[steps.back()].path != path)
            return {};
    }
    return steps;
}

/// The source nodes that one of the maker's records stands for, as far as gestures have said so.
std::vector<StepId> sourcesBehind(const Draft& draft, const Maker& maker, const std::vector<Maker>& makers)
{
    const DraftRule& rule = *maker.rule;
    for (const Maker& giver : maker.record.hasFedField ? std::vector<Maker>() : makers) {
        const bool knowsBetter = giver.record.hasFedField || (giver.record.isFed && !maker.record.isFed);
        if (std::vector<StepId> steps = counterparts(giver, rule);
            knowsBetter && arePieces(giver, maker) && !steps.empty())
            return steps;
    }
    if (maker.record.isFed || maker.record.isInnermost)
        return innermostOf(rule.from, maker.record.driver);
    // A record that was connected as a whole, and has just got its first list.
    const Records before(draft.earlier(rule));
    const Record* old = before.at(maker.record.step);
    const auto isKept = [&](StepId id) { return rule.from.contains(id); };
    return old && old->isInnermost && old->driver != before.all()[old->parent].driver &&
                   std::ranges::all_of(old->driver, isKept)
               ? innermostOf(rule.from, old->driver)
               : std::vector<StepId>();
}

/// Whether several firings make the record of these sources.
bool comesInPieces(const Maker& maker, const std::vector<StepId>& sources, const std::vector<Maker>& makers)
{
    return !sources.empty() &&
           (sources != innermostOf(maker.rule->from, maker.record.branch) ||
            std::ranges::any_of(makers, [&](const Maker& other) { return arePieces(maker, other); }));
}

} // namespace

void keepTogether(Draft& draft, const NodePath& record, bool mayAddIdentity)
{
    const std::vector<Maker> makers = makersOf(draft, record);
    const std::vector<NodePath> key = givenKey(draft, record, makers);
    shareKeyFields(draft, makers, key);

    const auto isDrawn = [](const Maker& maker) { return maker.rule->hasDrawnIdentity(maker.record.step); };
    if (!mayAddIdentity && std::ranges::none_of(makers, isDrawn))
        return;
    for (const Maker& maker : makers) {
        DraftStep& step = maker.rule->to[maker.record.step];
        if (!isDrawn(maker) && (!step.identity.empty() || !step.alias.empty()))
            continue;
        step.identity.clear();
        if (const std::vector<StepId> sources = sourcesBehind(draft, maker, makers);
            key.empty() && comesInPieces(maker, sources, makers))
            maker.rule->drawIdentity(maker.record.step, sources);
    }
}

} // namespace espalier::authoring
