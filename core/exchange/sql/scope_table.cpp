#include "exchange/sql/scope_table.h"

#include "exchange/sql/functions.h"

namespace espalier::exchange {
namespace {

template <typename Part>
auto partOfEach(const std::vector<ScopeJoin>& joins, const Part& part)
{
    std::vector<std::remove_cvref_t<std::invoke_result_t<Part, const ScopeJoin&>>> parts;
    std::ranges::transform(joins, std::back_inserter(parts), part);
    return parts;
}

std::string wishOf(const ir::Variable& variable)
{
    return !variable.name.empty() ? variable.name : variable.kind == ir::Variable::Kind::Matched ? "slot" : "part";
}

sql::ColumnType typeOf(const ir::Variable& variable)
{
    return variable.kind == ir::Variable::Kind::Matched && variable.use.type == ir::Type::Node ? sql::ColumnType::Id
                                                                                               : sql::ColumnType::Value;
}

bool takesMembers(const ir::Expr& expression)
{
    return expression.as<ir::Expr::Members>() || std::ranges::any_of(expression.operands, takesMembers);
}

} // namespace

ScopeTable::ScopeTable(const ir::Rule& rule, std::optional<ir::ScopeId> own, const std::string& name,
                       const std::vector<ScopeJoin>& joins, ScopeTable* before, Gatherer gather)
    : RowTable(name, partOfEach(joins, &ScopeJoin::select), joins.front().sameness.has_value()), scope(own),
      above(before), hasParent(joins.front().parent.has_value()), m_rule(rule), m_gather(std::move(gather))
{
    const ScopeJoin& first = joins.front();
    if (hasParent) {
        const sql::Expr parent = select(partOfEach(joins, [](const ScopeJoin& join) { return *join.parent; }), "parent",
                                        sql::ColumnType::Id);
        if (first.sameness)
            mergeBy(parent);
    }
    for (const auto& entry : first.variables) {
        const ir::VariableId id = entry.first;
        variables[id] = select(partOfEach(joins, [id](const ScopeJoin& join) { return join.variables.at(id); }),
                               wishOf(rule.variables[id]), typeOf(rule.variables[id]));
    }
    for (std::size_t i = 0; first.sameness && i < first.sameness->size(); ++i)
        mergeBy(select(partOfEach(joins, [i](const ScopeJoin& join) { return join.sameness->at(i); }), {}));
    for (const auto& [step, node] : first.nodes) {
        note({node}, nodeColumn(step));
        notedSteps.insert(step);
    }
}

sql::Expr ScopeTable::variable(ir::VariableId id)
{
    if (const auto known = variables.find(id); known != variables.end())
        return known->second;
    const ir::Variable& wanted = m_rule.variables[id];
    const ir::Scope* own = scope ? &m_rule.scopes[*scope] : nullptr;
    if (!own || !own->binds(id)) {
        const sql::Expr outer = above ? above->variable(id) : sql::null();
        return variables[id] =
                   outer.kind == sql::Expr::Kind::Column ? select({outer}, wishOf(wanted), typeOf(wanted)) : outer;
    }
    if (wanted.definition) {
        computeLets(id);
    } else if (wanted.kind == ir::Variable::Kind::Position) {
        const sql::Expr count = runningSum(sql::integer(1), hasParent, "count");
        variables[id] = compute(sql::infix("||", {sql::string(""), count}), "position");
    } else if (wanted.kind == ir::Variable::Kind::Gathered) {
        variables[id] = gather(above->value(m_rule.gatheredBy(id), wanted.name), wanted.name);
    }
    return variables[id];
}

/// In their order, so that a long chain of lets needs no deep recursion.
void ScopeTable::computeLets(ir::VariableId wanted)
{
    const std::vector<ir::VariableId>& lets = m_rule.scopes[*scope].lets;
    std::set<ir::VariableId> needed;
    for (std::vector open{wanted}; !open.empty();) {
        const ir::VariableId id = open.back();
        open.pop_back();
        if (!variables.contains(id) && std::ranges::binary_search(lets, id) && needed.insert(id).second)
            std::ranges::copy(m_rule.variables[id].definition->variables(), std::back_inserter(open));
    }
    for (const ir::VariableId id : needed) {
        const ir::Expr& definition = *m_rule.variables[id].definition;
        sql::Expr column =
            takesMembers(definition) ? m_gather(*this, definition) : value(definition, wishOf(m_rule.variables[id]));
        variables[id] = std::move(column);
    }
}

ExpressionCompiler ScopeTable::compiler()
{
    return {
        m_rule, variables, [this](sql::Expr part) { return compute(std::move(part), "part"); },
        [this](const ir::Expr& leaf) { return leaf.variable() ? variable(*leaf.variable()) : m_gather(*this, leaf); }};
}

sql::Expr ScopeTable::value(const ir::Expr& expression, const std::string& wish)
{
    return compute(compiler().value(expression), wish);
}

sql::Expr ScopeTable::condition(const ir::Expr& expression)
{
    constexpr std::size_t deepestGuard = 4;
    sql::Expr holds = compiler().condition(expression);
    return depthOf(holds) <= deepestGuard
               ? holds
               : sql::equal(compute(sql::when({holds}, sql::integer(1)), "holds"), sql::integer(1));
}

sql::Exprs samenessByValue(const ir::Rule& rule, const Bindings& variables)
{
    sql::Exprs keys;
    for (const auto& [id, value] : variables) {
        const ir::Type type = rule.variables[id].use.type;
        // NaN has no canonical spelling, and must not pass for a missing value.
        keys.push_back(type == ir::Type::Double ? sql::coalesce({canonicalOf(type, value), value})
                                                : canonicalOf(type, value));
    }
    return keys;
}

} // namespace espalier::exchange
