#include "authoring/gestures.h"

#include "authoring/composing/connector.h"
#include "authoring/composing/joins.h"
#include "authoring/drawing/grouping.h"
#include "authoring/drawing/moves.h"
#include "authoring/drawing/nesting.h"
#include "authoring/drawing/placement.h"
#include "authoring/drawing/records.h"
#include "authoring/drawing/tracing.h"
#include "authoring/drawing/wiring.h"
#include "base/regex.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

std::string literalOf(std::string_view value)
{
    if (firstInvalidUtf8(value) || !xml::isXmlText(value))
        refuse(text("this text has a character that XML cannot hold"));
    return language::stringLiteral(value);
}

std::string conditionFor(const OutlineNode& node, Comparison comparison, std::string_view value)
{
    const std::string_view digits = trimmed(value).substr(trimmed(value).starts_with('-') ? 1 : 0);
    const bool isOrdering = comparison != Comparison::Equal && comparison != Comparison::NotEqual;
    const bool isNumber = isOneToken(digits, language::Token::Kind::Number) &&
                          (isOrdering || (node.valueType && isNumeric(*node.valueType)));
    const std::string literal = literalOf(value);
    const std::string operand = isNumber ? std::string(trimmed(value)) : literal;
    switch (comparison) {
    case Comparison::Equal: return "$1 = " + operand;
    case Comparison::NotEqual: return "$1 != " + operand;
    case Comparison::Less: return "$1 < " + operand;
    case Comparison::AtMost: return "$1 <= " + operand;
    case Comparison::Greater: return "$1 > " + operand;
    case Comparison::AtLeast: return "$1 >= " + operand;
    case Comparison::Contains: return "contains($1, " + literal + ')';
    case Comparison::StartsWith: return "starts-with($1, " + literal + ')';
    case Comparison::EndsWith: return "ends-with($1, " + literal + ')';
    case Comparison::Matches: return "matches($1, " + literal + ')';
    case Comparison::IsPresent: return "not missing($1)";
    default: return "missing($1)";
    }
}

void checkRegex(std::string_view pattern)
{
    try {
        const Regex regex(pattern, {});
    } catch (const Failure& failure) {
        refuse(failure.diagnostics().front().what);
    }
}

/// Changes the node's steps in the selected rule, or else in all rules. Refuses if no rule has the node.
void changeSteps(Draft& draft, Side side, const NodePath& node, std::string_view selected,
                 const std::function<void(DraftRule&, StepId)>& change)
{
    std::vector<DraftRule*> rules = draft.rules();
    if (DraftRule* rule = draft.findRule(selected); rule && !rule->pattern(side).stepsAt(node).empty())
        rules = withParts(draft, *rule);
    std::erase_if(rules, [&](const DraftRule* rule) { return rule->pattern(side).stepsAt(node).empty(); });
    if (rules.empty()) {
        refuseIfTraced(draft, side, node);
        refuse(text("no rule uses %1 yet; connect it first", lastStepOf(node)));
    }
    for (DraftRule* rule : rules)
        change(*rule, rule->pattern(side).stepsAt(node).back());
    draft.select(draft.findRule(selected) ? draft.rule(selected) : *rules.front());
}

NodePath groupOf(const Draft& draft, const NodePath& field)
{
    const OutlineNode node = valueNode(draft, Side::Target, field);
    NodePath record = recordOf(draft.outline(Side::Target), field);
    if (record.empty())
        refuse(text("%1 is not in an element that repeats, so there is nothing to group", node.name));
    return record;
}

void checkRuleName(Draft& draft, const CheckedProject& project, std::string_view name)
{
    if (!isOneToken(name, language::Token::Kind::Name))
        refuse(text("a name starts with a letter, and has only letters, digits, - and _"));
    if (draft.findRule(name) || std::ranges::count(project.queryNames(), name) > 0)
        refuse(text("the name %1 is taken", name));
}

/// Whether a berth is in a flat rule: one that binds its values in `from`. That stays flat for as long as it can.
bool isFlat(const CheckedProject& project, const composing::Berth& berth)
{
    const composing::Site& site = berth.site();
    if (berth.kind() != composing::Berth::Kind::Step || !composing::bindsValues(*site.rule) || site.inTemplate ||
        site.inException)
        return false;
    const auto index = static_cast<std::size_t>(site.rule - project.syntax().rules.data());
    return Draft(project).writtenRule(index) == nullptr || (site.comesInPieces && !berth.steps().empty());
}

/// An empty rule counts, as a join or a filter makes it flat.
bool selectsFlatRule(const CheckedProject& project, std::string_view rule)
{
    return std::ranges::any_of(project.syntax().rules, [&](const language::RuleStatement& each) {
        return each.name.text == rule && (composing::makesNothing(each) || composing::bindsValues(each));
    });
}

/// Runs a gesture on a manuscript. The change that it gives instead, if any, is that of a flat rule.
Change inEitherStyle(const CheckedProject& project, Text title,
                     const std::function<std::optional<Change>(composing::Manuscript&)>& gesture)
{
    if (std::optional<Change> refusal = refusalOfBrokenText(project))
        return std::move(*refusal);
    try {
        composing::Manuscript manuscript(project);
        std::optional<Change> flat = gesture(manuscript);
        return flat ? std::move(*flat) : manuscript.finish(title);
    } catch (const Refusal& refusal) {
        return {.title = std::move(title), .refusal = refusal.why};
    }
}

std::optional<Change> feedTarget(const CheckedProject& project, composing::Manuscript& manuscript, const Text& title,
                                 const NodePath& target, const Formula& formula, std::string_view rule)
{
    valueNode(manuscript, Side::Target, target);
    checkFormula(manuscript, project.syntax(), formula);
    const composing::Berth berth(manuscript, composing::leadOf(manuscript, formula), target, rule);
    const bool makesRecord = std::ranges::any_of(berth.steps(), &OutlineNode::repeats);
    const auto isAtHand = [&](const NodePath& source) { return berth.site().scope.routeTo(source).lists.empty(); };
    if (isFlat(project, berth) &&
        (std::ranges::all_of(formula.sources, isAtHand) || (makesRecord && !berth.route().lists.empty())))
        return attempt(project, title, [&](Draft& draft) { compute(draft, target, formula, rule); });
    composing::compute(manuscript, target, formula, rule);
    return std::nullopt;
}

/// A value that is invented once for each record that holds both targets, or that both are made from.
Formula inventedFor(const composing::Manuscript& manuscript, const composing::Berth& first,
                    const composing::Berth& second, const NodePath& target)
{
    NodePath common = manuscript.outline(Side::Source).root().path;
    for (const composing::Binding& each : first.site().scope.bindings()) {
        const auto isSame = [&](const composing::Binding& other) { return other.node == each.node; };
        if (each.kind == composing::Binding::Kind::Node && each.node.size() > common.size() &&
            std::ranges::any_of(second.site().scope.bindings(), isSame))
            common = each.node;
    }
    if (parentOf(common).empty() && first.repeat() && second.repeat() && first.repeat()->isRecord &&
        second.repeat()->isRecord)
        refuse(text("the rules %1 and %2 read different records; give both targets a function such as new id($1), of "
                    "a field that they have in common",
                    first.site().rule->name.text, second.site().rule->name.text));
    const std::string function = freeName(nameAfter(lastStepOf(target)), [&](const std::string& name) {
        return manuscript.syntax().text.find("new " + name + '(') != std::string::npos;
    });
    return {"new " + function + "($1)", {common}};
}

} // namespace

Offer offerFor(const CheckedProject& project, const NodePath& source, const NodePath& target, std::string_view rule)
{
    if (const std::optional<Change> refusal = refusalOfBrokenText(project))
        return {.refusal = refusal->refusal};
    try {
        composing::Manuscript manuscript(project);
        return composing::Connector(manuscript, source, target, rule).offer();
    } catch (const Refusal& refusal) {
        return {.refusal = refusal.why};
    }
}

Change connectNodes(const CheckedProject& project, const NodePath& source, const NodePath& target,
                    std::string_view rule, Way way)
{
    const Text title = text("Connect %1 to %2", lastStepOf(source), lastStepOf(target));
    return inEitherStyle(project, title, [&](composing::Manuscript& manuscript) -> std::optional<Change> {
        composing::Connector connector(manuscript, source, target, rule);
        const composing::Berth& berth = connector.berth();
        const bool isRecord = !connector.isOfValue() && (way == Way::Plain || way == Way::Each) &&
                              manuscript.node(Side::Target, target).repeats();
        if (connector.keepsCount() && (isRecord || (connector.isOfValue() && way == Way::Plain)) &&
            isFlat(project, berth)) {
            return attempt(project, title, [&](Draft& draft) {
                if (berth.replaced().expression.empty())
                    connect(draft, source, target, berth.site().rule->name.text);
                else
                    compute(draft, target, {"$1", {source}}, berth.site().rule->name.text);
            });
        }
        connector.connect(way);
        return std::nullopt;
    });
}

Change joinSources(const CheckedProject& project, const NodePath& first, const NodePath& second, std::string_view rule)
{
    const Text title = text("Join %1 with %2", lastStepOf(first), lastStepOf(second));
    return inEitherStyle(project, title, [&](composing::Manuscript& manuscript) -> std::optional<Change> {
        valueNode(manuscript, Side::Source, first);
        valueNode(manuscript, Side::Source, second);
        if (first != second && !selectsFlatRule(project, rule) && composing::join(manuscript, first, second, rule))
            return std::nullopt;
        return attempt(project, title, [&](Draft& draft) { join(draft, first, second, rule); });
    });
}

Change shareValue(const CheckedProject& project, const NodePath& first, const NodePath& second, std::string_view rule)
{
    const Text title = text("Give %1 and %2 one value", lastStepOf(first), lastStepOf(second));
    return inEitherStyle(project, title, [&](composing::Manuscript& manuscript) -> std::optional<Change> {
        valueNode(manuscript, Side::Target, first);
        valueNode(manuscript, Side::Target, second);
        const composing::Berth one(manuscript, {}, first, rule);
        const composing::Berth other(manuscript, {}, second, rule);
        const auto isNested = [&](const composing::Berth& berth) {
            return berth.site().rule && !isFlat(project, berth);
        };
        if (first == second || !(isNested(one) || isNested(other)))
            return attempt(project, title, [&](Draft& draft) { share(draft, first, second, rule); });

        const Formula ofFirst = one.replaced();
        const Formula ofSecond = other.replaced();
        if (!ofFirst.expression.empty() && !ofSecond.expression.empty())
            refuse(text("%1 and %2 both have a value; delete one of the two connections first", lastStepOf(first),
                        lastStepOf(second)));
        const Formula shared = !ofFirst.expression.empty()    ? ofFirst
                               : !ofSecond.expression.empty() ? ofSecond
                                                              : inventedFor(manuscript, one, other, first);
        if (ofFirst.expression.empty())
            composing::compute(manuscript, first, shared, rule);
        if (ofSecond.expression.empty())
            composing::compute(manuscript, second, shared, rule);
        return std::nullopt;
    });
}

Change addFilter(const CheckedProject& project, const NodePath& source, Comparison comparison, std::string_view value,
                 std::string_view rule)
{
    const Text title = text("Filter by %1", lastStepOf(source));
    return inEitherStyle(project, title, [&](composing::Manuscript& manuscript) -> std::optional<Change> {
        const bool needsValue = comparison != Comparison::IsPresent && comparison != Comparison::IsAbsent;
        const OutlineNode node =
            needsValue ? valueNode(manuscript, Side::Source, source) : manuscript.node(Side::Source, source);
        if (!needsValue && node.isRequired() && !node.holdsValue())
            refuse(text("%1 is always there", node.name));
        if (comparison == Comparison::Matches)
            checkRegex(value);
        const Formula condition{conditionFor(node, comparison, value), {source}};
        if (!selectsFlatRule(project, rule) && composing::filter(manuscript, condition, rule))
            return std::nullopt;
        return attempt(project, title, [&](Draft& draft) { filter(draft, condition, rule); });
    });
}

Change setConstant(const CheckedProject& project, const NodePath& target, std::string_view value, std::string_view rule)
{
    const Text title = text("Set %1 to a constant", lastStepOf(target));
    return inEitherStyle(project, title, [&](composing::Manuscript& manuscript) {
        const std::string literal = literalOf(value);
        const OutlineNode node = valueNode(manuscript, Side::Target, target);
        if (!node.valueType->accepts(value))
            refuse(text("%1 is not a valid %2", inQuotes(value), node.valueType->description()));
        return feedTarget(project, manuscript, title, target, {literal}, rule);
    });
}

Formula formulaOf(const CheckedProject& project, const NodePath& target, std::string_view rule)
{
    composing::Manuscript manuscript(project);
    if (!manuscript.resolver(Side::Source).outline() || !manuscript.resolver(Side::Target).outline())
        return {};
    if (const composing::Berth berth(manuscript, {}, target, rule); !isFlat(project, berth))
        return berth.replaced();
    Draft draft(project);
    const auto found = feeders(draft, target, rule);
    return found.empty() ? Formula()
                         : formulaAt(*found.front().first, found.front().first->to[found.front().second].term);
}

Change setFormula(const CheckedProject& project, const NodePath& target, const Formula& formula, std::string_view rule)
{
    const Text title = text("Compute %1", lastStepOf(target));
    return inEitherStyle(project, title, [&](composing::Manuscript& manuscript) {
        return feedTarget(project, manuscript, title, target, formula, rule);
    });
}

Change setOptional(const CheckedProject& project, Side side, const NodePath& node, bool isOptional,
                   std::string_view rule)
{
    const Text title = isOptional ? text("Make %1 optional", lastStepOf(node)) : text("Require %1", lastStepOf(node));
    return inEitherStyle(project, title, [&](composing::Manuscript& manuscript) -> std::optional<Change> {
        if (parentOf(node).empty())
            refuse(text("the root is always there"));
        if (side == Side::Target) {
            const composing::Berth berth(manuscript, {}, manuscript.node(side, node).path, rule);
            if (const language::Step* step = berth.site().step;
                step && berth.steps().empty() && !isFlat(project, berth)) {
                manuscript.replace(step->optionalMark.value_or(Range{step->name.range.end, step->name.range.end}),
                                   isOptional ? "?" : "");
                return std::nullopt;
            }
        }
        return attempt(project, title, [&](Draft& draft) {
            changeSteps(draft, side, node, rule,
                        [&](DraftRule& each, StepId step) { each.pattern(side)[step].isOptional = isOptional; });
            if (side == Side::Source)
                settle(draft);
        });
    });
}

Change setOnlyFirst(const CheckedProject& project, const NodePath& source, bool isOnlyFirst, std::string_view rule)
{
    const std::string name = lastStepOf(source);
    return attempt(project, isOnlyFirst ? text("Take the first %1", name) : text("Take each %1", name),
                   [&](Draft& draft) {
                       if (!draft.node(Side::Source, source).repeats())
                           refuse(text("there is only one %1", name));
                       changeSteps(draft, Side::Source, source, rule, [&](DraftRule& each, StepId id) {
                           DraftStep& step = each.from[id];
                           step.positions.assign(isOnlyFirst ? 1 : 0, {"1"});
                           if (isOnlyFirst && !each.usedVariables().contains(step.alias))
                               step.alias.clear();
                           step.isOptional = false;
                           if (isOnlyFirst && !each.from.repeatsAbove(id).empty())
                               setOptionalWithinRecord(each.from, id, true);
                       });
                       settle(draft);
                   });
}

Change groupBy(const CheckedProject& project, const NodePath& field)
{
    return attempt(project, text("Group by %1", lastStepOf(field)), [&](Draft& draft) {
        const NodePath record = groupOf(draft, field);
        DraftConstraint* key = draft.keyOf(record);
        key = key ? key : &draft.addConstraint(record);
        std::vector<NodePath> fields = key->fieldPaths();
        fields.push_back(field);
        draft.setFields(*key, fields);
        keepTogether(draft, record, false);
    });
}

Change ungroup(const CheckedProject& project, const NodePath& field)
{
    return attempt(project, text("Stop grouping by %1", lastStepOf(field)), [&](Draft& draft) {
        for (NodePath record = field; !record.empty(); record = parentOf(record)) {
            for (DraftConstraint* key : draft.constraintsOn(record)) {
                std::vector<NodePath> fields = key->fieldPaths();
                if (key->isKey() && std::erase(fields, field) > 0) {
                    draft.setFields(*key, fields);
                    keepTogether(draft, record, true);
                }
            }
        }
    });
}

Change setDependency(const CheckedProject& project, const NodePath& target, const std::vector<NodePath>& fields)
{
    return attempt(project, text("Set what %1 depends on", lastStepOf(target)), [&](Draft& draft) {
        valueNode(draft, Side::Target, target);
        const Outline& outline = draft.outline(Side::Target);
        for (const NodePath& field : fields) {
            const std::string name = valueNode(draft, Side::Target, field).name;
            if (field == target)
                refuse(text("%1 cannot depend on itself", name));
            if (!isWithin(field, parentOf(target)) || recordOf(outline, field) != recordOf(outline, parentOf(target)))
                refuse(text("%1 is not a field that occurs once in %2", name, lastStepOf(parentOf(target))));
        }
        const std::vector<DraftConstraint*> known = draft.constraintsOn(target);
        const auto dependency = std::ranges::find_if_not(known, &DraftConstraint::isKey);
        const std::string function = freeName(nameAfter(lastStepOf(target)) + "-of", [&](const std::string& name) {
            return std::ranges::count(draft.constraints(), name, &DraftConstraint::function) > 0;
        });
        draft.setFields(dependency == known.end() ? draft.addConstraint(target, function) : **dependency, fields);
    });
}

Change addRule(const CheckedProject& project, std::string_view name)
{
    return attempt(project, text("Add a rule"), [&](Draft& draft) {
        if (!name.empty())
            checkRuleName(draft, project, name);
        DraftRule& rule = draft.addRule("rule");
        if (!name.empty())
            rule.name = name;
        draft.select(rule);
        draft.hint(text("The next connection goes into this rule."));
    });
}

Change renameRule(const CheckedProject& project, std::string_view rule, std::string_view name)
{
    return attempt(project, text("Rename the rule %1", rule), [&](Draft& draft) {
        DraftRule& renamed = draft.rule(rule);
        if (name != rule)
            checkRuleName(draft, project, name);
        renamed.name = name;
        draft.select(renamed);
    });
}

Change removeRule(const CheckedProject& project, std::string_view rule)
{
    return attempt(project, text("Delete the rule %1", rule), [&](Draft& draft) {
        draft.releaseAll(draft.rule(rule));
        draft.removeRule(draft.rule(rule));
        settle(draft);
    });
}

} // namespace espalier::authoring
