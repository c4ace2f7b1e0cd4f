#pragma once

#include "query/front/lexer.h"
#include "query/front/term.h"
#include "relational/name_pool.h"

namespace espalier::query {

/// One reading of the schema tree. HICT is one; a LICT is two, which its link joins.
struct Scope {
    std::string prefix; ///< For the names of its variables.
};

/// A node of the schema tree in one scope: a column that the query names, or an ancestor that relates some.
struct Column {
    std::size_t scope = 0;
    NodeId node = 0;
    std::string name; ///< Of its variable in every translation.
    std::vector<Range> mentions;
    bool isAnchored = false; ///< Whether it is NULL in the rows that recursion adds, as an absolute path has it.
};

/// One level of grouping. A flat query is one block. In SQL-X the first block is the whole result, and each element
/// that repeats has another, which splits the groups of its parent.
struct Block {
    struct Ordering {
        Term key;
        bool isDescending = false;
    };

    std::optional<std::size_t> parent;
    /// Without `group by` these are the identities of the selected columns, so that rows are distinct by node.
    std::vector<Term> keys;
    std::vector<Term> filters; ///< On rows, before they are grouped.
    std::vector<Term> having;
    std::vector<Ordering> order; ///< Groups that it leaves level stand as their first rows do.
    std::optional<std::int64_t> limit;
    std::int64_t offset = 0;
    std::vector<Term> values;

    /// Those of `values`, `having` and `order`.
    [[nodiscard]] std::vector<const Term*> results() const;
    [[nodiscard]] std::vector<const Term*> aggregates() const;
};

/// A part of a SQL-X template.
struct Markup {
    enum class Kind { Value, Attribute, Element };

    Kind kind = Kind::Element;
    std::string name;
    std::optional<std::size_t> block; ///< Of an element that repeats.
    std::size_t value = 0;            ///< Among those of the nearest block.
    std::vector<Markup> children;
};

/// What all the selects of a statement share, so that a subquery can speak of the columns around it.
struct Columns {
    std::shared_ptr<const SchemaTree> tree;
    bool hasSeveralFiles = false;
    std::vector<Scope> scopes;
    std::vector<Column> columns;
    /// Whether a `*` or a `//` would also stand for what a wildcard lets in.
    bool areOpenEnded = false;

    /// Finds or adds it.
    ColumnId columnFor(std::size_t scope, NodeId node, bool isAnchored = false);
    [[nodiscard]] const TreeNode& nodeOf(ColumnId column) const { return (*tree)[columns[column].node]; }
    [[nodiscard]] Term valueOf(ColumnId column) const;
    [[nodiscard]] std::set<std::size_t> scopesOf(const Term& term) const;

private:
    sql::NamePool m_names = sql::NamePool::forResults({"row", "rows", "node", "parent", "rank", "match", "rowid"});
};

/// A table after `left join`.
struct LeftJoin {
    std::set<std::size_t> scopes;
    Terms own;   ///< The conditions on its rows alone.
    Terms match; ///< The rest of `on`.
};

/// One select.
struct Query : Columns {
    std::size_t firstScope = 0;
    std::vector<LeftJoin> leftJoins;
    std::vector<Term> conditions; ///< All must hold. Those of links come first.
    /// A row in which all these are NULL adds nothing to the result.
    ColumnSet shown;
    std::vector<Block> blocks; ///< Each stands after its parent.

    std::vector<std::string> headers;
    bool isDistinct = false;
    std::optional<Markup> result; ///< For SQL-X.

    /// The keys of a block and of those around it, the outermost first.
    [[nodiscard]] std::vector<Term> allKeys(std::size_t block) const;
    /// Which of the left joins has the column, if any.
    [[nodiscard]] std::optional<std::size_t> leftJoinOf(ColumnId column) const;
};

/// What becomes of the rows of several selects, which stand one after the other.
struct Union {
    Terms values;                  ///< A Cell for each column, in the type that all selects have there.
    std::size_t distinctParts = 0; ///< Of equal rows in the first so many selects, one is kept.
    std::vector<Block::Ordering> order;
    std::optional<std::int64_t> limit;
    std::int64_t offset = 0;
};

struct Statement {
    /// First the subqueries, by their numbers and each before those that read it; then the selects of the result.
    std::vector<Query> queries;
    std::size_t subqueryCount = 0;
    std::optional<Union> merging;
};

/// Parses a statement and checks it against the schema. Throws a Failure at the first problem.
Statement readStatement(const QueryText& source, std::shared_ptr<const SchemaTree> tree, bool hasSeveralFiles = false);

} // namespace espalier::query
