#pragma once

#include "exchange/output/stand_ins.h"

#include <set>

namespace espalier::exchange {

/// How nulls are written: as _N1, _N2 and so on in the order of their first appearance, or as placeholders.
class NullTexts {
public:
    NullTexts(const Target& target, sql::Database& database, const Monitor& monitor);

    /// Warns of the first placeholder at each place, and throws a Clash if there is none to be had.
    std::string spell(Id null, PlaceId place, Id row);
    [[nodiscard]] bool isPlaceholder(Id null) const { return m_standIns.covers(null); }
    /// The distinct nulls that have been written.
    [[nodiscard]] std::size_t count() const { return m_numbers.size(); }

private:
    std::vector<PlaceId> strictPlaces();
    void findLookalikes();

    const TargetTree& m_tree;
    sql::Database& m_database;
    const Monitor& m_monitor;
    std::set<PlaceId> m_unwarned;
    StandIns m_standIns;
    std::unordered_map<Id, std::int64_t> m_numbers;
    std::int64_t m_lastNumber = 0;
    /// Constants that read like a label. A null that took their number would seem equal to them.
    std::set<std::string> m_lookalikes;
};

} // namespace espalier::exchange
