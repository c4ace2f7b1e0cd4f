#include "query/plan/checks.h"

#include "relational/sql_printer.h"

#include <utility>

namespace espalier::query {
namespace {

class JoinPrinter {
public:
    JoinPrinter(const Plan& plan, MarkedText& out) : m_plan(plan), m_query(plan.query), m_out(out) {}

    void print(const std::string& name)
    {
        for (std::size_t i = 0; i < m_plan.leftTables.size(); ++i)
            JoinPrinter(m_plan.leftTables[i], m_out).print(name + "_left" + std::to_string(i + 1));
        for (const Join& join : m_plan.joins)
            rule(join, name);
    }

private:
    void column(const Join& join, ColumnId id)
    {
        m_out.append(join.binds(id) ? '$' + m_query.columns[id].name : "NULL", id);
    }

    void rule(const Join& join, const std::string& name)
    {
        m_out.append((m_out.text.empty() ? "" : "\n") + name + '(');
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
        for (std::size_t i = 0; i < m_query.leftJoins.size(); ++i) {
            m_out.append(separator);
            m_out.append("optional " + name + "_left" + std::to_string(i + 1) + " on ");
            list(join, {.operands = m_query.leftJoins[i].match}, " and ", true);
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
            if ((*m_query.tree)[node].axis == TreeNode::Axis::Self)
                continue;
            const bool isAtAnyDepth =
                (*m_query.tree)[node].isDescendant() ||
                (!variable.from && variable.depth != Variable::Depth::Outermost && m_query.tree->isHead(node));
            m_out.append((isAtAnyDepth ? "//" : "/") + m_query.tree->label(node));
        }
        m_out.append(m_query.columns[variable.column].node == SchemaTree::file ? "/#file" : "");
        m_out.append(variable.depth == Variable::Depth::Nested ? " (nested ones only)" : "");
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
        static const std::map<Kind, std::string_view> names{{Kind::Value, "value"},        {Kind::Position, "position"},
                                                            {Kind::Ancestor, "scope"},     {Kind::Case, "case"},
                                                            {Kind::Coalesce, "coalesce"},  {Kind::Present, "present"},
                                                            {Kind::HasToken, "has-token"}, {Kind::Key, "typed"}};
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
        } else if (t.kind == Kind::Cell) {
            m_out.append("subquery" + std::to_string(t.subquery + 1) + ".value" + std::to_string(t.cell + 1));
        } else if (t.kind == Kind::Subquery) {
            m_out.append("first_in_subquery" + std::to_string(t.subquery + 1));
            list(join, t, ", ", true);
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
    MarkedText& m_out;
};

} // namespace

MarkedText printJoins(const StatementPlan& statement)
{
    MarkedText out;
    for (std::size_t i = 0; i < statement.plans.size(); ++i)
        JoinPrinter(statement.plans[i], out)
            .print(i < statement.subqueryCount ? "subquery" + std::to_string(i + 1) : "rows");
    return out;
}

} // namespace espalier::query
