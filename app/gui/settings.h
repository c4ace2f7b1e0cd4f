#pragma once

#include "widgets/style/theme.h"

#include <QStringList>

class QSplitter;

/// What the workbench remembers from one start to the next.
namespace espalier::gui::settings {

widgets::theme::Appearance appearance();
void setAppearance(widgets::theme::Appearance appearance);

/// The latest first.
QStringList recentProjects();
void addRecentProject(const QString& path);

QByteArray windowGeometry();
void setWindowGeometry(const QByteArray& geometry);

/// Gives the splitter the proportions that the user last gave it, or else these, and remembers each change.
void keepProportions(QSplitter& splitter, const QString& name, const QList<int>& proportions);

} // namespace espalier::gui::settings
