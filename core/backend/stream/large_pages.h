#pragma once

#include <cstddef>
#include <new>
#include <sys/mman.h>

namespace espalier::backend::stream {

inline constexpr std::size_t largePageSize = 2U << 20U;

/// Asks for large pages where a block fills one. In a table of megabytes, most of the time that a random access takes
/// goes to finding its small page.
template <typename Item>
struct LargePageAllocator {
    using value_type = Item; // NOLINT(readability-identifier-naming): the standard library's name

    LargePageAllocator() = default;
    template <typename Other>
    LargePageAllocator(LargePageAllocator<Other> /*other*/) // NOLINT(google-explicit-constructor): containers rebind it
    {
    }

    Item* allocate(std::size_t count)
    {
        void* block = ::operator new(count * sizeof(Item), alignmentFor(count));
        if (count * sizeof(Item) >= largePageSize)
            madvise(block, count * sizeof(Item), MADV_HUGEPAGE);
        return static_cast<Item*>(block);
    }
    void deallocate(Item* block, std::size_t count) { ::operator delete(block, alignmentFor(count)); }

    bool operator==(const LargePageAllocator&) const = default;

private:
    static std::align_val_t alignmentFor(std::size_t count)
    {
        return std::align_val_t{count * sizeof(Item) >= largePageSize ? largePageSize : alignof(std::max_align_t)};
    }
};

} // namespace espalier::backend::stream
