#pragma once

#include <QString>

#include <numeric>
#include <vector>

namespace espalier::oracle {

/// The seeds of a property test: from 1 to `usual`, or those of ESPALIER_SEEDS, such as "17" or "1-5000".
inline std::vector<unsigned> seeds(unsigned usual)
{
    const QString wanted = qEnvironmentVariable("ESPALIER_SEEDS", QStringLiteral("1-%1").arg(usual));
    const unsigned first = wanted.section(u'-', 0, 0).toUInt();
    std::vector<unsigned> all(std::max(first, wanted.section(u'-', -1).toUInt()) - first + 1);
    std::iota(all.begin(), all.end(), first);
    return all;
}

} // namespace espalier::oracle
