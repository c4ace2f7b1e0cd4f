#include "exchange/explain/tgds.h"

#include "base/text_tools.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::NodeId;
using sql::Expr;

struct Atom {
    std::string table;
    std::vector<std::string> arguments;

    [[nodiscard]] std::string str() const { return table + '(' + joined(arguments, ", ") + ')'; }
};

std::string tableText(const std::string& name, const std::vector<std::pair<std::string, std::string>>& columns)
{
    std::size_t width = 0;
    for (const auto& column : columns)
        width = std::max(width, codePointCount(column.first));
    std::string text = '\n' + name + '\n';
    for (const auto& [column, meaning] : columns)
        text += "  " + column + std::string(width + 2 - codePointCount(column), ' ') + meaning + '\n';
    return text;
}

/// The left side: the rule's join, with a variable for each set of columns that it makes equal.
class Premise {
public:
    Premise(const language::Rule& rule, const PatternJoin& source)
    {
        for (const std::string& variable : rule.sourceVariables())
            m_names.take(variable);
        flatten(source.join);
        std::erase_if(m_conditions, [this](const Expr& condition) { return absorb(condition); });
        for (const auto& [variable, value] : source.variables) {
            if (value.kind != Expr::Kind::Column || !m_variables.emplace(representative(value), variable).second)
                m_conditions.push_back(sql::infix(":=", {sql::column({}, variable), value}));
        }
    }

    [[nodiscard]] std::vector<std::string> conjuncts()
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

    std::string freshName(std::string_view wish) { return m_names.take(wish); }

private:
    using Column = std::pair<std::string, std::string>;

    /// What only has to exist in a premise is just more of it.
    void flatten(const sql::Select& join)
    {
        std::ranges::copy(join.from, std::back_inserter(m_rows));
        for (const Expr& condition : join.where) {
            if (condition.kind == Expr::Kind::Exists)
                flatten(*condition.query);
            else
                m_conditions.push_back(condition);
        }
    }

    Column representative(const Expr& column)
    {
        Column at{column.alias, column.text};
        while (m_columns.try_emplace(at, at).first->second != at)
            at = m_columns.at(at);
        return at;
    }

    /// Returns whether the atoms now say what the condition did.
    bool absorb(const Expr& condition)
    {
        const bool isOfColumns =
            std::ranges::all_of(condition.operands, [](const Expr& each) { return each.kind == Expr::Kind::Column; });
        if (!isOfColumns || (condition.text != "=" && condition.text != "IS NOT NULL"))
            return false;
        const Column later = representative(condition.operands.front());
        m_columns[later] = representative(condition.operands.back());
        return true;
    }

    std::string nameOf(const Expr& column)
    {
        const Column chosen = representative(column);
        const auto [entry, isNew] = m_variables.try_emplace(chosen);
        if (isNew)
            entry->second = m_names.take(chosen.second == "node" ? chosen.first : chosen.second);
        return entry->second;
    }

    std::string print(const Expr& expression)
    {
        return sql::print(sql::withColumns(expression, [this](const Expr& each) {
            return each.alias.empty() ? each : sql::column({}, nameOf(each));
        }));
    }

    sql::NamePool m_names;
    std::vector<sql::Source> m_rows;
    sql::Exprs m_conditions;
    std::map<Column, Column> m_columns; ///< Each with one that it equals, or itself.
    std::map<Column, std::string> m_variables;
};

/// A term as the project has it, but with bare variables.
std::string termText(const language::Expression& term, const language::SyntaxTree& syntax)
{
    std::string text(syntax.slice(term.range));
    std::vector<const language::Expression*> variables = term.variables();
    std::ranges::reverse(variables);
    for (const language::Expression* variable : variables)
        text.erase(text.find('$', variable->range.begin - term.range.begin), 1);
    return text;
}

} // namespace

std::string printTables(const Plan& plan)
{
    std::string text = "Source tables, as far as the rules read them\n";
    for (const auto& [table, fields] : plan.projection.fieldsByTable()) {
        std::vector<std::pair<std::string, std::string>> columns;
        for (const storage::Field& field : fields)
            columns.emplace_back(plan.projection.columnOf(field).name, plan.projection.describe(field));
        text += tableText(plan.projection.layout().tables()[table].name, columns);
    }
    text += "\nTarget tables\n";
    const TargetTree& tree = plan.target.tree;
    for (const auto& [owner, places] : tree.tables()) {
        const std::string own = (tree[owner].kind == Place::Kind::Token ? "a token of " : "") + tree.describe(owner);
        std::vector<std::pair<std::string, std::string>> columns{{"node", "the id of " + own}};
        columns.emplace_back("parent",
                             owner == TargetTree::root ? "0" : "its row in " + tree[tree[owner].parent].table);
        for (const PlaceId id : places) {
            if (id != owner && tree[id].kind == Place::Kind::Element)
                columns.emplace_back(tree[id].nodeColumn, "the id of " + tree.describe(id));
            if (tree[id].value)
                columns.emplace_back(tree[id].valueColumn, "the value of " + (id == owner ? own : tree.describe(id)));
        }
        text += tableText(tree[owner].table, columns);
    }
    return text;
}

std::string printTgd(const Plan& plan, std::size_t rule, const language::SyntaxTree& syntax)
{
    const language::Rule& own = plan.mapping.rules[rule];
    const TargetTree& tree = plan.target.tree;
    Premise premise(own, plan.rules[rule].firings.source);
    std::vector<std::string> unknowns = own.to.boundVariables();
    std::erase_if(unknowns, [&](const std::string& name) {
        return plan.rules[rule].firings.variables.contains(name) || own.to.isNodeVariable(name);
    });
    for (const std::string& name : unknowns)
        premise.freshName(name);
    std::vector<std::string> left = premise.conjuncts();
    for (const language::Let& let : own.lets)
        left.push_back(let.variable + " := " + termText(let.value, syntax));
    for (const language::Expression& condition : own.conditions) {
        if (!fitsInJoin(condition, own))
            left.push_back(termText(condition, syntax));
    }

    std::vector<Atom> atoms{{tree[TargetTree::root].table, {"node: 1"}}};
    std::vector<std::string> rowNames{"1"};
    std::vector<std::size_t> atomOf;
    for (const Fragment::Step& step : plan.rules[rule].fragment.steps) {
        const Place& place = tree[step.place];
        atomOf.push_back(step.parent ? atomOf[*step.parent] : 0);
        if (step.place != TargetTree::root && tree.ownsTable(step.place)) {
            rowNames.push_back(unknowns.emplace_back(premise.freshName(place.name.local)));
            atoms.push_back({place.table, {"node: " + rowNames.back(), "parent: " + rowNames[atomOf.back()]}});
            atomOf.back() = atoms.size() - 1;
        }
        const language::PatternNode& node = own.to.nodes[ids::stepOf(step.number)];
        if (step.value)
            atoms[atomOf.back()].arguments.push_back(place.valueColumn + ": " + termText(node.value->term, syntax));
        else if (!tree.ownsTable(step.place) && node.children.empty())
            atoms[atomOf.back()].arguments.push_back((place.value ? place.valueColumn : place.nodeColumn) + ": " +
                                                     unknowns.emplace_back(premise.freshName(place.name.local)));
    }
    std::vector<std::string> right;
    std::ranges::transform(atoms, std::back_inserter(right), &Atom::str);
    return "rule " + own.name + "\n    " + joined(left, "\n  ∧ ") + "\n  →" +
           (unknowns.empty() ? " " : " ∃ " + joined(unknowns, ", ") + "\n    ") + joined(right, "\n  ∧ ") + '\n';
}

} // namespace espalier::exchange
