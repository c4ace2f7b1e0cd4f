#include "exchange/queries/reading_join.h"

#include "exchange/chase/tuples.h"
#include "exchange/queries/implied_values.h"
#include "exchange/sql/functions.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::Axis;
using ir::NodeId;
using ir::Pattern;
using ir::Step;

class ReadingCompiler {
public:
    ReadingCompiler(const QueryRequest& request, const Reading& reading, const TargetTree& tree, sql::NamePool& aliases)
        : m_request(request), m_reading(reading), m_tree(tree), m_aliases(aliases),
          m_scope(request.query.scopes[request.scope]), m_seats(m_scope.pattern.nodes.size()),
          m_conditions(m_scope.filters), m_result{{.variables = request.known}}
    {
    }

    ReadingJoin compile()
    {
        const sql::Source root = join(TargetTree::root, {});
        m_seats[Pattern::document] = {TargetTree::root, root, root};
        for (NodeId step = 1; step < m_seats.size(); ++step) {
            match(step);
            m_result.sites.emplace_back(m_seats[step].place, m_seats[step].row["node"]);
        }
        for (const ir::Expr& condition : m_conditions)
            m_result.select.where.push_back(m_request.isNaive ? compiler().condition(condition)
                                                              : certainly(condition, true));
        return std::move(m_result);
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
        std::vector<sql::Source>& rows = m_result.select.from;
        rows.push_back(
            sql::table(m_request.readsCopy ? certainCopyOf(table) : table, m_aliases.take(m_tree[owner].name.local)));
        if (m_tree[m_tree[owner].parent].owner != TargetTree::root)
            m_result.select.where.push_back(sql::equal(rows.back()["parent"], parentRow["node"]));
        return rows.back();
    }

    void match(NodeId step)
    {
        const Step& node = m_scope.pattern.nodes[step];
        Seat seat = m_seats[node.parent];
        if (node.axis == Axis::NextSibling || node.axis == Axis::LaterSibling)
            seat = {m_tree[seat.place].parent, seat.parentRow};
        for (const PlaceId place : m_tree.path(seat.place, m_reading.places[step]))
            seat = {place, m_tree.ownsTable(place) ? join(place, seat.row) : seat.row, seat.row};
        m_seats[step] = seat;

        const Place& place = m_tree[seat.place];
        std::ranges::copy(certainPresence(m_tree, seat.place, seat.row), std::back_inserter(m_result.select.where));
        if (node.alias)
            bind(*node.alias, identityOf(seat));
        if (!node.value)
            return;
        // A nil element matches with a missing value, which equals nothing. In a tree, its null stays.
        if (!m_request.isNaive && !node.value->isToken && !buildsTree() && isCompared(node))
            std::ranges::copy(certainValuePresence(m_tree, seat.place, seat.row),
                              std::back_inserter(m_result.select.where));
        sql::Expr value = valueOf(seat);
        if (node.value->isToken && !m_reading.takesGivenToken[step])
            value = m_result.select.from.emplace_back(tokensOf(value, m_aliases.take("token")))["value"];
        else if (node.value->isToken && place.tokens)
            value = join(*place.tokens, seat.row)[m_tree[*place.tokens].valueColumn];
        else if (node.value->isToken)
            m_result.select.where.push_back(isLabelledNull(value));

        bind(node.slot, value);
        if (node.test)
            m_conditions.push_back(*node.test);
    }

    [[nodiscard]] bool buildsTree() const { return m_request.query.to.nodes.size() > 1; }

    [[nodiscard]] bool isCompared(const Step& node) const
    {
        const auto readsIt = [&](const ir::Expr& condition) {
            return m_request.query.inputsOf(condition).contains(node.slot);
        };
        return std::ranges::any_of(m_scope.filters, readsIt) ||
               std::ranges::any_of(m_scope.pattern.nodes,
                                   [&](const Step& each) { return each.test && readsIt(*each.test); });
    }

    [[nodiscard]] ExpressionCompiler compiler() const { return {m_request.query, m_result.variables}; }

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
            return type.content == schema::Content::Empty && type.derived.empty() && !place.isPresumed
                       ? sql::string("")
                       : identityOf(seat);
        const sql::Expr value = seat.row[place.valueColumn];
        if (place.needsValue && !mayHaveDefault(m_tree, seat.place))
            return value;
        sql::Exprs alternatives{value, certainlyFixedValue(m_tree, seat.place, seat.row)};
        if (!place.isCertainlyFixed())
            alternatives.push_back(identityOf(seat));
        std::erase(alternatives, sql::null());
        return sql::coalesce(std::move(alternatives));
    }

    void bind(ir::VariableId variable, const sql::Expr& value)
    {
        if (const auto [known, isNew] = m_result.variables.emplace(variable, value); !isNew)
            m_result.select.where.push_back(sql::equal(value, known->second));
    }

    /// Holds if the condition has this outcome whatever the nulls stand for.
    [[nodiscard]] sql::Expr certainly(const ir::Expr& condition, bool outcome) const
    {
        if (condition.calls(ir::Evaluation::Not))
            return certainly(condition.operands.front(), !outcome);
        sql::Exprs parts;
        if (condition.calls(ir::Evaluation::And) || condition.calls(ir::Evaluation::Or)) {
            for (const ir::Expr& operand : condition.operands)
                parts.push_back(certainly(operand, outcome));
            return condition.calls(ir::Evaluation::And) == outcome ? sql::allOf(std::move(parts))
                                                                   : sql::anyOf(std::move(parts));
        }
        if (condition.compares(outcome ? "=" : "!=") &&
            std::ranges::all_of(condition.operands,
                                [this](const ir::Expr& side) { return isPlainTerm(side, m_request.query); }))
            return sql::equal(compiler().value(condition.operands.front()),
                              compiler().value(condition.operands.back()));
        for (const ir::VariableId variable : m_request.query.inputsOf(condition))
            parts.push_back(isConstant(m_result.variables.at(variable)));
        parts.push_back(compiler().condition(outcome ? condition : ir::negation(condition)));
        return sql::allOf(std::move(parts));
    }

    const QueryRequest& m_request;
    const Reading& m_reading;
    const TargetTree& m_tree;
    sql::NamePool& m_aliases;
    const ir::Scope& m_scope;
    std::vector<Seat> m_seats;
    ir::Exprs m_conditions;
    ReadingJoin m_result;
};

} // namespace

std::string certainCopyOf(const std::string& table)
{
    return "certain$" + table;
}

bool isPlainTerm(const ir::Expr& term, const ir::Rule& query)
{
    const ir::Expr& plain = term.unconverted();
    const std::optional<ir::VariableId> variable = plain.variable();
    return variable ? !query.variables[*variable].definition : plain.operands.empty();
}

std::vector<ReadingJoin> joinReadings(const QueryRequest& request, const TargetTree& tree, sql::NamePool& aliases)
{
    // Where a join is shown as a formula, its rows stand beside its variables.
    const ir::Scope& scope = request.query.scopes[request.scope];
    for (const ir::VariableId variable : scope.matched) {
        if (const std::string& name = request.query.variables[variable].name; aliases.isFree(name))
            aliases.take(name);
    }
    std::vector<ReadingJoin> joins;
    for (const Reading& reading : readingsOf(scope.pattern, tree))
        joins.push_back(ReadingCompiler(request, reading, tree, aliases).compile());
    return joins;
}

} // namespace espalier::exchange
