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

/// Whether this source alone tells the records of the driver apart.
bool identifies(const Draft& draft, const DraftRule& rule, StepId source, const StepSet& driver)
{
    const std::vector<StepId> repeats = rule.from.repeatsAbove(source);
    if (repeats.empty() || StepSet(repeats.begin(), repeats.end()) != driver)
        return false;
    const std::size_t outermostDepth = stepsOf(rule.from[repeats.back()].path).size();
    return std::ranges::any_of(declaredKeysOf(draft.outline(Side::Source), rule.from[repeats.front()].path),
                               [&](const DeclaredKey& key) {
                                   return !key.isReference() && key.scopeDepth < outermostDepth &&
                                          key.fields == std::vector{rule.from[source].path};
                               });
}

/// The fields by which the pieces of one record can be told from those of another.
std::vector<StepId> tellingFields(const Draft& draft, const Maker& maker)
{
    const DraftRule& rule = *maker.rule;
    std::vector<StepId> always;
    std::vector<StepId> sometimes;
    for (const StepId field : maker.record.fields) {
        const std::vector<StepId> sources = rule.sourcesOf(rule.to[field].term);
        if (sources.empty() || rule.to[field].path.empty() || rule.to[field].isToken)
            continue;
        const bool mayBeMissing = std::ranges::any_of(sources, [&](StepId id) {
            for (; id != DraftPattern::document && !rule.from[id].repeats(); id = rule.from.holder(id)) {
                if (rule.from[id].isOptional)
                    return true;
            }
            return false;
        });
        if (!mayBeMissing && rule.to[field].term == rule.from[sources.front()].term &&
            identifies(draft, rule, sources.front(), maker.record.driver))
            return {field};
        (mayBeMissing ? sometimes : always).push_back(field);
    }
    return always.empty() ? sometimes : always;
}

bool feeds(const Maker& maker, const NodePath& field)
{
    return std::ranges::any_of(maker.record.fields, [&](StepId id) { return maker.rule->to[id].path == field; });
}

/// The fields of the analyst's key, or else of a key of the schema that one of the rules feeds.
std::vector<NodePath> givenKey(Draft& draft, const NodePath& path, const std::vector<Maker>& makers)
{
    if (const DraftConstraint* key = draft.keyOf(path); key && !key->isAutomatic)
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

void shareKeyFields(Draft& draft, const std::vector<Maker>& makers, const std::vector<NodePath>& key)
{
    for (const Maker& giver : makers) {
        std::vector<StepId> fields = key.empty() ? tellingFields(draft, giver) : giver.record.fields;
        std::erase_if(fields,
                      [&](StepId id) { return !key.empty() && std::ranges::count(key, giver.rule->to[id].path) == 0; });
        for (const Maker& taker : makers) {
            if (taker.rule == giver.rule || !areParts(*giver.rule, *taker.rule))
                continue;
            if (giver.record.isInnermost && taker.record.isInnermost)
                continue;
            for (const StepId field : fields)
                share(draft, giver, field, taker);
        }
    }
}

bool needsKey(const std::vector<Maker>& makers)
{
    return std::ranges::any_of(makers, [&](const Maker& maker) {
        return maker.record.nests() ||
               (maker.record.isFed && !maker.record.isInnermost &&
                std::ranges::any_of(makers, [&](const Maker& other) { return areParts(*maker.rule, *other.rule); }));
    });
}

} // namespace

void keepTogether(Draft& draft, const NodePath& record, bool mayAddKey)
{
    std::vector<Maker> makers = makersOf(draft, record);
    const std::vector<NodePath> given = givenKey(draft, record, makers);
    DraftConstraint* key = draft.keyOf(record);
    if (given.empty() && !key && !mayAddKey)
        return;
    shareKeyFields(draft, makers, given);
    if (key && !key->isAutomatic)
        return;

    makers = makersOf(draft, record);
    std::vector<NodePath> fields;
    if (given.empty() && needsKey(makers)) {
        for (const Maker& maker : makers) {
            for (const StepId field : maker.record.isInnermost ? std::vector<StepId>() : tellingFields(draft, maker))
                fields.push_back(maker.rule->to[field].path);
        }
    }
    if (!key && !fields.empty()) {
        key = &draft.addConstraint(record);
        key->isAutomatic = true;
        draft.hint(
            text("Each %1 is now told apart by its connected fields, so two with equal fields become one. Connect "
                 "a field that identifies it, or choose Group by This on the fields to merge by.",
                 lastStepOf(record)));
    }
    if (key)
        draft.setFields(*key, fields);
}

} // namespace espalier::authoring
