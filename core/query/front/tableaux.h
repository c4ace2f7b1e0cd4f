#pragma once

#include "query/front/query.h"
#include "query/front/syntax.h"
#include "query/tree/column_names.h"

namespace espalier::query {

/// The `from` clause: gives the query its scopes and the conditions of its links, and finds columns by name.
class Tableaux {
public:
    struct Table {
        std::set<std::size_t> scopes;
        Terms link;
    };

    /// A subquery finds in `outer` the columns that it lacks.
    Tableaux(const QueryText& source, const std::vector<syntax::Tableau>& from, Columns& columns, Tableaux* outer);

    [[nodiscard]] const std::vector<Table>& tables() const { return m_tables; }

    /// The column's value, or its position for a name that ends in "-pos".
    Term resolve(const syntax::Expression& column);
    /// What `*` stands for: every column that holds a value of its own.
    std::vector<ColumnId> all(Range star);

private:
    /// A part of the tree that a tableau shows in one of its scopes.
    struct Side {
        std::string alias;
        std::string role; ///< "ref" or "to" in a LICT.
        std::size_t scope = 0;
        NodeId top = 0;
        /// Where a name is looked for if no `top` has it: a reference's own element belongs to its side.
        NodeId widerTop = 0;
    };
    struct Match {
        const Side* side = nullptr;
        NodeId node = 0;
    };

    std::optional<Term> lookUp(const syntax::Expression& column);
    std::optional<Term> lookUpHere(const syntax::Expression& column);
    void notePath(const syntax::Expression& column);
    void addLink(const syntax::Tableau& tableau);
    NodeId linkEnd(const syntax::Expression& name, const NodeFilter& accepts, const Text& lack, const Text& remedy);
    [[nodiscard]] std::vector<const Side*> sidesFor(const syntax::Expression& column) const;
    [[nodiscard]] std::vector<Match> find(const std::vector<const Side*>& sides, std::string_view name) const;
    [[nodiscard]] std::string nameOf(const Match& match) const;
    void requireTable(const syntax::Expression& column) const;
    [[noreturn]] void refuseUnknown(const syntax::Expression& column) const;
    [[noreturn]] void refuseAmbiguous(const syntax::Expression& column, const std::vector<Match>& matches) const;
    ColumnId mention(std::size_t scope, NodeId node, Range where, bool isAnchored = false);

    const QueryText& m_source;
    Columns& m_columns;
    Tableaux* m_outer;
    const SchemaTree& m_tree;
    std::vector<Side> m_sides;
    std::vector<Table> m_tables;
};

/// The subtrees whose columns a LICT has: under the children of the two ends' lowest common ancestor.
std::pair<NodeId, NodeId> subtreesOfLink(const SchemaTree& tree, NodeId reference, NodeId element);

} // namespace espalier::query
