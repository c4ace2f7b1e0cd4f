#include "base/text_tools.h"
#include "storage/storing.h"
#include "support/suite.h"

#include <QProcess>

#include <future>

using namespace espalier;
using namespace espalier::test;
namespace fs = std::filesystem;

namespace {

constexpr auto listDtd = "<!ELEMENT list (item*)><!ELEMENT item (#PCDATA)>";

/// The sqlite3 shell, which keeps a database open.
class Shell {
public:
    explicit Shell(const fs::path& database)
    {
        m_process.setProcessChannelMode(QProcess::MergedChannels);
        m_process.start("sqlite3", {"-batch", database.c_str()});
    }
    Shell(const Shell&) = delete;
    Shell& operator=(const Shell&) = delete;
    ~Shell()
    {
        m_process.closeWriteChannel();
        m_process.waitForFinished();
    }

    std::string operator()(const std::string& statements)
    {
        m_process.write((statements + ";\nSELECT '<end>';\n").c_str());
        QByteArray answer;
        while (!answer.endsWith("<end>\n") && m_process.waitForReadyRead())
            answer += m_process.readAll();
        return answer.replace("<end>", "").trimmed().toStdString();
    }

    void crash()
    {
        m_process.kill();
        m_process.waitForFinished();
    }

private:
    QProcess m_process;
};

Stored oldList()
{
    return Stored("<list><item>old</item></list>", "list.dtd", listDtd, Scheme::Lilo);
}

void shredNewList(const Stored& stored, const Monitor& monitor = {})
{
    shred(stored.scratch().write("new.xml", "<list><item>new</item></list>"), stored.file(),
          {.schema = stored.scratch().write("list.dtd", listDtd), .scheme = Scheme::Lilo}, monitor);
}

void crashInAChange(const Stored& stored)
{
    Shell client(stored.file());
    client("PRAGMA cache_size = 1; BEGIN; UPDATE item SET text = hex(zeroblob(500000))");
    client.crash();
}

class OtherClientsTest : public QObject {
    Q_OBJECT

private slots:
    void anIdleClientGoesOnWithTheNewDocument()
    {
        for (const std::string setting : {"journal_mode = WAL", "journal_mode = PERSIST", "journal_mode = DELETE",
                                          "page_size = 1024; VACUUM; PRAGMA journal_mode = WAL"}) {
            for (const std::string use : {"SELECT * FROM item", "UPDATE item SET text = 'older'"}) {
                const Stored stored = oldList();
                {
                    Shell client(stored.file());
                    client(text("PRAGMA %1; %2", setting, use).str());
                    shredNewList(stored);
                    QCOMPARE(client("UPDATE item SET text = text || 'er'; PRAGMA integrity_check"), "ok");
                }
                VERIFY_CONTAINS(stored.published(), "<item>newer</item>");
            }
        }
    }

    void aLockIsWaitedFor()
    {
        const Stored stored = oldList();
        Shell client(stored.file());
        client("BEGIN EXCLUSIVE; UPDATE item SET text = 'changed'");
        auto published = std::async(std::launch::async, [&] { return stored.published(); });
        QCOMPARE(published.wait_for(std::chrono::milliseconds(200)), std::future_status::timeout);
        client("COMMIT");
        VERIFY_CONTAINS(published.get(), "changed");
    }

    void aLockThatStaysIsNamed()
    {
        const Stored stored = oldList();
        Shell client(stored.file());
        client("BEGIN EXCLUSIVE");
        auto publishing =
            std::async(std::launch::async, [&] { return failureOf([&] { publishedFrom(stored.file()); }); });
        VERIFY_CONTAINS(failureOf([&] { shredNewList(stored); }), "has locked this database");
        VERIFY_CONTAINS(publishing.get(), "has locked this database");
        client("ROLLBACK");
        VERIFY_CONTAINS(stored.published(), "old");
    }

    void aCrashIsNamedAndDoesNotReachANewDocument()
    {
        const Stored stored = oldList();
        crashInAChange(stored);
        VERIFY_CONTAINS(failureOf([&] { publishedFrom(stored.file()); }), "crashed in the middle of a change");
        QCOMPARE(Shell(stored.file())("SELECT text FROM item"), "old");
        for (const bool isDeleted : {false, true}) {
            crashInAChange(stored);
            if (isDeleted)
                fs::remove(stored.file());
            shredNewList(stored);
            QCOMPARE(Shell(stored.file())("SELECT text FROM item; PRAGMA integrity_check"), "new\nok");
        }
    }

    void aDamagedDatabaseIsReplaced()
    {
        const Stored stored = oldList();
        fs::resize_file(stored.file(), 5'000);
        shredNewList(stored);
        VERIFY_CONTAINS(stored.published(), "new");
    }

    void anElementMayBeCalledAsATableOfSqliteIs()
    {
        for (const Scheme scheme : allSchemes) {
            for (const std::string name : {"dbstat", "json_each", "pragma_table_info"}) {
                const std::string document = text("<r><%1 id=\"a\"/><%1 id=\"b\"/></r>", name).str();
                const Stored stored(
                    document, "r.dtd",
                    text("<!ELEMENT r (%1*)><!ELEMENT %1 EMPTY><!ATTLIST %1 id ID #REQUIRED>", name).str(), scheme);
                VERIFY_CONTAINS(stored.published(), document);
                if (scheme == Scheme::Lilo && name == "json_each")
                    QCOMPARE(stored.verdictOn("UPDATE the_json_each SET id = id || 'x'"), "accepted");
            }
        }
    }
};

} // namespace

ESPALIER_SUITE(OtherClientsTest);
#include "other_clients_test.moc"
