#include "backend/stream/emit_compiler.h"

#include "backend/stream/declined.h"

#include <algorithm>
#include <utility>

namespace espalier::backend::stream {
namespace {

using ir::Emit;
using ir::NodeId;

class EmitCompiler {
public:
    EmitCompiler(std::size_t index, RuleCompiler& compiler, Plan& plan)
        : m_index(index), m_compiler(compiler), m_plan(plan), m_rule(compiler.rule), m_emits(m_rule.to.nodes),
          m_tree(plan.target.tree), m_places(plan.target.stepPlaces[index])
    {
    }

    Actions compile()
    {
        if (!m_rule.targetConditions.empty())
            throw Declined("a condition on the target", m_rule.where);
        for (const ir::ScopeId scope : m_rule.loops())
            m_compiler.willRun(scope);
        for (const Emit& emit : m_emits) {
            if (emit.kind > Emit::Kind::Value || emit.follows || emit.alias || (emit.value && emit.value->isToken))
                throw Declined("the step " + emit.spelling, emit.where);
            if (emit.condition)
                m_compiler.willRead(*emit.condition);
            if (emit.value)
                m_compiler.willRead(emit.value->term);
        }
        Repeat firings = repeat(m_rule.firing, m_emits[ir::EmitTree::document].children, true);
        firings.body.push_back({CountFiring{m_index}});
        Actions actions;
        actions.push_back({std::move(firings)});
        return actions;
    }

private:
    /// The loop that the actions stand in.
    struct Context {
        ir::ScopeId scope = 0;
        const Loop& loop;
        bool mayBeFed = false;
    };

    Repeat repeat(ir::ScopeId scope, std::span<const NodeId> emits, bool mayBeFed)
    {
        if (!m_repeated.insert(scope).second)
            throw Declined("a loop whose items do not stand together", m_rule.scopes[scope].where);
        Repeat result{m_compiler.loop(scope, mayBeFed)};
        if (result.loop.feed)
            m_plan.records.insert(m_plan.paths.describe(result.loop.feed->path));
        result.body = actionsFor(emits, {scope, result.loop, mayBeFed && result.loop.hasFewRows});
        return result;
    }

    /// The scope directly inside `outer` that the emit runs in, or `outer` itself.
    [[nodiscard]] ir::ScopeId scopeUnder(ir::ScopeId outer, NodeId emit) const
    {
        ir::ScopeId scope = m_emits[emit].scope;
        while (scope != outer && m_rule.scopes[scope].parent.value() != outer)
            scope = *m_rule.scopes[scope].parent;
        return scope;
    }

    Actions actionsFor(std::span<const NodeId> siblings, const Context& context)
    {
        Actions actions;
        for (auto first = siblings.begin(); first != siblings.end();) {
            const ir::ScopeId scope = scopeUnder(context.scope, *first);
            if (scope != context.scope) {
                const auto end = std::find_if(first, siblings.end(),
                                              [&](NodeId each) { return scopeUnder(context.scope, each) != scope; });
                actions.push_back({repeat(scope, {std::exchange(first, end), end}, context.mayBeFed)});
            } else if (const NodeId id = *first++; !m_tree[m_places[id]].isIdentity()) {
                actions.push_back({make(id, context)});
            }
        }
        return actions;
    }

    /// An identity is compared by what it is made of.
    Formula valueOf(const ir::Expr& term, bool isIdentity)
    {
        const auto* invention = isIdentity ? term.as<ir::Expr::Invention>() : nullptr;
        if (!invention)
            return m_compiler.formula(term);
        Formula tuple{.kind = Formula::Kind::Tuple, .operands = {{.text = invention->function}}};
        for (const ir::Expr& operand : term.operands)
            tuple.operands.push_back(valueOf(operand, true));
        return tuple;
    }

    /// Nothing if no emit gives the field, so that the node is never merged. Raises the level to that of the key.
    std::vector<KeyField> keyOf(NodeId keyed, Level& level)
    {
        std::vector<KeyField> fields;
        for (const PlaceId holder : m_plan.seats[m_places[keyed]].key) {
            std::vector<NodeId> givers = m_rule.to.subtree(keyed);
            std::erase_if(givers, [&](NodeId id) { return m_places[id] != holder || !m_emits[id].value; });
            if (givers.empty())
                return {};
            if (givers.size() > 1 || m_emits[givers.front()].scope != m_emits[keyed].scope)
                throw Declined("a key whose field has several sources", m_emits[givers.back()].where);
            const ir::Expr& term = m_emits[givers.front()].value->term;
            const exchange::Place& place = m_tree[holder];
            KeyField& field = fields.emplace_back(
                KeyField{{}, valueOf(term, place.isIdentity()), place.hasSpellings() ? place.value.get() : nullptr});
            level = std::max(level, m_compiler.levelOf(term));
            for (NodeId id = givers.front(); id != keyed; id = m_emits[id].parent) {
                if (m_emits[id].condition)
                    field.conditions.push_back(m_compiler.formula(*m_emits[id].condition));
                if (id != givers.front() && m_emits[id].value)
                    field.conditions.push_back(m_compiler.formula(ir::isPresent(m_emits[id].value->term)));
                level = std::max(level, levelOf(id));
            }
        }
        return fields;
    }

    [[nodiscard]] Level levelOf(NodeId id) const
    {
        const Emit& emit = m_emits[id];
        return std::max(emit.condition ? m_compiler.levelOf(*emit.condition) : 0,
                        emit.value ? m_compiler.levelOf(emit.value->term) : 0);
    }

    Make make(NodeId id, const Context& context)
    {
        const Emit& emit = m_emits[id];
        Make result{m_places[id], emit.kind == Emit::Kind::Value || emit.parent == ir::EmitTree::document};
        if (emit.condition)
            result.condition = m_compiler.formula(*emit.condition);
        if (emit.value)
            result.value = m_compiler.formula(emit.value->term);
        Level level = std::max(levelOf(id), context.loop.outermost);
        if (!result.isOwnValue)
            result.key = keyOf(id, level);
        result.children = actionsFor(emit.children, context);
        if (level >= context.loop.innermost ||
            (!result.isOwnValue && !m_tree[result.place].isSingle && result.key.empty()))
            return result;
        const bool coversChildren = std::ranges::all_of(result.children, [&](const Action& child) {
            const Make* own = std::get_if<Make>(&child.form);
            return own && own->shortcut && own->shortcut->coversChildren && own->key.empty();
        });
        // Where one look at the parent does, it is worth more than a rarer one that goes on to each child.
        for (std::size_t i = 0; coversChildren && i < result.children.size(); ++i)
            level = std::max(level, std::get<Make>(result.children[i].form).shortcut->level);
        result.shortcut = {level, m_plan.shortcuts++, coversChildren};
        return result;
    }

    std::size_t m_index;
    RuleCompiler& m_compiler;
    Plan& m_plan;
    const ir::Rule& m_rule;
    const std::vector<Emit>& m_emits;
    const exchange::TargetTree& m_tree;
    const std::vector<PlaceId>& m_places;
    std::set<ir::ScopeId> m_repeated;
};

} // namespace

Actions compileEmits(std::size_t rule, RuleCompiler& compiler, Plan& plan)
{
    return EmitCompiler(rule, compiler, plan).compile();
}

} // namespace espalier::backend::stream
