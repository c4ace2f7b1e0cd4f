#include "gui/kinds/kind_list.h"
#include "gui/project/open_project.h"
#include "support/gui/workbench.h"
#include "support/suite.h"
#include "widgets/editor/code_editor.h"
#include "widgets/graph/graph_view.h"
#include "widgets/preview/solution_tree.h"

#include <QComboBox>

using namespace espalier;
using namespace espalier::test;

namespace {

/// The titles, details and rows of a picture, a line for each node.
std::string pictureText(const QString& view)
{
    std::string text;
    for (const diagram::Node& node : shown<widgets::GraphView>(view).diagram().nodes) {
        text += node.title + ' ' + node.detail;
        for (const diagram::Row& row : node.rows)
            text += " [" + row.text + ' ' + row.detail + ']';
        text += '\n';
    }
    return text;
}

void chooseSolver(const QString& keys)
{
    shown<QComboBox>("Solver").setFocus();
    press(keys);
}

class KindsModeTest : public QObject {
    Q_OBJECT

private slots:
    void previewsAMappingThatNeedsKinds()
    {
        Workbench bench;
        bench.openExample("rota");
        VERIFY_CONTAINS(bench.solution(), "<keyholder>Birch</keyholder><keyholder>Elm</keyholder>");
        click(itemOf(shown<widgets::SolutionTree>(), "Tuesday", 1));
        VERIFY_CONTAINS(shownText(), "teams.xml:4");
    }

    void startsWithTheVerdictThatProblemsLists()
    {
        Workbench bench;
        bench.files().write("in.dtd", "<!ELEMENT votes (vote*)> <!ELEMENT vote (#PCDATA)>");
        bench.files().write("out.dtd", "<!ELEMENT result (winner?, runner*)> <!ELEMENT winner (#PCDATA)>"
                                       "<!ELEMENT runner (#PCDATA)>");
        const std::string start = "espalier 1\nsource \"in.dtd\"\ntarget \"out.dtd\"\n"
                                  "rule count { from /votes/vote = $v to /result/";
        bench.files().write("one.esp", start + "winner = $v }");
        bench.open("one.esp");
        click(itemOf(shown<QTreeWidget>("Problems"), "some valid sources will have no solution"));
        VERIFY_CONTAINS(shownText(), "Some valid sources will have no solution.");
        VERIFY_CONTAINS(shownText(), "/result/winner would be both \"v1\" and \"v2\"");
        const auto& example = shown<widgets::CodeView>("Counterexample");
        VERIFY_CONTAINS(example.content(), "<votes>\n  <vote>v1</vote>\n  <vote>v2</vote>\n</votes>");
        QVERIFY(example.hasMark(widgets::CodeView::Mark::Highlight, example.content().find("v2")));

        bench.files().write("all.esp", start + "runner = $v }");
        bench.open("all.esp");
        press("Ctrl+4");
        VERIFY_CONTAINS(shownText(), "Every valid source has a solution.");
        QVERIFY(shownText().find("some valid sources") == std::string::npos);
    }

    void showsTheKindItsConstantsAndTheWaysToMatch()
    {
        Workbench bench;
        bench.openExample("rota");
        clickTab("Kinds");
        clickTab("How It Is Solved");
        VERIFY_CONTAINS(shownText(), "because rule shifts uses + in its target");
        withFile([] { clickButton("Export Picture…"); }, bench.pathOf("kind.svg"));
        VERIFY_CONTAINS(bench.files().read("kind.svg"), ">keyholder<");
        VERIFY_CONTAINS(pictureText("Kind"), "[text z2 = \"Elm\"]");
        VERIFY_CONTAINS(pictureText("Kind"), "(shift | handover)* forest port");

        click(itemOf(shown<gui::KindList>(), "shifts"));
        VERIFY_CONTAINS(shownText(), "($first = z1) or ($second = z1)");
        click(itemOf(shown<gui::KindList>(), "$second = z2"));
        VERIFY_CONTAINS(pictureText("Kind"), "handover  [@day $day]");

        doubleClick(itemOf(shown<QTreeWidget>("Constants"), "teams.xml:5", 3));
        VERIFY_CONTAINS(shown<widgets::CodeView>("Document").content(), "Damson");
    }

    void showsTheWorkOfEachSolver()
    {
        Workbench bench;
        bench.openExample("rota");
        clickTab("Kinds");
        clickTab("How It Is Solved");
        clickTab("Search");
        VERIFY_CONTAINS(pictureText("Search"), "no clause is left");
        VERIFY_CONTAINS(pictureText("Search"), "all covered");
        chooseSolver("Down Down Down");
        VERIFY_CONTAINS(pictureText("Search"), "stand for all");
        chooseSolver("Down");
        VERIFY_CONTAINS(shownText(), "source-kinds solver does not apply");
    }

    void saysWhyAKindFailed()
    {
        Workbench bench;
        bench.openExample("rota");
        bench.files().write("teams.xml",
                            "<teams><team day='1' first='A' second='B'/>\n<team day='2' first='C' second='D'/>\n"
                            "<team day='3' first='E' second='F'/></teams>");
        press("F5");
        clickTab("Kinds");
        clickTab("How It Is Solved");
        VERIFY_CONTAINS(shownText(), "no room for rule shifts with $day = \"3\"");
        itemOf(shown<QTreeWidget>("Constants"), "/rota/keyholder[2] is taken by \"C\"", 1);
        QVERIFY(bench.solution().empty());
    }

    void exportsTheQueryThatItShows()
    {
        Workbench bench;
        bench.openExample("rota");
        clickTab("Kinds");
        clickTab("How It Is Solved");
        clickTab("XQuery");
        const std::string query(shown<widgets::CodeView>("XQuery").content());
        VERIFY_CONTAINS(query, "local:branch(");
        withFile([] { clickButton("Export XQuery…"); }, bench.pathOf("out.xq"));
        QCOMPARE(bench.files().read("out.xq"), query);
    }

    void exportsTheStylesheetThatItShows()
    {
        Workbench bench;
        bench.openExample("writers");
        clickTab("Kinds");
        clickTab("How It Is Solved");
        clickTab("XSLT");
        const std::string stylesheet(shown<widgets::CodeView>("XSLT").content());
        VERIFY_CONTAINS(stylesheet, "<xsl:for-each");
        withFile([] { choose({"File", "Export", "Rules as XSLT…"}); }, bench.pathOf("out.xsl"));
        QCOMPARE(bench.files().read("out.xsl"), stylesheet);
    }

    void saysWhichRuleHasNoStylesheet()
    {
        Workbench bench;
        bench.openExample("rota");
        clickTab("Kinds");
        clickTab("How It Is Solved");
        clickTab("XSLT");
        VERIFY_CONTAINS(shownText(), "XSLT cannot take rule shifts");
    }

    void saysWhenTheChaseIsEnough()
    {
        Workbench bench;
        bench.openExample("writers");
        clickTab("Kinds");
        clickTab("How It Is Solved");
        VERIFY_CONTAINS(shownText(), "The chase is used");
        VERIFY_CONTAINS(pictureText("Kind"), "forest port");
    }
};

} // namespace

ESPALIER_SUITE(KindsModeTest);
#include "kinds_test.moc"
