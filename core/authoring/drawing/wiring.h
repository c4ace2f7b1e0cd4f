#pragma once

#include "authoring/draft/draft.h"
#include "authoring/model/connection.h"

/// The steps that gestures are made of, each within one rule.
namespace espalier::authoring {

/// The source step at the path, under `record`. Missing steps are added, with a `?` where one could drop the record.
StepId addSource(Draft& draft, DraftRule& rule, StepId record, const NodePath& path);
/// The same, for a step whose value is a plain variable.
StepId bindSource(Draft& draft, DraftRule& rule, StepId record, const NodePath& path);
StepId bindSource(Draft& draft, DraftRule& rule, const NodePath& path);
/// Gives the steps from this one up to its record a `?` where the schema lets them be absent, or takes it away.
void setOptionalWithinRecord(DraftPattern& pattern, StepId step, bool isOptional);

/// The target step at the path under `record`, which is added if it is missing. A repeating one is always added.
StepId addTarget(Draft& draft, DraftRule& rule, StepId record, const NodePath& path);
/// Also takes away the steps and sources that only its value needed.
void clearTarget(DraftRule& rule, StepId step);

Formula formulaAt(const DraftRule& rule, std::string_view expression);
/// Binds the formula's sources, and returns it in terms of the rule's variables.
std::string bindFormula(Draft& draft, DraftRule& rule, const Formula& formula, const StepSet& preferred = {});
/// Makes the expression the step's value, through a `let` if the grammar asks for one.
void assign(DraftRule& rule, StepId step, const std::string& expression);

/// Makes the two source steps share a variable.
void joinSteps(Draft& draft, DraftRule& rule, StepId first, StepId second);
/// Adds all that `other` reads and makes to the rule, in the same records. Where both feed a field, the rule wins.
void absorb(DraftRule& rule, DraftRule other);

} // namespace espalier::authoring
