#include "gui/project/open_project.h"
#include "project/explain.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "support/throwaway_server.h"
#include "widgets/editor/code_editor.h"
#include "widgets/preview/solution_tree.h"
#include "widgets/tables/rows_view.h"

#include <QSemaphore>

using namespace espalier;
using namespace espalier::test;
using widgets::CodeView;

namespace {

bool isHighlightedInDocument(std::string_view text)
{
    const auto& document = shown<CodeView>("Document");
    return document.hasMark(CodeView::Mark::Highlight, document.content().find(text));
}

void openList(Workbench& bench, const std::string& items)
{
    bench.files().write("list.dtd", "<!ELEMENT list (item*)> <!ELEMENT item (#PCDATA)>");
    bench.files().write("list.xml", "<list>\n" + items + "</list>\n");
    bench.files().write("list.esp", "espalier 1\nsource \"list.dtd\"\ntarget \"list.dtd\"\ndocument \"list.xml\"\n"
                                    "rule copy { from /list/item = $x to /list/item = $x }\n"
                                    "query all { select $x from /list/item = $x }\n");
    bench.open("list.esp");
}

std::string numberedItems(int count, std::size_t indentation = 0)
{
    std::string items;
    for (int i = 1; i <= count; ++i)
        items += std::string(indentation, ' ') + "<item>number " + std::to_string(i) + "</item>\n";
    return items;
}

class PreviewTest : public QObject {
    Q_OBJECT

private slots:
    void saysWhyANodeIsThere()
    {
        Workbench bench;
        bench.openExample("writers");
        click(itemOf(shown<widgets::SolutionTree>(), "Nobel Prize", 1));
        VERIFY_CONTAINS(shownText(), "library.xml:16");
        QCOMPARE(bench.project().navigator().rule(), "prizes");
        QVERIFY(isHighlightedInDocument("Nobel Prize"));
        QVERIFY(!isHighlightedInDocument("Carnegie Medal"));
        clickLink("writers.esp:");
        QCOMPARE(shown<widgets::CodeEditor>().selection().begin, bench.text().find("award = "));
    }

    void saysWhereASourceElementWent()
    {
        Workbench bench;
        bench.openExample("writers");
        clickTab("Document");
        auto& document = shown<CodeView>("Document");
        click({document.viewport(), document.pointAt(document.content().find("1987")) + QPoint(4, -5)});
        VERIFY_CONTAINS(shownText(), "This year went into");
        VERIFY_CONTAINS(shownText(), "/writers/writer/work/year 1987");
    }

    void saysWhyThereIsNoSolutionAndWhyARuleIsIdle()
    {
        Workbench bench;
        bench.openExample("timetable");
        for (const char* part : {"Why is there no solution?", "Algebra", "Drawing"})
            VERIFY_CONTAINS(shownText(), part);
        clickLink("bookings.xml:6");
        QVERIFY(isHighlightedInDocument("Drawing"));

        click(itemOf(shown<QTreeView>("Project outline"), "closures"));
        VERIFY_CONTAINS(shownText(), "The last matches are lost at\n@reason = \"repair\"");

        chooseAt(source("/bookings/booking/@state"), {"Filter…"});
        clickButton("OK");
        VERIFY_CONTAINS(bench.solution(), "<slot><room>A1</room><time>09:00</time><use>Algebra</use></slot>");
    }

    void listsCertainAnswersWithoutNulls()
    {
        Workbench bench;
        bench.openExample("writers");
        click(itemOf(shown<QTreeView>("Project outline"), "countries"));
        VERIFY_CONTAINS(shownText(), "2 certain answers");
        const auto& rows = shown<widgets::RowsView>("Certain answers").rows();
        QCOMPARE(rows.index(0, 0).data().toString(), "Olga Tokarczuk");
        QCOMPARE(rows.index(1, 1).data().toString(), "England");

        clickTab("XML");
        const auto& xml = shown<CodeView>("Solution as XML");
        QVERIFY(xml.hasMark(CodeView::Mark::Null, xml.content().find("_N1")));
        QVERIFY(!xml.hasMark(CodeView::Mark::Null, xml.content().find("England")));
    }

    void showsAndExportsABuiltTree()
    {
        Workbench bench;
        bench.openExample("writers");
        press("Alt+1 Ctrl+End");
        type("query homes { build homes[for /writers/writer/country = $c return home = $c] }");
        bench.awaitCheck();
        click(itemOf(shown<QTreeView>("Project outline"), "homes"));
        auto& tree = shown<widgets::SolutionTree>("Built tree");
        QCOMPARE(tree.model()->rowCount(tree.model()->index(0, 0)), 3);
        click(itemOf(tree, "null", 1));
        withFile([] { choose({"File", "Export", "Built Tree as XML…"}); }, bench.pathOf("homes.xml"));
        VERIFY_CONTAINS(bench.files().read("homes.xml"), "<home>_N1</home>");
    }

    void skipsWhatDoesNotFitAtOneClick()
    {
        Workbench bench;
        openList(bench, "<item>a</item>\n<stray/>\n<item>b</item>\n");
        QCOMPARE(bench.solution(), "");
        VERIFY_CONTAINS(shownText(), "list.xml:3");
        clickButton("Skip What Does Not Fit");
        QCOMPARE(bench.solution(), "<list><item>a</item><item>b</item></list>");
        clickButton("Skipping what does not fit");
        QCOMPARE(bench.solution(), "");
    }

    void pagesLargeResults()
    {
        Workbench bench;
        openList(bench, numberedItems(4000));
        clickTab("Matches");
        auto& grid = shown<widgets::RowsView>("Matches");
        click(spotOf(grid, grid.rows().index(0, 0)));
        press("Ctrl+End");
        QTRY_COMPARE(grid.currentIndex().data().toString(), "number 4000");

        click(itemOf(shown<widgets::SolutionTree>(), "number 3999", 1));
        QVERIFY(isHighlightedInDocument("number 3999"));
        VERIFY_CONTAINS(shownText(), "Page 2 of 2");
    }

    void stopsALongRun()
    {
        Workbench bench;
        openList(bench, "<item>a</item>");
        // Holds the worker between the check and the run, for as long as a large document would.
        gui::OpenProject& project = bench.project();
        project.recheck();
        const auto gate = std::make_shared<QSemaphore>();
        const gui::Job hold =
            project.worker().run([gate](const Monitor&) { return gate->tryAcquire(1, 60'000); }, [](const auto&) {});
        QTRY_VERIFY(shownText().find("Working…") != std::string::npos);
        QTest::keyClick(frontWindow().windowHandle(), Qt::Key_F5, Qt::ShiftModifier);
        gate->release();
        settle();
        VERIFY_CONTAINS(shownText(), "Stale: the run was stopped");
        press("F5");
        QCOMPARE(bench.solution(), "<list><item>a</item></list>");
    }

    void warnsOfACrossProductWhileItRuns()
    {
        Workbench bench;
        openList(bench, numberedItems(4000));
        press("Alt+1 Ctrl+End");
        type("rule all { from /list[item = $x, item = $y, item = $z] where concat($x, $y, $z) = \"\" to /list/item = "
             "$x }");
        QTRY_VERIFY_WITH_TIMEOUT(shownText().find("is a cross product") != std::string::npos, 30'000);
        press("Shift+F5");
        VERIFY_CONTAINS(shownText(), "Stale: the run was stopped");
    }

    void showsASampleOfALargeDocumentFirst()
    {
        Workbench bench;
        openList(bench, numberedItems(1000, 9000));
        VERIFY_CONTAINS(shownText(), "Valid against list.dtd  ·  1,000 firings");

        // Stops as soon as the sample is shown. One event alone, as the whole run could report between Shift and F5.
        auto* tree = &shown<widgets::SolutionTree>();
        connect(
            tree->model(), &QAbstractItemModel::modelReset, tree,
            [] { QTest::simulateEvent(frontWindow().windowHandle(), true, Qt::Key_F5, Qt::ShiftModifier, {}, false); },
            Qt::SingleShotConnection);
        press("F5");
        VERIFY_CONTAINS(shownText(), "Only a sample of the document  ·  200 firings");
        click(itemOf(*tree, "number 199", 1));
        VERIFY_CONTAINS(shownText(), "list.xml:200");
        withFile([] { press("Ctrl+E"); }, bench.pathOf("out.xml"));
        VERIFY_CONTAINS(bench.files().read("out.xml"), "<item>number 1000</item>");

        clickButton("Run on All");
        QVERIFY(shownText().find("a sample") == std::string::npos);
        click(itemOf(*tree, "number 999", 1));
        VERIFY_CONTAINS(shownText(), "list.xml:1000");
    }

    void keepsAServersUrlButNeverAPassword()
    {
        Workbench bench;
        openList(bench, "<item>a</item>");
        // No server listens in this folder.
        const QString url = "postgresql:///db?host=" + bench.pathOf("");
        const auto openSettings = [] { choose({"File", "Run Settings…"}); };
        QStringList refusals;
        withDialog(openSettings, [&] {
            press("Tab Tab Space");
            for (const QString& tried : {QString(url).replace(":///", "://me:se/cret@/"), url + "&password=secret",
                                         url + "&p%61ssword=secret", url}) {
                press("Ctrl+A");
                type(tried + '\n');
                if (shownText().find("must not hold a password") != std::string::npos)
                    refusals << tried;
            }
        });
        QCOMPARE(refusals.size(), 3);

        press("Ctrl+W");
        bench.open("list.esp");
        QCOMPARE(bench.solution(), "<list><item>a</item></list>");
        withFile([] { press("Ctrl+E"); }, bench.pathOf("out.xml"));
        VERIFY_CONTAINS(shownText(), "Nothing was exported");
        QVERIFY(!QFile::exists(bench.pathOf("out.xml")));
        press("F5");
        VERIFY_CONTAINS(shownText(), "The run on the server failed");
    }

    void runsAndExportsOnAServer()
    {
        const ThrowawayServer server;
        QTRY_COMPARE_WITH_TIMEOUT(server.ask("SELECT 1"), "1", 60'000);
        Workbench bench;
        openList(bench, "<item>a</item><item>b</item>");
        withDialog(
            [] {
                choose({"File", "Run Settings…"});
            },
            [&] {
                press("Tab Tab Space Ctrl+A");
                type(QString::fromStdString(server.url()));
                press("Tab Space Return");
            });
        press("F5");
        VERIFY_CONTAINS(shownText(), "The server found a solution of 3 elements");
        withFile([] { press("Ctrl+E"); }, bench.pathOf("out.xml"));
        VERIFY_CONTAINS(bench.files().read("out.xml"), "<item>b</item>");
        QCOMPARE(server.ask("SELECT count(*) FROM pg_namespace WHERE nspname LIKE 'espalier%'"), "2");
    }

    void includesInASampleOnlyWhenAllowed()
    {
        Workbench bench;
        bench.files().write("item.xml", "<item>included</item>");
        bench.files().write("list.dtd", "<!ELEMENT list (item*)> <!ELEMENT item (#PCDATA)>");
        bench.files().write("list.xml",
                            "<list><include xmlns='http://www.w3.org/2001/XInclude' href='item.xml'/></list>");
        bench.files().write("list.esp", "espalier 1\nsource \"list.xml\"\ntarget \"list.dtd\"\n"
                                        "rule copy { from /list/item = $x to /list/item = $x }\n");
        bench.open("list.esp");
        QCOMPARE(bench.project().lastCheck()->diagnostics().at(0).code, "xinclude");
        withDialog([] { choose({"File", "Run Settings…"}); }, [] { press("Tab Space Return"); });
        bench.awaitCheck();
        QCOMPARE(bench.solution(), "<list><item>included</item></list>");
    }

    void exportsButNeverOverAnInput()
    {
        Workbench bench;
        openList(bench, "<item>=1+1</item>");
        withFile([] { press("Ctrl+E"); }, bench.pathOf("out.xml"));
        VERIFY_CONTAINS(bench.files().read("out.xml"), "<item>=1+1</item>");
        withFile([] { choose({"File", "Export", "Answers as CSV…"}); }, bench.pathOf("out.csv"));
        QCOMPARE(bench.files().read("out.csv"), "\xEF\xBB\xBFx\n'=1+1\n");
        VERIFY_CONTAINS(shownText(), "no spreadsheet runs them: 1");
        withFile([] { choose({"File", "Export", "Rules as XQuery…"}); }, bench.pathOf("out.xq"));
        QCOMPARE(bench.files().read("out.xq"), compileToXQuery(wrap(*bench.project().lastCheck())));

        const std::string sample = bench.files().read("list.xml");
        withDialog([] { press("Ctrl+E"); },
                   [&] { withDialog([&] { enterPath(bench.pathOf("list.xml")); }, [] { clickButton("Yes"); }); });
        VERIFY_CONTAINS(shownText(), "Nothing was exported");
        QCOMPARE(bench.files().read("list.xml"), sample);
    }

    void readsAnAliasAndExportsOverNothingThatIsRead()
    {
        Workbench bench;
        bench.files().write("list.dtd", "<!ELEMENT list (item*)> <!ELEMENT item (#PCDATA)>");
        bench.files().write("module.xml", "<!ENTITY e 'text'>");
        bench.files().write("expected.xml", "<list/>");
        bench.files().write("old.xml", "<list xmlns='urn:1'><item>a</item><item>b</item></list>");
        bench.files().write("new.xml",
                            "<!DOCTYPE list SYSTEM 'module.xml'><list xmlns='urn:2'><item>&e;</item></list>");
        bench.files().write("list.esp", R"(espalier 1 source "old.xml" target "list.dtd" document "new.xml"
namespace alias "urn:2" as "urn:1"
rule copy { from /list/item = $x to /list/item = $x }
test t { input "old.xml" expect "expected.xml" })");
        bench.open("list.esp");
        QCOMPARE(bench.solution(), "<list><item>text</item></list>");
        for (const char* file : {"module.xml", "expected.xml"}) {
            const std::string before = bench.files().read(file);
            withDialog([] { press("Ctrl+E"); },
                       [&] { withDialog([&] { enterPath(bench.pathOf(file)); }, [] { clickButton("Yes"); }); });
            VERIFY_CONTAINS(shownText(), "Nothing was exported");
            QCOMPARE(bench.files().read(file), before);
        }
    }
};

} // namespace

ESPALIER_SUITE(PreviewTest);
#include "preview_test.moc"
