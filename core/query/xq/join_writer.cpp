#include "query/xq/join_writer.h"

#include "query/xq/recursion.h"
#include "query/xq/term_writer.h"

#include <algorithm>
#include <utility>

namespace espalier::query {
namespace {

class JoinWriter {
public:
    JoinWriter(const Plan& plan, const Join& join, Prolog& prolog)
        : m_plan(plan), m_query(plan.query), m_tree(*plan.query.tree), m_join(join), m_prolog(prolog),
          m_write(m_query, prolog, [this](ColumnId column) {
              return m_join.binds(column) ? variableOf(m_query, column) : xq::sequence();
          })
    {
        for (const Term& condition : m_query.conditions)
            m_pending.push_back(&condition);
    }

    xq::Clauses write()
    {
        xq::Clauses clauses;
        for (std::size_t scope = 0; scope < m_query.scopes.size(); ++scope) {
            std::vector<Variable> own = m_join.variables;
            std::erase_if(own, [&](const Variable& each) { return m_query.columns[each.column].scope != scope; });
            if (own.empty() || shareNodes(own, clauses) || lookUp(own, clauses))
                continue;
            for (const Variable& variable : own)
                bind(variable, clauses);
        }
        for (std::size_t i = 0; i < m_plan.leftTables.size(); ++i)
            joinLeft(m_plan.leftTables[i], m_query.leftJoins[i].match, clauses);
        xq::Exprs shown;
        for (const ColumnId column : m_join.shown)
            shown.push_back(variableOf(m_query, column));
        if (!shown.empty())
            clauses.push_back(xq::where(xq::call("exists", {xq::sequence(shown)})));
        return clauses;
    }

private:
    [[nodiscard]] NodeId nodeOf(ColumnId column) const { return m_query.columns[column].node; }
    [[nodiscard]] std::string plainName(NodeId node) const
    {
        return std::string(xml::localPartOf(m_tree[node].name.local));
    }

    [[nodiscard]] bool isReady(const Term& term, const ColumnSet& bound) const
    {
        return std::ranges::all_of(term.columns(),
                                   [&](ColumnId column) { return bound.contains(column) || !m_join.binds(column); });
    }

    /// Takes a pending equality whose second side, in either order, passes the test with the first.
    std::optional<Term> takeEquality(const std::function<bool(const Term&, const Term&)>& fits)
    {
        for (const Term* condition : m_pending) {
            Term equality = *condition;
            for (int turn = 0; turn < 2 && equality.text == "=" && equality.isCondition(); ++turn) {
                if (fits(equality.operands[0], equality.operands[1])) {
                    std::erase(m_pending, condition);
                    return equality;
                }
                std::swap(equality.operands[0], equality.operands[1]);
            }
        }
        return std::nullopt;
    }

    void add(xq::Clause clause, ColumnId column, xq::Clauses& clauses)
    {
        clause.tag = tagOf(column);
        clauses.push_back(std::move(clause));
        m_bound.insert(column);
        std::erase_if(m_pending, [&](const Term* condition) {
            if (isReady(*condition, m_bound))
                clauses.push_back(xq::where(m_write(*condition)));
            return isReady(*condition, m_bound);
        });
    }

    xq::Expr roundsOf(NodeId group, xq::Expr elements)
    {
        xq::Exprs members;
        xq::Exprs neighbours;
        for (const NodeId member : m_tree[group].members)
            members.push_back(xq::string(plainName(member)));
        for (const auto& [first, second] : m_tree[group].neighbours)
            neighbours.push_back(xq::string(plainName(first) + ' ' + plainName(second)));
        return xq::call("local:rounds", {std::move(elements), xq::sequence(members), xq::sequence(neighbours)});
    }

    /// The elements of every depth that the last head on a path from the root holds. Removes the path up to there.
    xq::Expr headsOn(std::vector<NodeId>& path, Variable::Depth depth)
    {
        const auto isHead = [this](NodeId node) { return m_tree.isHead(node); };
        const auto first = std::ranges::find_if(path, isHead);
        const auto end = std::find_if(path.rbegin(), path.rend(), isHead).base();
        xq::Expr result = m_prolog.documents();
        if (first == path.end() || depth == Variable::Depth::Outermost)
            return result;
        for (const NodeId node : std::span(path.begin(), first + 1))
            result = std::move(result) / m_prolog.step(node);
        result = elementsOfHead(m_tree, std::span(first, end), std::move(result), depth == Variable::Depth::Nested,
                                m_prolog);
        path.erase(path.begin(), end);
        return result;
    }

    /// Without those that a wildcard lets in, which belong to no round and end none.
    xq::Expr declaredChildrenOf(NodeId element)
    {
        if (m_tree.documentType().shapes->of(m_tree[element].element).wildcards.empty())
            return xq::step("*");
        xq::Exprs steps;
        for (const NodeId child : m_tree.stepsFrom(element)) {
            if (!m_tree[child].isAttribute() && !m_tree.isAdmitted(m_tree[child].element))
                steps.push_back(m_prolog.step(child));
        }
        return xq::infix("|", std::move(steps));
    }

    xq::Expr rangeOf(const Variable& variable)
    {
        const NodeId own = nodeOf(variable.column);
        std::vector<NodeId> path = m_plan.pathOf(variable);
        std::erase_if(path, [this](NodeId node) { return m_tree[node].isGroup(); });
        const bool isInRound = variable.from && m_query.nodeOf(*variable.from).isGroup();
        xq::Expr result = variable.from ? variableOf(m_query, *variable.from) : headsOn(path, variable.depth);
        if (own == SchemaTree::file)
            return std::move(result) / xq::call("root");
        if (isInRound)
            result = xq::members(std::move(result));
        if (m_tree[own].isGroup())
            return roundsOf(own,
                            isInRound ? std::move(result) : std::move(result) / declaredChildrenOf(m_tree.owner(own)));
        for (const NodeId node : path) {
            const bool isMember = isInRound && node == path.front();
            xq::Expr step = isMember ? m_prolog.step(node, "self::") : m_prolog.stepTo(node);
            if (m_tree[node].isAttribute() && m_tree[node].attribute->defaultValue)
                step = xq::sequence({std::move(step), xq::contextItem()})[xq::integer(1)];
            const auto isOwnPosition = [&](const Term& a, const Term& b) {
                return a == factOf(Term::Kind::Position, variable.column) && b.kind == Term::Kind::Literal;
            };
            if (const auto position = node == own && !isMember && !m_tree[node].isDescendant()
                                          ? takeEquality(isOwnPosition)
                                          : std::nullopt)
                step = step[m_write(position->operands[1])];
            result = std::move(result) / std::move(step);
        }
        return result;
    }

    void bind(const Variable& variable, xq::Clauses& clauses)
    {
        const std::string& name = m_query.columns[variable.column].name;
        const bool isSingle =
            std::ranges::none_of(m_plan.pathOf(variable), [this](NodeId node) { return m_tree[node].repeats; });
        xq::Expr range = rangeOf(variable);
        if (!variable.isRequired && !isSingle) {
            const std::string box = m_prolog.fresh(name + "_or_none");
            clauses.push_back(xq::forEach(box, xq::call("local:each-or-none", {std::move(range)})));
            range = xq::members(xq::variable(box));
        }
        add(variable.isRequired ? xq::forEach(name, range) : xq::let(name, range), variable.column, clauses);
    }

    /// The paper's optimisation: where two scopes have the same node, they have the same ancestors too.
    bool shareNodes(const std::vector<Variable>& own, xq::Clauses& clauses)
    {
        const std::optional<Term> same = takeEquality([&](const Term& earlier, const Term& later) {
            return earlier.kind == Term::Kind::Identity && m_bound.contains(earlier.column) &&
                   std::ranges::count(own, later.column, &Variable::column) > 0 &&
                   nodeOf(earlier.column) == nodeOf(later.column) &&
                   std::ranges::none_of(m_tree.chain(nodeOf(later.column)),
                                        [this](NodeId node) { return m_tree[node].isGroup() || m_tree.mayNest(node); });
        });
        if (!same)
            return false;
        const ColumnId shared = same->operands[0].column;
        for (const Variable& variable : own) {
            if (!m_tree.isWithin(nodeOf(shared), nodeOf(variable.column))) {
                bind(variable, clauses);
                continue;
            }
            xq::Expr node = variableOf(m_query, shared);
            for (NodeId at = nodeOf(shared); at != nodeOf(variable.column); at = m_tree[at].parent)
                node = std::move(node) / xq::step("..");
            add(xq::let(m_query.columns[variable.column].name, std::move(node)), variable.column, clauses);
        }
        return true;
    }

    /// An equality between what is bound by now and these columns.
    std::optional<Term> takeTie(const ColumnSet& columns)
    {
        return takeEquality([&](const Term& earlier, const Term& later) {
            return !m_bound.empty() && isReady(earlier, m_bound) && !isReady(earlier, {}) && isReady(later, columns) &&
                   !isReady(later, {});
        });
    }

    bool lookUp(const std::vector<Variable>& own, xq::Clauses& clauses)
    {
        ColumnSet columns;
        for (const Variable& variable : own)
            columns.insert(variable.column);
        const std::optional<Term> equality = takeTie(columns);
        if (!equality)
            return false;

        const ColumnSet outer = std::exchange(m_bound, {});
        xq::Clauses entries;
        for (const Variable& variable : own)
            bind(variable, entries);
        m_bound = outer;
        entries.push_back(xq::let("match", rowOf(m_query, columns)));
        clauses.push_back(xq::forEach("match", matchesOf(*equality, std::move(entries), own.front().column)));
        for (const ColumnId column : columns)
            add(takeFromMatch(column), column, clauses);
        return true;
    }

    [[nodiscard]] xq::Clause takeFromMatch(ColumnId column) const
    {
        return xq::let(m_query.columns[column].name, cellOf(m_query, xq::variable("match"), column));
    }

    /// Looks the first side up in a map of the rows that `entries` bind as $match, by the second side.
    xq::Expr matchesOf(const Term& equality, xq::Clauses entries, ColumnId namesake)
    {
        const std::string key = m_prolog.fresh("key");
        entries.push_back(xq::forEach(key, m_write(equality.operands[1])));
        entries.push_back(xq::groupBy({{key, xq::variable(key)}}));
        const xq::Expr entry = xq::call("map:entry", {xq::variable(key), xq::variable("match")});
        const xq::Expr index = m_prolog.global(m_query.columns[namesake].name + "_index",
                                               xq::call("map:merge", {xq::flwor(std::move(entries), entry)}));
        xq::Expr wanted = m_write(equality.operands[0]);
        if (equality.kind == Term::Kind::HasToken)
            wanted = xq::call("tokenize", {std::move(wanted)});
        return mapped(std::move(wanted), xq::apply(index, {xq::contextItem()}));
    }

    void joinLeft(const Plan& table, const Terms& match, xq::Clauses& clauses)
    {
        const ColumnSet& columns = table.query.shown;
        const std::string& name = m_query.columns[*columns.begin()].name;
        xq::Clauses candidates{xq::forEach("match", m_prolog.global(name + "_rows", rowsOf(table, m_prolog)))};
        for (const ColumnId column : columns)
            candidates.push_back(takeFromMatch(column));

        std::vector<const Term*> later = std::exchange(m_pending, {});
        for (const Term& condition : match)
            m_pending.push_back(&condition);
        if (const std::optional<Term> equality = takeTie(columns))
            candidates.front() = xq::forEach("match", matchesOf(*equality, candidates, *columns.begin()));
        for (const Term* condition : std::exchange(m_pending, std::move(later)))
            candidates.push_back(xq::where(m_write(*condition)));
        const xq::Expr matches = candidates.back().kind == xq::Clause::Kind::Where
                                     ? xq::flwor(candidates, xq::variable("match"))
                                     : candidates.front().values.front();

        const std::string box = m_prolog.fresh(name + "_or_none");
        clauses.push_back(xq::forEach(box, xq::call("local:each-or-none", {matches})));
        clauses.push_back(xq::let("match", xq::members(xq::variable(box))));
        for (const ColumnId column : columns)
            add(takeFromMatch(column), column, clauses);
    }

    const Plan& m_plan;
    const Query& m_query;
    const SchemaTree& m_tree;
    const Join& m_join;
    Prolog& m_prolog;
    TermWriter m_write;
    std::vector<const Term*> m_pending;
    ColumnSet m_bound;
};

} // namespace

xq::Clauses clausesOf(const Plan& plan, const Join& join, Prolog& prolog)
{
    return JoinWriter(plan, join, prolog).write();
}

xq::Expr rowsOf(const Plan& plan, Prolog& prolog)
{
    xq::Exprs joins;
    for (const Join& join : plan.joins) {
        ColumnSet columns = plan.rowColumns();
        std::erase_if(columns, [&](ColumnId column) { return !join.binds(column); });
        joins.push_back(xq::flwor(clausesOf(plan, join, prolog), rowOf(plan.query, columns)));
    }
    return xq::sequence(std::move(joins));
}

xq::Expr variableOf(const Query& query, ColumnId column)
{
    return xq::tagged(tagOf(column), xq::variable(query.columns[column].name));
}

xq::Expr rowOf(const Query& query, const ColumnSet& columns)
{
    std::vector<std::pair<xq::Expr, xq::Expr>> entries;
    for (const ColumnId column : columns)
        entries.emplace_back(xq::string(query.columns[column].name), variableOf(query, column));
    return xq::map(std::move(entries));
}

xq::Expr cellOf(const Query& query, xq::Expr rows, ColumnId column)
{
    return xq::tagged(tagOf(column), xq::lookup(std::move(rows), xq::string(query.columns[column].name)));
}

} // namespace espalier::query
