#include "exchange/source/probe.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

std::string mirrored(std::string sign)
{
    if (sign != "=")
        sign.front() = sign.front() == '<' ? '>' : '<';
    return sign;
}

bool isSameKey(const ir::Expr& one, const ir::Expr& other)
{
    const std::optional<ir::VariableId> variable = one.unconverted().variable();
    return variable && one.type == other.type && variable == other.unconverted().variable();
}

} // namespace

std::optional<KeyedProbe> keyedProbeIn(const ir::Exprs& conditions, const ExprTest& isOwn, const ExprTest& isKnown)
{
    std::optional<KeyedProbe> range;
    for (const ir::Expr& condition : conditions) {
        const auto* comparison = condition.as<ir::Expr::Comparison>();
        if (!comparison || comparison->sign == "!=" || comparison->type == ir::Type::Node)
            continue;
        for (std::size_t side = 0; side < 2; ++side) {
            const ir::Expr& key = condition.operands[side];
            const ir::Expr& other = condition.operands[1 - side];
            if (isKnown(key) || !isOwn(key) || other.variables().empty() || !isKnown(other))
                continue;
            const std::string sign(comparison->sign);
            const KeyedProbe::Bound bound{side == 0 ? sign : mirrored(sign), other};
            if (sign == "=")
                return KeyedProbe{key, comparison->type, {bound}};
            // Without a type the order depends on both sides, so no index has it.
            if (comparison->type <= ir::Type::String)
                continue;
            if (!range)
                range = KeyedProbe{key, comparison->type, {bound}};
            else if (range->type == comparison->type && isSameKey(range->key, key))
                range->bounds.push_back(bound);
        }
    }
    return range;
}

} // namespace espalier::exchange
