#pragma once

#include "exchange/source/source_steps.h"
#include "exchange/sql/expression_compiler.h"

namespace espalier::exchange {

/// A table that a join takes all rows of, for each row of the `anchor` table or for the whole document.
struct FanOut {
    sql::Select rows;
    std::string anchor;
};

/// A source pattern as one join over the inline tables.
struct PatternJoin {
    Procedure preparation; ///< Fills the work tables that the join reads.
    sql::Select join;      ///< Without outputs, in document order.
    Bindings variables;
    std::map<language::NodeId, sql::Expr> nodes; ///< The element that each step matched, if asked for.
    /// For each choice of a node or a token that a match makes, the variables of which any one decides it.
    std::vector<std::set<std::string>> choices;
    /// A node whose number alone tells the rows apart and gives their order, if there is one.
    std::optional<sql::Expr> rank;
    std::vector<FanOut> fanOuts;

    /// Whether two of its rows can give the variables the same values.
    [[nodiscard]] bool mayRepeat() const { return std::ranges::any_of(choices, &std::set<std::string>::empty); }
};

struct PatternRequest {
    const language::Pattern& pattern;
    std::span<const language::Let> lets;
    std::vector<language::Expression> conditions;
    std::string stem; ///< For the names of work tables.
    bool wantsNodes = false;
};

/// InlPattern, extended to every source form.
///
/// The join follows the pattern from the top, and prefers steps that a known value leads to. An optional step is a
/// CASE within a row, or a LEFT JOIN; a branch that binds nothing is an EXISTS. Where a known value lies deep in a
/// branch, the join climbs up from it, or a shortcut table leads to the branch, so that none is scanned for each row.
PatternJoin inlinePattern(const PatternRequest& request, storage::Projection& projection);

} // namespace espalier::exchange
