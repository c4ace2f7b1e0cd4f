#include "backend/xquery/grouping/row_writer.h"

#include "backend/xquery/rules/conditions.h"
#include "backend/xquery/script/record.h"

#include <algorithm>

namespace espalier::backend::xq {

using namespace xquery;
using ir::NodeId;

void RowWriter::Row::add(const std::string& key, const Exprs& guards, Expr value)
{
    auto known = std::ranges::find(entries, key, &decltype(entries)::value_type::first);
    if (known == entries.end())
        known = entries.insert(known, {key, {}});
    known->second.push_back(onlyIf(allOf(guards), std::move(value)));
}

Expr RowWriter::Row::map() const
{
    Record record;
    for (const auto& [key, items] : entries)
        record.set(key, items);
    return record.map();
}

RowWriter::RowWriter(const Setting& setting, std::size_t rule, RuleSteps& steps)
    : m_in(setting), m_rule(rule), m_steps(steps), m_emits(steps.rule().to.nodes)
{
}

Expr RowWriter::write()
{
    Row row;
    collectAll(m_emits[ir::EmitTree::document].children, m_steps.rule().firing, std::nullopt, {}, row);
    constexpr PlaceId root = exchange::TargetTree::root;
    return m_in.plan[root].isSealed ? entryIn(row.map(), m_in.layout[root].rows) : flwor(row.lets, row.map());
}

void RowWriter::collectAll(const std::vector<NodeId>& siblings, ir::ScopeId scope, std::optional<PlaceId> parent,
                           const Exprs& guards, Row& row)
{
    for (const auto& [loop, steps] : m_steps.runsOf(siblings, scope)) {
        if (!loop) {
            collect(steps.front(), parent, guards, row);
            continue;
        }
        Row round;
        collectAll(steps, *loop, parent, {}, round);
        for (auto& [key, items] : round.entries)
            row.add(key, guards, m_steps.inEachRow(*loop, flwor(round.lets, sequence(std::move(items)))));
    }
}

void RowWriter::collect(NodeId id, std::optional<PlaceId> parent, const Exprs& guards, Row& row)
{
    const ir::Emit& emit = m_emits[id];
    const RuleSteps::Step& step = m_steps[id];
    if (emit.kind == ir::Emit::Kind::Copy)
        return collectCopy(id, *parent, guards, row);
    if (parent && m_in.plan.givesText(m_steps.rule().to, id, *parent)) {
        const Expr piece = Expr{Expr::Kind::Constructor, "text", {*step.value}};
        return row.add(m_in.layout[m_in.places.homeOf(*parent)].texts, guards,
                       onlyIf(step.condition.value_or(boolean(true)), piece));
    }
    const bool makesNode = emit.kind == ir::Emit::Kind::Node;
    const PlaceId place = !parent     ? exchange::TargetTree::root
                          : makesNode ? m_in.places.childOf(*parent, emit)
                                      : *parent;
    if (makesNode && (m_in.plan[place].isSealed || !m_in.places[place].isSingle))
        return row.add(m_in.layout[place].rows, guards, rowsOrElements(id, place));
    // A value that is missing leaves its entry empty by itself.
    Exprs valueGuards = guards;
    valueGuards.push_back(step.condition.value_or(boolean(true)));
    Exprs all = guards;
    all.push_back(step.guard());
    collectOwn(id, place, step.value.value_or(sequence()), valueGuards, all, row);
}

void RowWriter::collectOwn(NodeId id, PlaceId place, const Expr& value, const Exprs& valueGuards, const Exprs& guards,
                           Row& row)
{
    const RuleSteps::Step& step = m_steps[id];
    const RowLayout::Entries& keys = m_in.layout[place];
    const bool makesNode = m_emits[id].kind == ir::Emit::Kind::Node;
    if (!m_in.plan.isBlank(step, place)) {
        if (step.isOwnNull)
            m_steps.firing();
        row.add(keys.value, valueGuards, value);
    } else if (makesNode && m_in.plan[place].row != place && !m_in.plan.isAlwaysWritten(place)) {
        row.add(keys.value, guards, boolean(true));
    }
    if (makesNode && !keys.rank.empty())
        row.add(keys.rank, guards, m_steps.rank(id));
    collectAll(m_emits[id].children, m_emits[id].scope, place, guards, row);
}

void RowWriter::collectCopy(NodeId id, PlaceId parent, const Exprs& guards, Row& row)
{
    const Expr copy = variable("copy." + std::to_string(id));
    const auto callFor = [&](const Expr& copied) { return callOfCopy(id, parent, copied, nullptr, Yield::Row); };
    row.lets.push_back(let(copy.text, onlyIf(allOf(guards), guarded(m_steps[id], callFor))));
    std::vector<std::string> keys;
    noteKeys({id}, parent, keys);
    for (const std::string& key : keys)
        row.add(key, {}, lookup(copy, string(key)));
}

/// The entries that the items can give to the row of their parent.
void RowWriter::noteKeys(const std::vector<NodeId>& items, PlaceId parent, std::vector<std::string>& keys) const
{
    const auto note = [&keys](const std::string& key) {
        if (std::ranges::count(keys, key) == 0)
            keys.push_back(key);
    };
    for (const NodeId id : items) {
        const ir::Emit& emit = m_emits[id];
        if (emit.content) {
            noteKeys(m_emits[*emit.content].children, parent, keys);
        } else if (m_in.plan.givesText(m_steps.rule().to, id, parent)) {
            note(m_in.layout[m_in.places.homeOf(parent)].texts);
        } else if (emit.kind != ir::Emit::Kind::Node) {
            note(m_in.layout[parent].value);
        } else if (const PlaceId place = m_in.places.childOf(parent, emit); m_in.plan[place].row == place) {
            note(m_in.layout[place].rows);
        } else {
            note(m_in.layout[place].value);
            noteKeys(emit.children, place, keys);
        }
    }
}

/// What the step makes, if it makes anything.
Expr RowWriter::rowsOrElements(NodeId id, PlaceId place)
{
    const bool isSealed = m_in.plan[place].isSealed;
    const std::optional<NodeId> copy = isSealed ? m_in.kept.wholeCopyIn(m_rule, id) : std::nullopt;
    if (!copy) {
        return guarded(m_steps[id], [&](const Expr& value) {
            Row own;
            collectOwn(id, place, value, {}, {}, own);
            return flwor(own.lets, isSealed ? m_in.elements.nodeOf(place, own.map()) : own.map());
        });
    }
    const KeptCopies::Exceptions* exceptions = m_in.plan.exceptionsOf(m_rule, id, place);
    m_keepsCopies = m_keepsCopies || exceptions;
    const auto elementFor = [&](const Expr& copied) {
        const Yield yield = exceptions ? Yield::KeptContent : Yield::Content;
        return m_in.elements.elementAround(place, {exceptions && exceptions->empty()
                                                       ? call("local:content", {copied, xquery::map()})
                                                       : callOfCopy(*copy, place, copied, exceptions, yield)});
    };
    const Expr& copied = *m_steps[*copy].value;
    const bool asksForCopied =
        !m_steps[id].isSure() && isTrue(simplified(m_steps[id].guard(), {call("exists", {copied})}));
    return asksForCopied ? withValue(copied, elementFor) : onlyIf(m_steps[id].guard(), elementFor(copied));
}

/// The sealed elements or the attributes that the steps make, in their order.
Expr RowWriter::nodesOf(const std::vector<NodeId>& siblings, ir::ScopeId scope, PlaceId parent)
{
    Exprs all;
    for (const auto& [loop, steps] : m_steps.runsOf(siblings, scope)) {
        if (loop) {
            all.push_back(m_steps.inEachRow(*loop, nodesOf(steps, *loop, parent)));
            continue;
        }
        const NodeId id = steps.front();
        const PlaceId place = m_in.places.childOf(parent, m_emits[id]);
        const auto attributeWith = [&](const Expr& value) {
            return m_in.elements.nodeOf(place, Record().set(m_in.layout[place].value, value).map());
        };
        all.push_back(m_emits[id].isAttribute ? guarded(m_steps[id], attributeWith) : rowsOrElements(id, place));
    }
    return sequence(std::move(all));
}

Expr RowWriter::callOfCopy(NodeId copy, PlaceId place, const Expr& copied, const KeptCopies::Exceptions* exceptions,
                           Yield yield)
{
    const NodeId content = *m_emits[copy].content;
    // Places with one home differ only in what becomes of their own value.
    const auto [known, isNew] =
        m_functions.try_emplace({content, m_in.places[place].value ? place : m_in.places.homeOf(place), yield});
    if (isNew) {
        known->second = m_in.script.nameFunction("copy-" + m_steps.contents().wordFor(content));
        const ir::ScopeId scope = m_steps.contents().scopeOf(content);
        const std::vector<Parameter> parameters = m_steps.parametersOf(content);
        Expr result;
        if (exceptions) {
            std::vector<std::pair<Expr, Expr>> special;
            for (const auto& [name, steps] : *exceptions)
                special.emplace_back(string(name), nodesOf(steps, scope, place));
            result = call("local:content", {variable(parameters.front().name), xquery::map(std::move(special))});
        } else {
            Row row;
            collectAll(m_emits[content].children, scope, place, {}, row);
            result = flwor(row.lets, yield == Yield::Row ? row.map() : m_in.elements.contentOf(place, row.map()));
        }
        m_in.script.define({known->second, parameters, yield == Yield::Row ? "map(*)*" : "",
                            m_steps.inEachRow(scope, std::move(result))});
    }
    return call(known->second, m_steps.argumentsOf(copy, copied));
}

} // namespace espalier::backend::xq
