#include "compile/comparison.h"
#include "project/explain.h"
#include "project/setting.h"
#include "support/suite.h"

#include <QRegularExpression>

using namespace espalier;

namespace {

/// The items of the report, with $d for the depot, and the statements that they need.
struct WholeJob {
    const char* name;
    const char* items;
    const char* outcome; ///< A part of what the run gives, without the namespace.
    const char* statements = "";
};

const std::vector<WholeJob> wholeJobs{
    {"paths", "for $s in $d/sale return v[@a = ($s/@id), @b = ($s/@client)] = ($s/price * 2)", "<v a='s3'>10</>"},
    {"parameters", "@a = $source, v = $places, v = count($d/sale[tag = $rows])", "a='x'><v>y</><v>2</>",
     "param $source = \"x\" param $places = \"y\" param $rows = \"new\""},
    {"lookups", "for $s in $d/sale return v[@a = size($s/price)] = who($s/@client)", "<v a='small'>two</><v a='?'>one",
     "lookup size { \"5.00\" = \"small\", else = \"?\" } lookup who { \"1\" = \"one\", \"2\" = \"two\" }"},
    {"a lookup without the key", "for $t in $d/sale/tag return v = age($t)", "error finding",
     "lookup age { \"new\" = \"0\" }"},
    {"totals",
     "v = count($d/sale), v = sum($d//price), v = avg($d/sale/price), v = min($d/loan/day), v = max($d//weight), "
     "v = string-join(distinct($d/sale/price), \"+\"), v = last($d/sale/tag), v = first($d/sale)",
     "<v>2024-12-31</><v>2.5</><v>5.0+12</>"},
    {"totals of nothing", "for $l in $d/loan return (g[v = sum($l/price), v = count($l/note), v = max($l/price)])",
     "<g><v>0</><v>0</></>"},
    {"a total of words", "v = sum($d/sale/tag)", "error finding"},
    {"a failure that is received", "v = coalesce(sum($d/sale/tag), parse-number(\"1.5\", \",\"), \"no\")", "<v>no</>"},
    {"a failure in an inner loop", "for $s in $d/sale return g[for $t in $s/tag return v = ($t + 1)]", "error finding"},
    {"an allowed failure", "for $t in $d//tag where $t != \"old\" return v = ($t + 1)", "<v>8</>",
     "allow unconverted /depot/sale/tag"},
    {"a failure at another path", "for $t in $d//tag return v = ($t + 1)", "error finding",
     "allow unconverted /depot/sale/tag"},
    {"several nodes", "for $s in $d/sale return v = ($s/tag)", "error several-nodes"},
    {"several nodes that nothing reads", "for $s in $d/sale return if (count($s/tag) < 2) then v = ($s/tag)",
     "<report><v>new</></>"},
    {"a choice of sequences", "for $s in $d/sale return v = string-join(coalesce($s/tag, $s/note//i), \"/\")",
     "<v>new/7</><v>wait/go</>"},
    {"tokens", "for $t in tokenize(\"a b a\") return v[@a = position()] = $t, v = (tokenize(\"a-b\", \"-\")[2])",
     "<v a='3'>a</><v>b</>"},
    {"distinct members", "for distinct $t in tokenize(\"a b a\") return v = $t", "<v>a</><v>b</></>"},
    {"joins",
     "for $s in $d/sale return g[for $c in $d/client where $c/@no = $s/@client return v = ($c/name)], "
     "for $c in $d/client return v = count($d/*[@client = ($c/@no)])",
     "<v>2</><v>1</><v>0</><g><v>Bo</></>"},
    {"negation",
     "for $d/client[@no = $n, not(town)] return v = $n, for $d/sale[@id = $i, not(tag = \"7\")] return v = $i, "
     "g[for $d/client[@no = $n], $d/part[not(part[name = $x, not(weight)])] return v = $n], "
     "v = count($d/sale[not(note[not(b)])])",
     "<v>2</><v>s2</><v>s3</><v>3</>"},
    {"alternatives", "for $x in $d/(loan | sale) return v[@a = local-name($x)] = ($x/@id)", "</><v a='loan'>l1</>"},
    {"a default of one alternative", "g[units($d/(sale | part))]", "<g><v>1</></>",
     "template units($all) { v = count($all/@unit) }"},
    {"own text", "v = string-join($d//note/text(), \"|\"), for $t in $d//b/text() return v = $t",
     "<v>Ring |, then |.</><v>twice </>"},
    {"groups",
     "for $s in $d/sale group by $p = $s/price return g[@a = $p, @b = position(), for $x in $s return v = ($x/@id)]",
     "<g a='5.0' b='1'><v>s1</><v>s3</></>"},
    {"groups with a missing key",
     "for $s in $d/(sale | loan) let $n = count($s/tag) group by $c = $s/@client where sum($n) > 0 "
     "order by $c descending return v[@a = $c] = sum($n)",
     "<v a='02'>2</><v a='1'>1</><v>1</>"},
    {"groups of groups",
     "for $s in $d/sale group by $c = $s/@client, $day = $s/day group by $day return v[@a = count($c)] = count($s)",
     "<v a='1'>2</><v a='1'>1</>"},
    {"groups of distinct rows", "for distinct $d/sale[day = $day, price = $p] group by $day return v = count($p)",
     "<v>1</><v>1</>"},
    {"groups at starts",
     "for $x in $d/(client | sale | loan) group starting with exists($x/town) or local-name($x) = \"loan\" "
     "return v = count($x)",
     "<v>2</><v>2</><v>3</>"},
    {"order",
     "for $c in $d/client order by $c/town return v = ($c/name), "
     "for $s in $d/sale order by $s/day descending, $s/price return v[@a = position()] = ($s/@id)",
     "<v>Cy</><v>Ada</><v>Bo</><v a='1'>s1</><v a='2'>s3</>"},
    {"nested nodes", "v = string-join($d//part/name, \" \"), for $p in $d//part, $q in $p//name return v = $q",
     "<v>frame tube cap bolt</>"},
    {"a further pattern", "for $s in $d/sale, $w in tokenize(string-join($s/tag, \" \")) return v[@a = ($s/@id)] = $w",
     "<v a='s1'>7</><v a='s3'>new</>"},
    {"written order",
     "v = \"first\", for $s in $d/sale return (v = ($s/@id), for $t in $s/tag return v = $t, v = \"-\")",
     "<v>first</><v>s1</><v>new</><v>7</><v>-</><v>s2</>"},
    {"pairs", "pairs[for $c in $d/client return (k = ($c/name), w = ($c/town))]", "<k>Bo</><k>Cy</><w>Aachen</>"},
    {"too little room", "for $d/sale/price = $p return few = \"x\"", "<few>x</><few>x</></>"},
    {"nulls",
     "@a = $whole, for $c in $d/client return g[@a = $own, @b = $whole, for $t in $c/town return v[@a = $own] = $new]",
     "<g a='_N2' b='_N1'><v a='_N2'>_N3</></><g a='_N4' b='_N1'></>"},
    {"keys across loops",
     "for $s in $d/sale[@client] return g[@a = ($s/@client + 0), v = ($s/@id)], "
     "for $c in $d/client return g[@a = ($c/@no), @b = ($c/name)]",
     "<g a='2' b='Bo'><v>s1</></>", "key /report/g (@a)"},
    {"a clash in a loop", "for $c in $d/client return @a = ($c/name)", "error no-solution"},
    {"own values", "for $c in $d/client return v[place($c/town)]", "<v a='town'>Bonn</><v>_N1</>",
     "template place($t) { . = ($t), @a = \"town\" }"},
    {"text among elements", "note[for $c in $d/client return (b = ($c/name), . = \"; \")]",
     "<note><b>Ada</>; <b>Bo</>; "},
    {"nil", "part[@xsi:nil = \"true\"], part[name = \"x\", weight[@xsi:nil = \"true\"]]",
     "nil='true'></><part><weight"},
    {"a recursive copy", "for $p in $d/part return part[copy $p]", "<part unit='piece'><name>cap</></>"},
    {"a copy with a key", "for $p in $d//part[@code] return part[copy $p], part[@code = \"p3\", part/name = \"nut\"]",
     "<name>bolt</><part><name>nut</>", "key /report/part (@code)"},
    {"IDs at every depth", "item[copy $d/part[1]]", "<item code='p2' unit='m'><name>tube</><item unit='piece'>",
     "instead of //part as $p { item[copy $p] } instead of //weight { }"},
    {"a copy of mixed content", "note[copy $d/sale/note]", "<b>twice <b>and <em>wait</></></>, then <em>go</>.",
     "instead of //i as $i { em[copy $i] }"},
    {"exceptions with a context", "note[copy $d/sale/note]", "twice and wait, then <em>_N1</>",
     "instead of //note/i { em = $unknown } instead of //b[i]/i = $t { . = $t } instead of //b as $b { copy $b }"},
    {"an attribute with a context", "part[copy $d/part[1]]", "<part code='P3' unit='piece'>",
     "instead of //part[name = \"bolt\"]/@code = $c { @code = upper-case($c) }"},
    {"conditions as members",
     "for $is in for $s in $d/sale return $s/price > 6 return v = if($is, \"dear\", \"cheap\")",
     "<v>cheap</><v>dear</>"},
    {"what a wildcard lets in", "extra[copy $d/extra]", "any>thing</>"},
    {"a test with a path from the root", "for $d/client[@no = (/depot/sale[1]/@client), name = $n] return v = $n",
     "<v>Bo</>"},
    {"a node without a place", "note[copy $d/sale/note]", "error no-solution"},
    {"a failure deep in a copy", "part[copy $d/part[1]]", "error finding",
     "instead of //name = $n { name = if($n = \"cap\", $n + 1, $n) }"},
    {"a failure deep in a copy that is allowed", "part[copy $d/part[1]]", "<name>_N1</>",
     "instead of //name = $n { name = if($n = \"cap\", $n + 1, $n) } allow unconverted /depot/part/part/part"},
};

Project projectFor(const std::string& statements, const std::string& afterTarget = {})
{
    return Project::fromText("espalier 1\nsource \"depot.xsd\"\ntarget \"report.xsd\" " + afterTarget +
                                 "\ndocument \"depot.xml\"\n" + statements,
                             ESPALIER_SOURCE_DIR "/tests/compile/jobs/job.esp");
}

std::string reportRule(const std::string& items)
{
    return "rule main { from /depot as $d to /report[" + items + "] }\n";
}

std::string resultOnSaxon(const std::string& query)
{
    test::XQueryBatch batch;
    batch.addOnFile(query, ESPALIER_SOURCE_DIR "/tests/compile/jobs/depot.xml");
    return batch.runOn("Saxon").at(0);
}

} // namespace

class WholeJobsTest : public QObject {
    Q_OBJECT

private slots:
    void runsGiveWhatIsMeant_data()
    {
        QTest::addColumn<std::size_t>("index");
        for (std::size_t index = 0; index < wholeJobs.size(); ++index)
            QTest::newRow(wholeJobs[index].name) << index;
    }

    void runsGiveWhatIsMeant()
    {
        QFETCH(std::size_t, index);
        const WholeJob& job = wholeJobs[index];
        const Project project = projectFor(reportRule(job.items) + job.statements);
        const std::string story = job.name;
        QString outcome;
        const std::string failure =
            test::failureOf([&] { outcome = QString::fromStdString(m_comparison.add(project, story)); });
        QCOMPARE(failure, std::string("no failure"));
        VERIFY_CONTAINS(outcome.remove("{urn:report}").toStdString(), job.outcome);
    }

    void theOutermostLoopTakesAllClauses()
    {
        const std::string rule = "rule main { from /depot/sale as $s[price = $p] order by $p descending "
                                 "to /report/v[@a = position()] = ($p div sum(/depot/sale/price)) }";
        VERIFY_CONTAINS(m_comparison.add(projectFor(rule, "location \"report.xsd\""), "from"), "urn:report report.xsd");
    }

    void theOutermostLoopTestsWithAPathFromTheRoot()
    {
        const std::string rule = "rule main { from /depot/sale[@id = $i, price = (/depot/sale[1]/price), tag = "
                                 "first(/depot//tag)] to /report/v = $i }";
        VERIFY_CONTAINS(m_comparison.add(projectFor(rule), "root path"), "v>s1</><{urn:report}v>s3</></>");
    }

    void agreeWithTheEngineOnSaxon() { QCOMPARE(m_comparison.differencesOn("Saxon"), std::string()); }
    void agreeWithTheEngineOnBaseX() { QCOMPARE(m_comparison.differencesOn("BaseX"), std::string()); }
    void agreeWithTheEngineInXslt() { QCOMPARE(m_comparison.differencesOn("XSLT"), std::string()); }

    void kindsTakeAnySourceSide()
    {
        const std::string rule = "rule main { from /depot/sale as $s[not(note)] order by $s/@id descending "
                                 "to /report/v = count($s/tag) }";
        const std::string result =
            resultOnSaxon(compileToXQuery(projectFor(rule, "location \"r.xsd\""), Solver::Branching));
        VERIFY_CONTAINS(result, "schemaLocation=\"urn:report r.xsd\"");
        VERIFY_CONTAINS(QString::fromStdString(result).remove(QRegularExpression("</?[a-z0-9:]+>")).toStdString(),
                        ">12");
    }

    void parametersAreExternal()
    {
        const std::string query =
            compileToXQuery(projectFor("param $batch param $unit = \"m\" " + reportRule("v = $batch")));
        VERIFY_CONTAINS(query, "declare variable $batch as xs:string external;");
        VERIFY_CONTAINS(query, "declare variable $unit as xs:string external := \"m\";");
    }

    void loopsKeepTheirNames()
    {
        const std::string query = compileToXQuery(projectFor(reportRule("for $c in $d/client return v = ($c/name)")));
        VERIFY_CONTAINS(query, "for $c in $d/*:client");
        QVERIFY(query.find("local:chased") == std::string::npos);
    }

    void aCopyIsOneFunctionForEachContent()
    {
        const QString query =
            QString::fromStdString(compileToXQuery(projectFor(reportRule("g/g/part[copy $d/part[1]]"))));
        QCOMPARE(query.count("declare function local:copy-part"), 1);
    }

    void aSimpleTypeOfAnInstanceIsNotDropped()
    {
        const test::Setting setting;
        const std::string document = R"(<r xmlns:xs="http://www.w3.org/2001/XMLSchema" )"
                                     R"(xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:type="xs:int">5</r>)";
        const Project project = setting.project(R"(<xs:element name="r" type="xs:decimal"/>)",
                                                "rule a { from /r as $r to /r[copy $r] }", document);
        test::XQueryBatch batch;
        batch.addOnFile(compileToXQuery(project), setting.scratch.write("typed.xml", document));
        VERIFY_CONTAINS(batch.runOn("Saxon").at(0), R"(meets xsi:type="xs:int" in /r)");
    }

    void idsAtEveryDepthAreChecked()
    {
        const std::string statements = "instead of //part as $p { item[copy $p] } instead of //weight { } "
                                       "instead of //part[name = \"bolt\"]/@code { @code = \"p2\" }";
        VERIFY_CONTAINS(resultOnSaxon(compileToXQuery(projectFor(reportRule("item[copy $d/part[1]]") + statements))),
                        "two elements have the ID \"p2\"");
    }

    void keysAtEveryDepthAreRefused()
    {
        const Project project =
            projectFor(reportRule("part[copy $d/part[1]]") + "instead of //part as $p { part as new f($p)[copy $p] }");
        const std::string failure = test::failureOf([&] { compileToXQuery(project); });
        VERIFY_CONTAINS(failure, "job.esp:");
        VERIFY_CONTAINS(failure, "XQuery cannot take this copy in rule main");
    }

private:
    test::Comparison m_comparison;
};

ESPALIER_SUITE(WholeJobsTest);
#include "whole_jobs_test.moc"
