#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/gutter.h"
#include "widgets/editor/code_editor.h"
#include "widgets/style/notices.h"

#include <QLineEdit>

using namespace espalier;
using namespace espalier::test;

namespace {

/// A point of the line that ends at this target node, nearer that end.
Spot lineTo(const authoring::NodePath& path)
{
    const Spot node = target(path);
    auto& gutter = shown<widgets::Gutter>();
    for (const widgets::Wire& wire : gutter.wires()) {
        if (wire.to.node == shown<widgets::NodeTree>("Target").indexAt(node.point))
            return {&gutter, wire.path.pointAtPercent(wire.path.percentAtLength(wire.path.length() - 24)).toPoint()};
    }
    throw std::runtime_error("no line ends at " + path);
}

std::string rowsOf(const QString& treeName)
{
    const auto& tree = shown<widgets::NodeTree>(treeName);
    QStringList names;
    for (QModelIndex row = tree.model()->index(0, 0); row.isValid(); row = tree.indexBelow(row))
        names << row.data().toString();
    return names.join(' ').toStdString();
}

class MappingTest : public QObject {
    Q_OBJECT

private slots:
    void acceptsSuggestionsOneByOneOrAllAtOnce()
    {
        Workbench bench;
        bench.openExample("contacts");
        clickButton("Suggest");
        click(lineTo("/contacts/contact/lastName"));
        VERIFY_CONTAINS(bench.solution(), "<firstName>_N1</firstName><lastName>Lovelace</lastName>");
        clickButton("Accept All");
        VERIFY_CONTAINS(bench.solution(), "<firstName>Emmy</firstName><lastName>Noether</lastName><city>");
        VERIFY_CONTAINS(bench.solution(), "<country>England</country><phone>555-0101</phone><phone>555-0102</phone>");
        VERIFY_CONTAINS(bench.solution(), "<email>alan@example.org</email>");
        press("Ctrl+Z");
        VERIFY_CONTAINS(bench.solution(), "<firstName>_N1</firstName><lastName>Lovelace</lastName>");
    }

    void selectsReroutesAndDeletesALine()
    {
        Workbench bench;
        bench.openExample("contacts");
        drag(source("/people/person/first-name"), target("/contacts/contact/firstName"));
        drag(source("/people/person/address/town"), target("/contacts/contact/country"));
        click(lineTo("/contacts/contact/country"));
        clickTab("Text");
        QVERIFY(
            shown<widgets::CodeEditor>().hasMark(widgets::CodeView::Mark::Highlight, bench.text().rfind("country")));

        drag(lineTo("/contacts/contact/country"), target("/contacts/contact/city"));
        VERIFY_CONTAINS(bench.solution(), "<city>London</city><country>_N");
        click(lineTo("/contacts/contact/city"));
        press("Right Up Up Return");
        VERIFY_CONTAINS(bench.solution(), "<lastName>London</lastName><city>_N");
        chooseAt(lineTo("/contacts/contact/lastName"), {"Delete"});
        VERIFY_CONTAINS(bench.solution(), "<firstName>Ada</firstName><lastName>_N");
    }

    void computesAValueByClicks()
    {
        Workbench bench;
        bench.openExample("contacts");
        drag(source("/people/person/first-name"), target("/contacts/contact/firstName"));
        chooseAt(target("/contacts/contact/firstName"), {"Function…"});
        click(itemOf(shown<QAbstractItemView>("Steps"), "followed by a space"));
        click(itemOf(shown<QAbstractItemView>("Fields"), "last-name"));
        click(itemOf(shown<QAbstractItemView>("Steps"), "in capitals"));
        clickButton("OK");
        VERIFY_CONTAINS(bench.solution(), "<firstName>ADA LOVELACE</firstName>");
    }

    void refusesAConstantThatTheTypeRejects()
    {
        Workbench bench;
        bench.openExample("invoices");
        chooseAt(target("/invoices/invoice/currency"), {"Constant…"});
        type("yen\n");
        VERIFY_CONTAINS(shownText(), "\"yen\" is not a valid");
        press("Ctrl+A");
        type("GBP\n");
        VERIFY_CONTAINS(bench.solution(), ">GBP<");
    }

    void sharesAnInventedValue()
    {
        Workbench bench;
        bench.openExample("contacts");
        drag(source("/people/person/first-name"), target("/contacts/contact/firstName"));
        drag(target("/contacts/contact/lastName"), target("/contacts/contact/city"));
        VERIFY_CONTAINS(bench.solution(), "<lastName>_N1</lastName><city>_N1</city><country>_N2</country>");
    }

    void turnsOptionalsAndDependenciesOffAndOn()
    {
        Workbench bench;
        bench.openExample("staff");
        constexpr std::string_view shared = "Meitner</name><grade>A</grade><salary>5200</salary>";
        VERIFY_CONTAINS(bench.solution(), shared);
        chooseAt(target("/institute/employee/salary"), {"Depends On", "grade"});
        VERIFY_CONTAINS(bench.solution(), "Meitner</name><grade>A</grade><salary>_N");
        chooseAt(target("/institute/employee/salary"), {"Depends On", "grade"});
        VERIFY_CONTAINS(bench.solution(), shared);
        chooseAt(source("/staff/member/@salary"), {"Optional"});
        VERIFY_CONTAINS(bench.solution(), "Curie");
        QVERIFY(bench.solution().find("Meitner") == std::string::npos);
    }

    void saysWhyADropDoesNothing()
    {
        Workbench bench;
        bench.openExample("writers");
        const std::string before = bench.text();
        drag(source("/library/book/@title"), target("/writers"));
        QCOMPARE(bench.text(), before);
        QVERIFY(!shown<widgets::Toast>().accessibleName().isEmpty());
    }

    void filtersAnEndlessTree()
    {
        Workbench bench;
        bench.files().write("book.dtd", "<!ELEMENT book (title, part*)> <!ELEMENT part (title, part*, note?)>"
                                        "<!ELEMENT title (#PCDATA)> <!ELEMENT note (#PCDATA)>");
        bench.files().write("p.esp", "espalier 1\nsource \"book.dtd\"\ntarget \"book.dtd\"\n");
        bench.open("p.esp");
        QCOMPARE(rowsOf("Source"), "book title part title part note");
        click(source("/book/part/part"));
        press("*");
        const std::string unfolded = "book title part title part title part note note";
        QCOMPARE(rowsOf("Source"), unfolded);
        press("Ctrl+F");
        type("NOT");
        QCOMPARE(rowsOf("Source"), "book part note");
        press("Esc");
        QCOMPARE(rowsOf("Source"), unfolded);
    }

    void walksThroughTheUnfedNodes()
    {
        Workbench bench;
        bench.openExample("contacts");
        drag(source("/people/person/first-name"), target("/contacts/contact/firstName"));
        for (const char* name : {"lastName", "city", "country", "lastName"}) {
            press("F8");
            const QModelIndex current = shown<widgets::NodeTree>("Target").currentIndex();
            QCOMPARE(current.data().toString(), name);
            QCOMPARE(current.data(widgets::WarningRole).toString(), "unfed");
        }
    }

    void asksForTheRootWhereTheSchemaLeavesItOpen()
    {
        Workbench bench;
        bench.files().write("two.dtd", "<!ELEMENT a (c)> <!ELEMENT b (c)> <!ELEMENT c EMPTY>");
        bench.files().write("p.esp", "espalier 1\n");
        bench.open("p.esp");
        withFile([] { clickButton("Choose a File…"); }, bench.pathOf("two.dtd"));
        withDialog([] { clickButton("Choose the Root…"); }, [] { press("Down Return"); });
        VERIFY_CONTAINS(bench.text(), "source \"two.dtd\" root b");
        QCOMPARE(rowsOf("Source"), "b c");
    }

    void showsTheSelectedRuleAsTgdAndSql()
    {
        Workbench bench;
        bench.openExample("writers");
        click(lineTo("/writers/writer/award"));
        for (const char* tab : {"tgd", "SQL"}) {
            clickTab(tab);
            const std::string listing(shown<widgets::CodeView>().content());
            VERIFY_CONTAINS(listing, "winner");
            QVERIFY2(listing.find("title") == std::string::npos, listing.c_str());
        }
    }
};

} // namespace

ESPALIER_SUITE(MappingTest);
#include "mapping_test.moc"
