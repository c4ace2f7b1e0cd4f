#include "project/explain.h"
#include "project/setting.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

namespace {

std::string rootOf(const std::string& particles, const std::string& constraints = {})
{
    return "<xs:element name='r'><xs:complexType><xs:sequence>" + particles + "</xs:sequence></xs:complexType>" +
           constraints + "</xs:element>";
}

/// Of a rule that fires once, with "c1" as $i.
std::string chased(const std::string& target, const std::string& to)
{
    const Setting setting;
    return outcomeOf(setting.project(target, "rule a { from /shop/client[1]/@id = $i to " + to + " }"),
                     {.solver = Solver::Chase});
}

} // namespace

/// What the declarations of a target ask of a result, beyond its shape and its simple types.
class DeclarationsTest : public QObject {
    Q_OBJECT

private slots:
    void noBlockedTypeIsChosen()
    {
        const std::string target =
            rootOf("<xs:element name='e' type='T' block='restriction'/>") +
            "<xs:complexType name='T' abstract='true'/>"
            "<xs:complexType name='A'><xs:complexContent><xs:restriction "
            "base='T'/></xs:complexContent></xs:complexType>"
            "<xs:complexType name='B'><xs:complexContent><xs:extension base='T'/></xs:complexContent></xs:complexType>";
        VERIFY_CONTAINS(chased(target, "/r"), "<e xsi:type=\"B\"/>");
        VERIFY_CONTAINS(chased(target, "/r/e/@xsi:type = \"A\""), "exit ");
    }

    void aRejectionNamesTheTypeThatTheRuleChose()
    {
        const auto derived = [](const std::string& name, const std::string& type) {
            return "<xs:complexType name='" + name + "'><xs:complexContent><xs:extension base='T'><xs:sequence>" +
                   "<xs:element name='v' minOccurs='0' type='" + type +
                   "'/></xs:sequence><xs:attribute name='a' type='" + type +
                   "'/></xs:extension></xs:complexContent></xs:complexType>";
        };
        const std::string target = rootOf("<xs:element name='e' type='T' maxOccurs='2'/>") +
                                   "<xs:complexType name='T' abstract='true'/>" + derived("A", "xs:int") +
                                   derived("B", "xs:date") + derived("C", "xs:string");
        for (const std::string step : {"@a", "v"}) {
            const std::string outcome =
                chased(target, "/r[e[@xsi:type = \"C\", " + step + " = $i], e[@xsi:type = \"B\", " + step + " = $i]]");
            VERIFY_CONTAINS(outcome, "exit 3");
            VERIFY_CONTAINS(outcome, "not a valid date");
        }
    }

    void eachPositionGetsItsFixedValue()
    {
        const std::string target = rootOf("<xs:element name='m' type='xs:string' fixed='in'/><xs:element name='m' "
                                          "type='xs:string'/><xs:element name='m' type='xs:string' fixed='out'/>");
        QCOMPARE(chased(target, "/r/m = $i"), "<r><m>in</m><m>c1</m><m>out</m></r>");
        QCOMPARE(chased(target, "/r[m = \"out\", m = $i, m = \"in\"]"), "<r><m>in</m><m>c1</m><m>out</m></r>");
        QCOMPARE(chased(target, "/r"), "<r><m>in</m><m>_N1</m><m>out</m></r>");
        VERIFY_CONTAINS(chased(target, "/r[m = $i, m = \"other\"]"), "exit 4");
        const Setting setting;
        VERIFY_CONTAINS(failureOf([&] { compileToXQuery(setting.project(target, "rule a { from /shop to /r }")); }),
                        "depends on its position");
    }

    void eachPositionOfASourceHasItsDefault()
    {
        const Setting setting;
        const Project project = setting.project(rootOf("<xs:element name='m' type='xs:string' default='one'/>"
                                                       "<xs:element name='m' type='xs:string' default='two'/>"),
                                                "rule a { from /r/m = $m to /r/m = $m }", "<r><m/><m/></r>");
        QCOMPARE(outcomeOf(project), "<r><m>one</m><m>two</m></r>");
        VERIFY_CONTAINS(failureOf([&] { compileToXQuery(project); }), "depends on its position");
    }

    void anElementOfAnyTypeKeepsItsFixedValue()
    {
        const std::string target = rootOf("<xs:element name='v' fixed='c1'/>");
        QCOMPARE(chased(target, "/r/v = $i"), "<r><v>c1</v></r>");
        VERIFY_CONTAINS(chased(target, "/r/v = concat($i, $i)"), "exit 3");
        VERIFY_CONTAINS(chased(target, "/r/v/x = $i"), "so it cannot hold x");
    }

    void anEntityIsOneOfTheDtd()
    {
        const std::string element = "<!ELEMENT r EMPTY> <!ATTLIST r one ENTITY #IMPLIED all ENTITIES #IMPLIED>";
        const std::string target = element + "<!NOTATION gif SYSTEM 'gif'> <!ENTITY c1 SYSTEM 'c1.gif' NDATA gif>";
        QCOMPARE(chased(target, "/r[@one = $i, @all = $i]"), "<r one=\"c1\" all=\"c1\"/>");
        VERIFY_CONTAINS(chased(target, "/r/@one = concat($i, $i)"), "exit 3");
        VERIFY_CONTAINS(chased(target, "/r/@all = concat($i, \" c2\")"), "exit 3");
        VERIFY_CONTAINS(chased(element, "/r/@one = $i"), "ENTITY (none is declared)");
        VERIFY_CONTAINS(chased(rootOf("<xs:element name='e' type='xs:ENTITY'/>"), "/r/e = $i"), "exit 3");
    }

    void aKeyThatTwoChildrenHaveIsNoSolutionOnlyIfTheyStayTwo()
    {
        const std::string target =
            rootOf("<xs:element ref='s' maxOccurs='unbounded'/><xs:element name='to' type='xs:string'/>",
                   "<xs:keyref name='R' refer='K'><xs:selector xpath='to'/><xs:field xpath='.'/></xs:keyref>") +
            "<xs:element name='s'><xs:complexType><xs:sequence><xs:element name='k' type='xs:string' minOccurs='0'/>"
            "<xs:element ref='s' minOccurs='0'/></xs:sequence><xs:attribute name='n'/></xs:complexType>"
            "<xs:unique name='K'><xs:selector xpath='k'/><xs:field xpath='.'/></xs:unique></xs:element>";
        VERIFY_CONTAINS(chased(target, "/r[to = $i, s[@n = \"1\", k = $i], s[@n = \"2\", k = $i]]"), "exit 3");
        VERIFY_CONTAINS(chased(target, "/r[to = $i, s[@n = \"1\", k = $i], s[k = $i]]"), "exit 4");
        QCOMPARE(chased(target, "/r[to = $i, s[k = $i, s/k = $i]]"),
                 "<r><s><k>c1</k><s><k>c1</k></s></s><to>c1</to></r>");
    }
};

ESPALIER_SUITE(DeclarationsTest);
#include "declarations_test.moc"
