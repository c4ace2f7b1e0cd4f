#include "compile/comparison.h"
#include "project/setting.h"
#include "project/sql.h"
#include "project/why.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

class AliasesTest : public QObject {
    Q_OBJECT

    /// Over a schema in this namespace, whose accounts may be of a derived type.
    [[nodiscard]] Project bank(const std::string& home, const std::string& lines, const std::string& document) const
    {
        m_scratch.write("bank.xsd",
                        "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' elementFormDefault='qualified'" +
                            (home.empty() ? "" : " targetNamespace='" + home + "' xmlns='" + home + "'") + R"(>
<xs:element name='bank'><xs:complexType><xs:sequence>
  <xs:element name='account' type='Account' maxOccurs='9'/>
</xs:sequence></xs:complexType></xs:element>
<xs:complexType name='Account'><xs:attribute name='no'/></xs:complexType>
<xs:complexType name='Loan'><xs:complexContent><xs:extension base='Account'>
  <xs:sequence><xs:element name='rate' type='xs:string'/></xs:sequence>
</xs:extension></xs:complexContent></xs:complexType></xs:schema>)");
        m_scratch.write("list.dtd", "<!ELEMENT list (item*)> <!ELEMENT item (#PCDATA)>");
        m_scratch.write("bank.xml", document);
        return Project::fromText("espalier 1\nsource \"bank.xsd\" target \"list.dtd\" document \"bank.xml\"\n" + lines +
                                     R"(
rule loans { from /bank/account[@no = $n, @xsi:type = $t, rate = $r] where ends-with($t, "Loan")
  to /list/item = concat($n, "@", $r) }
sql rates on source { select rate from HICT })",
                                 m_scratch.path("p.esp"));
    }

    /// With % for the prefix.
    static std::string accounts(const std::string& declaration, const QString& prefix = {})
    {
        return QString("<%bank xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' " +
                       QString::fromStdString(declaration) +
                       "><%account no='1'/><%account no='2' xsi:type='%Loan'><%rate>4</%rate></%account></%bank>")
            .replace('%', prefix)
            .toStdString();
    }

    Scratch m_scratch;

private slots:
    void everyReaderTakesTheAlias()
    {
        const std::vector<std::array<std::string, 3>> settings{
            {"urn:2", "urn:4", accounts("xmlns='urn:4'")}, {"urn:2", "urn:4", accounts("xmlns:b='urn:4'", "b:")},
            {"urn:2", "urn:4", accounts("xmlns='urn:2'")}, {"urn:2", "", accounts("")},
            {"", "urn:4", accounts("xmlns='urn:4'")},      {"", "urn:4", accounts("xmlns:b='urn:4'", "b:")}};
        Comparison comparison;
        for (const auto& [home, written, document] : settings) {
            const Project project = bank(home, "namespace alias \"" + written + "\" as \"" + home + '"', document);
            QCOMPARE(outcomeOf(project), "<list><item>2@4</item></list>");
            VERIFY_CONTAINS(printProvenance(why(project, "/list/item")), "bank.xml:1");
            StringSink rows;
            answerSql(project, storedSql(project, "rates").value(), rows, RowFormat::ExactCsv, {}, {});
            QCOMPARE(rows.content(), "rate\n4\n");
            comparison.add(project, document);
        }
        QCOMPARE(comparison.differencesOn("Saxon"), "");
        QCOMPARE(comparison.differencesOn("BaseX"), "");
        QCOMPARE(comparison.differencesOn("XSLT"), "");
    }

    void aSampleIsADocumentToo()
    {
        m_scratch.write("list.dtd", "<!ELEMENT list (#PCDATA)>");
        m_scratch.write("sample.xml", "<a xmlns='urn:4'>text</a>");
        const std::string text = R"(espalier 1 source "sample.xml" target "list.dtd" namespace alias = "urn:2"
rule r { from /alias:a = $a to /list = $a } )";
        const SchemaCache cache;
        VERIFY_CONTAINS(outcomeOf(Project::fromText(text, m_scratch.path("p.esp"), cache)), "exit 1");
        QCOMPARE(outcomeOf(
                     Project::fromText(text + R"(namespace alias "urn:4" as "urn:2")", m_scratch.path("p.esp"), cache)),
                 "<list>text</list>");
    }

    void messagesOfferAndCheckTheLine()
    {
        const std::string line = R"(namespace alias "urn:4" as "urn:2")";
        VERIFY_CONTAINS(outcomeOf(bank("urn:2", "", accounts("xmlns='urn:4'"))), line);
        VERIFY_CONTAINS(outcomeOf(bank("urn:2", "", "<bank xmlns='urn:2'><account xmlns='urn:4'/></bank>")), line);
        VERIFY_CONTAINS(outcomeOf(bank("urn:2", line + '\n' + line, "")),
                        "p.esp:4:17: error: the namespace \"urn:4\" already has");
    }
};

ESPALIER_SUITE(AliasesTest);
#include "aliases_test.moc"
