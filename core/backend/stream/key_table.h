#pragma once

#include "backend/stream/arena.h"
#include "backend/stream/target_node.h"
#include "backend/stream/text_map.h"

#include <array>

namespace espalier::backend::stream {

/// Finds the lasting nodes of the result by their keys. Each record does that, and then waits mostly for memory.
class KeyTable {
public:
    /// It lies behind its node and before that node's first children.
    struct Entry {
        std::string_view key;
        TargetNode* node = nullptr;
    };

    /// The first keyed children of one node. They lie behind it, where they are at hand once it is found.
    struct Nearby {
        static constexpr std::size_t most = 15;

        std::uint8_t count = 0;
        std::array<std::uint8_t, most> hashes{};
        std::array<const Entry*, most> entries{};
    };

    explicit KeyTable(Arena& arena) : m_arena(arena) { m_others.max_load_factor(fullLoad); }

    /// `nearby` is that of the parent, if it has one. Null if there is no such node.
    [[nodiscard]] TargetNode* find(const Nearby* nearby, std::string_view key, std::size_t hash) const
    {
        for (std::size_t i = 0; nearby && i < nearby->count; ++i) {
            if (nearby->hashes[i] == static_cast<std::uint8_t>(hash) && hasKey(nearby->entries[i], key))
                return nearby->entries[i]->node;
        }
        if (nearby && nearby->count < Nearby::most)
            return nullptr;
        const auto found = m_others.find(key, hash);
        return found == m_others.end() ? nullptr : found->second;
    }

    void add(Nearby* nearby, std::string_view key, std::size_t hash, TargetNode& node)
    {
        const std::string_view kept = m_arena.copy(key);
        if (!nearby || nearby->count == Nearby::most) {
            m_others.emplace(kept, &node);
            return;
        }
        nearby->hashes[nearby->count] = static_cast<std::uint8_t>(hash);
        nearby->entries[nearby->count++] = m_arena.make(Entry{kept, &node});
    }

private:
    static bool hasKey(const Entry* entry, std::string_view key)
    {
        prefetchAround(entry, 128, 128);
        return entry->key == key;
    }

    struct SameKey {
        using is_transparent = void; // NOLINT(readability-identifier-naming): the standard library's name
        bool operator()(std::string_view kept, std::string_view key) const
        {
            prefetchAround(kept.data(), sizeof(Nearby) + 64, 192);
            return kept == key;
        }
    };

    Arena& m_arena;
    TextMap<std::string_view, TargetNode*, SameKey> m_others;
};

} // namespace espalier::backend::stream
