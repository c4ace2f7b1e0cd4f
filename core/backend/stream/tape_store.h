#pragma once

#include "backend/stream/tape.h"
#include "backend/stream/target_node.h"
#include "base/descriptor.h"

#include <future>

namespace espalier::backend::stream {

/// Holds finished elements until their turn comes, as an external sort does. What does not fit a buffer goes to a
/// temporary file in sorted runs, so that writing the result reads each run once, from its start to its end.
class TapeStore {
public:
    /// Compares as elements stand in the result. A wrong one costs only time.
    using Position = std::span<const std::uint64_t>;

    explicit TapeStore(std::size_t runSize) : m_runSize(runSize) {}

    /// Where the next element is to be recorded.
    [[nodiscard]] Tape& end() { return m_filling.tape; }
    /// Lets the node stand for what has been recorded since the last call. The store keeps its offset up to date.
    void keep(TargetNode& stored, Position position);
    void copy(const TargetNode& stored, Tape& to);

private:
    /// An element in the buffer.
    struct Entry {
        std::uint64_t lead = 0; ///< The first number of its position, which settles most comparisons.
        std::uint32_t first = 0;
        std::uint32_t length = 0; ///< Of that, in the buffer's positions.
        TargetNode* node = nullptr;
    };

    struct Buffer {
        std::uint64_t start = 0; ///< Its offset in the file.
        Tape tape;
        std::vector<Entry> entries;
        std::vector<std::uint64_t> positions;
    };

    struct Run {
        std::uint64_t end = 0;
        std::uint64_t pageStart = 0;
        std::string page; ///< The part that was read last.
    };

    void spill();
    void writeSorted(Buffer& buffer) const;
    void awaitWriting();
    /// From the offset up to the end of its page.
    std::string_view readAt(std::uint64_t offset);

    std::size_t m_runSize;
    Buffer m_filling;
    std::size_t m_kept = 0; ///< So many of its bytes belong to entries.
    Buffer m_full;
    Descriptor m_file;
    std::vector<Run> m_runs;
    std::future<void> m_writing; ///< Of the full buffer, on a thread of its own. It must end first.
};

} // namespace espalier::backend::stream
