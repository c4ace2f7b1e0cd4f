#include "project/detail/firing_reader.h"

#include <algorithm>

namespace espalier::detail {

ir::Program sourceSideOf(const ir::Program& mapping)
{
    auto bare = std::make_shared<schema::Schema>();
    bare->elements.push_back({.name = {{}, "nothing"}, .type = bare->types.size()});
    bare->types.emplace_back();
    bare->globalElements[bare->elements.back().name] = bare->elements.size() - 1;
    ir::Program side{.source = mapping.source,
                     .target = {{std::make_shared<const schema::Shapes>(bare), bare->elements.size() - 1}},
                     .rules = mapping.rules,
                     .spanOf = mapping.spanOf};
    for (ir::Rule& rule : side.rules) {
        rule.to = {};
        rule.to.nodes.front().scope = rule.firing;
        rule.misfits.clear();
        rule.replacements.clear();
        rule.targetConditions.clear();
    }
    return side;
}

void FiringReader::read(const Request& request, synthesis::Problem& problem, const Monitor& monitor)
{
    using synthesis::Value;
    m_exchange.reset();
    m_plan.reset();
    m_mapping = sourceSideOf(problem.mapping);
    for (std::size_t rule = 0; rule < m_mapping.rules.size(); ++rule) {
        // The columns are the last of its lets.
        ir::Rule& own = m_mapping.rules[rule];
        for (const synthesis::Column& column : problem.forms[rule].columns())
            own.scopes[own.firing].lets.push_back(
                *own.declare({"column", ir::Variable::Kind::Let, own.firing, 0, column.term, column.term}).variable());
    }
    m_plan.emplace(m_mapping, m_workspace.layoutFor(*m_mapping.source),
                   m_keepsLineage ? exchange::Plan::Keeps::Lineage : exchange::Plan::Keeps::Firings);
    m_plan->checks = {problem.mapping, nullptr, m_plan->projection};
    m_workspace.load(m_plan->projection, request.input, monitor);
    m_exchange.emplace(*m_plan, m_workspace.database(), request.parameters);

    m_rows.assign(m_mapping.rules.size(), {});
    std::unordered_map<exchange::Id, std::uint32_t> invented;
    for (std::size_t rule = 0; rule < m_mapping.rules.size(); ++rule) {
        monitor.progress(Stage::Chasing, static_cast<double>(rule) / static_cast<double>(m_mapping.rules.size()));
        m_exchange->match(rule, monitor);
        const exchange::ScopeTable& firings = m_plan->rules[rule].firings->rows();
        std::vector<Value> tuple(problem.forms[rule].columns().size());
        sql::Select all{.from = {firings.table}, .orderBy = {firings.table["node"]}};
        for (const ir::VariableId column :
             std::span(m_mapping.rules[rule].scopes[m_mapping.rules[rule].firing].lets).last(tuple.size()))
            all.outputs.push_back({firings.variables.at(column)});
        all.outputs.push_back({firings.table["node"]});
        for (sql::Cursor row = m_workspace.database().open(all); row.step();) {
            for (std::size_t column = 0; column < tuple.size(); ++column) {
                const sql::ValueView value = row[column];
                if (const auto* constant = std::get_if<std::string_view>(&value))
                    tuple[column] = problem.values.intern(*constant);
                else if (const auto* null = std::get_if<exchange::Id>(&value))
                    tuple[column] = {Value::Form::Invented, invented.try_emplace(*null, invented.size()).first->second};
                else
                    tuple[column] = {};
            }
            problem.fire(rule, tuple);
            if (m_keepsLineage)
                m_rows[rule].push_back(row.integer(tuple.size()));
        }
    }
}

std::vector<SourceNode> FiringReader::sources(std::size_t rule, std::size_t firing)
{
    std::vector<SourceNode> nodes;
    m_workspace.database().watch({});
    for (const exchange::Lineage::Match& match :
         exchange::Lineage(*m_plan, m_workspace.database()).matches({.rule = rule, .firing = m_rows[rule][firing]}))
        nodes.push_back({match.element, m_mapping.rules[rule].scopes[match.scope].pattern.pathTo(match.step),
                         m_workspace.lines().of(match.element)});
    return nodes;
}

std::set<std::size_t> FiringReader::firingsAt(std::size_t rule, std::int64_t element, const Monitor& monitor)
{
    m_workspace.database().watch(monitor.stop);
    std::set<std::size_t> firings;
    for (const exchange::Id row : exchange::Lineage(*m_plan, m_workspace.database()).firingsAt(rule, element))
        firings.insert(static_cast<std::size_t>(std::ranges::lower_bound(m_rows[rule], row) - m_rows[rule].begin()));
    return firings;
}

} // namespace espalier::detail
