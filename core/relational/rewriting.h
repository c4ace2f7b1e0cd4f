#pragma once

#include "relational/sql.h"

namespace espalier::sql {

/// Changes to the parts of a statement, in its subqueries too. Each part is changed after those inside it.
struct Rewriting {
    std::function<void(Expr&)> ofExpression;
    std::function<void(Source&)> ofSource;
    std::function<void(Select&)> ofQuery;

    void apply(Statement& statement) const;
    void apply(Select& query) const;
    void apply(Expr& expression) const;

private:
    void apply(Exprs& expressions) const;
    void apply(std::vector<Output>& outputs) const;
    void apply(std::vector<Source>& sources) const;
    void apply(std::shared_ptr<const Select>& subquery) const;
};

} // namespace espalier::sql
