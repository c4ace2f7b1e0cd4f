#include "exchange/explain/lineage.h"

#include "relational/join_planner.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::NodeId;
using ir::Rule;

/// Whether a step of `from` binds a variable that the value of a step of `to` is made from.
bool feeds(const Rule& rule, NodeId sourceStep, NodeId targetStep)
{
    const std::optional<ir::NodeValue>& value = rule.to.nodes[targetStep].value;
    const ir::Step& source = rule.from().pattern.nodes[sourceStep];
    return value && std::ranges::any_of(rule.inputsOf(value->term), [&](ir::VariableId used) {
               return used == source.alias || used == source.valueVariable();
           });
}

/// Joins each firing, as `firing`, with its matches, as `match`.
sql::Select firingsWithMatches(const Firings& firings)
{
    const sql::Source firing = sql::table(firings.table.table, "firing");
    const sql::Source match = sql::table(firings.matches.table, "match");
    sql::Select join{.from = {firing, match}};
    for (const std::string& column : firings.linkColumns)
        join.where.push_back(sql::infix(column == "node" ? "=" : "IS", {firing[column], match[column]}));
    return join;
}

sql::Select birthsWhere(sql::Exprs conditions)
{
    const sql::Source log = sql::table(origins);
    return {.outputs = {{log["id"]}, {log["place"]}, {log["cause"]}, {log["rule"]}, {log["firing"]}, {log["emit"]}},
            .from = {log},
            .where = std::move(conditions),
            .orderBy = {log["id"]}};
}

std::vector<Lineage::Birth> read(const sql::Select& births, sql::Database& database)
{
    std::vector<Lineage::Birth> found;
    for (sql::Cursor row = database.open(births); row.step();) {
        const auto index = [&](std::size_t column) { return static_cast<std::size_t>(row.integer(column)); };
        found.push_back({row.integer(0), index(1), index(2), row.isNull(3) ? std::nullopt : std::optional(index(3)),
                         row.integer(4), index(5)});
    }
    return found;
}

} // namespace

std::vector<Lineage::Birth> Lineage::births(PlaceId place, Id row, std::size_t most) const
{
    const sql::Source log = sql::table(origins);
    sql::Select query =
        birthsWhere({sql::equal(log["holder"], sql::integer(row)), sql::equal(log["place"], number(place))});
    query.limit = static_cast<std::int64_t>(std::min<std::size_t>(most, ids::firstAdded));
    return read(query, m_database);
}

std::optional<Lineage::Birth> Lineage::birthOf(const Site& site) const
{
    const sql::Source log = sql::table(origins);
    const sql::Expr isElsewhere = sql::differ(log["place"], number(site.place));
    std::vector<Birth> found = site.value ? std::vector<Birth>() : births(site.place, site.row, 1);
    if (site.value) {
        sql::Select query = birthsWhere({sql::equal(log["value"], sql::string(*site.value))});
        query.orderBy = {sql::infix(">=", {log["id"], sql::integer(ids::firstAdded)}), isElsewhere,
                         sql::differ(log["holder"], sql::integer(site.row)), log["id"]};
        query.limit = 1;
        found = read(query, m_database);
    }
    return found.empty() ? std::nullopt : std::optional(found.front());
}

std::vector<Lineage::Match> Lineage::matches(const Birth& birth) const
{
    constexpr std::int64_t mostMatches = 20;
    const Rule& rule = m_plan.mapping.rules[*birth.rule];
    const Firings& firings = m_plan.rules[*birth.rule].firings;
    sql::Select query = firingsWithMatches(firings);
    query.where.push_back(sql::equal(sql::column("firing", "node"), sql::integer(birth.firing)));
    query.limit = mostMatches;
    std::vector<NodeId> steps;
    for (const auto& [step, node] : firings.source.nodes) {
        steps.push_back(step);
        query.outputs.push_back({sql::column("match", ScopeTable::nodeColumn(step))});
    }
    std::vector<Match> found;
    for (sql::Cursor row = m_database.open(query); row.step();) {
        // The deepest steps say the most.
        for (std::size_t i = steps.size(); i-- > 0;) {
            if (const Match match{steps[i], row.integer(i)};
                match.element != 0 && std::ranges::count(found, match) == 0)
                found.push_back(match);
        }
    }
    std::stable_partition(found.begin(), found.end(),
                          [&](const Match& match) { return feeds(rule, match.step, birth.emit); });
    return found;
}

std::vector<std::pair<ir::VariableId, sql::Value>> Lineage::bindings(const Birth& birth) const
{
    const Firings& firings = m_plan.rules[*birth.rule].firings;
    const std::vector<ir::VariableId> variables = m_plan.mapping.rules[*birth.rule].sourceVariables();
    sql::Select query{.from = {firings.table},
                      .where = {sql::equal(firings.table["node"], sql::integer(birth.firing))}};
    for (const ir::VariableId variable : variables)
        query.outputs.push_back({firings.variables.at(variable)});
    std::vector<std::pair<ir::VariableId, sql::Value>> found;
    for (sql::Cursor row = m_database.open(query); row.step();) {
        for (const ir::VariableId variable : variables)
            found.emplace_back(variable, sql::owned(row[found.size()]));
    }
    return found;
}

std::set<Id> Lineage::firingsAt(std::size_t rule, std::int64_t element) const
{
    const Firings& firings = m_plan.rules[rule].firings;
    sql::Select query = firingsWithMatches(firings);
    std::ranges::reverse(query.from);
    sql::Exprs isMatched;
    for (const auto& [step, node] : firings.source.nodes)
        isMatched.push_back(sql::equal(sql::column("match", ScopeTable::nodeColumn(step)), sql::integer(element)));
    query.where.push_back(sql::anyOf(std::move(isMatched)));
    query.outputs = {{sql::column("firing", "node")}};
    std::set<Id> rows;
    for (sql::Cursor row = m_database.open(query); row.step();)
        rows.insert(row.integer(0));
    return rows;
}

std::set<std::pair<PlaceId, Id>> Lineage::destinations(std::int64_t element) const
{
    const sql::Source log = sql::table(origins);
    std::set<std::pair<PlaceId, Id>> found;
    for (std::size_t index = 0; index < m_plan.rules.size(); ++index) {
        const Rule& rule = m_plan.mapping.rules[index];
        for (const auto& [step, node] : m_plan.rules[index].firings.source.nodes) {
            // A step that feeds values went to them. Any other went to all that its firings made.
            std::set<NodeId> fed;
            for (NodeId made = 1; made < rule.to.nodes.size(); ++made) {
                if (feeds(rule, step, made))
                    fed.insert(made);
            }
            if (fed.empty() && rule.from().pattern.nodes[step].parent == ir::Pattern::document &&
                rule.from().pattern.nodes[step].axis == ir::Axis::Child)
                continue;
            sql::Select query = firingsWithMatches(m_plan.rules[index].firings);
            std::ranges::reverse(query.from);
            query.from.push_back(log);
            query.where.insert(query.where.end(),
                               {sql::equal(sql::column("match", ScopeTable::nodeColumn(step)), sql::integer(element)),
                                sql::equal(log["firing"], sql::column("firing", "node")),
                                sql::equal(log["rule"], number(index))});
            query.outputs = {{log["place"]}, {log["holder"]}, {log["emit"]}};
            for (const sql::CreateIndex& needed : sql::indexesFor(query))
                m_database.execute(needed);
            for (sql::Cursor row = m_database.open(query); row.step();) {
                if (fed.empty() ? row.integer(0) != TargetTree::root
                                : fed.contains(static_cast<NodeId>(row.integer(2))))
                    found.emplace(row.integer(0), row.integer(1));
            }
        }
    }
    return found;
}

} // namespace espalier::exchange
