#pragma once

#include "support/gui/input.h"

namespace espalier::test {

/// A node, a row or an edge of the diagram that is shown, by its id.
Spot inDiagram(const QString& id);
/// The id of what is selected in that diagram.
QString selectedInDiagram();

} // namespace espalier::test
