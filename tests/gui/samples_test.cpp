#include "gui/project/open_project.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/editor/code_view.h"
#include "widgets/preview/solution_tree.h"

#include <QStatusBar>
#include <QToolButton>
#include <QTreeWidget>

using namespace espalier;
using namespace espalier::test;

namespace {

/// Three samples: a good one, one that breaks the source's schema, and another good one.
void openFlock(Workbench& bench)
{
    bench.files().write("flock.dtd", "<!ELEMENT flock (sheep*)> <!ELEMENT sheep (name, wool?)>"
                                     "<!ELEMENT name (#PCDATA)> <!ELEMENT wool (#PCDATA)>");
    bench.files().write("list.dtd", "<!ELEMENT list (row*)> <!ELEMENT row (label)> <!ELEMENT label (#PCDATA)>");
    bench.files().write("a.xml",
                        "<flock><sheep><name>Ada</name><wool>white</wool></sheep>"
                        "<sheep><name>BO</name><wool>grey</wool></sheep><sheep><name>Cy</name></sheep></flock>");
    bench.files().write("b.xml", "<flock><goat/></flock>");
    bench.files().write("2 c.xml", "<flock><sheep><name>DI</name></sheep></flock>");
    bench.files().write("p.esp", "espalier 1\nsource \"flock.dtd\"\ntarget \"list.dtd\"\n"
                                 "document \"a.xml\", \"b.xml\", \"2 c.xml\"\n"
                                 "rule rows { from /flock/sheep/name = $n to /list/row/label = $n }\n");
    bench.open("p.esp");
}

Spot sampleRow(const QString& name)
{
    return itemOf(shown<QTreeWidget>("Samples"), name);
}

/// Clicks the button of the status bar whose text starts with this.
void clickStatus(const QString& start)
{
    for (QToolButton* button : shown<QStatusBar>().findChildren<QToolButton*>()) {
        if (button->isVisible() && button->text().startsWith(start)) {
            click(centreOf(*button));
            return;
        }
    }
    throw std::runtime_error("not in the status bar: " + start.toStdString());
}

void writeCapitals(Workbench& bench)
{
    std::string text = bench.text();
    bench.project().rewrite("Edit", text.replace(text.find("label = $n"), 10, "label = upper-case($n)"));
    bench.awaitCheck();
}

class SamplesTest : public QObject {
    Q_OBJECT

private slots:
    void theSolutionCountsItsRecords()
    {
        Workbench bench;
        openFlock(bench);
        QVERIFY(itemOf(shown<widgets::SolutionTree>(), "row × 3").widget);
        QVERIFY(itemOf(shown<widgets::SolutionTree>(), "3 of 3", 1).widget);

        bench.files().write("a.xml", "<flock>" + QString("<sheep><name>x</name></sheep>").repeated(700).toStdString() +
                                         "</flock>");
        press("F5");
        QVERIFY(itemOf(shown<widgets::SolutionTree>(), "row × 700", 1).widget);
        QVERIFY(itemOf(shown<widgets::SolutionTree>(), "700 of 700", 1).widget);
    }

    void theStatusLeadsToTheUnusedValues()
    {
        Workbench bench;
        openFlock(bench);
        clickTab("Queries");
        clickStatus("3 of 5 source value");
        VERIFY_CONTAINS(shownText(), "sheep/wool × 2");
        click(itemOf(shown<QTreeWidget>("Unused values"), "sheep/wool"));
        const Spot wool = source("/flock/sheep/wool");
        const auto* tree = qobject_cast<QAbstractItemView*>(wool.widget->parent());
        QCOMPARE(tree->currentIndex().row(), tree->indexAt(wool.point).row());
        QCOMPARE(tree->currentIndex().data(), "wool");
    }

    void eachSampleHasAVerdictAndCanBeShown()
    {
        Workbench bench;
        openFlock(bench);
        const std::string before = bench.text();
        VERIFY_CONTAINS(shownText(), "2 c.xml Valid\na.xml Valid\nb.xml ");
        VERIFY_CONTAINS(shownText(), "goat");
        clickStatus("1 of 3 samples fail");
        press("Up Return");
        QCOMPARE(bench.solution(), "<list><row><label>DI</label></row></list>");
        press("Ctrl+Z");
        QCOMPARE(bench.text(), before);

        click(sampleRow("b.xml"));
        press("Delete");
        bench.awaitCheck();
        clickStatus("2 sample");
        withFile([] { clickButton("Add Samples…"); }, bench.pathOf("b.xml"));
        clickStatus("1 of 3 samples fail");
    }

    void aKeptTestShowsALaterDifference()
    {
        Workbench bench;
        openFlock(bench);
        const std::string before = bench.text();
        clickButton("Keep All");
        VERIFY_CONTAINS(bench.text(), "}\n\ntest sample_2_c {\n  input  \"2 c.xml\"\n"
                                      "  expect \"p-tests/sample_2_c.out.xml\"\n}\n\ntest a {");
        VERIFY_CONTAINS(shownText(), "a.xml The test passes");
        press("Ctrl+Z");
        QCOMPARE(bench.text(), before);
        bench.awaitCheck();
        clickButton("Keep as a Test");
        const std::string expected = bench.files().read("p-tests/a.2.out.xml");

        writeCapitals(bench);
        VERIFY_CONTAINS(shownText(), "a.xml 2 difference");
        clickButton("Show the Difference");
        click(itemOf(shown<QTreeWidget>("Differences"), "/list/row[3]/label"));
        for (const auto& [side, value] : {std::pair("Expected", "Cy"), std::pair("Now", "CY")}) {
            const auto& view = shown<widgets::CodeView>(side);
            QVERIFY(view.hasMark(widgets::CodeView::Mark::Highlight, view.content().find(value)));
            QVERIFY(!view.hasMark(widgets::CodeView::Mark::Highlight, view.content().find("BO")));
        }
        clickButton("Expect the New Result");
        VERIFY_CONTAINS(shownText(), "a.xml The test passes");
        press("Ctrl+Z");
        QCOMPARE(bench.files().read("p-tests/a.2.out.xml"), expected);
        VERIFY_CONTAINS(shownText(), "a.xml 2 difference");
    }

    void exportsTheReportAndTheSpecification()
    {
        Workbench bench;
        openFlock(bench);
        const auto exported = [&](const QString& command, std::string_view name) {
            withFile([&] { choose({"File", "Export", command}); }, bench.pathOf(name));
            return bench.files().read(name);
        };
        VERIFY_CONTAINS(exported("Report of the Run…", "r.html"), "wool<");
        QVERIFY(exported("Report of the Run…", "r.json").starts_with('{'));
        VERIFY_CONTAINS(exported("Specification…", "s.html"), "<table");
        VERIFY_CONTAINS(exported("Specification…", "s.csv"), "/list/row/label,/flock/sheep/name");
    }
};

} // namespace

ESPALIER_SUITE(SamplesTest);
#include "samples_test.moc"
