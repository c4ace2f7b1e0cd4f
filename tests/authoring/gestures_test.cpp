#include "drawing.h"

#include "authoring/findings.h"
#include "authoring/project_files.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;
using Kind = Connection::Kind;

class GesturesTest : public QObject {
    Q_OBJECT

private slots:
    void aFlatRuleStaysFlat()
    {
        Drawing drawing("rule client {\n  from /shop/customer[name = $name]\n  to   /report/client[name = $name]\n}");
        drawing.connect("customer/city", "client/address/town");
        QCOMPARE(drawing.statements(), "rule client {\n"
                                       "  from /shop/customer[name = $name, city? = $city]\n"
                                       "  to   /report/client[name = $name, address?/town = $city]\n"
                                       "}");
    }

    void namesARecordOnlyIfNothingElseCountsIt()
    {
        Drawing drawing("rule r { from /shop/order[total = $total] to /report/sale[amount = $total] }");
        drawing.connect("order/item/count", "sale/line/quantity");
        VERIFY_CONTAINS(drawing.text(), "item? as $item[count? = $count]");
        drawing.connect("order/item/product", "sale/line/article");
        VERIFY_CONTAINS(drawing.text(), "item?[count? = $count, product = $product]");
    }

    void keepsDistinctAndAllow()
    {
        Drawing drawing("allow placeholder  /report/title # meant\n"
                        "rule r { from distinct /shop/customer[name = $n] to /report/client[name = $n] }");
        drawing.connect("customer/city", "client/address/town");
        VERIFY_CONTAINS(drawing.text(),
                        "allow placeholder  /report/title # meant\nrule r { from distinct /shop/customer[");
        QCOMPARE(drawing.solution(), "client(Ann address(Oslo)) client(Bob) client(Cy address(Oslo))");
    }

    void deletingARecordsLineMakesTheRuleDistinct()
    {
        Drawing drawing("rule r { from /shop/customer[name = $name] to /report/client[name = $name] }");
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Record, "/report/client")));
        VERIFY_CONTAINS(drawing.text(), "from distinct /shop/customer[name = $name]");
        QCOMPARE(drawing.solution(), "client(Ann) client(Bob) client(Cy)");
        drawing.connect("customer", "client");
        QCOMPARE(drawing.solution(), "client(Ann) client(Bob) client(Cy) client(Cy)");
    }

    void allowsFindingsAndRenamesTheirPaths()
    {
        Drawing drawing("rule r { from /shop/owner = $o to /report/title = $o }");
        drawing.apply(allow(drawing.project(), {{Finding::Kind::Placeholder, "/p:report/p:client/p:name"},
                                                {Finding::Kind::Unconverted, "/shop/customer/name"}}));
        QCOMPARE(drawing.errors(), "");
        drawing.apply(allow(drawing.project(), {{Finding::Kind::Placeholder, "/report/client/@key"}}));
        drawing.apply(renameNode(drawing.project(), Side::Target, "/report/client/name", "label"));
        drawing.apply(renameNode(drawing.project(), Side::Source, "/shop/customer", "buyer"));
        QCOMPARE(drawing.statements(), "allow placeholder /report/client/label\nallow unconverted /shop/buyer/name\n"
                                       "allow placeholder /report/client/@key\n"
                                       "rule r { from /shop/owner = $o to /report/title = $o }");
    }

    void keepsLayoutAndComments()
    {
        Drawing drawing("# Clients.\n"
                        "rule clients {   # mine\n"
                        "\tfrom /shop/customer[\n"
                        "\t\tname=$n   # in full\n"
                        "\t]\n"
                        "\tto /report/client[ name=$n ]\n"
                        "}  # done\n");
        const Change change = connectNodes(drawing.project(), "/shop/customer/@id", "/report/client/@key");
        QCOMPARE(change.title.str(), "Connect @id to @key");
        drawing.apply(change);
        QCOMPARE(drawing.statements(), "# Clients.\n"
                                       "rule clients {   # mine\n"
                                       "\tfrom /shop/customer[\n"
                                       "\t\tname=$n,   # in full\n"
                                       "\t\t@id = $id\n"
                                       "\t]\n"
                                       "\tto /report/client[ name=$n, @key = $id ]\n"
                                       "}  # done");
    }

    void keepsWindowsLineEnds()
    {
        const Drawing files;
        schema::SchemaStore schemas;
        const CheckedProject project("espalier 1\r\nsource \"source.dtd\"\r\ntarget \"target.dtd\"\r\n",
                                     files.project().file(), schemas);
        const Change change = connectNodes(project, "/shop/customer/name", "/report/client/name");
        QVERIFY(!change.edits.empty());
        for (const Edit& edit : change.edits)
            QCOMPARE(std::ranges::count(edit.replacement, '\r'), std::ranges::count(edit.replacement, '\n'));
    }

    void deletingAConnectionTakesBackWhatItAdded()
    {
        Drawing drawing;
        const std::string empty = drawing.text();
        drawing.connect("customer/name", "client/name");
        const std::string withName = drawing.text();
        drawing.connect("customer/phone", "client/tel");
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Value, "/report/client/tel")));
        QCOMPARE(drawing.text(), withName);
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Value, "/report/client/name")));
        QCOMPARE(drawing.solution(), "client(_N1) client(_N2) client(_N3) client(_N4)");
        drawing.apply(removeConnection(drawing.project(), drawing.connection(Kind::Record, "/report/client")));
        QCOMPARE(drawing.text(), empty);
    }

    void reroutesEitherEnd()
    {
        Drawing drawing;
        drawing.connect("customer/name", "client/name");
        drawing.apply(reroute(drawing.project(), drawing.connection(Kind::Value, "/report/client/name"), Side::Source,
                              "/shop/customer/name", "/shop/customer/@id"));
        drawing.apply(reroute(drawing.project(), drawing.connection(Kind::Value, "/report/client/name"), Side::Target,
                              "/report/client/name", "/report/client/@key"));
        VERIFY_CONTAINS(drawing.text(), "to   /report/client/@key = ($customer/@id)\n");
    }

    void textStaysText()
    {
        Drawing drawing;
        drawing.connect("customer/name", "client/name");
        drawing.apply(setConstant(drawing.project(), "/report/client/@key", "a \"b\" \\ # $c\n]"));
        QCOMPARE(drawing.errors(), "");
        VERIFY_CONTAINS(drawing.text(), "@key = \"a \\\"b\\\" \\\\ # $c\\n]\"");
    }

    void formulasComeBackAsTheyWereSet()
    {
        Drawing drawing;
        const Formula formula{R"(concat($1, " of ", $2))", {"/shop/customer/name", "/shop/customer/city"}};
        drawing.apply(setFormula(drawing.project(), "/report/client/name", formula));
        QVERIFY(formulaOf(drawing.project(), "/report/client/name") == formula);
        const Formula twice{"$1 * 2", {"/shop/order/total"}};
        drawing.apply(setFormula(drawing.project(), "/report/sale/amount", twice));
        QVERIFY(formulaOf(drawing.project(), "/report/sale/amount") == twice);
        QCOMPARE(drawing.errors(), "");
    }

    void groupsAndDependencies()
    {
        Drawing drawing;
        drawing.groupBy("client/name");
        drawing.groupBy("client/@key");
        drawing.apply(setDependency(drawing.project(), "/report/sale/amount", {"/report/sale/buyer"}));
        QCOMPARE(drawing.statements(),
                 "key /report/client (name, @key)\ndependency /report/sale/amount = amount-of(buyer)");
        drawing.apply(ungroup(drawing.project(), "/report/client/name"));
        drawing.apply(setDependency(drawing.project(), "/report/sale/amount", {}));
        QCOMPARE(drawing.statements(), "key /report/client (@key)");
    }

    void refusesWithAReason()
    {
        const Drawing drawing;
        const CheckedProject& project = drawing.project();
        VERIFY_CONTAINS(connectNodes(project, "/shop/customer", "/report/client/name").refusal.str(),
                        "customer has no value");
        VERIFY_CONTAINS(connectNodes(project, "/shop/nobody", "/report/title").refusal.str(), "has no /shop/nobody");
        VERIFY_CONTAINS(groupBy(project, "/report/title").refusal.str(), "nothing to group");
        VERIFY_CONTAINS(setFormula(project, "/report/title", {"concatt($1)", {"/shop/owner"}}).refusal.str(),
                        "did you mean concat?");
        VERIFY_CONTAINS(setFormula(project, "/report/title", {"1) or (2"}).refusal.str(), "has not opened");
        QVERIFY(addFilter(project, "/shop/customer/name", Comparison::Matches, "(").isRefused());
        VERIFY_CONTAINS(addRule(Drawing("rule {").project()).refusal.str(), "line 5 has a syntax error");
    }

    void renamingANodeFollowsItsDeclaration()
    {
        Drawing drawing(
            "key /report/client (name)\n"
            "rule r { from /shop/customer/name = $name to /report[client/name = $name, place/resident/name = $name] }");
        drawing.apply(renameNode(drawing.project(), Side::Target, "/report/client/name", "label"));
        QCOMPARE(drawing.statements(), "key /report/client (label)\n"
                                       "rule r { from /shop/customer/name = $name to /report[client/label = $name, "
                                       "place/resident/label = $name] }");
    }

    void pathsFollowTheProject()
    {
        const Drawing drawing;
        const Change change = relocate(drawing.project(), drawing.project().file().parent_path() / "sub" / "moved.esp");
        VERIFY_CONTAINS(applied(drawing.text(), change.edits), "source \"../source.dtd\"\ntarget \"../target.dtd\"");
    }
};

ESPALIER_SUITE(GesturesTest);
#include "gestures_test.moc"
