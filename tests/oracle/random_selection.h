#pragma once

#include "oracle/random_terms.h"

namespace espalier::oracle {

struct PatternStyle {
    bool isPlain = false; ///< Whether it has only named child steps and equalities.
    bool isQuery = false;
    int mostLets = 0;
};

/// A selection, with the variables that hold values and those that name nodes.
struct Draft {
    Selection selection;
    std::vector<Variable> values;
    Names nodes;
};

/// A pattern that mostly follows the document, with lets and conditions on its variables. Most have a match.
Draft randomSelection(Dice& dice, const Node& document, const Grammar& grammar, PatternStyle style);

} // namespace espalier::oracle
