#pragma once

#include "query/plan/plan.h"
#include "query/tables/edge_tables.h"
#include "query/tables/sql_terms.h"

namespace espalier::query {

/// What a table of rows calls one fact about a column.
std::string rowColumn(const Columns& columns, const Term& fact);

/// One join as a SELECT without outputs.
class JoinTranslator {
public:
    /// `leftTables` names the table of rows for each of the plan's left joins.
    JoinTranslator(const Plan& plan, const Join& join, EdgeTables& tables, std::vector<std::string> leftTables = {});

    sql::Select select;
    std::set<NodeId> holders;
    std::set<std::pair<std::string, ColumnId>> spellings;

    /// A table that hangs from another by its `parent`, with the aliases of those above it and of those at or below it.
    struct Branch {
        std::string alias;
        NodeId holder = 0;
        std::set<std::string> above;
        std::set<std::string> own;
    };

    [[nodiscard]] std::vector<Branch> branches() const;

    SqlFacts facts()
    {
        return {[this](const Term& term) { return fact(term); }, m_tables.client()};
    }

private:
    sql::Expr fact(const Term& term);
    sql::Expr field(std::size_t scope, const Field& wanted);
    /// Nothing if the scope has this table already.
    std::optional<sql::Source> open(std::size_t scope, NodeId holder);
    [[nodiscard]] bool hasRequiredWithin(std::size_t scope, NodeId top) const;
    /// What ties the table of a node to the row above.
    sql::Exprs linksOf(std::size_t scope, NodeId node);
    void addDepth(const Variable& variable);
    void addVariable(const Variable& variable, std::vector<sql::Source>& required);
    /// The last scope that a condition needs, or none if it must wait for a left join.
    [[nodiscard]] std::optional<std::size_t> lastScopeOf(const Term& term) const;
    void addScope(std::size_t scope);

    const Plan& m_plan;
    const Query& m_query;
    const SchemaTree& m_tree;
    const Join& m_join;
    EdgeTables& m_tables;
    std::vector<std::string> m_leftTables;
    sql::NamePool m_names;
    std::map<std::pair<std::size_t, NodeId>, std::string> m_aliases;
    std::vector<sql::Source> m_optional;
};

} // namespace espalier::query
