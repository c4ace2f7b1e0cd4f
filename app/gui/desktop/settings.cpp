#include "gui/desktop/settings.h"

#include "project/sql.h"

#include <QAction>
#include <QSettings>
#include <QSplitter>

namespace espalier::gui::settings {
namespace {

constexpr qsizetype mostRecentProjects = 10;

/// The group is the version of the format.
QString key(const QString& name)
{
    return "v1/" + name;
}

QString serverKey(const QString& project, const QString& name)
{
    return key("servers/" + project + '/' + name);
}

QString parameterKey(const QString& project, const QString& name)
{
    return key("parameters/" + project + '/' + name);
}

QString draftKey(const QString& project, SqlSubject subject)
{
    return key("drafts/" + project + (subject == SqlSubject::Source ? "/source" : "/solution"));
}

/// In the order of the enumeration.
QStringList appearanceNames()
{
    return {"system", "light", "dark"};
}

} // namespace

widgets::theme::Appearance appearance()
{
    const qsizetype index = appearanceNames().indexOf(QSettings().value(key("appearance")).toString());
    return static_cast<widgets::theme::Appearance>(std::max<qsizetype>(index, 0));
}

void setAppearance(widgets::theme::Appearance appearance)
{
    QSettings().setValue(key("appearance"), appearanceNames().at(static_cast<int>(appearance)));
}

QString language()
{
    return QSettings().value(key("language")).toString();
}

void setLanguage(const QString& code)
{
    QSettings().setValue(key("language"), code);
}

QStringList recentProjects()
{
    return QSettings().value(key("recentProjects")).toStringList();
}

void addRecentProject(const QString& path)
{
    QStringList paths = recentProjects();
    paths.removeAll(path);
    paths.prepend(path);
    QSettings().setValue(key("recentProjects"), paths.mid(0, mostRecentProjects));
}

Server server(const QString& project)
{
    const QSettings stored;
    return {stored.value(serverKey(project, "url")).toString(), stored.value(serverKey(project, "keep")).toBool()};
}

void setServer(const QString& project, const Server& server)
{
    QSettings stored;
    stored.setValue(serverKey(project, "url"), server.url);
    stored.setValue(serverKey(project, "keep"), server.keepsTables);
}

std::optional<std::string> parameter(const QString& project, const QString& name)
{
    const QVariant value = QSettings().value(parameterKey(project, name));
    return value.isValid() ? std::optional(value.toString().toStdString()) : std::nullopt;
}

void setParameter(const QString& project, const QString& name, const std::optional<std::string>& value)
{
    if (value)
        QSettings().setValue(parameterKey(project, name), QString::fromStdString(*value));
    else
        QSettings().remove(parameterKey(project, name));
}

QString draft(const QString& project, SqlSubject subject)
{
    return QSettings().value(draftKey(project, subject)).toString();
}

void setDraft(const QString& project, SqlSubject subject, const QString& text)
{
    QSettings().setValue(draftKey(project, subject), text);
}

QByteArray windowGeometry()
{
    return QSettings().value(key("window")).toByteArray();
}

void setWindowGeometry(const QByteArray& geometry)
{
    QSettings().setValue(key("window"), geometry);
}

void keepChecked(QAction& action, const QString& name, bool isChecked)
{
    const QString place = key("switches/" + name);
    action.setCheckable(true);
    action.setChecked(QSettings().value(place, isChecked).toBool());
    QObject::connect(&action, &QAction::toggled, &action, [place](bool now) { QSettings().setValue(place, now); });
}

void keepProportions(QSplitter& splitter, const QString& name, const QList<int>& proportions)
{
    const QString place = key("splitters/" + name);
    splitter.setChildrenCollapsible(false);
    if (!splitter.restoreState(QSettings().value(place).toByteArray()))
        splitter.setSizes(proportions);
    QObject::connect(&splitter, &QSplitter::splitterMoved, &splitter,
                     [&splitter, place] { QSettings().setValue(place, splitter.saveState()); });
}

} // namespace espalier::gui::settings
