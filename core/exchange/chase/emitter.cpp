#include "exchange/chase/emitter.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using sql::ColumnType;

class Emitter {
public:
    Emitter(const Fragment& fragment, std::vector<Piece> pieces, const TargetTree& tree)
        : m_fragment(fragment), m_tree(tree), m_pieces(std::move(pieces))
    {
    }

    Procedure program(bool withLineage)
    {
        for (auto piece = m_pieces.rbegin(); piece != m_pieces.rend(); ++piece) {
            if (piece->groupedBy)
                findLeaders(*piece);
        }
        for (const Piece& piece : m_pieces) {
            const bool isAnchor = &piece == &m_pieces.front();
            if (isAnchor)
                update(piece);
            else
                insert(piece);
            for (const auto& [place, nodes] : piece.nodes) {
                for (const Node& node : nodes) {
                    if (node.value && !node.hasOwnNull && (isAnchor || &node != &nodes.front()))
                        equate(piece, node);
                    if (withLineage)
                        log(piece, node);
                }
            }
        }
        return std::move(m_program);
    }

private:
    using Node = Piece::Node;

    /// The table with the first row of each group, under the name of the fragment's own.
    [[nodiscard]] sql::Source leadersOf(const Piece& piece) const
    {
        return sql::table("chase$leaders" + std::to_string(&piece - m_pieces.data()), m_fragment.table.alias);
    }

    /// A query that has a row for each row that the piece adds.
    [[nodiscard]] sql::Select rowsOf(const Piece& piece) const
    {
        return piece.groupedBy ? sql::Select{.from = {leadersOf(piece)}}
                               : sql::Select{.from = {m_fragment.table}, .where = piece.guards};
    }

    void findLeaders(const Piece& piece)
    {
        // The leaders of a child's groups are fewer than all rows, and include this one's.
        const auto child = std::ranges::find_if(m_pieces, [&](const Piece& each) {
            return each.groupedBy && &m_pieces[each.parent] == &piece && each.guards == piece.guards;
        });
        sql::Select leaders =
            child != m_pieces.end() ? rowsOf(*child) : sql::Select{.from = {m_fragment.table}, .where = piece.guards};
        const sql::Expr node = m_fragment.table["node"];
        leaders.outputs = {{sql::call("min", {node}), "node", ColumnType::Key}};
        leaders.groupBy = *piece.groupedBy;
        for (const sql::Expr& column : leaders.groupBy)
            leaders.outputs.push_back({column, column.text});
        if (leaders.groupBy.empty()) {
            leaders.outputs.front().value = node;
            leaders.orderBy = {node};
            leaders.limit = 1;
        }
        m_program.materialise(leadersOf(piece).table, std::move(leaders));
    }

    /// The id of the piece's row, for each row of a query over the fragment's table. It joins what that takes.
    sql::Expr rowIdIn(sql::Select& query, const Piece& piece) const
    {
        if (!piece.groupedBy)
            return piece.row;
        const sql::Source& leader = query.from.emplace_back(sql::table(leadersOf(piece).table, "leader"));
        for (const sql::Expr& column : *piece.groupedBy)
            query.where.push_back(sql::equal(leader[column.text], column));
        return sql::withColumns(piece.row, [&](const sql::Expr& column) { return leader[column.text]; });
    }

    /// The columns that a piece fills. Where several steps share a place, the first one that is there does.
    [[nodiscard]] std::vector<sql::Output> columns(const Piece& piece) const
    {
        const bool isAnchor = &piece == &m_pieces.front();
        std::vector<sql::Output> outputs;
        for (const auto& [id, nodes] : piece.nodes) {
            sql::Exprs nodeIds;
            sql::Exprs values;
            for (const Node& node : nodes) {
                nodeIds.push_back(sql::when(node.guards, node.id));
                if (node.value)
                    values.push_back(sql::when(node.guards, *node.value));
            }
            if (id != piece.owner && m_tree[id].kind == Place::Kind::Element && !(isAnchor && id == m_fragment.anchor))
                outputs.push_back({sql::coalesce(std::move(nodeIds)), m_tree[id].nodeColumn, ColumnType::Id});
            if (!values.empty())
                outputs.push_back({sql::coalesce(std::move(values)), m_tree[id].valueColumn});
        }
        return outputs;
    }

    void insert(const Piece& piece)
    {
        sql::Select rows = rowsOf(piece);
        const sql::Expr parent = rowIdIn(rows, m_pieces[piece.parent]);
        rows.outputs = columns(piece);
        rows.outputs.insert(rows.outputs.begin(), {{piece.row, "node"}, {parent, "parent"}});
        m_program.insert(m_tree[piece.owner].table, std::move(rows));
    }

    void update(const Piece& piece)
    {
        const sql::Source row = m_tree.tableOf(piece.owner);
        sql::Select gifts{.outputs = {{piece.row, "node"}}, .from = {m_fragment.table}, .where = piece.guards};
        if (piece.row.kind != sql::Expr::Kind::Integer)
            gifts.groupBy = {piece.row};
        sql::Update change{row.table};
        for (const sql::Output& column : columns(piece)) {
            gifts.outputs.push_back(
                {sql::call(column.type == ColumnType::Id ? "min" : "max", {column.value}), column.name});
            change.assignments.push_back(
                {sql::coalesce({row[column.name], sql::column("given", column.name)}), column.name});
        }
        change.from = {sql::derived(std::move(gifts), "given")};
        change.where = {sql::equal(row["node"], change.from.front()["node"])};
        if (!change.assignments.empty())
            m_program.run(std::move(change));
    }

    void equate(const Piece& piece, const Node& node)
    {
        const sql::Source row = m_tree.tableOf(piece.owner);
        const sql::Expr held = row[m_tree[node.place].valueColumn];
        m_program.insert(
            equalities,
            {.distinct = true,
             .outputs = clashOutputs({number(node.place), row["node"], held},
                                     {number(node.place), row["node"], *node.value}, number(m_fragment.cause)),
             .from = {m_fragment.table, row},
             .where = both(both(piece.guards, node.guards),
                           {sql::equal(row["node"], piece.row), sql::differ(held, *node.value)})});
    }

    void log(const Piece& piece, const Node& node)
    {
        sql::Select births{.from = {m_fragment.table}, .where = both(piece.guards, node.guards)};
        const sql::Expr holder = rowIdIn(births, piece);
        births.outputs = {{holder, "holder"},
                          {number(node.place), "place"},
                          {node.id, "id"},
                          {node.value.value_or(sql::null()), "value"},
                          {number(m_fragment.cause), "cause"}};
        if (m_fragment.rule) {
            births.outputs.insert(births.outputs.end(), {{number(*m_fragment.rule), "rule"},
                                                         {m_fragment.table["node"], "firing"},
                                                         {number(node.emit), "emit"}});
        }
        m_program.insert(origins, std::move(births));
    }

    const Fragment& m_fragment;
    const TargetTree& m_tree;
    std::vector<Piece> m_pieces; ///< The first is the anchor's.
    Procedure m_program;
};

} // namespace

Procedure createTarget(const TargetTree& tree, bool withLineage)
{
    Procedure program;
    for (const auto& [owner, places] : tree.tables())
        program.create(tree.definitionOf(owner));
    const Place& root = tree[TargetTree::root];
    sql::Select row{.outputs = {{sql::integer(ids::root), "node"}, {sql::integer(0), "parent"}}};
    if (const std::optional<sql::Expr> value = blankValue(root, sql::integer(ids::root)))
        row.outputs.push_back({*value, root.valueColumn});
    program.insert(root.table, std::move(row));
    if (withLineage)
        program.create({origins,
                        {{"holder", ColumnType::Id},
                         {"place", ColumnType::Id},
                         {"id", ColumnType::Id},
                         {"value"},
                         {"cause", ColumnType::Id},
                         {"rule", ColumnType::Id},
                         {"firing", ColumnType::Id},
                         {"emit", ColumnType::Id}}});
    return program;
}

Procedure planEmission(const Fragment& fragment, const TargetTree& tree, bool withLineage)
{
    return planEmission(fragment, piecesOf(fragment, tree), tree, withLineage);
}

Procedure planEmission(const Fragment& fragment, std::vector<Piece> pieces, const TargetTree& tree, bool withLineage)
{
    return Emitter(fragment, std::move(pieces), tree).program(withLineage);
}

} // namespace espalier::exchange
