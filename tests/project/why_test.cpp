#include "project/setting.h"
#include "project/why.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class WhyTest : public QObject {
    Q_OBJECT

    /// What is printed, without the folder of the files.
    static std::string explained(std::string_view statements, std::string_view path, const RunOptions& options = {})
    {
        const Setting setting;
        const Project project =
            setting.project("<!ELEMENT r (v*, client*)> <!ELEMENT v (#PCDATA)> <!ATTLIST v a CDATA #IMPLIED>"
                            "<!ELEMENT client (name, town?)> <!ATTLIST client id CDATA #IMPLIED tags CDATA #IMPLIED>"
                            "<!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)>",
                            statements);
        std::string answer;
        const std::string failure = failureOf([&] { answer = printProvenance(why(project, path, options)); });
        return QString::fromStdString(answer.empty() ? failure : answer)
            .remove(setting.scratch.path("").c_str())
            .toStdString();
    }

private slots:
    void showsTheStepAndTheSource()
    {
        QCOMPARE(explained("rule a { from //client[@id = $i, town? = $t] to /r/v[@a = $i] }", "/r/v[2]/@a"),
                 "/r/v[2]/@a = \"c2\"\n\nRule a made it.\n  p.esp:5:54: @a = $i\n"
                 "  shop.xml:3: /shop/client[2]/@id = \"c2\"\n  with $i = \"c2\", $t is missing\n");
    }

    void goesThroughLoopsAndTotals()
    {
        const std::string answer =
            explained("param $f rule a { from /shop to /r[for $o in //order return v = (sum($o/item/@price) * $f)] }",
                      "r/v[1]", {.parameters = {{"f", "10"}}});
        VERIFY_CONTAINS(answer, "/r/v[1] = \"3\"\n");
        VERIFY_CONTAINS(answer, "shop.xml:5: /shop/order[1]/item[1]/@price = \"0.1\"\n"
                                "  shop.xml:5: /shop/order[1]/item[2]/@price = \"0.2\"\n");
        QVERIFY(answer.find("order[2]") == std::string::npos);
    }

    void goesThroughCopiesAndTemplates()
    {
        const char* const copying = "rule a { from /shop as $s to /r[copy $s] } instead of //order { }";
        VERIFY_CONTAINS(explained(copying, "/r/client[last()]/town"),
                        ": copy $s\n  shop.xml:4: /shop/client[3]/town = \"York\"\n");
        VERIFY_CONTAINS(explained(copying, "/r/client[1]/@tags"), "shop.xml:2: /shop/client[1]/@tags = \"new big\"\n");
        VERIFY_CONTAINS(
            explained("template t($c) { . = ($c/name) }\nrule a { from //client as $c to /r/v[t($c)] }", "/r/v[2]"),
            "shop.xml:3: /shop/client[2]/name = \"Elm\"\n");
    }

    void showsEachFiringOfAMergedNode()
    {
        const std::string answer = explained("key /r/v (.) rule a { from //name = $n to /r/v = $n }", "/r/v[1]");
        VERIFY_CONTAINS(answer, "shop.xml:2: /shop/client[1]/name");
        VERIFY_CONTAINS(answer, "shop.xml:4: /shop/client[3]/name");
    }

    void saysWhatIsMadeUp()
    {
        const std::string answer = explained("rule a { from /shop to /r/client }", "/r/client/name");
        VERIFY_CONTAINS(answer, "= \"_N1\"\nThis value is made up");
        VERIFY_CONTAINS(answer, "the target schema requires it");
    }

    void explainsASolutionByKinds()
    {
        VERIFY_CONTAINS(explained("rule a { from //town = $t to /r/v = $t }", "/r/v[2]", {.solver = Solver::Branching}),
                        "shop.xml:4: /shop/client[3]/town = \"York\"");
    }

    void helpsWithAWrongPath_data()
    {
        QTest::addColumn<QString>("path");
        QTest::addColumn<QString>("message");
        QTest::newRow("several") << "/r/v/@a"
                                 << "3 nodes at /r/v/@a; choose one by its position, from /r/v[1]/@a to /r/v[3]/@a";
        QTest::newRow("too far") << "/r/v[4]"
                                 << "the last one there is v[3]";
        QTest::newRow("unknown") << "/r/v[1]/nothing"
                                 << "no nothing under /r/v[1]; choose from: @a";
        QTest::newRow("another root") << "/shop"
                                      << "no shop under /";
        for (const char* path :
             {"", "/", "//v", "/r/v[0]", "/r/v[", "/r/v[1]x", "/r/v[@a='c1']", "/r/v[99999999999999999999]"})
            QTest::addRow("malformed %s", path) << path << "is no path of a node";
    }
    void helpsWithAWrongPath()
    {
        QFETCH(QString, path);
        QFETCH(QString, message);
        VERIFY_CONTAINS(explained("rule a { from //client/@id = $i to /r/v/@a = $i }", path.toStdString()),
                        message.toStdString());
    }
};

ESPALIER_SUITE(WhyTest);
#include "why_test.moc"
