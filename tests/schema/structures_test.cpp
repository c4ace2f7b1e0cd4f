#include "schema/checking.h"
#include "schema/child_matcher.h"
#include "schema/random_models.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::schema;
using namespace espalier::test;

namespace {

constexpr auto instancePrefixes = " xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'"
                                  " xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns:p='urn:p' xmlns:q='urn:p'";

/// The declaration of r, with this content and then these constraints.
std::string rootWith(const std::string& content, const std::string& constraints = {})
{
    return "<xs:element name='r'><xs:complexType>" + content + "</xs:complexType>" + constraints + "</xs:element>";
}

std::string anyNumberOf(const std::string& particles)
{
    return "<xs:choice minOccurs='0' maxOccurs='unbounded'>" + particles + "</xs:choice>";
}

std::string constraint(const std::string& start, const std::string& selector, const std::string& field)
{
    return "<xs:" + start + "><xs:selector xpath='" + selector + "'/><xs:field xpath='" + field +
           "'/></xs:" + start.substr(0, start.find(' ')) + '>';
}

/// Groups with small counts, nested so that the same children can be shared among their rounds in many ways.
Particle countedParticle(std::mt19937& random, int depth)
{
    Particle particle{.kind = Particle::Kind::Slot, .slot = random() % 2};
    if (depth > 0) {
        particle.kind = random() % 2 == 0 ? Particle::Kind::Sequence : Particle::Kind::Choice;
        for (auto count = 1 + random() % 2; count > 0; --count)
            particle.children.push_back(countedParticle(random, depth - 1 - static_cast<int>(random() % 4 == 0)));
    }
    particle.occurs.min = random() % 3;
    particle.occurs.max = random() % 5 == 0 ? unbounded : std::max<Count>(1, particle.occurs.min + random() % 3);
    return particle;
}

} // namespace

/// The rules of XSD's part 1, on what a document must be like.
class StructuresTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void blockBarsTypes()
    {
        const auto schemaWith = [](const std::string& onElement, const std::string& onType) {
            return rootWith("<xs:sequence><xs:element name='e' type='T' " + onElement + "/></xs:sequence>") +
                   "<xs:complexType name='T' " + onType + "/>" +
                   "<xs:complexType name='More'><xs:complexContent><xs:extension base='T'/></xs:complexContent>"
                   "</xs:complexType><xs:complexType name='Less'><xs:complexContent><xs:restriction base='T'/>"
                   "</xs:complexContent></xs:complexType><xs:complexType name='Both'><xs:complexContent>"
                   "<xs:restriction base='More'/></xs:complexContent></xs:complexType>";
        };
        expect(schemaWith("", ""), {"<e xsi:type='More'/>", "<e xsi:type='Less'/>", "<e xsi:type='Both'/>"}, {});
        for (const std::string& schema : {schemaWith("block='extension'", ""), schemaWith("", "block='extension'")})
            expect(schema, {"<e xsi:type='T'/>", "<e xsi:type='Less'/>"},
                   {"<e xsi:type='More'/>", "<e xsi:type='Both'/>"});
        expect(schemaWith("block='restriction'", ""), {"<e xsi:type='More'/>"},
               {"<e xsi:type='Less'/>", "<e xsi:type='Both'/>"});
    }

    void aBlockedTypeBarsSubstitutes()
    {
        expect(rootWith("<xs:sequence><xs:element ref='head'/></xs:sequence>") +
                   "<xs:complexType name='T' block='extension'/><xs:element name='head' type='T'/>"
                   "<xs:element name='same' substitutionGroup='head'/><xs:element name='more' substitutionGroup='head'>"
                   "<xs:complexType><xs:complexContent><xs:extension base='T'/></xs:complexContent></xs:complexType>"
                   "</xs:element>",
               {"<head/>", "<same/>"}, {"<more/>"});
    }

    void typesAreNamedAsTheStandardAllows()
    {
        expect(rootWith(anyNumberOf("<xs:element name='u' type='U'/><xs:element name='free'/>"
                                    "<xs:any namespace='urn:p'/>")) +
                   "<xs:simpleType name='U'><xs:union memberTypes='xs:int xs:date'/></xs:simpleType>",
               {"<u xsi:type='xs:short'>1</u>", "<free xsi:type='U'>1</free>", "<p:x xsi:type='xs:int'>1</p:x>"},
               {"<u xsi:type='xs:date'>1</u>", "<u xsi:type='xs:long'>1</u>", "<free xsi:type='None'/>", "<p:x/>",
                "<p:x xsi:type='None'/>", "<u xsi:other='1'>1</u>"});
    }

    void aRootMayHaveJustAType()
    {
        const Loaded loaded(m_scratch, "s.xsd",
                            xsd("<xs:simpleType name='T'><xs:restriction base='xs:int'/></xs:simpleType>"));
        const std::string start = std::string("<any") + instancePrefixes;
        QCOMPARE(loaded.verdict(start + " xsi:type='T'>1</any>"), "valid");
        VERIFY_CONTAINS(loaded.verdict(start + " xsi:type='T'>x</any>"), "not a valid T");
        VERIFY_CONTAINS(loaded.verdict(start + " xsi:type='None'/>"), "is not a type");
        VERIFY_CONTAINS(loaded.verdict("<any/>"), "does not declare the root");
        VERIFY_CONTAINS(Loaded(m_scratch, "s.xsd", xsd("<xs:element name='r' abstract='true'/>")).verdict("<r/>"),
                        "abstract");
    }

    void fixedValuesHoldInAnyContent()
    {
        expect(rootWith(anyNumberOf("<xs:element name='free' fixed='a b'/>"
                                    "<xs:element name='n' type='xs:decimal' fixed='1.0' nillable='true'/>")),
               {"<free/>", "<free>a b</free>", "<n>1</n>", "<n xsi:nil='0'/>"},
               {"<free>a</free>", "<free>a b<x/></free>", "<n>2</n>", "<n xsi:nil='true'/>", "<n xsi:nil='no'/>"});
    }

    void eachDeclarationOfANameHoldsAtItsPosition()
    {
        expect(rootWith("<xs:sequence><xs:element name='a' type='xs:int' fixed='1'/><xs:element ref='a'/>"
                        "<xs:element name='a' type='xs:int' nillable='true' maxOccurs='2'/></xs:sequence>") +
                   "<xs:element name='a' type='xs:int' default='5'/>",
               {"<a>1</a><a>2</a><a>3</a>", "<a/><a/><a xsi:nil='true'/><a xsi:nil='true'/>"},
               {"<a>2</a><a>2</a><a>3</a>", "<a/><a xsi:nil='true'/><a>3</a>", "<a/><a/><a/>"});
        VERIFY_CONTAINS(failureOf([&] {
                            Loaded(m_scratch, "s.xsd",
                                   xsd(rootWith("<xs:sequence><xs:element name='a' type='xs:int' default='1'/>"
                                                "<xs:element name='a' type='xs:date'/></xs:sequence>")));
                        }),
                        "a has another type at");
    }

    void variantsMayBeAmbiguous()
    {
        expect(rootWith(
                   "<xs:choice><xs:sequence><xs:element name='a' nillable='true'/><xs:element name='b'/>"
                   "</xs:sequence><xs:sequence><xs:element name='a'/><xs:element name='c'/></xs:sequence></xs:choice>"),
               {"<a/><b/>", "<a/><c/>"}, {"<a/>", "<a/><b/><c/>"});
    }

    void namesInValuesGoByTheirNamespace()
    {
        expect(rootWith(anyNumberOf("<xs:element name='n' type='xs:QName'/><xs:element name='all'><xs:simpleType>"
                                    "<xs:list itemType='xs:QName'/></xs:simpleType></xs:element>"
                                    "<xs:element name='f' type='xs:QName' fixed='own:x' xmlns:own='urn:p'/>"),
                        constraint("unique name='once'", "n", ".")),
               {"<n>p:a</n><n>a</n>", "<n xmlns:z='urn:z'>z:a</n>", "<all>p:a b</all>", "<f>q:x</f>", "<f/>"},
               {"<n>z:a</n>", "<all>p:a z:b</all>", "<n>p:a</n><n>q:a</n>", "<f xmlns:own='urn:z'>own:x</f>"});
    }

    void keysTellPrimitiveTypesApart()
    {
        expect(rootWith(anyNumberOf("<xs:element name='s' type='xs:string'/><xs:element name='d' type='xs:decimal'/>"
                                    "<xs:element name='i' type='xs:int'/><xs:element name='free'/>"),
                        constraint("unique name='once'", "*", ".")),
               {"<s>1</s><d>1</d>", "<free xsi:type='xs:float'>1</free><d>1</d>"},
               {"<i>1</i><d>1.0</d>", "<free xsi:type='xs:byte'>1</free><d>1</d>", "<free>1</free>"});
    }

    void aKeyPassesUpLevelByLevel()
    {
        const std::string content = anyNumberOf("<xs:element ref='s'/><xs:element name='k' type='xs:string'/>");
        const std::string twice = "<s><k>1</k></s><s><k>1</k></s>";
        expect(rootWith(anyNumberOf("<xs:element ref='s'/><xs:element name='to' type='xs:string'/>"),
                        constraint("keyref name='R' refer='K'", "to", ".")) +
                   "<xs:element name='s'><xs:complexType>" + content + "</xs:complexType>" +
                   constraint("key name='K'", "k", ".") + "</xs:element>",
               {"<to>1</to><s><s><k>1</k></s></s>", "<to>1</to><s><k>1</k>" + twice + "</s>",
                "<to>1</to><s>" + twice + "</s><s><k>1</k></s>"},
               {"<to>1</to>", "<to>1</to>" + twice, "<to>1</to><s>" + twice + "</s>",
                "<to>1</to><s><k>1</k></s>" + twice});
    }

    void anIdCountsWithinAUnionAndAWildcardAddsNoSecond()
    {
        expect(rootWith(anyNumberOf("<xs:element name='u'><xs:simpleType><xs:union memberTypes='xs:int xs:ID'/>"
                                    "</xs:simpleType></xs:element><xs:element name='w'><xs:complexType>"
                                    "<xs:anyAttribute/></xs:complexType></xs:element>")) +
                   "<xs:attribute name='a' type='xs:ID'/><xs:attribute name='b' type='xs:ID'/>",
               {"<u>1</u><u>1</u><u>x</u>", "<w a='x'/><w b='y'/>"}, {"<u>x</u><u>x</u>", "<w a='x' b='y'/>"});
    }

    void anEntityMustBeDeclared()
    {
        const Loaded loaded(m_scratch, "s.dtd",
                            "<!NOTATION gif SYSTEM 'gif'> <!ENTITY map SYSTEM 'map.gif' NDATA gif> <!ENTITY word 'w'>"
                            "<!ELEMENT r EMPTY> <!ATTLIST r shows ENTITIES #REQUIRED>");
        QCOMPARE(loaded.verdict("<r shows='map map'/>"), "valid");
        VERIFY_CONTAINS(loaded.verdict("<r shows='map word'/>"), "\"word\" of shows names no unparsed entity");
        QCOMPARE(loaded.verdict("<!DOCTYPE r [<!ENTITY own SYSTEM 'own.gif' NDATA gif>]><r shows='own'/>"), "valid");
    }

    void readsWhatXercesWouldMisread()
    {
        expect(rootWith("<xs:sequence maxOccurs='99999999999999999999'><xs:element name='a'/></xs:sequence>"),
               {"<a/><a/>"}, {""});
        expect(rootWith("<xs:choice/>"), {}, {""});
        expect(rootWith("<xs:sequence><xs:any namespace='' minOccurs='0' processContents='skip'/></xs:sequence>"), {""},
               {"<a/>"});
        expect(rootWith("<xs:sequence xmlns:vc='http://www.w3.org/2007/XMLSchema-versioning'>"
                        "<xs:element name='old' vc:maxVersion='1.1'/><xs:element name='new' vc:minVersion='1.1'/>"
                        "<xs:element name='stamp' vc:typeAvailable='xs:dateTimeStamp'/></xs:sequence>"),
               {"<old/>"}, {"<old/><new/>"});
        const Loaded notations(m_scratch, "s.xsd",
                               xsd("<xs:notation name='gif' public='gif'/><xs:element name='r'><xs:simpleType>"
                                   "<xs:restriction base='xs:NOTATION'><xs:enumeration value='gif'/></xs:restriction>"
                                   "</xs:simpleType></xs:element>",
                                   "targetNamespace='urn:p' xmlns='urn:p'"));
        QCOMPARE(notations.verdict("<r xmlns='urn:p'>gif</r>"), "valid");
    }

    void nestedCountsMatchExactlyTheirWords()
    {
        constexpr std::size_t longest = 7;
        std::mt19937 random(16);
        const std::vector<Word> candidates = allWords(2, longest);
        for (int round = 0; round < 150; ++round) {
            const ContentModel model{{{{{}, "a"}}, {{{}, "b"}}}, countedParticle(random, 2)};
            const std::set<Word> words = wordsOf(model.root, longest);
            Automaton automaton(model.root, 2);
            for (const Word& word : candidates) {
                Automaton::State state = automaton.start();
                for (const SlotId slot : word)
                    state = automaton.next(state, slot);
                QVERIFY2(automaton.accepts(state) == words.contains(word), model.description().c_str());
            }
        }
    }

    /// States are numbered as they are made, so their numbers measure the work.
    void nestedCountsMakeFewStatesForEachChild()
    {
        constexpr Count children = 3000;
        for (const Occurs inner : {Occurs{1, unbounded}, Occurs{1, 100'000}, Occurs{2, 5}, Occurs{0, 3}}) {
            for (const Occurs middle : {Occurs{1, 1'000'000}, Occurs{500, 2000}}) {
                const Particle rounds{.occurs = middle, .children = {{Particle::Kind::Slot, inner}}};
                const Particle other{.kind = Particle::Kind::Slot, .slot = 1};
                Automaton automaton(
                    {.kind = Particle::Kind::Choice, .occurs = {1, 100'000}, .children = {rounds, other}}, 2);
                Automaton::State state = automaton.start();
                for (Count child = 0; child < children; ++child) {
                    state = automaton.next(state, 0);
                    QVERIFY2(state < 100 * (child + 2), (occursMark(inner) + occursMark(middle)).c_str());
                }
                QVERIFY(automaton.accepts(state));
            }
        }
    }

private:
    /// Takes contents of r.
    void expect(const std::string& declarations, const std::vector<std::string>& valid,
                const std::vector<std::string>& invalid) const
    {
        const Loaded loaded(m_scratch, "s.xsd", xsd(declarations));
        const auto verdictOf = [&](const std::string& content) {
            return loaded.verdict(std::string("<r") + instancePrefixes + '>' + content + "</r>");
        };
        for (const std::string& content : valid)
            QCOMPARE(content + verdictOf(content), content + "valid");
        for (const std::string& content : invalid)
            QVERIFY2(verdictOf(content).starts_with("exit 1"), content.c_str());
    }

    Scratch m_scratch;
};

ESPALIER_SUITE(StructuresTest);
#include "structures_test.moc"
