#pragma once

#include "base/conveyor.h"
#include "xml/reader.h"
#include "xml/scan/scanner.h"

/// A quick way through the usual kind of document: well-formed UTF-8 whose only entities are XML's own.
///
/// It accepts nothing that libxml2 would refuse, and gives the same events. Whatever else it meets it leaves to
/// libxml2.
namespace espalier::xml::scan {

/// Where the root element's start tag opens.
struct Root {
    std::size_t offset = 0;
    Position position;
};

/// Scans an unread file on another thread, and gives its events from the root on to the handler on this one.
/// Those are neither startDocument() nor endDocument().
class Reader final : public Locator {
public:
    Reader(InputFile& file, const ReadOptions& options, const Monitor& monitor);

    /// Returns whether it came to the end. If not, the last event was markup, and so is the next after any text.
    bool read(const Root& root, Handler& handler);
    /// How many starts, ends, comments and instructions it has given.
    [[nodiscard]] std::uint64_t markupCount() const { return m_markupCount; }

    [[nodiscard]] int line() const override;
    [[nodiscard]] Span where() const override;

private:
    bool scanAll(const Root& root);
    void replay(const ScannedChunk& scanned, Handler& handler);

    InputFile& m_file;
    std::size_t m_chunkSize;
    const Monitor& m_monitor;
    Scanner m_scanner;
    Conveyor<ScannedChunk> m_conveyor;

    alignas(64) const Chunk* m_chunk = nullptr; ///< The one that is being replayed.
    std::size_t m_offset = 0;
    std::uint64_t m_markupCount = 0;
    /// The last answer of where(), to go on from, as a chunk may be a part of one long line.
    mutable std::size_t m_knownOffset = 0;
    mutable Position m_known;
};

} // namespace espalier::xml::scan
