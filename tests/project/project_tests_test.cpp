#include "base/text_tools.h"
#include "project/project_tests.h"
#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class ProjectTestsTest : public QObject {
    Q_OBJECT

    static constexpr std::string_view free =
        "<!ELEMENT r (#PCDATA | v | w)*> <!ELEMENT v (#PCDATA)> <!ELEMENT w (#PCDATA)>"
        "<!ATTLIST v a CDATA #IMPLIED>";

    static std::string differences(std::string_view target, const std::string& items, const std::string& expected)
    {
        const Setting setting;
        setting.scratch.write("out.xml", expected);
        const TestResult result =
            runTests(setting.project(target, "rule a { from /shop to /r[" + items +
                                                 "] } test t { input \"shop.xml\" expect \"out.xml\" }"))
                .at(0);
        std::vector<std::string> lines;
        for (const Diagnostic& problem : result.problems)
            lines.push_back(describe(problem));
        for (const TestResult::Difference& each : result.differences)
            lines.push_back(each.path + ": " + each.what.str());
        return joined(lines, "; ");
    }

private slots:
    void comparesTrees_data()
    {
        QTest::addColumn<QString>("items");
        QTest::addColumn<QString>("expected");
        QTest::addColumn<QString>("found");
        const auto row = [](const char* name, const char* items, const char* expected, const char* found) {
            QTest::newRow(name) << items << expected << found;
        };
        row("indentation", "v = \"1\", w = \"\"", "<r>\n  <v>1</v>\n  <!-- x --><w>\n  </w>\n</r>", "");
        row("a value", "v = \"1\", v = \"2\"", "<r><v>1</v><v>2 </v></r>", "/r/v[2]: expected \"2 \", found \"2\"");
        row("attributes", "v[@a = \"1\"] = \"\"", "<r><v b='2'/></r>",
            "/r/v/@b: expected \"2\", found nothing; /r/v/@a: expected nothing, found \"1\"");
        row("one too many", "v = \"1\", v = \"2\"", "<r><v>1</v></r>", "/r/v[2]: expected nothing, found \"2\"");
        row("order", "v = \"1\", w = \"2\"", "<r><w>2</w><v>1</v></r>",
            "/r/w: expected it before /r/v, found it after");
        row("mixed text", "v = \"1\"", "<r><v>1</v>a</r>", "/r/text(): expected \"a\", found \"\"");
        row("the root", "v = \"1\"", "<r xmlns='urn:a'/>", "/: expected the element {urn:a}r, found r");
        row("renumbered nulls", "v = $x, w = $y, v = $x", "<r><v>_N7</v><w>_N1</w><v>_N7</v></r>", "");
        row("one null for two", "v = $x, w = $x", "<r><v>_N1</v><w>_N2</w></r>",
            "/r/w: expected the new null _N2, found _N1, which also stands earlier");
        row("two nulls for one", "v = $x, w = $y", "<r><v>_N5</v><w>_N5</w></r>",
            "/r/w: expected the null _N5 again, which is _N1 in the solution, found _N2");
        row("a null for a constant", "v = $x", "<r><v>1</v></r>", "/r/v: expected \"1\", found \"_N1\"");
        row("a constant like a null", "v = \"_N1\"", "<r><v>_N2</v></r>", "/r/v: expected \"_N2\", found \"_N1\"");
    }
    void comparesTrees()
    {
        QFETCH(QString, items);
        QFETCH(QString, expected);
        QFETCH(QString, found);
        QCOMPARE(differences(free, items.toStdString(), expected.toStdString()), found.toStdString());
    }

    void ignoresPrefixes()
    {
        const std::string_view target = "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='v' "
                                        "nillable='true' type='xs:int'/></xs:sequence></xs:complexType></xs:element>";
        QCOMPARE(differences(target, "v/@xsi:nil = \"true\"",
                             "<r><v xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:nil='true'/></r>"),
                 "");
    }

    void goesOnAfterAFailure()
    {
        const Setting setting;
        setting.scratch.write("out.xml", "<r><v>4</v></r>");
        const Project project = setting.project(free, R"(param $n rule a { from /shop to /r/v = ($n * 2) }
test stops { input "shop.xml" expect "out.xml" param $n = "<x>" }
test lost { input "shop.xml" expect "none.xml" }
test differs { input "shop.xml" expect "out.xml" }
test passes { input "shop.xml" expect "out.xml" param $n = "2" })");
        const std::vector<TestResult> results = runTests(project, {.parameters = {{"n", "3"}}});
        QCOMPARE(results.at(0).problems.at(0).code, "unconverted");
        QCOMPARE(results.at(1).problems.at(0).code, "unreadable-file");
        VERIFY_CONTAINS(printTestResults(results),
                        "FAILED: differs\n  /r/v: expected \"4\", found \"6\"\npassed: passes\n1 passed, 3 failed\n");
        StringSink junit;
        printJUnit(results, "p", junit);
        VERIFY_CONTAINS(junit.content(), "<testsuite name=\"p\" tests=\"4\" failures=\"1\" errors=\"2\">");
        VERIFY_CONTAINS(junit.content(), "&lt;x&gt;");
    }
};

ESPALIER_SUITE(ProjectTestsTest);
#include "project_tests_test.moc"
