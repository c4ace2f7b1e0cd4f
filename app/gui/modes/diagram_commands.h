#pragma once

#include "base/diagnostic.h"

#include <QList>

class QAction;
class QWidget;

namespace espalier::widgets {
class GraphView;
}

namespace espalier::gui {

class OpenProject;

/// Asks for a file, and writes the view's diagram to it as SVG, PNG or PDF. The view owns the action.
QAction* makeExportAction(OpenProject& project, widgets::GraphView& view);

/// The view, with buttons to zoom and export at its side.
QWidget* withPictureButtons(OpenProject& project, widgets::GraphView* view);
/// Those commands, of a view that makeExportAction() was called for.
QList<QAction*> pictureCommands(const widgets::GraphView& view);

/// Translates the words of a diagram.
std::string inUsersLanguage(const Text& words);

} // namespace espalier::gui
