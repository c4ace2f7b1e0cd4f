#include "exchange/output/fixed_positions.h"

#include "exchange/output/stand_ins.h"

#include <algorithm>
#include <list>

namespace espalier::exchange {
namespace {

/// For the children of one place, which stand at `positions`.
void tradePlaces(const std::vector<std::size_t>& positions, const schema::SimpleType& type,
                 const FixedPositions::Values& fixed, const FixedPositions::Constants& constants, Content::Order& order)
{
    const auto isOpen = [&](Id node) { return !constants.contains(node); };
    const auto hasValueOf = [&](std::size_t at, Id node) {
        return !isOpen(node) && type.accepts(constants.at(node)) &&
               type.canonical(constants.at(node)) == type.canonical(*fixed[at]);
    };
    if (std::ranges::all_of(positions, [&](std::size_t at) {
            return !fixed[at] || isOpen(order[at].first) || hasValueOf(at, order[at].first);
        }))
        return;
    std::list<Id> waiting;
    for (const std::size_t at : positions)
        waiting.push_back(order[at].first);
    std::vector<std::size_t> vacant = positions;
    const auto seatWhere = [&](const auto& suits) {
        std::erase_if(vacant, [&](std::size_t at) {
            const auto node = std::ranges::find_if(waiting, [&](Id each) { return suits(at, each); });
            if (node == waiting.end())
                return false;
            order[at].first = *node;
            waiting.erase(node);
            return true;
        });
    };
    seatWhere([&](std::size_t at, Id node) { return fixed[at] && hasValueOf(at, node); });
    seatWhere([&](std::size_t at, Id node) { return fixed[at] && isOpen(node); });
    seatWhere([](std::size_t /*at*/, Id /*node*/) { return true; });
}

} // namespace

FixedPositions::FixedPositions(const Plan& plan, sql::Database& database) : m_tree(plan.target.tree)
{
    for (PlaceId place = 0; place < m_tree.size(); ++place) {
        if (m_tree.isFixedByPosition(place))
            m_places.insert(place);
    }
    findFreeNulls(plan, database);
}

void FixedPositions::findFreeNulls(const Plan& plan, sql::Database& database)
{
    for (const PlaceId place : m_places)
        forEachNull(m_tree, place, database, [this](Id null) { m_freeNulls.insert(null); });
    std::unordered_set<Id> seen;
    for (PlaceId place = 0; place < m_tree.size() && !m_freeNulls.empty(); ++place) {
        if (!m_tree[place].value || !plan.foresight.mayHoldNull(place))
            continue;
        forEachNull(m_tree, place, database, [&](Id null) {
            if (m_freeNulls.contains(null) && !seen.insert(null).second)
                m_freeNulls.erase(null);
        });
    }
}

FixedPositions::Values FixedPositions::settle(PlaceId parent, schema::TypeId type, Content::Order& order,
                                              const Constants& constants)
{
    const std::vector<PlaceId>& children = m_tree[parent].children;
    if (m_places.empty() || std::ranges::none_of(children, [this](PlaceId child) { return concerns(child); }))
        return {};
    const schema::Schema& schema = m_tree.schema();
    schema::ChildMatcher& matcher = m_matchers.try_emplace(type, schema.types[type].model).first->second;
    schema::ChildMatcher::Progress progress;
    matcher.reset(progress);
    Values fixed(order.size());
    std::map<PlaceId, std::vector<std::size_t>> positions;
    for (std::size_t at = 0; at < order.size(); ++at) {
        const PlaceId child = children[order[at].second];
        const auto* match =
            matcher.advance(progress, {.local = m_tree[child].name.local, .uri = m_tree[child].name.uri});
        if (!match || !concerns(child))
            continue;
        positions[child].push_back(at);
        if (const schema::Element& declaration = schema.elements[match->declaration]; declaration.fixed)
            fixed[at] = &*declaration.defaultValue;
    }
    for (const auto& [child, own] : positions)
        tradePlaces(own, *m_tree[child].value, fixed, constants, order);
    return fixed;
}

} // namespace espalier::exchange
