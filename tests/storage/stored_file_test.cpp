#include "project/documents.h"
#include "storage/storing.h"
#include "support/suite.h"

#include <fstream>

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
        QCOMPARE(stored.query("SELECT * FROM espalier_format"), "1|inline");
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

    void warnsOfAChangeThatItCannotPublish()
    {
        const Stored stored = shelf();
        stored.change("UPDATE book SET note = 'other' WHERE node = 2");
        std::string warnings;
        StringSink sink;
        publish(stored.file(), sink, {.onDiagnostic = [&](const Diagnostic& each) { warnings += describe(each); }});
        VERIFY_CONTAINS(warnings, "book.note of node 4 differs");
    }

    void refusesChangedFiles_data()
    {
        QTest::addColumn<QString>("change");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* change, const char* message) { QTest::newRow(change) << change << message; };
        row("DROP TABLE espalier_format", "holds no document that Espalier stored");
        row("UPDATE espalier_format SET version = 2", "format version 2, and this program reads up to 1");
        row("UPDATE espalier_format SET scheme = 'future'", "newer version of Espalier");
        row("DELETE FROM espalier_format", "gives no version");
        row("DROP TABLE book", "the table book is missing");
        row("ALTER TABLE book RENAME TO b; CREATE VIEW book AS SELECT * FROM b", "the table book is missing");
        row("ALTER TABLE book DROP COLUMN state", "the table book lacks the column state");
        row("UPDATE espalier_columns SET role = 'other'", "row 1 of espalier_columns");
        row("UPDATE espalier_markup SET kind = 'other'", "row 1 of espalier_markup");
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

    void overwritesNoInputAndNoDatabaseInUse()
    {
        const Scratch scratch;
        const fs::path document = scratch.write("shelf.xml", "<shelf/>");
        const ShredOptions options{.schema = scratch.write("shelf.dtd", shelfDtd)};
        VERIFY_CONTAINS(failureOf([&] { shred(document, document, options); }), "is an input");
        VERIFY_CONTAINS(failureOf([&] { shred(document, *options.schema, options); }), "is an input");
        scratch.write("busy.db-wal", "changes");
        VERIFY_CONTAINS(failureOf([&] { shred(document, scratch.path("busy.db"), options); }), "unfinished changes");
    }
};

ESPALIER_SUITE(StoredFileTest);
#include "stored_file_test.moc"
