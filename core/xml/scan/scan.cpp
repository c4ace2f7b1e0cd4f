#include "xml/scan/scan.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::xml::scan {
namespace {

void skipBytes(InputFile& file, std::size_t count)
{
    std::array<char, 4096> unused{};
    for (std::size_t read = 1; count > 0 && read > 0; count -= read)
        read = file.read(std::span(unused).first(std::min(count, unused.size())));
}

/// What stands between the marks that open and close a token's markup.
std::string_view insideOf(const Token& token, const Chunk& chunk, std::string_view opening, std::string_view closing)
{
    return chunk.bytes().substr(token.start + opening.size(),
                                token.end - token.start - opening.size() - closing.size());
}

/// The other core has read the file, so the values that a handler will look at are best sent for early.
void prefetch(std::span<const Attribute> coming)
{
    constexpr std::size_t ahead = 4;
    if (coming.size() > 2 * ahead) {
        __builtin_prefetch(&coming[2 * ahead].value);
        __builtin_prefetch(coming[ahead].value.data());
    }
}

bool isLeaf(const Token& start, const Token& end)
{
    return start.kind == Token::Kind::Start && start.attributeCount == 0 && !start.hasBindings &&
           end.kind == Token::Kind::End && end.textSize > 0;
}

void replayInstruction(std::string_view inside, Handler& handler)
{
    constexpr std::string_view blanks = " \t\n";
    const std::string_view target = inside.substr(0, inside.find_first_of(blanks));
    handler.instruction(target,
                        inside.substr(std::min(inside.find_first_not_of(blanks, target.size()), inside.size())));
}

} // namespace

Reader::Reader(InputFile& file, const ReadOptions& options, const Monitor& monitor)
    : m_file(file), m_chunkSize(options.chunkSize), m_monitor(monitor), m_scanner(options.requireBoundPrefixes)
{
}

bool Reader::read(const Root& root, Handler& handler)
{
    bool isComplete = false;
    m_known = root.position;
    m_conveyor.run(
        NewThreadFor::Producer, [&] { isComplete = scanAll(root); },
        [&](const ScannedChunk& scanned) {
            replay(scanned, handler);
            m_monitor.progress(Stage::Reading, scanned.fractionRead);
        });
    return isComplete;
}

bool Reader::scanAll(const Root& root)
{
    // A token that is longer is most likely a mistake. This also keeps every value far below its limit.
    constexpr std::size_t longestToken = 1U << 21U;
    skipBytes(m_file, root.offset);
    std::string carried;
    for (Position position = root.position;; m_conveyor.handOver()) {
        ScannedChunk& scanned = m_conveyor.filling();
        scanned.tokens.clear();
        const bool hasMore = scanned.chunk.fill(carried, position, m_file, std::max(m_chunkSize, carried.size()));
        const std::size_t size = m_scanner.scan(scanned);
        carried = scanned.chunk.bytes().substr(size);
        position = scanned.chunk.positionAt(size);
        scanned.fractionRead = m_file.fractionRead();
        if (!hasMore || carried.size() > longestToken)
            return !hasMore && m_scanner.isPastRoot() && isBlank(carried);
    }
}

void Reader::replay(const ScannedChunk& scanned, Handler& handler)
{
    if (scanned.tokens.empty())
        return;
    m_chunk = &scanned.chunk;
    m_knownOffset = 0;
    m_known = m_chunk->start();
    const Attribute* attributes = scanned.attributes.data();
    auto bindings = scanned.bindings.begin();
    StartTag tag;
    for (auto next = scanned.tokens.begin(); next != scanned.tokens.end();) {
        const Token& token = *next++;
        m_offset = token.start;
        if (token.textSize > 0 && token.isBlank)
            handler.whitespace({token.text, token.textSize});
        else if (token.textSize > 0)
            handler.characters({token.text, token.textSize});
        if (next != scanned.tokens.end() && isLeaf(token, *next) &&
            handler.takeLeaf(*token.name, {next->text, next->textSize})) {
            m_offset = next++->end;
            continue;
        }
        if (token.name) {
            if (token.attributeCount > 0)
                prefetch({attributes, std::to_address(scanned.attributes.end())});
            tag.name = *token.name;
            tag.attributes = {attributes, token.attributeCount};
            tag.bindings = token.hasBindings ? *bindings++ : std::span<const NamespaceBinding>();
            attributes += token.attributeCount;
            handler.startElement(tag);
            if (token.kind == Token::Kind::Start)
                continue;
            ++m_markupCount;
        }
        m_offset = token.end;
        if (token.kind == Token::Kind::Comment)
            handler.comment(insideOf(token, *m_chunk, "<!--", "-->"));
        else if (token.kind == Token::Kind::Instruction)
            replayInstruction(insideOf(token, *m_chunk, "<?", "?>"), handler);
        else
            handler.endElement();
    }
    m_markupCount += scanned.tokens.size();
    // The chunk goes back to the scanner.
    m_known = m_chunk->positionAt(m_offset);
    m_chunk = nullptr;
}

int Reader::line() const
{
    return m_chunk ? m_chunk->lineAt(m_offset) : m_known.line;
}

Span Reader::where() const
{
    if (m_chunk) {
        m_known = advanced(m_known, m_chunk->bytes().substr(m_knownOffset, m_offset - m_knownOffset));
        m_knownOffset = m_offset;
    }
    return {m_file.name(), m_known.line, m_known.column};
}

} // namespace espalier::xml::scan
