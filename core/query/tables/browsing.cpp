#include "query/tables/browsing.h"

#include "query/front/tableaux.h"
#include "query/tables/sql_program.h"
#include "query/tables/sql_terms.h"
#include "relational/join_planner.h"

namespace espalier::query {

Browsing::Browsing(const std::shared_ptr<const SchemaTree>& tree, const std::vector<NodeId>& tableau,
                   bool hasSeveralFiles, EdgeTables& tables)
{
    constexpr std::size_t widest = 48;
    const auto quoted = [&](NodeId node) { return '"' + fullName(*tree, node) + '"'; };
    std::vector<std::string> columns;
    const auto addSide = [&](NodeId top, const std::string& qualifier) {
        for (const NodeId node : nodesWithin(*tree, top, widest / tableau.size())) {
            if ((*tree)[node].isGroup())
                continue;
            columns.push_back(qualifier + quoted(node));
            const std::string label = tree->label(node);
            headers.push_back(qualifier + (node == top ? label : tree->label(tree->owner(node)) + '/' + label));
        }
    };
    std::string from = "HICT";
    if (tableau.size() == 1) {
        addSide(tableau.front(), {});
    } else {
        const auto [refTop, toTop] = subtreesOfLink(*tree, tableau.front(), tableau.back());
        addSide(refTop, "ref.");
        addSide(toTop, "to.");
        from = "LICT(" + quoted(tableau.front()) + ", " + quoted(tableau.back()) + ')';
    }

    const Plan plan(
        readStatement({"select " + joined(columns, ", ") + " from " + from}, tree, hasSeveralFiles).queries.front(),
        {});
    table.columns.push_back({sql::keyColumn, sql::ColumnType::Key});
    for (std::size_t i = 0; i < columns.size(); ++i)
        table.columns.push_back({valueColumn(i)});
    for (const Join& join : plan.joins)
        m_queries.push_back(browsingQuery(plan, join, tables));
}

std::size_t Browsing::fill(sql::Database& database, std::size_t mostRows) const
{
    database.execute(table);
    std::size_t count = 0;
    for (sql::Select query : m_queries) {
        std::vector<sql::Statement> preparation;
        prepareFor(query, table.table, preparation);
        for (const sql::Statement& statement : preparation)
            database.execute(statement);
        query.limit = mostRows - count;
        count += database.execute(sql::Insert{table.table, query});
    }
    return count;
}

} // namespace espalier::query
