#include "gui/desktop/application.h"
#include "gui/main_window.h"
#include "gui/start/examples.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QTextStream>

using namespace espalier::gui;

namespace {

struct Request {
    QString project;
    QString example;
    bool hasStyle = false;
};

[[noreturn]] void refuse(const QString& message)
{
    QTextStream(stderr) << "espalier: " << message << Qt::endl;
    std::exit(2);
}

/// QApplication reads these itself, but only once it has a display.
void addOptionsOfQt(QCommandLineParser& parser)
{
    const auto add = [&parser](const char* name, const QString& value) {
        QCommandLineOption option(name, {}, value);
        option.setFlags(QCommandLineOption::HiddenFromHelp);
        parser.addOption(option);
    };
    for (const char* name : {"display", "geometry", "icon", "name", "platform", "platformpluginpath", "platformtheme",
                             "plugin", "qmljsdebugger", "qwindowgeometry", "qwindowicon", "qwindowtitle", "session",
                             "style", "stylesheet", "title", "visual"})
        add(name, "value");
    for (const char* name : {"dograb", "nograb", "reverse", "testability", "widgetcount"})
        add(name, {});
    parser.setSingleDashWordOptionMode(QCommandLineParser::ParseAsLongOptions);
}

/// Runs before the display is opened, so that --help, --version and a refusal work without one.
Request readCommandLine(int& argc, char** argv)
{
    const QCoreApplication application(argc, argv);
    nameApplication();
    QCommandLineParser parser;
    parser.setApplicationDescription(MainWindow::tr("A workbench for XML data exchange.") + ' ' +
                                     MainWindow::tr("It also takes Qt's own options, such as -style and -platform."));
    addOptionsOfQt(parser);
    const QCommandLineOption help = parser.addHelpOption();
    const QCommandLineOption version = parser.addVersionOption();
    const QCommandLineOption example(
        "example", MainWindow::tr("Opens a copy of a bundled example: %1.").arg(exampleNames().join(", ")), "name");
    parser.addOption(example);
    parser.addPositionalArgument("project", MainWindow::tr("The project to open."), "[project]");

    if (!parser.parse(QCoreApplication::arguments()))
        refuse(parser.errorText());
    if (parser.isSet(help) || parser.isSet("help-all"))
        parser.showHelp();
    if (parser.isSet(version))
        parser.showVersion();
    if (parser.positionalArguments().size() + parser.values(example).size() > 1)
        refuse(MainWindow::tr("give one project or one example"));
    if (parser.isSet(example) && !exampleNames().contains(parser.value(example)))
        refuse(MainWindow::tr("no example is called “%1”; choose from %2")
                   .arg(parser.value(example), exampleNames().join(", ")));
    return {parser.positionalArguments().value(0), parser.value(example), parser.isSet("style")};
}

} // namespace

int main(int argc, char** argv)
{
    const Request request = readCommandLine(argc, argv);
    const QApplication application(argc, argv);
    nameApplication();
    dressApplication(request.hasStyle);

    MainWindow window;
    if (!request.example.isEmpty())
        window.openExample(request.example);
    else if (!request.project.isEmpty())
        window.openProject(request.project);
    window.show();
    return QApplication::exec();
}
