#include "project/documents.h"
#include "storage/storing.h"
#include "support/suite.h"

#include <QProcess>

using namespace espalier;
using namespace espalier::test;

/// Requirement 1: the inline tables have keys and foreign keys. Requirement 2: a shredded document meets them.
class ForeignKeysTest : public QObject {
    Q_OBJECT

    static constexpr auto foreignKeys = R"(SELECT t.name, k."from", k."table", k."to"
        FROM sqlite_schema AS t, pragma_foreign_key_list(t.name) AS k ORDER BY 1, 2)";

    static Stored course()
    {
        return Stored(
            "<course><unit><staff><who>A</who></staff><note>a</note><part><part><note>b</note></part></part></unit>"
            "<unit><staff/><note>c</note></unit></course>",
            "course.dtd", R"(<!ELEMENT course (unit*)> <!ELEMENT unit (staff, note*, part*)>
                          <!ELEMENT staff (who*)> <!ELEMENT part (note*, part*)>
                          <!ELEMENT who (#PCDATA)> <!ELEMENT note (#PCDATA)>)");
    }

    static std::string askShell(const std::filesystem::path& file, const char* statements)
    {
        QProcess shell;
        shell.setProcessChannelMode(QProcess::MergedChannels);
        shell.start("sqlite3", {"-init", "/dev/null", "-batch", file.c_str(), statements});
        shell.waitForFinished();
        return shell.readAll().trimmed().toStdString();
    }

private slots:
    void leadToTheRowThatHoldsTheParent()
    {
        const Stored stored = course();
        QCOMPARE(stored.query(foreignKeys), "note|parent$part|part|node\nnote|parent$unit|unit|node\n"
                                            "part|parent$part|part|node\npart|parent$unit|unit|node\n"
                                            "unit|parent|course|node\nwho|parent$unit|unit|node");
        QCOMPARE(stored.query("SELECT text, parent$unit, parent$part FROM note"), "a|2|\nb||7\nc|9|");
        QCOMPARE(stored.query("SELECT parent, parent$unit FROM who"), "3|2");
        QCOMPARE(stored.query("PRAGMA foreign_key_check"), "");
    }

    void holdInAnyClient()
    {
        const Stored stored = course();
        VERIFY_CONTAINS(askShell(stored.file(), "PRAGMA foreign_keys = ON; UPDATE unit SET parent = 5"),
                        "FOREIGN KEY constraint failed");
        QCOMPARE(askShell(stored.file(), "PRAGMA foreign_keys = ON; DELETE FROM unit WHERE node = 2"), "");
        VERIFY_CONTAINS(stored.published(), "<course><unit><staff/><note>c</note></unit></course>");
    }

    void holdForARecursiveRoot()
    {
        const Stored stored("<a><a><a/></a></a>", "a.dtd", "<!ELEMENT a (a*)>");
        QCOMPARE(stored.query("SELECT parent, parent$a FROM a"), "0|\n1|1\n2|2");
        QCOMPARE(stored.query("PRAGMA foreign_key_check"), "");
    }

    void comeWithTheMigrationFromVersion1()
    {
        const std::filesystem::path old = ESPALIER_SOURCE_DIR "/tests/storage/version-1/guide.db";
        const Scratch scratch;
        const std::filesystem::path fresh = scratch.path("guide.db");
        shred(old, fresh);
        QCOMPARE(askShell(fresh, "SELECT * FROM espalier_format; PRAGMA foreign_key_check"), "2|inline");
        QVERIFY(askShell(fresh, foreignKeys).ends_with("|node"));
        QCOMPARE(publishedFrom(fresh), publishedFrom(old));
        std::filesystem::copy_file(old, scratch.path("old.db"));
        constexpr auto schema = "SELECT name, content FROM espalier_schema";
        QCOMPARE(askShell(fresh, schema), askShell(scratch.path("old.db"), schema));
    }
};

ESPALIER_SUITE(ForeignKeysTest);
#include "foreign_keys_test.moc"
