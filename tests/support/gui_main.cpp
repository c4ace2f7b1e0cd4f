#include "gui/desktop/application.h"
#include "support/suite.h"

#include <QApplication>
#include <QTemporaryDir>

int main(int argc, char* argv[])
{
    // Settings, recovery copies and new projects must not touch the user's own.
    const QTemporaryDir home;
    for (const char* variable : {"HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"})
        qputenv(variable, home.filePath(variable).toLocal8Bit());
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");

    const QApplication application(argc, argv);
    QLocale::setDefault(QLocale(QLocale::English, QLocale::UnitedStates));
    espalier::gui::nameApplication();
    espalier::gui::dressApplication();
    return espalier::test::runSuites(QCoreApplication::arguments());
}
