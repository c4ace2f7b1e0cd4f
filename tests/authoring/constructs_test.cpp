#include "drawing.h"

#include "authoring/findings.h"
#include "authoring/project_files.h"
#include "authoring/rule_editor.h"
#include "base/text_tools.h"
#include "sketch/pattern_diagram.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;

namespace {

constexpr std::string_view clientsWithALoop = "rule clients { from /shop/customer as $c[name = $n] to "
                                              "/report/client[name = $n, for $p in $c/phone return tel = $p] }";

/// A line for each, with the text that a click on it marks.
std::string writtenLines(const Drawing& drawing)
{
    const std::array kinds{"value",    "record", "join",  "invented", "constant",
                           "function", "filter", "group", "copy",     "drop"};
    std::string lines;
    for (const Connection& each : connectionsOf(drawing.project())) {
        if (each.isWritten)
            lines += kinds.at(static_cast<std::size_t>(each.kind)) + (' ' + joined(each.sources, " ")) + " > " +
                     joined(each.targets, " ") + ": " +
                     std::string(drawing.project().syntax().slice(each.ranges.front())) + '\n';
    }
    return lines;
}

std::string unfedOf(const Drawing& drawing)
{
    return joined(Marker(drawing.project(), Side::Target).unfed(), " ");
}

} // namespace

/// Loops, paths, conditions, templates and copies are shown on the canvas, and left alone by gestures elsewhere.
class ConstructsTest : public QObject {
    Q_OBJECT

private slots:
    void drawsLoopsTotalsConditionsAndTemplates()
    {
        const Drawing drawing(R"(param $batch
            template person($p) { name = ($p/name) }
            rule r { from /shop as $shop to /report[title = sum($shop/order/total),
              for $c in $shop/customer where $c/city = "Oslo" return client[@key = $batch, person($c),
                if (exists($c/phone)) then tel = first($c/(phone|note)) else remark = "none"],
              for $o in $shop/order group by $by = $o/@by return sale/buyer = $by] })");
        QCOMPARE(drawing.errors(), "");
        QCOMPARE(writtenLines(drawing), R"(function /shop/order/total > /report/title: title = sum($shop/order/total)
filter /shop/customer/city > /report/client: $c/city = "Oslo"
record /shop/customer > /report/client: for $c in $shop/customer
constant  > /report/client/@key: @key = $batch
value /shop/customer/name > /report/client/name: name = ($p/name)
filter  > /report/client/tel: (exists($c/phone))
function /shop/customer/phone /shop/customer/note > /report/client/tel: tel = first($c/(phone|note))
filter /shop/customer/phone > /report/client/remark: (exists($c/phone))
constant  > /report/client/remark: remark = "none"
group /shop/order > /report/sale: group by $by = $o/@by
value /shop/order/@by > /report/sale/buyer: buyer = $by
)");
        QCOMPARE(unfedOf(drawing), "");
    }

    void marksWhatALoopLeavesUnfed()
    {
        const Drawing drawing(
            "rule r { from /shop to /report[for $c in /shop/customer return client/@key = ($c/@id)] }");
        QCOMPARE(unfedOf(drawing), "/report/client/name");
    }

    void aCopyIsOneLineAndFeedsAllUnderIt()
    {
        const std::string part = "<!ELEMENT name (#PCDATA)> <!ELEMENT part (name, part*)>";
        Drawing drawing("<!ELEMENT a (part, old?)> <!ELEMENT old EMPTY>" + part, "<!ELEMENT b (part)>" + part,
                        "<a><part><name>x</name></part><old/></a>", "rule r { from /a as $a to /b[copy $a] }\n");
        QCOMPARE(writtenLines(drawing), "copy /a > /b: copy $a\n");
        QCOMPARE(unfedOf(drawing), "");
        VERIFY_CONTAINS(connectNodes(drawing.project(), "/a/part/name", "/b/part/name").refusal.str(),
                        "a copy does this already");

        drawing.apply(addOfferedLine(drawing.project(), offeredLine(drawing.project().diagnostics().at(0)).value()));
        QVERIFY(drawing.project().diagnostics().empty());
        QCOMPARE(drawing.solution(), "part(x)");
    }

    void drawsWhatACopyRenamesMovesAndDropsAtEachPlace()
    {
        const std::string exceptions = R"(instead of //zip = $z { post/code = $z }
            instead of //fax { }
            instead of //site[@id = $i]/note = $n { remark = concat($i, $n) }
            instead of //site/@old { }
            instead of //branch as $b { sub[copy $b] }
)";
        Drawing drawing(
            "<!ELEMENT a (site, branch?)> <!ELEMENT branch (site, branch?)> <!ELEMENT site (zip, fax?, note?)>"
            "<!ATTLIST site id CDATA #IMPLIED old CDATA #IMPLIED>"
            "<!ELEMENT zip (#PCDATA)> <!ELEMENT fax (#PCDATA)> <!ELEMENT note (#PCDATA)>",
            "<!ELEMENT b (site, sub?)> <!ELEMENT sub (site, sub?)> <!ELEMENT site (post, remark?)>"
            "<!ATTLIST site id CDATA #IMPLIED>"
            "<!ELEMENT post (code)> <!ELEMENT code (#PCDATA)> <!ELEMENT remark (#PCDATA)>",
            "<a><site><zip>1</zip></site></a>", "rule r { from /a as $a to /b[copy $a] }\n" + exceptions);
        QCOMPARE(drawing.errors(), "");
        const std::string lines = writtenLines(drawing);
        for (const char* line :
             {"value /a/site/zip > /b/site/post/code: code = $z\n", "drop /a/site/fax > : instead of //fax { }\n",
              "drop /a/site/@old > : ", "copy /a/branch > /b/sub: copy $b\n",
              "value /a/branch/site/zip > /b/sub/site/post/code: ", "drop /a/branch/site/fax > : ",
              "function /a/branch/site/@id /a/branch/site/note > /b/sub/site/remark: "})
            VERIFY_CONTAINS(lines, line);
        QVERIFY(lines.find("drop /a/site/zip") == std::string::npos);

        drawing.filter("site/zip", Comparison::Equal, "1");
        VERIFY_CONTAINS(drawing.text(), exceptions);
    }

    void addsFieldsAndListsBesideALoop()
    {
        Drawing drawing(clientsWithALoop);
        drawing.connect("customer/city", "client/address/town");
        QCOMPARE(drawing.project().ruleNames().size(), 1U);
        drawing.connect("customer/note", "client/remark");
        QCOMPARE(drawing.solution(), "client(Ann address(Oslo) 11 12 x y) client(Bob) client(Cy address(Oslo) 31) "
                                     "client(Cy address(Oslo) 41)");
    }

    void refusesToChangeWhatItCannotDraw()
    {
        const Drawing drawing(clientsWithALoop);
        const CheckedProject& project = drawing.project();

        for (const Change& change : std::initializer_list<Change>{

                 addFilter(project, "/shop/customer/note", Comparison::Equal, "x"),
                 RuleEditor(project, "clients").removeNode({Side::Target, 2}),
                 RuleEditor(project, "clients").setAlias({Side::Source, 2}, "")})
            VERIFY_CONTAINS(change.refusal.str(), "change it in the text");
    }

    void keepsAndRenamesAVariableThatOnlyAConstructUses()
    {
        Drawing drawing("rule r { from /shop/customer[name = $n] order by $n\n"
                        "  to /report/client[name = $n, if ($n = \"Bob\") then remark = $n] }");
        drawing.apply(
            removeConnection(drawing.project(), drawing.connection(Connection::Kind::Value, "/report/client/name")));
        drawing.apply(RuleEditor(drawing.project(), "r").setValue({Side::Source, 3}, "$who"));
        QCOMPARE(collapsed(drawing.statements()), "rule r { from /shop/customer[name = $who] order by $who "
                                                  "to /report/client[if ($who = \"Bob\") then remark = $who] }");
    }

    void aNewVariableIsNoParameter()
    {
        Drawing drawing("param $name = \"Ann\"\n");
        drawing.connect("customer/name", "client/name");
        QCOMPARE(drawing.solution(), "client(Ann) client(Bob) client(Cy) client(Cy)");
    }

    void renamesANodeInEveryPath()
    {
        const std::string rule = "template t($p) { remark = ($p/city) }\n"
                                 "rule r { from /shop/customer as $c where exists($c/(city|note)) to /report/client[\n"
                                 "  name = concat($c/city, $c/city, \"city\"), t($c)] }\n";
        const Drawing drawing(rule);
        const Change change = renameNode(drawing.project(), Side::Source, "/shop/customer/city", "ort");
        VERIFY_CONTAINS(applied(drawing.text(), change.edits),
                        QString::fromStdString(rule).replace("/city", "/ort").replace("(city", "(ort").toStdString());
    }

    void renamesANodeInWhatNothingCalls()
    {
        const std::string unused =
            "template t($p) { for $c in $p/customer[city = \"city\"] return client/name = ($c/name) }\n"
            "function f($p) { concat($p/(city|note), $p/@id) }\n";
        const Drawing drawing(unused);
        const auto renamed = [&](Side side, const NodePath& node) {
            return applied(drawing.text(), renameNode(drawing.project(), side, node, "x").edits);
        };
        VERIFY_CONTAINS(renamed(Side::Source, "/shop/customer/city"), "customer[x = \"city\"]");
        VERIFY_CONTAINS(renamed(Side::Source, "/shop/customer/city"), "$p/(x|note)");
        VERIFY_CONTAINS(renamed(Side::Target, "/report/client/name"), "client/x = ($c/name)");
    }

    void leavesANameThatMayMeanAnotherNode()
    {
        const Drawing drawing("<!ELEMENT a (p, q)> <!ELEMENT p EMPTY> <!ELEMENT q EMPTY>"
                              "<!ATTLIST p id CDATA #IMPLIED> <!ATTLIST q id CDATA #IMPLIED>",
                              "<!ELEMENT b (#PCDATA)>", "<a><p/><q/></a>",
                              "function f($n) { concat($n/p/@id, $n/q/@id, $n/@id) }\n");
        const Change change = renameNode(drawing.project(), Side::Source, "/a/p/@id", "no");
        VERIFY_CONTAINS(applied(drawing.text(), change.edits), "concat($n/p/@no, $n/q/@id, $n/@id)");
        VERIFY_CONTAINS(change.hint.str(), "may mean another @id");
    }

    void fileGesturesKeepLocationsAndTests()
    {
        schema::SchemaStore schemas;
        const CheckedProject project("espalier 1\ntarget \"a.xsd\" location \"urn:a\"\n"
                                     "test t { input \"in.xml\" expect \"out.xml\" }\n",
                                     "/projects/p.esp", schemas);
        const std::string& before = project.syntax().text;
        VERIFY_CONTAINS(applied(before, setSchema(project, Side::Target, "/projects/b.xsd").edits),
                        "target \"b.xsd\" location \"urn:a\"");
        VERIFY_CONTAINS(applied(before, relocate(project, "/projects/new/p.esp").edits),
                        "input \"../in.xml\" expect \"../out.xml\"");
    }

    void theDiagramShowsConstructsAsText()
    {
        const Drawing drawing("param $batch\nrule r { from /shop/customer as $c order by $c/name\n"
                              "  to /report/client[name = $batch, for $p in $c/phone return tel = $p] }");
        const diagram::Diagram shown = sketch::diagramOfRules(drawing.project(), {"r"}).diagram;
        const std::string listing = sketch::listingOfRules(shown);
        VERIFY_CONTAINS(listing, "for $p in $c/phone return tel = $p");
        VERIFY_CONTAINS(listing, "order by $c/name");
        VERIFY_CONTAINS(listing, "is used -> text");
        QCOMPARE(std::ranges::count(shown.nodes, diagram::Tone::Invented, &diagram::Node::tone), 0);
    }
};

ESPALIER_SUITE(ConstructsTest);
#include "constructs_test.moc"
