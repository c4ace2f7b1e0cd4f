#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/link_drag.h"

#include <QTreeWidget>

using namespace espalier;
using namespace espalier::test;

namespace {

void openPair(Workbench& bench, std::string_view targetSchema)
{
    bench.files().write("in.dtd",
                        "<!ELEMENT shop (order*)> <!ELEMENT order (no, zip, fax?, item*)> <!ELEMENT item (#PCDATA)>"
                        "<!ELEMENT no (#PCDATA)> <!ELEMENT zip (#PCDATA)> <!ELEMENT fax (#PCDATA)>");
    bench.files().write("out.dtd", targetSchema);
    bench.files().write("in.xml", "<shop><order><no>1</no><zip>11</zip><fax>f</fax><item>2</item><item>3</item></order>"
                                  "<order><no>2</no><zip>22</zip></order></shop>");
    bench.files().write("p.esp", "espalier 1\nsource \"in.dtd\"\ntarget \"out.dtd\"\ndocument \"in.xml\"\n");
    bench.open("p.esp");
}

constexpr std::string_view rowsDtd =
    "<!ELEMENT rows (row*)> <!ELEMENT row (no, all?)> <!ELEMENT no (#PCDATA)> <!ELEMENT all (#PCDATA)>";
constexpr std::string_view nextVersionDtd =
    "<!ELEMENT shop (order*)> <!ELEMENT order (no, zipCode?, item*)> <!ELEMENT item (#PCDATA)>"
    "<!ELEMENT no (#PCDATA)> <!ELEMENT zipCode (#PCDATA)>";

class DropsTest : public QObject {
    Q_OBJECT

private slots:
    void aFieldFromAListAsksInPlace()
    {
        Workbench bench;
        openPair(bench, rowsDtd);
        drag(source("/shop/order/no"), target("/rows/row/no"));
        const std::string before = bench.text();
        drag(source("/shop/order/item"), target("/rows/row/all"));
        press("Esc");
        QCOMPARE(bench.text(), before);

        drag(source("/shop/order/item"), target("/rows/row/all"));
        choose({"Their sum"});
        VERIFY_CONTAINS(bench.solution(), "<row><no>1</no><all>5</all></row><row><no>2</no><all>0</all></row>");
        press("Ctrl+Z");
        QCOMPARE(bench.text(), before);

        click(target("/rows/row/all"));
        click(source("/shop/order/item"));
        press("Return Return Down Return");
        VERIFY_CONTAINS(bench.solution(), "<row><no>1</no><all>2 3</all></row><row><no>2</no></row>");
    }

    void saysReplaceBeforeTheDrop()
    {
        Workbench bench;
        openPair(bench, rowsDtd);
        drag(source("/shop/order/no"), target("/rows/row/no"));
        click(target("/rows/row/no"));
        click(source("/shop/order/zip"));
        press("Return");
        QCOMPARE(shown<widgets::LinkDrag>().accessibleDescription(),
                 "Replace /shop/order/no with /shop/order/zip in no");
        press("Return");
        VERIFY_CONTAINS(bench.solution(), "<row><no>11</no></row>");
    }

    void connectsMatchingChildrenInOneStep()
    {
        Workbench bench;
        openPair(bench, nextVersionDtd);
        const std::string before = bench.text();
        drag(source("/shop/order"), target("/shop/order"));
        choose({"Connect matching children (2)"});
        VERIFY_CONTAINS(bench.solution(), "<order><no>1</no><item>2</item><item>3</item></order>");
        press("Ctrl+Z");
        QCOMPARE(bench.text(), before);
    }

    void settlesMisfitsByMouseAndByKeyboard()
    {
        constexpr std::string_view settled = "<order><no>1</no><zipCode>11</zipCode><item>2</item>";
        Workbench bench;
        openPair(bench, nextVersionDtd);
        drag(source("/shop"), target("/shop"));
        choose({"Copy all"});
        const std::string copied = bench.text();
        auto& list = shown<QTreeWidget>("Without a place");
        QCOMPARE(list.topLevelItemCount(), 2);
        click(itemOf(list, "Rename to zipCode", 2));
        click(itemOf(list, "Drop", 4));
        VERIFY_CONTAINS(bench.solution(), settled);
        QVERIFY(!list.isVisible());

        press("Ctrl+Z Ctrl+Z");
        QCOMPARE(bench.text(), copied);
        press("Shift+F8 Return Return");
        press("Del");
        VERIFY_CONTAINS(bench.solution(), settled);
        chooseAt(source("/shop/order/item"), {"Leave Out of Copies"});
        VERIFY_CONTAINS(bench.solution(), "<zipCode>11</zipCode></order>");
    }
};

} // namespace

ESPALIER_SUITE(DropsTest);
#include "drops_test.moc"
