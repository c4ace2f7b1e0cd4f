#pragma once

#include "exchange/chase/fragment.h"
#include "exchange/target/target.h"

namespace espalier::exchange {

/// What the rules' own shape shows that the chase will never have to do.
class Foresight {
public:
    Foresight() = default;
    /// The fragments are those of the mapping's rules.
    Foresight(const ir::Program& mapping, const Target& target, std::span<const Fragment* const> fragments);

    /// Whether whatever makes a node at the place's parent also makes one here.
    [[nodiscard]] bool comesWithParent(PlaceId place) const { return m_comesWithParent[place]; }
    [[nodiscard]] bool mayHoldNull(PlaceId place) const { return m_mayHoldNull[place]; }

private:
    std::vector<bool> m_comesWithParent;
    std::vector<bool> m_mayHoldNull;
};

} // namespace espalier::exchange
