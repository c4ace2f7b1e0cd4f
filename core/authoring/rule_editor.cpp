#include "authoring/rule_editor.h"

#include "authoring/draft/draft.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

using language::Token;

constexpr StepId document = DraftPattern::document;

std::string checkedLabel(std::string_view label)
{
    label = trimmed(label);
    if (label != "*" && !isOneToken(label.substr(label.starts_with('@') ? 1 : 0), Token::Kind::Name))
        refuse(text("write the name of an element, an @attribute, or * for any element"));
    return std::string(label);
}

/// Binds the label's prefix, if it is one that labels() made up.
void bindPrefix(Draft& draft, Side side, const NodePath& from, Axis axis, const std::string& label)
{
    for (const OutlineNode& node : draft.resolver(side).candidates(from, axis)) {
        if (draft.resolver(side).spelling(node) == label)
            draft.spell(side, node);
    }
}

void checkEdge(const DraftStep& from, Axis axis, const DraftStep& to)
{
    if (from.isAttribute())
        refuse(text("nothing is under or after the attribute %1", from.name));
    if (isSiblingAxis(axis) && to.isAttribute())
        refuse(text("attributes have no order"));
    if (isSiblingAxis(axis) && from.parent == document && from.axis == Axis::Child)
        refuse(text("the root has no siblings"));
}

void checkOneSide(StepRef first, StepRef second)
{
    if (first.side != second.side)
        refuse(text("one node is in the source and the other in the target"));
}

/// Whether a chain of edges leads from one node to the other, or they are one.
bool leadsTo(const DraftPattern& pattern, StepId from, StepId to)
{
    StepSet reached;
    for (std::vector<StepId> open{from}; !open.empty();) {
        const StepId id = open.back();
        open.pop_back();
        for (const StepId twin : pattern.twinsOf(id)) {
            if (reached.insert(twin).second)
                std::ranges::copy(pattern[twin].children, std::back_inserter(open));
        }
    }
    return reached.contains(to);
}

std::string aliasOf(DraftRule& rule, Side side, StepId id)
{
    DraftPattern& pattern = rule.pattern(side);
    if (pattern[id].alias.empty())
        pattern.setAlias(id, rule.freeVariable(pattern[id].name));
    return pattern[id].alias;
}

/// A step can have only one sibling edge, so for another the node gets a second step.
StepId stepToHangFrom(DraftRule& rule, Side side, StepId id, Axis axis)
{
    DraftPattern& pattern = rule.pattern(side);
    if (!isSiblingAxis(axis) || !pattern.siblingAfter(id))
        return id;
    DraftStep twin{
        .axis = pattern[pattern.firstSibling(id)].axis, .name = pattern[id].name, .alias = aliasOf(rule, side, id)};
    return pattern.add(pattern.holder(id), std::move(twin));
}

/// Makes a sibling an item of the element that holds it.
void unorder(DraftPattern& pattern, StepId id)
{
    pattern.move(id, pattern.holder(id), pattern[pattern.firstSibling(id)].axis);
}

void removeStep(DraftPattern& pattern, StepId id)
{
    if (const std::optional<StepId> next = pattern.siblingAfter(id))
        unorder(pattern, *next);
    pattern.remove(id);
    if (pattern[document].children.empty() && pattern[document].verbatim.empty())
        refuse(text("a pattern needs its first node; change its label instead"));
}

/// The node's term, which is a new variable if it had none.
std::string termOf(DraftRule& rule, StepRef node)
{
    const StepId id = rule.pattern(node.side).valueStepOf(node.number);
    rule.variableOf(node.side, id);
    return rule.pattern(node.side)[id].term;
}

void setTerm(DraftRule& rule, StepRef node, const std::string& term)
{
    DraftPattern& pattern = rule.pattern(node.side);
    DraftStep& step = pattern[pattern.valueStepOf(node.number)];
    const std::string former(loneVariable(step.term));
    if (node.side == Side::Source && !loneVariable(term).empty() && pattern.binders(former).size() == 1)
        rule.renameVariable(former, std::string(loneVariable(term)));
    step.term = term;
}

void checkClause(const DraftRule& rule, ClauseRef clause)
{
    if (clause.number >= rule.clausesOf(clause.side).size())
        refuse(text("the rule has changed; try again"));
}

void tellOfLostSources(Draft& draft, const DraftRule& rule)
{
    for (const StepId id : rule.to.below()) {
        const DraftStep& step = rule.to[id];
        if (rule.isNull(step.term) && !draft.earlier(rule).isNull(step.term))
            draft.hint(
                text("Nothing gives $%1 a value now, so that of %2 is invented.", loneVariable(step.term), step.name));
    }
}

} // namespace

GraphChange RuleEditor::edit(Text title, std::initializer_list<StepRef> steps,
                             const std::function<StepRef(Draft&, DraftRule&)>& action) const
{
    std::optional<StepRef> node;
    Change change = attempt(m_project, std::move(title), [&](Draft& draft) {
        DraftRule& rule = draft.rule(m_rule);
        for (const StepRef step : steps) {
            if (step.number == document || !rule.pattern(step.side).contains(step.number))
                refuse(text("choose a node of the rule"));
        }
        draft.takeAsTyped();
        const StepRef chosen = action(draft, rule);
        rule.dropDangling(draft.earlier(rule));
        tellOfLostSources(draft, rule);
        draft.select(rule);

        // When the text is read again, the steps are numbered in its order.
        const DraftPattern& pattern = rule.pattern(chosen.side);
        const std::vector<StepId> order = pattern.below();
        if (const auto place = std::ranges::find(order, pattern.twinsOf(chosen.number).front()); place != order.end())
            node = {chosen.side, static_cast<std::size_t>(place - order.begin()) + 1};
    });
    return {std::move(change), node};
}

std::vector<std::string> RuleEditor::labels(StepRef step, std::optional<Axis> axis) const
{
    Draft draft(m_project);
    const DraftRule* rule = draft.findRule(m_rule);
    if (!rule || !rule->pattern(step.side).contains(step.number))
        return {};
    const DraftPattern& pattern = rule->pattern(step.side);
    const StepId from = axis ? step.number : pattern[step.number].parent;
    if (from != document && pattern[from].path.empty())
        return {};
    const Resolver& resolver = draft.resolver(step.side);
    std::vector<std::string> names;
    for (const OutlineNode& node : resolver.candidates(pattern[from].path, axis.value_or(pattern[step.number].axis)))
        names.push_back(resolver.spelling(node));
    return names;
}

GraphChange RuleEditor::addNode(StepRef from, Axis axis, std::string_view label) const
{
    return edit(text("Add %1", label), {from}, [&](Draft& draft, DraftRule& rule) {
        DraftPattern& pattern = rule.pattern(from.side);
        DraftStep step{.axis = axis, .name = checkedLabel(label)};
        checkEdge(pattern[from.number], axis, step);
        bindPrefix(draft, from.side, pattern[from.number].path, axis, step.name);
        return StepRef{from.side, pattern.add(stepToHangFrom(rule, from.side, from.number, axis), std::move(step))};
    });
}

GraphChange RuleEditor::removeNode(StepRef node) const
{
    return edit(text("Delete a node"), {node}, [&](Draft&, DraftRule& rule) {
        DraftPattern& pattern = rule.pattern(node.side);
        const StepId holder = pattern.holder(node.number);
        for (const StepId twin : pattern.twinsOf(node.number))
            removeStep(pattern, twin);
        return StepRef{node.side, holder};
    });
}

GraphChange RuleEditor::setLabel(StepRef node, std::string_view label) const
{
    return edit(text("Set the label %1", label), {node}, [&](Draft& draft, DraftRule& rule) {
        DraftPattern& pattern = rule.pattern(node.side);
        for (const StepId twin : pattern.twinsOf(node.number)) {
            DraftStep& step = pattern[twin];
            step.name = checkedLabel(label);
            if (step.isAttribute() && (!step.children.empty() || isSiblingAxis(step.axis) || step.parent == document))
                refuse(text("an attribute belongs to an element, and has neither children nor siblings"));
            bindPrefix(draft, node.side, pattern[step.parent].path, step.axis, step.name);
        }
        return node;
    });
}

GraphChange RuleEditor::setValue(StepRef node, std::string_view value) const
{
    return edit(text("Set a value"), {node}, [&](Draft& draft, DraftRule& rule) {
        constexpr std::string_view tokenTest = "has ";
        const bool isToken = trimmed(value).starts_with(tokenTest);
        std::string term(trimmed(trimmed(value).substr(isToken ? tokenTest.size() : 0)));
        if (isOneToken(term, Token::Kind::Name))
            term.insert(0, "$");
        if (!term.empty() && !isTerm(parsedExpression(term)) && !(term.starts_with('(') && term.ends_with(')')))
            refuse(text("write a $variable, a \"string\" or a function call"));
        DraftPattern& pattern = rule.pattern(node.side);
        draft.release(rule, pattern[pattern.valueStepOf(node.number)].term);
        pattern[pattern.valueStepOf(node.number)].isToken = isToken;
        setTerm(rule, node, onOneLine(term));
        return node;
    });
}

GraphChange RuleEditor::bindValue(StepRef node) const
{
    return edit(text("Add a variable"), {node}, [&](Draft&, DraftRule& rule) {
        setTerm(rule, node, '$' + rule.freeVariable(rule.pattern(node.side)[node.number].name));
        return node;
    });
}

GraphChange RuleEditor::setAlias(StepRef node, std::string_view alias) const
{
    return edit(text("Name a node"), {node}, [&](Draft&, DraftRule& rule) {
        const std::string name(trimmed(alias).substr(trimmed(alias).starts_with('$') ? 1 : 0));
        DraftPattern& pattern = rule.pattern(node.side);
        const std::string former = pattern[node.number].alias;
        if (!name.empty() && !isOneToken('$' + name, Token::Kind::Variable))
            refuse(text("a name starts with a letter, and has only letters, digits, - and _"));
        if (name != former && rule.variableCounts().contains(name))
            refuse(text("the name %1 is taken", '$' + name));
        if (!name.empty() && !former.empty())
            rule.renameVariable(former, name);
        for (const StepId twin : pattern.twinsOf(node.number))
            pattern.setAlias(twin, name);
        return node;
    });
}

GraphChange RuleEditor::setOptional(StepRef node, bool isOptional) const
{
    return edit(isOptional ? text("Make a node optional") : text("Require a node"), {node},
                [&](Draft&, DraftRule& rule) {
                    DraftPattern& pattern = rule.pattern(node.side);
                    for (const StepId twin : pattern.twinsOf(node.number))
                        pattern[twin].isOptional = isOptional;
                    return node;
                });
}

GraphChange RuleEditor::drawEdge(StepRef from, Axis axis, StepRef to) const
{
    return edit(text("Draw an edge"), {from, to}, [&](Draft&, DraftRule& rule) {
        checkOneSide(from, to);
        DraftPattern& pattern = rule.pattern(to.side);
        checkEdge(pattern[from.number], axis, pattern[to.number]);
        if (leadsTo(pattern, to.number, from.number))
            refuse(text("%1 cannot come both before and after %2", pattern[to.number].name, pattern[from.number].name));
        DraftStep& step = pattern[to.number];
        if (step.parent == from.number && isSiblingAxis(step.axis) == isSiblingAxis(axis))
            step.axis = axis;
        else
            pattern.move(to.number, stepToHangFrom(rule, from.side, from.number, axis), axis);
        return to;
    });
}

GraphChange RuleEditor::setAxis(StepRef step, Axis axis) const
{
    return edit(text("Change an edge"), {step}, [&](Draft&, DraftRule& rule) {
        Axis& own = rule.pattern(step.side)[step.number].axis;
        if (isSiblingAxis(own) != isSiblingAxis(axis))
            refuse(text("drag from one node to the other to draw this edge"));
        own = axis;
        return step;
    });
}

GraphChange RuleEditor::removeEdge(StepRef step) const
{
    return edit(text("Delete an edge"), {step}, [&](Draft&, DraftRule& rule) {
        DraftPattern& pattern = rule.pattern(step.side);
        if (isSiblingAxis(pattern[step.number].axis)) {
            unorder(pattern, step.number);
            return step;
        }
        std::vector<StepId> others = pattern.twinsOf(step.number);
        std::erase_if(others, [&](StepId id) {
            return std::ranges::count(pattern.below(step.number), id) > 0 || id == step.number;
        });
        const StepId heir = others.empty() ? pattern.holder(step.number) : others.front();
        if (!others.empty()) {
            const DraftStep leaving = pattern[step.number];
            for (const StepId child : leaving.children) {
                if (!isSiblingAxis(pattern[child].axis))
                    pattern.move(child, heir, pattern[child].axis);
            }
            if (pattern[heir].term.empty())
                std::tie(pattern[heir].term, pattern[heir].isToken) = std::tie(leaving.term, leaving.isToken);
        }
        removeStep(pattern, step.number);
        return StepRef{step.side, heir};
    });
}

GraphChange RuleEditor::shareNode(StepRef first, StepRef second) const
{
    return edit(text("Share a node"), {first, second}, [&](Draft&, DraftRule& rule) {
        checkOneSide(first, second);
        DraftPattern& pattern = rule.pattern(first.side);
        const DraftStep one = pattern[first.number];
        const DraftStep other = pattern[second.number];
        if ((one.name != other.name && one.name != "*" && other.name != "*") ||
            one.isAttribute() != other.isAttribute())
            refuse(text("one node cannot be both %1 and %2", one.name, other.name));
        if (leadsTo(pattern, first.number, second.number) || leadsTo(pattern, second.number, first.number))
            refuse(text("a node cannot be under or after itself"));
        const std::string alias = aliasOf(rule, first.side, one.alias.empty() ? second.number : first.number);
        if (!other.alias.empty())
            rule.renameVariable(other.alias, alias);
        pattern.setAlias(first.number, alias);
        pattern.setAlias(second.number, alias);
        return first;
    });
}

GraphChange RuleEditor::addEquality(StepRef first, StepRef second) const
{
    return edit(text("Make two values equal"), {first, second}, [&](Draft&, DraftRule& rule) {
        // The one with more to say gives its term to the other.
        const auto weight = [&](StepRef node) {
            const std::string& term = rule.pattern(node.side)[rule.pattern(node.side).valueStepOf(node.number)].term;
            return std::tuple(node.side == Side::Source, !term.empty(),
                              loneVariable(term).empty() || !rule.sourcesOf(term).empty());
        };
        const auto [giver, taker] =
            weight(second) > weight(first) ? std::pair(second, first) : std::pair(first, second);
        const std::string term = termOf(rule, giver);
        if (taker.side == Side::Source) {
            const std::string own = termOf(rule, taker);
            if (loneVariable(own).empty() || loneVariable(term).empty())
                rule.addCondition(Side::Source, term + " = " + own);
            else
                rule.renameVariable(own.substr(1), term.substr(1));
        } else {
            setTerm(rule, taker, term);
        }
        return second;
    });
}

GraphChange RuleEditor::addInequality(StepRef first, StepRef second) const
{
    return edit(text("Make two values differ"), {first, second}, [&](Draft& draft, DraftRule& rule) {
        const auto holdsNoText = [&](StepRef node) {
            const DraftStep& step = rule.pattern(node.side)[node.number];
            return node.side == Side::Source && step.term.empty() && !step.path.empty() &&
                   !draft.node(node.side, step.path).holdsValue();
        };
        const bool isOfNodes = holdsNoText(first) && holdsNoText(second);
        const auto operand = [&](StepRef node) {
            return isOfNodes ? '$' + aliasOf(rule, node.side, node.number) : termOf(rule, node);
        };
        const std::string left = operand(first);
        const std::string right = operand(second);
        if (left == right)
            refuse(text("both are %1; delete that equality first", left));
        const Side side = std::max(first.side, second.side);
        if (const std::string condition = left + " != " + right;
            std::ranges::count(rule.clausesOf(side), condition, &Clause::expression) == 0)
            rule.addCondition(side, condition);
        return second;
    });
}

GraphChange RuleEditor::removeEquality(StepRef step) const
{
    return edit(text("Delete an equality"), {step}, [&](Draft&, DraftRule& rule) {
        rule.pattern(step.side)[step.number].term.clear();
        return step;
    });
}

GraphChange RuleEditor::addCondition(Side side, std::string_view expression) const
{
    return edit(text("Add a condition"), {}, [&](Draft&, DraftRule& rule) {
        parsedExpression(expression); // Refuses what does not parse.
        rule.addCondition(side, onOneLine(expression));
        return StepRef();
    });
}

GraphChange RuleEditor::setClause(ClauseRef clause, std::string_view expression) const
{
    return edit(text("Change an expression"), {}, [&](Draft& draft, DraftRule& rule) {
        checkClause(rule, clause);
        const bool hasOr = parsedExpression(expression).isOperator("or");
        std::vector<Clause>& clauses = rule.clausesOf(clause.side);
        draft.release(rule, clauses[clause.number].expression);
        clauses[clause.number].expression = onOneLine(expression);
        // An `or` in it must not take in the conditions beside it.
        for (std::size_t number = clause.number; number < std::min(clause.number + 2, clauses.size()); ++number)
            clauses[number].continuesLine &= clauses[number].isLet() || !hasOr;
        return StepRef();
    });
}

GraphChange RuleEditor::removeClause(ClauseRef clause) const
{
    return edit(text("Delete an expression"), {}, [&](Draft& draft, DraftRule& rule) {
        checkClause(rule, clause);
        draft.release(rule, rule.clausesOf(clause.side)[clause.number].expression);
        rule.removeClause(clause.side, clause.number);
        return StepRef();
    });
}

} // namespace espalier::authoring
