#include "xquery/xquery.h"

#include <algorithm>

namespace espalier::xquery {
namespace {

using Kind = Expr::Kind;

template <typename... Operands>
Expr withOperands(Kind kind, std::string text, Operands... operands)
{
    Expr result{kind, std::move(text)};
    (result.operands.push_back(std::move(operands)), ...);
    return result;
}

Expr quantified(std::string keyword, Clauses bindings, Expr condition)
{
    if (bindings.empty())
        return condition;
    Expr result = withOperands(Kind::Quantified, std::move(keyword), std::move(condition));
    result.clauses = std::move(bindings);
    return result;
}

} // namespace

Expr Expr::operator[](Expr predicate) const
{
    return withOperands(Kind::Filter, {}, *this, std::move(predicate));
}

Expr sequence(Exprs items)
{
    return items.size() == 1 ? std::move(items.front()) : Expr{Kind::Sequence, {}, std::move(items)};
}

Expr string(std::string text)
{
    return {Kind::String, std::move(text)};
}

Expr integer(std::int64_t number)
{
    return numeral(std::to_string(number));
}

Expr numeral(std::string digits)
{
    return {Kind::Numeral, std::move(digits)};
}

Expr boolean(bool value)
{
    return call(value ? "true" : "false");
}

Expr variable(std::string name)
{
    return {Kind::Variable, std::move(name)};
}

Expr contextItem()
{
    return {Kind::Symbol, "."};
}

Expr step(std::string test)
{
    return {Kind::Symbol, std::move(test)};
}

Expr operator/(Expr from, Expr next)
{
    if (from.kind == Kind::Symbol && from.text == ".")
        return next;
    return withOperands(Kind::Path, "/", std::move(from), std::move(next));
}

Expr descend(Expr from, Expr next)
{
    return withOperands(Kind::Path, "//", std::move(from), std::move(next));
}

Expr mapped(Expr items, Expr each)
{
    if (items.kind == Expr::Kind::Symbol && items.text == ".")
        return each;
    if (items.kind != Expr::Kind::Infix || items.text != "!")
        return infix("!", {std::move(items), std::move(each)});
    items.operands.push_back(std::move(each));
    return items;
}

Expr lookup(Expr container, Expr key)
{
    return withOperands(Kind::Lookup, {}, std::move(container), std::move(key));
}

Expr members(Expr container)
{
    return withOperands(Kind::Lookup, {}, std::move(container));
}

Expr call(std::string function, Exprs arguments)
{
    return {Kind::Call, std::move(function), std::move(arguments)};
}

Expr apply(Expr function, Exprs arguments)
{
    arguments.insert(arguments.begin(), std::move(function));
    return {Kind::Apply, {}, std::move(arguments)};
}

Expr infix(std::string sign, Exprs operands)
{
    return operands.size() == 1 ? std::move(operands.front()) : Expr{Kind::Infix, std::move(sign), std::move(operands)};
}

Expr allOf(Exprs conditions)
{
    return conditions.empty() ? boolean(true) : infix("and", std::move(conditions));
}

Expr anyOf(Exprs conditions)
{
    return conditions.empty() ? boolean(false) : infix("or", std::move(conditions));
}

Expr negation(Expr condition)
{
    return withOperands(Kind::Call, "not", std::move(condition));
}

Expr typeTest(Expr value, const std::string& keyword, const std::string& type)
{
    return withOperands(Kind::TypeTest, keyword + ' ' + type, std::move(value));
}

Expr conditional(Expr condition, Expr then, Expr otherwise)
{
    return withOperands(Kind::Conditional, {}, std::move(condition), std::move(then), std::move(otherwise));
}

Expr flwor(Clauses clauses, Expr result)
{
    const auto first =
        std::ranges::find_if(clauses, [](const Clause& clause) { return clause.kind != Clause::Kind::Comment; });
    if (first == clauses.end())
        return result;
    if (first->kind == Clause::Kind::Where) {
        Expr condition = std::move(first->values.front());
        clauses.erase(first);
        return conditional(std::move(condition), flwor(std::move(clauses), std::move(result)));
    }
    if (first->kind != Clause::Kind::For && first->kind != Clause::Kind::Let)
        clauses.insert(clauses.begin(), forEach("local:once", integer(1)));
    Expr whole = withOperands(Kind::Flwor, {}, std::move(result));
    whole.clauses = std::move(clauses);
    return whole;
}

Expr some(Clauses bindings, Expr condition)
{
    return quantified("some", std::move(bindings), std::move(condition));
}

Expr every(Clauses bindings, Expr condition)
{
    return quantified("every", std::move(bindings), std::move(condition));
}

Expr map(std::vector<std::pair<Expr, Expr>> entries)
{
    Expr result{Kind::Map};
    for (auto& each : entries) {
        result.operands.push_back(std::move(each.first));
        result.operands.push_back(std::move(each.second));
    }
    return result;
}

Expr array(Exprs members)
{
    return {Kind::Array, {}, std::move(members)};
}

Expr arrayOf(Expr items)
{
    return withOperands(Kind::Constructor, "array", std::move(items));
}

Expr element(std::string name, Exprs content)
{
    return {Kind::Element, std::move(name), std::move(content)};
}

Expr attribute(std::string name, Expr value)
{
    return withOperands(Kind::Attribute, std::move(name), std::move(value));
}

Expr computedAttribute(Expr name, Expr value)
{
    return withOperands(Kind::Constructor, "attribute", std::move(name), std::move(value));
}

Expr processingInstruction(const std::string& name)
{
    return {Kind::Symbol, "<?" + name + "?>"};
}

Expr commented(std::string comment, Expr value)
{
    return withOperands(Kind::Commented, std::move(comment), std::move(value));
}

Expr tagged(int tag, Expr value)
{
    value.tag = tag;
    return value;
}

Clause forEach(std::string name, Expr items, std::string position)
{
    return {Clause::Kind::For, {std::move(name), std::move(position)}, {std::move(items)}};
}

Clause let(std::string name, Expr value)
{
    return {Clause::Kind::Let, {std::move(name)}, {std::move(value)}};
}

Clause where(Expr condition)
{
    return {Clause::Kind::Where, {}, {std::move(condition)}};
}

Clause groupBy(std::vector<std::pair<std::string, Expr>> keys)
{
    Clause clause{Clause::Kind::GroupBy};
    for (auto& each : keys) {
        clause.names.push_back(std::move(each.first));
        clause.values.push_back(std::move(each.second));
    }
    return clause;
}

Clause orderBy(std::vector<std::pair<Expr, std::string>> keys)
{
    Clause clause{Clause::Kind::OrderBy};
    for (auto& each : keys) {
        clause.names.push_back(std::move(each.second));
        clause.values.push_back(std::move(each.first));
    }
    return clause;
}

Clause count(std::string name)
{
    return {Clause::Kind::Count, {std::move(name)}};
}

Clause remark(std::string comment)
{
    return {Clause::Kind::Comment, {std::move(comment)}};
}

} // namespace espalier::xquery
