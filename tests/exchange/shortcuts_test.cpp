#include "project/explain.h"
#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

/// Each shortcut of the planner, where it must be taken and where it would be wrong.
class ShortcutsTest : public QObject {
    Q_OBJECT

    static constexpr auto values = "<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)>";
    static constexpr auto groups = R"(<!ELEMENT r (g*)> <!ELEMENT g (t?, h*)> <!ATTLIST g k CDATA #IMPLIED>
        <!ELEMENT h (v*)> <!ATTLIST h k CDATA #IMPLIED> <!ELEMENT t (#PCDATA)> <!ELEMENT v (#PCDATA)>)";

    static bool planHas(const Project& project, std::string_view part)
    {
        std::string statements = compileToSql(project);
        for (const std::string& rule : project.ruleNames())
            statements += compileToSql(project, rule);
        return statements.find(part) != std::string::npos;
    }

private slots:
    void findsChildrenWithoutAnIndexAndAddsThemWithoutATableOfFirings()
    {
        const Setting setting;
        const Project project = setting.project(values, "rule a { from /shop/order/item as $i = $v to /r/v = $v }");
        QVERIFY(!planHas(project, "CREATE INDEX") && !planHas(project, "rule$a"));
        StringSink sink;
        QCOMPARE(run(project, sink).firings, std::vector<std::size_t>{3});
        QCOMPARE(compact(sink.content()), "<r><v>hoe</v><v>twine</v><v>spade</v></r>");
    }

    void insertsStraightFromTheJoin()
    {
        constexpr auto twoLists = "<!ELEMENT r (v*, w*)> <!ELEMENT v (#PCDATA)> <!ELEMENT w (#PCDATA)>";
        const std::string names = "rule a { from /shop/client as $c/name = $v to /r/v = $v }\n";
        const Setting setting;

        const Project alone = setting.project(values, names + "query q { select $v from /r/v = $v }");
        QCOMPARE(outcomeOf(alone), "<r><v>Ash</v><v>Elm</v><v>Ash</v></r>");
        QCOMPARE(answersOf(alone, "q"), "Ash;Elm");

        const Project shared = setting.project(values, names + "rule b { from /shop/order as $o to /r/v = \"o\" }");
        QCOMPARE(outcomeOf(shared), "<r><v>Ash</v><v>Elm</v><v>Ash</v><v>o</v><v>o</v></r>");

        const Project keyed = setting.project(values, names + "key /r/v (.)");
        QCOMPARE(outcomeOf(keyed), "<r><v>Ash</v><v>Elm</v></r>");

        const Project besideNull = setting.project(twoLists, names + "rule b { from /shop to /r/w }",
                                                   "<shop><client id='c'><name>_N1</name></client></shop>");
        QCOMPARE(outcomeOf(besideNull), "<r><v>_N1</v><w>_N2</w></r>");

        const Project quoting = setting.project(
            values, "rule a { from /shop/client as $c/name = $n where $n != \"' OR ''='\" to /r/v = \"'); --\\n?1\" }",
            "<shop><client id='c'><name>' OR ''='</name></client><client id='d'><name/></client></shop>");
        QCOMPARE(outcomeOf(quoting), "<r><v>'); --\n?1</v></r>");
    }

    void completesOnlyWhatSomeRuleMayLeaveOut()
    {
        constexpr auto pairs = "<!ELEMENT r (p*)> <!ELEMENT p (n, t)> <!ELEMENT n (#PCDATA)> <!ELEMENT t (#PCDATA)>";
        const std::string full =
            "rule a { from /shop/client[@id = \"c1\", name = $n, town = $t] to /r/p[n = $n, t = $t] }";
        const Setting setting;
        QVERIFY(!planHas(setting.project(pairs, full), "last_id"));
        QCOMPARE(outcomeOf(setting.project(pairs, full + "rule b { from /shop to /r/p[n = \"x\"] }")),
                 "<r><p><n>Ash</n><t>Bath</t></p><p><n>x</n><t>_N1</t></p></r>");
        // Here the schema itself can add the parent.
        QCOMPARE(outcomeOf(setting.project("<!ELEMENT r (p+)> <!ELEMENT p (n, t)> <!ELEMENT n (#PCDATA)> "
                                           "<!ELEMENT t (#PCDATA)>",
                                           full, "<shop/>")),
                 "<r><p><n>_N1</n><t>_N2</t></p></r>");
    }

    void numbersFiringsThatNoOneNodeOrders()
    {
        const Setting setting;
        const Project project =
            setting.project(values, "rule a { from /shop[client as $c [town = $v], order as $o] to /r/v = $v }");
        QVERIFY(planHas(project, "rule$a"));
        QCOMPARE(outcomeOf(project), "<r><v>Bath</v><v>Bath</v><v>York</v><v>York</v></r>");
    }

    void takesAnIdButNoOtherValueToSingleOutAMatch()
    {
        const Setting setting;
        const Project byId =
            setting.project(values, "rule a { from distinct //client[@id = $i, name = $v] to /r/v = $v }");
        QVERIFY(!planHas(byId, "rule$a$matches"));
        QCOMPARE(outcomeOf(byId), "<r><v>Ash</v><v>Elm</v><v>Ash</v></r>");

        const Project byReference =
            setting.project(values, "rule a { from distinct //order/@client = $v to /r/v = $v }",
                            "<shop><client id='c'><name/></client><order client='c'><item price='1'/></order>"
                            "<order client='c'><item price='1'/></order></shop>");
        QCOMPARE(outcomeOf(byReference), "<r><v>c</v></r>");
    }

    void aLenientReadingLetsNoRepeatedIdThrough()
    {
        const Setting setting;
        const Project project =
            setting.project(values, "rule a { from //client/@id = $v to /r/v = $v }",
                            "<shop><client id='c'><name/></client><client id='c'><name/></client></shop>");
        QCOMPARE(outcomeOf(project, {.reading = {.lenient = true}}), "<r><v>c</v></r>");
    }

    void climbsFromAKnownValueAndKeepsDocumentOrder()
    {
        const Setting setting;
        const Project project = setting.project(
            values, "rule a { from /shop[client/name = $n, order/item[@unit = $n] = $v] to /r/v = $v }",
            "<shop><client id='a'><name>m</name></client><client id='b'><name>kg</name></client>"
            "<order client='a'><item price='1' unit='kg'>salt</item><item price='1' unit='m'>twine</item></order>"
            "<order client='b'><item price='1'>hoe</item><item price='1' unit='m'>wire</item></order></shop>");
        QVERIFY(!planHas(project, "shortcut") && planHas(project, "item (unit)"));
        QCOMPARE(outcomeOf(project), "<r><v>twine</v><v>wire</v><v>salt</v></r>");
    }

    void doesNotClimbThroughWhatCouldTurnManyRowsDown()
    {
        const Setting setting;
        for (const std::string order : {"order[@client = \"c1\"]", "order[1]"}) {
            QVERIFY(planHas(setting.project(values, "rule a { from /shop[client/name = $n, " + order +
                                                        "/item[@unit = $n] = $v] to /r/v = $v }"),
                            "shortcut"));
        }
        setting.scratch.write("shared.dtd", "<!ELEMENT s (a*, b*)> <!ELEMENT a (i*)> <!ELEMENT b (i*)> "
                                            "<!ELEMENT i (#PCDATA)> <!ATTLIST i k CDATA #REQUIRED>");
        const auto shared = setting.scratch.write(
            "shared.esp",
            "espalier 1\nsource \"shared.dtd\" root s\n"
            "target \"target.dtd\" root r\nrule a { from /s[a/i/@k = $k, b/i[@k = $k] = $v] to /r/v = $v }");
        QVERIFY(planHas(Project::open(shared), "shortcut"));
    }

    void findsPlaceholdersBesideRowsFromTheJoin()
    {
        const Setting setting;
        const Project project = setting.project(
            "<!ELEMENT r (p*)> <!ATTLIST r d (x | y) #REQUIRED> <!ELEMENT p EMPTY> <!ATTLIST p k CDATA #REQUIRED>",
            "allow placeholder key /r (p/@k) rule a { from /shop/client[@id = $i, town = \"York\"] to /r/p/@k = $i }");
        QCOMPARE(outcomeOf(project), "<r d=\"x\"><p k=\"c3\"/></r>");
    }

    void groupsByKeysAsItAddsRows()
    {
        const Setting setting;
        const Project project = setting.project(groups, R"(key /r/g (@k) key /r/g/h (@k)
            rule a { from //client[@id = $i, name = $n, @tags has $t] to /r/g[@k = $n]/h[@k = $t]/v = $i })");
        QVERIFY(planHas(project, "chase$leaders2"));
        QCOMPARE(outcomeOf(project),
                 R"(<r><g k="Ash"><h k="new"><v>c1</v></h><h k="big"><v>c1</v><v>c3</v></h></g></r>)");
    }

    void leavesToTheChaseWhatMayBeMissingOrUnknown()
    {
        const Setting setting;
        const Project optional =
            setting.project(groups, "key /r/g (@k) rule a { from //client[@id = $i, town? = $k] to /r/g[@k = $k] }",
                            "<shop><client id='a'><name/></client><client id='b'><name/></client></shop>");
        QVERIFY(!planHas(optional, "chase$leaders"));
        QCOMPARE(outcomeOf(optional), "<r><g/><g/></r>");

        const Project unknown = setting.project(
            groups, "key /r/g (@k) rule a { from //client[@id = $i, name = $n] to /r/g[@k = $n, t = $x, h/v = $x] }");
        QVERIFY(!planHas(unknown, "chase$leaders"));
        QCOMPARE(outcomeOf(unknown), R"(<r><g k="Ash"><t>_N1</t><h><v>_N1</v></h><h><v>_N1</v></h></g>)"
                                     R"(<g k="Elm"><t>_N2</t><h><v>_N2</v></h></g></r>)");
    }

    void stillFindsAClashAmongGroups()
    {
        const Setting setting;
        const Project project = setting.project(
            groups,
            "key /r/g (@k) rule a { from //client[name = $n, town = $t, @tags has $g] to /r/g[@k = $n, t = $t] }");
        QVERIFY(planHas(project, "chase$leaders"));
        for (const char* part : {"exit 3", "\"Bath\"", "\"York\"", "shop.xml:2", "shop.xml:4"})
            VERIFY_CONTAINS(outcomeOf(project), part);
    }

    void doesNotGroupWhatIsAlreadyDistinct()
    {
        const Setting setting;
        QVERIFY(!planHas(
            setting.project(groups,
                            "key /r/g (@k) rule a { from //client[@id = $i, name = $n] to /r/g[@k = $i]/h/v = $n }"),
            "chase$leaders"));
    }
};

ESPALIER_SUITE(ShortcutsTest);
#include "shortcuts_test.moc"
