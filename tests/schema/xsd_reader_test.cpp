#include "schema/checking.h"
#include "schema/files/loading.h"
#include "schema/validator.h"
#include "schema/xsd/builtin_types.h"
#include "support/suite.h"

#include <thread>

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

namespace {

const std::string xsi = " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' ";

std::string rootHolding(const std::string& particles, const std::string& attributes = {})
{
    return "<xs:element name='r'><xs:complexType><xs:sequence>" + particles + "</xs:sequence>" + attributes +
           "</xs:complexType></xs:element>";
}

} // namespace

class XsdReaderTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void followsIncludesImportsAndChameleons()
    {
        m_scratch.write("dossier é/other.xsd",
                        xsd("<xs:import namespace='urn:m' schemaLocation='../m.xsd'/>"
                            "<xs:include schemaLocation='any.xsd'/><xs:element name='o' type='code'/>",
                            "targetNamespace='urn:o' xmlns='urn:o'"));
        m_scratch.write("dossier é/any.xsd",
                        xsd("<xs:simpleType name='code'><xs:restriction base='digit'/></xs:simpleType>"
                            "<xs:simpleType name='digit'><xs:restriction base='xs:int'>"
                            "<xs:maxInclusive value='9'/></xs:restriction></xs:simpleType>"));
        const Loaded loaded(m_scratch, "m.xsd",
                            xsd("<xs:import namespace='urn:o' schemaLocation='dossier%20%C3%A9/other.xsd'/>"
                                "<xs:include schemaLocation='dossier é\\any.xsd'/>" +
                                    rootHolding("<xs:element ref='o:o'/><xs:element name='c' type='m:code'/>"),
                                "targetNamespace='urn:m' xmlns:m='urn:m' xmlns:o='urn:o'"));
        QCOMPARE(loaded.warnings, "");
        QCOMPARE(loaded.schema->files.size(), 3U);
        QCOMPARE(loaded.schema->prefixes.at("urn:o"), "o");
        QCOMPARE(loaded.verdict("<m:r xmlns:m='urn:m'><o xmlns='urn:o'>1</o><c> 2 </c></m:r>"), "valid");
        VERIFY_CONTAINS(loaded.verdict("<m:r xmlns:m='urn:m'><o xmlns='urn:o'>1</o><c>10</c></m:r>"),
                        "not a valid code");
    }

    void redefines()
    {
        m_scratch.write("old.xsd", xsd("<xs:complexType name='T'><xs:sequence><xs:element name='a'/></xs:sequence>"
                                       "</xs:complexType><xs:element name='r' type='T'/>"));
        const Loaded loaded(
            m_scratch, "new.xsd",
            xsd("<xs:redefine schemaLocation='old.xsd'><xs:complexType name='T'><xs:complexContent>"
                "<xs:extension base='T'><xs:sequence><xs:element name='b'/></xs:sequence></xs:extension>"
                "</xs:complexContent></xs:complexType></xs:redefine>"));
        QCOMPARE(loaded.typeOf("r").model.description(), "(a, b)");
    }

    void usesACatalog()
    {
        m_scratch.write("c/local.xsd", xsd("<xs:element name='o' type='xs:int'/>", "targetNamespace='urn:o'"));
        m_scratch.write("c/catalog.xml", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                                         "<uri name='urn:where:o' uri='local.xsd'/></catalog>");
        const Loaded loaded(
            m_scratch, "c/m.xsd",
            xsd("<xs:import namespace='urn:o' schemaLocation='urn:where:o'/>" + rootHolding("<xs:element ref='o:o'/>"),
                "xmlns:o='urn:o'"));
        QCOMPARE(loaded.warnings, "");
        QCOMPARE(loaded.typeOf("o").value->builtin, "int");
    }

    void flattensGroupsAndDerivations()
    {
        const Loaded loaded(m_scratch, "s.xsd", xsd(R"(
            <xs:group name='g'><xs:choice><xs:element name='x'/><xs:element name='y'/></xs:choice></xs:group>
            <xs:attributeGroup name='ag'><xs:attribute name='k' default='1'/><xs:attribute name='gone'/>
            </xs:attributeGroup>
            <xs:complexType name='A' abstract='true'><xs:sequence><xs:element name='a' minOccurs='0'/></xs:sequence>
              <xs:attributeGroup ref='ag'/></xs:complexType>
            <xs:complexType name='B'><xs:complexContent><xs:extension base='A'>
              <xs:group ref='g' minOccurs='2' maxOccurs='900000'/></xs:extension></xs:complexContent></xs:complexType>
            <xs:complexType name='C'><xs:complexContent><xs:restriction base='A'>
              <xs:attribute name='gone' use='prohibited'/></xs:restriction></xs:complexContent></xs:complexType>
            <xs:element name='r' type='A' nillable='true'/><xs:element name='b' type='B'/>)"));
        QCOMPARE(loaded.typeOf("b").model.description(), "(a?, (x | y){2,900000})");
        QCOMPARE(loaded.typeOf("r").derived.size(), 2U);
        QCOMPARE(loaded.verdict("<r" + xsi + "xsi:type='B' gone=''><x/><y/></r>"), "valid");
        QCOMPARE(loaded.verdict("<r" + xsi + "xsi:type='B' xsi:nil='true'/>"), "valid");
        VERIFY_CONTAINS(loaded.verdict("<r/>"), "abstract type A");
        VERIFY_CONTAINS(loaded.verdict("<r" + xsi + "xsi:type='C' gone=''/>"), "may not have the attribute gone");
        VERIFY_CONTAINS(loaded.verdict("<b" + xsi + "xsi:type='C'/>"), "not a type that b can have");
    }

    void keepsTheDefaultOfAList()
    {
        const Loaded loaded(m_scratch, "s.xsd", xsd(R"(<xs:element name='r' default='x y'><xs:complexType>
            <xs:simpleContent><xs:extension base='xs:NMTOKENS'><xs:attribute name='k' type='xs:NMTOKENS' default='z'/>
            </xs:extension></xs:simpleContent></xs:complexType></xs:element>
            <xs:element name='s' type='xs:string' default='x '/>)"));
        QCOMPARE(loaded.element("r").defaultValue.value(), "x y");
        QCOMPARE(loaded.typeOf("r").attributes.front().defaultValue.value(), "z");
        QCOMPARE(loaded.element("s").defaultValue.value(), "x ");
    }

    void derivesFromATypeThatContainsItself()
    {
        const Loaded loaded(m_scratch, "s.xsd", xsd(R"(<xs:element name='r' type='A'/>
            <xs:complexType name='A'><xs:sequence><xs:element name='a' type='A' minOccurs='0'/></xs:sequence>
            </xs:complexType>
            <xs:complexType name='B'><xs:complexContent><xs:extension base='A'/></xs:complexContent></xs:complexType>)"));
        QCOMPARE(loaded.element("a").type, loaded.element("r").type);
        QCOMPARE(loaded.verdict("<r" + xsi + "xsi:type='B'><a xsi:type='B'/></r>"), "valid");
    }

    void expandsSubstitutionGroups()
    {
        const Loaded loaded(m_scratch, "s.xsd",
                            xsd(rootHolding("<xs:element ref='pay' maxOccurs='2'/><xs:element ref='shut'/>") + R"(
            <xs:element name='pay' abstract='true'/><xs:element name='card' substitutionGroup='pay'/>
            <xs:element name='debit' substitutionGroup='card'/>
            <xs:element name='shut' block='substitution'/><xs:element name='barred' substitutionGroup='shut'/>)"));
        QCOMPARE(loaded.typeOf("r").model.description(), "((card | debit){1,2}, shut)");
    }

    void readsWildcards()
    {
        const Loaded loaded(m_scratch, "s.xsd",
                            xsd(rootHolding("<xs:any namespace='##other' processContents='skip'/>"
                                            "<xs:any namespace='##local urn:b' processContents='lax' minOccurs='0'/>",
                                            "<xs:anyAttribute namespace='urn:b' processContents='lax'/>"),
                                "targetNamespace='urn:m'"));
        QCOMPARE(loaded.verdict("<r xmlns='urn:m' xmlns:b='urn:b' b:k=''><b:x><r/></b:x><y xmlns=''/></r>"), "valid");
        VERIFY_CONTAINS(loaded.verdict("<r xmlns='urn:m'><y xmlns=''/></r>"), "y is not allowed");
        VERIFY_CONTAINS(loaded.verdict("<r xmlns='urn:m'><y/></r>"), "y is not allowed");
    }

    void putsWildcardsInPlaceOfWhatIsMissing()
    {
        const Loaded loaded(m_scratch, "s.xsd",
                            xsd(R"(<xs:import namespace='urn:o' schemaLocation='absent.xsd'/>
            <xs:element name='r'><xs:complexType><xs:sequence>
              <xs:element ref='o:e' maxOccurs='2'/><xs:element name='t' type='o:T'/>
              <xs:element name='n' type='smaller'/>
              <xs:element name='x'><xs:complexType><xs:complexContent><xs:extension base='o:T'>
                <xs:sequence><xs:element name='own' type='xs:int'/></xs:sequence>
              </xs:extension></xs:complexContent></xs:complexType></xs:element>
              <xs:element name='v'><xs:complexType><xs:simpleContent><xs:extension base='o:V'/></xs:simpleContent>
              </xs:complexType></xs:element>
              <xs:element name='all'><xs:complexType><xs:all><xs:element ref='o:e'/></xs:all></xs:complexType>
              </xs:element><xs:group ref='o:g'/></xs:sequence>
              <xs:attributeGroup ref='o:ag'/><xs:attribute ref='o:a' use='required'/><xs:attribute ref='xml:lang'/>
            </xs:complexType></xs:element>
            <xs:element name='member' substitutionGroup='o:e' type='xs:strng'/>
            <xs:simpleType name='small'><xs:restriction base='o:N'><xs:maxInclusive value='9'/></xs:restriction>
            </xs:simpleType>
            <xs:simpleType name='smaller'><xs:restriction base='small'><xs:maxInclusive value='5'/></xs:restriction>
            </xs:simpleType>)",
                                "xmlns:o='urn:o'"));
        VERIFY_CONTAINS(loaded.warnings, "s.xsd:2:1: warning: absent.xsd is not a local file");
        VERIFY_CONTAINS(loaded.warnings, "s.xsd:4:15: warning: o:e is not declared");
        VERIFY_CONTAINS(loaded.warnings, "did you mean string?");
        QVERIFY(loaded.warnings.find("xml:lang") == std::string::npos);
        QCOMPARE(loaded.verdict(
                     "<r xmlns:o='urn:o' o:a='' xml:lang='en' more=''><o:f/><t k=''>a<b/></t><n>3</n>"
                     "<x k=''><o:first/><own>1</own></x><v unit='m'>1</v><all><o:e><in/></o:e></all><g/><h/></r>"),
                 "valid");
        VERIFY_CONTAINS(loaded.verdict("<r/>"), "lacks the required attribute a");
    }

    void readsEverySchemaThatADocumentNames()
    {
        m_scratch.write("a.xsd", xsd("<xs:element name='r'/>", "targetNamespace='urn:a'"));
        m_scratch.write("more.xsd", xsd("<xs:element name='more'/>", "targetNamespace='urn:a'"));
        m_scratch.write("b.xsd", xsd("<xs:element name='b'/>", "targetNamespace='urn:b'"));
        const auto document =
            m_scratch.write("d.xml", "<r xmlns='urn:a' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' "
                                     "xsi:schemaLocation='urn:a more.xsd urn:a a.xsd urn:b b.xsd'/>");
        QCOMPARE(schemaOfDocument(document, {}).globalElements.size(), 3U);
    }

    void aResultMayNotHoldWhatCannotBeChecked()
    {
        const Loaded loaded(m_scratch, "s.xsd",
                            xsd(R"(<xs:import namespace='urn:o' schemaLocation='absent.xsd'/>
            <xs:element name='r'><xs:complexType><xs:choice minOccurs='0'>
              <xs:element ref='o:e'/><xs:element name='typed' type='o:T'/><xs:element name='derived' type='Small'/>
              <xs:element name='extended' type='Extended'/><xs:element name='base' type='Base'/>
              <xs:element name='heir'><xs:complexType><xs:complexContent><xs:extension base='Base'/></xs:complexContent>
              </xs:complexType></xs:element>
              <xs:element name='group'><xs:complexType><xs:group ref='o:g'/></xs:complexType></xs:element>
              <xs:element name='optional'><xs:complexType><xs:group ref='o:g' minOccurs='0'/></xs:complexType></xs:element>
              <xs:element name='open'><xs:complexType><xs:sequence><xs:any processContents='lax'/></xs:sequence>
              </xs:complexType></xs:element>
            </xs:choice><xs:attribute ref='o:a'/><xs:attribute ref='xml:lang'/></xs:complexType></xs:element>
            <xs:complexType name='Base'><xs:attribute name='own' type='Small'/><xs:attributeGroup ref='Shared'/></xs:complexType>
            <xs:attributeGroup name='Shared'><xs:attribute name='shared' type='o:N'/></xs:attributeGroup>
            <xs:complexType name='Extended'><xs:complexContent><xs:extension base='Base'><xs:attributeGroup ref='o:ag'/>
            </xs:extension></xs:complexContent></xs:complexType>
            <xs:simpleType name='Small'><xs:list itemType='o:N'/></xs:simpleType>)",
                                "xmlns:o='urn:o'"));
        const auto asResult = [&](const std::string& rest) {
            const Monitor monitor;
            Violations violations(false, monitor);
            ValidHandler ignored;
            Validator validator({std::make_shared<const Shapes>(loaded.schema)}, ignored, violations);
            const std::string start = "<r xmlns:o='urn:o' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' ";
            return failureOf([&] { xml::read(m_scratch.write("d.xml", start + rest + "</r>"), validator); });
        };
        for (const std::string checked :
             {"xml:lang='en'>", "><base/>", "><optional/>", "><open><x xmlns='urn:x'/></open>"})
            QCOMPARE(asResult(checked), "no failure");
        for (const std::string unchecked :
             {"o:a=''>", "><o:e/>", "><typed/>", "><derived/>", "><extended/>", "><base xsi:type='Extended'/>",
              "><base own=''/>", "><base shared=''/>", "><heir own=''/>", "><heir shared=''/>", "><group/>",
              "><optional><x/></optional>", "><open><o:x/></open>"}) {
            VERIFY_CONTAINS(asResult(unchecked) + " for " + unchecked, "cannot be checked without absent.xsd");
            VERIFY_CONTAINS(asResult(unchecked), "s.xsd:2:1");
        }
    }

    void readsDocumentationKeysAndDependencies()
    {
        const Loaded loaded(m_scratch, "s.xsd",
                            xsd(R"(<xs:element name='r'>
              <xs:annotation><xs:documentation>The <b>root</b>
                of all.</xs:documentation><xs:appinfo><valdep><target name='y'/><function name='f'/>
                <source xpath='t'/><source xpath='@k'/></valdep></xs:appinfo></xs:annotation>
              <xs:complexType><xs:attribute name='k'>
                <xs:annotation><xs:documentation>K</xs:documentation></xs:annotation></xs:attribute></xs:complexType>
              <xs:key name='key'><xs:selector xpath='.//m:a | child::m:b/m:c'/><xs:field xpath='./@k'/></xs:key>
              <xs:keyref name='ref' refer='m:key'><xs:selector xpath='m:c'/><xs:field xpath='.'/></xs:keyref>
            </xs:element>)",
                                "targetNamespace='urn:m' xmlns:m='urn:m'"));
        const Element& root = loaded.element("r");
        QCOMPARE(root.documentation, "The root of all.");
        QCOMPARE(root.where.line, 2);
        QCOMPARE(loaded.typeOf("r").attributes.at(0).documentation, "K");
        const IdentityConstraint& key = root.constraints.at(0);
        QVERIFY(key.selector.alternatives.at(0).anyDepth);
        QVERIFY(key.selector.alternatives.at(1).elements.at(0).matches("urn:m", "b"));
        QVERIFY(key.fields.at(0).alternatives.at(0).attribute->matches("", "k"));
        QVERIFY(root.constraints.at(1).referredKey == key.name);
        QCOMPARE(root.dependencies.at(0).function, "f");
        QVERIFY(root.dependencies.at(0).target.alternatives.at(0).elements.at(0).matches("urn:m", "y"));
        QCOMPARE(root.dependencies.at(0).sources.size(), 2U);
    }

    void simpleTypesOutliveTheSchemaAndServeThreads()
    {
        const std::string text =
            xsd("<xs:element name='r'><xs:simpleType><xs:restriction base='xs:token'>"
                "<xs:pattern value='(\\p{Lu}|x)\\d+'/></xs:restriction></xs:simpleType></xs:element>");
        const SimpleTypePtr type = Loaded(m_scratch, "s.xsd", text).typeOf("r").value;
        QCOMPARE(type->patterns.at(0).pattern(), R"((\p{Lu}|x)\d+)");
        std::atomic<int> right = 0;
        const auto work = [&] {
            for (int i = 0; i < 500; ++i)
                right += type->accepts(" É" + std::to_string(i)) && !type->accepts("é1") ? 1 : 0;
        };
        std::thread other(work);
        work();
        other.join();
        QCOMPARE(right.load(), 1000);
    }

    void locatesErrors()
    {
        VERIFY_CONTAINS(failure(xsd("<xs:element name='r'/>\n  <xs:element\nname='s' nillable='perhaps'/>")),
                        "bad.xsd:3:3: error");
        VERIFY_CONTAINS(failure(xsd("<xs:element name='r'>")), "bad.xsd:2:");
        VERIFY_CONTAINS(failure("<schema/>"), "bad.xsd:1:1: error: an XSD starts with schema in the namespace");
        VERIFY_CONTAINS(failure(xsd("")), "declares no global element");
        VERIFY_CONTAINS(failure(xsd("<xs:element name='r'><xs:key name='k'>\n<xs:selector xpath='a[1]'/>"
                                    "<xs:field xpath='.'/></xs:key></xs:element>")),
                        "bad.xsd:3:1: error: \"a[1]\" is not a step");
        m_scratch.write("part.xsd", xsd("\n<xs:complexType/>"));
        VERIFY_CONTAINS(failure(xsd("<xs:include schemaLocation='part.xsd'/>")), "part.xsd:3:1: error");
        VERIFY_CONTAINS(failure(xsd("<xs:group name='g'><xs:sequence><xs:group ref='g'/></xs:sequence></xs:group>")),
                        "ircular");
    }

    void readsALongChainOfTypes()
    {
        std::string types = "<xs:element name='r' type='T0'/><xs:complexType name='T6000'/>";
        for (int i = 0; i < 6000; ++i) {
            types += "<xs:complexType name='T" + std::to_string(i) +
                     "'><xs:sequence><xs:element name='e' minOccurs='0' type='T" + std::to_string(i + 1) +
                     "'/></xs:sequence></xs:complexType>";
        }
        QCOMPARE(Loaded(m_scratch, "s.xsd", xsd(types)).verdict("<r><e><e/></e></r>"), "valid");
    }

    void findsTheSchemaOfADocument()
    {
        m_scratch.write("d/s.xsd", xsd("<xs:element name='other'/><xs:element name='r' type='xs:long'/>"));
        const auto typeOfRoot = [&](const std::string& document) {
            const Schema schema = schemaOfDocument(m_scratch.write("d/d.xml", document), {});
            return schema.typeOf(schema.globalElements.at(schema.declaredRoot.value())).value->builtin;
        };
        QCOMPARE(typeOfRoot("<r" + xsi + "xsi:noNamespaceSchemaLocation='s.xsd'>1</r>"), "long");
        QCOMPARE(typeOfRoot("<r" + xsi + "xsi:noNamespaceSchemaLocation='absent.xsd'>1</r>"), "integer");
        QCOMPARE(typeOfRoot("<!DOCTYPE r [<!ELEMENT r (#PCDATA)>]><r>1</r>"), "string");
    }

    void knowsAFileByItsContent()
    {
        QVERIFY(!Loaded(m_scratch, "a.txt", "<?xml version='1.0' encoding='UTF-8'?><!-- <a> --><!ELEMENT r EMPTY>")
                     .schema->usesNamespaces);
        QCOMPARE(Loaded(m_scratch, "b.txt", xsd("<xs:element name='r' type='xs:long'/>")).typeOf("r").value->builtin,
                 "long");
        QCOMPARE(Loaded(m_scratch, "c.txt", "<r>1.5</r>").typeOf("r").value->builtin, "decimal");
    }

private:
    [[nodiscard]] std::string failure(const std::string& text) const
    {
        return failureOf([&] { loadSchema(m_scratch.write("bad.xsd", text), {}); });
    }

    Scratch m_scratch;
};

ESPALIER_SUITE(XsdReaderTest);
#include "xsd_reader_test.moc"
