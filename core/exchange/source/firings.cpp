#include "exchange/source/firings.h"

#include "exchange/sql/functions.h"
#include "relational/join_planner.h"

namespace espalier::exchange {

Firings::Firings(const ir::Rule& rule, std::string stem, bool withLineage, storage::Projection& projection)
    : m_rule(rule), m_stem(std::move(stem)), m_withLineage(withLineage), m_projection(projection)
{
}

ScopeTable& Firings::tableOf(ir::ScopeId loop)
{
    if (const auto known = m_loops.find(loop); known != m_loops.end())
        return *known->second;
    const std::optional<ir::ScopeId> above = m_rule.scopes[loop].above();
    ScopeTable& table = open(loop, above ? &tableOf(*above) : nullptr);
    return *(m_loops[loop] = &table);
}

ScopeTable& Firings::add(std::optional<ir::ScopeId> scope, const ScopeJoin& join, ScopeTable* above)
{
    const std::string name =
        m_tables.empty() ? m_stem : m_stem + (scope ? "$scope" : "$context") + std::to_string(m_tables.size() + 1);
    return *m_tables.emplace_back(std::make_unique<ScopeTable>(m_rule, scope, name, std::vector{join}, above,
                                                               std::bind_front(&Firings::gather, this)));
}

ScopeTable& Firings::open(ir::ScopeId id, ScopeTable* above)
{
    const ir::Scope& scope = m_rule.scopes[id];
    const bool arranges = scope.grouping || !scope.order.empty();
    ir::Exprs early;
    ir::Exprs late;
    for (const ir::Expr& filter : scope.filters)
        (!arranges && fitsInJoin(filter, m_rule, id) ? early : late).push_back(filter);
    PatternJoin join = arranges ? PatternJoin{arranging(scope, *above)} : matching(id, above, std::move(early));
    if (above && (!scope.input || above->hasParent))
        join.parent = above->table[scope.input ? "parent" : "node"];
    if (join.sameness && scope.input && !arranges)
        join.sameness->push_back(above->table["node"]);
    ScopeTable& table = add(id, join, above);
    if (scope.input && m_withLineage)
        table.note({above->table["node"]}, "row$above");
    if (above)
        table.link = {sql::equal(table.matches[scope.input ? "row$above" : "parent"], above->table["node"])};
    m_joins.emplace(&table, std::move(join));
    for (const ir::Expr& filter : late)
        table.keepOnly(table.compiler().condition(filter));
    return table;
}

PatternJoin Firings::matching(ir::ScopeId id, ScopeTable* above, ir::Exprs conditions)
{
    const ir::Scope& scope = m_rule.scopes[id];
    PatternRequest request{m_rule, scope.pattern, std::move(conditions), {}, m_withLineage, id};
    std::vector<ir::VariableId> open;
    for (const ir::Expr& condition : request.conditions)
        std::ranges::copy(condition.variables(), std::back_inserter(open));
    for (const ir::Step& step : scope.pattern.nodes) {
        for (const std::optional<ir::Expr>& each : {step.test, step.origin})
            std::ranges::copy(each ? each->variables() : std::vector<ir::VariableId>(), std::back_inserter(open));
        if (step.alias)
            open.push_back(*step.alias);
    }
    for (std::size_t i = 0; i < open.size() && above; ++i) {
        if (!scope.binds(open[i]))
            request.known[open[i]] = above->variable(open[i]);
        else if (const std::optional<ir::Expr>& definition = m_rule.variables[open[i]].definition)
            std::ranges::copy(definition->variables(), std::back_inserter(open));
    }
    for (ir::NodeId step = 1; step < scope.pattern.nodes.size(); ++step) {
        const std::optional<ir::Expr>& origin = scope.pattern.nodes[step].origin;
        if (!origin || origin->type != ir::Type::Node)
            continue;
        SourceSteps::Start& start = request.starts[step];
        start.members = seatsOf(*origin);
        if (const auto node = request.known.find(origin->variable().value_or(m_rule.variables.size()));
            node != request.known.end() && !origin->isSequence())
            start.nodes = {
                .distinct = true, .outputs = {{node->second, "node", sql::ColumnType::Id}}, .from = {above->table}};
    }
    if (above)
        request.outer = above->table;
    request.stem = m_tables.empty() ? m_stem : m_stem + "$scope" + std::to_string(m_tables.size() + 1);
    PatternJoin join = inlinePattern(request, m_projection);
    for (const auto& [variable, seats] : join.seats)
        m_seats[variable].insert(seats.begin(), seats.end());
    return join;
}

ScopeJoin Firings::arranging(const ir::Scope& scope, ScopeTable& input)
{
    ScopeJoin join{{.from = {input.table}}};
    sql::Exprs& order = join.select.orderBy;
    if (input.hasParent && !scope.order.empty())
        order.push_back(input.table["parent"]);
    for (const ir::SortKey& key : scope.order) {
        const sql::Expr value = input.value(key.value, "key");
        if (value.kind != sql::Expr::Kind::Column)
            continue;
        const sql::Expr sorted = sortKeyOf(key.value.type, value);
        if (key.value.mayBeMissing())
            order.push_back(sql::isAbsent(value));
        order.push_back(key.isDescending ? sql::descending(sorted) : sorted);
    }
    order.push_back(input.table["node"]);
    if (!scope.grouping)
        return join;
    join.sameness.emplace();
    for (const ir::Expr& key : scope.grouping->keys)
        join.sameness->push_back(input.value(key, "key"));
    if (const std::optional<ir::Expr>& start = scope.grouping->start)
        join.sameness = {input.runningSum(sql::when({input.condition(*start)}, sql::integer(1), sql::integer(0)),
                                          input.hasParent, "starts")};
    return join;
}

/// Where many rows have the same variables for it, the expression is computed once for each that differ.
sql::Expr Firings::gather(ScopeTable& owner, const ir::Expr& expression)
{
    if (singlesOutRows(owner, expression))
        return expression.as<ir::Expr::Members>() ? gatherMembers(owner, expression) : owner.value(expression, "total");
    ScopeJoin distinct{{.distinct = true, .from = {owner.table}}};
    for (const ir::VariableId id : expression.variables())
        distinct.variables[id] = owner.variable(id);
    ScopeTable& contexts = add(std::nullopt, distinct, &owner);
    for (const auto& [id, column] : distinct.variables)
        contexts.link.push_back(sql::infix("IS", {contexts.variables.at(id), column}));
    const sql::Expr result = contexts.value(expression, "total");
    for (const Sequence& sequence : m_sequences[&contexts])
        m_sequences[&owner].push_back({sequence.members, sequence.last, {}});
    owner.await([this, &contexts] { return fillingOf(contexts); });
    return owner.receive(result, contexts.table, contexts.link, "total");
}

sql::Expr Firings::gatherMembers(ScopeTable& owner, const ir::Expr& sequence)
{
    const ir::Expr::Members& members = *sequence.as<ir::Expr::Members>();
    for (const Sequence& known : m_sequences[&owner]) {
        if (known.members == members && known.column != sql::null())
            return known.column;
    }
    std::vector<const ScopeTable*> stages;
    ScopeTable* last = &owner;
    for (const ir::ScopeId stage : m_rule.stagesOf(members.scope))
        stages.push_back(last = &open(stage, last));
    const sql::Expr member = last->variable(members.member);
    for (const ScopeTable* stage : stages)
        owner.await([this, stage] { return fillingOf(*stage); });
    const sql::Expr all =
        sequence.isSequence() ? sql::gathered(member, last->table["node"]) : sql::call("min", {member});
    const sql::Source byRow = sql::derived({.outputs = {{last->table["parent"], "parent"}, {all, "members"}},
                                            .from = {last->table},
                                            .groupBy = {last->table["parent"]}},
                                           "gathered");
    sql::Expr column =
        owner.receive(byRow["members"], byRow, {sql::equal(owner.table["node"], byRow["parent"])}, "members");
    m_sequences[&owner].push_back({members, last, column});
    return column;
}

bool Firings::singlesOutRows(const ScopeTable& table, const ir::Expr& expression) const
{
    if (!table.scope)
        return true;
    const ir::Pattern& pattern = m_rule.scopes[*table.scope].pattern;
    std::set<ir::VariableId> given;
    for (const ir::VariableId id : m_rule.inputsOf(expression)) {
        given.insert(id);
        // What is folded under a node belongs to that node alone.
        const ir::Variable& variable = m_rule.variables[id];
        if (variable.kind != ir::Variable::Kind::Matched || variable.use.type != ir::Type::Node ||
            !m_rule.scopes[*table.scope].binds(id))
            continue;
        ir::NodeId step = variable.step;
        while (pattern.nodes[step].isFolded)
            step = pattern.nodes[step].parent;
        given.insert(pattern.nodes[step].alias.value_or(id));
    }
    return std::ranges::all_of(m_joins.at(&table).deciders, [&](const std::set<ir::VariableId>& deciders) {
        return std::ranges::find_first_of(deciders, given) != deciders.end();
    });
}

std::set<storage::MemberId> Firings::seatsOf(const ir::Expr& nodes) const
{
    if (const auto* sequence = nodes.as<ir::Expr::Members>())
        return seatsOf(m_rule.variables[sequence->member].use);
    std::set<storage::MemberId> all;
    if (const std::optional<ir::VariableId> id = nodes.variable()) {
        const ir::Variable& variable = m_rule.variables[*id];
        if (variable.kind == ir::Variable::Kind::Gathered)
            return seatsOf(m_rule.gatheredBy(*id));
        return variable.definition ? seatsOf(*variable.definition) : m_seats.contains(*id) ? m_seats.at(*id) : all;
    }
    for (const ir::Expr& operand : nodes.operands) {
        if (operand.type == ir::Type::Node)
            all.merge(seatsOf(operand));
    }
    return all;
}

Procedure Firings::fillingOf(const ScopeTable& table) const
{
    Procedure program;
    if (const auto join = m_joins.find(&table); join != m_joins.end() && table.above)
        program = join->second.preparation;
    program.append(table.filling());
    return program;
}

Procedure Firings::filling() const
{
    Procedure program;
    for (const auto& [scope, table] : m_loops)
        program.append(fillingOf(*table));
    return program;
}

bool Firings::areToldApart(const ScopeTable& table, const sql::Exprs& columns) const
{
    const auto isAmong = [&](ir::VariableId variable) {
        return table.variables.contains(variable) && std::ranges::count(columns, table.variables.at(variable)) > 0;
    };
    return !table.above && std::ranges::all_of(m_joins.at(&table).deciders, [&](const auto& deciders) {
        return std::ranges::any_of(deciders, isAmong);
    });
}

std::vector<Firings::Feed> Firings::feedsOf(const ScopeTable& table, const ir::Expr& expression) const
{
    std::set<std::pair<const ScopeTable*, ir::VariableId>> seen;
    std::vector<Feed> found;
    addFeeds(table, expression, seen, found);
    return found;
}

void Firings::addFeeds(const ScopeTable& table, const ir::Expr& expression,
                       std::set<std::pair<const ScopeTable*, ir::VariableId>>& seen, std::vector<Feed>& found) const
{
    if (const auto* members = expression.as<ir::Expr::Members>()) {
        for (const Sequence& sequence :
             m_sequences.contains(&table) ? std::span(m_sequences.at(&table)) : std::span<const Sequence>()) {
            if (sequence.members == *members)
                addFeeds(*sequence.last, m_rule.variables[members->member].use, seen, found);
        }
        return;
    }
    for (const ir::Expr& operand : expression.operands)
        addFeeds(table, operand, seen, found);
    const std::optional<ir::VariableId> id = expression.variable();
    const ScopeTable* owner = &table;
    while (id && owner && !(owner->scope && m_rule.scopes[*owner->scope].binds(*id)))
        owner = owner->above;
    if (!id || !owner || !seen.emplace(owner, *id).second)
        return;
    const ir::Variable& variable = m_rule.variables[*id];
    const ir::Scope& scope = m_rule.scopes[*owner->scope];
    if (variable.definition)
        addFeeds(*owner, *variable.definition, seen, found);
    if (variable.kind == ir::Variable::Kind::Gathered)
        addFeeds(*owner->above, m_rule.gatheredBy(*id), seen, found);
    for (ir::NodeId step = scope.pattern.nodes.size(); step-- > 1;) {
        const ir::Step& node = scope.pattern.nodes[step];
        if (node.alias != id && node.valueVariable() != id && !(node.value && node.slot == id))
            continue;
        if (owner->notedSteps.contains(step))
            found.push_back({owner, step});
        else if (node.origin)
            addFeeds(*owner->above, *node.origin, seen, found);
    }
}

std::optional<Diagnostic> crossProductWarning(const ir::Rule& rule, const Firings& firings, sql::Engine& database)
{
    constexpr double alarmingRows = 5e6;
    constexpr double alarmingGrowth = 20;
    const std::vector<FanOut>& fanOuts = firings.source().fanOuts;
    if (fanOuts.size() < 2)
        return std::nullopt;
    const auto sizeOf = [&](const std::string& table) {
        return static_cast<double>(database.integer({.outputs = {{sql::call("count")}}, .from = {sql::table(table)}}));
    };
    const auto anchorsOf = [&](const FanOut& fanOut) {
        return fanOut.anchor.empty() ? 1 : std::max(sizeOf(fanOut.anchor), 1.0);
    };
    // Whole tables are counted at once, and mostly show that there is no danger.
    double unfiltered = 1;
    for (const FanOut& fanOut : fanOuts)
        unfiltered *= sizeOf(fanOut.rows.from.front().table) / anchorsOf(fanOut);
    if (unfiltered < alarmingRows)
        return std::nullopt;
    double estimate = 1;
    double largest = 0;
    for (const FanOut& fanOut : fanOuts) {
        for (const sql::CreateIndex& index : sql::indexesFor(fanOut.rows))
            database.execute(index);
        const auto rows = static_cast<double>(database.integer(fanOut.rows));
        estimate *= rows / anchorsOf(fanOut);
        largest = std::max(largest, rows);
    }
    if (estimate < alarmingRows || estimate < alarmingGrowth * largest)
        return std::nullopt;
    return warning(
        "cross-product", rule.where,
        text("rule %1 is a cross product: it tries about %2 million combinations of nodes that nothing joins",
             rule.name, static_cast<std::int64_t>(std::min(estimate / 1e6, 1e18))),
        text("use one variable in both parts to join them, or write a rule for each part"));
}

} // namespace espalier::exchange
