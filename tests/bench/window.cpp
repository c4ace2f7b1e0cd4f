// Measures how long the window keeps its user waiting. docs/performance.md has the method.
//
//   bench-window schema PROJECT XSD WORD   opens a project whose source is this large schema, unfolds it, searches it
//   bench-window document PROJECT          opens a project with a large document, scrolls through it, stops a run
//   bench-window mapping PROJECT FROM TO   opens any project, searches, filters and unfolds its trees, draws a line
//                                          from one path to the other, and asks for suggestions. It saves nothing.

#include "gui/desktop/application.h"
#include "gui/main_window.h"
#include "gui/queries/query_editor.h"
#include "support/gui/input.h"
#include "widgets/canvas/node_tree.h"
#include "widgets/editor/code_view.h"
#include "widgets/preview/solution_tree.h"

#include <QElapsedTimer>
#include <QTemporaryDir>
#include <QTest>

#include <iostream>
#include <sys/resource.h>
#include <xercesc/framework/XMLGrammarPoolImpl.hpp>
#include <xercesc/parsers/XercesDOMParser.hpp>

using namespace espalier;
using namespace espalier::test;

namespace {

void report(std::string_view what, qint64 amount, std::string_view unit = "ms")
{
    std::cout << what << ": " << amount << ' ' << unit << std::endl;
}

qint64 timeOf(const std::function<void()>& action)
{
    QElapsedTimer clock;
    clock.start();
    action();
    return clock.elapsed();
}

/// Reports the longest time for which the window's thread took no events during the action, and the most processor time
/// that the thread itself used in such a gap, which other load on the machine does not lengthen.
void reportPause(const std::string& during, const std::function<void()>& action)
{
    const auto threadTime = [] {
        timespec now{};
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
        return now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
    };
    QElapsedTimer clock;
    clock.start();
    qint64 used = threadTime();
    qint64 longest = 0;
    qint64 busiest = 0;
    QTimer pulse;
    QObject::connect(&pulse, &QTimer::timeout, [&] {
        longest = std::max(longest, clock.restart());
        const qint64 before = std::exchange(used, threadTime());
        busiest = std::max(busiest, used - before);
    });
    pulse.start(1);
    action();
    QTest::qWait(20);
    report("longest pause " + during, longest, "ms (" + std::to_string(busiest) + " ms of processor time)");
}

void await(const std::function<bool()>& condition)
{
    for (const QDeadlineTimer deadline(300'000); !condition(); QTest::qWait(1)) {
        if (deadline.hasExpired())
            throw std::runtime_error("waited in vain\n" + shownText());
    }
}

bool shows(std::string_view words)
{
    return shownText().find(words) != std::string::npos;
}

/// Without waiting for the work that the key starts.
void tap(Qt::Key key, Qt::KeyboardModifiers modifiers = {})
{
    QTest::keyClick(frontWindow().windowHandle(), key, modifiers);
}

void loadWithXercesAlone(const QString& schema)
{
    xercesc::XMLGrammarPoolImpl pool;
    xercesc::XercesDOMParser parser(nullptr, xercesc::XMLPlatformUtils::fgMemoryManager, &pool);
    parser.setDoNamespaces(true);
    parser.setDoSchema(true);
    report("Xerces alone", timeOf([&] {
               parser.loadGrammar(qPrintable(schema), xercesc::Grammar::SchemaGrammarType, true);
               bool changed = false;
               pool.getXSModel(changed);
           }));
}

void measureSchema(gui::MainWindow& window, const QString& project, const QString& schema, const QString& word)
{
    reportPause("while opening", [&] {
        report("until the tree is shown", timeOf([&] {
                   window.openProject(project);
                   await([&] { return window.project()->isChecked(); });
               }));
        settle();
    });
    reportPause("while unfolding", [] {
        click(centreOf(*shown<widgets::NodeTree>("Source").viewport()));
        press("Home *");
        for (int page = 0; page < 30; ++page)
            press("PgDown *");
    });
    reportPause("while searching", [&word] {
        press("Ctrl+F");
        qint64 slowest = 0;
        for (const QChar letter : word)
            slowest = std::max(slowest, timeOf([letter] { type(letter); }));
        report("slowest search", slowest);
        press("Esc");
    });
    clickTab("Queries");
    reportPause("while completing a column", [&word] {
        click(centreOf(*shown<gui::QueryEditor>().viewport()));
        press("Ctrl+A");
        type("select " + word);
        press("Esc");
    });
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    report("peak memory", usage.ru_maxrss / 1000, "MB");
    xercesc::XMLPlatformUtils::Initialize();
    loadWithXercesAlone(schema);
}

void measureDocument(gui::MainWindow& window, const QString& project)
{
    QElapsedTimer clock;
    clock.start();
    window.openProject(project);
    QCoreApplication::processEvents();
    report("to build the panes of any project", clock.elapsed());
    reportPause("while loading and running", [&] {
        await([] { return shows("Only a sample"); });
        report("until the sample's solution", clock.elapsed());
        await([] { return shows("Valid against"); });
        report("until the whole solution", clock.elapsed());
        settle();
    });
    const auto scroll = [](QAbstractScrollArea& view) {
        click(centreOf(*view.viewport()));
        for (int page = 0; page < 30; ++page)
            press("PgDown");
        press("End");
    };
    reportPause("while scrolling the solution and asking why", [&] {
        scroll(shown<widgets::SolutionTree>());
        press("Right Down");
        clickTab("XML");
        scroll(shown<widgets::CodeView>("Solution as XML"));
    });
    reportPause("while scrolling the document", [&] {
        clickTab("Document");
        scroll(shown<widgets::CodeView>("Document"));
    });
}

void measureMapping(gui::MainWindow& window, const QString& project, const QString& from, const QString& to)
{
    const auto inBothTrees = [](const std::function<void()>& action) {
        for (const char* name : {"Source", "Target"}) {
            shown<widgets::NodeTree>(name).setFocus();
            action();
        }
    };
    const auto search = [](const QString& words) {
        press("Ctrl+F");
        for (const QChar letter : words)
            type(letter);
    };
    reportPause("while opening", [&] {
        window.openProject(project);
        settle();
    });
    reportPause("while searching", [&] {
        inBothTrees([&] {
            search(from.section('/', -1));
            press("Down Down Down Esc");
        });
    });
    reportPause("while filtering", [] {
        for (const auto& [tree, filter] :
             {std::pair("Source Tree", "Only Nodes in the Sample"), std::pair("Source Tree", "Only Connected Nodes"),
              std::pair("Target Tree", "Only Required and Unfed Nodes"),
              std::pair("Target Tree", "Only Connected Nodes")}) {
            choose({"Mapping", tree, filter});
            choose({"Mapping", tree, filter});
        }
    });
    reportPause("while unfolding", [&] {
        inBothTrees([] {
            for (int page = 0; page < 5; ++page)
                press(page == 0 ? "Home *" : "PgDown *");
        });
        choose({"Mapping", "Source Tree", "Fold All"});
        choose({"Mapping", "Target Tree", "Fold All"});
    });
    shown<widgets::NodeTree>("Source").setFocus();
    search(from);
    press("Return Return");
    search(to);
    reportPause("while dropping", [&window] {
        const std::string before = window.project()->text();
        press("Return Return");
        if (QApplication::activePopupWidget() != nullptr)
            press("Return");
        if (window.project()->text() == before)
            throw std::runtime_error("the drop did nothing\n" + shownText());
    });
    inBothTrees([] { press("Esc"); });
    reportPause("while suggesting", [] { press("Ctrl+G"); });
    reportPause("while accepting the suggestions, and cancelling that", [] {
        tap(Qt::Key_G, Qt::ControlModifier | Qt::ShiftModifier);
        QTest::qWait(1000);
        press("Esc");
    });
    clickTab("Queries");
    reportPause("while searching the columns of Queries", [&] {
        shown<QAbstractItemView>("Schema tree").setFocus();
        search(from.section('/', -1));
        press("Down Esc");
    });
}

/// Stops a fresh run later and later, until it has ended by itself.
void measureStops(gui::MainWindow& window, const QString& project)
{
    qint64 slowest = 0;
    int stops = 0;
    for (;; ++stops) {
        press("Ctrl+W");
        window.openProject(project);
        QTest::qWait(50 + 75 * stops);
        if (shows("Valid against"))
            break;
        slowest = std::max(slowest, timeOf([] {
                               tap(Qt::Key_F5, Qt::ShiftModifier);
                               await(gui::Worker::allAreIdle);
                           }));
    }
    report("slowest of " + std::to_string(stops) + " stops, until all threads rest", slowest);
}

} // namespace

int main(int argc, char* argv[])
{
    const QTemporaryDir home;
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"})
        qputenv(variable, home.filePath(variable).toLocal8Bit());
    const QApplication application(argc, argv);
    QLocale::setDefault(QLocale(QLocale::English));
    gui::nameApplication();
    gui::dressApplication();
    gui::MainWindow window;
    window.resize(1366, 768);
    window.show();
    settle();

    const QStringList arguments = QCoreApplication::arguments();
    if (arguments.size() == 5 && arguments[1] == "schema") {
        measureSchema(window, arguments[2], arguments[3], arguments[4]);
    } else if (arguments.size() == 3 && arguments[1] == "document") {
        measureDocument(window, arguments[2]);
        measureStops(window, arguments[2]);
    } else if (arguments.size() == 5 && arguments[1] == "mapping") {
        measureMapping(window, arguments[2], arguments[3], arguments[4]);
    } else {
        std::cerr << "usage: bench-window schema PROJECT XSD WORD | document PROJECT | mapping PROJECT FROM TO\n";
        return 2;
    }
}
