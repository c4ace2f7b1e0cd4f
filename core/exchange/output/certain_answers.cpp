#include "exchange/output/certain_answers.h"

#include "exchange/chase/tuples.h"
#include "exchange/expression_compiler.h"
#include "exchange/output/readings.h"
#include "exchange/sql_functions.h"
#include "relational/join_planner.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::Axis;
using language::Expression;
using language::NodeId;
using language::Pattern;
using language::PatternNode;

std::string copyOf(const std::string& table)
{
    return "certain$" + table;
}

bool isPlainTerm(const Expression& term)
{
    return term.kind == Expression::Kind::Variable || term.kind == Expression::Kind::String;
}

class ReadingCompiler {
public:
    ReadingCompiler(const language::Query& query, const Reading& reading, const TargetTree& tree, bool readsCopy)
        : m_query(query), m_reading(reading), m_tree(tree), m_readsCopy(readsCopy), m_seats(query.from.nodes.size())
    {
    }

    sql::Select compile()
    {
        const sql::Source root = join(TargetTree::root, {});
        m_seats[Pattern::document] = {TargetTree::root, root, root};
        for (NodeId step = 1; step < m_seats.size(); ++step)
            match(step);
        for (const Expression& condition : m_query.conditions)
            m_conditions.push_back(condition);
        for (const Expression& condition : m_conditions)
            m_select.where.push_back(certainly(condition, true));
        for (const std::string& variable : m_query.selected) {
            m_select.outputs.push_back({m_variables.at(variable), numbered("value", m_select.outputs.size())});
            m_select.where.push_back(isConstant(m_variables.at(variable)));
        }
        m_select.distinct = true;
        sql::orderJoins(m_select);
        return std::move(m_select);
    }

private:
    struct Seat {
        PlaceId place = 0;
        sql::Source row;
        sql::Source parentRow;
    };

    sql::Source join(PlaceId owner, const sql::Source& parentRow)
    {
        const std::string& table = m_tree[owner].table;
        sql::Source row = m_select.from.emplace_back(
            sql::table(m_readsCopy ? copyOf(table) : table, numbered("row", m_select.from.size())));
        if (m_tree[m_tree[owner].parent].owner != TargetTree::root)
            m_select.where.push_back(sql::equal(row["parent"], parentRow["node"]));
        return row;
    }

    void match(NodeId step)
    {
        const PatternNode& node = m_query.from.nodes[step];
        Seat seat = m_seats[node.parent];
        if (node.axis == Axis::NextSibling || node.axis == Axis::LaterSibling)
            seat = {m_tree[seat.place].parent, seat.parentRow};
        for (const PlaceId place : m_tree.path(seat.place, m_reading.places[step]))
            seat = {place, m_tree.ownsTable(place) ? join(place, seat.row) : seat.row, seat.row};
        m_seats[step] = seat;

        // An attribute with a default is there in every solution.
        const Place& place = m_tree[seat.place];
        const bool hasDefault = node.isAttribute && place.defaultValue;
        std::ranges::copy(m_tree.presence(hasDefault ? place.parent : seat.place, seat.row),
                          std::back_inserter(m_select.where));
        if (!node.alias.empty())
            bind(node.alias, identityOf(seat));
        if (!node.value)
            return;
        sql::Expr value = valueOf(seat);
        if (node.value->isToken && !m_reading.takesGivenToken[step])
            value = m_select.from.emplace_back(tokensOf(value, numbered("token", step)))["value"];
        else if (node.value->isToken && place.tokens)
            value = join(*place.tokens, seat.row)[m_tree[*place.tokens].valueColumn];
        else if (node.value->isToken)
            m_select.where.push_back(isLabelledNull(value));

        const Expression& term = node.value->term;
        const std::string variable = term.kind == Expression::Kind::Variable ? term.text : '#' + std::to_string(step);
        bind(variable, value);
        if (term.kind != Expression::Kind::Variable)
            m_conditions.push_back({Expression::Kind::Operator, "=", {{Expression::Kind::Variable, variable}, term}});
    }

    /// A null that stands for this node alone.
    [[nodiscard]] sql::Expr identityOf(const Seat& seat) const
    {
        const Place& place = m_tree[seat.place];
        if (place.kind == Place::Kind::Element)
            return seat.row[place.nodeColumn];
        return sql::call("espalier_new", {sql::string("@"), number(seat.place), seat.row["node"]});
    }

    [[nodiscard]] sql::Expr valueOf(const Seat& seat) const
    {
        const Place& place = m_tree[seat.place];
        const schema::Type& type = m_tree.schema().typeOf(place.element);
        if (!place.value)
            return type.content == schema::Content::Empty && type.derived.empty() ? sql::string("") : identityOf(seat);
        const sql::Expr value = seat.row[place.valueColumn];
        if (place.needsValue && !place.defaultValue)
            return value;
        return sql::coalesce({value, place.isFixed ? sql::string(*place.defaultValue) : identityOf(seat)});
    }

    void bind(const std::string& variable, const sql::Expr& value)
    {
        if (const auto [known, isNew] = m_variables.emplace(variable, value); !isNew)
            m_select.where.push_back(sql::equal(value, known->second));
    }

    /// Holds if the condition has this outcome whatever the nulls stand for.
    [[nodiscard]] sql::Expr certainly(const Expression& condition, bool outcome) const
    {
        if (condition.isOperator("not"))
            return certainly(condition.operands.front(), !outcome);
        sql::Exprs parts;
        if (condition.isOperator("and") || condition.isOperator("or")) {
            for (const Expression& operand : condition.operands)
                parts.push_back(certainly(operand, outcome));
            return condition.isOperator("and") == outcome ? sql::allOf(std::move(parts)) : sql::anyOf(std::move(parts));
        }
        const ExpressionCompiler compiler(m_variables, {});
        if (condition.isOperator(outcome ? "=" : "!=") && std::ranges::all_of(condition.operands, isPlainTerm))
            return sql::equal(compiler.value(condition.operands.front()), compiler.value(condition.operands.back()));
        for (const Expression* variable : condition.variables())
            parts.push_back(isConstant(m_variables.at(variable->text)));
        parts.push_back(
            compiler.condition(outcome ? condition : Expression{Expression::Kind::Operator, "not", {condition}}));
        return sql::allOf(std::move(parts));
    }

    const language::Query& m_query;
    const Reading& m_reading;
    const TargetTree& m_tree;
    bool m_readsCopy;
    std::vector<Seat> m_seats;
    Bindings m_variables;
    std::vector<Expression> m_conditions;
    sql::Select m_select;
};

} // namespace

QueryPlan planQuery(const language::Query& query, const Target& target, bool readsCopy)
{
    const sql::Source table = sql::table("query$answers");
    QueryPlan plan{.answers = {.distinct = true, .from = {table}}};
    for (std::size_t i = 0; i < query.selected.size(); ++i) {
        plan.answers.outputs.push_back({table[numbered("value", i)], numbered("value", i)});
        plan.answers.orderBy.push_back(table[numbered("value", i)]);
    }
    plan.program.create(sql::tableFor(table.table, plan.answers));
    for (const Reading& reading : readingsOf(query, target))
        plan.program.insert(table.table, ReadingCompiler(query, reading, target.tree, readsCopy).compile());
    return plan;
}

Program copyCertainPart(const TargetTree& tree)
{
    Program program;
    for (const auto& [owner, places] : tree.tables()) {
        sql::Select rows{.from = {tree.tableOf(owner)}};
        for (const sql::Column& column : tree.definitionOf(owner).columns)
            rows.outputs.push_back({rows.from.front()[column.name], column.name, column.type});
        program.materialise(copyOf(tree[owner].table), std::move(rows));
    }
    return program;
}

std::optional<Diagnostic> incompleteness(const language::Query& query, bool hasGuessed)
{
    const auto isOpen = [](const PatternNode& step) {
        return step.axis != Axis::Child || !step.name.local || !step.positions.empty();
    };
    const auto isComputed = [](const PatternNode& step) { return step.value && !isPlainTerm(step.value->term); };
    const auto isEquality = [](const Expression& condition) {
        return condition.isOperator("=") && std::ranges::all_of(condition.operands, isPlainTerm);
    };
    const std::span<const PatternNode> steps = std::span(query.from.nodes).subspan(1);
    Text reason;
    if (std::ranges::any_of(steps, isOpen))
        reason = text("it uses *, //, a position or the order of siblings");
    else if (std::ranges::any_of(steps, isComputed) || !std::ranges::all_of(query.conditions, isEquality))
        reason = text("it has a condition other than equality");
    else if (hasGuessed)
        reason = text("the schema left a choice that no rule settled");
    else
        return std::nullopt;
    return note("incomplete", query.where, text("each answer to %1 is certain, but some may be absent", query.name),
                std::move(reason));
}

} // namespace espalier::exchange
