#include "backend/xquery/rules/conditions.h"

#include <algorithm>
#include <optional>

namespace espalier::backend::xq {

using namespace xquery;

namespace {

bool isCallOf(const Expr& expression, std::string_view function)
{
    return expression.kind == Expr::Kind::Call && expression.text == function;
}

bool hasSign(const Expr& expression, std::string_view sign)
{
    return expression.kind == Expr::Kind::Infix && expression.text == sign;
}

bool areAlike(const Expr& one, const Expr& other)
{
    const auto areClausesAlike = [](const Clause& a, const Clause& b) {
        return a.kind == b.kind && a.names == b.names && std::ranges::equal(a.values, b.values, areAlike);
    };
    return one.kind == other.kind && one.text == other.text &&
           std::ranges::equal(one.operands, other.operands, areAlike) &&
           std::ranges::equal(one.clauses, other.clauses, areClausesAlike);
}

bool takesStringAtEnd(const Expr& items)
{
    return hasSign(items, "!") && areAlike(items.operands.back(), call("string", {contextItem()}));
}

/// `a` for `a/b`, `a[b]` and `a ! b`.
std::optional<Expr> startOf(const Expr& items)
{
    if (hasSign(items, "!"))
        return infix("!", {items.operands.begin(), items.operands.end() - 1});
    if (items.kind == Expr::Kind::Path || items.kind == Expr::Kind::Filter)
        return items.operands.front();
    return std::nullopt;
}

bool entails(const Expr& premise, const Expr& conclusion)
{
    const auto follows = [&](const Expr& each) { return entails(premise, each); };
    const auto suffices = [&](const Expr& each) { return entails(each, conclusion); };
    if (hasSign(conclusion, "and"))
        return std::ranges::all_of(conclusion.operands, follows);
    if (hasSign(premise, "or"))
        return std::ranges::all_of(premise.operands, suffices);
    if (hasSign(premise, "and") && std::ranges::any_of(premise.operands, suffices))
        return true;
    if (hasSign(conclusion, "or"))
        return std::ranges::any_of(conclusion.operands, follows);
    if (!isCallOf(premise, "exists") || !isCallOf(conclusion, "exists"))
        return areAlike(premise, conclusion);
    std::optional<Expr> items = premise.operands.front();
    while (items && !areAlike(*items, conclusion.operands.front()))
        items = startOf(*items);
    return items.has_value();
}

Expr simplifiedJunction(const Expr& junction, const Exprs& known)
{
    const bool isAnd = junction.text == "and";
    const auto makesIdle = [isAnd](const Expr& one, const Expr& other) {
        return isAnd ? entails(one, other) : entails(other, one);
    };
    Exprs kept;
    for (const Expr& operand : junction.operands) {
        const Expr own = simplified(operand, known);
        if (isAnd ? isFalse(own) : isTrue(own))
            return own;
        for (const Expr& part : hasSign(own, junction.text) ? own.operands : Exprs{own}) {
            if (isTrue(part) || isFalse(part) ||
                std::ranges::any_of(kept, [&](const Expr& each) { return makesIdle(each, part); }))
                continue;
            std::erase_if(kept, [&](const Expr& each) { return makesIdle(part, each); });
            kept.push_back(part);
        }
    }
    return isAnd ? allOf(std::move(kept)) : anyOf(std::move(kept));
}

Expr opposite(const Expr& condition)
{
    if (isTrue(condition) || isFalse(condition))
        return boolean(isFalse(condition));
    return isCallOf(condition, "exists") ? call("empty", condition.operands) : negation(condition);
}

} // namespace

bool isNothing(const Expr& expression)
{
    return expression.kind == Expr::Kind::Sequence && expression.operands.empty();
}

bool isTrue(const Expr& condition)
{
    return isCallOf(condition, "true");
}

bool isFalse(const Expr& condition)
{
    return isCallOf(condition, "false");
}

Expr simplified(const Expr& condition, const Exprs& known)
{
    Expr result = condition;
    if (hasSign(condition, "and") || hasSign(condition, "or"))
        result = simplifiedJunction(condition, known);
    else if (isCallOf(condition, "not"))
        result = opposite(simplified(condition.operands.front(), known));
    else if (isCallOf(condition, "exists") && takesStringAtEnd(condition.operands.front()))
        result = call("exists", {*startOf(condition.operands.front())});
    return std::ranges::any_of(known, [&](const Expr& each) { return entails(each, result); }) ? boolean(true) : result;
}

Expr hasItems(const Expr& expression)
{
    using Kind = Expr::Kind;
    if (expression.kind == Kind::Element || expression.kind == Kind::String || expression.kind == Kind::Map ||
        isTrue(expression))
        return boolean(true);
    if (expression.kind == Kind::Sequence) {
        Exprs parts;
        std::ranges::transform(expression.operands, std::back_inserter(parts), hasItems);
        return simplified(anyOf(std::move(parts)));
    }
    if (expression.kind == Kind::Conditional && isNothing(expression.operands[2]))
        return simplified(allOf({expression.operands[0], hasItems(expression.operands[1])}));
    const bool isMapped = hasSign(expression, "!");
    if ((isMapped || expression.kind == Kind::Flwor) && isTrue(hasItems(expression.operands.back()))) {
        if (isMapped)
            return hasItems(*startOf(expression));
        const Clauses& clauses = expression.clauses;
        if (std::ranges::count(clauses, Clause::Kind::Let, &Clause::kind) == std::ssize(clauses))
            return boolean(true);
        return call("exists", {clauses.size() == 1 ? clauses.front().values.front() : flwor(clauses, boolean(true))});
    }
    return simplified(call("exists", {expression}));
}

Expr onlyIf(const Expr& condition, Expr result)
{
    const Expr test = simplified(condition);
    if (isFalse(test) || isNothing(result))
        return sequence();
    return isTrue(test) ? result : conditional(test, std::move(result));
}

Expr withoutIdleTest(Expr expression)
{
    if (expression.kind != Expr::Kind::Conditional || !isNothing(expression.operands[2]))
        return expression;
    const Clauses& clauses = expression.operands[1].clauses;
    const bool isIdle =
        expression.operands[1].kind == Expr::Kind::Flwor && clauses.front().kind == Clause::Kind::For &&
        isTrue(simplified(expression.operands[0], {simplified(call("exists", clauses.front().values))}));
    return isIdle ? expression.operands[1] : expression;
}

Expr withValue(Expr value, const std::function<Expr(const Expr&)>& resultFor)
{
    if (value.kind == Expr::Kind::Variable)
        return conditional(call("exists", {value}), resultFor(value));
    if (takesStringAtEnd(value))
        return mapped(*startOf(value), resultFor(value.operands.back()));
    return mapped(std::move(value), resultFor(contextItem()));
}

} // namespace espalier::backend::xq
