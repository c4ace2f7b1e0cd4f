#include "gui/main_window.h"
#include "project/documents.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/editor/code_view.h"
#include "widgets/graph/graph_view.h"
#include "widgets/tables/rows_view.h"

#include <QComboBox>
#include <QLineEdit>
#include <QTableWidget>
#include <QTreeWidget>

using namespace espalier;
using namespace espalier::test;
using widgets::CodeView;

namespace {

void openCities(Workbench& bench)
{
    bench.files().write("cities.dtd", "<!ELEMENT cities (city*)> <!ELEMENT city (name, (province | state), official+)>"
                                      "<!ELEMENT name (#PCDATA)> <!ELEMENT province (#PCDATA)>"
                                      "<!ELEMENT state (#PCDATA)> <!ELEMENT official (#PCDATA)>");
    bench.files().write("towns.dtd", "<!ELEMENT towns (town*)> <!ELEMENT town EMPTY>"
                                     "<!ATTLIST town name CDATA #REQUIRED size CDATA #REQUIRED>");
    bench.files().write("cities.xml", "<cities>\n<city>\n<name>Toronto</name>\n<province>Ontario</province>\n"
                                      "<official>Ann</official>\n</city>\n<city>\n<name>Salt Lake City</name>\n"
                                      "<state>Utah</state>\n<official>=Bo</official>\n</city>\n</cities>");
    bench.files().write("cities.esp",
                        "espalier 1\nsource \"cities.dtd\"\ntarget \"towns.dtd\"\ndocument \"cities.xml\"\n"
                        "rule towns { from /cities/city/name = $n to /towns/town/@name = $n }\n");
    bench.open("cities.esp");
    clickTab("Tables");
}

widgets::RowsView& grid()
{
    return shown<widgets::RowsView>("Rows");
}

Spot cellAt(int row, const QString& column)
{
    const QAbstractItemModel& rows = *grid().model();
    for (int i = 0; i < rows.columnCount(); ++i) {
        if (rows.headerData(i, Qt::Horizontal) == column)
            return spotOf(grid(), rows.index(row, i));
    }
    throw std::runtime_error("no column " + column.toStdString());
}

void selectNode(const QString& name)
{
    click(itemOf(shown<QTreeView>("Stored schema"), name));
}

void pickFrom(const QString& box, const QString& keys)
{
    shown<QComboBox>(box).setFocus();
    press(keys);
}

std::string published()
{
    return std::string(shown<CodeView>("Published document").content());
}

bool isLit(std::string_view text)
{
    return shown<CodeView>("Published document").hasMark(CodeView::Mark::Highlight, published().find(text));
}

void clickInDocument(std::string_view text)
{
    auto& view = shown<CodeView>("Published document");
    const std::size_t offset = published().find(text) + 1;
    view.scrollTo({offset, offset});
    click({view.viewport(), view.pointAt(offset) - QPoint(0, 5)});
}

void runSql(const QString& statements)
{
    press("Alt+5 Ctrl+A");
    type(statements);
    press("Ctrl+Return");
}

constexpr std::string_view ruleOfCity = "city must hold (name, (province | state), official+)";

class TablesTest : public QObject {
    Q_OBJECT

private slots:
    void schemaTablesRowsAndDocumentLightEachOther()
    {
        Workbench bench;
        openCities(bench);
        selectNode("state");
        clickTab("Diagram");
        QCOMPARE(shown<widgets::GraphView>().selection(), "city.state");
        clickTab("Published");
        QCOMPARE(grid().model()->headerData(grid().currentIndex().column(), Qt::Horizontal), "state");

        selectNode("official");
        click(cellAt(1, "parent"));
        QVERIFY(isLit("=Bo") && !isLit("Utah"));
        press("Ctrl+Return");
        QCOMPARE(shown<QComboBox>("Table").currentText(), "city (2)");
        QCOMPARE(grid().currentIndex().row(), 1);
        QVERIFY(isLit("Utah") && !isLit("Toronto"));

        clickInDocument("Ann");
        QCOMPARE(shown<QComboBox>("Table").currentText(), "official (2)");
        QCOMPARE(grid().currentIndex().row(), 0);
    }

    void startsWithTheRowsOfTheRecords()
    {
        Workbench bench;
        openCities(bench);
        QCOMPARE(shown<QComboBox>("Table").currentText(), "city (2)");
        QVERIFY(2 * grid().height() > bench.window().height());
    }

    void anEditIsRefusedOrPublished()
    {
        Workbench bench;
        openCities(bench);
        selectNode("city");
        click(cellAt(1, "province"));
        press("F2");
        type("Utah");
        press("Return");
        VERIFY_CONTAINS(shownText(), ruleOfCity);
        clickButton("Dismiss");
        click(cellAt(1, "name"));
        press("Delete");
        VERIFY_CONTAINS(shownText(), ruleOfCity);
        press("F2");
        type("Provo & <Orem>");
        press("Return");
        VERIFY_CONTAINS(published(), "<name>Provo &amp; &lt;Orem&gt;</name>");
        QVERIFY(shownText().find(ruleOfCity) == std::string::npos);
        choose({"Tables", "Store Again"});
        VERIFY_CONTAINS(published(), "Salt Lake City");
    }

    void elementsAreInsertedAndDeleted()
    {
        Workbench bench;
        openCities(bench);
        for (const char* keys : {"End", "Up"}) {
            pickFrom("Storage scheme", keys);
            clickInDocument("Ann");
            choose({"Tables", "Delete Element"});
            VERIFY_CONTAINS(shownText(), ruleOfCity);
            click(centreOf(shown<QLineEdit>("Element to insert")));
            press("Ctrl+A");
            type("<official>Cy</official>");
            press("Return");
            clickInDocument("Ann");
            choose({"Tables", "Delete Element"});
            VERIFY_CONTAINS(published(), "</province>\n<official>Cy</official>\n</city>");
        }
    }

    void sqlRunsAsOneTransaction()
    {
        Workbench bench;
        openCities(bench);
        runSql("delete from official");
        VERIFY_CONTAINS(shownText(), ruleOfCity);
        runSql("delete from official; insert into official (parent, text) select node, 'a;b' from city; select "
               "count(*) as n from official");
        VERIFY_CONTAINS(published(), "<official>a;b</official>");
        const QAbstractItemModel& result = *shown<widgets::RowsView>("Result of the statements").model();
        QCOMPARE(result.headerData(0, Qt::Horizontal), "n");
        QCOMPARE(result.index(0, 0).data(), "2");
        runSql("drop table city");
        VERIFY_CONTAINS(shownText(), "neither reads nor changes rows");
    }

    void theSolutionsNullsAreMarked()
    {
        Workbench bench;
        openCities(bench);
        pickFrom("Document to store", "Down");
        for (const char* keys : {"End", "Home"}) {
            pickFrom("Storage scheme", keys);
            selectNode("@name");
            QVERIFY(!grid().currentIndex().data(Qt::ForegroundRole).isValid());
            selectNode("@size");
            QCOMPARE(grid().currentIndex().data(Qt::EditRole), "_N1");
            QVERIFY(grid().currentIndex().data(Qt::ForegroundRole).isValid());
        }
    }

    void stepsDdlAndComparisonExplainTheSchemes()
    {
        Workbench bench;
        openCities(bench);
        clickTab("DDL");
        VERIFY_CONTAINS(shown<CodeView>("DDL").content(), ruleOfCity);
        clickTab("LILO Steps");
        click(itemOf(shown<QTreeWidget>("Steps of LILO"), "Inline_Union"));
        VERIFY_CONTAINS(shownText(), "Added: city.province, city.state");
        clickTab("Forward α");
        VERIFY_CONTAINS(shown<CodeView>("Program α").content(),
                        "(c, r) :- Scope(r, h), Cut(h, c), Edge(h, c, 'state').");

        clickTab("Compare");
        selectNode("state");
        const auto& comparison = shown<QTableWidget>();
        const auto row = [&](int number) {
            return comparison.item(number, 1)->text() + ' ' + comparison.item(number, 2)->text() + ' ' +
                   comparison.item(number, 3)->text();
        };
        QCOMPARE(row(0), "3 7 3");
        QCOMPARE(row(4), "1 3 1");
        QCOMPARE(row(7), "No Yes Yes");
    }

    void theDiagramIsExported()
    {
        Workbench bench;
        openCities(bench);
        withFile([] { choose({"Tables", "Export Picture…"}); }, bench.pathOf("tables.svg"));
        VERIFY_CONTAINS(bench.files().read("tables.svg"), ">official<");
    }

    void tablesAreSaved()
    {
        Workbench bench;
        openCities(bench);
        selectNode("official");
        const auto save = [&](const QString& command, std::string_view name) {
            withFile([&] { choose({"Tables", "Save Tables", command}); }, bench.pathOf(name));
        };
        save("This Table as CSV…", "out.csv");
        VERIFY_CONTAINS(bench.files().read("out.csv"), "node,parent,position,text\n3,2,1,Ann\n5,4,1,'=Bo\n");
        save("The DDL…", "out.sql");
        VERIFY_CONTAINS(bench.files().read("out.sql"), "CREATE TRIGGER city$insert");
        save("As a SQLite Database…", "out.db");
        StringSink sink;
        publish(bench.files().path("out.db"), sink);
        QCOMPARE(sink.content(), published());
    }
};

} // namespace

ESPALIER_SUITE(TablesTest);
#include "tables_test.moc"
