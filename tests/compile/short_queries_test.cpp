#include "compile/comparison.h"
#include "project/explain.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <deque>

using namespace espalier;

namespace {

std::string schemaIn(const std::string& uri, const std::string& declarations)
{
    return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' elementFormDefault='qualified' xmlns='" + uri +
           "' targetNamespace='" + uri + "'>" + declarations + "</xs:schema>";
}

std::string declared(const std::string& name, const std::string& type, const std::string& more = {})
{
    return "<xs:element name='" + name + "' type='" + type + "' " + more + "/>";
}

std::string sequenceType(const std::string& name, const std::string& particles, const std::string& attributes = {})
{
    return "<xs:complexType name='" + name + "'><xs:sequence>" + particles + "</xs:sequence>" + attributes +
           "</xs:complexType>";
}

/// A version of a format for parcels. `fields` is how many optional parts each parcel has that no version changes.
std::string parcels(const std::string& uri, const std::string& code, int longestNote, int fields)
{
    std::string parts;
    for (int i = 0; i < fields; ++i)
        parts += declared("part" + std::to_string(i), "Part", "minOccurs='0'");
    return schemaIn(uri, declared("r", "Parcels") +
                             sequenceType("Parcels", declared("parcel", "Parcel", "maxOccurs='unbounded'")) +
                             sequenceType("Parcel",
                                          declared(code, "xs:string") + "<xs:choice>" + declared("door", "xs:string") +
                                              declared("box", "Box") + "</xs:choice>" + parts +
                                              declared("note", "Note", "minOccurs='0' maxOccurs='2'"),
                                          "<xs:attribute name='class' type='xs:int' default='2'/>") +
                             sequenceType("Part", declared("weight", "xs:decimal", "nillable='true'") +
                                                      declared("inner", "Part", "minOccurs='0'")) +
                             sequenceType("Box", declared("label", "xs:string", "minOccurs='0'")) +
                             "<xs:simpleType name='Note'><xs:restriction base='xs:string'><xs:maxLength value='" +
                             std::to_string(longestNote) + "'/></xs:restriction></xs:simpleType>");
}

constexpr const char* upgrade = "rule all { from /r as $r to /r[copy $r] }\ninstead of //zip = $v { postcode = $v }\n";

std::string textLeaves(std::initializer_list<const char*> names)
{
    std::string all;
    for (const char* name : names)
        all += std::string("<!ELEMENT ") + name + " (#PCDATA)>";
    return all;
}

} // namespace

class ShortQueriesTest : public QObject {
    Q_OBJECT

private slots:
    void choicesAreCheckedAndCompleted()
    {
        const std::string target =
            "<!ELEMENT r (e*)><!ELEMENT e (a, (b | (c, d)), (f, g)?)>" + textLeaves({"a", "b", "c", "d", "f", "g"});
        const std::string rule = rowsTo("/r/e[a = $x, b = $y, d = $z, g = $z]");
        expect(target, rule, "<t x='1' y='2'/><t x='3' z='4'/><t/>",
               "<r><e><a>1</><b>2</></><e><a>3</><c>_N1</><d>4</><f>_N2</><g>4</></><e><a>_N3</><b>_N4</></></>");
        expect(target, rule, "<t x='1' y='2' z='3'/>", "error no-solution");
    }

    void keysAndDependenciesAreGroupedAndLookedUp()
    {
        const std::string target =
            "<!ELEMENT r (e*)><!ELEMENT e (a, b?, p+)><!ELEMENT p (c, d)>" + textLeaves({"a", "b", "c", "d"});
        const std::string rules = "key /r/e (a, p/c)\ndependency /r/e/b = f(a)\ndependency /r/e/p/d = g(c)\n" +
                                  rowsTo("/r/e[a = $x, b = $z, p/c = $y]");
        expect(target, rules, "<t x='1' y='p'/><t x='1' y='q' z='u'/><t x='_N1' y='p'/>",
               "<r><e><a>1</><b>u</><p><c>p</><d>_N1</></></><e><a>1</><b>u</><p><c>q</><d>_N2</></></>"
               "<e><a>_N3</><p><c>p</><d>_N1</></></></>");
        expect(target, rules, "<t x='1' y='p' z='u'/><t x='1' y='q' z='v'/>", "error no-solution");
    }

    void aReferenceGetsItsNode()
    {
        const std::string xsd = schemaIn(
            "urn:t",
            "<xs:element name='r' type='R' xmlns:t='urn:t'><xs:key name='k'><xs:selector xpath='t:n'/><xs:field "
            "xpath='@id'/></xs:key>"
            "<xs:keyref name='f' refer='k'><xs:selector xpath='t:e'/><xs:field xpath='.'/></xs:keyref></xs:element>" +
                sequenceType("R", declared("e", "xs:string", "minOccurs='0' maxOccurs='unbounded'") +
                                      declared("n", "N", "minOccurs='0' maxOccurs='unbounded'")) +
                sequenceType("N", "", "<xs:attribute name='id' type='xs:string' use='required'/>"));
        expect(xsd, rowsTo("/r[e = $x, n?/@id = $y]"), "<t x='1'/><t x='2' y='2'/>",
               "<{urn:t}n id='2'></><{urn:t}n id='1'></></>");
    }

    void aCopyNamesOnlyWhatDiffers()
    {
        const auto project = [this](int fields, const std::string& content) {
            return projectOf(parcels("urn:old", "zip", 9, fields), parcels("urn:new", "postcode", 3, fields), upgrade,
                             "<r xmlns='urn:old' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'>" + content +
                                 "</r>");
        };
        const std::string content =
            "<parcel><zip>1</zip><box> </box><part1> <weight i:nil='1'/><inner><weight>1.0</weight></inner></part1>"
            "<note> </note><note>a<!-- -->b</note></parcel>";
        VERIFY_CONTAINS(m_comparison.add(project(2, content), "a copy"), "<{urn:new}postcode>1</><{urn:new}box></>");
        QCOMPARE(m_comparison.add(project(2, "<parcel><zip/><door/><note>long</note></parcel>"), "a long note"),
                 "error no-solution");
        const std::string query = compileToXQuery(project(2, content));
        QVERIFY2(query.find("part0") == std::string::npos && query.find("weight") == std::string::npos, query.c_str());
        QCOMPARE(compileToXQuery(project(200, content)), query);
    }

    void whatOneFiringGivesToARepeatedSequenceStaysTogether()
    {
        const std::string target = "<!ELEMENT r (k, v)*>" + textLeaves({"k", "v"});
        const Project project =
            projectOf(rows, target, rowsTo("/r[v = $y, k = $x]"), "<s><t x='1'/><t x='2' y='b'/></s>");
        QCOMPARE(m_comparison.add(project, "rounds"), "<r><k>1</><v>_N1</><k>2</><v>b</></>");
    }

    void aValueIsHeldToTheDerivedTypeThatItsParentGets()
    {
        const auto derived = [](const std::string& name, const std::string& particles) {
            return "<xs:complexType name='" + name + "'><xs:complexContent><xs:extension base='Base'><xs:sequence>" +
                   particles + "</xs:sequence></xs:extension></xs:complexContent></xs:complexType>";
        };
        const std::string target =
            schemaIn("urn:t", declared("r", "R") + sequenceType("R", declared("e", "Base", "maxOccurs='unbounded'")) +
                                  sequenceType("Base", "") + derived("Free", declared("v", "xs:string")) +
                                  derived("Counted", declared("v", "xs:int") + declared("unit", "xs:string")));
        const auto outcome = [&](const std::string& value) {
            return m_comparison.add(
                projectOf(rows, target, rowsTo("/r/e[v = $x, unit = $y]"), "<s><t y='kg' x='" + value + "'/></s>"),
                "derived types");
        };
        VERIFY_CONTAINS(outcome("7"), "<{urn:t}v>7</>");
        QCOMPARE(outcome("seven"), "error undecided");
    }

    void aMergeKeepsTheSpellingThatARunDoes()
    {
        const std::string target = schemaIn("urn:t", declared("r", "R") + sequenceType("R", declared("n", "xs:int")));
        const auto kept = [&](const std::string& rules) {
            return m_comparison.add(projectOf(rows, target, rules, "<s><t x='+1'/><t x='001'/></s>"), rules);
        };
        const std::string later = "rule later { from /s to /r/n = \"1\" }";
        VERIFY_CONTAINS(kept("rule early { from /s to /r/n = \"01\" }" + later), ">01</>");
        VERIFY_CONTAINS(kept("rule both { from /s to /r[n = \"01\", n = \"1\"] }"), ">01</>");
        VERIFY_CONTAINS(kept(rowsTo("/r/n = $x") + later), ">001</>");
    }

    void agreeWithTheEngineOnSaxon() { QCOMPARE(m_comparison.differencesOn("Saxon"), std::string()); }
    void agreeWithTheEngineOnBaseX() { QCOMPARE(m_comparison.differencesOn("BaseX"), std::string()); }

private:
    static constexpr const char* rows =
        "<!ELEMENT s (t*)><!ELEMENT t EMPTY><!ATTLIST t x CDATA #IMPLIED y CDATA #IMPLIED z CDATA #IMPLIED>";

    static std::string rowsTo(const std::string& target)
    {
        return "rule main { from /s/t[@x? = $x, @y? = $y, @z? = $z] to " + target + " }";
    }

    Project projectOf(const std::string& source, const std::string& target, const std::string& statements,
                      const std::string& document)
    {
        test::Scratch& files = m_files.emplace_back();
        const auto written = [&](const std::string& name, const std::string& schema) {
            return '"' +
                   files.write(name + (schema.starts_with("<xs:") ? ".xsd" : ".dtd"), schema).filename().string() + '"';
        };
        files.write("in.xml", document);
        return Project::fromText("espalier 1\nsource " + written("source", source) + " root " + document[1] +
                                     "\ntarget " + written("target", target) + " root r\ndocument \"in.xml\"\n" +
                                     statements,
                                 files.path("p.esp"));
    }

    void expect(const std::string& target, const std::string& statements, const std::string& content,
                const std::string& outcome)
    {
        const Project project = projectOf(rows, target, statements, "<s>" + content + "</s>");
        VERIFY_CONTAINS(m_comparison.add(project, statements), outcome);
        QVERIFY2(compileToXQuery(project).find("local:chased") == std::string::npos, statements.c_str());
    }

    std::deque<test::Scratch> m_files;
    test::Comparison m_comparison;
};

ESPALIER_SUITE(ShortQueriesTest);
#include "short_queries_test.moc"
