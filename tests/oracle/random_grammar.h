#pragma once

#include "oracle/dice.h"
#include "oracle/grammar.h"

namespace espalier::oracle {

struct GrammarStyle {
    bool isXsd = false;
    /// A target gets constraints. A source gets defaults for elements, and an ID that its references can always use.
    bool isTarget = false;
    /// Whether to keep to nested sequences: the class in which certain answers are complete.
    bool avoidsChoice = false;
};

/// A small schema with shared and recursive elements, whose names are awkward for SQL and for the project language.
Grammar randomGrammar(Dice& dice, GrammarStyle style);

/// What can tell the element's nodes apart: ".", its attributes, and its children with text that occur at most once.
Names fieldsOf(const Grammar& grammar, const ElementRule& element);

} // namespace espalier::oracle
