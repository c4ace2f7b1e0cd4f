#include "schema/placeholder.h"

#include "schema/checking.h"
#include "schema/xsd/builtin_types.h"
#include "support/suite.h"
#include "xml/writer.h"

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

class PlaceholderTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void areValidAndDistinct_data()
    {
        QTest::addColumn<QString>("derivation");
        QTest::addColumn<int>("count");
        const auto restriction = [](const QString& base, const QString& facets, int count = plenty) {
            QString written = "<xs:restriction base='xs:" + base + "'>";
            for (const QString& facet : facets.split(' ', Qt::SkipEmptyParts))
                written += "<xs:" + facet.section('=', 0, 0) + " value='" + facet.section('=', 1) + "'/>";
            QTest::newRow(qPrintable(base + ' ' + facets)) << written + "</xs:restriction>" << count;
        };
        const std::map<std::string, int> small{{"boolean", 2}, {"gDay", 31}, {"gMonth", 12}};
        for (const std::string& name : builtinTypeNames()) {
            // These need declarations that no schema can supply.
            if (name != "NOTATION" && !name.starts_with("ENTIT") && name != "anySimpleType")
                restriction(name.c_str(), "", small.contains(name) ? small.at(name) : plenty);
        }
        restriction("int", "minExclusive=5 maxInclusive=9", 4);
        restriction("int", "maxExclusive=-1000");
        restriction("integer", "totalDigits=1", 19);
        restriction("decimal", "minExclusive=0 maxExclusive=1 fractionDigits=2", 99);
        restriction("decimal", "minExclusive=1.00001 maxExclusive=1.00002");
        restriction("decimal", R"(pattern=\d\.\d\d)");
        restriction("float", "minExclusive=1e20");
        restriction("date", "minExclusive=2030-12-30 maxInclusive=2030-12-31 pattern=.{10}", 1);
        restriction("dateTime", "maxExclusive=1900-01-01T00:00:00Z");
        restriction("dateTime", "pattern=.*Z");
        restriction("time", "minInclusive=23:59:00");
        restriction("duration", "minInclusive=P1Y");
        restriction("string", "length=1", 62);
        restriction("string", "minLength=300");
        restriction("string", "maxLength=0", 1);
        restriction("token", "enumeration=a enumeration=b enumeration=a", 2);
        restriction("string", "pattern=[0-9]{2}", 100);
        restriction("string", R"(pattern=[A-Z]{2}\d{2}[A-Z0-9]{11,30})");
        restriction("string", R"(pattern=(ab|c)+\.[\i-[:_a-z]]?\p{IsGreek})");
        restriction("string", "pattern=x|y|(z|x)", 3);
        restriction("string", "pattern=a*a*b* minLength=9 maxLength=10", 21);
        restriction("hexBinary", "length=3");
        restriction("base64Binary", "minLength=2 maxLength=2");
        QTest::newRow("list") << "<xs:restriction><xs:simpleType><xs:list itemType='xs:boolean'/></xs:simpleType>"
                                 "<xs:length value='3'/></xs:restriction>"
                              << 8;
        QTest::newRow("union") << "<xs:union memberTypes='xs:boolean xs:date'/>" << plenty;
    }

    void areValidAndDistinct()
    {
        QFETCH(QString, derivation);
        QFETCH(int, count);
        const Scratch scratch;
        const Loaded loaded(
            scratch, "s.xsd",
            xsd("<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='v' maxOccurs='unbounded'>"
                "<xs:simpleType>" +
                derivation.toStdString() +
                "</xs:simpleType></xs:element></xs:sequence></xs:complexType>"
                "<xs:unique name='u'><xs:selector xpath='v'/><xs:field xpath='.'/></xs:unique></xs:element>"));
        Placeholders placeholders(loaded.typeOf("v").value);
        std::string document = "<r>";
        int made = 0;
        for (auto value = placeholders.next(); value && made < plenty; value = placeholders.next(), ++made) {
            xml::appendEscapedText(document += "<v>", *value);
            document += "</v>\n";
        }
        QCOMPARE(xmllintComplaints(loaded.path, {scratch.write("d.xml", document + "</r>")}), "");
        QCOMPARE(made, count);
    }

    void servesTheTypesOfADtd()
    {
        const Scratch scratch;
        const Loaded loaded(scratch, "s.dtd", "<!ELEMENT r EMPTY><!ATTLIST r a (x|y) #IMPLIED b IDREFS #IMPLIED>");
        Placeholders choice(loaded.typeOf("r").attributes[0].type);
        QCOMPARE(choice.next().value(), "x");
        QCOMPARE(choice.next().value(), "y");
        QVERIFY(!choice.next());
        QCOMPARE(Placeholders(loaded.typeOf("r").attributes[1].type).next().value(), "N1");
    }

private:
    static constexpr int plenty = 150;
};

ESPALIER_SUITE(PlaceholderTest);
#include "placeholder_test.moc"
