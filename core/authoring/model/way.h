#pragma once

#include "base/diagnostic.h"

#include <vector>

namespace espalier::authoring {

/// What a drop of a source on a target is to mean.
enum class Way {
    Plain,    ///< The source's value, in the place of any that the target has. Of two structures, the same as Each.
    First,    ///< The first of the source's values.
    Joined,   ///< All of them, with a space between them.
    Summed,   ///< Their sum.
    Each,     ///< The target's record is made once for each source.
    Another,  ///< A further record of that name, beside those that are there.
    Copy,     ///< All that the source holds.
    Matching, ///< A connection for each pair of children with the same name, at any depth.
};

/// What a drop would do, worked out without doing it.
struct Offer {
    struct Choice {
        Way way = Way::Plain;
        Text label;
        bool isPossible = true;
    };

    Text summary;
    bool replaces = false; ///< Whether it would end a connection. The summary then names both sources.
    Text question;
    std::vector<Choice> choices; ///< Empty if there is nothing to ask.
    Text refusal;
};

} // namespace espalier::authoring
