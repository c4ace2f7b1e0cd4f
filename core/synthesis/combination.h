#pragma once

#include "base/output.h"
#include "synthesis/search.h"

namespace espalier::synthesis {

/// An element or attribute of a written document. They stand in document order, attributes first.
struct WrittenNode {
    enum class Content { None, Constant, Null, Placeholder };

    std::size_t parent = 0; ///< The root is its own parent.
    std::size_t end = 0;    ///< The index after its last descendant.
    bool isAttribute = false;
    Content content = Content::None;
    std::string name;
    std::string value;
    std::size_t offset = 0;                   ///< The next `<` from this byte on opens the element's tag.
    std::optional<Pick> maker;                ///< The first firing that needs it. Padding has none.
    ir::NodeId step = 0;                      ///< Of that firing's rule; 0 for an element that a `//` passes.
    const schema::SimpleType* type = nullptr; ///< Of the value, where that is known.
};

struct Combined {
    std::size_t elements = 0;
    std::size_t nulls = 0;
    std::vector<Finding> findings; ///< One for each path at which a value is made up.
};

/// Writes the kind with its constants, and in each port the pieces of all firings, with the padding that the schema
/// wants between them. The document is validated as it is written. `nodes` may be null.
Combined combine(const Problem& problem, const Attempt& used, Sink& sink, std::vector<WrittenNode>* nodes,
                 const Monitor& monitor);
/// The nodes that combine() would write, whether or not they are valid.
std::vector<WrittenNode> sketchOf(const Problem& problem, const Attempt& used, const Monitor& monitor);

} // namespace espalier::synthesis
