#pragma once

#include "exchange/explain/premise.h"
#include "exchange/source/firings.h"

namespace espalier::exchange {

/// InlPattern as the paper writes it: the scopes of a rule as conjunctions of atoms over the source's tables.
///
/// In:   from /r/book[@title = $t, author[name = $n, aff? = $a]]
/// Out:  r(node: r) ∧ book(node: book, parent: r, title: t) ∧ author(node: author, parent: book, name: n, aff?: a)
///
/// It says what is matched, and nothing of how a join finds that. docs/papers.md explains the notation.
class SourceFormulas {
public:
    struct Loop {
        std::string heading; ///< What tells its rows apart, and what orders them.
        std::vector<std::string> conjuncts;
    };

    /// The rule's firings must have been planned, and must outlive this.
    SourceFormulas(ir::Rule rule, const Firings& firings, storage::Projection projection);

    /// The scope, with those that it takes its rows from.
    Loop loopOf(ir::ScopeId last);
    std::string term(const ir::Expr& expression);
    std::string nameOf(ir::VariableId variable);
    std::string freshName(std::string_view wish) { return m_names.take(wish); }

private:
    class Matcher;

    ir::Expr writtenOut(const ir::Expr& expression);
    std::string terms(const ir::Exprs& expressions);

    ir::Rule m_rule; ///< Each variable that has been mentioned has a name of its own here.
    const Firings& m_firings;
    storage::Projection m_projection;
    sql::NamePool m_names;
    std::set<ir::VariableId> m_named;
};

} // namespace espalier::exchange
