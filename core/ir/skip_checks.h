#pragma once

#include "ir/inquiry.h"

namespace espalier::ir {

/// In:   from /payments/payment[iban = $i, bic = $b]            where the schema lets bic be absent
/// Out:  from /payments/payment[iban = $i, bic? = $b]  where $b is missing
///
/// Finds the repeated nodes that a loop loses only because they lack a value. Its `value` is the name of that child.
struct SkipCheck : Inquiry {
    using Inquiry::Inquiry;

    NodeId record = 0;                    ///< The step of those nodes.
    std::map<std::string, Span> children; ///< Where each child that may be lacking is written.

    /// Whether the `path` is that of each node, with no `//`, `*` or `|`.
    [[nodiscard]] bool hasOnePath() const
    {
        return path.find("//") == std::string::npos && path.find_first_of("*|") == std::string::npos;
    }
};

std::vector<SkipCheck> skipChecksOf(const Rule& rule);

/// What finds the nodes of the same kind that any other loop of the program has a row for.
std::vector<Inquiry> rivalsOf(const SkipCheck& check, const Program& program);

} // namespace espalier::ir
