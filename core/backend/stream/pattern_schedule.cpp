#include "backend/stream/pattern_schedule.h"

#include "backend/stream/declined.h"
#include "backend/stream/probes.h"
#include "exchange/source/determinants.h"

#include <algorithm>
#include <utility>

namespace espalier::backend::stream {
namespace {

using ir::NodeId;
using Variables = std::set<ir::VariableId>;

class Scheduler {
public:
    Scheduler(RuleCompiler& compiler, ir::ScopeId scope, Feeding feeding, Loop& loop)
        : m_compiler(compiler), m_rule(compiler.rule), m_scope(m_rule.scopes[scope]), m_pattern(m_scope.pattern),
          m_steps(compiler, m_pattern), m_determinants(m_pattern, compiler.source), m_loop(loop), m_feeding(feeding),
          m_isFrom(m_rule.to.nodes.size() > 1 && std::ranges::count(m_rule.stagesOf(m_rule.firing), scope) > 0),
          m_lets(m_scope.lets.begin(), m_scope.lets.end())
    {
        for (const ir::Step& step : m_pattern.nodes) {
            if (step.value)
                m_unbound.insert(step.slot);
            if (step.alias && (!m_scope.binds(*step.alias) || !m_unbound.insert(*step.alias).second))
                throw Declined("a node with one name at two steps", step.where);
        }
        if (m_scope.position)
            m_unbound.insert(*m_scope.position);
    }

    void schedule()
    {
        Block top{m_loop.passes.back().nest, Role::Whole, m_lets};
        const std::size_t start = top.nest.size() - 1;
        for (const ir::Expr& filter : m_scope.filters)
            await(filter, top);
        placeAll(top, m_pattern.nodes[ir::Pattern::document].children);
        if (std::optional<std::vector<Formula>> sameness = samenessOfRows()) {
            const std::size_t tally = m_compiler.addTally();
            top.nest.back().checks.emplace_back(Unseen{tally, std::move(*sameness)});
            const bool spansRecords = m_record && (m_scope.isDistinct || !m_determinants.isFixed(*m_record));
            prepend(Reset{tally}, spansRecords ? m_loop.feed->prelude.front() : top.nest[m_record ? 0 : start]);
        }
        if (m_scope.position && m_compiler.isRead(*m_scope.position)) {
            const std::size_t tally = m_compiler.addTally();
            top.nest.back().checks.emplace_back(Count{tally, *m_scope.position});
            prepend(Reset{tally}, (m_loop.feed ? m_loop.feed->prelude : m_loop.passes.front().nest).front());
            noteBinding(*m_scope.position, {});
        }
        for (const ir::VariableId let : m_scope.lets) {
            if (m_compiler.isRead(let))
                computeLets(m_rule.variables[let].use, top);
        }
    }

private:
    enum class Role { Whole, Optional, Sought };

    struct Condition {
        const ir::Expr* expression = nullptr;
        Variables inputs;
    };

    /// Steps that match together or not at all.
    struct Block {
        Nest& nest;
        Role role;
        Variables lets; ///< Those that are not computed yet.
        std::optional<NodeId> entry;
        std::vector<Condition> pending;
    };

    /// A step that waits for its turn, with all under it if that is a block of its own.
    struct Part {
        std::optional<Role> role;
        bool multiplies = false;
        Variables inputs;
    };

    static void prepend(Check check, Stretch& stretch)
    {
        stretch.checks.insert(stretch.checks.begin(), std::move(check));
    }

    [[nodiscard]] bool areKnown(const Variables& inputs) const
    {
        return std::ranges::none_of(inputs, [this](ir::VariableId id) { return m_unbound.contains(id); });
    }

    void noteBinding(ir::VariableId variable, const PathIds& seats)
    {
        m_unbound.erase(variable);
        m_compiler.noteBinding(variable, m_loop.passes.back().nest.back().level, seats);
    }

    void await(const ir::Expr& condition, Block& block) const
    {
        if (!condition.calls(ir::Evaluation::And)) {
            block.pending.push_back({&condition, m_rule.inputsOf(condition)});
            return;
        }
        for (const ir::Expr& operand : condition.operands)
            await(operand, block);
    }

    void computeLets(const ir::Expr& reader, Block& block)
    {
        Variables needed;
        for (std::vector<ir::VariableId> open = reader.variables(); !open.empty();) {
            const ir::VariableId id = open.back();
            open.pop_back();
            if (block.lets.erase(id) > 0) {
                needed.insert(id);
                std::ranges::copy(m_rule.variables[id].definition->variables(), std::back_inserter(open));
            }
        }
        for (const ir::VariableId id : needed) {
            const ir::Expr& definition = *m_rule.variables[id].definition;
            block.nest.back().checks.emplace_back(Assign{id, m_compiler.formula(definition)});
            noteBinding(id, definition.type == ir::Type::Node ? m_compiler.pathsOf(definition) : PathIds());
        }
    }

    void testWhatIsKnown(Block& block)
    {
        std::erase_if(block.pending, [&](const Condition& condition) {
            if (!areKnown(condition.inputs))
                return false;
            computeLets(*condition.expression, block);
            block.nest.back().checks.emplace_back(Test{m_compiler.formula(*condition.expression)});
            return true;
        });
    }

    /// Whether it matters which nodes the step and those under it match, and not just that there are some.
    [[nodiscard]] bool bindsNew(NodeId top) const
    {
        return std::ranges::any_of(m_pattern.subtree(top), [this](NodeId id) {
            const ir::Step& step = m_pattern.nodes[id];
            return step.isCounted || (step.value && !step.test) || step.alias;
        });
    }

    [[nodiscard]] bool hasChoice(NodeId id) const
    {
        const ir::Step& step = m_pattern.nodes[id];
        return m_steps.multiplies(id) || (step.value && step.value->isToken);
    }

    [[nodiscard]] Part partAt(NodeId id, const Block& block) const
    {
        const ir::Step& top = m_pattern.nodes[id];
        Part part{.multiplies = hasChoice(id)};
        if (id != block.entry && top.isOptional && !top.isNegated)
            part.role = Role::Optional;
        else if (id != block.entry && (top.isNegated || (part.multiplies && !top.origin && !bindsNew(id))))
            part.role = Role::Sought;
        if (!part.role) {
            part.inputs = top.origin ? m_rule.inputsOf(*top.origin) : Variables();
            return part;
        }
        const std::vector<NodeId> steps = m_pattern.subtree(id);
        for (const NodeId each : steps) {
            for (const std::optional<ir::Expr>* read : {&m_pattern.nodes[each].origin, &m_pattern.nodes[each].test})
                part.inputs.merge(*read ? m_rule.inputsOf(**read) : Variables());
        }
        for (const ir::VariableId own : variablesOf(steps))
            part.inputs.erase(own);
        part.multiplies =
            part.role == Role::Optional && std::ranges::any_of(steps, [this](NodeId each) { return hasChoice(each); });
        return part;
    }

    [[nodiscard]] std::vector<Register> variablesOf(const std::vector<NodeId>& steps) const
    {
        std::vector<Register> all;
        for (const NodeId id : steps) {
            const ir::Step& step = m_pattern.nodes[id];
            if (step.value)
                all.push_back(step.slot);
            if (step.alias || (m_determinants.isFixed(id) && !step.isAttribute))
                all.push_back(step.alias.value_or(m_steps.nodeOf(id)));
        }
        return all;
    }

    void placeAll(Block& block, const std::vector<NodeId>& first)
    {
        std::map<NodeId, Part> frontier;
        const auto admit = [&](const std::vector<NodeId>& steps) {
            for (const NodeId id : steps)
                frontier.emplace(id, partAt(id, block));
        };
        for (admit(first); testWhatIsKnown(block), !frontier.empty();) {
            auto next = std::ranges::find_if(frontier, [this](const auto& entry) {
                return !entry.second.multiplies && areKnown(entry.second.inputs);
            });
            if (next == frontier.end())
                next = std::ranges::find_if(frontier, [this](const auto& entry) {
                    return entry.second.multiplies ||
                           (entry.second.role == Role::Sought && !m_pattern.nodes[entry.first].isNegated);
                });
            if (next == frontier.end() || !areKnown(next->second.inputs))
                throw Declined("a step that reads a value which a later one finds", m_scope.where);
            const auto [id, part] = *next;
            frontier.erase(next);
            if (part.role) {
                placePart(id, part, block);
            } else {
                placeStep(id, block);
                admit(m_pattern.nodes[id].children);
            }
        }
        if (!block.pending.empty())
            throw Declined("a step that reads a value which a later one finds", m_scope.where);
    }

    void placePart(NodeId id, const Part& part, Block& block)
    {
        if (part.role == Role::Optional && !bindsNew(id))
            return;
        // To look for one of the records would mean to keep them all.
        if (const ir::Step& step = m_pattern.nodes[id];
            m_compiler.mayOverstate && part.role == Role::Sought && block.role == Role::Whole && !m_scope.position &&
            !step.isNegated && m_compiler.paths.mayLeadToRecords(m_steps.seatsOf(step.parent), step))
            return;
        if (part.multiplies)
            block.nest.push_back({m_compiler.addLevel()});
        Nest nest{{m_compiler.addLevel()}};
        Block inner{nest, block.role == Role::Sought ? Role::Sought : *part.role, block.lets, id};
        placeAll(inner, {id});
        if (part.role == Role::Sought)
            block.nest.back().checks.emplace_back(Exists{std::move(nest), !m_pattern.nodes[id].isNegated});
        else if (part.multiplies)
            block.nest.back().choice = Optional{std::move(nest), variablesOf(m_pattern.subtree(id))};
        else
            block.nest.back().checks.emplace_back(Optional{std::move(nest), variablesOf(m_pattern.subtree(id))});
    }

    [[nodiscard]] bool canBeFed(NodeId id, const Block& block) const
    {
        const ir::Step& step = m_pattern.nodes[id];
        const bool mayHaveParents =
            m_feeding == Feeding::UnderAnyParents && m_loop.hasFewRows && !m_repeatsRows && m_determinants.isFixed(id);
        return m_feeding != Feeding::Never && block.role == Role::Whole && !m_loop.feed &&
               (block.nest.size() == 1 || mayHaveParents) &&
               m_compiler.paths.mayLeadToRecords(m_steps.seatsOf(step.parent), step);
    }

    [[nodiscard]] bool liesUnderLastChoice(NodeId id) const
    {
        while (id > m_lastChoice)
            id = m_pattern.nodes[id].parent;
        return id == m_lastChoice;
    }

    /// Returns whether it is joined to something that is known.
    bool reachList(NodeId id, Block& block)
    {
        if (canBeFed(id, block)) {
            m_loop.outermost = m_compiler.addLevel();
            m_loop.feed = {std::exchange(block.nest, {{m_loop.outermost}}), m_steps.feed(id),
                           m_steps.nodeOf(m_pattern.nodes[id].parent), m_steps.nodeOf(id)};
            m_record = id;
            return false;
        }
        std::vector<const ir::Expr*> conditions(block.pending.size());
        std::ranges::transform(block.pending, conditions.begin(), &Condition::expression);
        std::vector<Join> joins = findJoins(m_rule, m_scope, id, conditions,
                                            [this](const ir::Expr& value) { return areKnown(m_rule.inputsOf(value)); });
        const bool isSieve = !joins.empty() && joins.front().isSieve();
        // A sieve pays only for a list that is read again for each node of another.
        if (isSieve && liesUnderLastChoice(id))
            joins.clear();
        for (const Join& join : joins)
            computeLets(join.value, block);
        m_steps.reach(id, block.nest);
        if (!joins.empty())
            std::get<EachChild>(block.nest.back().choice).probe = probeFor(joins, id, m_pattern, m_steps, m_compiler);
        return !joins.empty() && !isSieve;
    }

    void placeStep(NodeId id, Block& block)
    {
        const ir::Step& step = m_pattern.nodes[id];
        if (step.origin)
            computeLets(*step.origin, block);
        const bool isList = m_steps.multiplies(id) && !step.origin;
        const bool isJoined = isList && reachList(id, block);
        if (!isList)
            m_steps.reach(id, block.nest);
        m_steps.bind(id, block.nest);
        if (step.value)
            noteBinding(step.slot, {});
        if (step.alias)
            noteBinding(*step.alias, m_steps.seatsOf(id));
        if (step.test)
            await(*step.test, block);
        if (block.role != Role::Sought)
            noteRowStep(id, isList && !isJoined);
    }

    void noteRowStep(NodeId id, bool readsWholeList)
    {
        const ir::Step& step = m_pattern.nodes[id];
        const bool isFixed = m_determinants.isFixed(id);
        if (isFixed && !step.isAttribute)
            m_fixed.push_back(variableAt(m_steps.nodeOf(id)));
        if (!hasChoice(id))
            return;
        if (id < m_lastChoice || m_determinants.leaderOf(id))
            throw Declined("matches that come in another order than their steps", step.where);
        if (m_isFrom && readsWholeList && !liesUnderLastChoice(id))
            throw Declined("two lists that nothing joins", step.where);
        m_lastChoice = id;
        m_loop.hasFewRows &= !step.origin && !step.isAttribute && m_steps.seatsOf(id).size() == 1 &&
                             m_compiler.paths[*m_steps.seatsOf(id).begin()].isFew &&
                             !(step.value && step.value->isToken);
        const bool takesTokens = step.value && step.value->isToken;
        const bool countsTokens = takesTokens && step.isCounted && !step.test;
        m_repeatsRows |= (m_steps.multiplies(id) && !isFixed) || (takesTokens && !countsTokens);
        m_countsMembers |= countsTokens || (step.origin && m_steps.multiplies(id) && isFixed);
    }

    /// What two matches agree in that are one row, if there can be such.
    std::optional<std::vector<Formula>> samenessOfRows()
    {
        if (!m_scope.isDistinct) {
            // Equal members of a sequence are told apart by nothing that a register holds.
            if (m_repeatsRows && m_countsMembers)
                throw Declined("a step that only has to exist, beside a loop over members", m_scope.where);
            return m_repeatsRows ? std::optional(std::move(m_fixed)) : std::nullopt;
        }
        std::vector<Formula> values;
        for (const ir::VariableId id : m_scope.matched) {
            const ir::Type type = m_rule.variables[id].use.type;
            Formula value = variableAt(id);
            if (functions::valueSpaceOf(type).canonical)
                value = {.kind = Formula::Kind::Conversion, .operands = {value}, .type = type};
            // NaN has no canonical spelling, and must not pass for a missing value.
            if (type == ir::Type::Double)
                value = {.kind = Formula::Kind::Special,
                         .operands = {value, variableAt(id)},
                         .function = &functions::entry("coalesce")};
            values.push_back(std::move(value));
        }
        return m_repeatsRows ? std::optional(std::move(values)) : std::nullopt;
    }

    RuleCompiler& m_compiler;
    const ir::Rule& m_rule;
    const ir::Scope& m_scope;
    const ir::Pattern& m_pattern;
    StepCompiler m_steps;
    exchange::Determinants m_determinants;
    Loop& m_loop;
    Feeding m_feeding;
    bool m_isFrom;
    Variables m_lets;
    Variables m_unbound; ///< Of the scope's own, those that no step so far has given a value.
    std::optional<NodeId> m_record;
    NodeId m_lastChoice = ir::Pattern::document;
    std::vector<Formula> m_fixed; ///< The nodes that tell rows apart.
    bool m_repeatsRows = false;
    bool m_countsMembers = false;
};

} // namespace

void schedulePattern(RuleCompiler& compiler, ir::ScopeId scope, Feeding feeding, Loop& loop)
{
    Scheduler(compiler, scope, feeding, loop).schedule();
}

} // namespace espalier::backend::stream
