#pragma once

#include "ir/inquiry.h"

namespace espalier::ir {

/// In:   from /codes/code[@kind = $k] = $a  where $k = "sum" and $a > 1000
/// Out:  from /codes/code[@kind = $k] = $a  where $a is present, but no number, and $k = "sum"
///
/// Finds the values that a conversion, a division, a lookup or a function cannot take, and the nodes of which there are
/// several where one is needed. A value counts only where something reads the result: not if `coalesce` or `missing`
/// receives it, and not in a match that `if`, `and` or `or` decides without it.
///
/// Its `value` is the text that could not be taken, and its `node` the one that this is read or computed from.
struct ConversionCheck : Inquiry {
    using Inquiry::Inquiry;

    Expr failing;

    /// Such a check finds no finding, but an error.
    [[nodiscard]] bool findsSeveral() const { return failing.calls("only"); }
    /// Why the value could not be taken.
    [[nodiscard]] Text complaint(std::string_view quotedValue) const;
    /// How the rule could say what is meant.
    [[nodiscard]] Text remedy(const std::string& valuePath) const;
};

/// The same for a conversion to a type, or without one for a division.
Text complaintAbout(std::string_view quotedValue, std::optional<Type> wanted);

enum class Risks {
    All,
    /// Those of a join, which may pass over values. A run computes all others, so it sees whether any of them failed.
    OfMatching,
    Computed,
};

/// For a rule or a query.
std::vector<ConversionCheck> conversionChecksOf(const Rule& rule, Risks wanted = Risks::All);

} // namespace espalier::ir
