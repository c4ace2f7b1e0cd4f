#pragma once

#include "backend/stream/large_pages.h"

#include <atomic>
#include <bit>
#include <cstring>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace espalier::backend::stream {

/// The bytes that the arenas of one run may still take. Threads may share it.
class MemoryBudget {
public:
    explicit MemoryBudget(std::size_t bytes) : m_most(bytes) {}

    /// Throws Declined if there are not so many.
    void spend(std::size_t bytes);
    void refund(std::size_t bytes) { m_spent -= bytes; }

private:
    std::size_t m_most;
    std::atomic<std::size_t> m_spent = 0;
};

/// What an arena was given at one time lies together. This sends for all of it, rather than for one part after another.
inline void prefetchAround(const void* object, std::size_t before, std::size_t after)
{
    constexpr std::size_t cacheLine = 64;
    // As a number, since it may lie outside the block.
    const std::uintptr_t first = reinterpret_cast<std::uintptr_t>(object) - before;
    for (std::size_t offset = 0; offset < before + after; offset += cacheLine)
        __builtin_prefetch(std::bit_cast<const void*>(first + offset));
}

/// Memory for small objects that need no destructor, and all go at once.
class Arena {
public:
    explicit Arena(MemoryBudget& budget) : m_budget(budget) {}
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;
    ~Arena();

    /// The object is followed by so many null pointers.
    template <typename Object>
    Object* make(const Object& object, std::size_t pointers = 0)
    {
        static_assert(std::is_trivially_destructible_v<Object> && alignof(Object) <= alignment);
        char* bytes = take(sizeof(Object) + pointers * sizeof(void*));
        std::uninitialized_fill_n(reinterpret_cast<void**>(bytes + sizeof(Object)), pointers, nullptr);
        return new (bytes) Object(object);
    }

    template <typename Item>
    std::span<const Item> copy(std::span<const Item> items)
    {
        auto* first = reinterpret_cast<Item*>(take(items.size_bytes()));
        std::uninitialized_copy(items.begin(), items.end(), first);
        return {first, items.size()};
    }

    /// Its data is never null.
    std::string_view copy(std::string_view text)
    {
        return text.empty() ? "" : std::string_view(copy(std::span(text)).data(), text.size());
    }

    /// The bytes in use.
    [[nodiscard]] std::size_t size() const { return m_inEarlierBlocks + static_cast<std::size_t>(m_next - m_start); }
    /// Keeps the memory for reuse.
    void clear();

private:
    static constexpr std::size_t alignment = 8;

    struct Release {
        void operator()(char* bytes) const { LargePageAllocator<char>().deallocate(bytes, size); }

        std::size_t size;
    };
    using Block = std::unique_ptr<char, Release>;

    char* take(std::size_t bytes)
    {
        bytes = (bytes + alignment - 1) / alignment * alignment;
        if (bytes > static_cast<std::size_t>(m_end - m_next))
            openBlock(bytes);
        m_next += bytes;
        return m_next - bytes;
    }
    void openBlock(std::size_t least);

    MemoryBudget& m_budget;
    std::vector<Block> m_blocks;
    std::size_t m_opened = 0; ///< So many of them are in use.
    std::size_t m_inEarlierBlocks = 0;
    char* m_start = nullptr;
    char* m_next = nullptr;
    char* m_end = nullptr;
};

} // namespace espalier::backend::stream
