#include "project/session.h"
#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class FindingsTest : public QObject {
    Q_OBJECT

    static constexpr auto values = "<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)>";
    static constexpr auto prices = "<shop><client id='c'><name>3</name></client><order client='c'>\n"
                                   "<item price='3' unit='1'>a</item>\n"
                                   "<item price='2,5' unit='2'>b</item>\n"
                                   "<item price='0' unit='1'>c</item>\n"
                                   "</order></shop>";
    static constexpr auto dated = R"(<xs:element name="r"><xs:complexType><xs:sequence>
        <xs:element name="o" maxOccurs="unbounded"><xs:complexType><xs:sequence><xs:element name="d" type="xs:date"/>
        <xs:element name="n" type="xs:date" nillable="true" minOccurs="0"/></xs:sequence></xs:complexType></xs:element>
        </xs:sequence></xs:complexType></xs:element>)";

private slots:
    void stopsAtAValueThatIsReadAndCannotBeTaken_data()
    {
        QTest::addColumn<QString>("clauses");
        QTest::addColumn<int>("line");
        QTest::newRow("comparison") << "where $p > 1 to /r/v = $v" << 3;
        QTest::newRow("equality") << "where $p != 1 to /r/v = $v" << 3;
        QTest::newRow("under not") << "where not($p > 1) to /r/v = $v" << 3;
        QTest::newRow("in a step") << ", //item[@price = 3] to /r/v = $v" << 3;
        QTest::newRow("in a join") << ", //name = $n where $p = $n * 1 to /r/v = $v" << 3;
        QTest::newRow("through lets") << "let $a = $p * 2, $b = concat($a, \"\") to /r/v = $b" << 3;
        QTest::newRow("in a term") << "to /r/v = round($p)" << 3;
        QTest::newRow("in an identity") << "to /r/v as new f($p + 1) = $v" << 3;
        QTest::newRow("a position") << "to /r/v = substring($v, $p)" << 3;
        QTest::newRow("a false that coalesce cannot see") << "to /r/v = coalesce(if($p > 1, \"a\", \"b\"), \"c\")" << 3;
        QTest::newRow("a guard that lets it by") << "where $u = 2 and $p > 1 to /r/v = $v" << 3;
        QTest::newRow("a division by zero") << "where $u = 1 let $q = 6 div $p to /r/v = $q" << 4;
        QTest::newRow("for kinds") << "where $p > 1 to /r/v = $v + v" << 3;

        QTest::newRow("coalesce") << "to /r/v = coalesce(concat($p * 2, \"\"), \"?\")" << 0;
        QTest::newRow("missing") << "let $n = number($p) where not missing($n) and $n >= 0 to /r/v = $n" << 0;
        QTest::newRow("a guard before") << "where $u = 1 and $p > 1 to /r/v = $v" << 0;
        QTest::newRow("a guard after") << "where $p > 1 and $u = 1 to /r/v = $v" << 0;
        QTest::newRow("or") << "where $p > 1 or $u = 2 to /r/v = $v" << 0;
        QTest::newRow("if") << "to /r/v = if($u = 1, $p * 2, $p)" << 0;
        QTest::newRow("a let of a dropped match") << "let $n = $p * 2 where $v != \"b\" to /r/v = $n" << 0;
        QTest::newRow("texts") << "where $p > \"1\" to /r/v = $v" << 0;
    }

    void stopsAtAValueThatIsReadAndCannotBeTaken()
    {
        QFETCH(QString, clauses);
        QFETCH(int, line);
        const Setting setting;
        const std::string rule = "rule a { from //item[@price = $p, @unit = $u] = $v " + clauses.toStdString() + " }";
        const Project project = setting.project(values, rule, prices);
        std::vector<Finding> findings = Session().solve(project).summary.findings;
        std::erase_if(findings, std::not_fn(&Finding::stops));
        QCOMPARE(findings.size(), line == 0 ? 0U : 1U);
        if (line == 0) {
            QVERIFY(outcomeOf(project).starts_with("<r>"));
            return;
        }
        QCOMPARE(findings.front().path, "/shop/order/item/@price");
        QCOMPARE(findings.front().count, 1U);
        for (const std::string& part : {std::string("exit 5"), "shop.xml:" + std::to_string(line),
                                        std::string("allow unconverted /shop/order/item/@price")})
            VERIFY_CONTAINS(outcomeOf(project), part);
        QVERIFY(outcomeOf(project, {.allowed = {{Finding::Kind::Unconverted}}}).starts_with("<r"));
        QVERIFY(
            outcomeOf(setting.project(values, "allow unconverted //item/@price\n" + rule, prices)).starts_with("<r"));
        VERIFY_CONTAINS(outcomeOf(setting.project(values, "allow unconverted //item/@unit\n" + rule, prices)),
                        "exit 5");
    }

    void stopsAtATextThatIsComparedWithADate()
    {
        const Setting setting;
        const std::string message = outcomeOf(setting.project(
            values, "rule a { from //part[code = $v, due = $d] where $d > $v to /r/v = $v }", Setting::stock));
        for (const char* part : {"exit 5", "\"9\"", "date", "shop.xml:2", "cannot take 3"})
            VERIFY_CONTAINS(message, part);
    }

    void stopsAQueryToo()
    {
        const Setting setting;
        const std::string rule = "rule a { from //@price = $p to /r/v = $p }\n";
        for (const std::string query :
             {"select $v from /r/v = $v where $v > 1", "build all[for /r/v = $v return n = $v * 2]"}) {
            VERIFY_CONTAINS(answersOf(setting.project(values, rule + "query q { " + query + " }", prices), "q"),
                            "exit 5");
            VERIFY_CONTAINS(
                answersOf(setting.project(values, rule + "query q { " + query + " } allow unconverted /r/v", prices),
                          "q"),
                query[0] == 's' ? "3" : "<n>6</n>");
        }
    }

    void stopsAtAPlaceholderUnlessItIsMeant()
    {
        const Setting setting;
        const std::string rule = "rule a { from //town to /r/o } query q { select $d from /r/o/d = $d }\n";
        const Project project = setting.project(dated, rule);
        for (const char* part : {"exit 5", "p.esp:5", "2 values", "allow placeholder /r/o/d"})
            VERIFY_CONTAINS(outcomeOf(project), part);
        QCOMPARE(answersOf(project, "q"), "");

        const Solution preview = Session().solve(project);
        QCOMPARE(preview.summary.findings.size(), 1U);
        QCOMPARE(std::ranges::count(preview.nodes, SolutionNode::Value::Placeholder, &SolutionNode::valueKind), 2);

        const std::string expected = compact(preview.xml);
        QCOMPARE(outcomeOf(project, {.allowed = {{Finding::Kind::Placeholder}}}), expected);
        for (const char* path : {"", " /r/o/d", " /r/o"})
            QCOMPARE(outcomeOf(setting.project(dated, rule + "allow placeholder" + path)), expected);
        VERIFY_CONTAINS(outcomeOf(setting.project(dated, rule + "allow placeholder /r/o/n")), "exit 5");
        VERIFY_CONTAINS(outcomeOf(setting.project(dated, "")), "exit 5");
    }

    void takesNoIdentifierForAPlaceholder()
    {
        const Setting setting;
        for (const char* statements :
             {"key /r/o (d) rule a { from //town to /r/o/d }", "rule a { from //town = $t to /r/o/d = new day($t) }",
              "rule a { from //town = $t to /r/o[d = $x, d = new day($t)] }"})
            QVERIFY2(outcomeOf(setting.project(dated, statements)).starts_with("<r><o><d>"), statements);
    }

    void writesNilOnlyForANullThatStandsNowhereElse()
    {
        const Setting setting;
        VERIFY_CONTAINS(outcomeOf(setting.project(dated, "rule a { from /shop to /r/o[d = \"2026-01-01\", n] }")),
                        "<n xsi:nil=\"true\"/>");
        const std::string shared = outcomeOf(setting.project(dated, "rule a { from /shop to /r/o[d = $x, n = $x] }"));
        for (const char* part : {"allow placeholder /r/o/d", "allow placeholder /r/o/n"})
            VERIFY_CONTAINS(shared, part);
    }
};

ESPALIER_SUITE(FindingsTest);
#include "findings_test.moc"
