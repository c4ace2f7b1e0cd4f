#pragma once

#include "backend/stream/layout.h"

namespace espalier::backend::stream {

/// An element or an attribute of the result. The last node at each of its child places follows it in memory, and
/// after those, if it is lasting, its parent and perhaps a KeyTable::Nearby.
struct TargetNode {
    enum class Kind : std::uint8_t {
        Lasting,
        Passing, ///< It goes with the records that it was made of.
        Stored,  ///< It stands for an element in the TapeStore.
        Gap,     ///< It stands for the elements that later records will give.
    };

    /// The order in which the rules would make their nodes if they ran one after the other. A fed loop has a phase of
    /// its own, between those of the nodes before and after it.
    struct Rank {
        static constexpr unsigned phaseBits = 20;

        std::uint64_t phase : phaseBits;
        std::uint64_t count : 64 - phaseBits;

        bool operator<(const Rank& other) const
        {
            return phase != other.phase ? phase < other.phase : count < other.count;
        }
    };

    TargetNode* previous = nullptr; ///< At its place under its parent.
    Rank rank{};
    union {
        const char* text = nullptr; ///< Null if it has no value.
        std::uint64_t offset;       ///< Of a Stored one.
    };
    std::uint32_t size = 0; ///< Of either.
    std::uint16_t place = 0;
    Kind kind = Kind::Lasting;
    /// Whether it would be there however many records came: no record made it, or one that it lies in, as one of a
    /// list.
    bool isFrame = false;

    [[nodiscard]] TargetNode*& lastAt(const Seat& seat) { return reinterpret_cast<TargetNode**>(this + 1)[seat.index]; }
    [[nodiscard]] TargetNode*& parent(const Seat& own)
    {
        return reinterpret_cast<TargetNode**>(this + 1)[own.childCount];
    }
    [[nodiscard]] const TargetNode* lastAt(const Seat& seat) const
    {
        return reinterpret_cast<const TargetNode* const*>(this + 1)[seat.index];
    }
};

} // namespace espalier::backend::stream
