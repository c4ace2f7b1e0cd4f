#include "backend/xquery/rules/firings.h"

#include "backend/xquery/rules/matches.h"
#include "backend/xquery/script/record.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;

/// Writes the scopes of one loop into one FLWOR.
class StageWriter {
public:
    explicit StageWriter(const Terms& outer) : m_outer(outer), m_rule(outer.rule()), m_rows{{}, outer} {}

    Firings write(ir::ScopeId last, Exactness exactness)
    {
        for (const ir::ScopeId id : m_rule.stagesOf(last)) {
            const ir::Scope& scope = m_rule.scopes[id];
            if (scope.grouping || !scope.order.empty())
                arrange(id);
            else
                match(id, id == last && !scope.position ? exactness : Exactness::EachOnce);
            if (scope.position) {
                const std::string name = terms().take("position");
                add(count(name));
                terms().bindTo(*scope.position, {variable(name), ir::Type::Number});
            }
        }
        return std::move(m_rows);
    }

private:
    Terms& terms() { return m_rows.terms; }
    void add(Clause clause) { m_rows.clauses.push_back(std::move(clause)); }

    Typed computed(const ir::Expr& expression)
    {
        terms().bindLets(expression, m_rows.clauses);
        return terms()(expression);
    }

    void match(ir::ScopeId id, Exactness exactness)
    {
        const Terms before = terms().entering(id);
        Firings own = matchesOf(id, terms(), exactness);
        const auto takesAllRows = [](const Clause& each) {
            return each.kind == Clause::Kind::GroupBy || each.kind == Clause::Kind::OrderBy ||
                   each.kind == Clause::Kind::Count;
        };
        terms() = std::move(own.terms);
        if (m_rows.clauses.empty() || std::ranges::none_of(own.clauses, takesAllRows)) {
            std::ranges::move(own.clauses, std::back_inserter(m_rows.clauses));
            return;
        }
        terms().forgetLetsSince(before);
        Record found;
        Clauses unpacking;
        const std::string row = terms().take("row");
        for (const auto& [each, value] : terms().bindings()) {
            if (before.isBound(each) || (each < m_rule.variables.size() && !m_rule.scopes[id].binds(each)))
                continue;
            found.set(value.expr.text, value.expr);
            unpacking.push_back(let(value.expr.text, lookup(variable(row), string(value.expr.text))));
        }
        add(forEach(row, flwor(std::move(own.clauses), found.map())));
        std::ranges::move(unpacking, std::back_inserter(m_rows.clauses));
    }

    void arrange(ir::ScopeId id)
    {
        const ir::Scope& scope = m_rule.scopes[id];
        terms() = terms().entering(id);
        if (!scope.grouping)
            sort(scope.order);
        else if (scope.grouping->start)
            groupAtStarts(*scope.grouping);
        else
            groupByKeys(*scope.grouping);
        for (const ir::Expr& filter : scope.filters)
            add(where(computed(filter).expr));
    }

    void sort(const std::vector<ir::SortKey>& order)
    {
        std::vector<std::pair<Expr, std::string>> keys;
        for (const auto& [value, isDescending] : order) {
            Typed key = computed(value);
            keys.emplace_back(value.type == ir::Type::Node
                                  ? mapped(std::move(key.expr), call("local:document-order", {contextItem()}))
                                  : sortKeyOf(std::move(key), value.type),
                              isDescending ? "descending empty least" : "empty greatest");
        }
        add(orderBy(std::move(keys)));
    }

    /// After a group, only what is bound anew can be read.
    void forgetRows()
    {
        for (const auto& [id, value] : std::map(terms().bindings())) {
            if (!m_outer.isBound(id))
                terms().forget(id);
        }
    }

    /// Whether just one of the clauses binds it. Across a `group by`, Saxon mixes up variables of one name.
    [[nodiscard]] bool isOwnVariable(const Expr& expression) const
    {
        const auto bindsIt = [&](const Clause& each) {
            return !each.names.empty() && each.names.front() == expression.text;
        };
        return expression.kind == Expr::Kind::Variable && std::ranges::count_if(m_rows.clauses, bindsIt) == 1;
    }

    void groupByKeys(const ir::Grouping& grouping)
    {
        std::vector<std::pair<std::string, Expr>> keys;
        std::map<ir::VariableId, Typed> kept;
        Clauses firsts;
        for (const ir::Expr& key : grouping.keys) {
            const std::optional<ir::VariableId> id = key.unconverted().variable();
            if (id)
                terms().bindLet(*id, m_rows.clauses);
            const Expr value = computed(key).expr;
            const bool isItsOwnKey = isOwnVariable(value);
            keys.emplace_back(isItsOwnKey ? value.text : terms().take("key"), value);
            if (!id || !terms().isBound(*id))
                continue;
            const Expr& spelt = (kept[*id] = terms().bindings().at(*id)).expr;
            if (!isItsOwnKey && isOwnVariable(spelt))
                firsts.push_back(let(spelt.text, spelt[integer(1)]));
        }
        for (const auto& [id, each] : grouping.gathered) {
            Typed members = asText(computed(each));
            const auto isMembers = [&](const auto& other) { return other.second.expr.text == members.expr.text; };
            if (!isOwnVariable(members.expr) || std::ranges::any_of(kept, isMembers)) {
                const std::string name = terms().take(m_rule.variables[id].name + "-members");
                add(let(name, std::exchange(members.expr, variable(name))));
            }
            kept[id] = std::move(members);
        }
        const std::string row = terms().take("row");
        add(count(row));
        add(groupBy(std::move(keys)));
        add(orderBy({{variable(row)[integer(1)], ""}}));
        std::ranges::move(firsts, std::back_inserter(m_rows.clauses));
        forgetRows();
        for (auto& [id, value] : kept)
            terms().bindTo(id, std::move(value));
    }

    void groupAtStarts(const ir::Grouping& grouping)
    {
        Exprs row{computed(*grouping.start).expr};
        for (const auto& [id, each] : grouping.gathered)
            row.push_back(asText(computed(each)).expr);
        const Expr rows = flwor(std::exchange(m_rows.clauses, {}), array(std::move(row)));
        forgetRows();
        const std::string group = terms().take("group");
        add(forEach(group, call("local:groups-at-starts", {rows})));
        std::int64_t column = 1;
        for (const auto& [id, each] : grouping.gathered) {
            const std::string name = terms().take(m_rule.variables[id].name + "-members");
            add(let(name, lookup(members(variable(group)), integer(++column))));
            terms().bindTo(id, {variable(name), each.type == ir::Type::Node ? ir::Type::Node : ir::Type::Untyped});
        }
    }

    const Terms& m_outer;
    const ir::Rule& m_rule;
    Firings m_rows;
};

} // namespace

Firings rowsOf(ir::ScopeId last, const Terms& outer, Exactness exactness)
{
    return StageWriter(outer).write(last, exactness);
}

Expr loopOver(Clauses clauses, Expr result)
{
    while (result.kind == Expr::Kind::Conditional && result.operands[2].kind == Expr::Kind::Sequence &&
           result.operands[2].operands.empty()) {
        Exprs parts = std::exchange(result.operands, {});
        clauses.push_back(where(std::move(parts[0])));
        result = std::move(parts[1]);
    }
    return flwor(std::move(clauses), std::move(result));
}

void OuterLets::noteReading(const ir::Expr& expression, ir::ScopeId at)
{
    for (const ir::VariableId id : expression.variables()) {
        const ir::Variable& read = m_rule.variables[id];
        if (!read.definition)
            continue;
        if (m_rule.scopes[read.scope].parent != m_rule.scopes[at].parent)
            m_wanted.insert(id);
        if (m_seen.insert(id).second)
            noteReading(*read.definition, read.scope);
    }
}

void OuterLets::noteClauses(ir::ScopeId last)
{
    for (const ir::ScopeId stage : m_rule.stagesOf(last)) {
        for (const ir::Expr* each : m_rule.scopes[stage].expressions())
            noteReading(*each, stage);
    }
}

void OuterLets::bind(ir::ScopeId last, Firings& rows) const
{
    for (const ir::ScopeId stage : m_rule.stagesOf(last)) {
        for (const ir::VariableId id : m_rule.scopes[stage].lets) {
            if (m_wanted.contains(id) && rows.terms.isKnown(m_rule.variables[id].use))
                rows.terms.bindLet(id, rows.clauses);
        }
    }
}

std::vector<const ir::Expr*> expressionsOf(const ir::Emit& emit)
{
    std::vector<const ir::Expr*> all;
    if (emit.value)
        all.push_back(&emit.value->term);
    if (emit.condition)
        all.push_back(&*emit.condition);
    return all;
}

} // namespace espalier::backend::xq
