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
    std::vector<Piece> pieces{{tree[fragment.anchor].owner, fragment.anchorRow, 0, fragment.guards}};
    std::vector<Piece::Node> nodes;
    for (const Fragment::Step& step : fragment.steps) {
        const Piece::Node above = step.parent ? nodes[*step.parent] : Piece::Node();
        Piece::Node node{step.place, fragment.idOf(step), step.value, above.piece, both(above.guards, step.guards),
                         step.emit};
        const bool isNew = step.place != (step.parent ? above.place : fragment.anchor);
        if (!node.value && isNew) {
            const Place& place = tree[step.place];
            node.value = place.isFixed && place.isPresumed ? node.id : blankValue(place, node.id);
            node.hasOwnNull = !place.isCertainlyFixed();
        }
        if (!isNew && step.parent)
            node.id = above.id;
        if (tree.ownsTable(step.place) && isNew) {
            pieces.push_back({step.place, node.id, above.piece, both(pieces[above.piece].guards, node.guards)});
            node.piece = pieces.size() - 1;
            node.guards.clear();
        }
        // A value that is given to a node goes before the null that it would have without.
        std::vector<Piece::Node>& same = pieces[node.piece].nodes[step.place];
        same.insert(isNew ? same.end() : std::ranges::find_if(same, &Piece::Node::hasOwnNull), node);
        nodes.push_back(std::move(node));
    }
    return pieces;
}

} // namespace espalier::exchange
