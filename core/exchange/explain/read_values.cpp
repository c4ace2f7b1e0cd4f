#include "exchange/explain/read_values.h"

#include "exchange/explain/tested_values.h"
#include "relational/join_planner.h"

#include <deque>

namespace espalier::exchange {

bool IdSet::insert(Id id)
{
    if (contains(id))
        return false;
    m_isMember.resize(std::max(m_isMember.size(), static_cast<std::size_t>(id) + 1));
    m_isMember[static_cast<std::size_t>(id)] = true;
    m_members.push_back(id);
    return true;
}

bool IdSet::contains(Id id) const
{
    return static_cast<std::size_t>(id) < m_isMember.size() && m_isMember[static_cast<std::size_t>(id)];
}

void ReadValues::add(const ir::Step& step, Id element)
{
    using Facet = ir::Step::Facet;
    // TextBefore is the parent's, and a copy that takes it also takes the parent's TextAtEnd.
    if (step.facet == Facet::OwnText || step.facet == Facet::TextAtEnd)
        ownText.insert(element);
    else if (step.facet == Facet::None)
        (step.isAttribute ? attributes[*step.name.local][step.name.uri] : allText).insert(element);
}

bool ReadValues::hasAttribute(Id element, const xml::NameView& name) const
{
    const auto named = attributes.find(name.local);
    return named != attributes.end() && std::ranges::any_of(named->second, [&](const auto& entry) {
               return (!entry.first || *entry.first == name.uri) && entry.second.contains(element);
           });
}

/// A demand is planned before any table is filled, as it may ask for columns. Afterwards it is called with the rows at
/// which something is needed, and hands them on until they reach a step.
class RuleReading::Demands {
public:
    Demands(ir::Rule rule, const std::string& stem, storage::Projection& projection)
        : m_rule(std::move(rule)), m_firings(m_rule, stem, true, projection)
    {
        ScopeTable& firings = m_firings.tableOf(m_rule.firing);
        std::vector<Demand> parts{ofChildren(ir::EmitTree::document)};
        for (const ir::Expr& condition : m_rule.targetConditions)
            parts.push_back(of(firings, condition, Interest::Value));
        m_ofFirings = each(std::move(parts));
        for (ScopeTable* stage = &firings; stage; stage = stage->above)
            m_ofStages.emplace_back(stage, entering(*stage));
        planProbes();
    }

    std::size_t addTo(ReadValues& read, sql::Engine& engine)
    {
        m_read = &read;
        m_engine = &engine;
        m_firings.source().preparation.execute(engine);
        m_firings.filling().execute(engine);
        IdSet document;
        document.insert(1);
        for (const auto& [stage, demand] : m_ofStages)
            demand(stage->above ? rowsOf(*stage->above) : document);
        const IdSet firings = rowsOf(m_firings.rows());
        m_ofFirings(firings);
        for (const Probe& probe : m_probes) {
            if (probe.isReached)
                noteValues(*probe.table, probe.route.nodes.size() - 1, rowsOf(*probe.table));
        }
        return firings.members().size();
    }

private:
    using Demand = std::function<void(const IdSet& rows)>;
    using Pairs = std::vector<std::pair<Id, Id>>;
    enum class Pick { All, First, Last };

    /// The nodes that a test looks at, as a scope of their own.
    struct Probe {
        ir::Pattern route;
        const ScopeTable* table = nullptr;
        bool isReached = false;
    };

    /// A demand that many others lead to, and the rows that it has had.
    struct Shared {
        Demand demand;
        IdSet done;

        [[nodiscard]] Demand once()
        {
            return [this](const IdSet& rows) {
                IdSet fresh;
                for (const Id row : rows.members()) {
                    if (done.insert(row))
                        fresh.insert(row);
                }
                if (!fresh.empty())
                    demand(fresh);
            };
        }
    };

    static Demand each(std::vector<Demand> parts)
    {
        return [parts = std::move(parts)](const IdSet& rows) {
            for (const Demand& part : rows.empty() ? std::span<const Demand>() : std::span(parts))
                part(rows);
        };
    }

    Demand where(ScopeTable& table, const ir::Expr& condition, Demand then, Demand otherwise = each({}))
    {
        return [this, &table, holds = table.condition(condition), then = std::move(then),
                otherwise = std::move(otherwise)](const IdSet& rows) {
            const IdSet holding = rowsOf(table, {holds});
            IdSet yes;
            IdSet no;
            for (const Id row : rows.members())
                (holding.contains(row) ? yes : no).insert(row);
            then(yes);
            otherwise(no);
        };
    }

    /// From rows of the table to those above that they were made of.
    Demand upFrom(const ScopeTable& table, Demand next)
    {
        return [this, &table, next = std::move(next)](const IdSet& rows) {
            IdSet reached;
            for (const auto& [own, above] : linksOf(table)) {
                if (rows.contains(own))
                    reached.insert(above);
            }
            next(reached);
        };
    }

    /// From rows of `outer` to theirs in `inner`, with what the scopes on the way read.
    Demand down(const ScopeTable& outer, ScopeTable& inner, Demand next)
    {
        for (ScopeTable* table = &inner; table != &outer; table = table->above) {
            Demand step = [this, table, next](const IdSet& rows) {
                IdSet reached;
                for (const auto& [own, above] : linksOf(*table)) {
                    if (rows.contains(above))
                        reached.insert(own);
                }
                next(reached);
            };
            next = each({entering(*table), std::move(step)});
        }
        return next;
    }

    /// Keeps one row of each group. The pairs have a group and a row.
    static Demand picking(Pick pick, std::function<Pairs()> groups, Demand next)
    {
        return [pick, groups = std::move(groups), next = std::move(next)](const IdSet& rows) {
            std::map<Id, Id> picked;
            for (const auto& [group, row] : groups()) {
                if (!rows.contains(row))
                    continue;
                Id& best = picked.try_emplace(group, row).first->second;
                best = pick == Pick::First ? std::min(best, row) : std::max(best, row);
            }
            IdSet kept;
            for (const auto& [group, row] : picked)
                kept.insert(row);
            next(kept);
        };
    }

    Demand ofChildren(ir::NodeId parent)
    {
        const ir::Emit& own = m_rule.to.nodes[parent];
        std::vector<Demand> parts;
        for (const ir::NodeId child : own.children)
            parts.push_back(
                down(m_firings.tableOf(own.scope), m_firings.tableOf(m_rule.to.nodes[child].scope), ofEmit(child)));
        return each(std::move(parts));
    }

    Demand ofEmit(ir::NodeId id)
    {
        const ir::Emit& emit = m_rule.to.nodes[id];
        ScopeTable& table = m_firings.tableOf(emit.scope);
        Demand demand = ofChildren(id);
        if (emit.identity)
            demand = each({of(table, *emit.identity, Interest::Value), demand});
        if (emit.value && emit.value->term.mayBeMissing() && !emit.children.empty())
            demand = where(table, ir::isPresent(emit.value->term), demand);
        if (emit.value)
            demand = each({of(table, emit.value->term, Interest::Value), demand});
        if (emit.condition)
            demand = each({of(table, *emit.condition, Interest::Value), where(table, *emit.condition, demand)});
        return demand;
    }

    Demand of(ScopeTable& table, const ir::Expr& expression, Interest interest, Pick pick = Pick::All)
    {
        if (const std::optional<ir::VariableId> id = expression.variable())
            return ofVariable(table, *id, interest, pick);
        if (expression.as<ir::Expr::Members>())
            return ofMembers(table, expression, interest, pick);
        const Pick passed = expression.calls("first") ? Pick::First : expression.calls("last") ? Pick::Last : Pick::All;
        std::vector<Demand> parts;
        for (const ir::Expr& operand : expression.operands)
            parts.push_back(of(table, operand, interestIn(expression, parts.size(), interest), passed));
        if (expression.calls(ir::Evaluation::If))
            return each({parts[0], where(table, expression.operands[0], parts[1], parts[2])});
        for (; expression.calls(ir::Evaluation::Coalesce) && parts.size() > 1; parts.pop_back()) {
            const std::size_t before = parts.size() - 2;
            parts[before] =
                each({parts[before], where(table, ir::isMissing(expression.operands[before]), parts.back())});
        }
        return each(std::move(parts));
    }

    [[nodiscard]] bool binds(const ScopeTable& table, ir::VariableId id) const
    {
        return table.scope && m_rule.scopes[*table.scope].binds(id);
    }

    Demand ofVariable(ScopeTable& table, ir::VariableId id, Interest interest, Pick pick = Pick::All)
    {
        const auto [known, isNew] = m_variables.try_emplace({&table, id, interest, pick});
        if (isNew && binds(table, id))
            known->second.demand = ofOwnVariable(table, id, interest, pick);
        else if (isNew)
            known->second.demand = table.above ? upFrom(table, ofVariable(*table.above, id, interest, pick)) : each({});
        return known->second.once();
    }

    Demand ofOwnVariable(ScopeTable& table, ir::VariableId id, Interest interest, Pick pick)
    {
        const ir::Variable& variable = m_rule.variables[id];
        if (variable.definition) {
            table.variable(id);
            return of(table, *variable.definition, interest, pick);
        }
        if (variable.kind == ir::Variable::Kind::Gathered) {
            const ir::Expr& member = m_rule.gatheredBy(id);
            return upFrom(table,
                          ofPicked(*table.above, member, interest, pick, [this, &table] { return linksOf(table); }));
        }
        if (variable.kind != ir::Variable::Kind::Matched || variable.use.type == ir::Type::Node ||
            interest == Interest::Presence)
            return each({});
        if (table.notedSteps.contains(variable.step))
            return [this, &table, step = variable.step](const IdSet& rows) { noteValues(table, step, rows); };
        const std::optional<ir::Expr>& origin = m_rule.scopes[*table.scope].pattern.nodes[variable.step].origin;
        return origin && table.above ? upFrom(table, of(*table.above, *origin, interest)) : each({});
    }

    Demand ofPicked(ScopeTable& table, const ir::Expr& member, Interest interest, Pick pick,
                    std::function<Pairs()> groups)
    {
        Demand demand = of(table, member, interest, pick);
        return pick == Pick::All ? demand
                                 : where(table, ir::isPresent(member), picking(pick, std::move(groups), demand));
    }

    Demand ofMembers(ScopeTable& owner, const ir::Expr& sequence, Interest interest, Pick pick)
    {
        const ir::Expr::Members& members = *sequence.as<ir::Expr::Members>();
        if (!tableOf(members, owner))
            owner.value(sequence, "members");
        ScopeTable& last = *tableOf(members, owner);
        const auto groups = [this, &last] {
            return pairsOf({.outputs = {{last.table["parent"]}, {last.table["node"]}}, .from = {last.table}});
        };
        return down(owner, last, ofPicked(last, m_rule.variables[members.member].use, interest, pick, groups));
    }

    /// The table of the members' last scope. A table of the owner's distinct contexts may stand between them.
    [[nodiscard]] ScopeTable* tableOf(const ir::Expr::Members& members, const ScopeTable& owner) const
    {
        for (const std::unique_ptr<ScopeTable>& table : m_firings.tables()) {
            if (table->scope != members.scope)
                continue;
            const ScopeTable* top = table.get();
            while (m_rule.scopes[*top->scope].input)
                top = top->above;
            if (top->above == &owner || (!top->above->scope && top->above->above == &owner))
                return table.get();
        }
        return nullptr;
    }

    /// What a scope reads to find and arrange its rows. It takes the rows above.
    Demand entering(ScopeTable& table)
    {
        if (!table.scope)
            return each({});
        const auto [known, isNew] = m_entrances.try_emplace(&table);
        if (!isNew)
            return known->second.once();
        const ir::Scope& scope = m_rule.scopes[*table.scope];
        std::vector<Demand> parts = testing(table);
        std::vector<Demand> distinct;
        for (const ir::Step& step : scope.pattern.nodes) {
            if (step.origin && table.above)
                parts.push_back(of(*table.above, *step.origin, Interest::Presence));
            if (scope.isDistinct && step.value && !step.isFolded)
                distinct.push_back(ofVariable(table, step.slot, Interest::Value));
        }
        if (!distinct.empty())
            parts.emplace_back([this, &table, all = each(distinct)](const IdSet&) { all(rowsOf(table)); });
        for (const ir::SortKey& key : scope.order)
            parts.push_back(of(*table.above, key.value, Interest::Value));
        for (const ir::Expr& key : scope.grouping ? std::span(scope.grouping->keys) : std::span<const ir::Expr>())
            parts.push_back(of(*table.above, key, Interest::Value));
        if (scope.grouping && scope.grouping->start)
            parts.push_back(of(*table.above, *scope.grouping->start, Interest::Value));
        known->second.demand = each(std::move(parts));
        return known->second.once();
    }

    std::vector<Demand> testing(ScopeTable& table)
    {
        TestedValues tested(m_rule, *table.scope, [&](ir::VariableId id) {
            const ScopeTable* owner = table.above;
            while (owner && !binds(*owner, id))
                owner = owner->above;
            return owner != nullptr;
        });
        std::vector<Demand> parts;
        for (const auto& [id, interest] : tested.outer)
            parts.push_back(ofVariable(*table.above, id, interest));
        for (ir::Pattern& route : tested.routes)
            parts.emplace_back(
                [probe = &m_probes.emplace_back(Probe{std::move(route)})](const IdSet&) { probe->isReached = true; });
        return parts;
    }

    /// A probe runs right under the scope that it starts from, and not once for each row of the scopes between.
    void planProbes()
    {
        const ir::ScopeId once = m_rule.scopes.size();
        m_rule.scopes.emplace_back();
        for (Probe& probe : m_probes) {
            const std::optional<ir::Expr>& origin = probe.route.nodes[1].origin;
            m_rule.scopes.push_back(
                {.parent = origin ? m_rule.variables[*origin->variable()].scope : once, .pattern = probe.route});
            probe.table = &m_firings.tableOf(m_rule.scopes.size() - 1);
        }
    }

    [[nodiscard]] Pairs pairsOf(const sql::Select& query) const
    {
        for (const sql::CreateIndex& needed : sql::indexesFor(query))
            m_engine->execute(needed);
        Pairs pairs;
        m_engine->forEachRow(query, [&](sql::Engine::Row row) {
            if (const Id* second = std::get_if<Id>(&row[1]))
                pairs.emplace_back(std::get<Id>(row[0]), *second);
        });
        return pairs;
    }

    [[nodiscard]] IdSet rowsOf(const ScopeTable& table, sql::Exprs conditions = {}) const
    {
        IdSet rows;
        m_engine->forEachRow(
            {.outputs = {{table.table["node"]}}, .from = {table.table}, .where = std::move(conditions)},
            [&](sql::Engine::Row row) { rows.insert(std::get<Id>(row[0])); });
        return rows;
    }

    /// Each row of the table, with a column that its matches reach.
    static sql::Select byRow(const ScopeTable& table, const sql::Expr& column)
    {
        sql::Select query{.outputs = {{table.table["node"]}, {column}}, .from = {table.matches}};
        if (table.matches.table == table.table.table)
            return query;
        query.from.push_back(table.table);
        for (const std::string& link : table.linkColumns)
            query.where.push_back(sql::infix("IS", {table.table[link], table.matches[link]}));
        return query;
    }

    /// Each row of the table, with each row above that it was made of.
    const Pairs& linksOf(const ScopeTable& table)
    {
        const auto [known, isNew] = m_links.try_emplace(&table);
        if (isNew) {
            sql::Select query = byRow(table, table.above->table["node"]);
            query.from.push_back(table.above->table);
            std::ranges::copy(table.link, std::back_inserter(query.where));
            known->second = pairsOf(query);
        }
        return known->second;
    }

    void noteValues(const ScopeTable& table, ir::NodeId step, const IdSet& rows) const
    {
        for (const auto& [row, element] : pairsOf(byRow(table, table.matches[ScopeTable::nodeColumn(step)]))) {
            if (rows.contains(row))
                m_read->add(m_rule.scopes[*table.scope].pattern.nodes[step], element);
        }
    }

    ir::Rule m_rule; ///< With a scope for each probe.
    Firings m_firings;
    Demand m_ofFirings;
    std::vector<std::pair<const ScopeTable*, Demand>> m_ofStages;
    std::map<std::tuple<const ScopeTable*, ir::VariableId, Interest, Pick>, Shared> m_variables;
    std::map<const ScopeTable*, Shared> m_entrances;
    std::deque<Probe> m_probes;

    ReadValues* m_read = nullptr;
    sql::Engine* m_engine = nullptr;
    std::map<const ScopeTable*, Pairs> m_links;
};

RuleReading::RuleReading(ir::Rule rule, const std::string& stem, storage::Projection& projection)
    : m_demands(std::make_unique<Demands>(std::move(rule), stem, projection))
{
}

RuleReading::~RuleReading() = default;

std::size_t RuleReading::addTo(ReadValues& read, sql::Engine& engine)
{
    return m_demands->addTo(read, engine);
}

} // namespace espalier::exchange
