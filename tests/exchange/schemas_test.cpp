#include "exchange/examples.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class SchemasInRunsTest : public QObject {
    Q_OBJECT

    /// With a schema for urn:t at both ends, whose r holds itself and has a name as its attribute n.
    static std::string outcomeInNamespace(const std::string& statements, const std::string& document,
                                          Solver solver = Solver::Auto)
    {
        const Scratch scratch;
        scratch.write(
            "t.xsd",
            "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns='urn:t' targetNamespace='urn:t'>"
            "<xs:element name='r' type='R'/><xs:complexType name='R'>"
            "<xs:sequence><xs:element ref='r' minOccurs='0' maxOccurs='unbounded'/></xs:sequence>"
            "<xs:attribute name='n' type='xs:QName'/></xs:complexType>"
            "<xs:complexType name='S'><xs:complexContent><xs:extension base='R'/></xs:complexContent></xs:complexType>"
            "</xs:schema>");
        scratch.write("t.xml", document);
        const std::string head = R"(espalier 1 source "t.xsd" root r target "t.xsd" root r document "t.xml" )";
        return outcomeOf(Project::open(scratch.write("t.esp", head + statements)), {.solver = solver});
    }

private slots:
    void givesTheWorkedExamples()
    {
        for (const Example& example : schemaExamples()) {
            const Setting setting;
            const Project project = setting.project(example.target, example.statements, example.document);
            QCOMPARE(example.name + ": " + (example.isQuery() ? answersOf(project, "q") : outcomeOf(project)),
                     example.name + ": " + example.expected);
        }
    }

    void aNameKeepsItsNamespaceUnderAnotherDefault()
    {
        const std::string document = R"(<t:r xmlns:t="urn:t"><t:r n="none"/><r xmlns="urn:t" n="own"/>)"
                                     R"(<t:r xmlns="urn:other" n="other"/></t:r>)";
        for (const Solver solver : {Solver::Chase, Solver::Branching}) {
            VERIFY_CONTAINS(outcomeInNamespace("rule a { from /r/r/@n = $n to /r/r[@n = $n, r] }", document, solver),
                            R"(<ns1:r xmlns="" xmlns:ns1="urn:t" n="none"><r xmlns="urn:t"/></ns1:r>)"
                            R"(<r n="own"><r/></r><r xmlns:ns1="urn:other" n="ns1:other"><r/></r></r>)");
        }
    }

    void aTypeIsComparedAsAName()
    {
        const std::string document =
            "<t:r xmlns:t='urn:t' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'><t:r xsi:type='t:S'/>"
            R"(<r xmlns="urn:t" xsi:type="S"/><t:r xsi:type="t:R"/></t:r>)";
        for (const std::string name : {"S", "mine:S", "t:S"}) {
            VERIFY_CONTAINS(outcomeInNamespace("namespace mine = \"urn:t\" rule a { from /r/r[@xsi:type = \"" + name +
                                                   "\"] to /r/r }",
                                               document),
                            R"("urn:t"><mine:r/><mine:r/></mine:r>)");
        }
    }

    void aPrefixThatNothingDeclaresIsRefused()
    {
        const std::string message =
            outcomeInNamespace(R"(rule a { from /r to /r/@n = "zz:late" })", R"(<r xmlns="urn:t"/>)");
        for (const char* part : {"exit 3", "zz:late", "namespace zz = "})
            VERIFY_CONTAINS(message, part);
    }

    void anotherTypeMayTakeWhatTheFirstRejects()
    {
        const Setting setting;
        const std::string schema =
            "<xs:element name='r' type='P'/><xs:complexType name='P' abstract='true'/>"
            "<xs:complexType name='A'><xs:complexContent><xs:extension base='P'>"
            "<xs:attribute name='v' type='xs:int'/></xs:extension></xs:complexContent></xs:complexType>"
            "<xs:complexType name='B'><xs:complexContent><xs:extension base='P'>"
            "<xs:attribute name='v' type='xs:NCName'/></xs:extension></xs:complexContent></xs:complexType>";
        VERIFY_CONTAINS(outcomeOf(setting.project(schema, R"(rule a { from //client[2]/name = $n to /r/@v = $n })")),
                        R"(xsi:type="B" v="Elm")");
    }

    void whatNoNodeCanSatisfyHasNoSolution()
    {
        const auto outcomeWith = [](const std::string& schema, const std::string& items) {
            const Setting setting;
            return outcomeOf(setting.project(schema, "rule a { from //item[@price = \"10\"] to /r[" + items + "] }"));
        };
        const auto referringBy = [](const std::string& type) {
            return "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='to' type='xs:" + type +
                   "'/>"
                   "<xs:element name='g' maxOccurs='unbounded'><xs:complexType><xs:attribute name='k' type='xs:int'/>"
                   "<xs:attribute name='n'/></xs:complexType><xs:unique name='K'><xs:selector xpath='.'/><xs:field "
                   "xpath='@k'/>"
                   "</xs:unique></xs:element></xs:sequence></xs:complexType>"
                   "<xs:keyref name='R' refer='K'><xs:selector xpath='to'/><xs:field "
                   "xpath='.'/></xs:keyref></xs:element>";
        };
        QCOMPARE(outcomeWith(referringBy("decimal"), "to = 1, g/@k = 1"), R"(<r><to>1</to><g k="1"/></r>)");
        VERIFY_CONTAINS(outcomeWith(referringBy("token"), "to = 1, g/@k = 1"), "exit 3");
        VERIFY_CONTAINS(outcomeWith(referringBy("int"), "to = 1, g[@k = 1, @n = 1], g[@k = 1, @n = 2]"), "exit 3");
        VERIFY_CONTAINS(outcomeWith("<!ELEMENT r EMPTY> <!ATTLIST r e ENTITY #IMPLIED>", "@e = \"gone\""), "exit 3");
    }

    void aLaxWildcardTakesAnUndeclaredName()
    {
        const Setting setting;
        const std::string schema = "<xs:element name='r'><xs:complexType><xs:sequence>"
                                   "<xs:any processContents='lax'/></xs:sequence></xs:complexType></xs:element>"
                                   "<xs:element name='any' type='xs:int'/><xs:element name='_any' type='xs:int'/>";
        VERIFY_CONTAINS(outcomeOf(setting.project(schema, "rule a { from //client[2]/name = $n to /r/* = $n }")),
                        ">Elm<");
    }

    void ordersThatContradictEachOtherGiveNoResult()
    {
        const Setting setting;
        VERIFY_CONTAINS(
            outcomeOf(setting.project("<!ELEMENT r (v*)> <!ELEMENT v (#PCDATA)>",
                                      R"(key /r/v (.) rule a { from /shop to /r[v = "a" ~ v = "b" ~ v = "a"] })")),
            "exit 4");
    }

    void otherTextSpoilsTheValueOfAStar()
    {
        const Setting setting;
        VERIFY_CONTAINS(
            outcomeOf(setting.project(
                "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='n' type='xs:int' minOccurs='0'/>"
                "<xs:element name='box'><xs:complexType><xs:sequence><xs:element name='v' type='xs:string' "
                "maxOccurs='9'/>"
                "</xs:sequence></xs:complexType></xs:element></xs:sequence></xs:complexType></xs:element>",
                "rule a { from //town = $t to /r/* = $t }")),
            "exit 4");
    }

    void aReferenceFindsOnlyKeysOfItsPrimitiveType()
    {
        const auto outcomeWith = [](const std::string& keyType) {
            const Setting setting;
            return outcomeOf(setting.project(
                "<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='k' minOccurs='0' type='" +
                    keyType +
                    "'/><xs:element name='to' type='xs:byte'/></xs:sequence></xs:complexType>"
                    "<xs:key name='K'><xs:selector xpath='k'/><xs:field xpath='.'/></xs:key><xs:keyref name='R' "
                    "refer='K'><xs:selector xpath='to'/><xs:field xpath='.'/></xs:keyref></xs:element>",
                R"(rule a { from /shop to /r[k = "4", to = "4"] })"));
        };
        QCOMPARE(outcomeWith("xs:decimal"), "<r><k>4</k><to>4</to></r>");
        VERIFY_CONTAINS(outcomeWith("xs:token"), "exit 3");
        VERIFY_CONTAINS(outcomeWith("xs:double"), "exit 3");
    }
};

ESPALIER_SUITE(SchemasInRunsTest);
#include "schemas_test.moc"
