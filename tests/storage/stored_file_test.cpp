#include "project/documents.h"
#include "project/stored_copy.h"
#include "storage/storing.h"
#include "support/suite.h"

#include <fstream>
#include <thread>

using namespace espalier;
using namespace espalier::test;
namespace fs = std::filesystem;

namespace {

constexpr std::string_view shelfDtd = R"(<!ELEMENT shelf (book*)> <!ELEMENT book (title, note?)>
    <!ATTLIST book state CDATA "new"> <!ELEMENT title (#PCDATA)> <!ELEMENT note (#PCDATA | title)*>)";

Stored shelf()
{
    return Stored("<shelf><book><title>A</title><note>see <title>B</title><!--c--></note></book>"
                  "<book state='worn'><title>B</title></book></shelf>",
                  "shelf.dtd", shelfDtd);
}

std::string refusalOf(const fs::path& file)
{
    return failureOf([&] { publishedFrom(file); });
}

/// The warnings and the document, or the error.
std::string outcomeOf(const fs::path& file)
{
    std::string warnings;
    StringSink sink;
    const std::string failure = failureOf(
        [&] { publish(file, sink, {.onDiagnostic = [&](const Diagnostic& each) { warnings += describe(each); }}); });
    return failure == "no failure" ? warnings + sink.content() : failure;
}

std::ptrdiff_t filesIn(const Scratch& scratch)
{
    return std::distance(fs::directory_iterator(scratch.path("")), {});
}

} // namespace

class StoredFileTest : public QObject {
    Q_OBJECT

private slots:
    /// The sample was written by the first release. It must never be made again.
    void opensVersion1()
    {
        const fs::path folder = ESPALIER_SOURCE_DIR "/tests/storage/version-1";
        std::ifstream expected(folder / "guide.xml");
        QCOMPARE(publishedFrom(folder / "guide.db"), std::string(std::istreambuf_iterator(expected), {}));
    }

    void describesItself()
    {
        const Stored stored = shelf();
        QCOMPARE(stored.query("SELECT * FROM espalier_format"), "2|inline");
        QCOMPARE(stored.query("SELECT name, content FROM espalier_schema"), "shelf.dtd|" + std::string(shelfDtd));
        QCOMPARE(stored.query("SELECT meaning FROM espalier_columns WHERE column_name = 'state'"), "book/@state");
        QCOMPARE(stored.query("SELECT node, parent, state, title, note FROM book"), "2|1|new|A|see B\n6|1|worn|B|");
    }

    void carriesEveryFileOfItsSchema()
    {
        const Stored stored("<r/>");
        const Scratch& scratch = stored.scratch();
        scratch.write("parts/r.ent", "<!ELEMENT r EMPTY>");
        shred(scratch.write("r.xml", "<r/>"), stored.file(),
              {.schema = scratch.write("main.dtd", "<!ENTITY % r SYSTEM 'parts/r.ent'> %r;")});
        QCOMPARE(stored.query("SELECT name FROM espalier_schema"), "main.dtd\nparts/r.ent");
    }

    void publishesChangedValuesAsText()
    {
        const Stored stored = shelf();
        stored.change(
            "UPDATE book SET title = '<i>&', state = 'lost\"' WHERE node = 2; DELETE FROM book WHERE node = 6");
        VERIFY_CONTAINS(stored.published(), R"(<shelf><book state="lost&quot;"><title>&lt;i&gt;&amp;</title>)");
        VERIFY_CONTAINS(stored.published(), "</note></book></shelf>");
    }

    void publishesChangedAttributesInTheirPlaces()
    {
        const Stored stored(
            "<r c='3' b=' x  y' a='1'/>", "r.dtd",
            "<!ELEMENT r EMPTY><!ATTLIST r a CDATA #IMPLIED b NMTOKENS #IMPLIED c CDATA #IMPLIED d CDATA '4'>");
        VERIFY_CONTAINS(stored.published(), "<r c=\"3\" b=\" x  y\" a=\"1\"/>");
        stored.change("UPDATE r SET b = 'z', c = NULL, d = '5'");
        VERIFY_CONTAINS(stored.published(), "<r b=\"z\" a=\"1\" d=\"5\"/>");
        stored.change("UPDATE r SET b = NULL, d = '4'");
        VERIFY_CONTAINS(stored.published(), "<r a=\"1\"/>");
    }

    void aCopyHasTheRootOfItsProject()
    {
        const Scratch scratch;
        scratch.write("shelf.dtd", shelfDtd);
        scratch.write("title.xml", "<title>A</title>");
        const Project project =
            Project::open(scratch.write("shelf.esp", "espalier 1\nsource \"shelf.dtd\" root shelf\n"
                                                     "target \"shelf.dtd\" root shelf\ndocument \"title.xml\"\n"));
        for (const Scheme scheme : allSchemes)
            VERIFY_CONTAINS(failureOf([&] { const StoredCopy copy(project, scheme); }), "the root element is title");
    }

    void publishesEditsOfMixedText_data()
    {
        QTest::addColumn<QString>("change");
        QTest::addColumn<QString>("result");
        const auto row = [](const char* change, const char* result) { QTest::newRow(change) << change << result; };
        row("UPDATE p SET text = 'Read this later, or not'", "<p>Read <b>this</b> later, or <b>not</b><!--c--></p>");
        row("UPDATE p SET text = text || '!'", "<b>not</b>!<!--c--></p>");
        row("UPDATE b SET text = 'that' WHERE node = 3", "<p>See <b>that</b> or <b>not</b>");
        row("UPDATE b SET text = upper(text); UPDATE p SET text = upper(text)", "<p>SEE <b>THIS</b> OR <b>NOT</b>");
        row("DELETE FROM b", "<p>See  or <!--c--></p>");
        row("DELETE FROM b; UPDATE p SET text = 'Gone'", "<p>Gone<!--c--></p>");
        row("UPDATE p SET text = 'Gone'", "error: the new text in p.text of node 2 does not show");
        row("UPDATE p SET text = 'this, this and not!'", "error: the new text in p.text of node 2 does not show");
        row("DROP TABLE espalier_copies; UPDATE b SET text = 'that' WHERE node = 3", "<p>See <b>that</b> or");
        row("DROP TABLE espalier_copies; UPDATE p SET text = text || '!'", "error: p.text of node 2 differs");
    }

    void publishesEditsOfMixedText()
    {
        QFETCH(QString, change);
        QFETCH(QString, result);
        const Stored stored("<r><p>See <b>this</b> or <b>not</b><!--c--></p></r>", "r.dtd",
                            "<!ELEMENT r (p*)><!ELEMENT p (#PCDATA | b)*><!ELEMENT b (#PCDATA)>");
        stored.change(change.toStdString());
        VERIFY_CONTAINS(outcomeOf(stored.file()), result.toStdString());
    }

    void validatesUnderASchemaThatCameThroughACatalog()
    {
        const Stored stored("<r/>");
        const Scratch& scratch = stored.scratch();
        const std::string start = "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' ";
        for (const Scheme scheme : {Scheme::Inline, Scheme::Lilo}) {
            scratch.write("xsd/catalog.xml", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                                             "<uri name='urn:where' uri='../types/code.xsd'/></catalog>");
            scratch.write("types/code.xsd",
                          start + "targetNamespace='urn:t'><simpleType name='Code'><restriction "
                                  "base='gYear'><maxInclusive value='2002'/></restriction></simpleType></schema>");
            const fs::path main =
                scratch.write("xsd/r.xsd", start + "><import namespace='urn:t' schemaLocation='urn:where'/>"
                                                   "<element name='r' type='t:Code'/></schema>");
            shred(scratch.write("r.xml", "<r>2001</r>"), stored.file(), {.schema = main, .scheme = scheme});
            fs::remove_all(scratch.path("types"));
            stored.change("UPDATE r SET text = '2002'");
            QCOMPARE(outcomeOf(stored.file()), "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<r>2002</r>\n");
            stored.change("UPDATE r SET text = '2003'");
            VERIFY_CONTAINS(outcomeOf(stored.file()), "error: the value \"2003\" of r is not a valid");
            stored.change("DROP TABLE espalier_links");
            VERIFY_CONTAINS(outcomeOf(stored.file()), "error: the value \"2003\" of r is not a valid");
        }
    }

    void theModulesOfADocumentAreNoPartOfItsXsd()
    {
        const Stored stored("<r/>");
        const Scratch& scratch = stored.scratch();
        scratch.write("names.ent", "<!ENTITY one '1'>");
        scratch.write("r.xsd",
                      "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='r' type='int'/></schema>");
        shred(scratch.write("r.xml", "<!DOCTYPE r SYSTEM 'names.ent'><r xsi:noNamespaceSchemaLocation='r.xsd' "
                                     "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>&one;</r>"),
              stored.file());
        stored.change("UPDATE r SET text = 'one'");
        VERIFY_CONTAINS(outcomeOf(stored.file()), "is not a valid int");
    }

    void aStoredSchemaReadsNoOtherFile()
    {
        const Stored stored = shelf();
        const fs::path outside = stored.scratch().write("outside.dtd", shelfDtd);
        stored.change("UPDATE espalier_schema SET content = '<!ENTITY % m SYSTEM \"" + outside.string() + "\">%m;'");
        VERIFY_CONTAINS(outcomeOf(stored.file()), "warning: the stored schema cannot be read");
    }

    void whatALenientReadingLeftIsOnlyAWarning()
    {
        const Stored stored("<r/>");
        const Scratch& scratch = stored.scratch();
        shred(scratch.write("r.xml", "<r><odd/></r>"), stored.file(),
              {.schema = scratch.write("r.dtd", "<!ELEMENT r (a)><!ELEMENT a EMPTY><!ATTLIST r k (x) #IMPLIED>"),
               .reading = {.lenient = true}});
        VERIFY_CONTAINS(outcomeOf(stored.file()), "warning: r ends too early");
        stored.change("DROP TABLE espalier_reading");
        VERIFY_CONTAINS(outcomeOf(stored.file()), "<r/>");
        stored.change("UPDATE r SET k = 'y'");
        VERIFY_CONTAINS(outcomeOf(stored.file()), "error: the value \"y\" of k");
    }

    void refusesChangedFiles_data()
    {
        QTest::addColumn<QString>("change");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* change, const char* message) { QTest::newRow(change) << change << message; };
        row("DROP TABLE espalier_format", "holds no document that Espalier stored");
        row("UPDATE espalier_format SET version = 3", "format version 3, and this program reads up to 2");
        row("UPDATE espalier_format SET scheme = 'future'", "newer version of Espalier");
        row("DELETE FROM espalier_format", "gives no version");
        row("DROP TABLE book", "the table book is missing");
        row("ALTER TABLE book RENAME TO b; CREATE VIEW book AS SELECT * FROM b", "the table book is missing");
        row("ALTER TABLE book DROP COLUMN state", "the table book lacks the column state");
        row("UPDATE espalier_columns SET role = 'other'", "row 1 of espalier_columns");
        row("UPDATE espalier_markup SET kind = 'other'", "row 1 of espalier_markup");
        row("UPDATE book SET title = NULL, title_node = NULL WHERE node = 6", "book ends too early");
        row("UPDATE book SET note = 'new' WHERE node = 6",
            "book.note of node 6 has a value, but its element is absent");
        row("UPDATE book SET parent = 9", "has the parent 9");
        row("UPDATE book SET note_node = 3 WHERE node = 2", "the node number 3, which is not free");
        row("DELETE FROM shelf; DELETE FROM book; DELETE FROM title", "no table holds the root");
        row("UPDATE book SET title = char(1)", "XML cannot hold");
        row("UPDATE book SET state = CAST(x'ff' AS TEXT)", "XML cannot hold");
        row("UPDATE espalier_markup SET value = '--><b/><!--' WHERE kind = 'comment'", "XML cannot hold");
        row("UPDATE espalier_columns SET name = 'a b' WHERE name = 'book'", "XML cannot hold");
    }

    void refusesChangedFiles()
    {
        QFETCH(QString, change);
        QFETCH(QString, message);
        const Stored stored = shelf();
        stored.change(change.toStdString());
        VERIFY_CONTAINS(refusalOf(stored.file()), "exit 1: " + stored.file().string() + ": error: ");
        VERIFY_CONTAINS(refusalOf(stored.file()), message.toStdString());
    }

    void refusesWhatIsNoDatabase()
    {
        const Scratch scratch;
        VERIFY_CONTAINS(refusalOf(scratch.path("absent.db")), "No such file");
        VERIFY_CONTAINS(refusalOf(scratch.write("empty.db", "")), "not a SQLite file");
        VERIFY_CONTAINS(refusalOf(scratch.write("a.xml", "<a>some document or other</a>")), "not a SQLite file");
        VERIFY_CONTAINS(refusalOf(scratch.path("")), "must be a regular file");
        QVERIFY(!fs::exists(scratch.path("absent.db")));
    }

    void refusesEveryCutAndEveryWipedPage()
    {
        constexpr std::size_t page = 4096;
        const Stored stored = shelf();
        const std::string whole = stored.scratch().read("stored.db");
        for (std::size_t start = page; start < whole.size(); start += page) {
            for (const std::string& bytes : {whole.substr(0, start), whole.substr(0, start + page - 9),
                                             std::string(whole).replace(start, page, page, '\0')})
                VERIFY_CONTAINS(refusalOf(stored.scratch().write("broken.db", bytes)), "damaged");
        }
    }

    void aFailureLeavesTheOldFile()
    {
        const Stored stored = shelf();
        const Scratch& scratch = stored.scratch();
        const std::string before = scratch.read("stored.db");
        const ShredOptions options{.schema = scratch.write("shelf.dtd", shelfDtd)};
        const fs::path invalid = scratch.write("invalid.xml", "<shelf>\n<book/></shelf>");
        VERIFY_CONTAINS(failureOf([&] { shred(invalid, stored.file(), options); }), "invalid.xml:2");

        const fs::path valid = scratch.write("valid.xml", "<shelf/>");
        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, shred(valid, stored.file(), options, {.stop = stop.get_token()}));
        QVERIFY(scratch.read("stored.db") == before);
        QCOMPARE(filesIn(scratch), 4);
    }

    /// The automaton of so many optional children takes minutes.
    void stopsWhileItMakesAnAutomaton()
    {
        std::string model = "f";
        std::string declarations = "<!ELEMENT f EMPTY>";
        for (int i = 0; i < 900; ++i) {
            model += text(", f%1?", i).str();
            declarations += text("<!ELEMENT f%1 EMPTY>", i).str();
        }
        const Scratch scratch;
        const ShredOptions options{scratch.write("r.dtd", "<!ELEMENT r (" + model + ")>" + declarations), Scheme::Edge};
        std::stop_source stop;
        const std::jthread stopper([&] {
            std::this_thread::sleep_for(std::chrono::milliseconds(40));
            stop.request_stop();
        });
        QVERIFY_THROWS_EXCEPTION(Cancelled, shred(scratch.write("r.xml", "<r><f/></r>"), scratch.path("r.db"), options,
                                                  {.stop = stop.get_token()}));
    }

    void overwritesNoInput()
    {
        const Scratch scratch;
        const fs::path document = scratch.write("shelf.xml", "<shelf/>");
        const ShredOptions options{.schema = scratch.write("shelf.dtd", shelfDtd)};
        VERIFY_CONTAINS(failureOf([&] { shred(document, document, options); }), "is an input");
        VERIFY_CONTAINS(failureOf([&] { shred(document, *options.schema, options); }), "is an input");
    }
};

ESPALIER_SUITE(StoredFileTest);
#include "stored_file_test.moc"
