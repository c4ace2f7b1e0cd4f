#include "backend/xslt/tree/rewriting.h"

#include "base/text_tools.h"

#include <algorithm>
#include <map>

namespace espalier::backend::xslt {
namespace {

using xquery::Clause;
using Kind = Expr::Kind;
using Visitor = std::function<bool(Expr&, const Surroundings&)>;
using Reader = std::function<bool(const Expr&, const Surroundings&)>;

template <typename Tree, typename Visit>
void walkIn(Tree& expression, Surroundings& around, const Visit& visit)
{
    if (visit(expression, around))
        return;
    const std::size_t outer = around.bound.size();
    const bool hadOwnFocus = around.hasOwnFocus;
    for (auto& clause : expression.clauses) {
        for (auto& value : clause.values)
            walkIn(value, around, visit);
        std::ranges::move(namesBoundBy(clause), std::back_inserter(around.bound));
    }
    for (auto& operand : expression.operands) {
        walkIn(operand, around, visit);
        around.hasOwnFocus = hadOwnFocus || expression.kind == Kind::Path || expression.kind == Kind::Filter ||
                             (expression.kind == Kind::Infix && expression.text == "!");
    }
    around.bound.resize(outer);
    around.hasOwnFocus = hadOwnFocus;
}

void read(const Expr& expression, const Reader& visit)
{
    Surroundings around;
    walkIn(expression, around, visit);
}

bool takesContextItem(const Expr& part)
{
    return part.kind == Kind::Call && part.operands.empty() &&
           isOneOf(part.text, {"string", "name", "local-name", "namespace-uri", "node-name", "normalize-space",
                               "string-length", "number", "data", "generate-id", "root"});
}

bool isOfPosition(const Expr& part)
{
    return part.kind == Kind::Call && isOneOf(part.text, {"position", "last", "current-group"});
}

void renameIn(Expr& expression, std::map<std::string, std::string> names, std::set<std::string> taken,
              bool dropsNumbers)
{
    if (expression.kind == Kind::Variable && names.contains(expression.text))
        expression.text = names.at(expression.text);
    for (Clause& clause : expression.clauses) {
        for (Expr& value : clause.values)
            renameIn(value, names, taken, dropsNumbers);
        if (namesBoundBy(clause).empty())
            continue;
        for (std::string& name : clause.names) {
            if (name.empty())
                continue;
            const std::string stem =
                name.substr(0, dropsNumbers ? name.find_last_not_of("0123456789") + 1 : name.size());
            std::string own = stem;
            for (int number = 2; !taken.insert(own).second; ++number)
                own = stem + std::to_string(number);
            name = names[name] = own;
        }
    }
    for (Expr& operand : expression.operands) {
        if (anyPart(operand, [](const Expr& part) { return part.kind == Kind::Variable || !part.clauses.empty(); }))
            renameIn(operand, names, taken, dropsNumbers);
    }
}

} // namespace

bool Surroundings::isFreeVariable(const Expr& part) const
{
    return part.kind == Kind::Variable && std::ranges::count(bound, part.text) == 0;
}

void walk(Expr& expression, const Visitor& visit)
{
    Surroundings around;
    walkIn(expression, around, visit);
}

bool anyPart(const Expr& expression, const std::function<bool(const Expr&)>& test)
{
    const auto holdsIn = [&](const Exprs& parts) {
        return std::ranges::any_of(parts, [&](const Expr& each) { return anyPart(each, test); });
    };
    return test(expression) || holdsIn(expression.operands) ||
           std::ranges::any_of(expression.clauses, holdsIn, &Clause::values);
}

void rewrite(Expr& expression, const std::function<void(Expr&)>& change)
{
    for (Clause& clause : expression.clauses) {
        for (Expr& value : clause.values)
            rewrite(value, change);
    }
    for (Expr& operand : expression.operands)
        rewrite(operand, change);
    change(expression);
}

bool same(const Expr& one, const Expr& other)
{
    const auto sameClause = [](const Clause& a, const Clause& b) {
        return a.kind == b.kind && a.names == b.names && std::ranges::equal(a.values, b.values, same);
    };
    return one.kind == other.kind && one.text == other.text && std::ranges::equal(one.operands, other.operands, same) &&
           std::ranges::equal(one.clauses, other.clauses, sameClause);
}

bool calls(const Expr& expression, std::string_view function)
{
    return expression.kind == Kind::Call && expression.text == function;
}

bool isNothing(const Expr& expression)
{
    return expression.kind == Kind::Sequence && expression.operands.empty();
}

bool isFocus(const Expr& expression)
{
    return expression.kind == Kind::Symbol && expression.text == ".";
}

Expr withClauses(xquery::Clauses clauses, Expr result)
{
    if (clauses.empty())
        return result;
    Expr whole{Kind::Flwor, {}, {}, std::move(clauses)};
    whole.operands.push_back(std::move(result));
    return whole;
}

Expr asPredicate(Expr condition)
{
    const Expr* result = &condition;
    while (result->kind == Kind::Flwor && result->clauses.back().kind == Clause::Kind::Let)
        result = &result->operands.front();
    if (result->kind == Kind::Path)
        result = &result->operands.back();
    const bool isTruth = result->kind == Kind::Quantified || (result->kind == Kind::Symbol && !isFocus(*result)) ||
                         isOneOf(result->text, {"and", "or", "=", "!=", "<", "<=", ">", ">=", "eq", "ne", "is"}) ||
                         isOneOf(result->text, {"exists", "empty", "not", "boolean", "matches", "contains"});
    return isTruth && result->kind != Kind::Variable ? condition : xquery::call("boolean", {std::move(condition)});
}

bool takesAllRows(const Clause& clause)
{
    return clause.kind == Clause::Kind::GroupBy || clause.kind == Clause::Kind::OrderBy ||
           clause.kind == Clause::Kind::Count;
}

bool hasPosition(const Clause& clause)
{
    return clause.kind == Clause::Kind::For && !clause.names.back().empty();
}

std::vector<std::string> namesBoundBy(const Clause& clause)
{
    if (clause.kind == Clause::Kind::OrderBy || clause.kind == Clause::Kind::Comment)
        return {};
    std::vector<std::string> names = clause.names;
    std::erase(names, "");
    return names;
}

std::vector<std::string> freeVariablesOf(const Expr& expression)
{
    std::vector<std::string> names;
    read(expression, [&](const Expr& part, const Surroundings& around) {
        if (around.isFreeVariable(part) && std::ranges::count(names, part.text) == 0)
            names.push_back(part.text);
        return false;
    });
    return names;
}

Uses usesOf(const std::string& variable, const Expr& expression)
{
    Uses uses;
    read(expression, [&](const Expr& part, const Surroundings& around) {
        if (part.text == variable && around.isFreeVariable(part)) {
            ++uses.all;
            uses.underOtherFocus += around.hasOwnFocus ? 1 : 0;
            uses.underBinding += around.bound.empty() ? 0 : 1;
        }
        return false;
    });
    return uses;
}

void substitute(Expr& expression, const std::string& variable, const Expr& value)
{
    walk(expression, [&](Expr& part, const Surroundings& around) {
        const bool isUse = part.text == variable && around.isFreeVariable(part);
        if (isUse)
            part = value;
        return isUse;
    });
    if (!isFocus(value))
        return;
    rewrite(expression, [](Expr& part) {
        const bool isStep = part.kind == Kind::Path && part.text == "/" && part.operands.back().kind != Kind::Call;
        if (!(isStep || (part.kind == Kind::Infix && part.text == "!")) || !isFocus(part.operands.front()) ||
            anyPart(part.operands[1], isOfPosition))
            return;
        part.operands.erase(part.operands.begin());
        if (part.operands.size() == 1)
            part = Expr(std::move(part.operands.front()));
    });
}

bool usesFocus(const Expr& expression)
{
    bool found = false;
    read(expression, [&](const Expr& part, const Surroundings& around) {
        found = found ||
                (!around.hasOwnFocus && (part.kind == Kind::Symbol || takesContextItem(part) || isOfPosition(part)));
        return found || around.hasOwnFocus;
    });
    return found;
}

xquery::Clauses takeFocusOut(Expr& expression, const std::function<std::string(std::string_view)>& freshName)
{
    xquery::Clauses lets;
    const auto variableFor = [&](const Expr& value) {
        auto known = std::ranges::find_if(lets, [&](const Clause& each) { return same(each.values.front(), value); });
        if (known == lets.end())
            known = lets.insert(known, xquery::let(freshName(isFocus(value) ? "item" : value.text), value));
        return xquery::variable(known->names.front());
    };
    walk(expression, [&](Expr& part, const Surroundings& around) {
        if (around.hasOwnFocus)
            return true;
        if (isFocus(part) || isOfPosition(part))
            part = variableFor(part);
        else if (part.kind == Kind::Symbol ||
                 (part.kind == Kind::Filter && part.operands.front().kind == Kind::Symbol &&
                  !isFocus(part.operands.front())))
            part = variableFor(xquery::contextItem()) / part;
        else if (takesContextItem(part))
            part.operands.push_back(variableFor(xquery::contextItem()));
        else
            return false;
        return true;
    });
    return lets;
}

Expr withLet(const std::string& variable, const Expr& value, Expr expression)
{
    const Uses uses = usesOf(variable, expression);
    const bool isCheap = value.operands.empty() || uses.all <= 1;
    if (uses.all > 0 && (!isCheap || (uses.underOtherFocus > 0 && value.kind != Kind::Variable)))
        return withClauses({xquery::let(variable, value)}, std::move(expression));
    substitute(expression, variable, value);
    return expression;
}

void unshadow(Expr& expression, const std::set<std::string>& taken, bool dropsNumbers)
{
    renameIn(expression, {}, taken, dropsNumbers);
}

} // namespace espalier::backend::xslt
