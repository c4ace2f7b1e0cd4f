#pragma once

#include "oracle/dice.h"
#include "oracle/rules.h"

namespace espalier::oracle {

struct PatternStyle {
    bool isPlain = false; ///< Whether it has only named child steps and equalities.
    bool isQuery = false;
};

/// A pattern that mostly follows the document, and so has matches, with conditions on its variables.
Selection randomSelection(Dice& dice, const Node& document, PatternStyle style);

/// The variables of the selection that hold values, and those that name nodes.
Names valueVariables(const Selection& selection);
Names nodeVariables(const Selection& selection);

Step randomTarget(Dice& dice, const Grammar& grammar, const Selection& source);

} // namespace espalier::oracle
