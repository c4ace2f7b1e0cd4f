#include "exchange/chase/pieces.h"

#include <algorithm>

namespace espalier::exchange {

sql::Exprs both(sql::Exprs first, const sql::Exprs& second)
{
    std::ranges::copy_if(second, std::back_inserter(first),
                         [&](const sql::Expr& each) { return std::ranges::find(first, each) == first.end(); });
    return first;
}

std::vector<Piece> piecesOf(const Fragment& fragment, const TargetTree& tree)
{
    std::vector<Piece> pieces{{tree[fragment.anchor].owner, fragment.anchorRow}};
    std::vector<Piece::Node> nodes;
    for (const Fragment::Step& step : fragment.steps) {
        const Piece::Node above = step.parent ? nodes[*step.parent] : Piece::Node();
        Piece::Node node{step.place,  sql::plus(fragment.orderKey, step.number), step.value,
                         above.piece, both(above.guards, step.guards),           step.emit};
        if (!node.value && step.place != fragment.anchor)
            node.value = blankValue(tree[step.place], node.id);
        if (tree.ownsTable(step.place) && step.place != fragment.anchor) {
            pieces.push_back({step.place, node.id, above.piece, both(pieces[above.piece].guards, node.guards)});
            node.piece = pieces.size() - 1;
            node.guards.clear();
        }
        pieces[node.piece].nodes[step.place].push_back(node);
        nodes.push_back(std::move(node));
    }
    return pieces;
}

} // namespace espalier::exchange
