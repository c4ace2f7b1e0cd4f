#pragma once

#include "exchange/source/inline_pattern.h"

namespace espalier::exchange {

/// A rule's `from` over the source's tables: a table with a row for each firing.
struct Firings : ScopeTable {
    /// The names of its tables start with `stem`.
    static Firings of(const ir::Rule& rule, const std::string& stem, bool withLineage, storage::Projection& projection);

    PatternJoin source; ///< Its preparation must run before the filling.

    /// Whether it is known that no two firings agree in all these columns of the table.
    [[nodiscard]] bool areToldApartBy(const sql::Exprs& columns) const;
};

/// A warning if the join is about to make far more rows than it reads. The source's preparation must have run.
std::optional<Diagnostic> crossProductWarning(const ir::Rule& rule, const Firings& firings, sql::Engine& database);

} // namespace espalier::exchange
