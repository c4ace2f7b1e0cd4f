#include "gui/forms/lookup_table.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/gutter.h"

#include <QLineEdit>
#include <QTreeWidget>

using namespace espalier;
using namespace espalier::test;

namespace {

constexpr std::string_view ledgerSchema = R"(<!ELEMENT ledger (holder, bank, entry*)>
<!ELEMENT holder (who)> <!ELEMENT bank (who)> <!ELEMENT who (name, town)>
<!ELEMENT entry (day, sum, way, payer?, payee?, text*)>
<!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)> <!ELEMENT day (#PCDATA)> <!ELEMENT sum (#PCDATA)>
<!ELEMENT way (#PCDATA)> <!ELEMENT payer (#PCDATA)> <!ELEMENT payee (#PCDATA)> <!ELEMENT text (#PCDATA)>)";

constexpr std::string_view sheetSchema = R"(<!ELEMENT sheet (owner?, issuer?, row*)>
<!ELEMENT owner (label, place)> <!ELEMENT issuer (label, place)>
<!ELEMENT row (date?, amount, party?, note?)> <!ATTLIST row kind (INCOME | OUTLAY | OTHER) #IMPLIED>
<!ELEMENT label (#PCDATA)> <!ELEMENT place (#PCDATA)> <!ELEMENT date (#PCDATA)> <!ELEMENT amount (#PCDATA)>
<!ELEMENT party (#PCDATA)> <!ELEMENT note (#PCDATA)>)";

constexpr std::string_view ledger = R"(<ledger>
<holder><who><name>Ida</name><town>Graz</town></who></holder><bank><who><name>Bank</name><town>Linz</town></who></bank>
<entry><day>02.01.2026</day><sum>10.50</sum><way>in</way><payer>Ann</payer><text>a</text><text>b</text></entry>
<entry><day>25.01.2026</day><sum>7.00</sum><way>paid</way><payee>Bob</payee></entry>
</ledger>)";

void openLedger(Workbench& bench, std::string_view items = "for $e in $l/entry return row[amount = ($e/sum)]")
{
    bench.files().write("ledger.dtd", ledgerSchema);
    bench.files().write("sheet.dtd", sheetSchema);
    bench.files().write("ledger.xml", ledger);
    bench.files().write("p.esp", "espalier 1\nsource \"ledger.dtd\"\ntarget \"sheet.dtd\"\ndocument \"ledger.xml\"\n\n"
                                 "rule sheet {\n  from /ledger as $l\n  to   /sheet[" +
                                     std::string(items) + "]\n}\n");
    bench.open("p.esp");
}

Spot boxBefore(const authoring::NodePath& path, const QString& label)
{
    const Spot node = target(path);
    auto& gutter = shown<widgets::Gutter>();
    for (const widgets::PlacedBox& box : gutter.boxes()) {
        const widgets::Link::Box& content = *gutter.links()[box.link].box;
        if (content.text == label && content.before.node == shown<widgets::NodeTree>("Target").indexAt(node.point))
            return {&gutter, box.frame.center().toPoint()};
    }
    throw std::runtime_error("no such box before " + path);
}

void pickEntry(const QString& list, const QString& entry)
{
    click(itemOf(shown<QAbstractItemView>(list), entry));
}

/// The last column of the results.
QString results()
{
    const auto& rows = shown<QTreeWidget>("Results");
    QStringList cells;
    for (int row = 0; row < rows.topLevelItemCount(); ++row)
        cells << rows.topLevelItem(row)->text(rows.columnCount() - 1);
    return cells.join('|');
}

class BoxesTest : public QObject {
    Q_OBJECT

private slots:
    void signsChoosesAndJoinsByClicks()
    {
        Workbench bench;
        openLedger(bench);
        const std::string before = bench.text();
        doubleClick(target("/sheet/row/amount"));
        pickEntry("Steps", "negative when");
        pickEntry("Fields", "way");
        pickEntry("Choices", "paid");
        QCOMPARE(results(), "10.50|-7.00");
        clickButton("OK");
        const std::string signedText = bench.text();
        press("Ctrl+Z");
        QCOMPARE(bench.text(), before);
        press("Ctrl+Shift+Z");
        QCOMPARE(bench.text(), signedText);

        doubleClick(target("/sheet/row/party"));
        pickEntry("Steps", "choose by a condition");
        pickEntry("Choices", "way is paid");
        pickEntry("Fields", "payee");
        pickEntry("Fields", "payer");
        clickButton("OK");
        doubleClick(target("/sheet/row/note"));
        pickEntry("Fields", "text");
        pickEntry("Steps", "trimmed");
        pickEntry("Steps", "joined");
        clickButton("Remove: trimmed");
        clickButton("OK");
        click(boxBefore("/sheet/row/note", "joined"));
        QCOMPARE(results(), "a b|absent");
        pickEntry("Choices", "A; B");
        clickButton("OK");
        VERIFY_CONTAINS(bench.solution(), "<row><amount>10.50</amount><party>Ann</party><note>a; b</note></row>"
                                          "<row><amount>-7.00</amount><party>Bob</party></row>");
    }

    void picksDateFormatsByKeys()
    {
        Workbench bench;
        openLedger(bench);
        chooseAt(target("/sheet/row/date"), {"Function…"});
        const auto find = [](const QString& keys, const QString& words) {
            press(keys);
            type(words + '\n');
        };
        find("Alt+F", "day");
        find("Alt+S", "read as a date");
        find("Alt+C", "2026-01-02");
        find("Alt+S", "date format");
        find("Alt+C", "January 2,");
        QCOMPARE(results(), "January 2, 2026|January 25, 2026");
        press("Return");
        VERIFY_CONTAINS(bench.solution(), "<date>January 25, 2026</date>");

        click(boxBefore("/sheet/row/date", "date format"));
        press("Esc");
        shown<widgets::Gutter>().setFocus();
        press("Return");
        find("Alt+C", "20260102");
        press("Return");
        VERIFY_CONTAINS(bench.solution(), "<date>20260125</date>");
    }

    void fillsALookupFromTheSampleAndTheTarget()
    {
        Workbench bench;
        openLedger(bench);
        chooseAt(target("/sheet/row/@kind"), {"Lookup Table…"});
        pickEntry("Fields", "way");
        auto& table = shown<gui::LookupTable>();
        QCOMPARE(table.item(0, 1)->text(), "INCOME");
        QCOMPARE(table.item(1, 0)->text(), "paid");
        click(spotOf(table, table.model()->index(1, 1)));
        type("cost\n");
        VERIFY_CONTAINS(shownText(), "\"cost\" is not a valid");
        click(spotOf(table, table.model()->index(1, 1)));
        press("Ctrl+A");
        type("OUTLAY\n");
        QCOMPARE(results(), "INCOME|OUTLAY");
        clickButton("OK");
        VERIFY_CONTAINS(bench.text(), R"(lookup kind { "in" = "INCOME", "paid" = "OUTLAY" })");
        click(boxBefore("/sheet/row/@kind", "kind"));
        QCOMPARE(shown<gui::LookupTable>().rowCount(), 4);
        press("Esc");
    }

    void sortsFiltersAndSetsAParameter()
    {
        Workbench bench;
        openLedger(bench);
        click(boxBefore("/sheet/row", "each"));
        clickButton("Sort By");
        pickEntry("Fields", "sum");
        clickButton("OK");
        VERIFY_CONTAINS(bench.solution(), "<row><amount>7.00</amount></row><row><amount>10.50");

        chooseAt(target("/sheet/row/note"), {"Parameter…"});
        type("today\n");
        VERIFY_CONTAINS(bench.text(), "param $note = \"today\"");
        chooseAt(target("/sheet/row/note"), {"Only When…"});
        pickEntry("Fields", "way");
        pickEntry("Choices", "in");
        clickButton("OK");
        VERIFY_CONTAINS(bench.solution(), "<amount>7.00</amount></row><row><amount>10.50</amount><note>today</note>");
        click(boxBefore("/sheet/row/note", "when"));
        clickButton("Remove: Only when");
        clickButton("OK");
        VERIFY_CONTAINS(bench.solution(), "<amount>7.00</amount><note>today</note>");
    }

    void usesATemplateForASecondParty()
    {
        Workbench bench;
        openLedger(bench, "owner[label = ($l/holder/who/name), place = ($l/holder/who/town)]");
        chooseAt(target("/sheet/owner"), {"Make This a Template"});
        chooseAt(target("/sheet/issuer"), {"Use the Template who…"});
        pickEntry("Fields", "bank/who");
        clickButton("OK");
        doubleClick(target("/sheet/issuer/place"));
        VERIFY_CONTAINS(shownText(), "changes in all 2 places");
        pickEntry("Steps", "in capitals");
        QCOMPARE(results(), "LINZ");
        clickButton("OK");
        VERIFY_CONTAINS(bench.solution(), "<owner><label>Ida</label><place>GRAZ</place></owner>"
                                          "<issuer><label>Bank</label><place>LINZ</place></issuer>");
    }

    void takesATypedExpression()
    {
        Workbench bench;
        openLedger(bench);
        doubleClick(target("/sheet/row/amount"));
        press("Alt+T Ctrl+A");
        type("round($e/sum * 2\n");
        QVERIFY2(QApplication::activeModalWidget() != nullptr, "a broken expression keeps the dialog open");
        type(")");
        QCOMPARE(results(), "21|14");
        press("Return");
        VERIFY_CONTAINS(bench.text(), "amount = round($e/sum * 2)");
    }
};

} // namespace

ESPALIER_SUITE(BoxesTest);
#include "boxes_test.moc"
