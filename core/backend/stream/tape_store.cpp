#include "backend/stream/tape_store.h"

#include "backend/stream/declined.h"
#include "base/temporary_folder.h"

#include <algorithm>
#include <utility>

namespace espalier::backend::stream {
namespace {

constexpr std::size_t pageSize = 1U << 15U;

} // namespace

void TapeStore::keep(TargetNode& stored, Position position)
{
    stored.offset = m_filling.start + m_kept;
    stored.size = static_cast<std::uint32_t>(m_filling.tape.size() - m_kept);
    m_kept = m_filling.tape.size();
    m_filling.entries.push_back({position.front(), static_cast<std::uint32_t>(m_filling.positions.size()),
                                 static_cast<std::uint32_t>(position.size()), &stored});
    m_filling.positions.insert(m_filling.positions.end(), position.begin(), position.end());
    if (m_kept > m_runSize)
        spill();
}

void TapeStore::spill()
{
    awaitWriting();
    if (!m_file)
        m_file = namelessFile();
    std::swap(m_filling, m_full);
    m_filling.start = m_full.start + std::exchange(m_kept, 0);
    m_runs.push_back({.end = m_filling.start});
    m_writing = std::async(std::launch::async, [this] { writeSorted(m_full); });
}

/// Of the nodes it changes only the offsets, which nothing reads meanwhile. It leaves the buffer empty.
void TapeStore::writeSorted(Buffer& buffer) const
{
    const auto positionOf = [&](const Entry& entry) {
        return Position(buffer.positions).subspan(entry.first, entry.length);
    };
    std::ranges::stable_sort(buffer.entries, [&](const Entry& one, const Entry& other) {
        return one.lead != other.lead ? one.lead < other.lead
                                      : std::ranges::lexicographical_compare(positionOf(one), positionOf(other));
    });
    ByteBuffer sorted;
    for (std::uint64_t offset = buffer.start; const Entry& entry : buffer.entries) {
        TargetNode& node = *entry.node;
        sorted.append(buffer.tape.view().substr(node.offset - buffer.start, node.size));
        node.offset = std::exchange(offset, offset + node.size);
        if (sorted.size() >= 4 * pageSize || &entry == &buffer.entries.back()) {
            appendToNameless(m_file, sorted.view());
            sorted.truncate(0);
        }
    }
    buffer.tape.truncate(0);
    buffer.entries.clear();
    buffer.positions.clear();
}

void TapeStore::awaitWriting()
{
    if (m_writing.valid())
        m_writing.get();
}

std::string_view TapeStore::readAt(std::uint64_t offset)
{
    if (offset >= m_filling.start)
        return m_filling.tape.view().substr(offset - m_filling.start);
    Run& run = *std::ranges::upper_bound(m_runs, offset, {}, &Run::end);
    if (const std::uint64_t start = offset - offset % pageSize; run.page.empty() || start != run.pageStart) {
        run.pageStart = start;
        run.page.resize(std::min<std::uint64_t>(pageSize, run.end - start));
        if (pread(m_file.get(), run.page.data(), run.page.size(), static_cast<off_t>(start)) != std::ssize(run.page))
            throw Declined();
    }
    return std::string_view(run.page).substr(offset - run.pageStart);
}

void TapeStore::copy(const TargetNode& stored, Tape& to)
{
    awaitWriting();
    for (std::size_t done = 0; done < stored.size;) {
        const std::string_view piece = readAt(stored.offset + done).substr(0, stored.size - done);
        to.append(piece);
        done += piece.size();
    }
}

} // namespace espalier::backend::stream
