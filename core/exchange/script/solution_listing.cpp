#include "exchange/script/solution_listing.h"

#include "base/text_tools.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

std::string listedStep(const Place& place)
{
    switch (place.kind) {
    case Place::Kind::Element: return place.name.local;
    case Place::Kind::Attribute: return '@' + place.name.local;
    case Place::Kind::Token: return "token()";
    case Place::Kind::Text: break;
    }
    return "text()";
}

/// What orders a node among its siblings. Attributes come first.
sql::Expr listedRank(const Target& target, PlaceId id)
{
    const Place& place = target.tree[id];
    const Place& parent = target.tree[place.parent];
    if (id == TargetTree::root || place.kind == Place::Kind::Attribute)
        return sql::integer(0);
    if (place.kind != Place::Kind::Element || parent.texts || !target.contents.at(place.parent).fixedOrder())
        return sql::column({}, target.tree.ownsTable(id) ? "node" : place.nodeColumn);
    const std::vector<std::size_t>& order = *target.contents.at(place.parent).fixedOrder();
    const auto at = std::ranges::find_if(order, [&](std::size_t child) { return parent.children[child] == id; });
    return sql::integer(at - order.begin() + 1);
}

std::string listedNodes(const Target& target, PlaceId id)
{
    const TargetTree& tree = target.tree;
    const Place& place = tree[id];
    const sql::Source row{.table = place.table};
    sql::Select nodes{.from = {tree.tableOf(id)}, .where = tree.presence(id, row)};
    for (const sql::Expr& value : {number(id), row["node"], id == TargetTree::root ? sql::null() : number(place.parent),
                                   row[tree.ownsTable(id) ? "parent" : "node"], listedRank(target, id),
                                   sql::string(listedStep(place)), place.value ? row[place.valueColumn] : sql::null()})
        nodes.outputs.push_back({value});
    return sql::printForScript(nodes);
}

std::string unitedQueries(std::vector<std::string> queries)
{
    // SQLite unites at most 500 queries at one level.
    constexpr std::size_t most = 400;
    const std::string sign = "\n    UNION ALL ";
    while (queries.size() > most) {
        std::vector<std::string> groups;
        for (std::size_t i = 0; i < queries.size(); ++i) {
            if (i % most == 0)
                groups.push_back("SELECT * FROM (" + queries[i] + ')');
            else
                groups.back().insert(groups.back().size() - 1, sign + queries[i]);
        }
        queries = std::move(groups);
    }
    return joined(queries, sign);
}

} // namespace

std::string solutionListing(const Target& target)
{
    const TargetTree& tree = target.tree;
    std::vector<std::string> queries;
    for (PlaceId id = 0; id < tree.size(); ++id) {
        if (!tree[id].isIdentity() && !tree[tree[id].parent].isIdentity())
            queries.push_back(listedNodes(target, id));
    }
    return "WITH RECURSIVE nodes (place, holder, parent_place, parent_holder, rank, name, value) AS MATERIALIZED (\n   "
           " " +
           unitedQueries(std::move(queries)) + R"sql(
), tree (depth, rank, holder, place, path, value) AS (
    SELECT 0, rank, holder, place, '/' || name, value FROM nodes WHERE parent_place IS NULL
    UNION ALL SELECT depth + 1, n.rank, n.holder, n.place, path || '/' || name, n.value
    FROM tree CROSS JOIN nodes AS n ON parent_place = tree.place AND parent_holder = tree.holder ORDER BY 1 DESC, 2, 3, 4)
SELECT path, iif(typeof(value) = 'integer', '_N' || (taken + dense_rank() OVER (PARTITION BY typeof(value) ORDER BY value)), value) AS value
FROM (SELECT row_number() OVER () AS line, * FROM tree),
    (SELECT ifnull(max(CAST(substr(value, 3, 15) AS INTEGER)), 0) AS taken FROM nodes WHERE value GLOB '_N[1-9]*') ORDER BY line;
)sql";
}

} // namespace espalier::exchange
