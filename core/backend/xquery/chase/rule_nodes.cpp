#include "backend/xquery/chase/rule_nodes.h"

#include "backend/xquery/rules/open_content.h"
#include "backend/xquery/rules/rule_steps.h"
#include "backend/xquery/script/stand_ins.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;

class NodeWriter {
public:
    NodeWriter(std::size_t rule, const Places& places, Script& script)
        : m_steps(rule, script), m_emits(m_steps.rule().to.nodes), m_places(places), m_script(script),
          m_makesDrafts(!m_steps.isFlat() || std::ranges::count(m_emits, ir::Emit::Kind::Value, &ir::Emit::kind) > 0)
    {
    }

    Expr write() &&
    {
        Expr roots = siblings(m_emits[ir::EmitTree::document].children, m_steps.rule().firing, std::nullopt);
        if (!m_makesDrafts)
            return std::move(m_steps).define(std::move(roots));
        const Expr start = m_steps.firstRank();
        return call("local:nodes-of", {std::move(m_steps).define(call("local:together", {std::move(roots)})), start});
    }

private:
    /// `parent` is the place whose children they make, or nothing for the root.
    Expr siblings(const std::vector<ir::NodeId>& ids, ir::ScopeId scope, std::optional<PlaceId> parent)
    {
        Exprs all;
        for (const auto& [loop, steps] : m_steps.runsOf(ids, scope)) {
            if (loop)
                all.push_back(rounds(steps, *loop, parent));
            else
                all.push_back(guarded(m_steps[steps.front()], [&, id = steps.front()](const Expr& value) {
                    return itemFor(id, parent, value);
                }));
        }
        return sequence(std::move(all));
    }

    Expr rounds(const std::vector<ir::NodeId>& ids, ir::ScopeId loop, std::optional<PlaceId> parent)
    {
        Expr drafts = siblings(ids, loop, parent);
        const std::vector<RuleSteps::Run> runs = m_steps.runsOf(ids, loop);
        const bool hasBounds = runs.size() == 1 && runs.front().loop;
        return m_steps.inEachRow(loop, hasBounds ? drafts : call("local:together", {std::move(drafts)}));
    }

    Expr itemFor(ir::NodeId id, std::optional<PlaceId> parent, const Expr& value)
    {
        const ir::Emit& emit = m_emits[id];
        if (m_steps[id].isOwnNull)
            m_steps.firing();
        if (emit.kind == ir::Emit::Kind::Node) {
            return nodeAt(parent
                              ? m_places.target().tree.find(*parent, exchange::nameOf(emit), emit.isAttribute).value()
                              : exchange::TargetTree::root,
                          id, value);
        }
        if (emit.kind == ir::Emit::Kind::Copy)
            return emit.content ? call(functionFor(*emit.content, *parent), m_steps.argumentsOf(id, value))
                                : undeclared(id, *parent, value);
        const auto isCopy = [this](ir::NodeId each) { return m_emits[each].kind == ir::Emit::Kind::Copy; };
        const bool isBesideCopy = isCopy(emit.parent) || std::ranges::any_of(m_emits[emit.parent].children, isCopy);
        const std::optional<PlaceId> texts = m_places[*parent].texts;
        if (emit.kind == ir::Emit::Kind::Text || (texts && isBesideCopy))
            return node(texts.value(), id, value, sequence());
        return call("local:own-value", {value});
    }

    Expr undeclared(ir::NodeId id, PlaceId parent, const Expr& copied)
    {
        const ir::Emit& copy = m_emits[id];
        std::vector<std::pair<Expr, Expr>> places;
        for (const StandIn& each : standInsFor(copy, *m_script.mapping().target)) {
            const std::optional<PlaceId> place = m_places.target().tree.find(parent, each.name, copy.isAttribute);
            places.emplace_back(string(each.name.uri), place ? string(m_places.pathOf(*place)) : sequence());
        }
        m_script.library().enable("wildcards");
        declareUnlistedNamespace(m_script);
        return call("local:undeclared-drafts", {undeclaredNodes(copy, m_steps.rule(), copied, m_script),
                                                map(std::move(places)), m_steps.rankInRow(id, false)});
    }

    Expr node(PlaceId place, ir::NodeId id, Expr value, Expr children)
    {
        const bool isToken = m_places[place].kind == Place::Kind::Token;
        return call(m_makesDrafts ? "local:draft" : "local:node",
                    {string(m_places.pathOf(place)),
                     m_makesDrafts ? m_steps.rankInRow(id, isToken) : m_steps.rank(id, isToken), std::move(value),
                     std::move(children)});
    }

    Expr nodeAt(PlaceId place, ir::NodeId id, Expr value)
    {
        const ir::Emit& emit = m_emits[id];
        const exchange::Target& target = m_places.target();

        Expr children = siblings(emit.children, emit.scope, m_places.homeOf(place));
        if (const PlaceId holder = emit.value ? target.valuePlace(place, *emit.value) : place; holder != place) {
            const Expr token = node(holder, id, std::exchange(value, sequence()), sequence());
            children = emit.children.empty() ? token : sequence({token, children});
        }
        Expr made = node(place, id, std::move(value), std::move(children));
        const std::optional<Expr> likeness = target.tree.isBounded(place) ? m_steps.likeness(id) : std::nullopt;
        if (!likeness)
            return made;
        m_script.library().enable("sharing");
        return call("local:alike", {*likeness, std::move(made)});
    }

    std::string functionFor(ir::NodeId content, PlaceId place)
    {
        const auto [known, isNew] = m_functions.try_emplace({content, place});
        if (isNew) {
            const std::string word = m_steps.contents().wordFor(content);
            known->second = m_script.nameFunction("copy-" + word);
            m_script.define(
                {known->second, m_steps.parametersOf(content), "map(*)*",
                 rounds(m_emits[content].children, m_steps.contents().scopeOf(content), place),
                 "What a copy of an element such as " + word + " gives to one such as " + m_places.pathOf(place)});
        }
        return known->second;
    }

    RuleSteps m_steps;
    const std::vector<ir::Emit>& m_emits;
    const Places& m_places;
    Script& m_script;
    bool m_makesDrafts;
    std::map<std::pair<ir::NodeId, PlaceId>, std::string> m_functions;
};

} // namespace

Expr nodesOfRule(std::size_t rule, const Places& places, Script& script)
{
    return NodeWriter(rule, places, script).write();
}

} // namespace espalier::backend::xq
