#pragma once

#include "backend/stream/paths.h"

namespace espalier::backend::stream {

/// What the elements have in common that the same paths lead to.
struct NodeClass {
    std::vector<LabelId> labels;            ///< In ascending order. An element has a list of nodes for each.
    std::vector<std::uint32_t> listOfLabel; ///< From the first of those on.
    std::vector<PathId> records;            ///< The paths whose records they are.
    bool isPassing = false;

    [[nodiscard]] std::size_t listFor(LabelId label) const { return listOfLabel[label - labels.front()]; }
};

struct SourceNode;

struct Link {
    const SourceNode* node = nullptr;
    const Link* next = nullptr;
};

/// An element of the source with as much as the rules read, or an attribute. The heads of its lists follow it in
/// memory.
struct SourceNode {
    const NodeClass* kind = nullptr;
    std::uint64_t number = 0;   ///< Of an element, in document order.
    const char* text = nullptr; ///< Null if its value is missing.
    std::uint32_t size = 0;
    int line = 0; ///< 0 also where a line alone does not tell its place.

    /// In document order.
    [[nodiscard]] const Link* list(LabelId label) const
    {
        return reinterpret_cast<const Link* const*>(this + 1)[kind->listFor(label)];
    }
    [[nodiscard]] const Link** heads() { return reinterpret_cast<const Link**>(this + 1); }
};

struct Record {
    const SourceNode* node = nullptr;
    std::uint64_t parent = 0; ///< The number of that element.
};

} // namespace espalier::backend::stream
