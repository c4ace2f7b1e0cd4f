#include "query/xq/term_writer.h"

#include <algorithm>

namespace espalier::query {

xq::Expr keyIn(MemberTypes reading, xq::Typed value)
{
    xq::Exprs members;
    for (std::string& word : reading.words())
        members.push_back(xq::string(std::move(word)));
    return xq::call("local:typed-key", {xq::asText(std::move(value)).expr, xq::sequence(std::move(members))});
}

xq::Typed TermWriter::held(const Term& term) const
{
    if (term.kind == Term::Kind::Identity)
        return {m_nodes(term.column), Type::Node, true};
    if (term.kind == Term::Kind::Cell && term.type == Type::Node)
        return {memberOf(xq::variable(m_prolog.rowOfSubquery(term.subquery)), term.cell), Type::Node, true};
    return typed(term);
}

std::vector<xq::Typed> TermWriter::operandsOf(const Term& term) const
{
    std::vector<xq::Typed> all;
    for (const Term& operand : term.operands)
        all.push_back(held(operand));
    return all;
}

/// A loop over the rows, and the conditions on them. A map finds those that an equality asks for.
std::pair<xq::Clause, xq::Exprs> TermWriter::searchIn(const Term& subquery) const
{
    const std::string& row = m_prolog.rowOfSubquery(subquery.subquery);
    xq::Clause loop = xq::forEach(row, xq::variable(m_prolog.rowsOfSubquery(subquery.subquery)));
    xq::Exprs conditions;
    const auto isOwnCell = [&](const Term& side) {
        return side.kind == Term::Kind::Cell && side.subquery == subquery.subquery;
    };
    bool isLookedUp = false;
    for (const Term& condition : std::span(subquery.operands).subspan(1)) {
        const auto cell = std::ranges::find_if(condition.operands, isOwnCell);
        const Term& other = cell == condition.operands.begin() ? condition.operands.back() : condition.operands.front();
        if (isLookedUp || condition.kind != Term::Kind::Compare || condition.text != "=" ||
            cell == condition.operands.end() || other.hasFreeCells()) {
            conditions.push_back((*this)(condition));
            continue;
        }
        const xq::Expr key = xq::variable("match");
        const xq::Expr entries = xq::flwor({loop, xq::forEach("match", (*this)(*cell)), xq::groupBy({{"match", key}})},
                                           xq::call("map:entry", {key, xq::variable(row)}));
        const xq::Expr index =
            m_prolog.global(m_prolog.rowsOfSubquery(subquery.subquery) + "_index", xq::call("map:merge", {entries}));
        loop = xq::forEach(row, xq::mapped((*this)(other), xq::apply(index, {xq::contextItem()})));
        isLookedUp = true;
    }
    return {std::move(loop), std::move(conditions)};
}

xq::Typed TermWriter::firstIn(const Term& subquery) const
{
    const std::string& row = m_prolog.rowOfSubquery(subquery.subquery);
    const auto [loop, conditions] = searchIn(subquery);
    const xq::Expr rows = conditions.empty() ? loop.values.front()
                                             : xq::flwor({loop, xq::where(xq::allOf(conditions))}, xq::variable(row));
    const xq::Typed value = typed(subquery.operands.front());
    return {xq::flwor({xq::forEach(row, rows[xq::integer(1)])}, value.expr), value.heldAs, true};
}

/// Saxon 9.9 overflows its stack on some FLWORs in exists(), and not on `some`.
xq::Expr TermWriter::hasRowIn(const Term& subquery, bool isNegated) const
{
    const auto [loop, conditions] = searchIn(subquery);
    if (conditions.empty())
        return xq::call(isNegated ? "empty" : "exists", loop.values);
    const xq::Expr found = xq::some({loop}, xq::allOf(conditions));
    return isNegated ? xq::negation(found) : found;
}

xq::Expr TermWriter::valueOf(ColumnId column, bool isMarked) const
{
    const NodeId id = m_query.columns[column].node;
    const TreeNode& at = m_query.nodeOf(column);
    const schema::Schema& schema = m_query.tree->schema();
    xq::Expr node = m_nodes(column);
    if (id == SchemaTree::file)
        return xq::mapped(std::move(node), m_prolog.fileName());
    if (!at.isAttribute() && m_query.tree->isNillable(id)) {
        const xq::Expr nil = xq::call("normalize-space", {xq::step("@xsi:nil")});
        node = node[xq::negation(xq::infix("=", {nil, xq::sequence({xq::string("true"), xq::string("1")})}))];
    }
    const bool isToken = at.isAttribute() && !schema.usesNamespaces &&
                         at.attribute->type->whitespace == schema::SimpleType::Whitespace::Collapse;
    xq::Expr value = xq::call(isToken || m_query.tree->isStructure(id) ? "normalize-space" : "string");
    // Where the schema supplies an attribute, its element stands for it. BaseX 9.7 would rewrite an `if` wrongly.
    if (const std::optional<std::string> supplied = m_query.tree->defaultOf(id)) {
        const xq::Expr given = at.isAttribute() ? xq::step("self::attribute()") : xq::contextItem()[xq::call("string")];
        value.operands = {xq::sequence({given, xq::string(*supplied)})[xq::integer(1)]};
    }
    if (isMarked)
        value = xq::call("local:marked", {std::move(value), xq::contextItem(), xq::boolean(true)});
    return xq::mapped(std::move(node), std::move(value));
}

xq::Typed TermWriter::fact(const Term& term) const
{
    const xq::Expr node = m_nodes(term.column);
    const NodeId id = m_query.columns[term.column].node;
    const xq::Expr identity = xq::call("generate-id");
    const auto placeIn = [&](const xq::Expr& index) {
        const xq::Expr element = id == SchemaTree::file ? node / xq::step("*") : node;
        return xq::Typed{xq::mapped(element, xq::apply(index, {identity})), Type::Number, true};
    };
    switch (term.kind) {
    case Term::Kind::Position: return placeIn(m_prolog.positions(id));
    case Term::Kind::Order: return placeIn(m_prolog.documentOrder());
    case Term::Kind::Identity: return {xq::mapped(node, identity), Type::Untyped, true};
    case Term::Kind::Ancestor: {
        if (term.ancestor == SchemaTree::file)
            return {xq::mapped(node / xq::call("root"), identity), Type::Untyped, true};
        // A namesake of another type may stand between the two.
        const SchemaTree& tree = *m_query.tree;
        const auto isNamesake = [&](NodeId between) {
            return tree.isWithin(between, term.ancestor) && !tree[between].isAttribute() &&
                   tree[between].name == tree[term.ancestor].name;
        };
        const xq::Expr nearest = xq::integer(std::ranges::count_if(tree.chain(id), isNamesake));
        return {xq::mapped(node / m_prolog.step(term.ancestor, "ancestor-or-self::")[nearest], identity), Type::Untyped,
                true};
    }
    default: return {valueOf(term.column, term.isMarked), Type::Untyped, true};
    }
}

xq::Typed TermWriter::build(const Term& term) const
{
    using Kind = Term::Kind;
    if (term.kind == Kind::Subquery)
        return firstIn(term);
    if (term.testsForRow())
        return {hasRowIn(term.operands.front(), term.isNegated), Type::Boolean};
    std::vector<xq::Typed> operands = operandsOf(term);
    const auto applied = [this](const functions::Function* function, std::vector<xq::Typed> arguments) {
        return xq::applied(*function, std::move(arguments), [this] { return m_prolog.fresh("x"); });
    };
    switch (term.kind) {
    case Kind::Null: return {xq::sequence(), heldTypeOf(term), true};
    case Kind::Literal: return xq::literal(term.text, term.type);
    case Kind::Cell:
        if (term.type == Type::Node)
            return {xq::mapped(held(term).expr, xq::call("generate-id")), Type::Untyped, true};
        return {memberOf(xq::variable(m_prolog.rowOfSubquery(term.subquery)), term.cell), heldTypeOf(term), true};
    case Kind::Case: {
        xq::Typed result = operands.back();
        for (std::size_t i = operands.size() - 1; i > 0; i -= 2)
            result = applied(functions::findFunction("if"), {operands[i - 2], operands[i - 1], result});
        return result;
    }
    case Kind::Coalesce: return applied(functions::findFunction("coalesce"), std::move(operands));
    case Kind::Conversion: return operands.front();
    case Kind::Key: return {keyIn(term.keyedAs, operands.front()), Type::Untyped, true};
    case Kind::Call:
    case Kind::Test: {
        xq::Typed result = applied(term.function, std::move(operands));
        if (term.isNegated)
            result.expr = xq::mapped(std::move(result.expr), xq::negation(xq::contextItem()));
        return result;
    }
    case Kind::And:
    case Kind::Or: {
        xq::Exprs conditions;
        std::ranges::transform(operands, std::back_inserter(conditions), &xq::Typed::expr);
        return {(term.kind == Kind::And ? xq::allOf : xq::anyOf)(std::move(conditions)), Type::Boolean};
    }
    case Kind::Compare: {
        const bool areIdentifiers = term.operands.front().kind == Kind::Ancestor;
        return xq::compared(areIdentifiers ? Type::String : term.type, operands[0], term.text, operands[1]);
    }
    case Kind::Present: return {xq::call(term.isNegated ? "empty" : "exists", {operands[0].expr}), Type::Boolean};
    case Kind::HasToken:
        return {xq::infix("=", {xq::call("tokenize", {operands[0].expr}), operands[1].expr}), Type::Boolean};
    default: return fact(term);
    }
}

xq::Typed TermWriter::typed(const Term& term) const
{
    const std::optional<xq::Typed> known = m_known ? m_known(term) : std::nullopt;
    xq::Typed result = known ? *known : build(term);
    if (term.isCondition() || term.type == Type::Node)
        return result;
    return xq::converted(std::move(result), heldTypeOf(term));
}

} // namespace espalier::query
