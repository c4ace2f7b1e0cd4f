#pragma once

#include "authoring/draft/draft.h"

namespace espalier::authoring {

/// Makes the rules that changed since the last checkpoint mean what their connections suggest, and sets a checkpoint.
///
/// - Sibling records with different drivers go into rules of their own, or each would repeat for the other.
/// - A source record gets `as $name` only if the rule would otherwise not fire for each one.
/// - A record that has come to hold nested ones is made even without any, and gets an identity if it has no key.
/// - An element around values that may all be missing is left out with them.
///
/// It acts only on what the gesture brought about, so a rule that was written otherwise on purpose stays so.
void settle(Draft& draft);

/// Moves a nested record into a new rule, which also reads what the records around it need.
DraftRule& splitOff(Draft& draft, DraftRule& rule, StepId record);

/// Where a rule's source records have just lost their last join, gives each its own rule, as they had before the join.
void separateUnjoined(Draft& draft, DraftRule& rule);

} // namespace espalier::authoring
