#include "query/xq/term_writer.h"

#include <algorithm>
#include <utility>

namespace espalier::query {

xq::Exprs TermWriter::operandsOf(const Term& term) const
{
    xq::Exprs all;
    for (const Term& operand : term.operands)
        all.push_back((*this)(operand));
    return all;
}

xq::Expr TermWriter::fact(const Term& term) const
{
    const xq::Expr node = m_nodes(term.column);
    const NodeId id = m_query.columns[term.column].node;
    const TreeNode& at = m_query.nodeOf(term.column);
    const schema::Schema& schema = m_query.tree->schema();
    const xq::Expr identity = xq::call("generate-id");
    switch (term.kind) {
    case Term::Kind::Identity: return mapped(node, identity);
    case Term::Kind::Position: return mapped(node, xq::apply(m_prolog.positions(id), {identity}));
    case Term::Kind::Order: return mapped(node, xq::apply(m_prolog.documentOrder(), {identity}));
    case Term::Kind::Ancestor:
        return mapped(node / m_prolog.step(term.ancestor, "ancestor-or-self::")[xq::integer(1)], identity);
    default: break;
    }
    if (!at.isAttribute() && schema.elements[at.element].nillable) {
        const xq::Expr nil = xq::call("normalize-space", {xq::step("@xsi:nil")});
        return mapped(node[xq::negation(xq::infix("=", {nil, xq::sequence({xq::string("true"), xq::string("1")})}))],
                      xq::call("string"));
    }
    const bool isToken = at.isAttribute() && !schema.usesNamespaces &&
                         at.attribute->type->whitespace == schema::SimpleType::Whitespace::Collapse;
    xq::Expr value = xq::call(isToken ? "normalize-space" : "string");
    // Where the schema supplies the attribute, its element stands for it. BaseX 9.7 would rewrite an `if` wrongly.
    if (at.isAttribute() && at.attribute->defaultValue)
        value.operands = {
            xq::sequence({xq::step("self::attribute()"), xq::string(*at.attribute->defaultValue)})[xq::integer(1)]};
    return mapped(node, std::move(value));
}

xq::Expr TermWriter::call(const Term& term) const
{
    const std::string name(functionCalled(term.text)->xqueryName);
    xq::Exprs arguments = operandsOf(term);
    if (name.size() == 1)
        return xq::infix(name, std::move(arguments));

    // XQuery's functions take the empty sequence for "", so each argument that can be NULL is bound first.
    const auto mayBeNull = [](const Term& operand) { return operand.kind != Term::Kind::Literal; };
    const bool needsNames = std::ranges::count_if(term.operands, mayBeNull) > 1;
    std::optional<xq::Expr> subject;
    xq::Clauses bindings;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (mayBeNull(term.operands[i]) && needsNames) {
            const std::string variable = m_prolog.fresh("x");
            bindings.push_back(xq::forEach(variable, std::exchange(arguments[i], xq::variable(variable))));
        } else if (mayBeNull(term.operands[i])) {
            subject = std::exchange(arguments[i], xq::contextItem());
        }
    }
    if (name == "round" && arguments.size() > 1)
        arguments[1] = xq::call("xs:integer", {xq::call("round", {arguments[1]})});
    xq::Expr result = m_prolog.call(name, std::move(arguments));
    if (term.isNegated)
        result = xq::negation(std::move(result));
    if (subject)
        return mapped(std::move(*subject), std::move(result));
    return term.isCondition() ? xq::some(std::move(bindings), std::move(result))
                              : xq::flwor(std::move(bindings), std::move(result));
}

xq::Expr TermWriter::compare(const Term& term) const
{
    const Term& a = term.operands[0];
    const Term& b = term.operands[1];
    if (a.kind == Term::Kind::Identity && term.text == "=")
        return xq::infix("is", {m_nodes(a.column), m_nodes(b.column)});
    return xq::infix(term.text == "<>" ? "!=" : term.text, operandsOf(term));
}

xq::Expr TermWriter::presence(const Term& term) const
{
    const Term& operand = term.operands.front();
    return xq::call(term.isNegated ? "empty" : "exists",
                    {operand.kind == Term::Kind::Identity ? m_nodes(operand.column) : (*this)(operand)});
}

xq::Expr TermWriter::operator()(const Term& term) const
{
    using Kind = Term::Kind;
    if (const std::optional<xq::Expr> known = m_known ? m_known(term) : std::nullopt)
        return *known;
    switch (term.kind) {
    case Kind::Null: return xq::sequence();
    case Kind::Literal: return term.type == Term::Type::Number ? xq::numeral(term.text) : xq::string(term.text);
    case Kind::Case: {
        const xq::Exprs parts = operandsOf(term);
        xq::Expr result = parts.back();
        for (std::size_t i = parts.size() - 1; i > 0; i -= 2)
            result = xq::conditional(parts[i - 2], parts[i - 1], std::move(result));
        return result;
    }
    case Kind::Coalesce: return xq::sequence(operandsOf(term))[xq::integer(1)];
    case Kind::ToText: return mapped(operandsOf(term).front(), xq::call("string"));
    case Kind::ToNumber: return m_prolog.call("local:number", operandsOf(term));
    case Kind::Call:
    case Kind::Test: return call(term);
    case Kind::And: return xq::allOf(operandsOf(term));
    case Kind::Or: return xq::anyOf(operandsOf(term));
    case Kind::Compare: return compare(term);
    case Kind::Present: return presence(term);
    case Kind::HasToken:
        return xq::infix("=", {xq::call("tokenize", {(*this)(term.operands[0])}), (*this)(term.operands[1])});
    default: return fact(term);
    }
}

} // namespace espalier::query
