#pragma once

#include "backend/stream/arena.h"
#include "backend/stream/path_automaton.h"
#include "base/byte_buffer.h"

namespace espalier::backend::stream {

/// Makes nodes of the elements that one tree of paths leads to.
class Collector {
public:
    Collector(PathAutomaton& automaton, PathId tree, Arena& arena);

    void startElement(const schema::ValidElement& element, std::uint64_t number, const xml::Locator& locator)
    {
        if (m_idleDepth > 0)
            ++m_idleDepth;
        else
            openElement(element, number, locator);
    }
    void endElement(bool valueFits)
    {
        if (m_idleDepth > 0)
            --m_idleDepth;
        else
            closeElement(valueFits);
    }
    void characters(std::string_view text);
    /// The same as the three events.
    void leaf(const schema::ValidElement& element, std::string_view text, std::uint64_t number,
              const xml::Locator& locator)
    {
        if (m_idleDepth == 0 || wantsText())
            takeLeaf(element, text, number, locator);
    }
    [[nodiscard]] bool wantsText() const { return m_textKeepers > 0 || m_ownTextKeepers > 0; }

    /// The node above the root element, in the tree that is kept.
    [[nodiscard]] const SourceNode& document() const { return *m_open.front().node; }
    [[nodiscard]] bool isInRecord() const { return m_openRecords > 0; }

    /// Between records.
    void useArena(Arena& arena) { m_arena = &arena; }

    /// Called once, before the next change to a node.
    std::function<void()> beforeNextChange;
    /// Those that have started, in document order.
    std::vector<Record> records;

private:
    struct Open {
        PathAutomaton::State* state = nullptr;
        std::uint64_t number = 0;
        SourceNode* node = nullptr;
        std::size_t firstEnd = 0; ///< Where those of its lists start in `m_ends`.
        std::size_t textStart = 0;
        const std::string* defaultValue = nullptr; ///< Until it has a child.
        bool isNil = false;
    };

    void openElement(const schema::ValidElement& element, std::uint64_t number, const xml::Locator& locator);
    void closeElement(bool valueFits);
    void takeLeaf(const schema::ValidElement& element, std::string_view text, std::uint64_t number,
                  const xml::Locator& locator);
    void noteChange();
    void hold(Open& open);
    void append(std::size_t end, const SourceNode* node);
    void addProperties(const Open& open, const schema::ValidElement& element);
    void addValue(const Open& open, LabelId label, std::string_view text);
    void addOwnText(const Open& open);

    PathAutomaton& m_automaton;
    bool m_isUnderDtd;
    Arena* m_arena;
    std::vector<Open> m_open;
    std::size_t m_idleDepth = 0;      ///< The open elements past those, of which nothing is read.
    std::vector<const Link**> m_ends; ///< Of the lists of the open elements: where the next link goes.
    std::vector<std::pair<LabelId, std::size_t>> m_descendantEnds; ///< Those among them that take descendants.
    ByteBuffer m_text; ///< All the text since the outermost open element that keeps its text.
    std::size_t m_textKeepers = 0;
    std::vector<std::string> m_ownTexts; ///< Of the open elements that keep theirs, with a separator at each tag.
    std::size_t m_ownTextKeepers = 0;
    std::size_t m_openRecords = 0;
};

} // namespace espalier::backend::stream
