#include "backend/xquery/kinds/goal_check.h"

#include "synthesis/readings.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace synthesis;
using namespace xquery;

Expr valueOfColumn(std::size_t column)
{
    return lookup(lookup(variable("firing"), string("values")), integer(static_cast<std::int64_t>(column) + 1));
}

Expr ownTextOf(const Expr& element)
{
    return call("string-join", {element / step("text()")});
}

/// Writes a quantifier for each vertex, and takes next the one that is cheapest to find.
class GoalTest {
public:
    GoalTest(const Problem& problem, std::size_t demand)
        : m_goal(problem.demands[demand].goal), m_columns(problem.formOf(demand).columns()), m_values(problem.values),
          m_isBound(m_goal.vertices.size())
    {
        m_isBound[Goal::document] = true;
    }

    Expr write()
    {
        std::optional<Approach> next;
        for (VertexId vertex = 0; vertex < m_isBound.size(); ++vertex) {
            if (m_isBound[vertex])
                continue;
            if (Approach each = approach(vertex); !next || each.cost < next->cost)
                next = std::move(each);
        }
        if (!next)
            return conditions();
        m_isBound[next->vertex] = true;
        for (const schema::NameTest& name : m_goal.vertices[next->vertex].names) {
            if (name.local)
                next->candidates = next->candidates[stepTo("self::", name)];
        }
        Exprs tests;
        for (const Goal::Edge& edge : m_goal.edges) {
            if ((edge.from == next->vertex || edge.to == next->vertex) && m_isBound[edge.from] && m_isBound[edge.to])
                addTest(edge, tests);
        }
        for (const Goal::Need& need : m_goal.vertices[next->vertex].needs)
            addTest(need, node(next->vertex), tests);
        tests.push_back(write());
        return some({forEach(node(next->vertex).text, next->candidates)}, allOf(std::move(tests)));
    }

private:
    using Form = Goal::Edge::Form;
    enum class Cost { OneNode, FewNodes, Lookup, Scan };

    struct Approach {
        VertexId vertex = 0;
        Cost cost = Cost::Scan;
        Expr candidates;
    };

    static Expr node(VertexId vertex) { return variable("node" + std::to_string(vertex)); }
    static Expr neighbour(const Expr& from, const std::string& axis) { return from / step(axis + "::*")[integer(1)]; }

    [[nodiscard]] bool isRoot(VertexId vertex) const
    {
        return std::ranges::any_of(m_goal.edges, [vertex](const Goal::Edge& edge) {
            return edge.from == Goal::document && edge.to == vertex && edge.form == Form::Child;
        });
    }

    [[nodiscard]] Approach approach(VertexId vertex) const
    {
        Approach best{vertex, Cost::Scan, variable("root") / step("descendant-or-self::*")};
        const auto offer = [&best](Cost cost, Expr candidates) {
            if (cost <= best.cost)
                best = {best.vertex, cost, std::move(candidates)};
        };
        for (const Goal::Need& need : m_goal.vertices[vertex].needs) {
            if (const std::optional<Expr> value = need.value && !need.isToken ? known(*need.value) : std::nullopt)
                offer(Cost::Lookup, apply(variable("by-value"), {call("string", {*value})}));
        }
        for (const Goal::Edge& edge : m_goal.edges) {
            const bool isForward = edge.to == vertex && edge.from != Goal::document && m_isBound[edge.from];
            const bool isBackward = edge.from == vertex && m_isBound[edge.to];
            const Expr other = node(isForward ? edge.from : edge.to);
            if (edge.form == Form::Next && (isForward || isBackward))
                offer(Cost::OneNode, neighbour(other, isForward ? "following-sibling" : "preceding-sibling"));
            else if (isBackward && edge.form == Form::Child)
                offer(Cost::OneNode, other / step(".."));
            else if (isBackward && !edge.isOrder())
                offer(Cost::FewNodes, other / step("ancestor-or-self::*"));
            else if (isForward && !edge.isOrder())
                offer(isRoot(edge.from) ? Cost::Scan : Cost::FewNodes,
                      other / step(edge.form == Form::Child ? "*" : "descendant-or-self::*"));
        }
        if (isRoot(vertex))
            offer(Cost::OneNode, variable("root"));
        return best;
    }

    /// A column that may hold an invented value is known only from the first node that has it.
    [[nodiscard]] std::optional<Expr> known(Operand operand) const
    {
        if (operand.form == Operand::Form::Text)
            return string(m_values.text(operand.index));
        if (operand.form == Operand::Form::Column && !m_columns[operand.index].term.mayBeNull)
            return valueOfColumn(operand.index);
        const auto seen = m_seen.find(operand);
        return seen == m_seen.end() ? std::nullopt : std::optional(seen->second);
    }

    static void addTest(const Goal::Edge& edge, Exprs& tests)
    {
        const Expr from = node(edge.from);
        const Expr to = node(edge.to);
        const Expr parent = to / step("..");
        if (edge.from == Goal::document) {
            if (edge.form == Form::Child)
                tests.push_back(infix("is", {to, variable("root")}));
        } else if (edge.form == Form::Child) {
            tests.push_back(infix("is", {parent, from}));
        } else if (edge.form == Form::Next) {
            tests.push_back(infix("is", {neighbour(from, "following-sibling"), to}));
        } else if (edge.form == Form::Later) {
            tests.push_back(allOf({infix("is", {parent, from / step("..")}), infix("<<", {from, to})}));
        } else {
            const Expr above = to / step(edge.form == Form::Below ? "ancestor::*" : "ancestor-or-self::*");
            tests.push_back(call("exists", {above[infix("is", {contextItem(), from})]}));
        }
    }

    void addTest(const Goal::Need& need, const Expr& element, Exprs& tests)
    {
        const Expr value = need.attribute ? (element / stepTo("@", *need.attribute))[integer(1)] : ownTextOf(element);
        if (const std::optional<Expr> wanted = need.value ? known(*need.value) : std::nullopt) {
            tests.push_back(infix("=", {need.isToken ? call("tokenize", {value}) : value, *wanted}));
            return;
        }
        if (need.attribute)
            tests.push_back(call("exists", {value}));
        if (!need.value)
            return;
        m_seen.emplace(*need.value, value);
        if (need.value->form == Operand::Form::Column) {
            const Expr column = valueOfColumn(need.value->index);
            tests.push_back(
                conditional(typeTest(column, "instance of", "xs:string"), infix("=", {value, column}), boolean(true)));
        }
    }

    [[nodiscard]] Expr conditions() const
    {
        Exprs all;
        for (const Atom& atom : m_goal.conditions) {
            const std::optional<Expr> left = known(atom.left);
            const std::optional<Expr> right = known(atom.right);
            all.push_back(left && right ? infix(atom.form == Atom::Form::Equal ? "=" : "!=", {*left, *right})
                                        : boolean(false));
        }
        return allOf(std::move(all));
    }

    const Goal& m_goal;
    const std::vector<Column>& m_columns;
    const Values& m_values;
    std::vector<bool> m_isBound;
    std::map<Operand, Expr> m_seen;
};

Expr elementsByValue()
{
    const Expr element = variable("element");
    const Clauses clauses{forEach("element", variable("root") / step("descendant-or-self::*")),
                          forEach("value", sequence({element / step("@*"), ownTextOf(element)})),
                          groupBy({{"key", call("string", {variable("value")})}})};
    return call("map:merge", {flwor(clauses, call("map:entry", {variable("key"), element}))});
}

} // namespace

Expr stepTo(const std::string& axis, const schema::NameTest& name)
{
    return step(axis + (name.local ? "*:" + std::string(xml::localPartOf(*name.local)) : "*"));
}

Expr meetsGoals(const Problem& problem, const Expr& firings, Expr root, Script& script)
{
    Exprs checks;
    for (std::size_t demand = 0; demand < problem.demands.size(); ++demand) {
        const RuleForm& form = problem.formOf(demand);
        if (!asksMoreThanPaths(form.rule()))
            continue;
        Clauses own{forEach("firing", firings),
                    where(infix("=", {lookup(variable("firing"), string("rule")), string(form.rule().name)}))};
        for (std::size_t column = 0; column < form.columns().size(); ++column) {
            if (form.columns()[column].term.mayBeMissing())
                own.push_back(where(
                    call(problem.demands[demand].presence[column] ? "exists" : "empty", {valueOfColumn(column)})));
        }
        checks.push_back(
            commented("Rule " + form.rule().name, every({forEach("firing", flwor(std::move(own), variable("firing")))},
                                                        GoalTest(problem, demand).write())));
    }
    script.define({"local:meets-goals",
                   {{"root", "element()"}},
                   "xs:boolean",
                   flwor({let("by-value", elementsByValue())}, allOf(std::move(checks))),
                   "Whether the order, the shared nodes and the inequalities of the rules hold."});
    return call("local:meets-goals", {std::move(root)});
}

} // namespace espalier::backend::xq
