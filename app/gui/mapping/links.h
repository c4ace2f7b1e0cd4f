#pragma once

#include "authoring/suggestions.h"
#include "gui/mapping/schema_side.h"

/// How the canvas draws what the rules say.
namespace espalier::gui {

widgets::Link linkFor(const authoring::Connection& connection, const SchemaSide& source, const SchemaSide& target);
widgets::Link linkFor(const authoring::Suggestion& suggestion, const SchemaSide& source, const SchemaSide& target);

} // namespace espalier::gui
