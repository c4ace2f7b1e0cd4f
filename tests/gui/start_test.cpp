#include "gui/main_window.h"
#include "gui/start/examples.h"
#include "support/gui/workbench.h"
#include "support/suite.h"

#include <QDir>
#include <QDropEvent>
#include <QMimeData>

using namespace espalier;
using namespace espalier::test;

namespace {

void dropFiles(const QStringList& paths)
{
    QList<QUrl> urls;
    for (const QString& path : paths)
        urls << QUrl::fromLocalFile(path);
    QMimeData data;
    data.setUrls(urls);
    const QPoint middle = frontWindow().rect().center();
    QDragEnterEvent enter(middle, Qt::CopyAction, &data, Qt::LeftButton, {});
    QDropEvent drop(middle, Qt::CopyAction, &data, Qt::LeftButton, {});
    QApplication::sendEvent(frontWindow().windowHandle(), &enter);
    QApplication::sendEvent(frontWindow().windowHandle(), &drop);
}

class StartTest : public QObject {
    Q_OBJECT

private slots:
    void opensEachExample()
    {
        const std::map<QString, std::string> outcomes{
            {"writers", "<name>Terry Pratchett</name><country>England</country>"},
            {"contacts", "<contacts/>"},
            {"rota", "<keyholder>"},
            {"invoices", ">74.7<"},
            {"harvest", R"(<crop fruit="apples" kg="240" amount="108.00"/>)"},
            {"dues", R"(<debit member="007" due="2027-01-15">)"},
            {"staff", "<employee department=\"_N1\"><name>Lise Meitner</name>"},
        };
        QCOMPARE(gui::examples().size(), QDir(":/examples").count());
        Workbench bench;
        for (const gui::Example& example : gui::examples()) {
            clickButton(example.title);
            if (outcomes.contains(example.name)) {
                VERIFY_CONTAINS(bench.solution(), outcomes.at(example.name));
                QVERIFY(bench.project().lastCheck()->diagnostics().empty());
                VERIFY_CONTAINS(shownText(), "Valid against");
            } else {
                VERIFY_CONTAINS(shownText(), "No solution");
            }
            press("Ctrl+W");
        }
    }

    void leavesAChangedExampleAlone()
    {
        Workbench bench;
        clickButton("Books to writers");
        const std::string original = bench.text();
        press("Alt+1");
        type("#\n");
        press("Ctrl+S Ctrl+W");
        clickButton("writers.esp");
        QCOMPARE(bench.text(), "#\n" + original);
        choose({"File", "Open Example", "Books to writers"});
        QCOMPARE(bench.text(), original);
    }

    void goesFromTwoDroppedFilesToAnExportByMouse()
    {
        Workbench bench;
        const QString sample = bench.pathOf("in.xml");
        const QString schema = bench.pathOf("out.dtd");
        bench.files().write("in.xml", "<rows><row><name>a</name></row><row><name>a</name></row></rows>");
        bench.files().write("out.dtd",
                            "<!ELEMENT list (row*)> <!ELEMENT row EMPTY> <!ATTLIST row name CDATA #REQUIRED>");
        withDialog([&] { dropFiles({schema, sample}); }, [] { press("Return"); });
        clickButton("Suggest");
        clickButton("Accept All");
        QCOMPARE(bench.solution(), R"(<list><row name="a"/><row name="a"/></list>)");

        withDialog([] { choose({"File", "Export", "Solution as XML…"}); }, [] { clickButton("Save"); });
        QFile exported(QFileInfo(bench.project().path()).dir().filePath("in-to-out-solution.xml"));
        QVERIFY(exported.open(QIODevice::ReadOnly));
        QCOMPARE(exported.readAll().count(R"(<row name="a"/>)"), 2);
    }

    void sortsDroppedFilesAndNamesTheRoot()
    {
        Workbench bench;
        bench.files().write("old.dtd", "<!ELEMENT order (#PCDATA)> <!ELEMENT refund (#PCDATA)>");
        bench.files().write("new.dtd", "<!ELEMENT ledger EMPTY>");
        QDir().mkpath(bench.pathOf("in"));
        bench.files().write("in/a.xml", "<refund>1</refund>");
        bench.files().write("in/b.xml", "<refund>2</refund>");
        withDialog(
            [&] {
                dropFiles({bench.pathOf("new.dtd"), bench.pathOf("in"), bench.pathOf("old.dtd")});
            },
            [] { press("Return"); });
        VERIFY_CONTAINS(bench.text(), "old.dtd\" root refund\ntarget");
        VERIFY_CONTAINS(bench.text(), "in/a.xml\",\n         \"");
        QCOMPARE(bench.solution(), "<ledger/>");
    }

    void aSampleThatIsChosenLaterNamesTheRoot()
    {
        Workbench bench;
        const std::string start = "espalier 1\nsource \"old.dtd\"\n";
        bench.files().write("old.dtd", "<!ELEMENT order (#PCDATA)> <!ELEMENT refund (#PCDATA)>");
        bench.files().write("a.xml", "<refund>1</refund>");
        bench.files().write("p.esp", start);
        bench.open("p.esp");
        withFile([] { choose({"Mapping", "Choose Sample Document…"}); }, bench.pathOf("a.xml"));
        QCOMPARE(bench.text(), "espalier 1\nsource \"old.dtd\" root refund\ndocument \"a.xml\"\n");
        press("Ctrl+Z");
        QCOMPARE(bench.text(), start);
    }

    void saysWhyAProjectCannotBeOpened()
    {
        Workbench bench;
        bench.files().write("latin.esp", "espalier 1\n# caf\xE9\n");
        bench.open("latin.esp");
        QVERIFY(bench.window().project() == nullptr);
        VERIFY_CONTAINS(shownText(), "latin.esp:2");
        VERIFY_CONTAINS(shownText(), "UTF-8");
    }
};

} // namespace

ESPALIER_SUITE(StartTest);
#include "start_test.moc"
