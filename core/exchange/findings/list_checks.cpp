#include "exchange/findings/list_checks.h"

namespace espalier::exchange {
namespace {

using ir::NodeId;
using Variables = std::set<ir::VariableId>;

bool meet(const Variables& some, const Variables& others)
{
    return std::ranges::any_of(some, [&](ir::VariableId id) { return others.contains(id); });
}

class ListFinder {
public:
    ListFinder(const ir::Rule& rule, const std::vector<PlaceId>& places, const Target& target)
        : m_rule(rule), m_pattern(rule.from().pattern), m_places(places), m_target(target)
    {
    }

    /// Each list is paired with those in the other branches of each step above it.
    void addTo(std::vector<ListCheck>& checks) const
    {
        for (NodeId fork = 0; fork < m_pattern.nodes.size(); ++fork) {
            std::vector<std::pair<NodeId, NodeId>> lists;
            for (const NodeId branch : m_pattern.nodes[fork].children)
                collectLists(branch, branch, lists);
            for (const auto& [branch, list] : lists) {
                for (const auto& [otherBranch, other] : lists) {
                    if (branch != otherBranch && !isJoined(list, lists) && !isJoined(other, lists) &&
                        repeats(ir::EmitTree::document, variablesUnder(list), variablesUnder(other)))
                        checks.push_back(checkOf(fork, list, other));
                }
            }
        }
    }

private:
    /// The highest steps of a branch that can match several nodes, each with a firing of its own.
    void collectLists(NodeId branch, NodeId id, std::vector<std::pair<NodeId, NodeId>>& lists) const
    {
        const ir::Step& step = m_pattern.nodes[id];
        if (step.isNegated || step.isFolded || step.axis > ir::Axis::Descendant)
            return;
        if (!step.isSingle && std::ranges::any_of(m_pattern.subtree(id),
                                                  [this](NodeId each) { return m_pattern.nodes[each].ordersRows; }))
            lists.emplace_back(branch, id);
        for (const NodeId child : step.isSingle ? step.children : std::vector<NodeId>())
            collectLists(branch, child, lists);
    }

    [[nodiscard]] Variables variablesUnder(NodeId list) const
    {
        Variables all;
        for (const NodeId id : m_pattern.subtree(list)) {
            const ir::Step& step = m_pattern.nodes[id];
            if (step.value)
                all.insert(step.slot);
            if (step.alias)
                all.insert(*step.alias);
        }
        return all;
    }

    [[nodiscard]] bool isJoined(NodeId list, const std::vector<std::pair<NodeId, NodeId>>& lists) const
    {
        const Variables own = variablesUnder(list);
        return std::ranges::any_of(lists, [&](const auto& entry) {
            const Variables others = variablesUnder(entry.second);
            return entry.second != list &&
                   (meet(own, others) ||
                    std::ranges::any_of(m_rule.from().expressions(), [&](const ir::Expr* condition) {
                        const Variables read = m_rule.inputsOf(*condition);
                        return meet(read, own) && meet(read, others);
                    }));
        });
    }

    /// What the emit and all under it read, in their loops too.
    [[nodiscard]] Variables readUnder(NodeId top) const
    {
        Variables all;
        for (const NodeId id : m_rule.to.subtree(top)) {
            const ir::Emit& emit = m_rule.to.nodes[id];
            for (const ir::Expr* each :
                 emit.scope == m_rule.firing ? std::vector<const ir::Expr*>() : m_rule.scopes[emit.scope].expressions())
                all.merge(m_rule.inputsOf(*each));
            if (emit.value)
                all.merge(m_rule.inputsOf(emit.value->term));
            if (emit.condition)
                all.merge(m_rule.inputsOf(*emit.condition));
        }
        return all;
    }

    /// Whether a key makes one node of what the emit gives for each member of the other list.
    [[nodiscard]] bool isMerged(NodeId id, const Variables& other) const
    {
        const auto isFree = [&](const std::vector<PlaceId>& holders) {
            return std::ranges::any_of(m_rule.to.subtree(id), [&](NodeId each) {
                const std::optional<ir::NodeValue>& value = m_rule.to.nodes[each].value;
                return value && std::ranges::count(holders, m_places[each]) > 0 &&
                       !meet(m_rule.inputsOf(value->term), other);
            });
        };
        return std::ranges::any_of(m_target.keys, [&](const Identity& key) {
            return std::ranges::any_of(key.selections, [&](const Selection& selection) {
                return m_target.tree.contains(key.scope, m_places[id]) &&
                       m_target.tree.contains(m_places[id], selection.node) &&
                       std::ranges::all_of(selection.fields, isFree);
            });
        });
    }

    /// Whether a child of this one node is made of one list alone, and again for each member of the other.
    [[nodiscard]] bool repeats(NodeId shared, const Variables& own, const Variables& other) const
    {
        return std::ranges::any_of(m_rule.to.nodes[shared].children, [&](NodeId id) {
            if (m_rule.to.nodes[id].scope != m_rule.firing)
                return false;
            if (m_target.tree[m_places[id]].isSingle || isMerged(id, other))
                return repeats(id, own, other);
            const Variables read = readUnder(id);
            return meet(read, own) && !meet(read, other);
        });
    }

    [[nodiscard]] ListCheck checkOf(NodeId fork, NodeId list, NodeId other) const
    {
        ListCheck check(m_rule, 0);
        check.node = check.nodeAt(0, list);
        check.value = check.nodeAt(0, other);
        check.path = m_pattern.pathTo(list);
        check.otherPath = m_pattern.pathTo(other);
        check.holderPath = m_pattern.pathTo(fork);
        check.where = m_pattern.nodes[list].where;
        check.otherWhere = m_pattern.nodes[other].where;
        return check;
    }

    const ir::Rule& m_rule;
    const ir::Pattern& m_pattern;
    const std::vector<PlaceId>& m_places;
    const Target& m_target;
};

} // namespace

std::vector<ListCheck> listChecksOf(const ir::Rule& rule, std::size_t index, const Target& target)
{
    std::vector<ListCheck> checks;
    const auto groups = [&](ir::ScopeId stage) { return rule.scopes[stage].grouping.has_value(); };
    if (std::ranges::none_of(rule.stagesOf(rule.firing), groups))
        ListFinder(rule, target.stepPlaces[index], target).addTo(checks);
    return checks;
}

} // namespace espalier::exchange
