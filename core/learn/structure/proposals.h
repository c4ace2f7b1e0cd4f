#pragma once

#include "learn/model/suggestion.h"
#include "learn/structure/item.h"

namespace espalier::learn {

/// The line that stands for the item's own value, template or loop. Nothing if it has none of them.
std::optional<Suggestion> proposalFor(const Item& item);

/// Whether a gesture can add just what the item says to any rule, as it needs none of the learned rule's variables.
bool canBeDrawn(const Item& item);

/// The expression with $1, $2 and so on for its paths. Nothing if one of them is more than child steps.
std::optional<authoring::Formula> formulaOf(const Column& column);

} // namespace espalier::learn
