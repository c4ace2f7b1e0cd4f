#pragma once

#include "exchange/target/target.h"
#include "ir/inquiry.h"

namespace espalier::exchange {

/// In:   from /r[a = $a, b = $b]  to /t[x = $a, y = $b]
/// Out:  the pairs of an `a` and a `b`. An `a` that is in two of them is written twice under the one `t`.
///
/// Its `node` is a member of the list that is repeated, and its `value` is one of the list that repeats it.
struct ListCheck : ir::Inquiry {
    using Inquiry::Inquiry;

    std::string otherPath;
    std::string holderPath; ///< Of the step that both lists hang from.
    Span where;
    Span otherWhere;
};

/// For the rule with this index.
std::vector<ListCheck> listChecksOf(const ir::Rule& rule, std::size_t index, const Target& target);

} // namespace espalier::exchange
