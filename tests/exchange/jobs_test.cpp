#include "exchange/examples.h"
#include "project/session.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class JobsTest : public QObject {
    Q_OBJECT

    static constexpr auto lists = R"(<!ELEMENT r (v*, w*, g*)> <!ELEMENT g (v*, w*)> <!ATTLIST g a CDATA #IMPLIED>
<!ELEMENT v (#PCDATA)> <!ELEMENT w (#PCDATA)>)";

    /// Such as "skipped /shop/client 1 at 3", with "; " between them.
    static std::string findingsOf(const std::string& statements)
    {
        const Setting setting;
        std::string all;
        for (const Finding& each : Session().solve(setting.project(lists, statements)).summary.findings) {
            all += (all.empty() ? "" : "; ") + std::string(Finding::kindNames.at(static_cast<std::size_t>(each.kind))) +
                   ' ' + each.path + ' ' + std::to_string(each.count);
            all += each.lines.empty() ? "" : " at " + std::to_string(each.lines.front());
        }
        return all;
    }

    static std::string under(const std::string& items) { return "rule a { from /shop as $s to /r[" + items + "] }"; }

private slots:
    void givesTheExamples_data()
    {
        QTest::addColumn<std::size_t>("index");
        std::size_t index = 0;
        for (const Example& example : jobExamples())
            QTest::newRow(example.name.c_str()) << index++;
    }

    /// A session keeps lineage, so it takes none of the shortcuts of a run.
    void givesTheExamples()
    {
        QFETCH(std::size_t, index);
        const Example example = jobExamples().at(index);
        const Setting setting;
        const Project project = setting.project(example.target, example.statements, example.document);
        const std::string outcome = example.isQuery() ? answersOf(project, "q") : outcomeOf(project);
        QVERIFY2(outcome == example.expected, outcome.c_str());
        Session session;
        const Solution solution = session.solve(project);
        QVERIFY(example.isQuery() || compact(solution.xml) == example.expected);
        for (std::size_t node = 1; node < solution.nodes.size(); ++node)
            QVERIFY2(solution.nodes[node].name == "xsi:type" || !session.origins(node, 5).empty(),
                     solution.nodes[node].name.c_str());
    }

    void tracesAValueToItsLinesAndBack_data()
    {
        QTest::addColumn<QString>("statements");
        QTest::addColumn<QList<int>>("lines");
        const auto row = [](const char* name, const std::string& statements, const QList<int>& lines) {
            QTest::newRow(name) << QString::fromStdString(statements) << lines;
        };
        row("a folded path", under("for $c in $s/client[3] return v = ($c/town)"), {4});
        row("a total", under("v = sum($s/order/item/@price)"), {5, 5, 6});
        row("a total that firings share", "rule a { from /shop/client[2] to /r/v = count(/shop/order) }", {5, 6});
        row("a group", under("for $c in $s/client group by $n = $c/name return v = string-join($c/@id, $n)"), {2, 4});
        row("sorted rows", under("for $c in $s/client order by $c/name descending return v = ($c/@id)"), {3});
        row("a copy",
            "instead of //town = $t { v = $t } instead of //name { } instead of //@id { } instead of //@tags { }\n"
            "rule a { from /shop/client as $c to /r[copy $c] }",
            {2});
    }

    void tracesAValueToItsLinesAndBack()
    {
        QFETCH(QString, statements);
        QFETCH(QList<int>, lines);
        const Setting setting;
        Session session;
        session.solve(setting.project(lists, statements.toStdString()));
        const std::vector<SourceNode> sources = session.origins(1, 1).at(0).sources;
        for (qsizetype i = 0; i < lines.size(); ++i) {
            const SourceNode& source = sources.at(static_cast<std::size_t>(i));
            QCOMPARE(source.where.line, lines[i]);
            QCOMPARE(std::ranges::count(session.destinations(source.number), 1U), 1);
        }
    }

    void reportsWhatIsLostOrMadeUp_data()
    {
        QTest::addColumn<QString>("statements");
        QTest::addColumn<QString>("expected");
        const auto row = [](const char* name, const std::string& statements, const char* expected) {
            QTest::newRow(name) << QString::fromStdString(statements) << expected;
        };
        const std::string towns = "rule a { from /shop/client[town = $t] to /r/v = $t }\n";
        row("skipped by a from", towns, "skipped /shop/client 1 at 3");
        row("skipped by a for", under("for $s//client[@tags has $t] return v = $t"), "skipped /shop/client 1 at 3");
        row("skipped twice is reported once", towns + "rule b { from /shop/client[town = $t] to /r/w = $t }",
            "skipped /shop/client 1 at 3");
        row("taken by a loop", towns + "rule b { from /shop as $s to /r[for $c in $s/client return w = ($c/name)] }",
            "");
        row("only counted elsewhere", towns + "rule b { from /shop as $s to /r/w = count($s/client) }",
            "skipped /shop/client 1 at 3");
        row("left out by a filter", "rule a { from /shop/client[name = \"Ash\", town = $t] to /r/v = $t }", "");
        row("left out by a join", "rule a { from /shop/client[town = $t], /shop/order/item = $t to /r/v = $t }", "");
        row("a path to the values themselves", "rule a { from /shop/client/town = $t to /r/v = $t }", "");

        const std::string both = "rule a { from /shop[client/@id = $c, order/@client = $o] to ";
        row("multiplied", both + "/r[v = $c, w = $o] }",
            "multiplied /shop/client 3 at 2; multiplied /shop/order 2 at 5");
        row("a node for each pair", both + "/r/g[v = $c, w = $o] }", "");
        row("merged by keys", "key /r/v (.) key /r/w (.)\n" + both + "/r[v = $c, w = $o] }", "");
        row("joined lists",
            "rule a { from /shop[client[@id = $c, name = $n], order/@client = $c] to /r[v = $c, w = $n] }", "");

        row("invented", under("for $c in $s/client return v"), "invented /r/v 3");
        row("asked for with new", under("for $c in $s/client return v = new id($c)"), "");

        row("a member of a total", under("v = sum($s/order/item)"), "unconverted /shop/order/item 3 at 5");
        row("a total that is received", under("v = coalesce(sum($s/order/item), 0)"), "");
        row("a total under an if", under("for $o in $s/order return if ($o/@client = \"c2\") then v = max($o/item)"),
            "unconverted /shop/order/item 1 at 6");
        row("a gathered value", under("for $s/client[name = $n, town? = $t] group by $n return v = sum($t)"),
            "unconverted /shop/client/town 2 at 2");
        row("inside a total", under("v = coalesce(count(for $c in $s/client return $c/town + 1), 0)"),
            "unconverted /shop/client/town 2 at 2");
        row("what a loop gives a total", under("v = sum(for $o in $s/order return $o/item)"),
            "unconverted /shop/order/item 3 at 5");
        row("a distinct member of a total", under("v = sum(distinct($s/order/item))"),
            "unconverted /shop/order/item 3 at 5");
        row("the one that was picked", under("v = (last($s/client/town) + 1)"), "unconverted /shop/client/town 1 at 4");
        row("the one that coalesce took", under("for $c in $s/client[2] return v = (coalesce($c/town, $c/name) + 1)"),
            "unconverted /shop/client/name 1 at 3");
        row("a lookup", "lookup l { \"Bath\" = \"B\" }\n" + under("for $c in $s/client return v = l($c/town)"),
            "unconverted /shop/client/town 1 at 4");
        row("a sort key", under("for $c in $s/client order by number($c/town) return v = position()"),
            "unconverted /shop/client/town 2 at 2");
        row("a date", under("v = parse-date($s/client[1]/town, \"[D].[M].[Y]\")"),
            "unconverted /shop/client/town 1 at 2");
    }

    void reportsWhatIsLostOrMadeUp()
    {
        QFETCH(QString, statements);
        QFETCH(QString, expected);
        QCOMPARE(findingsOf(statements.toStdString()), expected.toStdString());
    }

    void countsTheRowsOfEachLoop()
    {
        const Setting setting;
        Session session;
        session.solve(setting.project(
            lists, under("for $c in $s/client group by $n = $c/name return g[for $t in $c/town return v = ($t)]")));
        std::string counts;
        for (const Survivors& stage : session.survivors("a"))
            counts += stage.step + ": " + std::to_string(stage.count) + '\n';
        QCOMPARE(counts, "shop: 1\nfor $c in $s/client: 3\ngroup by $n = $c/name: 2\nfor $t in $c/town: 2\n");
    }

    void aNilThatIsDeniedNeedsAValue()
    {
        constexpr auto weight =
            R"(<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="w" type="xs:decimal" nillable="true"/></xs:sequence></xs:complexType></xs:element>)";
        const Setting setting;
        VERIFY_CONTAINS(outcomeOf(setting.project(weight, R"(rule a { from /shop to /r/w[@xsi:nil = "false"] })")),
                        "allow placeholder /r/w");
        VERIFY_CONTAINS(outcomeOf(setting.project(weight, R"(rule a { from /shop to /r/w[@xsi:nil = "true"] })")),
                        R"(<w xsi:nil="true"/>)");
    }

    void warnsAndStopsOnlyIfStrict()
    {
        const Setting setting;
        const Project project = setting.project(lists, "rule a { from /shop/client[town = $t] to /r/v = $t }");
        std::string heard;
        QCOMPARE(outcomeOf(project, {}, {.onDiagnostic = [&](const Diagnostic& each) { heard += describe(each); }}),
                 "<r><v>Bath</v><v>York</v></r>");
        VERIFY_CONTAINS(heard,
                        "warning: rule a skips one /shop/client, as it has no town; to take them too, write town?");
        VERIFY_CONTAINS(outcomeOf(project, {.isStrict = true}), "exit 5");
        QVERIFY(outcomeOf(project, {.allowed = {{Finding::Kind::Skipped}}, .isStrict = true}).starts_with("<r>"));
    }

    void namesAMistakeAndItsMend_data()
    {
        QTest::addColumn<QString>("statements");
        QTest::addColumn<QStringList>("parts");
        const auto row = [](const char* name, const std::string& statements, const QStringList& parts) {
            QTest::newRow(name) << QString::fromStdString(statements) << parts;
        };
        row("several nodes", under("v = ($s/client/town)"),
            {"exit 1", "shop.xml:2", "shop.xml:4", "first($s/client/town)"});
        row("several nodes that coalesce receives", under("v = coalesce($s/client/town, \"\")"),
            {"exit 1", "shop.xml:4"});
        row("several nodes in a filter", under("for $o in $s/order where $o/item = \"x\" return v = 1"),
            {"exit 1", "shop.xml:5"});
        row("several nodes to copy", under("v[copy $s/client/name]"), {"exit 1", "shop.xml:3"});
        row("several nodes to copy under a ?", under("for $o in $s/order return v?[copy $o/item]"),
            {"exit 1", "shop.xml:5"});
        row("a group for one value", under("for $c in $s/client group by $n = $c/name return v = ($c/@id)"),
            {"a whole group"});
        row("a name after the brackets", "rule a { from /shop[client] as $s to /r }", {"before the brackets"});
        row("a function of XPath", under("v = count(distinct-values($s/client/name))"), {"did you mean distinct?"});
        row("an exception that fits nowhere", "instead of //name = $n { nam = $n }" + under("copy $s/client[1]"),
            {"exit 1", "has no child nam"});
        row("a path without parentheses", under("g/@a = $s/client"), {"write ($s/client)"});
        row("arithmetic on a path without parentheses", under("v = $s/client/@id + 1"), {"in parentheses"});
        row("a counter as in XQuery", under("for $c at $i in $s/client return v = $i"), {"position()"});
        row("arithmetic without parentheses", under("v = count($s) * 2"), {"in parentheses"});
        row("a slash for div", under("v = (count($s) / 2)"), {"write div"});
        row("a step under a value", under("for $s/client/name = $n return v = ($n/x)"), {"this is a value"});
        row("position in a where", under("for $c in $s/client where position() = 1 return v = 1"),
            {"only after its clauses"});
        row("recursion through another", "function f($x) { g($x) } function g($x) { f($x) }" + under("v = f(1)"),
            {"f calls itself through g"});
        row("a variable from outside a template", "template t() { v = ($s/client) }" + under("t()"),
            {"make it a parameter"});
        row("a template as a value", "template t() { v }" + under("v = t()"), {"t is a template"});
        row("no value for a parameter", "param $p " + under("v = $p"), {"--param p=VALUE"});
        row("no place", under("copy $s"), {"exit 3", "shop.xml:2", "instead of //shop/client { }"});
        row("an exception that copies what is above", "instead of //client { copy (/shop) }" + under("copy $s"),
            {"can copy only the node"});
        row("a total in a query", under("v") + "query q { select $v from /r/v = $v where count(/r/v) > 1 }",
            {"a query has only patterns"});
        row("a loop for kinds", under("for $c in $s/client return v = \"a\" + w"),
            {"exit 4", "p.esp:5", "a loop inside rule a"});
    }

    void namesAMistakeAndItsMend()
    {
        QFETCH(QString, statements);
        QFETCH(QStringList, parts);
        const Setting setting;
        const std::string outcome =
            outcomeOf(setting.project(lists, statements.toStdString()),
                      {.solver = statements.contains(" + w") ? Solver::Branching : Solver::Auto});
        for (const QString& part : parts)
            VERIFY_CONTAINS(outcome, part.toStdString());
    }
};

ESPALIER_SUITE(JobsTest);
#include "jobs_test.moc"
