#include "authoring/drawing/moves.h"

#include "authoring/drawing/nesting.h"
#include "authoring/drawing/placement.h"
#include "authoring/drawing/records.h"
#include "authoring/drawing/tracing.h"
#include "authoring/drawing/wiring.h"
#include "base/text_tools.h"
#include "functions/catalogue.h"

#include <algorithm>
#include <tuple>

namespace espalier::authoring {
namespace {

using language::Expression;

void checkCalls(const Expression& expression, const std::set<std::string>& defined, bool isOutermost)
{
    if (expression.kind == Expression::Kind::New && !isOutermost)
        refuse(text("an invented value cannot be computed with: write new %1(…) alone", expression.text));
    if (expression.kind == Expression::Kind::Call && !defined.contains(expression.text)) {
        const functions::Function* function = functions::findFunction(expression.text);
        if (!function) {
            std::vector<std::string> names;
            for (const functions::Function& known : functions::namedFunctions())
                names.emplace_back(known.name);
            const std::optional<std::string> closest = closestName(expression.text, names);
            refuse(closest ? text("there is no function %1; did you mean %2?", expression.text, *closest)
                           : text("there is no function %1", expression.text));
        }
        if (!function->takes(expression.operands.size()))
            refuse(text("write %1(%2)", function->name, function->synopsis()));
    }
    for (const Expression& operand : expression.operands)
        checkCalls(operand, defined, false);
}

/// Tells the analyst if the target's record has come to repeat for more than it did.
void explainRepetition(Draft& draft, const DraftRule& rule, StepId field)
{
    const StepId step = rule.to.recordAround(field);
    const Records before(draft.earlier(rule));
    const Records records(rule);
    const Record* old = before.at(step);
    const StepSet& driver = records.at(step)->driver;
    if (driver.empty() || (old && old->driver.contains(*driver.rbegin())))
        return;
    const std::string source = lastStepOf(rule.from[*driver.rbegin()].path);
    if (step == DraftPattern::document) {
        draft.hint(text("%1 occurs once, but %2 repeats. Unless all have the same value, filter them or choose Only "
                        "the First on %2.",
                        rule.to[field].name, source));
    } else if (old && old->isFed && !old->driver.empty() && rule.from.repeatsAbove(*driver.rbegin()).size() > 1) {
        draft.hint(text("There is now one %1 for each %2. To take just one, choose Only the First on %2.",
                        rule.to[step].name, source));
    }
}

/// Gives the target the formula's value in that record, in the place of any that it had.
void feed(Draft& draft, const Placement& placement, const NodePath& target, const Formula& formula)
{
    DraftRule& rule = *placement.rule;
    const StepId step = addTarget(draft, rule, placement.record, target);
    const DraftRule earlier = rule;
    const Formula replaced = formulaAt(rule, rule.to[step].term);
    assign(rule, step, bindFormula(draft, rule, formula, placement.sources));
    rule.to[step].isToken = false;
    rule.dropUnused(earlier);
    explainRepetition(draft, rule, step);
    draft.select(rule);
    if (replaced.expression.empty())
        return;

    // Other parts of the record hold a copy of a key field, and get the new one when the draft settles.
    for (DraftRule* part : withParts(draft, rule)) {
        for (const StepId copy : part == &rule ? std::vector<StepId>() : part->to.stepsAt(target)) {
            if (formulaAt(*part, part->to[copy].term) == replaced)
                clearTarget(*part, copy);
        }
    }
    if (replaced.sources.size() == 1 && formula.expression == "$1" && replaced.sources != formula.sources) {
        draft.hint(text("%1 no longer comes from %2. To use both, choose Function on %1.", lastStepOf(target),
                        lastStepOf(replaced.sources.front())));
    }
}

/// Whether the rule can read the source without a cross product.
bool isAtHand(const Draft& draft, const DraftRule& rule, const NodePath& source)
{
    const StepId anchor = rule.from.nearestRecord(source);
    const Records records(rule);
    return reads(rule, recordOf(draft.outline(Side::Source), source)) ||
           std::ranges::none_of(records.scope(),
                                [&](StepId id) { return id != anchor && rule.from.isInside(id, anchor); });
}

/// Of the records that could get a value which needs no source: the selected rule's, or else each rule's.
std::vector<Placement> placesForAnyValue(Draft& draft, const NodePath& target, std::string_view selected)
{
    const Placement best = place(draft, {}, target, selected);
    std::vector<Placement> places{best};
    const NodePath& record = best.rule->to[best.record].path;
    if (best.rule->name == selected || record.empty())
        return places;
    for (DraftRule* rule : draft.rules()) {
        for (const StepId step : rule->to.stepsAt(record)) {
            if (rule != best.rule && rule->firesAsDrawn() && rule->to.stepsAt(target).empty() &&
                !areParts(*rule, *best.rule))
                places.insert(places.begin(), {rule, step});
        }
    }
    return places;
}

void connectRecords(Draft& draft, const OutlineNode& source, const OutlineNode& target, std::string_view selected)
{
    const NodePath record = recordOf(draft.outline(Side::Target), target.path);
    if (record.empty())
        refuse(text("there is only one %1, so connect its fields", target.name));
    if (recordOf(draft.outline(Side::Source), source.path).empty() && source.isRequired())
        refuse(text("there is only one %1, so connect its fields", source.name));
    const Placement placement = place(draft, source.path, target.path, selected);
    DraftRule& rule = *placement.rule;
    const StepId step = addSource(draft, rule, rule.from.nearestRecord(source.path, placement.sources), source.path);
    if (!draft.earlier(rule).from.contains(step))
        setOptionalWithinRecord(rule.from, step, false);
    for (const StepId repeat : rule.from.repeatsAbove(step))
        rule.nameSource(repeat);
    const StepId made = rule.to.recordAround(addTarget(draft, rule, placement.record, target.path));
    // Nothing else would tell that a record which only holds others is meant for this source.
    const Records records(rule);
    if (const std::vector<StepId> repeats = rule.from.repeatsAbove(step);
        !repeats.empty() && !records.at(made)->isFed && !records.at(made)->isInnermost)
        rule.drawIdentity(made, {repeats.front()});
    draft.select(rule);
}

std::set<NodePath> scopePaths(const DraftRule& rule)
{
    const Records records(rule);
    std::set<NodePath> paths;
    for (const StepId id : records.scope())
        paths.insert(rule.from[id].path);
    return paths;
}

/// Whether the two rules fire alike, so that one can do the work of both.
bool fireAlike(const DraftRule& first, const DraftRule& second)
{
    const auto isPlain = [](const DraftRule& rule) {
        return std::ranges::all_of(rule.clauses, &Clause::isLet) &&
               std::ranges::all_of(rule.from.below(), [&](StepId id) {
                   const std::string& term = rule.from[id].term;
                   return term.empty() || (!loneVariable(term).empty() && joinedWith(rule.from, id).empty());
               });
    };
    return isPlain(first) && isPlain(second) && scopePaths(first) == scopePaths(second);
}

/// `new f($book)`, for the innermost source record that both rules read.
Formula inventedAcross(Draft& draft, const DraftRule& first, const DraftRule& second, const NodePath& target)
{
    NodePath common;
    for (const NodePath& path : scopePaths(first)) {
        if (reads(second, path) && path.size() > common.size())
            common = path;
    }
    if (common.empty()) {
        refuse(text("the rules %1 and %2 read different records; give both targets a function such as new id($1), of "
                    "a field that they have in common",
                    first.name, second.name));
    }
    const std::string function = freeName(nameAfter(lastStepOf(target)), [&](const std::string& name) {
        return std::ranges::any_of(draft.rules(), [&](const DraftRule* rule) {
            return rule->printed().find("new " + name + '(') != std::string::npos;
        });
    });
    return {"new " + function + "($1)", {common}};
}

/// Gives the target the value that a step of some rule has.
void copyValue(Draft& draft, DraftRule& giver, StepId step, const NodePath& target, DraftRule* taker)
{
    if (taker && taker != &giver) {
        const Formula formula = formulaAt(giver, giver.to[step].term);
        const bool isNull = variablesIn(formula.expression).size() != formula.sources.size();
        if (!isNull) {
            compute(draft, target, formula, taker->name);
            return;
        }
        if (!fireAlike(giver, *taker)) {
            const Formula invented = inventedAcross(draft, giver, *taker, target);
            const std::string variable = giver.to[step].term;
            const std::string term = bindFormula(draft, giver, invented);
            for (const StepId user : giver.to.binders(loneVariable(variable)))
                giver.to[user].term = term;
            feed(draft, {taker, taker->to.nearestRecord(target)}, target, invented);
            return;
        }
        absorb(giver, *taker);
        draft.removeRule(*taker);
    }
    const std::string term = giver.to[step].term;
    const StepId other = addTarget(draft, giver, giver.to.nearestRecord(target), target);
    const DraftRule earlier = giver;
    giver.to[other].term = term;
    giver.dropUnused(earlier);
    draft.select(giver);
}

/// The rule that makes the outermost record around the target: the preferred one if it does, else the last.
DraftRule* makerOf(Draft& draft, const NodePath& target, std::string_view preferred)
{
    DraftRule* best = nullptr;
    const auto rank = [&](const DraftRule* rule) {
        return std::pair(rule->to[rule->to.nearestRecord(target)].path.size(), rule->name == preferred);
    };
    for (DraftRule* rule : draft.rules()) {
        if (rank(rule).first > 0 && (!best || rank(rule) >= rank(best)))
            best = rule;
    }
    return best;
}

} // namespace

void checkFormula(const SchemaNames& schemas, const language::SyntaxTree& syntax, const Formula& formula)
{
    checkCalls(parsedExpression(formula.expression), definedNames(syntax), true);
    for (const std::string& variable : variablesIn(formula.expression)) {
        if (!isDigit(variable.front()))
            continue;
        const bool isNumber = variable.size() < 5 && std::ranges::all_of(variable, isDigit) && variable[0] != '0';
        if (!isNumber || std::stoul(variable) > formula.sources.size())
            refuse(text("$%1 stands for no source; $1 is the first one chosen, $2 the second", variable));
        std::ignore = schemas.node(Side::Source, formula.sources[std::stoul(variable) - 1]);
    }
}

OutlineNode valueNode(const SchemaNames& schemas, Side side, const NodePath& path)
{
    OutlineNode node = schemas.node(side, path);
    if (!node.holdsValue())
        refuse(text("%1 has no value of its own; choose one of its fields", node.name));
    return node;
}

void connect(Draft& draft, const NodePath& source, const NodePath& target, std::string_view selected)
{
    const OutlineNode from = draft.node(Side::Source, source);
    const OutlineNode to = draft.node(Side::Target, target);
    refuseIfWritten(draft, target, selected);
    if (!to.holdsValue() && (!from.holdsValue() || from.repeats())) {
        connectRecords(draft, from, to, selected);
    } else {
        valueNode(draft, Side::Target, target);
        valueNode(draft, Side::Source, source);
        feed(draft, place(draft, source, target, selected), target, {"$1", {source}});
    }
    settle(draft);
}

void compute(Draft& draft, const NodePath& target, const Formula& formula, std::string_view selected)
{
    valueNode(draft, Side::Target, target);
    refuseIfWritten(draft, target, selected);
    checkFormula(draft, draft.project().syntax(), formula);
    const std::vector<std::string> variables = variablesIn(formula.expression);
    std::vector<NodePath> sources;
    for (std::size_t i = 0; i < formula.sources.size(); ++i) {
        if (std::ranges::count(variables, std::to_string(i + 1)) > 0)
            sources.push_back(formula.sources[i]);
    }
    const std::set<std::string> defined = definedNames(draft.project().syntax());
    const Expression::Kind kind = parsedExpression(formula.expression).kind;
    for (const std::string& variable : variables) {
        if (!isDigit(variable.front()) && kind != Expression::Kind::Variable && !defined.contains('$' + variable))
            refuse(text("$%1 stands for no source; $1 is the first one chosen, $2 the second", variable));
    }
    for (const NodePath& source : kind == Expression::Kind::New ? std::vector<NodePath>() : sources)
        valueNode(draft, Side::Source, source);

    const auto depth = [&](const NodePath& path) { return repeatsOn(draft.outline(Side::Source), path).size(); };
    std::vector<Placement> places;
    for (const auto& [rule, step] : feeders(draft, target, selected)) {
        const auto isRead = [&, rule = rule](const NodePath& source) { return isAtHand(draft, *rule, source); };
        const DraftRule* chosen = draft.findRule(selected);
        const bool isOthers = chosen && chosen != rule && !areParts(*chosen, *rule) &&
                              (chosen->makesNothing() || chosen->to.nearestRecord(target) != DraftPattern::document);
        if (places.empty() && !isOthers && std::ranges::all_of(sources, isRead))
            places.push_back({rule, rule->to.recordAround(step), Records(*rule).scope()});
    }
    if (places.empty() && sources.empty())
        places = placesForAnyValue(draft, target, selected);
    else if (places.empty())
        places = {place(draft, *std::ranges::max_element(sources, {}, depth), target, selected)};

    for (const Placement& placement : places) {
        feed(draft, placement, target, formula);
        // Sources in records that are neither nested nor joined would pair each with each.
        const DraftRule& rule = *placement.rule;
        for (const NodePath& one : sources) {
            for (const NodePath& other : sources) {
                const NodePath first = recordOf(draft.outline(Side::Source), one);
                const NodePath second = recordOf(draft.outline(Side::Source), other);
                if (!isWithin(first, second) && !isWithin(second, first) &&
                    !(reads(draft.earlier(rule), first) && reads(draft.earlier(rule), second)))
                    refuse(text("join %1 and %2 first: drag between the two fields that must be equal",
                                lastStepOf(first), lastStepOf(second)));
            }
        }
    }
    settle(draft);
}

void share(Draft& draft, const NodePath& first, const NodePath& second, std::string_view selected)
{
    valueNode(draft, Side::Target, first);
    valueNode(draft, Side::Target, second);
    if (first == second)
        refuse(text("drag to another target to give both the same value"));
    // The value is shared in the rule that has it, even if an empty one is selected.
    refuseIfWritten(draft, first, {});
    refuseIfWritten(draft, second, {});
    const auto ofFirst = feeders(draft, first, selected);
    const auto ofSecond = feeders(draft, second, selected);
    const auto isNull = [](const std::pair<DraftRule*, StepId>& feeder) {
        const Formula formula = formulaAt(*feeder.first, feeder.first->to[feeder.second].term);
        return formula.sources.empty() && !loneVariable(formula.expression).empty();
    };
    if (!ofFirst.empty() && !ofSecond.empty() && !isNull(ofFirst.back()) && !isNull(ofSecond.back()))
        refuse(text("%1 and %2 both have a value; delete one of the two connections first", lastStepOf(first),
                    lastStepOf(second)));

    const bool goesBack =
        !ofSecond.empty() && (ofFirst.empty() || (isNull(ofFirst.back()) && !isNull(ofSecond.back())));
    const NodePath& target = goesBack ? first : second;
    std::pair<DraftRule*, StepId> giver;
    if (goesBack || !ofFirst.empty()) {
        giver = (goesBack ? ofSecond : ofFirst).back();
    } else {
        DraftRule* rule = makerOf(draft, first, selected);
        rule = rule ? rule : makerOf(draft, second, selected);
        rule = rule ? rule : place(draft, {}, first, selected).rule;
        giver = {rule, addTarget(draft, *rule, rule->to.nearestRecord(first), first)};
        rule->variableOf(Side::Target, giver.second);
    }
    copyValue(draft, *giver.first, giver.second, target, makerOf(draft, target, giver.first->name));
    settle(draft);
}

} // namespace espalier::authoring
