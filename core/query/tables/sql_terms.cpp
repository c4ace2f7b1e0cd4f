#include "query/tables/sql_terms.h"

#include "exchange/sql/functions.h"

namespace espalier::query {
namespace {

sql::Expr withKeyword(std::string keyword, sql::Expr operand)
{
    return {.kind = sql::Expr::Kind::Prefix, .text = std::move(keyword), .operands = {std::move(operand)}};
}

sql::Expr integerAsNumeral(sql::Expr integer)
{
    return sql::infix("||", {std::move(integer), sql::string("")});
}

/// Functions read their numbers themselves.
sql::Exprs argumentsOf(const Term& term, const SqlFacts& facts)
{
    sql::Exprs arguments;
    for (const Term& operand : term.operands)
        arguments.push_back(toSql(operand.kind == Term::Kind::ToNumber ? operand.operands.front() : operand, facts));
    return arguments;
}

sql::Expr rawAggregate(const Term& term, const SqlFacts& facts)
{
    const Term& operand = term.operands.front();
    sql::Exprs nodes;
    for (std::size_t i = 1; i < term.operands.size(); ++i)
        nodes.push_back(facts(term.operands[i]));
    sql::Expr identity = nodes.front();
    if (nodes.size() > 1) {
        sql::Exprs parts;
        for (const sql::Expr& node : nodes)
            parts.insert(parts.end(), {sql::coalesce({node, sql::integer(0)}), sql::string(" ")});
        parts.pop_back();
        identity = sql::infix("||", std::move(parts));
    }
    // A row in which all the operand's columns are NULL does not count, whatever the operand makes of it.
    const sql::Exprs guard =
        operand.neededColumns().empty() ? sql::Exprs{sql::isPresent(sql::coalesce(nodes))} : sql::Exprs{};
    if (term.text == "min" || term.text == "max")
        return sql::call(term.text, {sql::when(guard, sortKeyOf(operand, facts))});
    const sql::Expr value = toSql(operand, facts);
    if (term.text != "count") {
        const sql::Expr entry = term.isDistinct ? value : sql::infix("||", {identity, sql::string(":"), value});
        return sql::call("espalier_" + term.text,
                         {sql::call("group_concat", {withKeyword("DISTINCT", sql::when(guard, entry))})});
    }
    const sql::Exprs counts = operand.kind == Term::Kind::Literal ? sql::Exprs{} : sql::Exprs{sql::isPresent(value)};
    return sql::call(
        "count", {withKeyword("DISTINCT", sql::when(guard, term.isDistinct ? value : sql::when(counts, identity)))});
}

bool isInteger(const Term& term)
{
    return term.kind == Term::Kind::Order ||
           (term.kind == Term::Kind::Aggregate && (term.text == "count" || term.operands[0].kind == Term::Kind::Order));
}

sql::Expr compareInSql(const Term& term, const SqlFacts& facts)
{
    const Term& a = term.operands[0];
    const Term& b = term.operands[1];
    if (isInteger(a) && isInteger(b))
        return sql::infix(term.text, {sortKeyOf(a, facts), sortKeyOf(b, facts)});
    // Equal numbers have one numeral.
    if (a.type != Term::Type::Number || term.text == "=" || term.text == "<>")
        return sql::infix(term.text, {toSql(a, facts), toSql(b, facts)});
    return sql::infix(term.text, {sql::call("espalier_compare", argumentsOf(term, facts)), sql::integer(0)});
}

} // namespace

sql::Expr sortKeyOf(const Term& term, const SqlFacts& facts)
{
    if (term.kind == Term::Kind::Order)
        return facts(factOf(Term::Kind::Identity, term.column));
    if (term.kind == Term::Kind::Aggregate && term.text != "sum" && term.text != "avg")
        return rawAggregate(term, facts);
    return sql::call("espalier_rank", {toSql(term, facts)});
}

sql::Expr toSql(const Term& term, const SqlFacts& facts)
{
    using Kind = Term::Kind;
    const auto operands = [&] {
        sql::Exprs all;
        for (const Term& operand : term.operands)
            all.push_back(toSql(operand, facts));
        return all;
    };
    if (isInteger(term))
        return integerAsNumeral(sortKeyOf(term, facts));
    switch (term.kind) {
    case Kind::Null: return sql::null();
    case Kind::Literal: return sql::string(term.text);
    case Kind::Case: return {.kind = sql::Expr::Kind::Case, .operands = operands()};
    case Kind::Coalesce: return sql::coalesce(operands());
    case Kind::ToText: return operands().front();
    case Kind::ToNumber: return sql::call("espalier_number", operands());
    case Kind::Call:
    case Kind::Test: {
        if (term.text == "||")
            return sql::infix("||", operands());
        sql::Expr call = sql::call(std::string(functionCalled(term.text)->sqlName), argumentsOf(term, facts));
        return term.isNegated ? sql::negation(std::move(call)) : call;
    }
    case Kind::Aggregate:
        return term.text == "min" || term.text == "max" ? sql::call("espalier_unrank", {rawAggregate(term, facts)})
                                                        : rawAggregate(term, facts);
    case Kind::And: return sql::allOf(operands());
    case Kind::Or: return sql::anyOf(operands());
    case Kind::Compare: return compareInSql(term, facts);
    case Kind::Present: return (term.isNegated ? sql::isAbsent : sql::isPresent)(operands().front());
    case Kind::HasToken: return exchange::hasToken(operands().front(), operands().back());
    default: return facts(term);
    }
}

} // namespace espalier::query
