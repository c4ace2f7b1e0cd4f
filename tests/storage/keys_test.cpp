#include "base/text_tools.h"
#include "oracle/dice.h"
#include "oracle/seeds.h"
#include "storage/storing.h"
#include "support/suite.h"

#include <QProcess>
#include <QRegularExpression>

using namespace espalier;
using namespace espalier::test;

namespace {

constexpr auto depotXsd = R"(<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>
<xs:element name="depot"><xs:complexType><xs:sequence>
  <xs:element ref="rack" maxOccurs="unbounded"/>
  <xs:element name="orders"><xs:complexType><xs:sequence>
    <xs:element name="order" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
      <xs:element name="wants" type="xs:decimal" minOccurs="0" maxOccurs="2"/>
    </xs:sequence><xs:attribute name="by" type="xs:token" default="1"/></xs:complexType></xs:element>
  </xs:sequence></xs:complexType>
  <xs:unique name="once"><xs:selector xpath="order"/><xs:field xpath="@by"/><xs:field xpath="wants"/></xs:unique>
  </xs:element>
</xs:sequence></xs:complexType>
<xs:key name="numbers"><xs:selector xpath=".//part"/><xs:field xpath="no"/></xs:key>
<xs:keyref name="wanted" refer="numbers"><xs:selector xpath="orders/order/wants"/><xs:field xpath="."/></xs:keyref>
</xs:element>
<xs:element name="rack"><xs:complexType><xs:sequence>
  <xs:element name="part" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
    <xs:element name="no" type="xs:decimal" minOccurs="0"/>
  </xs:sequence><xs:attribute name="slot" type="xs:int"/></xs:complexType></xs:element>
  <xs:element ref="rack" minOccurs="0" maxOccurs="unbounded"/>
</xs:sequence></xs:complexType>
<xs:unique name="slots"><xs:selector xpath="part"/><xs:field xpath="@slot"/></xs:unique>
</xs:element></xs:schema>)";

constexpr auto depot =
    "<depot><rack><part slot='1'><no>1</no></part><part slot='2'><no>2.0</no></part>"
    "<rack><part slot='1'><no>3</no></part></rack></rack><rack><part slot='2'><no>4</no></part></rack>"
    "<orders><order><wants>2</wants></order><order by='2'><wants>02</wants></order>"
    "<order by='2'><wants>1</wants></order><order/></orders></depot>";

std::string randomChange(oracle::Dice& dice, const Stored& stored, Scheme scheme)
{
    const auto anyOf = [&](const std::string& query) {
        const QStringList lines = QString::fromStdString(stored.query(query)).split('\n');
        const QString& line = lines[static_cast<qsizetype>(dice.below(static_cast<std::size_t>(lines.size())))];
        return line.isEmpty() ? "0" : line.toStdString();
    };
    const auto value = dice.pick<std::string>({"'1'", "'2'", "' +02'", "'3'", "'4'", "'5'", "'6'"});
    if (scheme == Scheme::Edge) {
        const std::string table = dice.percent(50) ? "value" : "attribute";
        const std::string where = " WHERE element = " + anyOf("SELECT element FROM " + table);
        return table == "attribute" && dice.percent(25) ? "DELETE FROM attribute" + where
                                                        : "UPDATE " + table + " SET value = " + value + where;
    }
    const auto [table, column, above] = dice.pick<std::array<std::string, 3>>({{"part", "\"no\"", "rack"},
                                                                               {"part", "slot", "rack"},
                                                                               {"\"order\"", "\"by\"", "depot"},
                                                                               {"wants", "text", "\"order\""}});
    const std::string where = " WHERE node = " + anyOf("SELECT node FROM " + table);
    const std::string parent = anyOf("SELECT node FROM " + above);
    switch (dice.below(8)) {
    case 0: return "DELETE FROM " + table + where;
    case 1: return "UPDATE " + table + " SET " + column + " = NULL" + where;
    case 2: return "UPDATE " + table + " SET position = NULL, parent = " + parent + where;
    case 3:
    case 4: return text("INSERT INTO %1 (parent, %2) VALUES (%3, %4)", table, column, parent, value).str();
    default: return "UPDATE " + table + " SET " + column + " = " + value + where;
    }
}

class StoredKeysTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<int>("scheme");
        QTest::newRow("edge") << static_cast<int>(Scheme::Edge);
        QTest::newRow("lilo") << static_cast<int>(Scheme::Lilo);
    }

    /// A twin without constraints takes each change too, and xmllint judges what that has become.
    void aChangeIsAcceptedExactlyIfItKeepsTheKeys()
    {
        QFETCH_GLOBAL(int, scheme);
        static const QRegularExpression constraints("<xs:(key|keyref|unique) .*\n");
        const std::string keyless = QString(depotXsd).remove(constraints).toStdString();
        std::array<int, 2> verdicts{};
        for (const unsigned seed : oracle::seeds(3)) {
            oracle::Dice dice(seed);
            const Stored stored(depot, "depot.xsd", depotXsd, static_cast<Scheme>(scheme));
            const Stored twin(depot, "depot.xsd", keyless, static_cast<Scheme>(scheme));
            for (int round = 0; round < 25; ++round) {
                const std::string before = twin.scratch().read("stored.db");
                const std::string change = randomChange(dice, stored, static_cast<Scheme>(scheme));
                if (twin.verdictOn(change) != "accepted")
                    continue;
                const std::string document = twin.published();
                QProcess xmllint;
                xmllint.start("xmllint", {"--noout", "--schema", twin.scratch().write("judge.xsd", depotXsd).c_str(),
                                          twin.scratch().write("judged.xml", document).c_str()});
                QVERIFY(xmllint.waitForFinished());
                const bool isValid = xmllint.exitCode() == 0;
                const std::string verdict = stored.verdictOn(change);
                QVERIFY2((verdict == "accepted") == isValid,
                         text("%1\n%2\n%3", change, verdict, document).str().c_str());
                ++verdicts.at(isValid ? 1 : 0);
                if (!isValid)
                    twin.scratch().write("stored.db", before);
            }
            QCOMPARE(stored.published(), twin.published());
        }
        QVERIFY(verdicts[0] > 0 && verdicts[1] > 0);
    }

    void aTransactionMayPassThroughABrokenKey()
    {
        const Stored stored(depot, "depot.xsd", depotXsd, Scheme::Lilo);
        VERIFY_CONTAINS(stored.verdictOn("UPDATE part SET slot = '1'"), "has '1' for the key slots");
        VERIFY_CONTAINS(stored.verdictOn("DELETE FROM rack WHERE node = 2"), "in wanted, but no element has that key");
        QCOMPARE(stored.verdictOn("UPDATE part SET slot = 3 - slot; UPDATE part SET \"no\" = \"no\" + 1;"
                                  "UPDATE wants SET text = text + 1"),
                 "accepted");
    }

    void fieldsCompareAsValuesOfTheirTypes()
    {
        QFETCH_GLOBAL(int, scheme);
        const std::vector<std::array<std::string, 4>> samples{
            {"decimal", "-0.50", "-.5", "0.5"},
            {"integer", "100", "+0100", "10"},
            {"double", "1e2", "100.0", "INF"},
            {"boolean", "1", "true", "0"},
            {"hexBinary", "0a", "0A", "0B"},
            {"token", "a b", " a  b ", "ab"},
            {"date", "2020-03-01Z", "2020-03-01+00:00", "2020-03-01"},
            {"dateTime", "2020-03-01T00:30:00.50+01:00", "2020-02-29T23:30:00.5Z", "2020-02-29T23:30:00.5001Z"}};
        for (const auto& [type, first, equal, other] : samples) {
            const std::string xsd =
                text(R"(<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'><xs:element name="r"><xs:complexType>
                    <xs:sequence><xs:element name="v" type="xs:%1" maxOccurs="9"/></xs:sequence></xs:complexType>
                    <xs:key name="k"><xs:selector xpath="*"/><xs:field xpath="."/></xs:key></xs:element></xs:schema>)",
                     type)
                    .str();
            const Stored stored(text("<r><v>%1</v><v>%2</v></r>", first, other).str(), "r.xsd", xsd,
                                static_cast<Scheme>(scheme));
            const std::string_view change = static_cast<Scheme>(scheme) == Scheme::Edge
                                                ? "UPDATE value SET value = '%1' WHERE element = %2"
                                                : "UPDATE v SET text = '%1' WHERE node = %2";
            VERIFY_CONTAINS(stored.verdictOn(text(change, equal, 3).str()), "for the key k");
            QCOMPARE(stored.verdictOn(text(change, equal, 2).str()), "accepted");
        }
    }
};

} // namespace

ESPALIER_SUITE(StoredKeysTest);
#include "keys_test.moc"
