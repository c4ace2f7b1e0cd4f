#include "exchange/chase/fragment.h"

#include <algorithm>

namespace espalier::exchange {

Fragment::Step& Fragment::reach(const TargetTree& tree, PlaceId place)
{
    if (const auto known = std::ranges::find(steps, place, &Step::place); known != steps.end())
        return *known;
    std::optional<std::size_t> parent;
    if (place != anchor && tree[place].parent != anchor) {
        const Step& above = reach(tree, tree[place].parent);
        parent = static_cast<std::size_t>(&above - steps.data());
    }
    return steps.emplace_back(Step{parent, place, static_cast<Id>(steps.size())});
}

std::optional<sql::Expr> blankValue(const Place& place, sql::Expr null)
{
    if (place.isFixed)
        return sql::string(*place.defaultValue);
    return place.needsValue ? std::optional(std::move(null)) : std::nullopt;
}

} // namespace espalier::exchange
