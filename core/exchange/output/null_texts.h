#pragma once

#include "exchange/output/null_labels.h"
#include "exchange/output/stand_ins.h"
#include "exchange/plan/plan.h"

namespace espalier::exchange {

/// How nulls are written in a solution: as labels, or where a type forbids that as placeholders.
class NullTexts {
public:
    NullTexts(const Plan& plan, sql::Database& database, const Monitor& monitor);

    /// Warns of the first placeholder at each place, and throws a Clash if there is none to be had.
    std::string spell(Id null, PlaceId place, Id row);
    [[nodiscard]] bool isPlaceholder(Id null) const { return m_standIns.covers(null); }
    /// The distinct nulls that have been written.
    [[nodiscard]] std::size_t count() const { return m_labels.count() + m_standIns.count(); }

private:
    std::vector<PlaceId> strictPlaces(const Foresight& foresight);

    const TargetTree& m_tree;
    sql::Database& m_database;
    const Monitor& m_monitor;
    NullLabels m_labels;
    std::set<PlaceId> m_unwarned;
    StandIns m_standIns;
};

} // namespace espalier::exchange
