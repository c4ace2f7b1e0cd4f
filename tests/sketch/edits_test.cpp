#include "sketch/drawing.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::sketch;
using namespace espalier::test;
using schema::Dialect;
using Grouping = schema::Particle::Kind;

class EditsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void drawsADtd()
    {
        Drawing drawing(Dialect::Dtd, "library");
        QCOMPARE(drawing.text(), "espalier 1\n\nsource \"library.dtd\" root library\n");
        drawing.add("/library", "book*");
        drawing.add("/library/book", "@title, @lang? author+ year?");
        QCOMPARE(drawing.last().focus, "/library/book/year");
        drawing.add("/library/book/author", "editor", Placement::Instead);
        drawing.edit([](Sketch& sketch) { sketch.setValues(sketch.part("/library/book/@lang"), {"en", "fr"}); });
        drawing.edit([](Sketch& sketch) { sketch.setDocumentation(sketch.part("/library/book"), "One -- or more"); });
        QCOMPARE(drawing.files.read("library.dtd"), R"(<!ELEMENT library (book*)>
<!-- One - - or more -->
<!ELEMENT book ((author+ | editor), year?)>
<!ATTLIST book
  title CDATA #REQUIRED
  lang (en | fr) #IMPLIED>
<!ELEMENT author (#PCDATA)>
<!ELEMENT editor (#PCDATA)>
<!ELEMENT year (#PCDATA)>
)");
    }

    void drawsAnXsdWithTypesAndCounts()
    {
        Drawing drawing(Dialect::Xsd, "r");
        drawing.add("/r", "n when");
        drawing.edit([](Sketch& sketch) { sketch.setValueType(sketch.part("/r/n"), "integer"); });
        drawing.edit([](Sketch& sketch) { sketch.setOccurs(sketch.part("/r/n"), parseOccurs("2..3")); });
        drawing.add("/r/n", "@unit?");
        QCOMPARE(drawing.listing(), "\nr\n  n 2..3: integer\n    @unit?: text\n  when: text\n");
        QVERIFY(drawing.allows("<r><n>1</n><n unit='m'>2</n><when>now</when></r>"));
        QVERIFY(!drawing.allows("<r><n>1</n><when/></r>"));
        QVERIFY(!drawing.allows("<r><n>1</n><n>two</n><when/></r>"));
    }

    void movesAndRegroups()
    {
        Drawing drawing(Dialect::Dtd, "r");
        drawing.add("/r", "@k a b c d");
        const auto firstLineAfter = [&](const std::function<void(Sketch&)>& edit) {
            drawing.edit(edit);
            return drawing.last().content.substr(0, drawing.last().content.find('\n'));
        };
        const auto moved = [&](const char* part, Placement placement, const char* anchor) {
            return firstLineAfter([&](Sketch& each) { each.move(each.part(part), placement, each.part(anchor)); });
        };
        QCOMPARE(moved("/r/d", Placement::Before, "/r/a"), "<!ELEMENT r (d, a, b, c)>");
        QCOMPARE(moved("/r/d", Placement::Instead, "/r/b"), "<!ELEMENT r (a, (b | d), c)>");
        QCOMPARE(moved("/r/a", Placement::After, "/r/b"), "<!ELEMENT r ((b | a | d), c)>");
        QCOMPARE(firstLineAfter([](Sketch& each) { each.shift(each.part("/r/c"), true); }),
                 "<!ELEMENT r (c, (b | a | d))>");
        QCOMPARE(moved("/r/(1)", Placement::Into, "/r/c"), "<!ELEMENT r (c)>");
        moved("/r/@k", Placement::Into, "/r/c");
        drawing.edit([](Sketch& sketch) { sketch.remove(sketch.part("/r/c/a")); });
        QCOMPARE(drawing.listing(), "\nr\n  c\n    @k: text\n    one of\n      b: text\n      d: text\n");
        QVERIFY(drawing.last().content.find("ELEMENT a") == std::string::npos);
        drawing.edit([](Sketch& sketch) { sketch.setGrouping(sketch.part("/r/c/(1)"), Grouping::Sequence); });
        QCOMPARE(drawing.listing(), "\nr\n  c\n    @k: text\n    b: text\n    d: text\n");
    }

    void sharesAndRecurses()
    {
        for (const Dialect dialect : {Dialect::Dtd, Dialect::Xsd}) {
            Drawing drawing(dialect, "r");
            drawing.add("/r", "title part+");
            drawing.edit([](Sketch& sketch) { sketch.reuse(sketch.part("/r/title"), sketch.part("/r/part")); });
            drawing.edit([](Sketch& sketch) { sketch.reuse(sketch.part("/r/part"), sketch.part("/r/part")); });
            QCOMPARE(drawing.listing(),
                     "\nr\n  title: text\n  part 1..*\n    title -> /r/title\n    part 0..* -> /r/part\n");
            QCOMPARE(drawing.listing(true),
                     "\nr\n  title: text\n  part 1..*\n    title: text\n    part 0..*: recursive\n");
            QVERIFY(drawing.allows("<r><title/><part><title/><part><title/></part></part></r>"));
            VERIFY_CONTAINS(drawing.attempt([](Sketch& sketch) { sketch.setOccurs(sketch.part("/r/part/part"), {}); }),
                            "without end");
        }
    }

    void keysAndReferencesHoldInAnXsd()
    {
        Drawing drawing(Dialect::Xsd, "r");
        drawing.add("/r", "people order*");
        drawing.add("/r/people", "person*");
        drawing.add("/r/people/person", "@id");
        drawing.add("/r/order", "buyer");
        const auto document = [](const std::string& key, const std::string& second, const std::string& buyer) {
            return "<r><people><person " + key + "='1'/><person " + key + "='" + second + "'/></people><order><buyer>" +
                   buyer + "</buyer></order></r>";
        };
        drawing.edit([](Sketch& sketch) { sketch.setKey(sketch.part("/r/people/person/@id"), true); });
        QVERIFY(drawing.allows(document("id", "2", "9")) && !drawing.allows(document("id", "1", "1")));
        drawing.edit(
            [](Sketch& each) { each.setReference(each.part("/r/order/buyer"), each.part("/r/people/person/@id")); });
        drawing.carryOut(renamePart(drawing.project(), Side::Source, "/r/people/person/@id", "@no"));
        VERIFY_CONTAINS(drawing.listing(), "buyer: text, reference\n      refers to /r/people/person/@no\n");
        QVERIFY(drawing.allows(document("no", "2", "2")));
        QVERIFY(!drawing.allows(document("no", "2", "9")) && !drawing.allows(document("no", "1", "1")));

        drawing.edit([](Sketch& sketch) { sketch.remove(sketch.part("/r/people/person/@no")); });
        VERIFY_CONTAINS(drawing.last().change.hint.str(), "personKey, buyerReference");
        QVERIFY(drawing.allows("<r><people/><order><buyer>9</buyer></order></r>"));
    }

    void aKeyMayHaveSeveralFields()
    {
        Drawing drawing(Dialect::Xsd, "r");
        drawing.add("/r", "e*");
        drawing.add("/r/e", "@a @b?");
        for (const char* field : {"/r/e/@a", "/r/e/@b"})
            drawing.edit([&](Sketch& sketch) { sketch.setKey(sketch.part(field), true); });
        QVERIFY(drawing.allows("<r><e a='1' b='1'/><e a='1' b='2'/><e a='1'/></r>"));
        QVERIFY(!drawing.allows("<r><e a='1' b='1'/><e a='1' b='1'/></r>"));
        drawing.edit([](Sketch& sketch) { sketch.setKey(sketch.part("/r/e/@b"), false); });
        QVERIFY(!drawing.allows("<r><e a='1' b='1'/><e a='1' b='2'/></r>"));
    }

    void keysAndReferencesAreIdsInADtd()
    {
        Drawing drawing(Dialect::Dtd, "r");
        drawing.add("/r", "e*");
        drawing.add("/r/e", "@id @next?");
        drawing.edit([](Sketch& sketch) { sketch.setReference(sketch.part("/r/e/@next"), sketch.part("/r/e/@id")); });
        QVERIFY(drawing.allows("<r><e id='a' next='b'/><e id='b'/></r>"));
        QVERIFY(!drawing.allows("<r><e id='a' next='b'/></r>"));
    }

    void saysWhyItRefuses()
    {
        Drawing drawing(Dialect::Dtd, "r");
        drawing.add("/r", "a b");
        drawing.add("/r/a", "c");
        const auto adding = [&](const char* names, Placement placement = Placement::Into) {
            return failureOf([&] { drawing.add("/r", names, placement); });
        };
        VERIFY_CONTAINS(adding("1st"), "not a name");
        VERIFY_CONTAINS(adding("x\"/><y"), "not a name");
        VERIFY_CONTAINS(adding("a"), "r already holds a");
        VERIFY_CONTAINS(adding("x x"), "r already holds x");
        VERIFY_CONTAINS(adding("@k*"), "cannot repeat");
        VERIFY_CONTAINS(adding("x", Placement::After), "exactly one root");
        VERIFY_CONTAINS(drawing.attempt([](Sketch& each) { each.setValueType(each.part("/r/b"), "date"); }),
                        "copy as XSD");
        VERIFY_CONTAINS(drawing.attempt([](Sketch& each) {
            each.setOccurs(each.part("/r/b"), {2, 2});
        }),
                        "copy as XSD");
        VERIFY_CONTAINS(drawing.attempt([](Sketch& each) { each.rename(each.part("/r/b"), "c"); }), "already declares");
        VERIFY_CONTAINS(
            drawing.attempt([](Sketch& each) { each.move(each.part("/r/a"), Placement::Into, each.part("/r/a/c")); }),
            "into itself");
        for (const char* count : {"", "0", "3..2", "-1", "*..*", "1..x", "99999999999"})
            VERIFY_CONTAINS(failureOf([&] { parseOccurs(count); }), "not a number of occurrences");
    }

    void aRenameFollowsIntoTheRules()
    {
        const std::string rule = "target \"t.dtd\"\nrule copy { from /r/name = $n # name\n to /t/name = $n }\n";
        Drawing first(Dialect::Xsd, "r");
        first.add("/r", "name*");
        Drawing drawing(first.text() + rule);
        drawing.files.write("r.xsd", first.last().content);
        drawing.files.write("t.dtd", "<!ELEMENT t (name*)><!ELEMENT name (#PCDATA)>");
        drawing.carryOut(renamePart(drawing.project(), Side::Source, "/r/name", "label"));
        drawing.carryOut(renamePart(drawing.project(), Side::Source, "/r", "list"));
        VERIFY_CONTAINS(drawing.text(),
                        "root list\ntarget \"t.dtd\"\nrule copy { from /list/label = $n # name\n to /t/name = $n }");
        QVERIFY(drawing.project().diagnostics().empty());
    }

    void anImportedSchemaIsOnlyCopied()
    {
        const std::string original =
            "<!-- Ours. -->\n\n<!ENTITY % text '(#PCDATA)'>\n<!ELEMENT r (a*)><!ELEMENT a %text;>";
        Drawing drawing("espalier 1\nsource \"r.dtd\"\n");
        drawing.files.write("r.dtd", original);
        VERIFY_CONTAINS(failureOf([&] { drawing.add("/r", "b"); }), "edit a copy");
        drawing.carryOut(copySchema(drawing.project(), Side::Source, Dialect::Dtd));
        drawing.add("/r", "b");
        QCOMPARE(drawing.text(), "espalier 1\nsource \"r-2.dtd\" root r\n");
        drawing.carryOut(copySchema(drawing.project(), Side::Source, Dialect::Xsd));
        QCOMPARE(drawing.listing(), "\nr\n  a 0..*: text\n  b: text\n");
        QCOMPARE(drawing.files.read("r.dtd"), original);
    }

    void theCopyOfASampleKeepsItAsTheDocument()
    {
        Drawing drawing("espalier 1\nsource \"s.xml\"\n");
        drawing.files.write("s.xml", "<r xmlns='urn:r'><a>1</a><a>2</a></r>");
        drawing.carryOut(copySchema(drawing.project(), Side::Source, Dialect::Xsd));
        QCOMPARE(drawing.text(), "espalier 1\nsource \"r.xsd\" root r\ndocument \"s.xml\"\n");
        drawing.add("/r", "b?");
        drawing.edit([](Sketch& sketch) { sketch.setKey(sketch.part("/r/a"), true); });
        QVERIFY(drawing.allows("<r xmlns='urn:r'><a>1</a><a>2</a><b/></r>"));
        QVERIFY(!drawing.allows("<r xmlns='urn:r'><a>1</a><a>1</a></r>"));
    }
};

ESPALIER_SUITE(EditsTest);
#include "edits_test.moc"
