#include "exchange/chase/direct_grouping.h"

#include "exchange/chase/merging.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

/// The columns that decide all of the piece's row but its ids. Nothing if a part may be missing, or is a new null.
std::optional<sql::Exprs> decidingColumns(const Piece& piece)
{
    sql::Exprs columns;
    for (const auto& [place, nodes] : piece.nodes) {
        const Piece::Node& node = nodes.front();
        if (nodes.size() > 1 || both(piece.guards, node.guards) != piece.guards)
            return std::nullopt;
        if (node.value && node.value->kind == sql::Expr::Kind::Column)
            columns = both(std::move(columns), {*node.value});
        else if (node.value && node.value->kind != sql::Expr::Kind::Text)
            return std::nullopt;
    }
    return columns;
}

} // namespace

DirectGrouping::DirectGrouping(const Target& target) : m_keys(keysWithinRows(target)) {}

bool DirectGrouping::fillsKey(const Piece& piece) const
{
    const auto hasValue = [&](PlaceId place) {
        return piece.nodes.contains(place) && piece.nodes.at(place).front().value;
    };
    const auto isFilled = [&](const std::vector<PlaceId>& holders) { return std::ranges::any_of(holders, hasValue); };
    const auto [first, last] = m_keys.equal_range(piece.owner);
    return std::any_of(first, last, [&](const auto& key) {
        return piece.nodes.contains(key.second.node) && std::ranges::all_of(key.second.fields, isFilled);
    });
}

void DirectGrouping::apply(std::vector<Piece>& pieces, const Firings& firings) const
{
    for (Piece& piece : std::span(pieces).subspan(1)) {
        const std::optional<sql::Exprs> above = piece.parent == 0 ? sql::Exprs() : pieces[piece.parent].groupedBy;
        const std::optional<sql::Exprs> own = above && fillsKey(piece) ? decidingColumns(piece) : std::nullopt;
        if (own && !firings.areToldApart(firings.rows(), both(*above, *own)))
            piece.groupedBy = both(*above, *own);
    }
}

} // namespace espalier::exchange
