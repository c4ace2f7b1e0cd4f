#include "query/plan/plan.h"

#include "relational/sql_printer.h"

#include <utility>

namespace espalier::query {
namespace {

class JoinPrinter {
public:
    explicit JoinPrinter(const Plan& plan) : m_plan(plan), m_query(plan.query) {}

    MarkedText print()
    {
        for (const Join& join : m_plan.joins)
            rule(join);
        return std::move(m_out);
    }

private:
    void column(const Join& join, ColumnId id)
    {
        m_out.append(join.find(id) ? '$' + m_query.columns[id].name : "NULL", id);
    }

    void rule(const Join& join)
    {
        m_out.append(m_out.text.empty() ? "rows(" : "\nrows(");
        std::string separator;
        for (const ColumnId id : m_plan.rowColumns()) {
            m_out.append(std::exchange(separator, ", "));
            column(join, id);
        }
        separator = ") ←\n  ";
        for (const Variable& variable : join.variables) {
            m_out.append(std::exchange(separator, ",\n  "));
            atom(join, variable);
        }
        for (const Term& condition : m_query.conditions) {
            m_out.append(separator);
            term(join, condition);
        }
        m_out.append("\n");
    }

    void atom(const Join& join, const Variable& variable)
    {
        column(join, variable.column);
        m_out.append(variable.isRequired ? " in " : " in optional ");
        if (variable.from)
            column(join, *variable.from);
        for (const NodeId node : m_plan.pathOf(variable)) {
            const bool isAtAnyDepth = !variable.from && m_query.tree->isHead(node);
            m_out.append((isAtAnyDepth ? "//" : "/") + m_query.tree->label(node));
        }
        m_out.append(variable.isNested ? " (nested ones only)" : "");
    }

    void list(const Join& join, const Term& whole, const std::string& separator, bool inBrackets)
    {
        m_out.append(inBrackets ? "(" : "");
        for (const Term& operand : whole.operands) {
            m_out.append(&operand == &whole.operands.front() ? "" : separator);
            term(join, operand);
        }
        m_out.append(inBrackets ? ")" : "");
    }

    void term(const Join& join, const Term& t)
    {
        using Kind = Term::Kind;
        static const std::map<Kind, std::string_view> names{{Kind::Value, "value"},       {Kind::Position, "position"},
                                                            {Kind::Ancestor, "scope"},    {Kind::Case, "case"},
                                                            {Kind::Coalesce, "coalesce"}, {Kind::Present, "present"},
                                                            {Kind::HasToken, "has-token"}};
        m_out.append(t.isNegated ? "not " : "");
        m_out.text += names.contains(t.kind) ? names.at(t.kind) : "";
        if (t.isColumn()) {
            m_out.append(t.kind == Kind::Identity ? "" : "(");
            column(join, t.column);
            m_out.append(t.kind == Kind::Identity ? "" : ")");
        } else if (t.kind == Kind::Null || t.kind == Kind::Literal) {
            m_out.append(t.kind == Kind::Null                                ? "NULL"
                         : t.type == Type::Number || t.type == Type::Boolean ? t.text
                                                                             : sql::print(sql::string(t.text)));
        } else if (t.kind == Kind::And || t.kind == Kind::Or) {
            list(join, t, t.kind == Kind::And ? " and " : " or ", true);
        } else if (t.kind == Kind::Compare) {
            list(join, t, ' ' + t.text + ' ', false);
        } else if (t.function && !t.function->sign.empty()) {
            list(join, t, ' ' + std::string(t.function->sign) + ' ', true);
        } else {
            m_out.text += t.function                   ? t.function->name
                          : t.kind == Kind::Conversion ? functions::valueSpaceOf(t.type).name
                                                       : "";
            list(join, t, ", ", true);
        }
    }

    const Plan& m_plan;
    const Query& m_query;
    MarkedText m_out;
};

} // namespace

MarkedText printJoins(const Plan& plan)
{
    return JoinPrinter(plan).print();
}

} // namespace espalier::query
