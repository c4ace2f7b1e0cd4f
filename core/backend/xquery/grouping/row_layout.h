#pragma once

#include "backend/xquery/grouping/grouping_plan.h"

namespace espalier::backend::xq {

/// How rows are laid out. A row is a map with an entry for each place in it, which holds the value, or true() for a
/// node without one, and with an entry for the rows or the sealed elements of each place below it.
class RowLayout {
public:
    struct Entries {
        std::string rows; ///< In the row above. The sealed elements of a band share one, and the texts among them.
        std::string value;
        std::string texts;
        std::string rank; ///< Only where a node that is not sealed can stand among other names in any order.
        bool sharesRows = false;
    };

    RowLayout(const Places& places, const GroupingPlan& plan);

    [[nodiscard]] const Entries& operator[](PlaceId place) const { return m_entries[place]; }

private:
    std::vector<Entries> m_entries;
};

/// `rows?key`. Where the row is written out, that is just what stands there.
xquery::Expr entryIn(const xquery::Expr& rows, const std::string& key);

} // namespace espalier::backend::xq
