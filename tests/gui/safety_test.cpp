#include "gui/main_window.h"
#include "support/gui/graph.h"
#include "support/gui/workbench.h"
#include "support/suite.h"

#include <QDir>
#include <QStandardPaths>

#include <csignal>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace espalier;
using namespace espalier::test;

namespace {

void append(const QString& text)
{
    press("Alt+1 Ctrl+End");
    type(text);
}

/// Empty if there is none.
QString recoveryCopy()
{
    const QDir copies(QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/recovery", "*.json");
    return copies.entryInfoList(QDir::Files, QDir::Time).value(0).filePath();
}

/// Root may write anywhere, so it acts as nobody for the while.
void withoutPrivileges(const std::function<void()>& action)
{
    constexpr uid_t nobody = 65534;
    const bool isRoot = geteuid() == 0;
    QVERIFY(!isRoot || seteuid(nobody) == 0);
    action();
    QVERIFY(!isRoot || seteuid(0) == 0);
}

/// Saves in a copy of this process, which the system kills once it has written so many bytes. Gives the signal.
int saveUntilKilled(gui::OpenProject& project, rlim_t bytes)
{
    const pid_t child = fork();
    if (child == 0) {
        const rlimit none{0, 0};
        const rlimit size{bytes, bytes};
        setrlimit(RLIMIT_CORE, &none);
        setrlimit(RLIMIT_FSIZE, &size);
        std::signal(SIGXFSZ, SIG_DFL);
        project.save();
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

class SafetyTest : public QObject {
    Q_OBJECT

private slots:
    void savesInTheFilesOwnFormat_data()
    {
        QTest::addColumn<QByteArray>("before");
        QTest::addColumn<QByteArray>("added");
        QTest::newRow("plain") << "espalier 1\n"_qba
                               << "#\n"_qba;
        QTest::newRow("Windows") << "\xEF\xBB\xBF"
                                    "espalier 1\r\n"_qba
                                 << "#\r\n"_qba;
        QTest::newRow("mixed line ends") << "espalier 1\r\n\n"_qba
                                         << "#\n"_qba;
        QTest::newRow("UTF-16") << "\xFF\xFE#\0\n\0"_qba
                                << "#\0\n\0"_qba;
    }

    void savesInTheFilesOwnFormat()
    {
        QFETCH(QByteArray, before);
        QFETCH(QByteArray, added);
        Workbench bench;
        bench.files().write("p.esp", before.toStdString());
        bench.open("p.esp");
        append("#\n");
        press("Ctrl+S");
        QCOMPARE(QByteArray::fromStdString(bench.files().read("p.esp")), before + added);
    }

    void savesElsewhereAndStillFindsItsFiles()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string solution = bench.solution();
        std::filesystem::create_directory(bench.files().path("día uno"));
        withFile([] { press("Ctrl+Shift+S"); }, bench.pathOf("día uno/copy.esp"));
        VERIFY_CONTAINS(bench.files().read("día uno/copy.esp"), "source \"../library.dtd\"");
        VERIFY_CONTAINS(solution, "Mort");
        QCOMPARE(bench.solution(), solution);
    }

    void asksBeforeLosingWork()
    {
        Workbench bench;
        bench.openExample("writers");
        append("# mine");
        withDialog([] { press("Ctrl+Q"); }, [] { clickButton("Cancel"); });
        QVERIFY(bench.window().isVisible());
        withDialog([] { press("Ctrl+W"); }, [] { clickButton("Save"); });
        QVERIFY(bench.window().project() == nullptr);
        QVERIFY(bench.files().read("writers.esp").ends_with("# mine"));
    }

    void staysOpenWhenSavingFails()
    {
        Workbench bench;
        bench.files().write("gone/p.esp", "espalier 1\n");
        bench.open("gone/p.esp");
        append("# mine");
        std::filesystem::remove_all(bench.files().path("gone"));
        withDialog([] { press("Ctrl+W"); }, [] { clickButton("Save"); });
        QCOMPARE(bench.text(), "espalier 1\n# mine");
        VERIFY_CONTAINS(shownText(), "gone/p.esp: ");
    }

    void offersAnotherPlaceWhenTheFolderIsReadOnly()
    {
        namespace fs = std::filesystem;
        Workbench bench;
        const fs::path folder = bench.files().write("locked/p.esp", "espalier 1\n").parent_path();
        bench.open("locked/p.esp");
        append("# mine");
        fs::permissions(folder.parent_path(), fs::perms(0755));
        fs::permissions(folder, fs::perms(0555));
        withoutPrivileges([] { press("Ctrl+S"); });
        fs::permissions(folder, fs::perms(0755));
        VERIFY_CONTAINS(shownText(), "Permission denied");
        QCOMPARE(bench.files().read("locked/p.esp"), "espalier 1\n");
        QVERIFY(bench.project().isModified());
        withFile([] { clickButton("Save As…"); }, bench.pathOf("free.esp"));
        QCOMPARE(bench.files().read("free.esp"), "espalier 1\n# mine");
    }

    void keepsAProjectWhoseFileIsDeleted()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string original = bench.text();
        std::filesystem::remove(bench.files().path("writers.esp"));
        QTRY_VERIFY(shownText().find("Save to write it again") != std::string::npos);
        QTRY_VERIFY(!recoveryCopy().isEmpty());
        withDialog([] { press("Ctrl+W"); }, [] { clickButton("Save"); });
        QCOMPARE(bench.files().read("writers.esp"), original);
    }

    void followsASchemaThatIsDeletedAndComesBack()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string solution = bench.solution();
        std::filesystem::rename(bench.files().path("writers.dtd"), bench.files().path("away"));
        QTRY_VERIFY(shownText().find("Stale: the project has errors") != std::string::npos);
        std::filesystem::rename(bench.files().path("away"), bench.files().path("writers.dtd"));
        QTRY_COMPARE(bench.solution(), solution);
    }

    void followsACatalogThatAppearsOrIsEdited()
    {
        Workbench bench;
        const auto writeCatalog = [&](std::string_view name, const std::string& entry) {
            bench.files().write(name,
                                "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>" + entry + "</catalog>");
        };
        const auto leadTo = [](const std::string& file) { return "<system systemId='urn:part' uri='" + file + "'/>"; };
        for (const std::string name : {"a", "bb", "ccc"})
            bench.files().write(name + ".ent", "<!ELEMENT out (" + name + ")> <!ELEMENT " + name + " EMPTY>");
        bench.files().write("in.xml", "<in/>");
        bench.files().write("out.dtd", "<!ENTITY % part SYSTEM 'urn:part'> %part;");
        bench.files().write("p.esp",
                            "espalier 1\nsource \"in.xml\"\ntarget \"out.dtd\"\nrule r { from /in to /out }\n");
        bench.open("p.esp");
        QCOMPARE(bench.solution(), "");
        writeCatalog("catalog.xml", leadTo("a.ent"));
        QTRY_COMPARE(bench.solution(), "<out><a/></out>");
        writeCatalog("more/next.xml", leadTo("../bb.ent"));
        writeCatalog("catalog.xml", "<nextCatalog catalog='more/next.xml'/>");
        QTRY_COMPARE(bench.solution(), "<out><bb/></out>");
        writeCatalog("more/next.xml", leadTo("../ccc.ent"));
        QTRY_COMPARE(bench.solution(), "<out><ccc/></out>");
    }

    void losesNothingWhenTheLayoutFails()
    {
        Workbench bench;
        bench.openExample("writers");
        append("# mine");
        qputenv("ESPALIER_LAYOUT", bench.files().path("layout").c_str());
        const auto restore = qScopeGuard([] { qunsetenv("ESPALIER_LAYOUT"); });
        clickTab("Schemas");
        VERIFY_CONTAINS(shownText(), "layout does not start");

        bench.files().write("layout", "#!/bin/sh\nkill -KILL $$\n");
        std::filesystem::permissions(bench.files().path("layout"), std::filesystem::perms::owner_all);
        clickButton("Try Again");
        VERIFY_CONTAINS(shownText(), "Graphviz has crashed");

        qunsetenv("ESPALIER_LAYOUT");
        clickButton("Try Again");
        click(inDiagram("/library"));
        QCOMPARE(selectedInDiagram(), "/library");
        VERIFY_CONTAINS(bench.text(), "# mine");
    }

    void leavesTheOldFileWholeWhenKilledWhileSaving()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string original = bench.text();
        append("# mine");
        QTRY_VERIFY(!recoveryCopy().isEmpty());
        for (const std::size_t bytes : {std::size_t{0}, original.size() / 2, original.size() + 1}) {
            QCOMPARE(saveUntilKilled(bench.project(), bytes), SIGXFSZ);
            QCOMPARE(bench.files().read("writers.esp"), original);
            QVERIFY(!recoveryCopy().isEmpty());
        }
    }

    void recoversWhatAKilledProgramLeft()
    {
        Workbench bench;
        bench.openExample("writers");
        append("# mine");
        QTRY_VERIFY(!recoveryCopy().isEmpty());
        // Closing removes the copy, which a kill would not.
        const QString copy = recoveryCopy();
        QVERIFY(QFile::copy(copy, bench.pathOf("kept")));
        withDialog([] { press("Ctrl+W"); }, [] { clickButton("Discard"); });
        QVERIFY(QFile::copy(bench.pathOf("kept"), copy));

        bench.open("writers.esp");
        QVERIFY(bench.text().ends_with("# mine"));
        clickButton("Go Back to the Saved File");
        QCOMPARE(bench.text(), bench.files().read("writers.esp"));
    }

    void offersToReloadAndCanUndoThat()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string original = bench.text();
        append("# mine");
        bench.files().write("writers.esp", original + "# theirs");
        QTRY_VERIFY(shownText().find("changed this project on disk") != std::string::npos);
        QCOMPARE(bench.text(), original + "# mine");
        clickButton("Reload");
        QCOMPARE(bench.text(), original + "# theirs");
        press("Ctrl+Z");
        QCOMPARE(bench.text(), original + "# mine");
    }

    void followsAChangeOfTheSample()
    {
        Workbench bench;
        bench.openExample("writers");
        bench.files().write("library.xml", "<library><prize name='Hugo'><winner>N</winner></prize></library>");
        QTRY_COMPARE(bench.solution(),
                     "<writers><writer><name>N</name><country>_N1</country><award>Hugo</award></writer></writers>");
    }
};

} // namespace

ESPALIER_SUITE(SafetyTest);
#include "safety_test.moc"
