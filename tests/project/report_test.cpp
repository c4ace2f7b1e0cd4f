#include "base/text_tools.h"
#include "project/report.h"
#include "project/setting.h"
#include "support/suite.h"
#include "support/throwaway_server.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

using namespace espalier;
using namespace espalier::test;

class ReportTest : public QObject {
    Q_OBJECT

    static constexpr std::string_view list = "<!ELEMENT r (v*, one?)> <!ELEMENT v (#PCDATA)> <!ELEMENT one (#PCDATA)>"
                                             "<!ATTLIST v a CDATA #IMPLIED>";

    static RunReport reportOf(const Project& project, const RunOptions& options = {})
    {
        DiscardingSink nowhere;
        return runWithReport(project, nowhere, options);
    }

    /// The last step of each path of which something was read, with how many.
    static std::string readIn(const RunReport& report)
    {
        std::vector<std::string> parts;
        for (const RunReport::Values& each : report.values) {
            if (each.unread < each.count)
                parts.push_back(each.path.substr(each.path.rfind('/') + 1) + ' ' +
                                std::to_string(each.count - each.unread));
        }
        return report.hasCounts ? joined(parts, ", ") : describe(report.notes.back());
    }

    static std::string printed(const RunReport& report, ReportFormat format)
    {
        StringSink sink;
        printReport(report, sink, format);
        return sink.content();
    }

private slots:
    void countsWhatIsRead_data()
    {
        QTest::addColumn<QString>("rule");
        QTest::addColumn<QString>("read");
        const auto row = [](const char* name, const char* rule, const char* read) {
            QTest::newRow(name) << rule << read;
        };
        row("a skipped record", "from //client[name = $n, town = $t] to /r/v[@a = $t] = $n", "name 2, town 2");
        row("an unused variable", "from //client[name = $n, @id = $i] let $l = concat($i, $i) to /r/v = $n", "name 3");
        row("a test", "from //client[@id = \"c2\", name = $n] to /r/v = $n", "@id 3, name 1");
        row("a filter", "from //item[@price = $p] = $i where $p > 1 to /r/v = $i", "@price 3, item 1");
        row("a total in a filter", "from //order as $o where sum($o/item/@price) > 1 to /r/v = ($o/@client)",
            "@client 1, @price 3");
        row("a negation", "from //client[not(town = \"York\"), @id = $i] to /r/v = $i", "@id 2, town 2");
        row("a join", "from //order[@client = $c], //client[@id = $c, name = $n] to /r/v = $n",
            "@id 3, name 2, @client 2");
        row("a join in a path", "from //order as $o to /r/v = (/shop/client[@id = ($o/@client)]/town)",
            "@id 3, town 1, @client 2");
        row("all text under an element", "from //client[1] = $c to /r/v = $c", "name 1, town 1");
        row("own text", "from //client as $c to /r/v = string-join($c/name/text(), \"\")", "name 3");
        row("presence", "from //client as $c[town] where exists($c/@tags) to /r/v = count(//item)", "");
        row("first", "from //order as $o to /r/v = first($o/item)", "item 2");
        row("last", "from /shop to /r/v = last(/shop/client/town)", "town 1");
        row("the first of a group",
            "from /shop to /r[for //client[name = $n, @id = $i] group by $n return v = first($i)]", "@id 2, name 3");
        row("coalesce", "from //client as $c to /r/v = coalesce($c/town, $c/name)", "name 1, town 2");
        row("if", "from //client as $c to /r/v = if($c/@id = \"c1\", $c/town, $c/name)", "@id 3, name 2, town 1");
        row("a conditional item", "from //client as $c to /r[if ($c/@id = \"c1\") then v = ($c/name)]",
            "@id 3, name 1");
        row("under a missing value", "from //client as $c to /r/v[@a = ($c/@id)] = ($c/town)", "@id 2, town 2");
        row("order", "from //client as $c order by $c/town to /r/v = position()", "town 2");
        row("distinct", "from distinct //client[name = $n] to /r/v = \"x\"", "name 3");
        row("tokens", "from /shop to /r[for $t in tokenize(first(//@tags)) return v = $t]", "@tags 1");
        row("a default", "from //item/@unit = $u to /r/v = $u", "");
        row("an invented value", "from //client[name = $n] to /r/v = new f($n)", "name 3");
        row("an open step", "from //client[town = $t] to /r/* = $t", "town 2");
    }
    void countsWhatIsRead()
    {
        QFETCH(QString, rule);
        QFETCH(QString, read);
        const Setting setting;
        const RunReport report = reportOf(setting.project(list, "rule a { " + rule.toStdString() + " }"));
        QCOMPARE(readIn(report), read.toStdString());
    }

    void readsWhatACopyKeeps()
    {
        const Setting setting;
        const RunReport report = reportOf(setting.project(
            "<!ELEMENT r (client*)> <!ELEMENT client (name, town?)> <!ATTLIST client id CDATA #IMPLIED>"
            "<!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)>",
            "rule a { from /shop as $s to /r[copy $s] } instead of //order { } instead of //@tags = $t { }\n"
            "instead of //client[@id = \"c1\"]/town { }"));
        QVERIFY(!report.failure);
        QCOMPARE(readIn(report), "@id 3, name 3, town 1");
    }

    void takesNoHintForAValue()
    {
        const Setting setting;
        const RunReport report = reportOf(setting.project(list, "rule a { from //part to /r/v }", Setting::stock));
        QCOMPARE(report.values.back().path, "/stock/part/due");
        QCOMPARE(report.values.back().count, 2U);
        QCOMPARE(report.values.back().lines, (std::vector{2, 4}));
    }

    void reportsAStoppedRun()
    {
        const Setting setting;
        const Project project = setting.project(list, "rule a { from //client[name = $n, town = $t] to /r/v = $n }\n"
                                                      "rule idle { from //order[@client = \"c3\"] to /r/v }");
        QVERIFY(!reportOf(project).failure);
        const QJsonObject json =
            QJsonDocument::fromJson(printed(reportOf(project, {.isStrict = true}), ReportFormat::Json).c_str())
                .object();
        QCOMPARE(json["outcome"].toString(), "stopped");
        QCOMPARE(json["rules"][0]["firings"].toInt(), 2);
        QCOMPARE(json["rules"][1]["firings"].toInt(-1), 0);
        QCOMPARE(json["notes"][0]["code"].toString(), "never-fires");
        QCOMPARE(json["findings"].toArray().size(), 1);
        QCOMPARE(json["findings"][0]["kind"].toString(), "skipped");
        QCOMPARE(json["findings"][0]["lines"].toArray(), QJsonArray{3});
        QCOMPARE(json["unread"][2]["path"].toString(), "/shop/client/name");
        QCOMPARE(json["unread"][2]["count"].toInt(), 1);
    }

    void reportsARunWithoutSolution()
    {
        const Setting setting;
        const RunReport report = reportOf(setting.project(list, "rule a { from //town = $t to /r/one = $t }"));
        QVERIFY(report.failure && report.failure->outcome() == Outcome::NoSolution);
        QCOMPARE(report.rules.front().firings, 2U);
        QCOMPARE(readIn(report), "town 2");
        VERIFY_CONTAINS(printed(report, ReportFormat::Html), "York");
    }

    void reportsTheSameFromAServer()
    {
        const Setting setting;
        const ThrowawayServer server;
        QTRY_COMPARE_WITH_TIMEOUT(server.ask("SELECT 1"), "1", 60'000);
        const Project project = setting.project(list, "rule a { from //client[name = $n, town = $t] to /r/v = $n }");
        for (const bool isStrict : {false, true}) {
            const RunOptions options{.database = server.url(), .isStrict = isStrict};
            StringSink solution;
            QCOMPARE(printed(runWithReport(project, solution, options), ReportFormat::Json),
                     printed(reportOf(project, {.isStrict = isStrict}), ReportFormat::Json));
            QCOMPARE(compact(solution.content()), outcomeOf(project));
        }
    }

    void keepsTextAsText()
    {
        const Setting setting;
        const std::string value = "<b>\"&\\\n";
        RunReport report = reportOf(setting.project(list, "param $p rule a { from /shop to /r/v = $p }"),
                                    {.parameters = {{"p", value}}});
        report.document = "a\xFF\x01.xml";
        const QJsonObject json = QJsonDocument::fromJson(printed(report, ReportFormat::Json).c_str()).object();
        QCOMPARE(json["parameters"]["p"].toString().toStdString(), value);
        QCOMPARE(json["document"].toString().toStdString(), "a\uFFFD\uFFFD.xml");
        VERIFY_CONTAINS(printed(report, ReportFormat::Html), "<dd>&lt;b&gt;\"&amp;\\\n</dd>");
    }
};

ESPALIER_SUITE(ReportTest);
#include "report_test.moc"
