#include "schema/validator.h"

#include "schema/checking.h"
#include "schema/files/schema_writer.h"
#include "schema/random_models.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

namespace {

/// Writes down what passes validation.
struct ValidTrace : ValidHandler {
    void startElement(const ValidElement& element) override
    {
        text.append(element.name.local).append("(");
        for (const ValidAttribute& attribute : element.attributes)
            text.append("@").append(attribute.name.local).append("=").append(attribute.value).append(" ");
    }
    void endElement(bool valueFits) override { text += valueFits ? ")" : "!)"; }
    void characters(std::string_view piece) override { text += piece; }

    std::string text;
};

} // namespace

class ValidatorTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    /// Only an element that has come before is offered whole, so each document has good ones before the bad one.
    void judgesALeafAsItsThreeEvents_data()
    {
        QTest::addColumn<QByteArray>("declaration");
        QTest::addColumn<QByteArray>("good");
        QTest::addColumn<QByteArray>("last");
        QTest::addColumn<QByteArray>("verdict");
        const auto row = [](const char* declaration, const char* good, const char* last, const char* verdict) {
            QTest::newRow(declaration) << QByteArray(declaration) << QByteArray(good) << QByteArray(last)
                                       << QByteArray(verdict);
        };
        row("type='xs:byte'>", "<a>127</a>", "<a>128</a>", "not a valid byte");
        row("type='xs:int'>", "<a>1</a>", "<a> 2\n</a>", "valid");
        row("type='xs:string' fixed='x'>", "<a>x</a>", "<a>y</a>", "fixes it");
        row("type='xs:QName'>", "<a>x</a>", "<a>p:x</a>", "prefix");
        row("><xs:complexType/>", "<a/>", "<a>x</a>", "may not hold text");
        row("><xs:complexType><xs:simpleContent><xs:extension base='xs:int'><xs:attribute name='k' use='required'/>"
            "</xs:extension></xs:simpleContent></xs:complexType>",
            "<a k=''>1</a>", "<a>1</a>", "lacks the required attribute");
    }

    void judgesALeafAsItsThreeEvents()
    {
        QFETCH(QByteArray, declaration);
        QFETCH(QByteArray, good);
        QFETCH(QByteArray, last);
        QFETCH(QByteArray, verdict);
        const Scratch scratch;
        const Loaded loaded(scratch, "s.xsd",
                            xsd("<xs:element name='r'><xs:complexType><xs:sequence><xs:element name='a' "
                                "maxOccurs='unbounded' " +
                                declaration.toStdString() +
                                "</xs:element></xs:sequence></xs:complexType></xs:element>"));
        const std::string found = loaded.verdict("<r>" + (good + good + good + last).toStdString() + "</r>");
        QCOMPARE(found == "valid", verdict == "valid");
        VERIFY_CONTAINS(found, verdict.toStdString());
    }

    /// A model goes through the writer and the reader, and must still hold exactly its words.
    void keepsTheMeaningOfRandomModels()
    {
        std::mt19937 random(2);
        for (int round = 0; round < 80; ++round) {
            Schema schema;
            ContentModel model = randomModel(random);
            if (model.root.kind == Particle::Kind::All)
                continue;
            schema.types.resize(3);
            for (Slot& slot : model.slots) {
                slot.element = schema.elements.size();
                schema.elements.push_back({slot.name, 1});
            }
            schema.types[2] = {.content = Content::Elements, .model = model};
            schema.globalElements[{{}, "r"}] = schema.elements.size();
            schema.elements.push_back({{{}, "r"}, 2});

            const Loaded asXsd(m_scratch, "s.xsd", writeSchema(schema, Dialect::Xsd));
            const Loaded asDtd(m_scratch, "s.dtd", writeSchema(schema, Dialect::Dtd));
            const std::set<Word> words = wordsOf(model.root, 3);
            for (const Word& word : allWords(model.slots.size(), 3)) {
                std::string document = "<r>";
                for (const SlotId slot : word)
                    document += '<' + model.slots[slot].name.local + "/>";
                const auto path = m_scratch.write("d.xml", document += "</r>");
                const std::string name = model.description() + document;
                QVERIFY2((verdictOn(path, asXsd.schema) == "valid") == words.contains(word), name.c_str());
                QVERIFY2(!words.contains(word) || verdictOn(path, asDtd.schema) == "valid", name.c_str());
            }
        }
    }

    void agreesWithXmllintOnADtd()
    {
        const Loaded loaded(m_scratch, "s.dtd", R"(<!ENTITY % inline '#PCDATA | b'>
            <!ELEMENT r (p*, (e | any)?)> <!ELEMENT p (%inline;)*> <!ELEMENT b (#PCDATA)>
            <!ELEMENT e EMPTY> <!ELEMENT any ANY> <![IGNORE[ <!ELEMENT b EMPTY> ]]>
            <!ATTLIST p id ID #IMPLIED refs IDREFS #IMPLIED kind (x | y) 'x' v CDATA #FIXED '1' n NMTOKEN #IMPLIED>
            <!ATTLIST e must CDATA #REQUIRED>)");
        compareWithXmllint(loaded, {"", "text", "<p>a<b>c</b>d</p>", "<p><e must=''/></p>", "<e must=''/><p/>", "<e/>",
                                    "<e must=''>x</e>", "<any>x<b/></any>", "<any><z/></any>",
                                    "<p id='a' refs='a b'/><p id='b'/>", "<p id='a'/><p id='a'/>", "<p refs='a'/>",
                                    "<p id='1'/>", "<p kind='z'/>", "<p v='2'/>", "<p n='a b'/>", "<p other=''/>"});
    }

    void agreesWithXmllintOnKeysAndValues()
    {
        const Loaded loaded(m_scratch, "s.xsd", xsd(R"(
            <xs:element name='r'><xs:complexType><xs:choice minOccurs='0' maxOccurs='unbounded'>
              <xs:element name='g'><xs:complexType>
                <xs:sequence><xs:element name='u' type='xs:token' minOccurs='0' maxOccurs='9'/></xs:sequence>
                <xs:attribute name='k' type='xs:decimal'/></xs:complexType>
                <xs:unique name='u'><xs:selector xpath='u'/><xs:field xpath='.'/></xs:unique></xs:element>
              <xs:element name='ref' type='xs:int' default='1'/><xs:element name='fixed' type='xs:decimal' fixed='1.0'/>
              <xs:element name='list'><xs:simpleType><xs:list itemType='xs:int'/></xs:simpleType></xs:element>
              <xs:element name='union'><xs:simpleType><xs:union memberTypes='xs:int xs:date'/></xs:simpleType>
              </xs:element>
              <xs:element name='one'><xs:simpleType><xs:restriction base='xs:string'><xs:length value='1'/>
              </xs:restriction></xs:simpleType></xs:element>
              <xs:element name='letter'><xs:simpleType><xs:restriction base='xs:string'><xs:pattern value='.'/>
              </xs:restriction></xs:simpleType></xs:element>
            </xs:choice></xs:complexType>
            <xs:key name='k'><xs:selector xpath='g'/><xs:field xpath='@k'/></xs:key>
            <xs:keyref name='kr' refer='k'><xs:selector xpath='ref'/><xs:field xpath='.'/></xs:keyref>
            </xs:element>)"));
        compareWithXmllint(loaded,
                           {"<ref>1</ref><g k='1.0'/>", "<ref/><g k='1'/>", "<ref>2</ref><g k='1'/>",
                            "<g k='1'/><g k='01'/>", "<g/>", "<g k='1'><u>a</u></g><g k='2'><u>a</u></g>",
                            "<g k='1'><u>a</u><u> a</u></g>", "<fixed/>", "<fixed>2</fixed>",
                            "<list> 1\n2 </list><list/>", "<list>1 x</list>", "<union> 2000-01-01 </union>", "<union/>",
                            "<one>ab</one>", "<letter>😀</letter>", "<one>😀</one>", "<ref>1<!-- c -->x</ref>"});
    }

    void saysWhereAndWhat()
    {
        const Loaded loaded(m_scratch, "s.dtd", "<!ELEMENT r (a, b)><!ELEMENT a EMPTY><!ELEMENT b EMPTY>");
        VERIFY_CONTAINS(loaded.verdict("<r>\n  <b\n/></r>"), "doc.xml:2:3: error: b is not allowed here: r expects a");
        VERIFY_CONTAINS(loaded.verdict("<r><a/>\n</r>"), "r ends too early: it expects b");
        VERIFY_CONTAINS(loaded.verdict("<s/>"), "does not declare the root element s");
        VERIFY_CONTAINS(loaded.verdict("<r><a/><"), "cut off");
        VERIFY_CONTAINS(loaded.verdict("<r><a/><bb"), "cut off");
    }

    void suppliesDefaultsAndSkipsWhatDoesNotFit()
    {
        const Loaded loaded(
            m_scratch, "s.dtd",
            "<!ELEMENT r (a, b*)><!ELEMENT a EMPTY><!ELEMENT b (#PCDATA)><!ATTLIST b k CDATA 'd'><!ENTITY e 'é'>");
        ValidTrace trace;
        VERIFY_CONTAINS(warningsOn("<r><b x='1'>&e;</b><z><b/></z><b k='own'/></r>", loaded, trace, {.lenient = true}),
                        "in all: 3");
        QCOMPARE(trace.text, "r(b(@k=d é)b(@k=own ))");
    }

    void onlyWarnsOfADanglingIdrefUnderAnXsd()
    {
        const Loaded loaded(m_scratch, "s.xsd", xsd("<xs:element name='r' type='xs:IDREF'/>"));
        ValidHandler ignored;
        VERIFY_CONTAINS(warningsOn("<r>a</r>", loaded, ignored, {}), "warning: no element has the ID \"a\"");
    }

    void knowsRecursionAndSmallestSizes()
    {
        const Loaded loaded(m_scratch, "s.dtd",
                            "<!ELEMENT r (a, (loop | leaf))><!ELEMENT a (b?)><!ELEMENT b (a)>"
                            "<!ELEMENT loop (loop)><!ELEMENT leaf EMPTY>");
        const Shapes shapes(loaded.schema);
        for (const std::string name : {"r", "a", "b", "loop", "leaf"})
            QCOMPARE(shapes.isRecursive(loaded.element(name).type), name != "r" && name != "leaf");
        QCOMPARE(shapes.smallestOfType(loaded.element("r").type), 3U);
        QCOMPARE(shapes.smallestOfType(loaded.element("loop").type), unbounded);
        QCOMPARE(loaded.schema->rootCandidates().size(), 1U);
    }

private:
    std::string warningsOn(std::string_view document, const Loaded& loaded, ValidHandler& handler,
                           const ReadingOptions& options) const
    {
        std::string warnings;
        readValidated(m_scratch.write("d.xml", document), {std::make_shared<const Shapes>(loaded.schema)}, handler,
                      options, {.onDiagnostic = [&](const Diagnostic& each) { warnings += describe(each); }});
        return warnings;
    }

    /// For each content of the root r, under the schema as it was given and as the writer gives it back.
    void compareWithXmllint(const Loaded& loaded, const std::vector<std::string>& contents) const
    {
        const Dialect dialect = loaded.schema->usesNamespaces ? Dialect::Xsd : Dialect::Dtd;
        const Loaded rewritten(m_scratch, "again" + loaded.path.extension().string(),
                               writeSchema(*loaded.schema, dialect));
        for (const std::string& content : contents) {
            const std::string document = "<r>" + content + "</r>";
            const std::string complaints = xmllintComplaints(loaded.path, {m_scratch.write("d.xml", document)});
            for (const std::string& verdict : {loaded.verdict(document), rewritten.verdict(document)})
                QVERIFY2((verdict == "valid") == complaints.empty(), (document + verdict + complaints).c_str());
        }
    }

    Scratch m_scratch;
};

ESPALIER_SUITE(ValidatorTest);
#include "validator_test.moc"
