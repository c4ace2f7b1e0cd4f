#include "storage/storing.h"
#include "support/suite.h"

#include <QRegularExpression>

#include <fstream>

using namespace espalier;
using namespace espalier::test;

namespace {

/// The running example of the paper.
Stored cities(Scheme scheme)
{
    return Stored(
        "<mondial><cities><city><name>Toronto</name><province>Ontario</province><official>o1</official></city>"
        "<city><name>Salt Lake City</name><state>Utah</state><official>o2</official><official>o3</official>"
        "</city></cities><country><name>Brazil</name><capital>Brasilia</capital></country></mondial>",
        "cities.dtd",
        "<!ELEMENT mondial (cities, country*)> <!ELEMENT cities (city*)> <!ELEMENT country (name, capital)>"
        "<!ELEMENT city (name, (province | state), official+)> <!ELEMENT name (#PCDATA)>"
        "<!ELEMENT province (#PCDATA)> <!ELEMENT state (#PCDATA)> <!ELEMENT official (#PCDATA)>"
        "<!ELEMENT capital (#PCDATA)>",
        scheme);
}

constexpr std::string_view cityRule = "city must hold (name, (province | state), official+)";

/// The rows of a new element 99 in Edge++, without its place among its siblings.
std::string newEdge(int parent, const std::string& label)
{
    return "INSERT INTO edge VALUES (" + std::to_string(parent) + ", 99, '" + label +
           "'); INSERT INTO type VALUES (99, '" + label + "'); INSERT INTO value VALUES (99, 'new');";
}

std::string inXsd(const std::string& body)
{
    return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>" + body + "</xs:schema>";
}

} // namespace

class ConstraintsTest : public QObject {
    Q_OBJECT

private slots:
    void thePapersExampleInLilo()
    {
        const Stored stored = cities(Scheme::Lilo);
        QCOMPARE(
            stored.query("SELECT name, province, state, text FROM city JOIN official ON official.parent = city.node"),
            "Toronto|Ontario||o1\nSalt Lake City||Utah|o2\nSalt Lake City||Utah|o3");
        VERIFY_CONTAINS(stored.verdictOn("UPDATE city SET province = 'Utah' WHERE name = 'Salt Lake City'"), cityRule);
        VERIFY_CONTAINS(stored.verdictOn("DELETE FROM official WHERE text = 'o1'"), cityRule);
        QCOMPARE(
            stored.verdictOn("INSERT INTO official (parent, text) SELECT node, 'new' FROM city WHERE name = 'Toronto'"),
            "accepted");
        VERIFY_CONTAINS(stored.published(), "<official>o1</official><official>new</official></city>");
    }

    void aCheckThatManyColumnsShareIsWrittenOnce()
    {
        std::string attributes;
        for (int i = 0; i < 80; ++i)
            attributes += "<attribute name='a" + std::to_string(i) + "' type='s:Code'/>";
        const Stored stored(
            "<r xmlns='urn:s' a0='ABC'/>", "s.xsd",
            "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:s='urn:s' targetNamespace='urn:s'>"
            "<simpleType name='Code'><restriction base='token'><pattern value='[A-Z]{3}'/></restriction>"
            "</simpleType><element name='r'><complexType>" +
                attributes + "</complexType></element></schema>",
            Scheme::Lilo);
        QCOMPARE(stored.query("SELECT count(*) FROM sqlite_schema WHERE sql LIKE '%WITH RECURSIVE matching%'"), "1");
        VERIFY_CONTAINS(stored.verdictOn("UPDATE OR IGNORE r SET a9 = 'x'"), "r/@a9 must be a valid Code");
        QCOMPARE(stored.verdictOn("UPDATE r SET a7 = 'XYZ'"), "accepted");
        VERIFY_CONTAINS(stored.published(), "a0=\"ABC\" a7=\"XYZ\"");
    }

    void thePapersExampleInEdge()
    {
        const Stored stored = cities(Scheme::Edge);
        VERIFY_CONTAINS(stored.verdictOn(newEdge(7, "province") +
                                         "UPDATE ils SET right_sibling = 99 WHERE left_sibling = 8;"
                                         "INSERT INTO ils VALUES (99, 9)"),
                        cityRule);
        VERIFY_CONTAINS(
            stored.verdictOn("DELETE FROM edge WHERE child = 6; UPDATE flc SET last_child = 5 WHERE parent = 3"),
            cityRule);
        QCOMPARE(stored.verdictOn(newEdge(3, "official") +
                                  "INSERT INTO ils VALUES (6, 99); UPDATE flc SET last_child = 99 WHERE parent = 3"),
                 "accepted");
        VERIFY_CONTAINS(stored.published(), "<official>o1</official><official>new</official></city>");
    }

    void onlyTheEndOfATransactionCounts()
    {
        const Stored stored = cities(Scheme::Lilo);
        QCOMPARE(
            stored.verdictOn("DELETE FROM official; INSERT INTO official (parent, text) SELECT node, name FROM city"),
            "accepted");
        QCOMPARE(stored.verdictOn(
                     "INSERT INTO official (parent, text) VALUES (77, 'early');"
                     "INSERT INTO city (node, parent, position, name, state) VALUES (77, 1, 1.5, 'Reno', 'Nevada')"),
                 "accepted");
        VERIFY_CONTAINS(stored.published(),
                        "Toronto</official></city><city><name>Reno</name><state>Nevada</state><official>early");
        VERIFY_CONTAINS(stored.verdictOn("INSERT INTO city (parent, name, state) VALUES (1, 'Waco', 'Texas')"),
                        cityRule);
        QCOMPARE(stored.verdictOn("DELETE FROM city"), "accepted");
        QCOMPARE(stored.query("SELECT count(*) FROM official"), "0");
        VERIFY_CONTAINS(stored.verdictOn("DELETE FROM mondial"), "the document must hold one mondial");
    }

    void edgesMustMakeAnOrderedTree()
    {
        const Stored stored = cities(Scheme::Edge);
        VERIFY_CONTAINS(stored.verdictOn(newEdge(3, "official")), "one place among its siblings");
        VERIFY_CONTAINS(stored.verdictOn("INSERT INTO ils VALUES (11, 8)"), "cannot follow itself");
        VERIFY_CONTAINS(stored.verdictOn("UPDATE edge SET parent = 3 WHERE child = 2"), "inside itself");
        VERIFY_CONTAINS(stored.verdictOn("INSERT OR REPLACE INTO ils VALUES (9, 11)"), "already has a row");
        VERIFY_CONTAINS(stored.verdictOn("DELETE FROM transition"), "cannot be changed");
        QCOMPARE(
            stored.verdictOn("DELETE FROM ils WHERE left_sibling IN (9, 10); INSERT INTO ils VALUES (11, 10), (9, 11);"
                             "UPDATE flc SET last_child = 10 WHERE parent = 7"),
            "accepted");
        VERIFY_CONTAINS(stored.published(), "<official>o3</official><official>o2</official>");
    }

    /// Each insertion halves the room between two positions.
    void onePlaceTakesAnyNumberOfInsertions()
    {
        const Stored stored = cities(Scheme::Edge);
        QString statements;
        std::string expected;
        for (int node = 100; node < 170; ++node) {
            statements +=
                QString("INSERT INTO edge VALUES (7, %1, 'official'); INSERT INTO type VALUES (%1, 'official');"
                        "INSERT INTO value VALUES (%1, '%1'); UPDATE ils SET left_sibling = %1 WHERE left_sibling = 9;"
                        "INSERT INTO ils VALUES (9, %1);")
                    .arg(node);
            expected.insert(0, "<official>" + std::to_string(node) + "</official>");
        }
        QCOMPARE(stored.verdictOn(statements.toStdString()), "accepted");
        VERIFY_CONTAINS(stored.published(), "</state>" + expected + "<official>o2");
    }

    void idsAreUniqueAndReferencesResolve()
    {
        const Stored stored("<r><p id='a'/><p id='b' to='a  b'/></r>", "r.dtd",
                            "<!ELEMENT r (p*)> <!ELEMENT p EMPTY> <!ATTLIST p id ID #REQUIRED to IDREFS #IMPLIED>",
                            Scheme::Lilo);
        VERIFY_CONTAINS(stored.verdictOn("INSERT INTO p (parent, id) VALUES (1, 'a')"), "and so has another");
        VERIFY_CONTAINS(stored.verdictOn("DELETE FROM p WHERE id = 'a'"),
                        "refers to 'a' in p.to, but no element has that ID");
        VERIFY_CONTAINS(stored.verdictOn("UPDATE p SET id = '1' WHERE id = 'a'"), "p/@id must be a valid ID");
        QCOMPARE(stored.verdictOn("UPDATE p SET id = 'c' WHERE id = 'a'; UPDATE p SET \"to\" = 'c'"), "accepted");
    }

    void namesakesInOneRowKeepTheirOwnIds()
    {
        const Stored stored(
            "<r to='a'><p id='a'/><p id='b'/></r>", "r.dtd",
            "<!ELEMENT r (p, p)> <!ATTLIST r to IDREF #REQUIRED> <!ELEMENT p EMPTY> <!ATTLIST p id ID #REQUIRED>",
            Scheme::Lilo);
        VERIFY_CONTAINS(stored.verdictOn("UPDATE r SET p_id_2 = 'a'"), "and so has another");
        QCOMPARE(stored.verdictOn("UPDATE r SET p_id_2 = 'c'"), "accepted");
    }

    void theRootCanMoveUnderANewOne()
    {
        const Stored stored("<!DOCTYPE r [<!ELEMENT r (r?)>]><r/>", {}, {}, Scheme::Lilo);
        QCOMPARE(
            stored.verdictOn(
                "INSERT INTO r (node, parent) VALUES (2, 0); UPDATE r SET parent = 2, place = NULL WHERE node = 1"),
            "accepted");
        VERIFY_CONTAINS(stored.published(), "<r><r/></r>");
    }

    void valuesMustFitTheirTypes_data()
    {
        QTest::addColumn<QString>("base");
        QTest::addColumn<QString>("facets");
        QTest::addColumn<QStringList>("valid");
        QTest::addColumn<QStringList>("invalid");
        const auto row = [](const char* base, const char* facets, const QStringList& valid,
                            const QStringList& invalid) {
            QTest::addRow("%s %s", base, facets) << base << facets << valid << invalid;
        };
        row("boolean", "", {"true", " 0 "}, {"yes", ""});
        row("integer", "", {"007", "-1", "+123456789012345678901234567890"}, {"1.0", "1-", "", "x"});
        row("byte", "", {"127", "-128"}, {"128", "-129"});
        row("decimal", "<xs:minExclusive value='0'/><xs:fractionDigits value='2'/><xs:totalDigits value='4'/>",
            {".5", "10.250", "0099.99"}, {"0", "1.234", "123.45", "1e3", "1.2.3"});
        row("double", "", {"1e3", "-INF", "NaN", "1."}, {"1e", "inf", ""});
        row("date", "", {"2024-02-29", "2000-01-01+01:00", "12345-01-01"}, {"2023-02-29", "2000-1-1", "2000-01-01x"});
        row("dateTime", "", {"2000-01-01T23:59:59.5Z"}, {"2000-01-01", "2000-01-01T25:00:00"});
        row("time", "", {"12:00:00"}, {"12:00", "12:60:00"});
        row("hexBinary", "", {"0aFF", ""}, {"0aF", "0g"});
        row("token", "<xs:enumeration value='a b'/><xs:enumeration value='c'/>", {"c", " a   b "}, {"a", "C"});
        row("string", "<xs:minLength value='1'/><xs:maxLength value='2'/>", {"é𝄞", " "}, {"", "abc", "\x01"});
        row("NCName", "", {"é-1"}, {"a:b", "-a", "a b"});
        row("NMTOKENS", "", {"a 1 :"}, {"", "a,b"});
    }

    void valuesMustFitTheirTypes()
    {
        QFETCH(QString, base);
        QFETCH(QString, facets);
        QFETCH(QStringList, valid);
        QFETCH(QStringList, invalid);
        const QString schema = "<xs:element name='r'><xs:simpleType><xs:restriction base='xs:" + base + "'>" + facets +
                               "</xs:restriction></xs:simpleType></xs:element>";
        for (const Scheme scheme : validatingSchemes) {
            const Stored stored("<r>" + valid[0].toStdString() + "</r>", "r.xsd", inXsd(schema.toStdString()), scheme);
            for (const QString& value : valid + invalid) {
                const std::string verdict =
                    stored.verdictOn((scheme == Scheme::Edge ? "UPDATE value SET value = '" : "UPDATE r SET text = '") +
                                     value.toStdString() + '\'');
                QVERIFY2((verdict == "accepted") == valid.contains(value),
                         (value.toStdString() + ": " + verdict).c_str());
            }
            VERIFY_CONTAINS(stored.published(), valid.back().toStdString());
        }
    }

    void publishChecksWhatSqlCannot()
    {
        const Stored stored("<r>P1D</r>", "r.xsd", inXsd("<xs:element name='r' type='xs:duration'/>"), Scheme::Lilo);
        QCOMPARE(stored.verdictOn("UPDATE r SET text = 'A1'"), "accepted");
        VERIFY_CONTAINS(failureOf([&] { publishedFrom(stored.file()); }), "\"A1\" of r is not a valid");
    }

    /// Qt's regular expressions read these patterns as XSD does.
    void aValueIsAcceptedExactlyIfItMatchesItsPattern()
    {
        std::vector<std::string> values{""};
        for (std::size_t i = 0; values.size() < 40; ++i)
            values.insert(values.end(), {values[i] + "a", values[i] + "é", values[i] + "7"});
        for (const Scheme scheme : validatingSchemes) {
            for (const std::string pattern : {"(a|é7)+", R"(\p{L}{1,2}[0-9]?)", "[^7]*|(a?7){2,}", "a(a*é*)*"}) {
                const Stored stored("<r>a</r>", "r.xsd",
                                    inXsd("<xs:element name='r'><xs:simpleType><xs:restriction base='xs:token'>"
                                          "<xs:pattern value='" +
                                          pattern + "'/></xs:restriction></xs:simpleType></xs:element>"),
                                    scheme);
                const QRegularExpression judge(QRegularExpression::anchoredPattern(QString::fromStdString(pattern)));
                for (const std::string& value : values) {
                    const std::string verdict = stored.verdictOn(
                        (scheme == Scheme::Edge ? "UPDATE value SET value = ' " : "UPDATE r SET text = ' ") + value +
                        '\'');
                    VERIFY_CONTAINS(verdict,
                                    judge.match(QString::fromStdString(value)).hasMatch() ? "accepted" : "r must hold");
                }
            }
        }
    }

    void nilAndWildcardsAreConstrainedToo()
    {
        const std::string schema = inXsd(
            "<xs:element name='r' nillable='true'><xs:complexType><xs:sequence><xs:any namespace='u' "
            "processContents='skip'/>"
            "</xs:sequence><xs:anyAttribute namespace='u' processContents='skip'/></xs:complexType></xs:element>");
        const Stored stored("<r xmlns:p='u' p:k='1'><p:a/></r>", "r.xsd", schema, Scheme::Lilo);
        VERIFY_CONTAINS(stored.verdictOn("UPDATE any_element SET element = '{v}a'"), "r must hold");
        VERIFY_CONTAINS(stored.verdictOn("UPDATE other_attribute SET name = 'k'"), "may not have the attribute k");
        VERIFY_CONTAINS(stored.verdictOn("UPDATE r SET nil = 'true'"), "or nothing if it is nil");
        QCOMPARE(stored.verdictOn("UPDATE r SET nil = 'true'; DELETE FROM any_element"), "accepted");
        VERIFY_CONTAINS(stored.published(), "xsi:nil=\"true\"");
    }

    void publishRefusesWhatGotPastTheConstraints()
    {
        for (const auto& [scheme, change, message] :
             std::initializer_list<std::tuple<Scheme, const char*, std::string_view>>{
                 {Scheme::Lilo, "DELETE FROM official", cityRule},
                 {Scheme::Lilo, "DROP TABLE official", "the table official is missing"},
                 {Scheme::Lilo, "ALTER TABLE country RENAME capital TO c", "no such column: capital"},
                 {Scheme::Lilo, "DELETE FROM espalier_node WHERE type = 'country'", "cannot be reached from the root"},
                 {Scheme::Edge, "DROP TRIGGER ils$insert; INSERT INTO ils VALUES (6, 4)", "more than one place"},
                 {Scheme::Edge, "DROP TRIGGER type$delete; DELETE FROM type WHERE element = 4", "has no type"},
                 {Scheme::Edge, "UPDATE espalier_format SET version = 2", "newer version"}}) {
            const Stored stored = cities(scheme);
            stored.change(change);
            VERIFY_CONTAINS(failureOf([&] { publishedFrom(stored.file()); }), message);
        }
    }

    void lenienceSkipsButCannotSupply()
    {
        const Scratch files;
        const ShredOptions options{
            files.write("r.dtd", "<!ELEMENT r (a)> <!ELEMENT a EMPTY>"), Scheme::Lilo, {.lenient = true}};
        shred(files.write("extra.xml", "<r><a x='1'/><b/></r>"), files.path("r.db"), options);
        VERIFY_CONTAINS(failureOf([&] { shred(files.write("short.xml", "<r/>"), files.path("r.db"), options); }),
                        "hold only valid documents");
        VERIFY_CONTAINS(publishedFrom(files.path("r.db")), "<r><a/></r>");
    }

    /// The samples were written by the first release. They must never be made again.
    void opensVersion1()
    {
        const std::filesystem::path folder = ESPALIER_SOURCE_DIR "/tests/storage/version-1";
        std::ifstream file(folder / "guide.xml");
        const std::string expected{std::istreambuf_iterator<char>(file), {}};
        QCOMPARE(publishedFrom(folder / "guide-edge.db"), expected);
        QCOMPARE(publishedFrom(folder / "guide-lilo.db"), expected);
    }
};

ESPALIER_SUITE(ConstraintsTest);
#include "constraints_test.moc"
