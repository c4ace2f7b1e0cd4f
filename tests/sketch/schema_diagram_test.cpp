#include "sketch/schema_diagram.h"

#include "base/text_tools.h"
#include "sketch/drawing.h"
#include "sketch/pattern_diagram.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::sketch;
using namespace espalier::test;

class SchemaDiagramTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void showsWhatOnlyImportedSchemasHave()
    {
        Drawing drawing("espalier 1\nsource \"s.xsd\"\n");
        drawing.files.write("s.xsd",
                            R"(<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:s='urn:s' targetNamespace='urn:s'>
            <element name='r'><complexType><sequence><element name='a' type='s:A'/><element name='free'/>
              <element name='a' type='s:A' minOccurs='0'/><any namespace='##other' maxOccurs='5'/></sequence></complexType>
              <unique name='u'><selector xpath='.//a'/><field xpath='@k'/></unique></element>
            <complexType name='A'/>
            <complexType name='B'><complexContent><extension base='s:A'><attribute name='k' type='int'/></extension>
            </complexContent></complexType></schema>)");
        QCOMPARE(drawing.listing(), R"(
r
  a
    as B
      @k?: int, key
  free: anything
  a 0..1 -> /r/a
  any element 1..5
)");
        drawing.carryOut(copySchema(drawing.project(), Side::Source, schema::Dialect::Xsd));
        VERIFY_CONTAINS(failureOf([&] { drawing.add("/r/a", "b"); }), "is extended by others");
    }

    void editsOnlyWhatAnExtensionAdds()
    {
        Drawing drawing("espalier 1\nsource \"s.xsd\"\n");
        drawing.files.write("s.xsd", R"(<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:s='urn:s'
            targetNamespace='urn:s' elementFormDefault='qualified'><element name='r' type='s:A'/>
            <complexType name='A'><sequence><element name='a' type='string'/></sequence><attribute name='k'/></complexType>
            <complexType name='B'><complexContent><extension base='s:A'/></complexContent></complexType></schema>)");
        drawing.carryOut(copySchema(drawing.project(), Side::Source, schema::Dialect::Xsd));
        drawing.add("/r/{B}", "b+ @m");
        const std::string start = "<r xmlns='urn:s' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' ";
        QVERIFY(drawing.allows(start + "i:type='B' m='1'><a/><b/><b/></r>"));
        QVERIFY(!drawing.allows(start + "><a/><b/></r>"));
        for (const char* inherited : {"/r/{B}/a", "/r/{B}/@k"}) {
            VERIFY_CONTAINS(drawing.attempt([&](Sketch& each) { each.remove(each.part(inherited)); }), "must stay");
            VERIFY_CONTAINS(drawing.attempt([&](Sketch& each) {
                each.setOccurs(each.part(inherited), {each.part(inherited).isAttribute() ? 1U : 0U, 1});
            }),
                            "must stay");
        }
    }

    void foldsATreeThatWouldExplode()
    {
        std::string dtd = "<!ELEMENT e40 EMPTY>";
        for (int i = 0; i < 40; ++i)
            dtd += QString("<!ELEMENT e%1 (e%2, e%2)>").arg(i).arg(i + 1).toStdString();
        const Drawing drawing("espalier 1\nsource \"s.dtd\"\n");
        drawing.files.write("s.dtd", dtd);
        const CheckedProject project = drawing.project();
        const schema::DocumentType& type = *schemaOf(project, Side::Source);
        QCOMPARE(diagramOf(type, {}).diagram.nodes.size(), 41U);

        Viewpoint viewpoint{.isTree = true, .mostNodes = 7};
        QCOMPARE(diagramOf(type, viewpoint).diagram.nodes.size(), 7U);
        QVERIFY(diagramOf(type, viewpoint).folded.contains("/e0/e1[2]/e2"));
        viewpoint.isUnfolded["/e0/e1[2]/e2"] = true;
        QCOMPARE(diagramOf(type, viewpoint).diagram.nodes.back().id, "/e0/e1[2]/e2/e3[2]");
        QCOMPARE(diagramOf(type, viewpoint).nearestTo("/e0/e1/e2/e3/e4"), "/e0/e1/e2");
        QCOMPARE(searchParts(type.schema(), type.root, "e40").size(), 2U);
    }

    void findsWholeNamesFirst()
    {
        Drawing drawing(schema::Dialect::Xsd, "r");
        drawing.add("/r", "surname Person* place");
        drawing.add("/r/Person", "@name");
        drawing.add("/r/place", "name");
        const CheckedProject project = drawing.project();
        const schema::DocumentType& type = *schemaOf(project, Side::Source);
        const auto found = [&](std::string_view words) {
            return joined(searchParts(type.schema(), type.root, words), " ");
        };
        QCOMPARE(found("NAME"), "/r/Person/@name /r/place/name /r/surname");
        QCOMPARE(found("pers/na"), "/r/Person/@name");
        QCOMPARE(found("r/"), "");
    }

    void showsEachKindOfEdgeOfARule()
    {
        const Drawing drawing(
            "espalier 1\nsource \"s.dtd\" root r\ntarget \"s.dtd\" root r\n"
            "rule one { from /r[a as $n = $x + b? = $y, //a as $n, a[2] = $z] let $u = upper-case($x) "
            "where $x != $z to /r[a = $u, b = $y] }");
        drawing.files.write("s.dtd", "<!ELEMENT r (a | b)*> <!ELEMENT a (#PCDATA)> <!ELEMENT b (#PCDATA)>");
        QCOMPARE('\n' + listingOfRules(diagramOfRules(drawing.project(), {"one"}).diagram), R"(
one: from
  from:1  /r
    child -> from:2
    holds -> from:3
    descendant -> from:2
    child -> from:5
  from:2  a as $n = $x
    next sibling -> from:3
    $x != $z -> from:5
    $u = upper-case($x)
      gives its value -> to:2
  from:3  b? = $y
    gives its value -> to:3
  from:5  a[2] = $z
one: to
  to:1  /r
    child -> to:2
    child -> to:3
  to:2  a = $u
  to:3  b = $y
)");
    }
};

ESPALIER_SUITE(SchemaDiagramTest);
#include "schema_diagram_test.moc"
