#pragma once

#include "base/diagnostic.h"

class QAction;

namespace espalier::widgets {
class GraphView;
}

namespace espalier::gui {

class OpenProject;

/// Asks for a file, and writes the view's diagram to it as SVG, PNG or PDF. The view owns the action.
QAction* makeExportAction(OpenProject& project, widgets::GraphView& view);

/// Translates the words of a diagram.
std::string inUsersLanguage(const Text& words);

} // namespace espalier::gui
