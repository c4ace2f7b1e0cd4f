#include "sketch/schema_diagram.h"

#include "sketch/drawing.h"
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
        VERIFY_CONTAINS(failureOf([&] { drawing.add("/r/a", "b"); }), "extends or is extended");
    }

    void foldsATreeThatWouldExplode()
    {
        std::string dtd = "<!ELEMENT e40 EMPTY>";
        for (int i = 0; i < 40; ++i)
            dtd += QString("<!ELEMENT e%1 (e%2, e%2)>").arg(i).arg(i + 1).toStdString();
        const Drawing drawing("espalier 1\nsource \"s.dtd\"\n");
        drawing.files.write("s.dtd", dtd);
        const Project project = drawing.project();
        const schema::DocumentType& type = *schemaOf(project, Side::Source);
        QCOMPARE(diagramOf(type, {}).diagram.nodes.size(), 41U);

        Viewpoint viewpoint{.isTree = true, .mostNodes = 7};
        QCOMPARE(diagramOf(type, viewpoint).diagram.nodes.size(), 7U);
        QVERIFY(diagramOf(type, viewpoint).folded.contains("/e0/e1[2]/e2"));
        viewpoint.isUnfolded["/e0/e1[2]/e2"] = true;
        QCOMPARE(diagramOf(type, viewpoint).diagram.nodes.back().id, "/e0/e1[2]/e2/e3[2]");
    }
};

ESPALIER_SUITE(SchemaDiagramTest);
#include "schema_diagram_test.moc"
