#pragma once

#include <QStringList>

namespace espalier::gui {

/// A project in resources/examples/<name>/<name>.esp.
struct Example {
    QString name;
    QString icon;
    QString title;
    QString summary;
};

std::vector<Example> examples();
QStringList exampleNames();

/// The path of a copy that is as the example was bundled. A copy that the user has changed is left alone, and a new
/// one is made beside it. Throws a Failure.
QString copyExample(const QString& name);

} // namespace espalier::gui
