#include "authoring/draft/rule.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

using language::Expression;

void readConditions(const language::SyntaxTree& syntax, const std::vector<language::WhereClause>& wheres,
                    std::vector<Clause>& clauses)
{
    for (const language::WhereClause& where : wheres) {
        const Expression& whole = where.condition;
        const bool splits = whole.isOperator("and") && whole.range.begin == whole.operands.front().range.begin &&
                            whole.range.end == whole.operands.back().range.end;
        bool continuesLine = false;
        for (const Expression& part : splits ? whole.operands : std::vector{whole}) {
            clauses.push_back({{}, onOneLine(syntax.slice(part.range)), continuesLine, part.range});
            continuesLine = true;
        }
    }
}

void print(const std::vector<Clause>& clauses, std::string& text)
{
    for (const Clause& clause : clauses) {
        if (clause.isLet())
            text += (clause.continuesLine ? ", $" : "\n  let  $") + clause.variable + " = " + clause.expression;
        else
            text += (clause.continuesLine ? " and " : "\n  where ") + clause.expression;
    }
}

/// Calls `visit` with each expression but the identities, and `visitName` with each variable that is declared without
/// its $.
template <typename Rule>
void forEachUse(Rule& rule, const auto& visit, const auto& visitName)
{
    for (const Side side : {Side::Source, Side::Target}) {
        auto& pattern = rule.pattern(side);
        for (const StepId id : pattern.all()) {
            for (auto& item : pattern[id].verbatim)
                visit(item.text);
            if (!pattern[id].term.empty())
                visit(pattern[id].term);
            if (!pattern[id].alias.empty())
                visitName(pattern[id].alias);
        }
        for (auto& clause : rule.clausesOf(side)) {
            visit(clause.expression);
            if (clause.isLet())
                visitName(clause.variable);
        }
    }
    visit(rule.arrangement.text);
}

bool isNamedAfter(const std::string& variable, const std::string& stem)
{
    return variable.starts_with(stem) && std::ranges::all_of(variable.substr(stem.size()), isDigit);
}

/// "book-id".
std::string fullName(const DraftPattern& pattern, StepId id)
{
    return nameAfter(pattern[pattern.holder(id)].name) + '-' + nameAfter(pattern[id].name);
}

std::string inlined(const std::vector<Clause>& clauses, std::size_t end, std::string_view expression)
{
    // A let that uses the one before it twice doubles the text, so a long chain of them is left folded.
    constexpr std::size_t longest = 10'000;
    std::string result(expression);
    for (std::size_t index = end; index-- > 0 && result.size() < longest;) {
        const Clause& let = clauses[index];
        if (!let.isLet() || result.find('$' + let.variable) == std::string::npos)
            continue;
        const bool needsParentheses = result != '$' + let.variable && !isTerm(parsedExpression(let.expression));
        result = substituted(result, [&](const std::string& variable) {
            if (variable != let.variable)
                return '$' + variable;
            return needsParentheses ? '(' + let.expression + ')' : let.expression;
        });
    }
    return result;
}

} // namespace

std::set<std::string> definedNames(const language::SyntaxTree& syntax)
{
    std::set<std::string> names{"position"};
    for (const language::ParamStatement& parameter : syntax.parameters)
        names.insert('$' + parameter.name.text);
    for (const language::FunctionStatement& function : syntax.functions)
        names.insert(function.name.text);
    for (const language::LookupStatement& lookup : syntax.lookups)
        names.insert(lookup.name.text);
    return names;
}

DraftRule DraftRule::read(const language::SyntaxTree& syntax, const language::RuleStatement& statement,
                          const Resolver& source, const Resolver& target)
{
    const std::set<std::string> defined = definedNames(syntax);
    const auto hasPlainSteps = [&](const language::Path& path) {
        return !path.origin && !path.member && std::ranges::none_of(path.steps, [&](const language::Step& step) {
            return step.isText() || !step.alternatives.empty() ||
                   (step.value && needsText(syntax.slice(step.value->term.range), defined));
        });
    };
    DraftRule rule{.name = statement.name.text,
                   .isDistinct = statement.from.isDistinct,
                   .from = {syntax, statement.from.paths, source, hasPlainSteps},
                   .isGrouped = !statement.groups.empty(),
                   .to = {syntax, statement.to.paths, target, [](const language::Path&) { return true; }},
                   .defined = defined};
    if (rule.isGrouped || !statement.order.empty()) {
        const Range range{(rule.isGrouped ? statement.groups.front().range : statement.orderRange).begin,
                          statement.to.range.begin};
        rule.arrangement = {.text = onOneLine(syntax.slice(range)), .range = range};
    }
    for (const language::LetClause& let : statement.lets) {
        rule.clauses.push_back({let.variable.text, onOneLine(syntax.slice(let.value.range)),
                                syntax.slice(let.range).starts_with(','), let.range});
    }
    readConditions(syntax, statement.wheres, rule.clauses);
    std::ranges::sort(rule.clauses, {}, [](const Clause& clause) { return clause.range.begin; });
    readConditions(syntax, statement.targetWheres, rule.targetClauses);
    return rule;
}

std::set<std::string> DraftRule::writtenNames() const
{
    std::set<std::string> names = defined;
    const auto addBoundIn = [&](const DraftStep::Verbatim& item) {
        for (const std::string& variable : variablesIn(item.text)) {
            if (from.binders(variable).empty() && !findLet(variable))
                names.insert('$' + variable);
        }
    };
    for (const StepId id : from.all())
        std::ranges::for_each(from[id].verbatim, addBoundIn);
    addBoundIn(arrangement);
    for (const Clause& clause : clauses) {
        if (clause.isLet() && needsText(clause.expression, names))
            names.insert('$' + clause.variable);
    }
    return names;
}

bool DraftRule::isWritten(std::string_view expression) const
{
    return needsText(expression, writtenNames());
}

std::map<std::string, std::size_t> DraftRule::variableCounts() const
{
    std::map<std::string, std::size_t> counts;
    const auto count = [&](const std::string& variable) { ++counts[variable]; };
    forEachUse(
        *this, [&](const std::string& expression) { std::ranges::for_each(variablesIn(expression), count); }, count);
    for (const StepId id : to.below()) {
        if (!hasDrawnIdentity(id))
            std::ranges::for_each(variablesIn(to[id].identity), count);
    }
    return counts;
}

std::set<std::string> DraftRule::usedVariables() const
{
    std::set<std::string> used;
    for (const auto& [variable, count] : variableCounts()) {
        if (count > 1)
            used.insert(variable);
    }
    return used;
}

std::string DraftRule::freeVariable(std::string_view afterStep) const
{
    const auto counts = variableCounts();
    return freeName(nameAfter(afterStep), [&](const std::string& variable) {
        return counts.contains(variable) || defined.contains('$' + variable);
    });
}

void DraftRule::renameVariable(const std::string& variable, const std::string& newName)
{
    // The arguments may be strings of this rule.
    const auto renamed = [variable, newName](const std::string& each) { return each == variable ? newName : each; };
    const auto renameIn = [&](std::string& expression) {
        expression = substituted(expression, [&](const std::string& each) { return '$' + renamed(each); });
    };
    forEachUse(*this, renameIn, [&](std::string& declared) { declared = renamed(declared); });
    for (const StepId id : to.below())
        renameIn(to[id].identity);
}

std::string DraftRule::variableOf(Side side, StepId step)
{
    DraftStep& bound = pattern(side)[step];
    if (bound.term.empty())
        bound.term = '$' + freeVariable(bound.name);
    return std::string(loneVariable(bound.term));
}

const Clause* DraftRule::findLet(std::string_view variable) const
{
    const auto let = std::ranges::find(clauses, variable, &Clause::variable);
    return let == clauses.end() || variable.empty() ? nullptr : &*let;
}

std::string DraftRule::withoutLets(std::string_view expression) const
{
    return inlined(clauses, clauses.size(), expression);
}

std::optional<StepId> DraftRule::originOf(const std::string& variable) const
{
    const std::vector<StepId> steps = from.binders(variable);
    if (steps.size() < 2)
        return steps.empty() ? std::nullopt : std::optional(steps.front());
    const auto rank = [&](StepId id) {
        const bool isOuterJoined = from.isUnderOptional(from.recordAround(id));
        return std::tuple(!isNamedAfter(variable, fullName(from, id)), isOuterJoined,
                          !isNamedAfter(variable, nameAfter(from[id].name)));
    };
    return *std::ranges::min_element(steps, {}, rank);
}

bool DraftRule::isNull(std::string_view term) const
{
    const std::string_view variable = loneVariable(term);
    return !variable.empty() && from.binders(variable).empty() && !findLet(variable) && !isWritten(term);
}

void DraftRule::makeOrigin(StepId step)
{
    for (const std::string& stem : {from[step].name, fullName(from, step)}) {
        const std::string variable(loneVariable(from[step].term));
        if (originOf(variable) != step)
            renameVariable(variable, freeVariable(stem));
    }
}

std::vector<StepId> DraftRule::sourcesOf(std::string_view expression) const
{
    std::vector<StepId> sources;
    for (const std::string& variable : variablesIn(withoutLets(expression))) {
        if (const std::optional<StepId> origin = originOf(variable))
            sources.push_back(*origin);
    }
    return sources;
}

bool DraftRule::firesForEach(StepId step) const
{
    if (isDistinct || !from[step].alias.empty())
        return !from[step].alias.empty();
    const std::vector<StepId> binders = from.binders(loneVariable(from[step].term));
    const bool binds =
        !binders.empty() && binders.front() == step && (binders.size() == 1 || !from.isUnderOptional(step));
    // A node is told apart by any counted node under it, unless that may be absent.
    return binds || from.endsPath(step) || std::ranges::any_of(from[step].children, [&](StepId child) {
               return !from[child].isOptional && firesForEach(child);
           });
}

bool DraftRule::standsForRecords(StepId step) const
{
    return from[step].repeats() && (!from[step].alias.empty() || (!isDistinct && from.endsPath(step)));
}

std::string DraftRule::nameSource(StepId step)
{
    if (from[step].alias.empty())
        from[step].alias = freeVariable(from[step].name);
    return from[step].alias;
}

bool DraftRule::hasDrawnIdentity(StepId step) const
{
    // One whose source step has just gone is still drawn.
    const auto isValue = [this](const std::string& variable) {
        const std::optional<StepId> origin = originOf(variable);
        return origin ? from[*origin].alias != variable : findLet(variable) != nullptr;
    };
    return to[step].identity.starts_with("new " + nameAfter(to[step].name) + '(') &&
           std::ranges::none_of(variablesIn(to[step].identity), isValue);
}

void DraftRule::drawIdentity(StepId step, const std::vector<StepId>& sources)
{
    std::vector<std::string> arguments;
    arguments.reserve(sources.size());
    for (const StepId source : sources)
        arguments.push_back('$' + nameSource(source));
    to[step].identity = "new " + nameAfter(to[step].name) + '(' + joined(arguments, ", ") + ')';
    to.bracketItems(step);
}

bool DraftRule::makesNothing() const
{
    const std::vector<StepId> steps = to.below();
    return steps.size() == 1 && to[steps.front()].term.empty() && to[steps.front()].verbatim.empty();
}

void DraftRule::addCondition(Side side, std::string condition)
{
    clausesOf(side).push_back({.expression = std::move(condition)});
}

void DraftRule::removeClause(Side side, std::size_t index)
{
    std::vector<Clause>& list = clausesOf(side);
    if (index + 1 < list.size() && !list[index].continuesLine)
        list[index + 1].continuesLine = false;
    list.erase(list.begin() + static_cast<std::ptrdiff_t>(index));
}

void DraftRule::dropUnused(const DraftRule& earlier, const StepSet& kept)
{
    const std::set<std::string> usedBefore = earlier.usedVariables();
    for (std::size_t index = clauses.size(); index-- > 0;) {
        if (usedBefore.contains(clauses[index].variable) && !usedVariables().contains(clauses[index].variable))
            removeClause(Side::Source, index);
    }
    const std::set<std::string> used = usedVariables();
    for (const StepId id : from.below()) {
        const std::string variable(loneVariable(from[id].term));
        if (usedBefore.contains(variable) && !used.contains(variable)) {
            from[id].term.clear();
            from[id].isToken = false;
            from.removeIfIdle(id, used, kept);
        }
    }
}

void DraftRule::dropDangling(const DraftRule& earlier)
{
    const auto isBound = [](const DraftRule& rule, Side side, const std::string& variable) {
        return !rule.from.binders(variable).empty() || rule.findLet(variable) ||
               (side == Side::Target && !rule.to.binders(variable).empty());
    };
    const auto dangles = [&](Side side, const std::string& expression) {
        return std::ranges::any_of(variablesIn(expression), [&](const std::string& variable) {
            return isBound(earlier, side, variable) && !isBound(*this, side, variable);
        });
    };
    for (const Side side : {Side::Source, Side::Target}) {
        for (std::size_t index = 0; index < clausesOf(side).size();) {
            if (dangles(side, clausesOf(side)[index].expression))
                removeClause(side, index);
            else
                ++index;
        }
        // A lone variable that has lost its source is still a null, but a function needs its arguments.
        for (const StepId id : pattern(side).below()) {
            std::string& term = pattern(side)[id].term;
            if (loneVariable(term).empty() && dangles(Side::Source, term))
                term.clear();
            if (dangles(Side::Source, pattern(side)[id].identity))
                pattern(side)[id].identity.clear();
        }
    }
}

std::string DraftRule::printed() const
{
    std::string text = "rule " + name + " {\n  from " + (isDistinct ? "distinct " : "") + from.printed();
    print(clauses, text);
    if (!arrangement.text.empty())
        text += "\n  " + arrangement.text;
    text += "\n  to   " + to.printed();
    print(targetClauses, text);
    return text + "\n}";
}

} // namespace espalier::authoring
