#pragma once

#include "authoring/composing/sites.h"

/// Gestures on the lines that nested rules have on the canvas.
namespace espalier::authoring::composing {

/// A field goes and its record stays. A record goes with all that is in it.
void disconnect(Manuscript& manuscript, const Connection& line);
/// Moves the line's end that is at `from`.
void moveEnd(Manuscript& manuscript, const Connection& line, Side side, const NodePath& from, const NodePath& to);

} // namespace espalier::authoring::composing
