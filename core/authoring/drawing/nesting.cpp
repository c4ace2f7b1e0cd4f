#include "authoring/drawing/nesting.h"

#include "authoring/drawing/grouping.h"
#include "authoring/drawing/records.h"

#include <algorithm>
#include <utility>

namespace espalier::authoring {
namespace {

bool holdsAny(const DraftPattern& pattern, StepId ancestor, const StepSet& steps)
{
    return std::ranges::any_of(steps, [&](StepId id) { return pattern.isInside(id, ancestor); });
}

/// Whether a variable or an alias that only the target has ties the branch to the rest of the target.
bool isTied(const DraftRule& rule, StepId branch)
{
    std::array<std::set<std::string>, 2> variables;
    for (const StepId id : rule.to.below()) {
        if (isSiblingAxis(rule.to[id].axis) || !rule.to[id].alias.empty())
            return true;
        if (rule.isNull(rule.to[id].term))
            variables[rule.to.isInside(id, branch) ? 1 : 0].insert(rule.to[id].term);
    }
    return !rule.targetClauses.empty() ||
           std::ranges::any_of(variables[0], [&](const std::string& each) { return variables[1].contains(each); });
}

/// The newer of two sibling records whose drivers have come to differ.
std::optional<StepId> findOddSibling(const DraftRule& rule, const DraftRule& earlier)
{
    const Records records(rule);
    const Records before(earlier);
    for (const Record& one : records.all()) {
        for (const Record& other : records.all()) {
            if (one.parent == 0 || one.parent != other.parent || one.step >= other.step || one.branch == other.branch)
                continue;
            const bool didDiffer = before.at(one.step) && before.at(other.step) &&
                                   before.at(one.step)->branch != before.at(other.step)->branch;
            if (!didDiffer && !isTied(rule, other.step))
                return other.step;
        }
    }
    return std::nullopt;
}

/// Removes the source records that have left the scope, with their filters and joins.
void narrowScope(DraftRule& rule, const DraftRule& earlier, const StepSet& scope)
{
    const DraftRule whole = rule;
    StepSet former = Records(earlier).scope();
    std::erase_if(former, [&](StepId id) { return scope.contains(id); });

    // A record that only links a former one to the rest goes too.
    for (std::vector<StepId> open(former.begin(), former.end()); !open.empty();) {
        const StepId record = open.back();
        open.pop_back();
        if (!rule.from.contains(record))
            continue;
        for (const StepId id : rule.from.below(record)) {
            for (const StepId partner : joinedWith(rule.from, id)) {
                const StepId linked = rule.from.recordAround(partner);
                if (linked != DraftPattern::document && !scope.contains(linked) && former.insert(linked).second)
                    open.push_back(linked);
            }
        }
        if (rule.from[record].parent == DraftPattern::document &&
            rule.from[DraftPattern::document].children.size() == 1)
            continue;
        rule.from.remove(record);
        rule.from.removeIfIdle(rule.from[record].parent, {}, scope);
    }
    rule.dropDangling(whole);
    rule.dropUnused(earlier, scope);
}

/// The source records that nesting, joins and conditions lead to from this one.
StepSet linkedRecords(const DraftRule& rule, StepId start)
{
    std::vector<std::vector<StepId>> groups;
    for (const StepId id : rule.from.below()) {
        groups.push_back(joinedWith(rule.from, id));
        groups.back().push_back(id);
    }
    for (const Clause& clause : rule.clauses)
        groups.push_back(rule.sourcesOf(clause.expression));

    StepSet linked{start};
    for (std::size_t known = 0; std::exchange(known, linked.size()) != linked.size();) {
        for (const std::vector<StepId>& group : groups) {
            StepSet records;
            for (const StepId id : group)
                std::ranges::copy(rule.from.repeatsAbove(id), std::inserter(records, records.end()));
            if (std::ranges::any_of(records, [&](StepId id) { return linked.contains(id); }))
                linked.merge(records);
        }
    }
    return linked;
}

/// Names the records that the rule is meant to fire for, so that they count while the rule is rearranged.
void nameScope(DraftRule& rule, const DraftRule& earlier)
{
    if (rule.isDistinct)
        return;
    for (const StepId id : earlier.from.below()) {
        if (earlier.from[id].alias.empty() && earlier.standsForRecords(id) && rule.from.contains(id) &&
            rule.from[id].repeats() && !rule.from.endsPath(id))
            rule.nameSource(id);
    }
    const StepSet before = Records(earlier).scope();
    const Records records(rule);
    for (const StepId id : records.scope()) {
        if (!before.contains(id) || earlier.firesForEach(id))
            rule.nameSource(id);
    }
}

/// Whether the rule would mean the same without the source step's name.
bool isNameSpare(const DraftRule& rule, StepId id)
{
    const std::string& name = rule.from[id].alias;
    const auto identifies = [&](StepId step) {
        return std::ranges::count(variablesIn(rule.to[step].identity), name) > 0;
    };
    if (name.empty() || rule.usedVariables().contains(name) || std::ranges::any_of(rule.to.below(), identifies))
        return false;
    DraftRule unnamed = rule;
    unnamed.from[id].alias.clear();
    return unnamed.firesForEach(id) && Records(unnamed).scope() == Records(rule).scope();
}

/// Leaves `as $name` only where it matters, or where the analyst wrote it though it did not.
void dropSpareNames(DraftRule& rule, const DraftRule& earlier)
{
    const std::vector<StepId> earlierSteps = earlier.from.below();
    for (const StepId id : rule.from.below()) {
        const bool wasNamed = std::ranges::count(earlierSteps, id) > 0 && !earlier.from[id].alias.empty();
        if (isNameSpare(rule, id) && !(wasNamed && isNameSpare(earlier, id)))
            rule.from[id].alias.clear();
        else if (!wasNamed && !rule.from[id].alias.empty())
            rule.from.bracketItems(id);
    }
}

/// The source steps that drive only nested records, each with the driver of the record around those.
std::map<StepId, StepSet> nestedSources(const Records& records)
{
    std::map<StepId, StepSet> nested;
    for (const Record& record : records.all()) {
        if (record.step == DraftPattern::document || !record.isFed)
            continue;
        for (const StepId id : record.branch) {
            if (!record.driver.contains(id))
                nested[id] = record.driver;
        }
    }
    return nested;
}

bool hasJoinUnder(const DraftPattern& pattern, StepId record)
{
    return std::ranges::any_of(pattern.below(record), [&](StepId id) {
        return std::ranges::any_of(joinedWith(pattern, id),
                                   [&](StepId other) { return !pattern.isInside(other, record); });
    });
}

/// Whether the outer record, with this driver, is also made where the source step has no match.
void setOuter(DraftPattern& from, StepId source, const StepSet& driver, bool isOuter)
{
    const bool isJoined = hasJoinUnder(from, source);
    for (StepId id = source; from[id].parent != DraftPattern::document && !holdsAny(from, id, driver);
         id = from.holder(id)) {
        from[id].isOptional = isOuter && (from[id].mayBeAbsent || (isJoined && id == source));
        // Firings follow the order of the steps, and the outer records should keep theirs.
        if (isOuter && isJoined)
            from.putLast(id);
    }
}

void markNestedSources(DraftRule& rule, const DraftRule& earlier)
{
    const Records records(rule);
    const std::map<StepId, StepSet> now = nestedSources(records);
    const std::map<StepId, StepSet> before = nestedSources(Records(earlier));
    for (const auto& [source, driver] : before) {
        if (!now.contains(source) && records.scope().contains(source))
            setOuter(rule.from, source, driver, false);
    }
    for (const auto& [source, driver] : now) {
        // The `?` of a step goes with that of its target, which needs a value to tell that it is missing.
        const auto isValued = [&, source = source](const Record& record) {
            return record.isFed && record.driver.contains(source);
        };
        if (std::ranges::none_of(records.all(), isValued))
            continue;
        const Records earlierRecords(earlier);
        if (!before.contains(source) || std::ranges::none_of(earlierRecords.all(), isValued))
            setOuter(rule.from, source, driver, true);
    }
}

/// For each target step above a source's value, whether all such values under it may be missing.
std::map<StepId, bool> missingBelow(const DraftRule& rule)
{
    std::map<StepId, bool> allMissing;
    const std::set<std::string> names = rule.writtenNames();
    for (const StepId field : rule.to.below()) {
        // What holds a construct keeps its `?`, or its lack of one.
        if (!rule.to[field].verbatim.empty() || needsText(rule.to[field].term, names)) {
            for (StepId id = field; id != DraftPattern::document; id = rule.to.holder(id))
                allMissing[id] = false;
        }
        for (const StepId source : rule.sourcesOf(rule.to[field].term)) {
            const bool isOptional = rule.from.isUnderOptional(source);
            for (StepId id = rule.to.holder(field); id != DraftPattern::document; id = rule.to.holder(id))
                allMissing.try_emplace(id, true).first->second &= isOptional;
        }
    }
    return allMissing;
}

/// The pieces of a record can be merged only if it is known which source it stands for.
void askForField(Draft& draft, const DraftRule& rule)
{
    const Records records(rule);
    for (const Record& record : records.all()) {
        const Record& outer = records.all()[record.parent];
        if (record.parent != 0 && record.isFed && !outer.isFed) {
            draft.hint(text("For now each %1 gets its own %2. Connect %2 or one of its fields to keep them together.",
                            lastStepOf(rule.to[record.step].path), lastStepOf(rule.to[outer.step].path)));
        }
    }
}

void markEmptyTargets(DraftRule& rule, const DraftRule& earlier)
{
    const std::map<StepId, bool> before = missingBelow(earlier);
    const Records records(rule);
    for (const auto& [id, isMissing] : missingBelow(rule)) {
        const auto known = before.find(id);
        if (isMissing == (known != before.end() && known->second))
            continue;
        // An outermost record stays when its fields are missing, and so does all that holds it.
        const bool isInRecord = !rule.to.repeatsAbove(rule.to.holder(id)).empty();
        const bool holdsRecord = std::ranges::any_of(
            records.all(), [&, id = id](const Record& record) { return rule.to.isInside(record.step, id); });
        const bool isRoot = rule.to[id].parent == DraftPattern::document;
        rule.to[id].isOptional = isMissing && !isRoot && (isInRecord || !holdsRecord) && rule.to[id].term.empty() &&
                                 (rule.to[id].mayBeAbsent || holdsRecord);
    }
}

/// The records that a changed rule makes or made, and whether each may have just come to nest.
void noteRecords(const DraftRule& rule, const DraftRule& earlier, std::map<NodePath, bool>& touched)
{
    const Records before(earlier);
    for (const Record& record : before.all())
        touched.try_emplace(earlier.to[record.step].path, false);
    const Records records(rule);
    for (const Record& record : records.all()) {
        const Record* old = before.at(record.step);
        touched[rule.to[record.step].path] |= !old || !old->nests();
    }
}

} // namespace

DraftRule& splitOff(Draft& draft, DraftRule& rule, StepId record)
{
    const DraftRule whole = rule;
    const Records records(whole);
    const auto isBeside = [&](StepId id) { return !whole.to.isInside(id, record) && !whole.to.isInside(record, id); };
    const StepSet partScope = records.at(record)->branch;
    StepSet restScope;
    for (const Record& other : records.all()) {
        if (!whole.to.isInside(other.step, record))
            restScope.merge(StepSet(other.driver));
    }

    // The records around it lose their fields, and get an identity or their keys' fields when the draft settles.
    DraftRule& part = draft.copyRule(rule, rule.to[record].name);
    for (const StepId id : whole.to.below()) {
        if (isBeside(id))
            part.to.remove(id);
    }
    narrowScope(part, whole, partScope);

    rule.to.remove(record);
    if (!rule.to[whole.to[record].parent].repeats())
        rule.to.removeIfIdle(whole.to[record].parent);
    narrowScope(rule, whole, restScope);
    return part;
}

void separateUnjoined(Draft& draft, DraftRule& rule)
{
    const DraftRule whole = rule;
    const StepSet scope = Records(whole).scope();
    if (scope.empty())
        return;
    const StepSet linked = linkedRecords(whole, *scope.begin());
    std::array<StepSet, 2> scopes;
    for (const StepId id : scope)
        scopes[linked.contains(id) ? 0 : 1].insert(id);
    if (scopes[1].empty())
        return;

    DraftRule& other = draft.copyRule(rule, rule.from[*scopes[1].begin()].name);
    for (const StepId field : whole.to.below()) {
        if (whole.to[field].term.empty())
            continue;
        const bool isOthers = std::ranges::any_of(whole.sourcesOf(whole.to[field].term), [&](StepId source) {
            return scopes[1].contains(whole.from.recordAround(source));
        });
        DraftPattern& loser = isOthers ? rule.to : other.to;
        loser[field].term.clear();
        loser.removeIfIdle(field);
    }
    narrowScope(rule, whole, scopes[0]);
    narrowScope(other, whole, scopes[1]);
    if (other.makesNothing())
        draft.removeRule(other);
}

void settle(Draft& draft)
{
    for (std::size_t index = 0; index < draft.rules().size(); ++index) {
        DraftRule& rule = *draft.rules()[index];
        if (rule == draft.earlier(rule))
            continue;
        nameScope(rule, draft.earlier(rule));
        while (const std::optional<StepId> odd = findOddSibling(rule, draft.earlier(rule)))
            draft.select(splitOff(draft, rule, *odd));
    }

    std::map<NodePath, bool> touched;
    for (const DraftRule* removed : draft.removedRules())
        noteRecords({}, *removed, touched);
    for (const DraftRule* rule : draft.rules()) {
        if (*rule != draft.earlier(*rule))
            noteRecords(*rule, draft.earlier(*rule), touched);
    }
    touched.erase(NodePath());
    for (const auto& [record, mayAddIdentity] : touched)
        keepTogether(draft, record, mayAddIdentity);

    for (DraftRule* rule : draft.rules()) {
        if (*rule == draft.earlier(*rule))
            continue;
        markNestedSources(*rule, draft.earlier(*rule));
        markEmptyTargets(*rule, draft.earlier(*rule));
        askForField(draft, *rule);
        dropSpareNames(*rule, draft.earlier(*rule));
    }
    draft.checkpoint();
}

} // namespace espalier::authoring
