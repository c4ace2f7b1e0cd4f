#include "exchange/explain/premise.h"

#include "base/text_tools.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::exchange {

using sql::Expr;

std::string Atom::str() const
{
    return table + '(' + joined(arguments, ", ") + ')';
}

Premise::Premise(const ScopeJoin& join, const ir::Rule& rule)
{
    for (const ir::Variable& variable : rule.variables) {
        if (!variable.name.empty() && m_names.isFree(variable.name))
            m_names.take(variable.name);
    }
    flatten(join.select);
    std::erase_if(m_conditions, [this](const Expr& condition) { return absorb(condition); });
    for (const auto& [id, value] : join.variables) {
        const std::string& variable = rule.variables[id].name;
        if (value.kind != Expr::Kind::Column || !m_variables.emplace(representative(value), variable).second)
            m_conditions.push_back(sql::infix(":=", {sql::column({}, variable), value}));
    }
}

std::vector<std::string> Premise::conjuncts()
{
    std::vector<std::string> conditions;
    for (const Expr& condition : m_conditions)
        conditions.push_back(print(condition));
    std::map<std::string, std::string> joins;
    for (const sql::Source& row : m_rows) {
        for (const Expr& condition : row.on)
            joins[row.alias] += " ∧ " + print(condition);
        if (!row.arguments.empty())
            joins[row.alias] = print(row.arguments.front().operands.front());
    }
    std::vector<std::string> all;
    for (const sql::Source& row : m_rows) {
        Atom atom{row.arguments.empty() ? row.table : "token"};
        if (!row.arguments.empty())
            atom.arguments.push_back("of: " + joins[row.alias]);
        for (const auto& [column, same] : m_columns) {
            if (column.first == row.alias)
                atom.arguments.push_back(column.second + ": " + nameOf(sql::column(column.first, column.second)));
        }
        all.push_back(row.isOptional ? '[' + atom.str() + joins[row.alias] + "]?" : atom.str());
    }
    std::ranges::move(conditions, std::back_inserter(all));
    return all;
}

/// What only has to exist in a premise is just more of it.
void Premise::flatten(const sql::Select& join)
{
    std::ranges::copy(join.from, std::back_inserter(m_rows));
    for (const Expr& condition : join.where) {
        if (condition.kind == Expr::Kind::Exists)
            flatten(*condition.query);
        else
            m_conditions.push_back(condition);
    }
}

Premise::Column Premise::representative(const Expr& column)
{
    Column at{column.alias, column.text};
    while (m_columns.try_emplace(at, at).first->second != at)
        at = m_columns.at(at);
    return at;
}

bool Premise::absorb(const Expr& condition)
{
    const bool isOfColumns =
        std::ranges::all_of(condition.operands, [](const Expr& each) { return each.kind == Expr::Kind::Column; });
    if (!isOfColumns || (condition.text != "=" && condition.text != "IS NOT NULL"))
        return false;
    const Column later = representative(condition.operands.front());
    m_columns[later] = representative(condition.operands.back());
    return true;
}

std::string Premise::nameOf(const Expr& column)
{
    const Column chosen = representative(column);
    const auto [entry, isNew] = m_variables.try_emplace(chosen);
    if (isNew)
        entry->second = m_names.take(chosen.second == "node" ? chosen.first : chosen.second);
    return entry->second;
}

std::string Premise::print(const Expr& expression)
{
    return sql::print(sql::withColumns(
        expression, [this](const Expr& each) { return each.alias.empty() ? each : sql::column({}, nameOf(each)); }));
}

} // namespace espalier::exchange
