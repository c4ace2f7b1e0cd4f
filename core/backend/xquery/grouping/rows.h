#pragma once

#include "backend/xquery/grouping/grouping_plan.h"

namespace espalier::backend::xq {

/// How rows are laid out. A row is a map with an entry for each place in it, which holds the value, or true() for a
/// node without one, and with an entry for the rows of each place below it.
class RowLayout {
public:
    struct Entries {
        std::string rows; ///< In the row above.
        std::string value;
        std::string rank;          ///< Only where it can stand among other names in any order.
        std::size_t firstNull = 0; ///< Of a row that is added, among those of the row above.
        std::size_t ownNull = 0;   ///< Among those of its row, from 1.
        std::size_t nulls = 0;     ///< That a row must have numbers for.
    };

    RowLayout(const Places& places, const GroupingPlan& plan);

    [[nodiscard]] const Entries& operator[](PlaceId place) const { return m_entries[place]; }

private:
    void numberNulls(PlaceId id, const Places& places, const GroupingPlan& plan);

    std::vector<Entries> m_entries;
};

/// For each rule, the row of the root that one firing gives.
xquery::Exprs rowsOfRules(const Places& places, const GroupingPlan& plan, const RowLayout& layout,
                          std::vector<RuleSteps>& rules, const ir::Program& mapping);

xquery::Expr plusNumber(xquery::Expr base, std::size_t number);

} // namespace espalier::backend::xq
