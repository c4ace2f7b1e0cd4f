#include "exchange/chase/emitter.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using sql::ColumnType;

/// A step, with all that it depends on worked out.
struct Node {
    PlaceId place = 0;
    sql::Expr id;
    std::optional<sql::Expr> value;
    std::size_t piece = 0;
    sql::Exprs guards; ///< Beyond those of its piece.
};

/// The steps that land in one row.
struct Piece {
    PlaceId owner = 0;
    sql::Expr row;
    sql::Expr parentRow;
    sql::Exprs guards;
    std::map<PlaceId, std::vector<Node>> nodes;
};

sql::Exprs both(sql::Exprs first, const sql::Exprs& second)
{
    std::ranges::copy_if(second, std::back_inserter(first),
                         [&](const sql::Expr& each) { return std::ranges::find(first, each) == first.end(); });
    return first;
}

class Emitter {
public:
    Emitter(const Fragment& fragment, const TargetTree& tree) : m_fragment(fragment), m_tree(tree)
    {
        m_pieces.push_back({tree[fragment.anchor].owner, fragment.anchorRow});
        std::vector<Node> nodes;
        for (const Fragment::Step& step : fragment.steps) {
            const Node above = step.parent ? nodes[*step.parent] : Node();
            Node node{step.place, sql::plus(fragment.firstId, step.number), step.value, above.piece,
                      both(above.guards, step.guards)};
            if (!node.value && step.place != fragment.anchor)
                node.value = blankValue(tree[step.place], node.id);
            if (tree.ownsTable(step.place) && step.place != fragment.anchor) {
                m_pieces.push_back(
                    {step.place, node.id, m_pieces[above.piece].row, both(m_pieces[above.piece].guards, node.guards)});
                node.piece = m_pieces.size() - 1;
                node.guards.clear();
            }
            m_pieces[node.piece].nodes[step.place].push_back(node);
            nodes.push_back(std::move(node));
        }
    }

    Program program(bool withLineage)
    {
        for (const Piece& piece : m_pieces) {
            const bool isAnchor = &piece == &m_pieces.front();
            if (isAnchor)
                update(piece);
            else
                insert(piece);
            for (const auto& [place, nodes] : piece.nodes) {
                for (const Node& node : nodes) {
                    if (node.value && (isAnchor || &node != &nodes.front()))
                        equate(piece, node);
                    if (withLineage)
                        log(piece, node);
                }
            }
        }
        return std::move(m_program);
    }

private:
    /// The columns that a piece fills. Where several steps share a place, the first one that is there does.
    [[nodiscard]] std::vector<sql::Output> columns(const Piece& piece) const
    {
        std::vector<sql::Output> outputs;
        for (const auto& [id, nodes] : piece.nodes) {
            sql::Exprs nodeIds;
            sql::Exprs values;
            for (const Node& node : nodes) {
                nodeIds.push_back(sql::when(node.guards, node.id));
                if (node.value)
                    values.push_back(sql::when(node.guards, *node.value));
            }
            if (id != piece.owner && m_tree[id].kind == Place::Kind::Element)
                outputs.push_back({sql::coalesce(std::move(nodeIds)), m_tree[id].nodeColumn, ColumnType::Id});
            if (!values.empty())
                outputs.push_back({sql::coalesce(std::move(values)), m_tree[id].valueColumn});
        }
        return outputs;
    }

    void insert(const Piece& piece)
    {
        sql::Select rows{.outputs = columns(piece), .from = {m_fragment.table}, .where = piece.guards};
        rows.outputs.insert(rows.outputs.begin(), {{piece.row, "node"}, {piece.parentRow, "parent"}});
        m_program.insert(m_tree[piece.owner].table, std::move(rows));
    }

    void update(const Piece& piece)
    {
        const sql::Source row = m_tree.tableOf(piece.owner);
        sql::Select gifts{.outputs = {{piece.row, "node"}}, .from = {m_fragment.table}};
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
        m_program.insert(origins, {.outputs = {{piece.row, "holder"},
                                               {number(node.place), "place"},
                                               {node.id, "id"},
                                               {node.value.value_or(sql::null()), "value"},
                                               {number(m_fragment.cause), "cause"}},
                                   .from = {m_fragment.table},
                                   .where = both(piece.guards, node.guards)});
    }

    const Fragment& m_fragment;
    const TargetTree& m_tree;
    std::vector<Piece> m_pieces; ///< The first is the anchor's.
    Program m_program;
};

} // namespace

Fragment::Step& Fragment::reach(const TargetTree& tree, PlaceId place)
{
    if (const auto known = std::ranges::find(steps, place, &Step::place); known != steps.end())
        return *known;
    std::optional<std::size_t> parent;
    if (place != anchor && tree[place].parent != anchor) {
        const Step& above = reach(tree, tree[place].parent);
        parent = static_cast<std::size_t>(&above - steps.data());
    }
    return steps.emplace_back(Step{parent, place, static_cast<Id>(steps.size())});
}

std::optional<sql::Expr> blankValue(const Place& place, sql::Expr null)
{
    if (place.isFixed)
        return sql::string(*place.defaultValue);
    return place.needsValue ? std::optional(std::move(null)) : std::nullopt;
}

Program createTarget(const TargetTree& tree, bool withLineage)
{
    Program program;
    for (const auto& [owner, places] : tree.tables())
        program.create(tree.definitionOf(owner));
    const Place& root = tree[TargetTree::root];
    sql::Select row{.outputs = {{sql::integer(ids::root), "node"}, {sql::integer(0), "parent"}}};
    if (const std::optional<sql::Expr> value = blankValue(root, sql::integer(ids::root)))
        row.outputs.push_back({*value, root.valueColumn});
    program.insert(root.table, std::move(row));
    program.create(sql::tableFor(equalities, {.outputs = clashOutputs({}, {}, {})}));
    if (withLineage)
        program.create({origins,
                        {{"holder", ColumnType::Id},
                         {"place", ColumnType::Id},
                         {"id", ColumnType::Id},
                         {"value"},
                         {"cause", ColumnType::Id}}});
    return program;
}

Program planEmission(const Fragment& fragment, const TargetTree& tree, bool withLineage)
{
    return Emitter(fragment, tree).program(withLineage);
}

} // namespace espalier::exchange
