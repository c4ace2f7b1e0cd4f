#include "gui/main_window.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/node_tree.h"
#include "widgets/editor/code_editor.h"
#include "widgets/preview/solution_tree.h"

using namespace espalier;
using namespace espalier::test;

namespace {

/// No rule feeds the two dates of a payment, and the second amount is no number.
void openPayments(Workbench& bench, const std::string& statements)
{
    bench.files().write("bills.xml", "<bills>\n<bill to='Ann' sum='5' day='2024-05-06'/>\n"
                                     "<bill to='Bob' sum='five' day='2024-05-07'/>\n</bills>\n");
    bench.files().write("pay.xsd", R"(<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:element name="batch"><xs:complexType><xs:sequence>
          <xs:element name="pay" maxOccurs="unbounded"><xs:complexType><xs:sequence>
            <xs:element name="to" type="xs:string"/>
            <xs:element name="due" type="xs:date"/>
            <xs:element name="cents" type="xs:decimal" minOccurs="0"/>
          </xs:sequence><xs:attribute name="signed" type="xs:date" use="required"/></xs:complexType></xs:element>
        </xs:sequence></xs:complexType></xs:element></xs:schema>)");
    bench.files().write("pay.esp", "espalier 1\nsource \"bills.xml\"\ntarget \"pay.xsd\"\n" + statements);
    bench.open("pay.esp");
}

const std::string onlyNames = "rule pay { from /bills/bill[@to = $to] to /batch/pay[to = $to] }\n";

bool isMarkedAsMadeUp(std::string_view before)
{
    const auto& xml = shown<widgets::CodeView>("Solution as XML");
    return xml.hasMark(widgets::CodeView::Mark::MadeUp, xml.content().find(before) + before.size());
}

} // namespace

/// What a run made up or could not convert is shown, and reaches no file until the project allows it.
class FindingsTest : public QObject {
    Q_OBJECT

private slots:
    void marksWhatIsMadeUpUnlessItIsAllowed()
    {
        Workbench bench;
        openPayments(bench, "allow placeholder /batch/pay/@signed\n" + onlyNames);
        VERIFY_CONTAINS(shownText(), "Not ready to export: 2 values made up");
        QVERIFY(shownText().find("Valid against") == std::string::npos);
        auto& tree = shown<widgets::SolutionTree>();
        click(itemOf(tree, "made up:", 1));
        QCOMPARE(tree.currentIndex().siblingAtColumn(0).data().toString(), "due");
        clickTab("XML");
        QVERIFY(isMarkedAsMadeUp("<due>"));
        QVERIFY(!isMarkedAsMadeUp("signed=\""));
        QVERIFY(!isMarkedAsMadeUp("<to>"));
    }

    void problemsLeadToTheNodeAndAllowIt()
    {
        Workbench bench;
        openPayments(bench, "allow placeholder /batch/pay/@signed\n" + onlyNames);
        const std::string before = bench.text();
        press("Ctrl+2");
        clickButton("Go to It");
        QCOMPARE(shown<widgets::SolutionTree>().currentIndex().data().toString(), "due");
        QCOMPARE(dynamic_cast<widgets::NodeTree&>(*bench.window().focusWidget()).currentIndex().data().toString(),
                 "due");

        clickButton("Allow");
        bench.awaitCheck();
        VERIFY_CONTAINS(bench.text(), "allow placeholder /batch/pay/@signed\nallow placeholder /batch/pay/due\n");
        VERIFY_CONTAINS(shownText(), "Valid against");
        press("Ctrl+Z");
        bench.awaitCheck();
        QCOMPARE(bench.text(), before);
        VERIFY_CONTAINS(shownText(), "Not ready to export");
    }

    void exportWritesNothingUntilAllIsFedOrAllowed()
    {
        Workbench bench;
        openPayments(bench, onlyNames);
        press("Ctrl+E");
        VERIFY_CONTAINS(shownText(), "Nothing was exported");
        VERIFY_CONTAINS(shownText(), "Problems lists 1 more: due");
        drag(source("/bills/bill/@day"), target("/batch/pay/due"));
        bench.awaitCheck();
        QVERIFY(shownText().find("Nothing was exported") == std::string::npos);

        press("Ctrl+E");
        clickButton("Allow It");
        bench.awaitCheck();
        VERIFY_CONTAINS(bench.text(), "allow placeholder /batch/pay/@signed\n");
        withFile([] { press("Ctrl+E"); }, bench.pathOf("out.xml"));
        VERIFY_CONTAINS(bench.files().read("out.xml"), "<due>2024-05-07</due>");
    }

    void anUnconvertedValueStopsAnswersToo()
    {
        Workbench bench;
        openPayments(bench, "allow placeholder\n"
                            "rule pay { from /bills/bill[@to = $to, @sum = $sum] let $cents = $sum * 100\n"
                            "  to /batch/pay[to = $to, cents = $cents] }\n"
                            "query names { select $to from /batch/pay/to = $to }\n");
        VERIFY_CONTAINS(shownText(), "Not ready to export: 1 value not converted");
        choose({"File", "Export", "Answers as CSV…"});
        VERIFY_CONTAINS(shownText(), "Nothing was exported");
        clickButton("Allow It");
        bench.awaitCheck();
        VERIFY_CONTAINS(bench.text(), "allow unconverted /bills/bill/@sum\n");
        VERIFY_CONTAINS(shownText(), "Valid against");
    }

    void whatIsMadeFromTheSolutionIsHeldBackToo()
    {
        Workbench bench;
        openPayments(bench, onlyNames + "query names { select $to from /batch/pay/to = $to }\n"
                                        "sql dates on solution { select due from HICT }\n");
        withFile([] { choose({"File", "Export", "Answers as CSV…"}); }, bench.pathOf("names.csv"));
        VERIFY_CONTAINS(bench.files().read("names.csv"), "Ann\nBob\n");

        press("Ctrl+5");
        click(itemOf(shown<QTreeView>("Project outline"), "dates"));
        choose({"Queries", "Export Result…"});
        clickButton("Dismiss");

        press("Ctrl+3");
        shown<QWidget>("Document to store").setFocus();
        press("Down");
        choose({"Tables", "Save Tables", "As a SQLite Database…"});
        VERIFY_CONTAINS(shownText(), "Nothing was exported");
        clickButton("Allow All 2");
        bench.awaitCheck();
        VERIFY_CONTAINS(shownText(), "Valid against");
    }
};

ESPALIER_SUITE(FindingsTest);
#include "findings_test.moc"
