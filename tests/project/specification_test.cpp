#include "base/text_tools.h"
#include "project/setting.h"
#include "project/specification.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class SpecificationTest : public QObject {
    Q_OBJECT

    static constexpr std::string_view values = "<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)> <!ATTLIST v a CDATA #IMPLIED>";

    static Specification specified(std::string_view target, const std::string& statements)
    {
        return specify(Setting().project(target, statements));
    }

    static std::string lineOf(const Specification::Field& field)
    {
        return joined(
            {field.formula, joined(field.sources, ", "), joined(field.conditions, " and "), joined(field.loops, "; ")},
            " | ");
    }

private slots:
    void spellsTheLastField_data()
    {
        QTest::addColumn<QString>("statements");
        QTest::addColumn<QString>("line");
        const auto row = [](const char* name, const char* statements, const char* line) {
            QTest::newRow(name) << statements << line;
        };
        row("lets", "rule a { from //item[@price = $p] let $d = -$p + 1 where $p > 1 to /r/v = ($d * 2) }",
            "((-item/@price) + 1) * 2 | //item/@price | item/@price > 1 | for each //item");
        row("tests", "rule a { from /shop/client[@id = \"c1\", not(town), name = $n] to /r/v = $n }",
            "client/name | /shop/client/name |  | for each /shop/client[@id = \"c1\", not(town)]");
        row("a join", "rule a { from /shop[order/@client = $c, client[@id = $c, town = $t]] to /r/v = $t }",
            "client/town | /shop/client/town |  | for each /shop/order; for each /shop/client[@id = order/@client, "
            "town]");
        row("namesakes", "rule a { from /shop/client as $a, /shop/client as $b to /r/v = concat($a/name, $b/name) }",
            "concat(client/name, $b/name) | /shop/client/name |  | for each /shop/client; for each $b in /shop/client");
        row("groups",
            "rule a { from /shop to /r[for $c in /shop/client group by $n = $c/name order by $n descending "
            "return v = count($c)] }",
            "count($c) | /shop/client |  | for each /shop/client; in groups with the same client/name; "
            "$c stands for every client of the group; sorted by client/name descending");
        row("a total",
            "rule a { from /shop/order as $o to /r/v = sum(for $i in $o/item where $i != \"hoe\" return $i/@price) }",
            "sum(for each order/item where item != \"hoe\" return item/@price) | /shop/order/item/@price |  | for each "
            "/shop/order");
        row("templates",
            "function f($x) { upper-case($x) } template t($c) { if ($c/town = \"Bath\") then v = f($c/name) }"
            "rule a { from /shop/client as $k to /r[t($k)] }",
            "upper-case(client/name) | /shop/client/name | client/town = \"Bath\" | for each /shop/client");
        row("tokens", "rule a { from /shop/client/@tags has $t to /r/v = $t }",
            "$t | /shop/client/@tags |  | for each /shop/client; for each word $t of client/@tags");
        row("a constant", "rule a { from /shop/client as $c to /r/v[@a = \"x\"] = ($c/town) }",
            "\"x\" |  | v has a value | for each /shop/client");
        row("a null", "rule a { from /shop to /r/v = $x }", "an unknown value, $x |  |  | ");
    }
    void spellsTheLastField()
    {
        QFETCH(QString, statements);
        QFETCH(QString, line);
        QCOMPARE(lineOf(specified(values, statements.toStdString()).fields.back()), line.toStdString());
    }

    void namesLongFormulas()
    {
        std::string rule = "rule a { from //name = $v0";
        for (int i = 1; i <= 40; ++i)
            rule += QString(" let $v%1 = concat($v%2, $v%2)").arg(i).arg(i - 1).toStdString();
        const Specification specification = specified(values, rule + " to /r/v = $v40 }");
        QVERIFY(specification.fields.back().formula.size() <= 400);
        QCOMPARE(specification.fields.back().sources, std::vector<std::string>{"//name"});
        QVERIFY(specification.definitions.at(0).kind == Specification::Definition::Kind::Part);
    }

    void listsARecursiveCopyOnce()
    {
        const Setting setting;
        setting.scratch.write("tree.dtd",
                              "<!ELEMENT r (s | x)*> <!ELEMENT s (t, s*)> <!ELEMENT t (#PCDATA)> <!ELEMENT x EMPTY>");
        const Specification specification =
            specify(Project::fromText("espalier 1 source \"tree.dtd\" root r target \"tree.dtd\" root r\n"
                                      "rule a { from /r as $r to /r[copy $r] } instead of //x { }",
                                      setting.scratch.path("tree.esp")));
        QCOMPARE(specification.fields.size(), 4U);
        QCOMPARE(lineOf(specification.fields.at(2)), "s/t | /r/s/t |  | for each /r/s");
        VERIFY_CONTAINS(specification.fields.at(3).formula, "field by field as for /r/s");
        QCOMPARE(specification.definitions.at(0).name, "instead of //x { }");
        QVERIFY(specification.unfed.empty());
    }

    void listsWhatNothingFeeds()
    {
        const Specification specification = specified(
            "<!ELEMENT r (head, p*, q?)> <!ELEMENT head (a, b?)> <!ELEMENT p (a, (b | c), (d, e)?)> <!ELEMENT q (a)>"
            "<!ATTLIST p id CDATA #REQUIRED n CDATA #REQUIRED> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)>"
            "<!ELEMENT c (#PCDATA)> <!ELEMENT d (#PCDATA)> <!ELEMENT e (#PCDATA)>",
            "rule one { from //name = $n to /r/p[a = $n, d = $n] } rule two { from //town = $t to /r/p/@n = $t }");
        QCOMPARE(joined(specification.unfed, " "), "/r/head/a /r/p/@id /r/p/(b | c) /r/p/e");
    }

    void keepsTextAsText()
    {
        const Specification specification =
            specified(values, "param $p = \"x\" lookup l { \"<i>\" = \"&\" else = \"\" }\n"
                              "rule a { from //item[@price = $n] to /r/v[@a = l($p)] = (-$n) }");
        StringSink page;
        printSpecificationPage(specification, page);
        VERIFY_CONTAINS(page.content(), "<code>l(\"&lt;i&gt;\")</code></td><td>\"&amp;\"</td>");
        StringSink csv;
        printRows(rowsOf(specification), csv, RowFormat::Csv);
        VERIFY_CONTAINS(csv.content(), "\n/r/v,//item/@price,'-item/@price,,for each //item,a,6,value\n");
        VERIFY_CONTAINS(csv.content(), "\n$p,,\"\"\"x\"\", unless a run gives another value\",,,,5,parameter\n");
    }
};

ESPALIER_SUITE(SpecificationTest);
#include "specification_test.moc"
