#include "backend/stream/arena.h"

#include "backend/stream/declined.h"

#include <algorithm>

namespace espalier::backend::stream {

void MemoryBudget::spend(std::size_t bytes)
{
    if ((m_spent += bytes) <= m_most)
        return;
    refund(bytes);
    throw Declined();
}

Arena::~Arena()
{
    for (const Block& block : m_blocks)
        m_budget.refund(block.get_deleter().size);
}

void Arena::openBlock(std::size_t least)
{
    constexpr std::size_t firstSize = 1U << 15U;
    m_inEarlierBlocks = size();
    if (m_opened == m_blocks.size())
        m_blocks.emplace_back(nullptr, Release{0});
    Block& block = m_blocks[m_opened++];
    if (block.get_deleter().size < least) {
        const std::size_t wanted = std::max(least, m_inEarlierBlocks < 3 * largePageSize ? firstSize : largePageSize);
        m_budget.spend(wanted - block.get_deleter().size);
        block = {LargePageAllocator<char>().allocate(wanted), {wanted}};
    }
    m_start = m_next = block.get();
    m_end = m_start + block.get_deleter().size;
}

void Arena::clear()
{
    m_opened = m_inEarlierBlocks = 0;
    m_start = m_next = m_end = nullptr;
}

} // namespace espalier::backend::stream
