#include "backend/xquery/grouping/rows.h"

#include "backend/xquery/script/record.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;
using exchange::TargetTree;
using ir::NodeId;

/// The row that a firing gives.
class RowWriter {
public:
    /// Each firing has `stride` numbers for nulls, which the steps of all rules share out.
    RowWriter(const Places& places, const GroupingPlan& plan, const RowLayout& layout, std::size_t stride)
        : m_places(places), m_plan(plan), m_layout(layout), m_stride(stride), m_used(layout[TargetTree::root].nulls)
    {
    }

    Expr write(RuleSteps& steps, const ir::EmitTree& to, const std::vector<PlaceId>& placeOf)
    {
        m_steps = &steps;
        m_to = &to;
        m_placeOf = &placeOf;
        Entries entries;
        collectAll(to.nodes[ir::EmitTree::document].children, steps.rule().firing, {}, entries);
        return rowOf(entries).map();
    }

private:
    using Entries = std::vector<std::pair<std::string, Exprs>>;

    static void add(Entries& entries, const std::string& key, const Exprs& guards, Expr value)
    {
        auto known = std::ranges::find(entries, key, &Entries::value_type::first);
        if (known == entries.end())
            known = entries.insert(known, {key, {}});
        known->second.push_back(guards.empty() ? std::move(value) : conditional(allOf(guards), std::move(value)));
    }

    static Record rowOf(const Entries& entries)
    {
        Record row;
        for (const auto& [key, items] : entries)
            row.set(key, items);
        return row;
    }

    void collectAll(const std::vector<NodeId>& siblings, ir::ScopeId scope, const Exprs& guards, Entries& entries)
    {
        for (const auto& [loop, steps] : m_steps->runsOf(siblings, scope)) {
            if (!loop) {
                collect(steps.front(), guards, entries);
                continue;
            }
            Entries ofRow;
            collectAll(steps, *loop, {}, ofRow);
            for (auto& [key, items] : ofRow)
                add(entries, key, guards, m_steps->inEachRow(*loop, sequence(std::move(items))));
        }
    }

    void collect(NodeId id, Exprs guards, Entries& entries)
    {
        const PlaceId place = (*m_placeOf)[id];
        const RuleSteps::Step& step = (*m_steps)[id];
        const Exprs outer = guards;
        if (step.guard)
            guards.push_back(*step.guard);
        if (m_places[place].isSingle || m_to->nodes[id].kind == ir::Emit::Kind::Value) {
            // A value that is missing leaves its entry empty by itself.
            collectOwn(id, step.isOptional ? guards : outer, guards, entries);
            return;
        }
        Entries own;
        collectOwn(id, {}, {}, own);
        Record row = rowOf(own);
        if (const std::size_t nulls = m_layout[place].nulls; nulls > 0) {
            Expr before = infix("-", {m_steps->firing(), integer(1)});
            if (m_stride > 1)
                before = infix("*", {std::move(before), integer(static_cast<std::int64_t>(m_stride))});
            row.set("nulls", plusNumber(std::move(before), std::exchange(m_used, m_used + nulls)));
        }
        add(entries, m_layout[place].rows, guards, row.map());
    }

    void collectOwn(NodeId id, const Exprs& valueGuards, const Exprs& guards, Entries& entries)
    {
        const PlaceId place = (*m_placeOf)[id];
        const RuleSteps::Step& step = (*m_steps)[id];
        if (!m_plan.isBlank(step, place)) {
            if (step.isOwnNull)
                m_steps->firing();
            add(entries, m_layout[place].value, valueGuards, *step.value);
        } else if (m_plan[place].row != place && m_plan[place].mayBeAbsent && !m_plan[place].mayBeAdded) {
            add(entries, m_layout[place].value, guards, boolean(true));
        }
        if (!m_layout[place].rank.empty() && m_to->nodes[id].kind == ir::Emit::Kind::Node)
            add(entries, m_layout[place].rank, guards, m_steps->rank(id));
        collectAll(m_to->nodes[id].children, m_to->nodes[id].scope, guards, entries);
    }

    const Places& m_places;
    const GroupingPlan& m_plan;
    const RowLayout& m_layout;
    std::size_t m_stride;
    std::size_t m_used;
    RuleSteps* m_steps = nullptr;
    const ir::EmitTree* m_to = nullptr;
    const std::vector<PlaceId>* m_placeOf = nullptr;
};

} // namespace

RowLayout::RowLayout(const Places& places, const GroupingPlan& plan) : m_entries(places.size())
{
    std::map<PlaceId, Names> names;
    const auto take = [&](PlaceId row, const std::string& wish) {
        if (!names.contains(row))
            names[row].take("nulls");
        return names[row].take(wish);
    };
    for (PlaceId id = 0; id < places.size(); ++id) {
        const PlaceId row = plan[id].row;
        const std::string& word = places[id].name.local;
        m_entries[id].value = take(row, row == id ? "text" : word);
        if (row == id && id != TargetTree::root)
            m_entries[id].rows = take(plan[places[id].parent].row, word);
        if (!plan[id].canExist() || places[id].kind != Place::Kind::Element)
            continue;
        for (std::vector<PlaceId> band : places.bandsOf(id)) {
            std::erase_if(band, [&](PlaceId each) { return !plan[each].canExist(); });
            for (const PlaceId child : band.size() > 1 ? band : std::vector<PlaceId>())
                m_entries[child].rank = take(plan[child].row, places[child].name.local + "Rank");
        }
    }
    numberNulls(TargetTree::root, places, plan);
}

void RowLayout::numberNulls(PlaceId id, const Places& places, const GroupingPlan& plan)
{
    if (plan.mayBeBlank(id) && !places[id].isFixed && places.labelDigits(id) > 0 && !places.prefersNil(id))
        m_entries[id].ownNull = ++m_entries[plan[id].row].nulls;
    for (const PlaceId child : places[id].children) {
        if (!plan[child].canExist())
            continue;
        numberNulls(child, places, plan);
        if (plan[child].row == child && plan[child].mayBeAdded) {
            m_entries[child].firstNull = m_entries[plan[id].row].nulls;
            m_entries[plan[id].row].nulls += m_entries[child].nulls;
        }
    }
}

Exprs rowsOfRules(const Places& places, const GroupingPlan& plan, const RowLayout& layout,
                  std::vector<RuleSteps>& rules, const ir::Program& mapping)
{
    std::size_t stride = 0;
    for (const std::vector<PlaceId>& placeOf : places.target().stepPlaces) {
        for (const PlaceId place : placeOf)
            stride += places[place].isSingle ? 0 : layout[place].nulls;
    }
    RowWriter writer(places, plan, layout, stride);
    Exprs rows;
    for (std::size_t rule = 0; rule < rules.size(); ++rule)
        rows.push_back(writer.write(rules[rule], mapping.rules[rule].to, places.target().stepPlaces[rule]));
    return rows;
}

Expr plusNumber(Expr base, std::size_t number)
{
    const auto more = static_cast<std::int64_t>(number);
    if (base.kind == Expr::Kind::Numeral)
        return integer(std::stoll(base.text) + more);
    return more == 0 ? base : infix("+", {std::move(base), integer(more)});
}

} // namespace espalier::backend::xq
