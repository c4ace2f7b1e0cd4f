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

} // namespace

std::vector<KeyedProbe> keyedProbesIn(const ir::Exprs& conditions, ir::NodeId step, const ExprTest& isOwn,
                                      const ExprTest& isKnown)
{
    std::vector<KeyedProbe> probes;
    for (const ir::Expr& condition : conditions) {
        const auto* comparison = condition.as<ir::Expr::Comparison>();
        if (!comparison || comparison->sign == "!=" || comparison->type == ir::Type::Node)
            continue;
        for (std::size_t side = 0; side < 2; ++side) {
            const ir::Expr& key = condition.operands[side];
            const ir::Expr& other = condition.operands[1 - side];
            if (const std::string sign(comparison->sign);
                !isKnown(key) && isOwn(key) && !other.variables().empty() && isKnown(other))
                probes.push_back({step, key, side == 0 ? sign : mirrored(sign), other, comparison->type});
        }
    }
    return probes;
}

std::vector<KeyedProbe> bestOf(const std::vector<KeyedProbe>& probes)
{
    std::vector<KeyedProbe> equalities;
    std::vector<KeyedProbe> ends;
    for (const KeyedProbe& probe : probes) {
        if (probe.sign == "=")
            equalities.push_back(probe);
        else if (ends.empty() || (ends.size() == 1 && probe.type == ends[0].type && probe.sign[0] != ends[0].sign[0]))
            ends.push_back(probe);
    }
    if (equalities.empty())
        return ends;
    if (equalities.size() > 1 || ends.size() < 2)
        ends.clear();
    ends.push_back(equalities.front());
    return ends;
}

} // namespace espalier::exchange
