#include "backend/xquery/grouping/row_layout.h"

#include "backend/xquery/rules/conditions.h"

namespace espalier::backend::xq {

using namespace xquery;

RowLayout::RowLayout(const Places& places, const GroupingPlan& plan) : m_entries(places.size())
{
    std::map<PlaceId, Names> names;
    const auto take = [&](PlaceId row, const std::string& wish) { return names[row].take(wish); };
    for (PlaceId id = 0; id < places.size(); ++id) {
        const PlaceId row = plan[id].row;
        m_entries[id].value = take(row, row == id ? "text" : places[id].name.local);
        if (places[id].kind != Place::Kind::Element || places.homeOf(id) != id)
            continue;
        if (plan[id].hasTexts)
            m_entries[id].texts = take(row, "content");
        for (const std::vector<PlaceId>& band : plan.bandsOf(id)) {
            const bool isShared = plan[band.front()].isSealed && (band.size() > 1 || plan[id].hasTexts);
            const std::string shared = !isShared || plan[id].hasTexts ? m_entries[id].texts : take(row, "children");
            for (const PlaceId child : band) {
                const std::string& word = places[child].name.local;
                m_entries[child].sharesRows = isShared;
                if (plan[child].row == child)
                    m_entries[child].rows = isShared ? shared : take(row, word);
                if (band.size() > 1 && !isShared)
                    m_entries[child].rank = take(plan[child].row, word + "Rank");
            }
        }
    }
}

Expr entryIn(const Expr& rows, const std::string& key)
{
    if (rows.kind != Expr::Kind::Map)
        return isNothing(rows) ? rows : lookup(rows, string(key));
    for (std::size_t i = 0; i < rows.operands.size(); i += 2) {
        if (rows.operands[i].text == key)
            return rows.operands[i + 1];
    }
    return sequence();
}

} // namespace espalier::backend::xq
