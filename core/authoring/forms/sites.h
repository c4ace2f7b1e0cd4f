#pragma once

#include "authoring/forms/survey.h"
#include "authoring/model/connection.h"

/// Finds the site that a line or a node of the canvas stands for. Each gives null if there is none.
namespace espalier::authoring {

/// That of a value, of a loop, of a branch, or of a template's call.
const Site* siteOf(const Survey& survey, const Connection& connection);
/// A step that makes the target, or its own value. One with a value comes first, then one of the `rule`.
const Site* siteAt(const Survey& survey, const NodePath& target, std::string_view rule);
/// The deepest step at or above the target that a new item for it can go into: one that no `if` inside its record
/// governs.
const Site* siteAround(const Survey& survey, const NodePath& target, std::string_view rule);
/// The innermost element at or above the target that repeats. Empty if there is none.
NodePath repeatingAround(const Survey& survey, const NodePath& target);
/// What a new term at the site can use.
Variables variablesAt(const Survey& survey, const Site& site);

} // namespace espalier::authoring
