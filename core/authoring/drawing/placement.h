#pragma once

#include "authoring/draft/draft.h"

namespace espalier::authoring {

/// Where in the rules a connection belongs.
struct Placement {
    DraftRule* rule = nullptr;
    StepId record = DraftPattern::document; ///< The target step to go on from.
    StepSet sources;                        ///< Of several source steps at one path, the ones to read.
};

/// Finds the record that should get the target from this source, or else starts a rule for it. An empty `source` is
/// at hand in any rule. It may add a join that the source schema declares, and leaves a hint where the analyst has
/// more to do.
Placement place(Draft& draft, const NodePath& source, const NodePath& target, std::string_view selected);

/// The rule that a filter or a join on this source belongs to: the selected one if it reads that record, else the
/// last that does.
DraftRule* ruleReading(Draft& draft, const NodePath& source, std::string_view selected);
/// The rule together with the others that make parts of its records, in order.
std::vector<DraftRule*> withParts(Draft& draft, DraftRule& rule);
/// The steps that give the target a value: those of the selected rule if it has any, else those of all rules.
std::vector<std::pair<DraftRule*, StepId>> feeders(Draft& draft, const NodePath& target, std::string_view selected);

} // namespace espalier::authoring
