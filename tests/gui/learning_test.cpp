#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/preview/solution_tree.h"

#include <QLineEdit>
#include <QListWidget>
#include <QTreeWidget>

using namespace espalier;
using namespace espalier::test;

namespace {

void writeStaff(const Workbench& bench)
{
    bench.files().write("staff.dtd", "<!ELEMENT staff (p*)> <!ELEMENT p EMPTY> <!ATTLIST p f CDATA #REQUIRED "
                                     "l CDATA #REQUIRED x CDATA #REQUIRED y CDATA #REQUIRED>");
    bench.files().write("cards.dtd", "<!ELEMENT cards (card*)> <!ELEMENT card EMPTY>"
                                     "<!ATTLIST card title CDATA #IMPLIED room CDATA #IMPLIED>");
    bench.files().write("staff.xml",
                        "<staff><p f='Ada' l='King' x='12' y='12'/><p f='Emmy' l='Noether' x='34' y='34'/></staff>");
    bench.files().write("cards.xml",
                        "<cards><card title='KING, Ada' room='12'/><card title='NOETHER, Emmy' room='34'/></cards>");
}

void openStaff(Workbench& bench, const std::string& statements)
{
    writeStaff(bench);
    bench.files().write("p.esp", "espalier 1\nsource \"staff.dtd\"\ntarget \"cards.dtd\"\ndocument \"staff.xml\"\n" +
                                     statements);
    bench.open("p.esp");
}

const char* const staffTest = "test one { input \"staff.xml\" expect \"cards.xml\" }\n";
const char* const roomRule = "rule rooms { from /staff/p as $p to /cards/card[@room = ($p/@y)] }\n";

class LearningTest : public QObject {
    Q_OBJECT

private slots:
    void theDifferenceShrinksAsProposalsAreSettled()
    {
        Workbench bench;
        openStaff(bench, staffTest);
        VERIFY_CONTAINS(shownText(), "2 of 3 ticked. They are learned from the examples.");
        const QTreeWidgetItem& doubtful = *shown<QTreeWidget>("Suggestions").topLevelItem(2);
        QCOMPARE(doubtful.text(2), "60%, doubtful");
        QCOMPARE(doubtful.text(3), "the examples fit $p/@x, and just as well $p/@y");
        VERIFY_CONTAINS(shownText(), "Values that differ from the example: 4");
        clickButton("Accept 2");
        VERIFY_CONTAINS(bench.solution(), "<card title=\"NOETHER, Emmy\"/>");
        VERIFY_CONTAINS(shownText(), "Values that differ from the example: 2");

        click(itemOf(shown<QTreeWidget>("Suggestions"), "p/@x"));
        press("Space Return");
        VERIFY_CONTAINS(bench.solution(), "<card title=\"NOETHER, Emmy\" room=\"34\"/>");
        VERIFY_CONTAINS(shownText(), "The preview has just the values of the example.");
        press("Ctrl+Z");
        VERIFY_CONTAINS(shownText(), "Values that differ from the example: 2");
    }

    void addsToTheRulesThatThereAre()
    {
        Workbench bench;
        openStaff(bench, std::string(roomRule) + staffTest);
        clickButton("Suggest");
        clickButton("Accept All");
        VERIFY_CONTAINS(bench.text(), "@room = ($p/@y)");
        QCOMPARE(bench.solution(),
                 "<cards><card title=\"KING, Ada\" room=\"12\"/><card title=\"NOETHER, Emmy\" room=\"34\"/></cards>");
    }

    void startsAProjectFromAnExampleOfTheResult()
    {
        Workbench bench;
        writeStaff(bench);
        const auto fill = [&](const QString& field, std::string_view file) {
            click(centreOf(shown<QLineEdit>(field)));
            press("Ctrl+A");
            type(bench.pathOf(file));
        };
        withDialog([] { press("Ctrl+N"); },
                   [&] {
                       fill("Source", "staff.dtd");
                       fill("I have an example of the result", "cards.xml");
                       fill("Save the project as", "new.esp");
                       press("Return");
                       VERIFY_CONTAINS(shownText(), "Choose a sample document for each example");
                       fill("Sample documents", "staff.xml");
                       press("Return");
                   });
        VERIFY_CONTAINS(bench.text(), "target \"cards.xml\"");
        clickButton("Accept 2");
        VERIFY_CONTAINS(bench.text(), "card/@title = concat(upper-case($p/@l), \", \", $p/@f)");
    }

    void typingAValueProposesItsFormula()
    {
        Workbench bench;
        openStaff(bench, roomRule);
        click(itemOf(shown<widgets::SolutionTree>(), "34", 1));
        type("Emmy NOETHER");
        QCOMPARE(shown<QListWidget>().currentItem()->text(), "concat(p/@f, \" \", upper-case(p/@l))");
        press("Return");
        QCOMPARE(bench.solution(), "<cards><card room=\"Ada KING\"/><card room=\"Emmy NOETHER\"/></cards>");
    }

    void typingInAnEmptyCellConnectsItsColumn()
    {
        Workbench bench;
        writeStaff(bench);
        bench.files().write("cards.csv", "Room,Full name\n1,\n2,x\n");
        bench.files().write("p.esp", R"(espalier 1 source "staff.dtd" target "cards.csv" document "staff.xml"
                                        rule rooms { from /staff/p as $p to /rows/row[Room = ($p/@y)] })");
        bench.open("p.esp");
        auto& grid = shown<QAbstractItemView>("Rows of the solution");
        click(spotOf(grid, grid.model()->index(1, 1)));
        type("Noether, Emmy\n");
        QCOMPARE(gridCalled("Rows of the solution"), "Room|Full name;12|King, Ada;34|Noether, Emmy");
    }
};

} // namespace

ESPALIER_SUITE(LearningTest);
#include "learning_test.moc"
