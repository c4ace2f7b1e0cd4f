#include "gui/main_window.h"
#include "gui/queries/column_tree.h"
#include "gui/queries/paged_grid.h"
#include "gui/queries/query_editor.h"
#include "support/gui/workbench.h"
#include "support/suite.h"

#include <QCheckBox>
#include <QComboBox>
#include <QListWidget>

using namespace espalier;
using namespace espalier::test;
using gui::PagedGrid;
using widgets::CodeView;

namespace {

void ask(const QString& query)
{
    click(centreOf(*shown<gui::QueryEditor>().viewport()));
    press("Ctrl+A");
    type(query + ' ');
    press("Ctrl+Return");
}

std::string gridText(const QString& grid = "Rows of the result")
{
    const QAbstractItemModel& rows = shown<PagedGrid>(grid).rows();
    QString text;
    for (int row = 0; row < rows.rowCount(); ++row) {
        for (int column = 0; column < rows.columnCount(); ++column)
            text += rows.index(row, column).data().toString() + (column + 1 < rows.columnCount() ? ',' : ';');
    }
    return text.toStdString();
}

void clickOn(CodeView& view, std::string_view word)
{
    const std::size_t offset = view.content().find(word) + word.size() / 2;
    view.scrollTo({offset, offset});
    click({view.viewport(), view.pointAt(offset) - QPoint(0, 5)});
}

bool isLit(const QString& stage, std::string_view word)
{
    const CodeView& view = shown<CodeView>(stage);
    return view.hasMark(CodeView::Mark::Found, view.content().rfind(word) + word.size() - 1);
}

void pick(const QString& box, const QString& keys)
{
    shown<QComboBox>(box).setFocus();
    press(keys);
}

void openQueries(Workbench& bench, const std::string& document)
{
    bench.files().write("in.xml", document);
    bench.files().write("p.esp", "espalier 1\nsource \"in.xml\"\n");
    bench.open("p.esp");
    clickTab("Queries");
}

class QueriesTest : public QObject {
    Q_OBJECT

private slots:
    void followsAColumnThroughEachStage()
    {
        Workbench bench;
        bench.openExample("writers");
        clickTab("Queries");
        ask("select <b y=year group by book><by>\"author/name\"</by></b> from HICT");
        VERIFY_CONTAINS(shown<CodeView>("XML of the result").content(), "<by>Neil Gaiman</by>");

        clickTab("Translation");
        clickOn(shown<gui::QueryEditor>(), "author/name");
        QCOMPARE(shown<gui::ColumnTree>().currentItem()->text(0), "name");
        QVERIFY(isLit("Joins", "$name") && isLit("SQL", "r.name") && isLit("XQuery", "?name"));
        QVERIFY(!isLit("SQL", "r.year"));

        clickOn(shown<CodeView>("XQuery"), "?year");
        QVERIFY(isLit("Query text", "year") && isLit("SQL", "r.year") && !isLit("SQL", "r.name"));

        clickTab("Steps");
        click(itemOf(shown<QTreeWidget>("Steps"), "query$rows"));
        VERIFY_CONTAINS(gridText("Rows of the step"), "Neil Gaiman");
        QVERIFY(itemOf(shown<QTreeWidget>("Steps"), "SCAN").widget);
    }

    void buildsAQueryByClicksAndKeepsIt()
    {
        Workbench bench;
        bench.openExample("writers");
        clickTab("Queries");
        ask("select yaer from HICT");
        QVERIFY(shown<gui::QueryEditor>().hasMark(CodeView::Mark::Error, 8));
        press("Alt+Return");
        click(itemOf(shown<gui::ColumnTree>(), "name"));
        QCOMPARE(shown<gui::QueryEditor>().text(), "select year, name from HICT ");
        QTRY_VERIFY(gridText().find("1990,Neil Gaiman;") != std::string::npos);

        click(itemOf(shown<PagedGrid>(), "1990"));
        VERIFY_CONTAINS(shown<QListWidget>("Nodes behind this row").item(0)->text().toStdString(),
                        "/library/book/year, line");

        withDialog([] { choose({"Queries", "Keep in Project…"}); }, [] { type("years\n"); });
        bench.awaitCheck();
        QCOMPARE(shown<QComboBox>("Query").currentText(), "years");
        clickOn(shown<gui::QueryEditor>(), "HICT");
        press("End");
        type(" limit 1");
        VERIFY_CONTAINS(bench.text(), "sql years on source {\n  select year, name from HICT limit 1\n}");
        press("Ctrl+Z");
        QVERIFY(!shown<gui::QueryEditor>().text().contains("limit 1"));
    }

    void showsWhatStopsAQueryUntilItIsAllowed()
    {
        Workbench bench;
        openQueries(bench, "<r>\n<n>1</n>\n<n>n/a</n>\n</r>");
        ask("select sum(n) from HICT");
        QTRY_VERIFY(shownText().find("in.xml:3: \"n/a\" is used as a number") != std::string::npos);
        VERIFY_CONTAINS(shownText(), "cannot take 1 of its values");

        clickTab("Mapping");
        press("Alt+1 Ctrl+End");
        type("allow unconverted /r/n ");
        bench.awaitCheck();
        clickTab("Queries");
        QTRY_COMPARE(gridText(), "1;");
    }

    void showsWhatCertainAnswersDrop()
    {
        Workbench bench;
        bench.openExample("writers");
        clickTab("Queries");
        pick("Query", "Down");
        const std::string certain = gridText();
        QVERIFY(certain.find("null") == std::string::npos);
        click(spotOf(shown<PagedGrid>(), shown<PagedGrid>().rows().index(0, 0)));
        QVERIFY(itemOf(shown<QListWidget>("Nodes behind this row"), "/writers/writer/name = ").widget);
        click(centreOf(shown<QCheckBox>()));
        VERIFY_CONTAINS(gridText(), ",null 1,It has a null");

        pick("Query", "Home");
        pick("What it asks", "End");
        ask("select country from HICT");
        VERIFY_CONTAINS(gridText(), "_N1;");
    }

    void followsAVariableOfASelect()
    {
        Workbench bench;
        bench.openExample("writers");
        clickTab("Queries");
        pick("Query", "Down");
        const int answers = shown<PagedGrid>().rows().rowCount({});
        clickTab("Translation");
        clickOn(shown<gui::QueryEditor>(), "$country");
        QCOMPARE(shown<gui::ColumnTree>().currentItem()->text(0), "country");
        QVERIFY(isLit("Joins", "(country: country") && isLit("SQL", "writer.country") && !isLit("SQL", "writer.name"));
        clickOn(shown<CodeView>("SQL"), "writer.name");
        QVERIFY(isLit("Query text", "$name") && !isLit("Query text", "$country"));

        clickTab("Steps");
        click(itemOf(shown<QTreeWidget>("Steps"), "target$writers"));
        press("Down");
        VERIFY_CONTAINS(gridText("Rows of the step"), "null 1");
        click(itemOf(shown<QTreeWidget>("Steps"), "query$certain"));
        QCOMPARE(QString::fromStdString(gridText("Rows of the step")).count(';'), answers);
        QVERIFY(itemOf(shown<QTreeWidget>("Steps"), "SCAN").widget);
    }

    void showsTheViewsOfABuild()
    {
        Workbench bench;
        bench.openExample("writers");
        bench.files().write("tree.esp", bench.text() +
                                            "query all { build all[for /writers/writer/name = $n return "
                                            "w[@n = $n, for //writer[name = $n, award = $a] return a = $a]] }");
        bench.open("tree.esp");
        clickTab("Queries");
        pick("Query", "End");
        VERIFY_CONTAINS(shown<CodeView>("XML of the result").content(), "<w n=\"Neil Gaiman\"");
        clickTab("Translation");
        VERIFY_CONTAINS(shown<CodeView>("Joins").content(), "query$for2(a, n) ←");
        clickOn(shown<gui::QueryEditor>(), "award");
        QCOMPARE(shown<gui::ColumnTree>().currentItem()->text(0), "award *");
        clickTab("Steps");
        click(itemOf(shown<QTreeWidget>("Steps"), "query$for1"));
        VERIFY_CONTAINS(gridText("Rows of the step"), ",Neil Gaiman;");
    }

    void asksTheSourceByPatterns()
    {
        Workbench bench;
        bench.files().write("in.xml", "<r><day on='Tue'><at>9</at><at>10</at></day><day on='Mon'><at>9</at></day></r>");
        bench.files().write("p.esp", "espalier 1\nsource \"in.xml\"\n"
                                     "query times on source { select $d, $t from /r/day[@on = $d, at = $t] }\n"
                                     "query hours on source { build h[for //at = $t return at = $t] }\n");
        bench.open("p.esp");
        clickTab("Queries");
        pick("Query", "Down");
        QCOMPARE(gridText(), "Mon,9;Tue,9;Tue,10;");
        QCOMPARE(shown<QComboBox>("What it asks").currentText(), "on the source");
        clickTab("Translation");
        clickOn(shown<gui::QueryEditor>(), "$d");
        VERIFY_CONTAINS(shown<gui::ColumnTree>().currentItem()->text(0).toStdString(), "@on");
        QVERIFY(isLit("Joins", "on: d") && !isLit("Joins", "text: t"));
        clickTab("Steps");
        click(itemOf(shown<QTreeWidget>("Steps"), "query$rows"));
        VERIFY_CONTAINS(gridText("Rows of the step"), "Tue,10");
        clickTab("Result");
        pick("Query", "End");
        VERIFY_CONTAINS(shown<CodeView>("XML of the result").content(), "<at>10</at>");
    }

    void needsNoTargetAndExportsWhatItShows()
    {
        Workbench bench;
        openQueries(bench, "<r>\n <day>\n  <on>Monday</on>\n  <at>9</at>\n </day>\n <note>two\nlines</note>\n</r>");
        QVERIFY(bench.project().lastCheck()->diagnostics().empty());
        VERIFY_CONTAINS(shownText(), "Ready for queries");
        ask("select day, note from HICT");
        QCOMPARE(gridText(), "Monday 9,two↵lines;");
        QVERIFY(2 * shown<PagedGrid>().height() > bench.window().height());
        withFile([] { choose({"Queries", "Export Result…"}); }, bench.pathOf("rows.csv"));
        VERIFY_CONTAINS(bench.files().read("rows.csv"), "day,note\nMonday 9,\"two\nlines\"\n");
        for (const char* mode : {"Mapping", "Schemas", "Tables", "Kinds"})
            clickTab(mode);
        QVERIFY(shownText().find("no target schema;") == std::string::npos);
    }

    void startsWithTheRecordsOfTheSample()
    {
        Workbench bench;
        openQueries(bench, "<r><note>a</note><note>b</note><body><line n='1'><of><item>x</item></of></line>"
                           "<line n='2'><of><item>y</item></of></line></body></r>");
        QCOMPARE(gridText(), "1,x;2,y;");
    }

    void remembersADraft()
    {
        Workbench bench;
        openQueries(bench, "<r><v>1</v><v>2</v></r>");
        ask("select sum(v) from HICT");
        press("Ctrl+W");
        bench.open("p.esp");
        clickTab("Queries");
        QCOMPARE(gridText(), "3;");
    }

    void browsesTableauxAndExportsSafely()
    {
        Workbench bench;
        openQueries(bench, "<!DOCTYPE r [<!ELEMENT r (p*, q*)><!ELEMENT p (#PCDATA)><!ELEMENT q EMPTY>"
                           "<!ATTLIST p id ID #REQUIRED><!ATTLIST q of IDREF #REQUIRED>]>"
                           "<r><p id='a'>=1+1</p><p id='b'>-2</p><q of='b'/></r>");
        ask("select p from HICT");
        withFile([] { choose({"Queries", "Export Result…"}); }, bench.pathOf("rows.csv"));
        QCOMPARE(bench.files().read("rows.csv"), "\xEF\xBB\xBFp\n'=1+1\n-2\n");

        clickTab("Tableaux");
        QCOMPARE(gridText("Rows of the tableau"), "#1,=1+1,a,,b;#1,-2,b,,b;");
        pick("Tableau", "Down");
        QCOMPARE(gridText("Rows of the tableau"), ",b,-2,b;");
        pick("Tableau", "Down");
        VERIFY_CONTAINS(shown<CodeView>("Document rebuilt from HICT").content(),
                        "<r>\n  <p id=\"a\">=1+1</p>\n  <p id=\"b\">-2</p>\n  <q of=\"b\"/>\n</r>");
    }

    void pagesAndStopsARunawayQuery()
    {
        Workbench bench;
        openQueries(bench, "<r>" + QString("<v>1</v>").repeated(2000).toStdString() + "</r>");
        ask("select v-pos from HICT");
        const QModelIndex last = shown<PagedGrid>().rows().index(1999, 0);
        shown<PagedGrid>().scrollTo(last);
        QTRY_COMPARE(last.data().toString(), "2000");

        clickTab("Translation");
        // Not by type(), which would wait for the query to end.
        auto& editor = shown<gui::QueryEditor>();
        editor.selectAll();
        editor.replaceSelectedText("select x.v, y.v, z.v from HICT x, HICT y, HICT z");
        QTRY_VERIFY(shown<CodeView>("Joins").text().contains("$z_v"));
        press("Ctrl+.");
        VERIFY_CONTAINS(shownText(), "Stopped");
        clickTab("Result");
        ask("select count(v) from HICT");
        QCOMPARE(gridText(), "2000;");
    }
};

} // namespace

ESPALIER_SUITE(QueriesTest);
#include "queries_test.moc"
