#pragma once

#include "gui/mapping/schema_side.h"
#include "learn/model/suggestion.h"

/// How the canvas draws what the rules say.
namespace espalier::gui {

widgets::Link linkFor(const authoring::Connection& connection, const SchemaSide& source, const SchemaSide& target);
widgets::Link linkFor(const learn::Suggestion& suggestion, const SchemaSide& source, const SchemaSide& target);

} // namespace espalier::gui
