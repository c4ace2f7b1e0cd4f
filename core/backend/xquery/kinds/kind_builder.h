#pragma once

#include "backend/xquery/script/script.h"
#include "synthesis/null_site.h"
#include "synthesis/spelling.h"

namespace espalier::backend::xq {

/// The number that XQuery has for an index.
xquery::Expr ordinal(std::size_t index);

/// The XQuery that combines the pieces of a kind. It has the constants in `$z`, in `$nulls` the numbers of those that
/// nothing has settled, and in `$all` the firings, each with its `number`, its `values` and its `way`. Ways are
/// numbered through all demands.
class KindBuilder {
public:
    /// The arguments must outlive this. `labelSites` counts the places in the script that write a null.
    KindBuilder(const synthesis::Problem& problem, const synthesis::Attempt& attempt, std::string name, Script& script,
                std::size_t& labelSites);

    /// A map from each constant whose places forbid a label to some placeholders for it.
    [[nodiscard]] xquery::Expr placeholders() const;
    /// That no port gets more than its count allows.
    [[nodiscard]] xquery::Exprs capacities() const;
    /// The firings without those that repeat another in such a port.
    [[nodiscard]] xquery::Expr withoutRepeats() const;
    xquery::Expr document();

private:
    using Expr = xquery::Expr;
    using Exprs = xquery::Exprs;
    using Cells = std::map<std::size_t, Expr>;

    /// Whose nodes are being built.
    struct Scope {
        std::optional<std::size_t> way;
        Expr number;        ///< Tells its nulls from those of others.
        bool isTop = false; ///< Whether its outermost elements must declare the namespaces.
        std::function<Expr()> hole;
    };

    [[nodiscard]] std::vector<std::string> standIns(const synthesis::FreshNull& null, std::size_t most) const;
    [[nodiscard]] schema::SimpleTypePtr strictTypeOf(const synthesis::FreshNull& null) const;
    [[nodiscard]] std::optional<Expr> insteadOfText(const synthesis::FreshNull& null, const synthesis::ValueCell& cell,
                                                    bool isAlone) const;
    Expr null(const synthesis::FreshNull& null, const Expr& number);
    Expr value(const std::optional<synthesis::Operand>& operand, const synthesis::ValueCell& cell, const Scope& scope);
    Expr element(const synthesis::Sort& sort, Cells cells, const std::map<std::size_t, Expr>& conditions,
                 Exprs children, const Scope& scope);
    Exprs forest(std::span<const synthesis::Event>& events, const Scope& scope);
    Exprs written(const synthesis::Events& events, const Scope& scope);

    [[nodiscard]] static Expr takers(const std::set<std::size_t>& ways);
    [[nodiscard]] std::set<std::size_t> waysInto(synthesis::TermId id) const;
    [[nodiscard]] Expr roundsAt(synthesis::TermId port) const;
    Exprs term(synthesis::TermId id, bool isTop);
    Expr fixedNode(synthesis::SortId id, bool isTop);
    Expr piece(synthesis::TermId port, bool isTop, const std::function<Expr()>& hole = {});
    Exprs forestPort(synthesis::TermId id);
    Expr treePort(synthesis::TermId id);
    Expr contextPort(synthesis::TermId id, bool isTop);

    const synthesis::Problem& m_problem;
    const synthesis::Grammar& m_grammar;
    const synthesis::Attempt& m_attempt;
    std::string m_name;
    Script& m_script;
    std::size_t& m_labelSites;
    exchange::Prefixes m_prefixes;
    std::vector<std::pair<const synthesis::Way*, std::size_t>> m_ways; ///< Each with its demand.
    std::map<std::pair<std::size_t, std::size_t>, Expr> m_variables;   ///< By way and variable.
    std::size_t m_functions = 0;
    synthesis::Ancestry m_ancestry; ///< With the element that is being built.
};

} // namespace espalier::backend::xq
