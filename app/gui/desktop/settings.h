#pragma once

#include "widgets/style/theme.h"

#include <QStringList>

class QAction;
class QSplitter;

namespace espalier {
enum class SqlSubject;
}

/// What the workbench remembers from one start to the next.
namespace espalier::gui::settings {

widgets::theme::Appearance appearance();
void setAppearance(widgets::theme::Appearance appearance);

/// A code such as "de", or empty for the system's.
QString language();
void setLanguage(const QString& code);

/// The latest first.
QStringList recentProjects();
void addRecentProject(const QString& path);

/// Where a project's runs and exports are made. It is no part of the project's file, which may go to other people.
struct Server {
    QString url; ///< Empty for the built-in engine.
    bool keepsTables = false;
};
Server server(const QString& project);
void setServer(const QString& project, const Server& server);

/// What was last entered for a parameter of the project.
std::optional<std::string> parameter(const QString& project, const QString& name);
void setParameter(const QString& project, const QString& name, const std::optional<std::string>& value);

/// The query that was being written in the Queries mode, and is not kept in the project.
QString draft(const QString& project, SqlSubject subject);
void setDraft(const QString& project, SqlSubject subject, const QString& text);

QByteArray windowGeometry();
void setWindowGeometry(const QByteArray& geometry);

/// Makes the action checkable, in the state that the user last left it in or else this, and remembers each change.
void keepChecked(QAction& action, const QString& name, bool isChecked);
/// Gives the splitter the proportions that the user last gave it, or else these, and remembers each change.
void keepProportions(QSplitter& splitter, const QString& name, const QList<int>& proportions);

} // namespace espalier::gui::settings
