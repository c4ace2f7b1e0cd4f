#pragma once

#include "ir/program.h"

namespace espalier::ir {

/// In:   from /codes/code[@kind = $k] = $a  where $k = "sum" and $a > 1000
/// Out:  from /codes/code[@kind = $k] = $a  where $a is present, but no number, and $k = "sum"
///
/// Finds the values that a conversion or a division cannot take. A value counts only where something reads the result:
/// not if `coalesce` or `missing` receives it, and not in a match that `if`, `and` or `or` decides without it.
struct ConversionCheck {
    /// Its `scope` has a row for each such value, and it makes no nodes. A back end runs it as it runs any rule.
    Rule rule;
    ScopeId scope = 0;
    VariableId value = 0;           ///< The text that is no value of the type, or the divisor.
    std::optional<VariableId> node; ///< The node that it is read or computed from, if there is one.
    Expr failing;                   ///< The conversion or the division.
    std::string path;               ///< Of the node.

    /// The type that the value must be of. There is none for a divisor.
    [[nodiscard]] std::optional<Type> wanted() const;
    /// How the rule could say what is meant.
    [[nodiscard]] Text remedy(const std::string& valuePath) const;
};

/// Why a value could not be taken.
Text complaintAbout(std::string_view quotedValue, std::optional<Type> wanted);

/// For a rule or a query.
std::vector<ConversionCheck> conversionChecksOf(const Rule& rule);

} // namespace espalier::ir
