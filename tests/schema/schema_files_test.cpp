#include "schema/checking.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

namespace {

std::string import(const std::string& uri, const std::string& location)
{
    return "<xs:import namespace='" + uri + "' schemaLocation='" + location + "'/>";
}

std::string holding(const std::string& name, const std::vector<std::string>& children)
{
    std::string declaration = "<xs:element name='" + name + "'><xs:complexType><xs:sequence>";
    for (const std::string& child : children)
        declaration += "<xs:element ref='" + child + "'/>";
    return declaration + "</xs:sequence></xs:complexType></xs:element>";
}

std::string inNamespace(const std::string& letter, const std::string& declarations)
{
    return xsd(declarations, "targetNamespace='urn:" + letter + "' xmlns:a='urn:a' xmlns:m='urn:m'");
}

} // namespace

/// How the files of a schema come together.
class SchemaFilesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void copiesOfAnImportAreOne()
    {
        const Scratch scratch;
        const std::string wrapper =
            inNamespace("m", "<xs:include schemaLocation='part.xsd'/>" + holding("math", {"m:n"}));
        const std::string number = "<xs:element name='n' type='xs:int'/>";
        scratch.write("m.xsd", wrapper);
        scratch.write("part.xsd", inNamespace("m", number));
        scratch.write("vendor/m.xsd", wrapper);
        // Its copy has other prefixes and documentation, and declares more.
        scratch.write("vendor/part.xsd",
                      "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:x='urn:m' targetNamespace='urn:m'>"
                      "<element type='int' name='n'><annotation><documentation>n</documentation></annotation></element>"
                      "<element name='extra' substitutionGroup='x:n'/></schema>");
        scratch.write("vendor/a.xsd", inNamespace("a", import("urn:m", "m.xsd") + holding("text", {"m:math"})));
        const std::vector<std::string> imports{import("urn:m", "m.xsd"), import("urn:a", "vendor/a.xsd")};
        for (const std::string& both : {imports[0] + imports[1], imports[1] + imports[0]}) {
            const Loaded loaded(scratch, "s.xsd",
                                xsd(both + holding("r", {"a:text", "m:math"}), "xmlns:a='urn:a' xmlns:m='urn:m'"));
            const std::string start =
                "<r xmlns:a='urn:a' xmlns:m='urn:m'><a:text><m:math><m:n>1</m:n></m:math></a:text>";
            QCOMPARE(loaded.warnings, "");
            QCOMPARE(loaded.verdict(start + "<m:math><m:extra>2</m:extra></m:math></r>"), "valid");
            VERIFY_CONTAINS(loaded.verdict(start + "<m:math><m:n>x</m:n></m:math></r>"), "not a valid int");
        }
        scratch.write("vendor/part.xsd", inNamespace("m", "<xs:element name='n' type='xs:date'/>"));
        VERIFY_CONTAINS(failureOf([&] { Loaded(scratch, "s.xsd", xsd(imports[0] + imports[1])); }),
                        "n is declared differently at");
    }

    void copiesMayRedefineAndEditionsOfXmlMayDiffer()
    {
        const Scratch scratch;
        const std::string uri(xml::xmlNamespace);
        for (const std::string folder : {"one/", "two/"}) {
            scratch.write(folder + "xml.xsd",
                          xsd("<xs:attribute name='lang' type='" +
                                  std::string(folder == "one/" ? "xs:language" : "xs:token") + "'/>",
                              "targetNamespace='" + uri + "'"));
            scratch.write(folder + "base.xsd",
                          inNamespace("m", import(uri, "xml.xsd") +
                                               "<xs:element name='n' type='m:T'/><xs:complexType name='T'>"
                                               "<xs:attribute ref='xml:lang'/></xs:complexType>"));
            scratch.write(
                folder + "m.xsd",
                inNamespace("m", "<xs:redefine schemaLocation='base.xsd'><xs:complexType name='T'>"
                                 "<xs:complexContent><xs:extension base='m:T'><xs:attribute name='k' use='required'/>"
                                 "</xs:extension></xs:complexContent></xs:complexType></xs:redefine>"));
        }
        const Loaded loaded(scratch, "s.xsd", xsd(import("urn:m", "one/m.xsd") + import("urn:m", "two/m.xsd")));
        QCOMPARE(loaded.verdict("<n xmlns='urn:m' xml:lang='de' k=''/>"), "valid");
        VERIFY_CONTAINS(loaded.verdict("<n xmlns='urn:m'/>"), "lacks the required attribute k");
    }

    void aWsdlGivesItsTypes_data()
    {
        QTest::addColumn<QString>("root");
        QTest::addColumn<QString>("uri");
        QTest::addColumn<QString>("link");
        QTest::newRow("1.1") << "definitions"
                             << "http://schemas.xmlsoap.org/wsdl/"
                             << "import";
        QTest::newRow("2.0") << "description"
                             << "http://www.w3.org/ns/wsdl"
                             << "include";
    }

    void aWsdlGivesItsTypes()
    {
        QFETCH(QString, root);
        QFETCH(QString, uri);
        QFETCH(QString, link);
        const auto wsdl = [&](const std::string& content) {
            return '<' + root.toStdString() + " xmlns='" + uri.toStdString() +
                   "' xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns:a='urn:a' xmlns:b='urn:b' xmlns:m='urn:m'>\n" +
                   content + "</" + root.toStdString() + '>';
        };
        const Scratch scratch;
        scratch.write("m.xsd", inNamespace("m", "<xs:element name='n' type='xs:int'/>"));
        scratch.write("more.wsdl", wsdl("<types><xs:schema>" + import("urn:m", "m.xsd") + "</xs:schema></types>"));
        // They refer to each other in a circle, and two have one namespace.
        const std::string types =
            "<types><documentation/><xs:schema targetNamespace='urn:a'><xs:import namespace='urn:b'/>" +
            holding("ask", {"b:item", "a:late"}) +
            "</xs:schema><xs:schema targetNamespace='urn:b'><xs:import namespace='urn:a'/>" +
            holding("item", {"a:late", "m:n"}) + "</xs:schema><xs:schema targetNamespace='urn:a'>" +
            holding("late", {}) + holding("again", {"a:ask"}) + "</xs:schema></types>";
        const std::string text =
            wsdl('<' + link.toStdString() + " location='more.wsdl'/>" + types + "<service name='s'/>");
        for (const char* name : {"service.wsdl", "service"}) {
            const Loaded loaded(scratch, name, text);
            const std::string start = "<a:ask xmlns:a='urn:a' xmlns:b='urn:b' xmlns:m='urn:m'><b:item><a:late/>";
            QCOMPARE(loaded.warnings, "");
            QCOMPARE(loaded.verdict(start + "<m:n>1</m:n></b:item><a:late/></a:ask>"), "valid");
            VERIFY_CONTAINS(loaded.verdict(start + "<m:n>x</m:n></b:item><a:late/></a:ask>"), "not a valid int");
        }
        VERIFY_CONTAINS(failureOf([&] {
                            Loaded(scratch, "bad.wsdl", wsdl("<types><xs:schema>\n<xs:element/></xs:schema></types>"));
                        }),
                        "bad.wsdl:3:1: error");
        VERIFY_CONTAINS(failureOf([&] { Loaded(scratch, "bare.wsdl", wsdl("")); }), "declares no global element");
    }

    void aByteOrderMarkOverrulesATextDeclaration()
    {
        const Scratch scratch;
        const std::string mark = "\xEF\xBB\xBF";
        scratch.write("marked.ent", mark + "<?xml version='1.0' encoding='ISO-8859-1'?><!ELEMENT é EMPTY>");
        scratch.write("latin.ent", "<?xml version='1.0' encoding='ISO-8859-1'?><!ELEMENT \xFC EMPTY>");
        const Loaded loaded(scratch, "s.dtd",
                            mark + "<?xml encoding='ISO-8859-1'?>\n<!ELEMENT r (é, ü)>"
                                   "<!ENTITY % a SYSTEM 'marked.ent'> %a; <!ENTITY % b SYSTEM 'latin.ent'> %b;");
        QCOMPARE(loaded.verdict("<r><é/><ü/></r>"), "valid");
        QCOMPARE(loaded.element("r").where.line, 2);
        const Loaded named(scratch, "d.xml",
                           mark + "<?xml version='1.0' encoding='UTF-8'?><!DOCTYPE r SYSTEM 's.dtd'><r/>");
        QCOMPARE(named.verdict("<r><é/><ü/></r>"), "valid");
    }
};

ESPALIER_SUITE(SchemaFilesTest);
#include "schema_files_test.moc"
