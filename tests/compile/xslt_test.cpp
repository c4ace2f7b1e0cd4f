#include "base/text_tools.h"
#include "compile/comparison.h"
#include "project/setting.h"
#include "project/xslt.h"
#include "support/suite.h"

#include <deque>

using namespace espalier;

namespace {

constexpr std::string_view listDtd = R"(<!ELEMENT r (head?, g*, v*)> <!ELEMENT head (title, (a | b), v*)>
<!ELEMENT g (title?, v*)> <!ELEMENT title (#PCDATA)> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)> <!ELEMENT v (#PCDATA)>
<!ATTLIST r k CDATA #IMPLIED> <!ATTLIST g k CDATA #IMPLIED n CDATA #IMPLIED> <!ATTLIST v k CDATA #IMPLIED n CDATA #IMPLIED>)";

constexpr std::string_view typedXsd = R"(<xs:element name="r"><xs:complexType><xs:sequence>
<xs:element name="g" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
<xs:element name="rate" type="xs:decimal"/><xs:element name="due" type="xs:dateTime" nillable="true"/>
<xs:element name="kind" type="xs:string" fixed="part"/><xs:element name="size" type="xs:byte" minOccurs="0" maxOccurs="unbounded"/>
</xs:sequence></xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>)";

constexpr std::string_view storeDtd = R"(<!ELEMENT r (order*, client*)> <!ELEMENT client (town?, who)>
<!ELEMENT order (item*)> <!ELEMENT item (#PCDATA)> <!ELEMENT town (#PCDATA)> <!ELEMENT who (#PCDATA)>
<!ATTLIST client id CDATA #REQUIRED> <!ATTLIST item price CDATA #IMPLIED>)";

constexpr std::string_view store = R"(<!DOCTYPE shop [<!ELEMENT shop (client*, order*)> <!ELEMENT client (name, town?)>
<!ELEMENT order (item*)> <!ELEMENT item (#PCDATA)> <!ELEMENT name (#PCDATA)> <!ELEMENT town (#PCDATA)>
<!ATTLIST client id CDATA #REQUIRED> <!ATTLIST item price CDATA #REQUIRED>]>
<shop> <client id="c1"><name>Ash</name> <town>Bath</town></client>
<order><item price="1">hoe</item></order> <order> <item price="10">spade</item> </order> </shop>)";

/// A mapping that needs no chase, with a part of its stylesheet and one of what a run gives.
struct PlainMapping {
    const char* name;
    std::string_view target;
    const char* statements;
    const char* written;
    const char* outcome;
    std::string_view document = test::Setting::shop;
};

const std::vector<PlainMapping> plainMappings{
    {"a loop", listDtd, "rule a { from /shop/client as $c to /r/v[@k = ($c/@id)] = ($c/name) }",
     R"(<xsl:for-each select="shop/client">)", "<v k='c2'>Elm</>"},
    {"groups", listDtd,
     "rule a { from /shop as $s to /r[for $c in $s/client group by $n = $c/name order by $n descending "
     "return g[@k = $n, @n = position(), for $t in $c/town return v = ($t)]] }",
     "<xsl:for-each-group", "<g k='Ash' n='2'><v>Bath</><v>York</></>"},
    {"two keys of which one is missing", listDtd,
     "rule a { from /shop as $s to /r[for $c in $s/client group by $t = $c/town, $n = $c/name return v[@k = $t] = $n] "
     "}",
     "composite=\"yes\"", "<v>Elm</>"},
    {"a join", listDtd, "rule a { from /shop[order/@client = $i, client[@id = $i, name = $n]] to /r/v = $n }",
     R"(<xsl:key name="client-by-id" match="/shop/client")", "<v>Ash</><v>Elm</>"},
    {"a template", listDtd,
     "template person($p) { title = ($p/name), @k = ($p/@id), v = ($p/town) } "
     "rule a { from /shop as $s to /r[g[person(first($s/client))], for $c in $s/client return g[v = \"x\", "
     "person($c)]] }",
     R"(<xsl:template name="person"> <xsl:param name="p"/>)", "<g k='c2'><title>Elm</><v>x</></>"},
    {"functions", listDtd,
     "function twice($x) { $x * 2 } function label($text, $n) { concat(upper-case($text), twice($n)) } "
     "rule a { from /shop//item as $i to /r/v = label($i, $i/@price) }",
     R"(<xsl:function name="my:label">)", "<v>TWINE0.4</>"},
    {"a parameter", listDtd, "param $source = \"it's {a} <b>\" rule a { from /shop to /r[@k = $source] }",
     R"(<xsl:param name="source" select="'it''s {a} &lt;b>'")", "k='it's {a} <b>'"},
    {"text that looks like code", listDtd,
     R"(rule a { from /shop to /r[@k = "{$x}\n\"", v = " ", v = "]]> {{&", v = "_N1", v] })", "<xsl:text> </xsl:text>",
     "<v>]]> {{&</>"},
    {"a key", listDtd,
     "key /r/g (@k) rule a { from /shop/client[name = $n, town = $t] to /r/g[@k = $n, v = $t] } "
     "rule b { from /shop/client[name = $n] to /r/g[@k = $n, title = $n] }",
     "local:by-key", "<g k='Ash'><title>Ash</><v>Bath</><v>York</></>"},
    {"a key that meets two values", listDtd,
     "key /r/g (@k) rule a { from /shop/client[name = $n, town = $t] to /r/g[@k = $n, @n = $t] }", "local:merge",
     "error no-solution"},
    {"two values at the root", listDtd, "rule a { from /shop/client[name = $n] to /r[@k = $n] }", "local:merge",
     "error no-solution"},
    {"identities", listDtd,
     "rule a { from /shop/client[name = $n, @id = $i] to /r/g as new f($n)[v[@k = new h($n), @n = $x] = $x] }",
     "local:new", "<v k='_N1' n='_N2'>_N2</><v k='_N1' n='_N3'>_N3</>"},
    {"what the schema requires", listDtd, "rule a { from /shop/client[name = $n] to /r/head/v = $n }",
     "mode=\"complete\"", "<head><title>_N1</><a>_N2</><v>Ash</>"},
    {"two branches", listDtd,
     "rule a { from /shop as $s to /r/head[a = \"1\"] } rule b { from /shop/order to /r/head/b = \"2\" }",
     "two branches", "error no-solution"},
    {"rounds that lack a child",
     "<!ELEMENT r (k, w?, v)*> <!ELEMENT k (#PCDATA)> <!ELEMENT w (#PCDATA)> <!ELEMENT v (#PCDATA)>",
     "rule a { from /shop/client[name = $n, town? = $t] to /r[k = $n, v = $t] }", "following-sibling::v",
     "<k>Elm</><v>_N1</><k>Ash</><v>York</>"},
    {"no firing", listDtd, "rule a { from /shop/client[name = \"Oak\"] to /r[@k = \"x\", v = \"y\"] }", "<r", "<r></>"},
    {"a value that is no number", listDtd, "rule a { from /shop as $s to /r/v = sum($s/client/name) }",
     "local:converted", "error finding"},
    {"a typed key, a nil and a fixed value", typedXsd,
     "key /r/g (rate) rule a { from /stock/part[rate = $r, code = $c] to /r/g[size = $c, rate = $r] }",
     "mode=\"spelling\"", "<rate>19.0</>", test::Setting::stock},
    {"a value that its type rejects", typedXsd,
     "rule a { from /stock/part[have = $h] to /r/g[rate = $h, size = ($h * 2)] }", "mode=\"check\"",
     "error no-solution", test::Setting::stock},
    {"a placeholder", typedXsd, "rule a { from /stock/part[code = $c] to /r/g/size = $c }", "mode=\"check\"",
     "error finding", test::Setting::stock},
    {"a copy", storeDtd,
     "rule a { from /shop as $s to /r[copy $s] } instead of //name = $n { who = upper-case($n) } instead of "
     "//item[@price = \"10\"] { }",
     "<xsl:element name=\"{local-name()}\">", "<order></><client id='c1'><town>Bath</><who>ASH</>", store},
    {"a copy without a place", storeDtd, "rule a { from /shop as $s to /r[copy $s] }", "mode=\"copy\"",
     "error no-solution", store},
};

} // namespace

class XsltTest : public QObject {
    Q_OBJECT

private slots:
    void plainMappingsNeedNoChase_data()
    {
        QTest::addColumn<std::size_t>("index");
        for (std::size_t i = 0; i < plainMappings.size(); ++i)
            QTest::newRow(plainMappings[i].name) << i;
    }

    void plainMappingsNeedNoChase()
    {
        QFETCH(std::size_t, index);
        const PlainMapping& mapping = plainMappings[index];
        const Project project = m_settings.emplace_back().project(mapping.target, mapping.statements, mapping.document);
        const std::size_t drafted = m_comparison.tally().drafted;
        VERIFY_CONTAINS(m_comparison.add(project, mapping.name), mapping.outcome);
        VERIFY_CONTAINS(collapsed(compileToXslt(project)), mapping.written);
        QCOMPARE(m_comparison.tally().drafted, drafted + 1);
    }

    void theyAgreeWithTheEngine() { QCOMPARE(m_comparison.differencesOn("XSLT"), std::string()); }

    void onlyWhatIsCalledIsCarried()
    {
        const test::Setting setting;
        const std::string stylesheet =
            compileToXslt(setting.project(listDtd, "function unused($x) { $x + 1 } param $batch rule a { from "
                                                   "/shop/client[@id = $i] to /r/v[@k = $batch] = $i }"));
        VERIFY_CONTAINS(stylesheet, R"(<xsl:param name="batch" required="yes")");
        QVERIFY2(stylesheet.find("xsl:function") == std::string::npos, stylesheet.c_str());
        QVERIFY2(std::ranges::count(stylesheet, '\n') < 20, stylesheet.c_str());
    }

    void aSchemaThatGrowsChangesNothing()
    {
        std::string model = "v*";
        std::string others;
        for (int i = 0; i < 200; ++i) {
            model += ", e" + std::to_string(i) + '?';
            others += "<!ELEMENT e" + std::to_string(i) + " (v+)>";
        }
        const auto stylesheetFor = [](const std::string& declarations) {
            const test::Setting setting;
            return compileToXslt(setting.project(declarations + "<!ELEMENT v (#PCDATA)>",
                                                 "rule a { from /shop//name = $n to /r/v = $n }"));
        };
        QCOMPARE(stylesheetFor("<!ELEMENT r (" + model + ")>" + others), stylesheetFor("<!ELEMENT r (v*)>"));
    }

    void aSearchIsRefusedWithItsRule()
    {
        const test::Setting setting;
        const auto refusalOf = [&](std::string_view target, std::string_view rule, Solver solver = Solver::Auto) {
            return test::failureOf([&] { compileToXslt(setting.project(target, rule), solver); });
        };
        const std::string open = refusalOf(listDtd, "rule anywhere { from /shop//name = $n to /r//v = $n }");
        VERIFY_CONTAINS(open, ":5:6: error: XSLT cannot take rule anywhere");
        VERIFY_CONTAINS(open, "--to xquery");
        const std::string_view two = "<!ELEMENT r (v, v)> <!ELEMENT v (#PCDATA)>";
        const std::string_view crowded = "rule crowd { from /shop//name = $n to /r[v = $n, v = $other] }";
        VERIFY_CONTAINS(refusalOf(two, crowded), "rule crowd: its firings compete");
        QCOMPARE(refusalOf(two, crowded, Solver::Chase), std::string("no failure"));
        VERIFY_CONTAINS(refusalOf(two, crowded, Solver::Kernel), "no solver but the chase");
    }

private:
    std::deque<test::Setting> m_settings;
    test::Comparison m_comparison;
};

ESPALIER_SUITE(XsltTest);
#include "xslt_test.moc"
