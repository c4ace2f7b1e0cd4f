#include "gui/desktop/application.h"
#include "gui/desktop/settings.h"
#include "gui/main_window.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/gutter.h"
#include "widgets/canvas/node_tree.h"
#include "widgets/editor/code_editor.h"
#include "widgets/preview/solution_tree.h"

#include <QLineEdit>
#include <QToolTip>

using namespace espalier;
using namespace espalier::test;
using widgets::CodeEditor;

namespace {

/// The second order has no note.
void openOrders(Workbench& bench, const std::string& statements)
{
    bench.files().write("shop.xml", "<shop>\n<order by='Ann'><total>5</total><note>soon</note></order>\n"
                                    "<order by='Bob'><total>7</total></order>\n"
                                    "<order by='Ann'><total>1</total><note>late</note></order>\n</shop>\n");
    bench.files().write("batch.dtd", "<!ELEMENT batch (client*)> <!ATTLIST batch id CDATA #IMPLIED>"
                                     "<!ELEMENT client (name, total?)> <!ATTLIST client by CDATA #IMPLIED>"
                                     "<!ELEMENT name (#PCDATA)> <!ELEMENT total (#PCDATA)>");
    bench.files().write("batch.esp", "espalier 1\nsource \"shop.xml\"\ntarget \"batch.dtd\"\n" + statements);
    bench.open("batch.esp");
}

const std::string totalsByClient = R"(rule totals { from /shop as $shop to /batch[
  for $o in $shop/order group by $by = $o/@by return client[name = $by, total = sum($o/total)]] }
)";

std::string selectedText()
{
    const CodeEditor& editor = shown<CodeEditor>("Project text");
    const language::Range range = editor.selection();
    return std::string(editor.content().substr(range.begin, range.end - range.begin));
}

class WholeJobsTest : public QObject {
    Q_OBJECT

private slots:
    void asksForAParameterAndExportsWithIt()
    {
        Workbench bench;
        openOrders(bench,
                   "param $id\nparam $who = \"Ann\"\nrule r { from /shop to /batch[@id = $id, client/name = $who] }\n");
        VERIFY_CONTAINS(shownText(), "Not run: a parameter needs a value");
        press("Ctrl+5");
        click(itemOf(shown<QTreeView>("Problems"), "the parameter id has no value"));
        QCOMPARE(bench.window().focusWidget(), &shown<QLineEdit>("$id"));
        type("<7>");
        VERIFY_CONTAINS(bench.solution(), "id=\"&lt;7");
        VERIFY_CONTAINS(bench.solution(), "<name>Ann</name>");

        press("Tab");
        type("Cy");
        VERIFY_CONTAINS(bench.solution(), "<name>Cy</name>");
        withFile([] { press("Ctrl+E"); }, bench.pathOf("out.xml"));
        VERIFY_CONTAINS(bench.files().read("out.xml"), "<name>Cy</name>");
    }

    void takesTheEmptyTextForAParameter()
    {
        Workbench bench;
        openOrders(bench, "param $id = \"7\"\nrule r { from /shop to /batch/@id = concat(\"[\", $id, \"]\") }\n");
        shown<QLineEdit>("$id").setFocus();
        press("Tab Space");
        VERIFY_CONTAINS(bench.solution(), "id=\"[]\"");
        bench.open("batch.esp");
        VERIFY_CONTAINS(bench.solution(), "id=\"[]\"");
        click(centreOf(shown<QLineEdit>("$id")));
        type("a");
        press("Backspace");
        VERIFY_CONTAINS(bench.solution(), "id=\"[7]\"");
    }

    void matchesFollowALoopAndItsTotals()
    {
        Workbench bench;
        openOrders(bench, totalsByClient);
        clickTab("Matches");
        QCOMPARE(gridCalled("Matches"), "shop;line 1");
        auto& steps = shown<QTreeView>("Matches after each step");
        click(itemOf(steps, "for $o"));
        VERIFY_CONTAINS(gridCalled("Matches"), ";line 3");
        press("Down");
        VERIFY_CONTAINS(gridCalled("Matches"), "→ total;");
        VERIFY_CONTAINS(gridCalled("Matches"), "lines 2, 4");
        VERIFY_CONTAINS(gridCalled("Matches"), "|6;");
    }

    void matchesSpeakTheUsersLanguage()
    {
        Workbench bench;
        openOrders(bench, totalsByClient);
        clickTab("Matches");
        const QAbstractItemModel& matches = *shown<QAbstractItemView>("Matches").model();
        gui::settings::setLanguage("de");
        gui::loadTranslations();
        const QString cell = matches.index(0, 0).data().toString();
        gui::settings::setLanguage({});
        gui::loadTranslations();
        QCOMPARE(cell, "Zeile 1");
    }

    void whatACopyDropsIsOnTheCanvasAndInMatches()
    {
        Workbench bench;
        openOrders(bench, "rule r { from /shop/order as $o to /batch/client[name = \"x\", copy $o] }\n"
                          "instead of //note { }\n");
        const std::string before = bench.text();
        click(itemOf(shown<QTreeView>("Project outline"), "note"));
        QCOMPARE(shown<widgets::NodeTree>().currentIndex().data().toString(), "note");
        auto& gutter = shown<widgets::Gutter>();
        VERIFY_CONTAINS(gutter.links().back().description.toStdString(), "The copy leaves order/note out");
        gutter.setFocus();
        for (std::size_t i = 0; i < gutter.links().size() && gutter.selected() != gutter.links().size() - 1; ++i)
            press("Down");
        press("Return");
        QCOMPARE(selectedText(), "instead of //note { }");
        QCOMPARE(bench.text(), before);

        clickTab("Matches");
        click(itemOf(shown<QTreeView>("Matches after each step"), "instead of //note"));
        QCOMPARE(gridCalled("Matches"), "note;line 2;line 4");
    }

    void exportLeadsToAMissingParameter()
    {
        Workbench bench;
        openOrders(bench, "param $id\nrule r { from /shop to /batch/@id = $id }\n");
        press("Ctrl+E");
        QCOMPARE(bench.window().focusWidget(), &shown<QLineEdit>("$id"));
    }

    void aWarningStopsNoExportAndHasAQuickFix()
    {
        Workbench bench;
        openOrders(bench, "rule r { from /shop/order[@by = $by, note = $n] to /batch/client[@by = $by, name = $n] }\n");
        VERIFY_CONTAINS(shownText(), "1 record skipped");
        withFile([] { press("Ctrl+E"); }, bench.pathOf("out.xml"));
        VERIFY_CONTAINS(bench.files().read("out.xml"), "<name>late</name>");

        auto& problems = shown<QTreeView>("Problems");
        QVERIFY(problems.model()->index(0, 1).data().toString().startsWith("1 ×"));
        click(itemOf(problems, "this one is skipped"));
        auto& document = shown<widgets::CodeView>("Document");
        QVERIFY(document.hasMark(widgets::CodeView::Mark::Highlight, document.content().find("<order by='Bob'")));
        clickButton("Change to “note?”");
        bench.awaitCheck();
        VERIFY_CONTAINS(bench.text(), "note? = $n");

        // Now Bob has no name, which is another warning.
        clickButton("Go to It");
        QCOMPARE(shown<widgets::SolutionTree>().currentIndex().data().toString(), "name");
        clickButton("Allow");
        bench.awaitCheck();
        VERIFY_CONTAINS(bench.text(), "allow invented /batch/client/name\n");
        VERIFY_CONTAINS(shownText(), "No problems.");
    }

    void dropsWhatACopyCannotPlace()
    {
        Workbench bench;
        openOrders(bench, "rule r { from /shop/order as $o to /batch/client[name = \"x\", copy $o] }\n");
        clickButton("Add “instead of //order/note { }”");
        VERIFY_CONTAINS(bench.solution(), "<client by=\"Bob\"><name>x</name><total>7</total></client>");
        click(itemOf(shown<QTreeView>("Project outline"), "order/note"));
        QCOMPARE(selectedText(), "//order/note");
    }

    void addsTheKeyThatASchemaMeant()
    {
        Workbench bench;
        bench.files().write("in.xml", "<r><n>a</n><n>a</n></r>");
        bench.files().write(
            "t.xsd", "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>"
                     "<xs:element name='all'><xs:complexType><xs:sequence><xs:element name='one' maxOccurs='unbounded'>"
                     "<xs:complexType><xs:attribute name='id'/></xs:complexType>"
                     "<xs:key name='k'><xs:selector xpath='.'/><xs:field xpath='@id'/></xs:key>"
                     "</xs:element></xs:sequence></xs:complexType></xs:element></xs:schema>");
        bench.files().write("p.esp", "espalier 1\nsource \"in.xml\"\ntarget \"t.xsd\"\n\n"
                                     "rule r { from /r/n = $n to /all/one/@id = $n }\n");
        bench.open("p.esp");
        clickButton("Add “key /all/one (@id)”");
        QCOMPARE(QString::fromStdString(bench.solution()).count("<one "), 1);
        clickTab("Keys");
        VERIFY_CONTAINS(shown<widgets::CodeView>().content(), "⇒ /all/one[@id = $n]");
        press("Ctrl+Z");
        QVERIFY(bench.text().find("key /") == std::string::npos);
    }

    void aLineOfATotalLeadsToItsTextAndCanBeDeleted()
    {
        Workbench bench;
        openOrders(bench, totalsByClient);
        const std::string before = bench.text();
        auto& gutter = shown<widgets::Gutter>();
        QCOMPARE(gutter.links().size(), 3U);
        clickTab("Text");
        gutter.setFocus();
        press("Down Down Down");
        QVERIFY(shown<CodeEditor>("Project text").hasMark(CodeEditor::Mark::Highlight, before.find("sum(")));
        press("Del");
        QVERIFY(bench.text().find("sum(") == std::string::npos);
        press("Ctrl+Z");
        QCOMPARE(bench.text(), before);
    }

    void whyFollowsATotalToEachOfItsLines()
    {
        Workbench bench;
        openOrders(bench, totalsByClient);
        click(itemOf(shown<widgets::SolutionTree>(), "6", 1));
        VERIFY_CONTAINS(shownText(), "shop.xml:2");
        VERIFY_CONTAINS(shownText(), "shop.xml:4");
        QVERIFY(shownText().find("shop.xml:3") == std::string::npos);
    }

    void f1OnAFunctionShowsItsExample()
    {
        Workbench bench;
        openOrders(bench, totalsByClient);
        press("Alt+1 Ctrl+Home Ctrl+F");
        type("sum");
        press("Esc F1");
        VERIFY_CONTAINS(QToolTip::text().toStdString(), "For example, sum(");
        QCOMPARE(&frontWindow(), &bench.window());
    }
};

} // namespace

ESPALIER_SUITE(WholeJobsTest);
#include "whole_jobs_test.moc"
