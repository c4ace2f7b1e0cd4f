#pragma once

#include "xml/scan/chunk.h"

namespace espalier::xml::scan {

/// A tag, a comment or a processing instruction, with all the text before it.
struct Token {
    enum class Kind : std::uint8_t { Start, Empty, End, Comment, Instruction };

    const char* text = nullptr;
    const NameView* name = nullptr; ///< Of an element that starts.
    std::uint32_t textSize = 0;
    /// Of the markup, in the chunk.
    std::uint32_t start = 0;
    std::uint32_t end = 0;
    Kind kind = Kind::End;
    bool isBlank : 1 = false;
    bool hasBindings : 1 = false;
    std::uint16_t attributeCount = 0;
};

/// A chunk as the scanner has taken it apart. The views point into the chunk, into `resolved`, or to the names.
struct ScannedChunk {
    Chunk chunk;
    std::vector<Token> tokens;
    std::vector<Attribute> attributes;                   ///< Of all tags, in order.
    std::vector<std::vector<NamespaceBinding>> bindings; ///< Of each tag that has any.
    std::string resolved; ///< Text that is not as it is spelled. It is never longer than the chunk, and never moves.
    double fractionRead = -1;
};

} // namespace espalier::xml::scan
