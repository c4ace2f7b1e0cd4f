#pragma once

#include "authoring/composing/manuscript.h"
#include "learn/model/suggestion.h"

namespace espalier::learn {

/// Likely connections for the targets that have none, in the target's order. They go by names, types, documentation,
/// structure and the sample's values. Paths keep the search under those nodes.
Suggestions suggestConnections(const CheckedProject& project, const authoring::NodePath& underSource = {},
                               const authoring::NodePath& underTarget = {}, const Monitor& monitor = {});

/// Connects them all as one change. Its hint counts those that had to be left out.
authoring::Change acceptSuggestions(const CheckedProject& project, const Suggestions& suggestions,
                                    std::string_view rule = {}, const Monitor& monitor = {});

/// Connects those that can be, and gives the refusals of the others.
std::vector<Text> connectAll(authoring::composing::Manuscript& manuscript, const Suggestions& suggestions,
                             std::string_view rule, const Monitor& monitor);

} // namespace espalier::learn
