#include "authoring/drawing/wiring.h"

#include "authoring/drawing/records.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

bool isList(const OutlineNode& node)
{
    return node.valueType && node.valueType->item;
}

/// How deep the shallowest use of the variable in the target is.
std::size_t depthOfUse(const DraftRule& rule, const std::string& variable)
{
    std::size_t depth = std::string::npos;
    for (const StepId id : rule.to.below()) {
        if (std::ranges::count(variablesIn(rule.withoutLets(rule.to[id].term)), variable) > 0)
            depth = std::min(depth, rule.to.repeatsAbove(id).size());
    }
    return depth;
}

class Grafter {
public:
    Grafter(DraftRule& rule, DraftRule& other, Side side) : m_rule(rule), m_other(other), m_side(side) {}

    void graft(StepId from, StepId onto)
    {
        for (const StepId child : m_other.pattern(m_side)[from].children) {
            const DraftStep step = m_other.pattern(m_side)[child];
            DraftPattern& pattern = m_rule.pattern(m_side);
            const std::vector<StepId> siblings = pattern[onto].children;
            const auto twin = std::ranges::find_if(siblings, [&](StepId id) { return areOne(pattern[id], step); });
            if (twin == siblings.end() && isSiblingAxis(step.axis) &&
                std::ranges::any_of(siblings, [&](StepId id) { return isSiblingAxis(pattern[id].axis); }))
                refuse(text("the rules %1 and %2 order their siblings differently", m_rule.name, m_other.name));
            graft(child, twin == siblings.end() ? pattern.add(onto, step) : unite(*twin, step));
        }
    }

private:
    [[nodiscard]] bool areOne(const DraftStep& first, const DraftStep& second) const
    {
        const auto isPlain = [](const DraftStep& step) {
            return step.term.empty() || (!step.isToken && !loneVariable(step.term).empty());
        };
        const bool isListOfValues = first.repeats() && !first.term.empty();
        return first.name == second.name && first.axis == second.axis && first.positions == second.positions &&
               (m_side == Side::Source ? isPlain(first) && isPlain(second) : !isListOfValues);
    }

    StepId unite(StepId id, const DraftStep& step)
    {
        DraftStep& own = m_rule.pattern(m_side)[id];
        own.isOptional = own.isOptional && step.isOptional;
        if (own.term.empty())
            own.term = step.term;
        else if (m_side == Side::Source && !step.term.empty())
            rename(std::string(loneVariable(step.term)), std::string(loneVariable(own.term)));
        if (own.identity.empty())
            own.identity = step.identity;
        if (own.alias.empty())
            own.alias = step.alias;
        else if (!step.alias.empty())
            rename(step.alias, own.alias);
        return id;
    }

    void rename(const std::string& variable, const std::string& newName)
    {
        m_rule.renameVariable(variable, newName);
        m_other.renameVariable(variable, newName);
    }

    DraftRule& m_rule;
    DraftRule& m_other;
    Side m_side;
};

} // namespace

void setOptionalWithinRecord(DraftPattern& pattern, StepId step, bool isOptional)
{
    for (; step != DraftPattern::document && !pattern[step].repeats(); step = pattern.holder(step))
        pattern[step].isOptional = isOptional && pattern[step].mayBeAbsent;
}

StepId addSource(Draft& draft, DraftRule& rule, StepId record, const NodePath& path)
{
    const StepId known = rule.from.follow(record, path);
    const StepId step = draft.extend(Side::Source, rule.from, known, path);
    for (StepId id = step; id != known && !rule.from[id].repeats(); id = rule.from[id].parent)
        rule.from[id].isOptional = rule.from[id].mayBeAbsent;
    return step;
}

StepId bindSource(Draft& draft, DraftRule& rule, StepId record, const NodePath& path)
{
    StepId step = addSource(draft, rule, record, path);
    const auto isTest = [&](StepId id) {
        return rule.from[id].isToken || (!rule.from[id].term.empty() && loneVariable(rule.from[id].term).empty());
    };
    if (isTest(step)) {
        // `type = "primary"` has no variable to give, so a second step reads the same node.
        const StepId holder = rule.from.holder(step);
        const std::vector<StepId> twins = rule.from.stepsAt(path);
        const auto twin =
            std::ranges::find_if(twins, [&](StepId id) { return !isTest(id) && rule.from.holder(id) == holder; });
        step = twin == twins.end() ? draft.extend(Side::Source, rule.from, holder, path) : *twin;
    }
    rule.variableOf(Side::Source, step);
    return step;
}

StepId bindSource(Draft& draft, DraftRule& rule, const NodePath& path)
{
    return bindSource(draft, rule, rule.from.nearestRecord(path, Records(rule).scope()), path);
}

StepId addTarget(Draft& draft, DraftRule& rule, StepId record, const NodePath& path)
{
    return draft.extend(Side::Target, rule.to, rule.to.follow(record, path), path);
}

void clearTarget(DraftRule& rule, StepId step)
{
    const DraftRule earlier = rule;
    rule.to[step].term.clear();
    rule.to[step].isToken = false;
    rule.to.removeIfIdle(step, rule.usedVariables());
    rule.dropDangling(earlier);
    rule.dropUnused(earlier);
}

Formula formulaAt(const DraftRule& rule, std::string_view expression)
{
    Formula formula;
    formula.expression = substituted(rule.withoutLets(expression), [&](const std::string& variable) {
        const std::optional<StepId> origin = rule.originOf(variable);
        if (!origin || rule.from[*origin].path.empty())
            return '$' + variable;
        const auto known = std::ranges::find(formula.sources, rule.from[*origin].path);
        const auto number = known - formula.sources.begin() + 1;
        if (known == formula.sources.end())
            formula.sources.push_back(rule.from[*origin].path);
        return '$' + std::to_string(number);
    });
    return formula;
}

std::string bindFormula(Draft& draft, DraftRule& rule, const Formula& formula, const StepSet& preferred)
{
    std::map<std::string, StepId> steps;
    const std::vector<std::string> used = variablesIn(formula.expression);
    for (std::size_t i = 0; i < formula.sources.size(); ++i) {
        const NodePath& path = formula.sources[i];
        const std::string number = std::to_string(i + 1);
        if (std::ranges::count(used, number) == 0)
            continue;
        const StepId record = rule.from.nearestRecord(path, preferred);
        if (!draft.node(Side::Source, path).holdsValue()) {
            steps[number] = addSource(draft, rule, record, path);
            rule.nameSource(steps[number]);
            continue;
        }
        const StepId step = bindSource(draft, rule, record, path);
        if (depthOfUse(rule, rule.variableOf(Side::Source, step)) == std::string::npos)
            rule.makeOrigin(step);
        steps[number] = step;
    }
    return substituted(onOneLine(formula.expression), [&](const std::string& variable) {
        const auto step = steps.find(variable);
        if (step == steps.end())
            return '$' + variable;
        const DraftStep& bound = rule.from[step->second];
        return loneVariable(bound.term).empty() ? '$' + bound.alias : bound.term;
    });
}

void assign(DraftRule& rule, StepId step, const std::string& expression)
{
    std::string term = expression;
    if (!isTerm(parsedExpression(expression))) {
        rule.clauses.push_back({rule.freeVariable(rule.to[step].name), expression});
        term = '$' + rule.clauses.back().variable;
    }
    rule.to[step].term = std::move(term);
}

void joinSteps(Draft& draft, DraftRule& rule, StepId first, StepId second)
{
    std::string kept = rule.variableOf(Side::Source, first);
    std::string dropped = rule.variableOf(Side::Source, second);
    if (kept == dropped)
        return;
    const auto isListAt = [&](StepId id) { return isList(draft.node(Side::Source, rule.from[id].path)); };
    if (isListAt(first) != isListAt(second)) {
        // One token of the list is joined. The whole list may be in use too.
        StepId list = isListAt(first) ? first : second;
        const StepId single = list == first ? second : first;
        if (rule.usedVariables().contains(rule.variableOf(Side::Source, list)))
            list = draft.extend(Side::Source, rule.from, rule.from.holder(list), NodePath(rule.from[list].path));
        rule.from[list].term = rule.from[single].term;
        rule.from[list].isToken = true;
        setOptionalWithinRecord(rule.from, list, false);
        setOptionalWithinRecord(rule.from, single, false);
        return;
    }
    if (depthOfUse(rule, dropped) < depthOfUse(rule, kept))
        std::swap(kept, dropped);
    const std::optional<StepId> origin = rule.originOf(kept);
    rule.renameVariable(dropped, kept);
    setOptionalWithinRecord(rule.from, first, false);
    setOptionalWithinRecord(rule.from, second, false);
    rule.makeOrigin(origin.value_or(first));
}

void absorb(DraftRule& rule, DraftRule other)
{
    for (const StepId id : other.from.below()) {
        if (other.standsForRecords(id))
            other.nameSource(id);
    }
    const auto taken = rule.variableCounts();
    for (const auto& entry : other.variableCounts()) {
        if (!taken.contains(entry.first))
            continue;
        const auto own = other.variableCounts();
        other.renameVariable(entry.first, freeName(nameAfter(entry.first), [&](const std::string& name) {
                                 return taken.contains(name) || own.contains(name);
                             }));
    }
    for (const Side side : {Side::Source, Side::Target}) {
        Grafter(rule, other, side).graft(DraftPattern::document, DraftPattern::document);
        std::vector<Clause>& clauses = rule.clausesOf(side);
        for (Clause clause : other.clausesOf(side)) {
            clause.continuesLine = false;
            if (clause.isLet() || std::ranges::count(clauses, clause.expression, &Clause::expression) == 0)
                clauses.push_back(std::move(clause));
        }
    }
}

} // namespace espalier::authoring
