#include "oracle/random_document.h"
#include "oracle/random_grammar.h"
#include "oracle/seeds.h"
#include "storage/storing.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::oracle;
using namespace espalier::test;

namespace {

/// Puts comments, instructions, CDATA sections and indentation wherever the grammar allows them.
void decorate(Node& document, const Grammar& grammar, Dice& dice)
{
    forEachNode(document, [&](Node& node) {
        if (!node.isElement() || grammar[node.name].content == ElementRule::Content::Empty ||
            (node.value && node.value->isMissing()))
            return;
        const ElementRule& rule = grammar[node.name];
        Names markup{"<!-- a & b -->", "<!---->", "<?go?>", "<?go 'on' <here>?>"};
        if (rule.content != ElementRule::Content::Text)
            markup.insert(markup.end(), {"\n  ", "\t"});
        if (rule.content != ElementRule::Content::Elements && rule.type == Type::String)
            markup.emplace_back("<![CDATA[<&]]>");
        while (dice.percent(40)) {
            const auto place = node.children.begin() + dice.between(0, static_cast<int>(node.children.size()));
            node.children.insert(place, {"#markup", Value::constant(dice.pick(markup))});
        }
    });
}

} // namespace

class RoundTripTest : public QObject {
    Q_OBJECT

private slots:
    void randomDocumentsComeBack_data()
    {
        QTest::addColumn<bool>("isXsd");
        QTest::newRow("DTD") << false;
        QTest::newRow("XSD") << true;
    }

    void randomDocumentsComeBack()
    {
        QFETCH(bool, isXsd);
        const Names strings{"x", "", " ", " x\n", "007", "1e3", "<&>\"'", "]]>", "a\r\n\tb", "é𝄞", "NULL", "');--"};
        for (const unsigned seed : seeds(50)) {
            Dice dice(seed);
            const Grammar grammar = randomGrammar(dice, {.isXsd = isXsd});
            Node tree = randomDocument(dice, grammar, strings);
            decorate(tree, grammar, dice);
            const std::string document = "<?first?>" + toXml(tree, grammar.uri) + "<!-- last -->";
            const Stored stored(document, "schema" + grammar.extension(), grammar.text());
            const std::string report = "seed " + std::to_string(seed) + '\n' + grammar.text() + document;
            QVERIFY2(eventsOf(stored.published()) == eventsOf(document), report.c_str());

            for (const Scheme scheme : validatingSchemes) {
                const Stored constrained(document, "schema" + grammar.extension(), grammar.text(), scheme);
                QVERIFY2(eventsOf(constrained.published()) == eventsOf(document), report.c_str());
            }

            // The tables hold each element once, under a parent that comes before it.
            int elements = 0;
            forEachNode(tree, [&](const Node& node) { elements += node.isElement() ? 1 : 0; });
            const std::string nodes = stored.query(
                "SELECT group_concat(format('SELECT [%s] AS n FROM [%s] WHERE parent < node', column_name, table_name),"
                " ' UNION ALL ') FROM espalier_columns WHERE role = 'node'");
            const std::string count = std::to_string(elements);
            QCOMPARE(stored.query("SELECT count(n), count(DISTINCT n), max(n) FROM (" + nodes + ')'),
                     joinedBy({count, count, count}, "|"));
        }
    }

    void spellingsComeBack_data()
    {
        QTest::addColumn<QString>("document");
        QTest::newRow("no schema") << "<r><a>1</a><b x='1'/><a>2</a></r>";
        QTest::newRow("attribute order") << "<r><a x='1' y='2'/><a y='3' x='4'/></r>";
        QTest::newRow("two prefixes") << "<p:r xmlns:p='u' xmlns:q='u'><q:a p:x='1'/><p:a q:x='2'/></p:r>";
        QTest::newRow("rebound prefix") << "<r xmlns='u'><a xmlns=''><p:b xmlns:p='v'><p:b xmlns:p='w'/></p:b></a></r>";
        QTest::newRow("xml:lang") << "<r xml:lang='en'><a xml:space='preserve'> </a></r>";
        QTest::newRow("entities and defaults")
            << "<!DOCTYPE r [<!ELEMENT r ANY><!ELEMENT a EMPTY><!ATTLIST a x CDATA '&lt;1'><!ENTITY e '<a/>é'>]>"
               "<r>&e;<a x='2'/></r>";
        QTest::newRow("deep") << QString("<a>").repeated(300) + QString("</a>").repeated(300);
    }

    void spellingsComeBack()
    {
        QFETCH(QString, document);
        for (const Scheme scheme : allSchemes)
            QCOMPARE(eventsOf(Stored(document.toStdString(), {}, {}, scheme).published()),
                     eventsOf(document.toStdString()));
    }

    void spacesInTokensComeBack()
    {
        const std::string document = "<!DOCTYPE r [<!ELEMENT r EMPTY><!ATTLIST r k NMTOKENS #REQUIRED>]><r k=' a  b'/>";
        for (const Scheme scheme : allSchemes)
            VERIFY_CONTAINS(Stored(document, {}, {}, scheme).published(), R"(<r k=" a  b"/>)");
    }

    void wildcardsAndDerivedTypesComeBack()
    {
        const std::string schema =
            "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='u' targetNamespace='u'>"
            "<complexType name='Base'><anyAttribute processContents='skip'/></complexType>"
            "<complexType name='Wide'><complexContent><extension base='t:Base'>"
            "<sequence><any processContents='skip' maxOccurs='unbounded'/></sequence>"
            "</extension></complexContent></complexType><element name='r' type='t:Base'/></schema>";
        const std::string document =
            "<r xmlns='u' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' i:type='Wide' free='1'>"
            "<o:a xmlns:o='other' o:b='2'>one<c xmlns=''>two</c></o:a><d>three</d></r>";
        for (const Scheme scheme : allSchemes)
            QCOMPARE(eventsOf(Stored(document, "schema.xsd", schema, scheme).published()), eventsOf(document));
    }

    void moreColumnsThanATableHoldsComeBack()
    {
        std::string document = "<r>";
        for (int i = 0; i < 700; ++i)
            document += QStringLiteral("<e%1 a='%1'>%1</e%1>").arg(i).toStdString();
        document += "</r>";
        for (const Scheme scheme : allSchemes)
            QCOMPARE(eventsOf(Stored(document, {}, {}, scheme).published()), eventsOf(document));
    }
};

ESPALIER_SUITE(RoundTripTest);
#include "round_trip_test.moc"
