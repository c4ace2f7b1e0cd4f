#pragma once

#include "query/front/query.h"

namespace espalier::query {

/// Takes an aggregate over a list that lies beside the group's keys once for each node above both, in a subquery. A
/// group then adds up those totals, and never meets the list's members.
///
/// In:   select a, count(b) from HICT group by a
/// Out:  select a, sum((select count(b) from HICT group by r) of this r) from HICT group by a
void totalSideBranchesApart(Statement& statement);

} // namespace espalier::query
