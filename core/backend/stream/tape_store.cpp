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
    stored.offset = m_inFile + m_kept;
    stored.size = static_cast<std::uint32_t>(m_buffer.size() - m_kept);
    m_kept = m_buffer.size();
    m_entries.push_back({position.front(), static_cast<std::uint32_t>(m_positions.size()),
                         static_cast<std::uint32_t>(position.size()), &stored});
    m_positions.insert(m_positions.end(), position.begin(), position.end());
    if (m_buffer.size() > m_runSize)
        spill();
}

void TapeStore::spill()
{
    const auto positionOf = [this](const Entry& entry) {
        return Position(m_positions).subspan(entry.first, entry.length);
    };
    std::ranges::stable_sort(m_entries, [&](const Entry& one, const Entry& other) {
        return one.lead != other.lead ? one.lead < other.lead
                                      : std::ranges::lexicographical_compare(positionOf(one), positionOf(other));
    });
    if (!m_file)
        m_file = namelessFile();
    const std::uint64_t start = m_inFile;
    ByteBuffer sorted;
    for (const Entry& entry : m_entries) {
        TargetNode& node = *entry.node;
        sorted.append(m_buffer.view().substr(node.offset - start, node.size));
        node.offset = std::exchange(m_inFile, m_inFile + node.size);
        if (sorted.size() >= 4 * pageSize || &entry == &m_entries.back()) {
            appendToNameless(m_file, sorted.view());
            sorted.truncate(0);
        }
    }
    m_runs.push_back({.end = m_inFile});
    m_buffer.truncate(m_kept = 0);
    m_entries.clear();
    m_positions.clear();
}

std::string_view TapeStore::readAt(std::uint64_t offset)
{
    if (offset >= m_inFile)
        return m_buffer.view().substr(offset - m_inFile);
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
    for (std::size_t done = 0; done < stored.size;) {
        const std::string_view piece = readAt(stored.offset + done).substr(0, stored.size - done);
        to.append(piece);
        done += piece.size();
    }
}

} // namespace espalier::backend::stream
