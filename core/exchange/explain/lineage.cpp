#include "exchange/explain/lineage.h"

#include "relational/join_planner.h"

#include <algorithm>
#include <utility>

namespace espalier::exchange {
namespace {

using ir::NodeId;
using ir::Rule;

using Feed = Firings::Feed;

/// Joins the rows of a table to its matches.
void addMatches(sql::Select& join, const ScopeTable& rows, bool startsAtMatches)
{
    const sql::Source& next = startsAtMatches ? rows.table : rows.matches;
    if (std::ranges::count(join.from, next.alias, &sql::Source::alias) > 0)
        return;
    join.from.push_back(next);
    for (const std::string& column : rows.linkColumns)
        join.where.push_back(sql::infix("IS", {rows.table[column], rows.matches[column]}));
}

/// Joins the rows of one table with the matches of another that belong to them, by way of the tables between.
sql::Select joinBetween(const ScopeTable& start, const ScopeTable& end)
{
    std::vector<const ScopeTable*> down;
    for (const ScopeTable* table = &end; table; table = table->above)
        down.insert(down.begin(), table);
    sql::Select join{.from = {start.table}};
    const ScopeTable* at = &start;
    for (; std::ranges::count(down, at) == 0; at = at->above) {
        addMatches(join, *at, false);
        join.from.push_back(at->above->table);
        std::ranges::copy(at->link, std::back_inserter(join.where));
    }
    for (auto next = std::next(std::ranges::find(down, at)); next != down.end(); ++next) {
        join.from.push_back((*next)->matches);
        std::ranges::copy((*next)->link, std::back_inserter(join.where));
        addMatches(join, **next, true);
    }
    addMatches(join, end, false);
    return join;
}

/// The steps whose nodes the value of an emit is made from.
std::vector<Feed> feedsOf(const Rule& rule, const Firings& firings, NodeId id)
{
    const ir::Emit& emit = rule.to.nodes[id];
    return emit.value ? firings.feedsOf(firings.tableOf(emit.scope), emit.value->term) : std::vector<Feed>();
}

/// The steps that give a loop its rows, the deepest first.
std::vector<Feed> stepsOf(const Rule& rule, const Firings& firings, ir::ScopeId loop)
{
    std::vector<Feed> all;
    for (const ir::ScopeId stage : rule.stagesOf(loop)) {
        for (const NodeId step : firings.tableOf(stage).notedSteps) {
            if (!rule.scopes[stage].pattern.nodes[step].isFolded)
                all.insert(all.begin(), {&firings.tableOf(stage), step});
        }
    }
    return all;
}

sql::Expr elementOf(const Feed& feed)
{
    return feed.table->matches[ScopeTable::nodeColumn(feed.step)];
}

sql::Cursor openIndexed(const sql::Select& query, sql::Database& database)
{
    for (const sql::CreateIndex& needed : sql::indexesFor(query))
        database.execute(needed);
    return database.open(query);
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
    const Rule& rule = m_plan.mapping.rules[*birth.rule];
    const Firings& firings = *m_plan.rules[*birth.rule].firings;
    const ir::Emit& emit = rule.to.nodes[birth.emit];
    const ScopeTable& rows = firings.tableOf(emit.scope);
    std::vector<Feed> feeds = feedsOf(rule, firings, birth.emit);
    // What is copied has its own node for a condition.
    if (emit.condition && !emit.value)
        feeds = firings.feedsOf(rows, *emit.condition);
    std::ranges::copy(stepsOf(rule, firings, emit.scope), std::back_inserter(feeds));
    std::vector<Match> found;
    for (const Feed& feed : feeds) {
        sql::Select query = joinBetween(rows, *feed.table);
        query.where.push_back(sql::equal(rows.table["node"], sql::integer(birth.firing)));
        query.outputs = {{elementOf(feed)}};
        query.limit = mostMatchesOfStep;
        for (sql::Cursor row = openIndexed(query, m_database); row.step();) {
            if (const Match match{*feed.table->scope, feed.step, row.integer(0)};
                match.element != 0 && std::ranges::count(found, match) == 0)
                found.push_back(match);
        }
    }
    return found;
}

std::vector<std::pair<ir::VariableId, sql::Value>> Lineage::bindings(const Birth& birth) const
{
    const Rule& rule = m_plan.mapping.rules[*birth.rule];
    const ScopeTable& rows = std::as_const(*m_plan.rules[*birth.rule].firings).tableOf(rule.to.nodes[birth.emit].scope);
    std::vector<ir::VariableId> variables = rows.scope == 0 ? rule.sourceVariables() : std::vector<ir::VariableId>();
    for (const auto& [id, column] : rows.scope == 0 ? Bindings() : rows.variables) {
        if (!rule.variables[id].name.empty())
            variables.push_back(id);
    }
    std::erase_if(variables, [&](ir::VariableId id) { return rule.variables[id].use.isSequence(); });
    sql::Select query{.from = {rows.table}, .where = {sql::equal(rows.table["node"], sql::integer(birth.firing))}};
    for (const ir::VariableId variable : variables)
        query.outputs.push_back({rows.variables.at(variable)});
    std::vector<std::pair<ir::VariableId, sql::Value>> found;
    for (sql::Cursor row = m_database.open(query); row.step();) {
        for (const ir::VariableId variable : variables)
            found.emplace_back(variable, sql::owned(row[found.size()]));
    }
    return found;
}

std::set<Id> Lineage::firingsAt(std::size_t rule, std::int64_t element) const
{
    const Rule& own = m_plan.mapping.rules[rule];
    const Firings& firings = *m_plan.rules[rule].firings;
    std::set<Id> rows;
    for (const Feed& feed : stepsOf(own, firings, own.firing)) {
        sql::Select query = joinBetween(firings.rows(), *feed.table);
        std::ranges::reverse(query.from);
        query.where.push_back(sql::equal(elementOf(feed), sql::integer(element)));
        query.outputs = {{firings.rows().table["node"]}};
        for (sql::Cursor row = openIndexed(query, m_database); row.step();)
            rows.insert(row.integer(0));
    }
    return rows;
}

std::set<std::pair<PlaceId, Id>> Lineage::destinations(std::int64_t element) const
{
    std::set<std::pair<PlaceId, Id>> found;
    for (std::size_t index = 0; index < m_plan.rules.size(); ++index) {
        const Rule& rule = m_plan.mapping.rules[index];
        const Firings& firings = *m_plan.rules[index].firings;
        // A step that feeds values went to them. Any other went to all that its rows made.
        std::map<std::tuple<const ScopeTable*, NodeId, ir::ScopeId>, std::set<NodeId>> made;
        for (NodeId emit = 1; emit < rule.to.nodes.size(); ++emit) {
            for (const Feed& feed : feedsOf(rule, firings, emit))
                made[{feed.table, feed.step, rule.to.nodes[emit].scope}].insert(emit);
        }
        for (const auto& [scope, fragment] : m_plan.rules[index].fragments) {
            for (const Feed& feed : stepsOf(rule, firings, scope)) {
                const ir::Step& step = rule.scopes[*feed.table->scope].pattern.nodes[feed.step];
                if (step.parent != ir::Pattern::document || step.axis != ir::Axis::Child ||
                    (step.origin && step.children.empty()))
                    made[{feed.table, feed.step, scope}];
            }
        }
        for (const auto& [way, emits] : made)
            addDestinations({std::get<0>(way), std::get<1>(way)}, element, index, std::get<2>(way), emits, found);
    }
    return found;
}

void Lineage::addDestinations(const Feed& feed, std::int64_t element, std::size_t rule, ir::ScopeId scope,
                              const std::set<NodeId>& emits, std::set<std::pair<PlaceId, Id>>& found) const
{
    const sql::Expr isMatched = sql::equal(elementOf(feed), sql::integer(element));
    if (!m_database.open(anyRow(feed.table->matches, {isMatched})).step())
        return;
    const sql::Source log = sql::table(origins);
    const ScopeTable& rows = std::as_const(*m_plan.rules[rule].firings).tableOf(scope);
    sql::Select query = joinBetween(rows, *feed.table);
    query.where.insert(query.where.end(), {isMatched, sql::equal(log["firing"], rows.table["node"]),
                                           sql::equal(log["rule"], number(rule))});
    std::ranges::reverse(query.from);
    query.from.push_back(log);
    query.outputs = {{log["place"]}, {log["holder"]}, {log["emit"]}};
    for (sql::Cursor row = openIndexed(query, m_database); row.step();) {
        const auto emit = static_cast<NodeId>(row.integer(2));
        if (emits.empty()
                ? row.integer(0) != TargetTree::root && m_plan.mapping.rules[rule].to.nodes[emit].scope == scope
                : emits.contains(emit))
            found.emplace(row.integer(0), row.integer(1));
    }
}

} // namespace espalier::exchange
