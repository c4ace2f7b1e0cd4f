#include "formats/folder.h"
#include "support/suite.h"

using namespace espalier::test;

namespace {

const std::string shopTables = "create table client(id integer primary key, name text not null unique);"
                               "create table sale(no text, client integer references client, sum real);";

class SqliteTest : public QObject {
    Q_OBJECT

private slots:
    void copiesADatabaseAndLeavesItAlone()
    {
        const Folder folder;
        const std::string before = folder.shell(
            "sqlite3 in.sqlite \"" + shopTables + "insert into client values(1, 'O''Neil');" +
            "insert into sale values('007', 1, 1.5), ('8', 1, null)\"; chmod a-w in.sqlite; cksum in.sqlite");
        static_cast<void>(folder.produce(copying("in.sqlite", "in.sqlite"), "out.sqlite"));
        QCOMPARE(folder.shell("sqlite3 -quote out.sqlite 'select * from client; select * from sale'"),
                 "1,'O''Neil'\n'007',1,1.5\n'8',1,NULL\n");
        QCOMPARE(folder.shell("cksum in.sqlite*"), before);
    }

    void keysMergeRowsAndAFailureLeavesNoFile()
    {
        const Folder folder;
        QCOMPARE(folder.shell("sqlite3 empty.sqlite '" + shopTables + "'"), "");
        const std::string project = "source \"in.csv\"\ntarget \"empty.sqlite\"\n"
                                    "rule r { from /rows/row[id = $i, name = $n] to /db/client[id = $i, name = $n] }";
        folder.write("in.csv", "id,name\n1,Ng\n2,Abe\n1,Ng\n");
        static_cast<void>(folder.produce(project, "out.sqlite"));
        QCOMPARE(folder.shell("sqlite3 out.sqlite 'select * from client'"), "1|Ng\n2|Abe\n");

        folder.write("in.csv", "id,name\n1,Ng\n1,Abe\n");
        const std::string clash = folder.produce(project, "other.sqlite");
        VERIFY_CONTAINS(clash, "exit 3");
        VERIFY_CONTAINS(clash, "in.csv:3");
        QVERIFY(!exists(folder.path("other.sqlite")));
    }
};

} // namespace

ESPALIER_SUITE(SqliteTest);
#include "sqlite_test.moc"
