#include "schema/checking.h"
#include "schema/xsd/builtin_types.h"
#include "support/suite.h"

#include <QDateTime>

#include <random>

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

class SimpleTypeTest : public QObject {
    Q_OBJECT

    using Texts = std::initializer_list<std::string_view>;

    static std::string facet(std::string_view kind, std::string_view value)
    {
        return "<xs:" + std::string(kind) + " value='" + std::string(value) + "'/>";
    }

    static std::string restriction(std::string_view base, std::string_view facets)
    {
        return "<xs:restriction base='" + std::string(base) + "'>" + std::string(facets) + "</xs:restriction>";
    }

    static std::string named(std::string_view name, std::string_view derivation)
    {
        return "<xs:simpleType name='" + std::string(name) + "'>" + std::string(derivation) + "</xs:simpleType>";
    }

    static std::string schemaOf(std::string_view derivation, const std::string& others = {})
    {
        return xsd("<xs:element name='r' type='T'/>" + others + '\n' + named("T", derivation), "xmlns:a='urn:a'");
    }

    SimpleTypePtr typeOf(std::string_view derivation, const std::string& others = {})
    {
        return Loaded(m_scratch, "s.xsd", schemaOf(derivation, others)).typeOf("r").value;
    }

    std::string failure(std::string_view derivation, const std::string& others = {})
    {
        return failureOf([&] { typeOf(derivation, others); });
    }

    /// The texts that the type judges otherwise.
    static std::string misjudged(const SimpleTypePtr& type, Texts valid, Texts invalid)
    {
        std::string wrong;
        for (const std::string_view text : valid)
            wrong += type->accepts(text) ? "" : type->name + " rejects '" + std::string(text) + "' ";
        for (const std::string_view text : invalid)
            wrong += type->accepts(text) ? type->name + " takes '" + std::string(text) + "' " : "";
        return wrong;
    }

    Scratch m_scratch;

private Q_SLOTS:
    void knowsTheLiteralsOfBuiltInTypes()
    {
        std::string wrong;
        const auto check = [&](const char* name, Texts valid, Texts invalid) {
            wrong += misjudged(builtinType(name), valid, invalid);
        };
        check("boolean", {"true", " 0 "}, {"", "True", "01"});
        check("decimal", {"1.", ".5", "+0", "-00.10"}, {"", ".", "+", "1e1", "1..", "1 2", "--1"});
        check("integer", {"-0", "123456789012345678901234567890"}, {"1.0", "1.", ""});
        check("long", {"-9223372036854775808", "+09223372036854775807"}, {"9223372036854775808"});
        check("unsignedByte", {"255", "-0"}, {"256", "-1"});
        check("double", {"1e400", "-INF", "NaN", ".5E-3", "1.e1"}, {"+INF", "inf", "1e", "e1", "1e1.0", "0x1", "-NaN"});
        check("duration", {"P1Y2M3DT4H5M6.7S", "-PT0S", "P99999999999999999999Y", "PT1M"},
              {"P", "PT", "P1DT", "P1S", "P1M1Y", "PT1.S", "PT.5S", "P1.5D", "+P1D", "P-1D", "PT1H1H", "P1", "PT1.5"});
        check("dateTime",
              {"2024-02-29T24:00:00.0Z", "-0044-03-15T12:00:00+14:00", "123456-01-01T00:00:00.000000000001"},
              {"2023-02-29T00:00:00", "2020-06-30T23:59:60", "2020-01-01T24:00:01", "0000-01-01T00:00:00", "2020-01-01",
               "02020-01-01T00:00:00", "2020-01-01T00:00:00+14:01", "2020-01-01T00:00:00.", "+2020-01-01T00:00:00"});
        check("date", {"2000-02-29", "0001-01-01-05:00"}, {"1900-02-29", "-0000-01-01", "2020-04-31", "999-01-01"});
        check("time", {"24:00:00", "00:00:00.5Z"}, {"12:00", "1:00:00", "12:60:00", "12:00:00z"});
        check("gYear", {"2020-05:00", "-0001"}, {"20", "0000", "2020-05"});
        check("gYearMonth", {"2020-12Z"}, {"2020-13", "2020"});
        check("gMonthDay", {"--02-29"}, {"--02-30", "--04-31", "-02-01"});
        check("gMonth", {"--03", "--03-05:00"}, {"--03--", "--00"});
        check("gDay", {"---31"}, {"---32", "--01"});
        check("hexBinary", {"", "0aFF"}, {"0", "0a ff", "0g"});
        check("base64Binary", {"", "QU JD", "QQ= =", "QUI=\n"}, {"QUJ", "QR==", "QUJ=", "Q===", "====", "QQ==QQ=="});
        check("anyURI", {"", "a b", "http://[::1]/ä#x", "../x?y"}, {"%zz", "a#b#c", ":x", "1x:y"});
        check("QName", {"a", "a:b"}, {"", ":a", "a:", "a:b:c", "1a"});
        check("language", {"de-CH-1996"}, {"", "de_CH", "abcdefghi", "1a"});
        check("ID", {"é1"}, {"a:b", "-a"});
        check("NMTOKENS", {"1\n:"}, {"", "a,b"});
        QCOMPARE(wrong, "");
    }

    void givesEqualValuesOneSpelling()
    {
        const auto same = [](const char* type, const char* a, const char* b) {
            return builtinType(type)->canonical(a) == builtinType(type)->canonical(b);
        };
        QVERIFY(same("decimal", "1.0", " +1") && same("decimal", "-0.0", "0") && same("boolean", "1", "true"));
        QVERIFY(same("float", "1e1", "10.0") && same("float", "0.1", "0.100000001") && same("double", "-0", "1e-999"));
        QVERIFY(same("float", "1e39", "INF") && same("double", "-0.001e400", "-INF") && !same("double", "1e39", "INF"));
        QVERIFY(same("duration", "P1Y1D", "P12MT24H") && same("duration", "-P0D", "PT0.0S"));
        QVERIFY(same("hexBinary", "0a", "0A") && same("base64Binary", "QUJD", "Q U\nJD"));
        QVERIFY(same("dateTime", "2000-01-01T01:00:00+01:00", "2000-01-01T00:00:00Z"));
        QVERIFY(same("dateTime", "1999-12-31T24:00:00", "2000-01-01T00:00:00.0") &&
                same("time", "24:00:00", "00:00:00"));
        QVERIFY(same("date", "2000-01-02+12:00", "2000-01-01-12:00") && same("gYear", "2000Z", "2000-00:00"));
        QVERIFY(!same("string", "1.0", "1") && !same("duration", "P1M", "PT1M") && !same("duration", "P1M", "P30D"));
        QVERIFY(!same("date", "2000-01-01", "2000-01-01Z") && !same("date", "2000-01-01+01:00", "2000-01-01Z"));
    }

    void boundsGoByPartialOrders()
    {
        const auto bounded = [&](const char* base, const char* kind, const char* bound, Texts valid, Texts invalid) {
            return misjudged(typeOf(restriction(base, facet(kind, bound))), valid, invalid);
        };
        QCOMPARE(bounded("xs:duration", "minExclusive", "PT1S", {"PT1.001S", "P1M"}, {"PT1.0S", "-P1Y"}), "");
        QCOMPARE(bounded("xs:duration", "maxInclusive", "P1M", {"P27D", "P1M"}, {"P28D", "P30D", "P32D"}), "");
        QCOMPARE(bounded("xs:dateTime", "maxInclusive", "2000-01-02T00:00:00Z",
                         {"2000-01-01T09:59:59", "2000-01-02T01:00:00+01:00"},
                         {"2000-01-01T10:00:00", "2000-01-02T00:00:00.1Z"}),
                 "");
        QCOMPARE(bounded("xs:gYear", "minInclusive", "-0005", {"-0004", "10000"}, {"-0006"}), "");
        QCOMPARE(bounded("xs:float", "minInclusive", "0", {"-0", "INF"}, {"NaN", "-1e-9"}), "");
        QCOMPARE(bounded("xs:decimal", "maxExclusive", "-1.5", {"-1.51", "-10"}, {"-1.50", "-1.49", "0"}), "");
    }

    void momentsAreOrderedAsQtHasThem()
    {
        std::mt19937 random(7);
        const QDateTime bound(QDate(2100, 3, 1), QTime(0, 0), Qt::UTC);
        const SimpleTypePtr type = typeOf(restriction("xs:dateTime", facet("minExclusive", "2100-03-01T00:00:00Z")));
        for (int i = 0; i < 500; ++i) {
            const auto between = [&](int most) { return std::uniform_int_distribution(-most, most)(random); };
            const QDateTime moment = bound.addSecs(between(4) * 30'000LL).addMSecs(between(1));
            const auto spelt = [&] {
                return moment.toOffsetFromUtc(between(28) * 1800).toString(Qt::ISODateWithMs).toStdString();
            };
            QCOMPARE(type->accepts(spelt()), moment > bound);
            QCOMPARE(type->canonical(spelt()), type->canonical(spelt()));
        }
    }

    void facetsCountAndListValues()
    {
        const auto restricted = [&](const char* base, const std::string& facets, Texts valid, Texts invalid) {
            return misjudged(typeOf(restriction(base, facets)), valid, invalid);
        };
        QCOMPARE(restricted("xs:string", facet("length", "1"), {"😀"}, {"", "ab"}), "");
        QCOMPARE(restricted("xs:base64Binary", facet("length", "2"), {"QU I="}, {"QUJD", "QQ=="}), "");
        QCOMPARE(restricted("xs:decimal", facet("totalDigits", "2"), {"012.0", "0.05"}, {"100", "0.005"}), "");
        QCOMPARE(restricted("xs:hexBinary", facet("enumeration", "Ff"), {"fF"}, {"00ff"}), "");
        QCOMPARE(
            restricted("xs:double", facet("enumeration", "NaN") + facet("enumeration", "1"), {"NaN", "10e-1"}, {"2"}),
            "");
        QCOMPARE(restricted("xs:token", facet("enumeration", " a  b"), {"a\nb "}, {"ab"}), "");
        QCOMPARE(restricted("xs:int", facet("pattern", "0.") + facet("pattern", "[-].") + facet("maxInclusive", "5"),
                            {"05", "-9"}, {"5", "06", "0x"}),
                 "");
    }

    void eachStepNarrowsTheOneBefore()
    {
        const std::string base =
            named("B", restriction("xs:int", facet("pattern", "..") + facet("maxInclusive", "50")));
        QCOMPARE(misjudged(typeOf(restriction("B", facet("pattern", ".*0") + facet("maxExclusive", "50")), base),
                           {"40"}, {"0", "41", "50"}),
                 "");
        QCOMPARE(typeOf(restriction("B", ""), base)->patterns.size(), 1U);
    }

    void listsAndUnionsGoByTheirParts()
    {
        const std::string parts = named("L", "<xs:list itemType='xs:int'/>") +
                                  named("U", "<xs:union memberTypes='xs:decimal xs:float xs:string'/>");
        QCOMPARE(misjudged(typeOf(restriction("L", facet("enumeration", "1 2")), parts), {" 01\n+2"}, {"2 1", "1"}),
                 "");
        QCOMPARE(misjudged(typeOf(restriction("L", facet("maxLength", "2") + facet("pattern", "[1 ]*")), parts),
                           {"", "1  11"}, {"1 1 1", "2"}),
                 "");
        QCOMPARE(misjudged(typeOf(restriction("U", facet("enumeration", "1") + facet("enumeration", "x")), parts),
                           {" 1.0", "x"}, {"1e0", " x"}),
                 "");
        QCOMPARE(misjudged(typeOf(restriction("U", facet("pattern", ".")), parts), {" 1 ", "x"}, {" x"}), "");
    }

    void listedNamesGoByTheirNamespaces()
    {
        const SimpleTypePtr type = typeOf(restriction("xs:QName", facet("enumeration", "a:x")));
        const std::vector<xml::NamespaceBinding> bindings{{"b", "urn:a"}, {"a", "urn:other"}};
        xml::NamespaceScope scope;
        scope.enter(bindings);
        QVERIFY(type->accepts("b:x", &scope) && !type->accepts("a:x", &scope) && !type->accepts("x", &scope));
        QCOMPARE(misjudged(type, {"c:x"}, {"a:y"}), "");
    }

    void aDtdKnowsOnlySpaces()
    {
        const Loaded loaded(m_scratch, "s.dtd", "<!ELEMENT r EMPTY><!ATTLIST r a NMTOKENS #IMPLIED b (x|y) #IMPLIED>");
        QCOMPARE(loaded.verdict("<r a=' 1\n 2' b=' x'/>"), "valid");
        VERIFY_CONTAINS(loaded.verdict("<r a='1&#9;2'/>"), "is not a valid");
        VERIFY_CONTAINS(loaded.verdict("<r b='x&#10;'/>"), "is not a valid");
    }

    void refusesWrongFacetsWhereTheyStand()
    {
        VERIFY_CONTAINS(failure(restriction("xs:string", '\n' + facet("pattern", "a(?=b)"))), "s.xsd:4:1: error");
        VERIFY_CONTAINS(failure(restriction("xs:int", facet("enumeration", "x"))), "\"x\" is not a valid int");
        VERIFY_CONTAINS(failure(restriction("xs:byte", facet("maxInclusive", "200"))), "\"200\" is not a valid byte");
        VERIFY_CONTAINS(failure(restriction("xs:string", facet("minInclusive", "a"))), "has no order");
        VERIFY_CONTAINS(failure(restriction("xs:int", facet("minInclusive", "2") + facet("maxInclusive", "1"))),
                        "above");
        VERIFY_CONTAINS(failure(restriction("xs:int", facet("minInclusive", "2") + facet("minExclusive", "1"))),
                        "two bounds");
        const std::string small = restriction("xs:int", facet("maxExclusive", "5"));
        VERIFY_CONTAINS(failure(restriction("B", facet("maxInclusive", "5")), named("B", small)), "not a valid B");
        VERIFY_CONTAINS(failure(small, "<xs:element name='e' type='T' default='5'/>"), "s.xsd:2:");
        VERIFY_CONTAINS(failure(small, "<xs:attribute name='a' type='T' fixed='5'/>"), "s.xsd:2:");
    }
};

ESPALIER_SUITE(SimpleTypeTest);
#include "simple_type_test.moc"
