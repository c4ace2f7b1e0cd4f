#pragma once

#include "exchange/chase/fragment.h"

namespace espalier::exchange {

/// The steps of a fragment that land in one row.
struct Piece {
    /// A step, with all that it depends on worked out.
    struct Node {
        PlaceId place = 0;
        sql::Expr id;
        std::optional<sql::Expr> value;
        std::size_t piece = 0;
        sql::Exprs guards; ///< Beyond those of its piece.
        std::size_t emit = 0;
        bool hasOwnNull = false; ///< Whether its value is a null that stands nowhere else.
    };

    PlaceId owner = 0;
    sql::Expr row;
    std::size_t parent = 0;
    sql::Exprs guards;
    std::map<PlaceId, std::vector<Node>> nodes;
    /// If set: the columns of the fragment's table in which those of its rows agree that get one row here.
    std::optional<sql::Exprs> groupedBy;
};

/// The first is the anchor's, and each stands after its parent.
std::vector<Piece> piecesOf(const Fragment& fragment, const TargetTree& tree);

/// The first list, and what it lacks of the second.
sql::Exprs both(sql::Exprs first, const sql::Exprs& second);

} // namespace espalier::exchange
