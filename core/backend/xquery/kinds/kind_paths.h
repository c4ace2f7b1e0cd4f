#pragma once

#include "synthesis/source_kinds.h"
#include "xquery/xquery.h"

namespace espalier::backend::xq {

/// Lemma 8 of the paper: where the fixed nodes of a source kind are, in each document of that kind.
///
/// In:   s[<a*>, b, a[@v = z1], <a*>]
/// Out:  $source/*:s/*:b/following-sibling::*[1]  for the element with z1
class KindPaths {
public:
    /// The names of the children that the rules can reach, by the names on the way to their parent.
    using Reached = std::map<std::string, std::set<std::string>>;

    /// The first two must outlive this.
    KindPaths(const synthesis::Grammar& grammar, const synthesis::Kind& kind, const xquery::Expr& document);

    /// There is none for a node between ports that no sibling marks. The paper's explicit kinds have no such node.
    [[nodiscard]] std::optional<xquery::Expr> pathTo(synthesis::SortId node) const;

    void noteReached(Reached& reached) const;
    /// What holds in the documents of this kind, and can tell them from those of the others.
    [[nodiscard]] xquery::Exprs tests(const Reached& reached, bool withOrder) const;

private:
    /// A fixed node, or a part of its parent's content that is not fixed.
    struct Part {
        synthesis::TermId term = 0;
        std::optional<std::string> name; ///< If it is one element.
        bool isSure = true;
        std::optional<xquery::Expr> path;
    };

    struct FixedNode {
        xquery::Expr path;
        std::string names;
        std::vector<Part> parts;
    };

    void visit(synthesis::SortId node, const xquery::Expr& path, const std::string& names);
    void visitChain(const Part& port, const std::string& names);
    void collect(synthesis::TermId id, bool isSure, std::vector<Part>& parts) const;
    void locate(FixedNode& parent) const;
    [[nodiscard]] schema::Occurs occurrences(std::span<const Part> parts, const std::string& name) const;
    [[nodiscard]] schema::Occurs occurrences(synthesis::TermId id, const std::string& name) const;
    [[nodiscard]] std::string nameOf(synthesis::SortId sort) const;

    const synthesis::Grammar& m_grammar;
    const synthesis::Kind& m_kind;
    std::map<synthesis::SortId, FixedNode> m_nodes;
    xquery::Exprs m_chainEnds; ///< That each chain ends in the right element.
};

} // namespace espalier::backend::xq
