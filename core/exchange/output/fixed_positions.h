#pragma once

#include "exchange/plan/plan.h"
#include "relational/database.h"
#include "schema/child_matcher.h"

#include <unordered_set>

namespace espalier::exchange {

/// Settles the values that a content model fixes by position, which are known only once the children are in order.
///
/// In:   (mark fixed="start", text, mark fixed="end")  with  mark = "end", text, mark = null
/// Out:  mark = "start", text, mark = "end"
class FixedPositions {
public:
    /// By child, the value that is fixed for it, if there is one.
    using Values = std::vector<const std::string*>;
    /// Those that children have, by their ids.
    using Constants = std::map<Id, std::string>;

    FixedPositions(const Plan& plan, sql::Database& database);

    [[nodiscard]] bool concerns(PlaceId place) const { return m_places.contains(place); }
    /// Lets namesakes trade places, so that each constant stands where it may. Empty if no child is concerned.
    Values settle(PlaceId parent, schema::TypeId type, Content::Order& order, const Constants& constants);
    /// Whether the null stands nowhere else, and so may be given the value that is fixed for it.
    [[nodiscard]] bool isFree(Id null) const { return m_freeNulls.contains(null); }

private:
    void findFreeNulls(const Plan& plan, sql::Database& database);

    const TargetTree& m_tree;
    std::set<PlaceId> m_places;
    std::unordered_set<Id> m_freeNulls;
    std::map<schema::TypeId, schema::ChildMatcher> m_matchers;
};

} // namespace espalier::exchange
