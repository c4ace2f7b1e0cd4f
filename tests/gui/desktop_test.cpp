#include "gui/desktop/application.h"
#include "gui/desktop/settings.h"
#include "gui/main_window.h"
#include "gui/modes/mode.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/preview/markdown_view.h"

#include <QAccessible>
#include <QDir>
#include <QLibraryInfo>
#include <QMenuBar>
#include <QProcess>
#include <QTabBar>
#include <QTextBlock>
#include <QTreeView>

#include <set>

using namespace espalier;
using namespace espalier::test;

namespace {

QString describeControl(const QWidget* control)
{
    QStringList classes;
    for (; control != nullptr && classes.size() < 5; control = control->parentWidget())
        classes << QString(control->metaObject()->className()).section("::", -1);
    return classes.join(" in ");
}

/// The shown controls of the front window that a screen reader could not name, or the Tab key not reach.
QStringList inaccessibleControls()
{
    QStringList faults;
    for (QWidget* control : frontWindow().findChildren<QWidget*>()) {
        const bool isPart = control->focusProxy() != nullptr || control->inherits("QLineEditIconButton") ||
                            qobject_cast<QTabBar*>(control->parentWidget()) != nullptr;
        if (!control->isVisible() || !control->isEnabled() || isPart)
            continue;
        if (!(control->focusPolicy() & Qt::TabFocus)) {
            if (control->inherits("QAbstractButton") && !control->inherits("QTableCornerButton"))
                faults << "out of reach: " + describeControl(control);
        } else if (QAccessible::queryAccessibleInterface(control)->text(QAccessible::Name).isEmpty()) {
            faults << "unnamed: " + describeControl(control);
        }
    }
    return faults;
}

/// Shows each tab under `root` in turn, and those that it brings into sight.
void forEachTab(QWidget& root, const std::function<void()>& look, QSet<QTabBar*> outer = {})
{
    look();
    QList<QTabBar*> bars = root.findChildren<QTabBar*>();
    bars.removeIf([&outer](QTabBar* bar) { return !bar->isVisible() || outer.contains(bar); });
    for (QTabBar* bar : bars) {
        const int first = bar->currentIndex();
        QSet<QTabBar*> known = outer + QSet<QTabBar*>(bars.begin(), bars.end());
        for (int tab = 1; tab <= bar->count(); ++tab) {
            bar->setCurrentIndex((first + tab) % bar->count());
            settle();
            forEachTab(root, look, known);
        }
    }
}

/// Adds what is ambiguous in the menu: a shortcut that `keys` has already, or a letter that two items underline.
void findClashes(const QWidget& menu, std::map<QKeySequence, QAction*>& keys, QStringList& clashes)
{
    std::map<QKeySequence, QAction*> letters;
    const auto claim = [&clashes](auto& owners, const QKeySequence& key, QAction* action) {
        if (const QAction* owner = owners.try_emplace(key, action).first->second; owner != action && !key.isEmpty())
            clashes << key.toString() + ": " + owner->text() + " and " + action->text();
    };
    for (QAction* action : menu.actions()) {
        if (!action->isVisible())
            continue;
        claim(letters, QKeySequence::mnemonic(action->text()), action);
        for (const QKeySequence& key :
             action->shortcutContext() == Qt::WindowShortcut ? action->shortcuts() : QList<QKeySequence>())
            claim(keys, key, action);
        if (action->menu() != nullptr)
            findClashes(*action->menu(), keys, clashes);
    }
}

QString headingAtTopOf(const QTextBrowser& page)
{
    QTextBlock block = page.cursorForPosition({40, 4}).block();
    return (block.blockFormat().headingLevel() > 0 ? block : block.next()).text();
}

class DesktopTest : public QObject {
    Q_OBJECT

private slots:
    void namesEveryControlAndGivesEachKeyOneMeaning()
    {
        Workbench bench;
        QStringList faults = inaccessibleControls();
        bench.openExample("writers");
        press("Ctrl+H");
        forEachTab(bench.window(), [&] {
            std::map<QKeySequence, QAction*> keys;
            findClashes(*bench.window().menuBar(), keys, faults);
            faults << inaccessibleControls();
        });
        const auto inspectDialog = [&faults] {
            faults << inaccessibleControls();
            press("Esc");
        };
        for (const char* keys : {"Ctrl+N", "Ctrl+,", "Ctrl+Shift+P"})
            withDialog([keys] { press(keys); }, inspectDialog);
        withDialog([] { choose({"File", "Run Settings…"}); }, inspectDialog);
        for (const char* command : {"Constant…", "Function…"})
            withDialog([command] { chooseAt(target("/writers/writer/name"), {command}); }, inspectDialog);
        withDialog([] { chooseAt(source("/library/book/year"), {"Filter…"}); }, inspectDialog);
        faults.removeDuplicates();
        QVERIFY2(faults.isEmpty(), qPrintable('\n' + faults.join('\n')));
    }

    void runsACommandByItsName()
    {
        Workbench bench;
        bench.openExample("contacts");
        press("Ctrl+G Ctrl+Shift+P");
        type("rule");
        VERIFY_CONTAINS(shownText(), "New Rule Mapping");
        QVERIFY2(shownText().find("Rename Rule") == std::string::npos, "a disabled command is not offered");
        press("Ctrl+A");
        type("all accept\n");
        VERIFY_CONTAINS(bench.solution(), "<firstName>Ada</firstName>");

        press("Ctrl+Shift+P");
        type("open example");
        press("Down");
        withDialog([] { press("Return"); }, [] { clickButton("Discard"); });
        VERIFY_CONTAINS(bench.project().path().toStdString(), "examples/contacts");
    }

    void cutsAndPastesFromTheMenu()
    {
        Workbench bench;
        bench.files().write("p.esp", "# one\n# two\n");
        bench.open("p.esp");
        press("Alt+1 Shift+Down");
        choose({"Edit", "Cut"});
        press("Down");
        choose({"Edit", "Paste"});
        QCOMPARE(bench.text(), "# two\n# one\n");
    }

    void opensTheManualAtTheMode()
    {
        Workbench bench;
        bench.openExample("writers");
        const QList<gui::Mode*> modes = bench.window().findChildren<gui::Mode*>();
        for (const gui::Mode* mode : modes)
            QVERIFY2(QFile::exists(":/docs/" + mode->manualTopic().section('#', 0, 0) + ".md"),
                     qPrintable(mode->title()));
        press("F1");
        const auto* page = bench.window().findChild<widgets::MarkdownView*>();
        QVERIFY(page != nullptr && page->isVisible());
        QCOMPARE(headingAtTopOf(*page), "Mapping");
    }

    void hasAllThatTheManualLinksTo()
    {
        std::set<QUrl> present;
        std::map<QUrl, QString> wanted;
        widgets::MarkdownView view;
        for (const QString& file : QDir(":/docs").entryList({"*.md"})) {
            view.setSource("qrc:/docs/" + file);
            for (QTextBlock block = view.document()->begin(); block.isValid(); block = block.next()) {
                for (const QTextLayout::FormatRange& run : block.textFormats()) {
                    for (const QString& anchor : run.format.anchorNames())
                        present.insert(view.source().resolved('#' + anchor));
                    for (const QString& link : {run.format.anchorHref(), run.format.toImageFormat().name()})
                        wanted[view.source().resolved(link)] = file;
                }
            }
        }
        QVERIFY(wanted.contains(QUrl("qrc:/docs/workbench.md")));
        for (const auto& [url, file] : wanted) {
            const bool isThere = url.hasFragment() ? present.contains(url) : QFile::exists(':' + url.path());
            QVERIFY2(isThere || !url.path().startsWith("/docs/"), qPrintable(file + " links to " + url.toString()));
        }
    }

    void keepsThePreferences()
    {
        Workbench bench;
        press("Ctrl+, End");
        QVERIFY(widgets::theme::isDark());
        QCOMPARE(gui::settings::appearance(), widgets::theme::Appearance::Dark);
        press("Home Tab End");
        QVERIFY(!widgets::theme::isDark());
        QCOMPARE(gui::settings::language(), gui::languages().last());
        VERIFY_CONTAINS(shownText(), "next start");
        press("Esc");
    }

    void speaksTheChosenLanguageInQtsDialogsToo()
    {
        if (!gui::languages().contains("de") ||
            !QFile::exists(QLibraryInfo::path(QLibraryInfo::TranslationsPath) + "/qtbase_de.qm"))
            QSKIP("German is not installed");
        const auto cancelIn = [](const QString& language) {
            gui::settings::setLanguage(language);
            gui::loadTranslations();
            return QCoreApplication::translate("QPlatformTheme", "Cancel");
        };
        const QStringList words{cancelIn("de"), cancelIn("tlh"), cancelIn({})};
        QCOMPARE(words, QStringList({"Abbrechen", "Cancel", "Cancel"}));
    }

    void takesTheOptionsOfQt()
    {
        const Scratch files;
        const auto start = [&files](QProcess& program, const QString& arguments) {
            QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
            for (const char* name : {"QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"})
                environment.remove(name);
            environment.insert("LC_ALL", "C.UTF-8");
            for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"})
                environment.insert(name, files.path("").c_str());
            program.setProcessEnvironment(environment);
            program.setProcessChannelMode(QProcess::MergedChannels);
            program.start(QCoreApplication::applicationDirPath() + "/espalier", arguments.split(' '));
        };
        QProcess refused;
        start(refused, "-style fusion -bogus");
        QVERIFY(refused.waitForFinished());
        QCOMPARE(refused.exitCode(), 2);
        VERIFY_CONTAINS(refused.readAll().toStdString(), "Unknown option 'bogus'");

        // Without a display it gets as far as to open the example only if -platform has reached Qt.
        const QString copy = files.path("espalier/espalier/examples/rota/rota.esp").c_str();
        QProcess running;
        start(running, "-platform offscreen -style=fusion --example rota -session 1_2 -reverse --qwindowtitle T");
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(copy), 60'000);
        QCOMPARE(running.state(), QProcess::Running);
        running.kill();
        running.waitForFinished();
    }

    void remembersTheLayout()
    {
        Workbench bench;
        bench.openExample("writers");
        choose({"View", "Problems"});
        const auto outline = [] { return &shown<QTreeView>("Project outline"); };
        const int width = outline()->width();
        clickTab("Tables");
        QCOMPARE(outline()->width(), width);
        clickTab("Mapping");
        const QPoint handle = outline()->mapTo(&bench.window(), QPoint(width, 100));
        drag({&bench.window(), handle}, {&bench.window(), handle + QPoint(80, 0)});
        press("Ctrl+W");
        bench.open("writers.esp");
        QVERIFY(std::abs(outline()->width() - width - 80) <= 2);
        QVERIFY(shownText().find("No problems.") == std::string::npos);
    }
};

} // namespace

ESPALIER_SUITE(DesktopTest);
#include "desktop_test.moc"
