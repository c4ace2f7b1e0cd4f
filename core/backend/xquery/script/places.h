#pragma once

#include "backend/xquery/script/folded_target.h"
#include "exchange/output/prefixes.h"

namespace espalier::backend::xq {

using exchange::Place;
using exchange::PlaceId;

/// The places of a target, as a query names, orders and fills them.
class Places {
public:
    /// A type that takes labels with this many digits takes all that a run could write.
    static constexpr int anyDigits = 12;

    Places(const FoldedTarget& folded, const ir::Program& mapping);

    [[nodiscard]] const exchange::Target& target() const { return m_target; }
    [[nodiscard]] const Place& operator[](PlaceId place) const { return m_target.tree[place]; }
    [[nodiscard]] std::size_t size() const { return m_target.tree.size(); }
    [[nodiscard]] const exchange::Prefixes& prefixes() const { return m_prefixes; }

    /// The place whose children its nodes have. For most that is the place itself.
    [[nodiscard]] PlaceId homeOf(PlaceId place) const;
    /// Where a step that makes a node puts it, under a node of the parent.
    [[nodiscard]] PlaceId childOf(PlaceId parent, const ir::Node& step) const;
    /// Whether it has a home, or is one.
    [[nodiscard]] bool isFolded(PlaceId place) const;
    /// As FoldedTarget has it.
    [[nodiscard]] bool leavesIds() const { return m_leavesIds; }
    /// False for one that no node is ever at, as the place above it has those of another.
    [[nodiscard]] bool isUsed(PlaceId place) const;

    /// With its prefix, as the document has it.
    [[nodiscard]] std::string nameOf(PlaceId place) const;
    /// "/r/book/@title". No two places have the same.
    [[nodiscard]] std::string pathOf(PlaceId place) const;
    [[nodiscard]] bool isRequired(PlaceId place) const;
    /// Whether it is the stand-in for a strict wildcard, so that only a copied element is valid there.
    [[nodiscard]] bool standsForDeclared(PlaceId place) const;
    /// The child elements of a place whose groups do not repeat, unless freely, in runs that follow each other in every
    /// valid element. The nodes of one run may stand in any order.
    [[nodiscard]] std::vector<std::vector<PlaceId>> bandsOf(PlaceId place) const;
    /// The most digits that the type allows in a label such as _N1.
    [[nodiscard]] int labelDigits(PlaceId place) const;
    /// Whether empty text stands for a default there.
    [[nodiscard]] bool hasElementDefault(PlaceId place) const;
    /// Whether a null that stands there is no placeholder, wherever else it stands.
    [[nodiscard]] bool identifies(PlaceId place) const { return m_identifying.contains(place); }
    /// Whether a null that stands only there is written as nil, even if a label would do.
    [[nodiscard]] bool prefersNil(PlaceId place) const;
    [[nodiscard]] bool allowsPlaceholder(PlaceId place) const;

private:
    const exchange::Target& m_target;
    const std::map<PlaceId, PlaceId>& m_homes;
    bool m_leavesIds;
    exchange::Prefixes m_prefixes;
    std::span<const Allowance> m_allowances;
    std::set<PlaceId> m_identifying;
};

} // namespace espalier::backend::xq
