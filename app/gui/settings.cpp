#include "gui/settings.h"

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

QByteArray windowGeometry()
{
    return QSettings().value(key("window")).toByteArray();
}

void setWindowGeometry(const QByteArray& geometry)
{
    QSettings().setValue(key("window"), geometry);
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
