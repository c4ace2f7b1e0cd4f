#pragma once

#include "synthesis/kinds/cover.h"

namespace espalier::synthesis {

enum class Matching {
    /// Those that still hold once the pieces of other firings stand in the same ports. They give solutions.
    Neat,
    /// All that there are in any tree of the kind. If not even these will do, the kind has no solution.
    Loose,
};

/// A smallest tree in which a goal is matched, and what must hold of its values.
struct Embedding {
    Clause atoms; ///< Sorted. They may have variables.
    Events events;
    schema::Count rounds = 0; ///< While a Repeat is matched: how often its body stands in the events.
};

/// Finds the ways to match one goal. None is left out unless another asks no more of the values.
///
/// It works down from the root with the set of vertices that are at an element and the set of those below it, and
/// shares the latter out over the element's content model.
class Matcher {
public:
    /// The arguments must outlive this. What it learns about the schema serves for all kinds.
    Matcher(const Grammar& grammar, const Goal& goal, Matching matching, Values& values, Budget& budget);
    Matcher(const Matcher&) = delete;
    Matcher& operator=(const Matcher&) = delete;
    ~Matcher();

    std::vector<Embedding> embed(const Kind& kind);

private:
    class Work;
    std::unique_ptr<Work> m_work;
};

} // namespace espalier::synthesis
