#include "gui/main_window.h"
#include "gui/mapping/schema_tree_model.h"
#include "gui/project/open_project.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/canvas/gutter.h"
#include "widgets/editor/code_editor.h"
#include "widgets/style/notices.h"
#include "widgets/style/search_field.h"

#include <QHelpEvent>
#include <QToolTip>

using namespace espalier;
using namespace espalier::test;
using widgets::NodeTree;

namespace {

/// The buyer has 60 optional notes before its name, and the slip as many remarks before its total.
void openBill(Workbench& bench, const std::string& rules = {})
{
    const auto many = [](const std::string& stem) {
        std::pair<std::string, std::string> modelAndDeclarations;
        for (int i = 0; i < 60; ++i) {
            modelAndDeclarations.first += stem + std::to_string(i) + "?, ";
            modelAndDeclarations.second += "<!ELEMENT " + stem + std::to_string(i) + " (#PCDATA)>";
        }
        return modelAndDeclarations;
    };
    const auto [notes, noteDeclarations] = many("note");
    const auto [remarks, remarkDeclarations] = many("remark");
    const std::string values = "<!ELEMENT id (#PCDATA)> <!ELEMENT name (#PCDATA)>";
    bench.files().write("bill.dtd",
                        "<!ELEMENT bill (versionId?, id, amount, seller, buyer)> <!ELEMENT seller (id?, name)>"
                        "<!ELEMENT versionId (#PCDATA)> <!ELEMENT amount (#PCDATA)>"
                        "<!ATTLIST amount currency CDATA #IMPLIED> <!ELEMENT buyer (" +
                            notes + "id?, name)>" + values + noteDeclarations);
    bench.files().write("slip.dtd", "<!ELEMENT slip (payee, " + remarks + "total)> <!ELEMENT payee (id, name)>" +
                                        "<!ELEMENT total (#PCDATA)>" + values + remarkDeclarations);
    bench.files().write("bill.xml", "<bill>\n<id>B7</id>\n<amount currency='EUR'>5</amount>\n<seller><name>Ann</name>"
                                    "</seller>\n<buyer><id>42</id><name>Bob</name></buyer></bill>");
    bench.files().write("p.esp",
                        "espalier 1\nsource \"bill.dtd\"\ntarget \"slip.dtd\"\ndocument \"bill.xml\"\n" + rules);
    bench.open("p.esp");
}

const std::string payeeRules = "rule a { from /bill/seller/id = $i to /slip/payee/id = $i }\n"
                               "rule b { from /bill/seller/name = $n to /slip/payee/name = $n }\n";

/// A folded row has its note in brackets.
std::string rowsIn(const QTreeView& tree)
{
    QStringList names;
    for (QModelIndex row = tree.model()->index(0, 0); row.isValid(); row = tree.indexBelow(row)) {
        const QString note = tree.isExpanded(row) ? QString() : row.data(widgets::FoldedNoteRole).toString();
        names << row.data().toString() + (note.isEmpty() ? QString() : '(' + note + ')');
    }
    return names.join(' ').toStdString();
}

std::string rowsIn(const QString& treeName)
{
    return rowsIn(shown<NodeTree>(treeName));
}

std::string currentPathIn(const QString& treeName)
{
    const auto& tree = shown<NodeTree>(treeName);
    return static_cast<const gui::SchemaTreeModel*>(tree.model())->nodeAt(tree.currentIndex()).path;
}

QString tallyOf(const QString& treeName)
{
    return shown<widgets::SearchField>("Find in: " + treeName).tally();
}

QRect onScreen(const QWidget& widget)
{
    return {widget.mapToGlobal(QPoint()), widget.size()};
}

class TreesTest : public QObject {
    Q_OBJECT

private slots:
    void theTreesGetTheRoom()
    {
        Workbench bench;
        bench.openExample("writers");
        const auto& tree = shown<NodeTree>("Source");
        const int roomy = tree.height();
        QVERIFY(roomy > bench.window().height() * 3 / 5);
        QVERIFY(!bench.window().findChild<widgets::CodeEditor*>()->isVisible());
        clickTab("Text");
        QVERIFY(tree.height() < roomy * 2 / 3 && shown<widgets::CodeEditor>().height() > roomy / 4);
        press("Alt+0");
        QCOMPARE(tree.height(), roomy);

        press("Alt+1 Ctrl+End");
        type("rule");
        bench.awaitCheck();
        QVERIFY(shown<QTreeView>("Problems").height() > 0);
        press("Ctrl+Z Alt+0");
        bench.awaitCheck();
        QCOMPARE(tree.height(), roomy);

        emit bench.project().navigator().remarked(Severity::Note, "Hello");
        settle();
        for (const QAbstractItemView* view : bench.window().findChildren<QAbstractItemView*>())
            QVERIFY(!view->isVisible() || !onScreen(*view).intersects(onScreen(shown<widgets::Toast>("Hello"))));
    }

    void filtersByTheSampleTheLinesAndWhatIsUnfed()
    {
        Workbench bench;
        openBill(bench);
        clickButton("In Sample");
        QCOMPARE(rowsIn("Source"), "bill id amount seller name buyer id name");
        clickButton("Unfed");
        QCOMPARE(rowsIn("Target"), "slip payee id name total");
        drag(source("/bill/seller/name"), target("/slip/payee/name"));
        QCOMPARE(rowsIn("Target"), "slip payee id total");
        choose({"Mapping", "Target Tree", "Only Connected Nodes"});
        QCOMPARE(rowsIn("Target"), "slip payee id name total");
        clickButton("In Sample");
        clickButton("Connected");
        QCOMPARE(rowsIn("Source"), "bill seller name");
        press("Ctrl+Z");
        QCOMPARE(rowsIn("Source"), "bill");
        VERIFY_CONTAINS(shownText(), "Nothing is connected yet.");
    }

    void aFoldedRowCountsWhatIsLeftAndStaysFolded()
    {
        Workbench bench;
        openBill(bench);
        drag(source("/bill/seller/name"), target("/slip/payee/name"));
        choose({"Mapping", "Source Tree", "Fold All"});
        choose({"Mapping", "Target Tree", "Fold All"});
        QCOMPARE(rowsIn("Source"), "bill versionId id amount(1 unread) seller buyer(2 unread)");
        VERIFY_CONTAINS(rowsIn("Target"), "slip payee(1 unfed) remark0");
        drag(source("/bill/id"), target("/slip/remark0"));
        QCOMPARE(rowsIn("Source"), "bill versionId id amount(1 unread) seller buyer(2 unread)");
    }

    void ancestorsStayPinned()
    {
        Workbench bench;
        openBill(bench);
        auto& tree = shown<NodeTree>("Source");
        click(source("/bill/buyer/name"));
        QCOMPARE(tree.indexAt({50, 2}).data().toString(), "bill");
        const QRect second = tree.visualRect(tree.pinnedRows().value(1));
        click({tree.viewport(), second.center()});
        QCOMPARE(currentPathIn("Source"), "/bill/buyer");
        QCOMPARE(tree.visualRect(tree.currentIndex()), second);

        click(source("/bill/buyer/name"));
        for (int row = 0; row < 66; ++row) {
            press("Up");
            QCOMPARE(tree.indexAt(tree.visualRect(tree.currentIndex()).center()), tree.currentIndex());
        }
        press("End");
        click({tree.viewport(), QPoint(second.left() - 5, second.center().y())});
        QCOMPARE(rowsIn("Source"), "bill versionId id amount seller id name buyer");
    }

    void searchRanksCountsAndSteps()
    {
        Workbench bench;
        openBill(bench);
        click(source("/bill/amount"));
        type("bill/id");
        QCOMPARE(rowsIn("Source"), "bill id buyer id seller id versionId");
        QCOMPARE(currentPathIn("Source"), "/bill/id");
        QCOMPARE(tallyOf("Source"), "1 of 4");
        press("Up");
        QCOMPARE(currentPathIn("Source"), "/bill/versionId");
        press("Return F3 F3");
        QCOMPARE(tallyOf("Source"), "2 of 4");
        press("Esc");
        const auto& tree = shown<NodeTree>("Source");
        QCOMPARE(currentPathIn("Source"), "/bill/buyer/id");
        QCOMPARE(tree.anchorOf(tree.currentIndex()).place, widgets::Anchor::Place::Shown);
        type("nothing");
        QCOMPARE(tallyOf("Source"), "No match");
    }

    void drawsALineBetweenTwoSearches()
    {
        Workbench bench;
        openBill(bench);
        click(source("/bill"));
        type("buyer/name\n");
        press("Return");
        type("total\n");
        press("Return");
        VERIFY_CONTAINS(bench.solution(), "<total>Bob</total>");
    }

    void queriesAndTablesHaveTheSameSearchAndValues()
    {
        Workbench bench;
        openBill(bench);
        for (const auto& [mode, treeName] :
             {std::pair("Queries", "Schema tree"), std::pair("Tables", "Stored schema")}) {
            clickTab(mode);
            auto& tree = shown<QTreeView>(treeName);
            tree.setFocus();
            press("Ctrl+F");
            type("bill/id");
            QCOMPARE(rowsIn(tree), "bill id buyer id seller id versionId");
            press("Down");
            QCOMPARE(tallyOf(treeName), "2 of 4");
            press("Esc");
            QCOMPARE(tree.currentIndex().data(widgets::DetailRole).toString(), "42");
            VERIFY_CONTAINS(rowsIn(tree), "note59 id name");
        }
    }

    void linesOfAllRulesMergeBetweenFoldedRows()
    {
        Workbench bench;
        openBill(bench, payeeRules);
        auto& gutter = shown<widgets::Gutter>();
        QCOMPARE(gutter.wires().size(), 2U);
        choose({"Mapping", "Source Tree", "Fold All"});
        choose({"Mapping", "Target Tree", "Fold All"});
        const std::vector<widgets::Wire> wires = gutter.wires();
        QCOMPARE(wires.size(), 1U);
        QCOMPARE(wires.front().links.size(), 2U);

        const QPoint middle = wires.front().path.pointAtPercent(0.5).toPoint();
        QHelpEvent hover(QEvent::ToolTip, middle, gutter.mapToGlobal(middle));
        QCoreApplication::sendEvent(&gutter, &hover);
        VERIFY_CONTAINS(QToolTip::text().toStdString(), "seller/name");
        QToolTip::hideText();
    }

    void stubsAreLabelledApartAndLeadToTheirEnds()
    {
        Workbench bench;
        openBill(bench, "rule a { from /bill[id = $i, buyer/name = $n] to /slip[payee/name = $n, remark58 = $i, "
                        "total = $i] }\n");
        auto& gutter = shown<widgets::Gutter>();
        click(source("/bill"));
        click(target("/slip"));
        const std::vector<widgets::Wire> wires = gutter.wires();
        QCOMPARE(wires.size(), 2U);
        const auto fromSource = std::ranges::find(wires, true, [](const auto& each) { return each.links.size() == 2; });
        QVERIFY(fromSource != wires.end() && fromSource->label == "slip (2)");
        QVERIFY(!wires.front().labelFrame.isEmpty() && !wires.back().labelFrame.isEmpty());
        QVERIFY(!wires.front().labelFrame.intersects(wires.back().labelFrame));

        type("payee");
        for (const widgets::Wire& wire : gutter.wires()) {
            if (wire.from.side == widgets::Side::Source)
                click({&gutter, wire.labelFrame.center().toPoint()});
        }
        QCOMPARE(currentPathIn("Target"), "/slip/remark58");
    }

    void suggestsOnlyWhenAskedAndConnectsWhatIsTicked()
    {
        Workbench bench;
        bench.openExample("contacts");
        QVERIFY(shown<widgets::Gutter>().links().empty());
        const std::string before = bench.text();
        press("Ctrl+G");
        VERIFY_CONTAINS(shownText(), "person/first-name contact/firstName");
        press("Down Home Space Down");
        QCOMPARE(currentPathIn("Target"), "/contacts/contact/lastName");
        press("Return");
        VERIFY_CONTAINS(bench.solution(), "<firstName>_N1</firstName><lastName>Lovelace</lastName><email>ada@");
        QVERIFY(shownText().find("ticked") == std::string::npos);
        press("Ctrl+Z");
        QCOMPARE(bench.text(), before);
    }

    void suggestionsCanBeCancelled()
    {
        Workbench bench;
        bench.openExample("contacts");
        // No event is taken between the two keys, so the result cannot have arrived.
        QTest::keyClick(&shown<NodeTree>("Source"), Qt::Key_G, Qt::ControlModifier);
        VERIFY_CONTAINS(shownText(), "Comparing the two schemas");
        QTest::keyClick(QApplication::focusWidget(), Qt::Key_Escape);
        settle();
        QVERIFY(shown<widgets::Gutter>().links().empty());
        QVERIFY(shownText().find("Suggestions") == std::string::npos);
    }
};

} // namespace

ESPALIER_SUITE(TreesTest);
#include "trees_test.moc"
