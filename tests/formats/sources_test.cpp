#include "formats/folder.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;

/// Further sources, chains, and the commands that take any format.
class SourcesTest : public QObject {
    Q_OBJECT

    std::optional<Folder> m_folder;

private slots:
    void init()
    {
        m_folder.emplace().write("sales.csv", "no,name\n1,Ng\n2,Abe\n3,Ng\n");
        m_folder->write("towns.json", "[{\"name\":\"Ng\",\"town\":\"Ulm\"},{\"name\":\"Abe\",\"town\":\"Graz\"}]");
        m_folder->write("out.dtd", "<!ELEMENT out (v*)><!ELEMENT v (#PCDATA)><!ATTLIST v a CDATA #IMPLIED>");
    }

    void joinsAFurtherSourceThatTheCallerMayReplace()
    {
        const std::string project =
            "source \"sales.csv\"\nsource $t \"towns.json\"\ntarget \"out.dtd\"\nrule r { from "
            "/rows/row[no = $no, name = $n], $t/json/item[name = $n, town = $w] to /out/v[@a = $w] = $no }";
        QCOMPARE(m_folder->solve(project), "<out><v a=\"Ulm\">1</v><v a=\"Graz\">2</v><v a=\"Ulm\">3</v></out>");
        RunOptions options;
        options.sources["t"] = m_folder->write("other.json", "[{\"name\":\"Abe\",\"town\":\"Linz\"}]");
        QCOMPARE(m_folder->solve(project, options), "<out><v a=\"Linz\">2</v></out>");
    }

    void aChainKeepsNullsAsNulls()
    {
        m_folder->write("first.esp", "espalier 1\nsource \"sales.csv\"\ntarget \"out.dtd\"\n"
                                     "rule r { from /rows/row/no = $no to /out/v[@a = $unknown] = $no }");
        m_folder->write("second.esp", "espalier 1\nsource \"first.esp\"\ntarget \"out.dtd\"\n"
                                      "rule r { from /out/v[@a = $a] = $v to /out/v[@a = $v] = $a }\n"
                                      "query known { select $v from /out/v = $v }\n"
                                      "query all { select $a from /out/v/@a = $a }");
        QCOMPARE(m_folder->shell("espalier-cli answer second.esp known 2>/dev/null"), "v\n");
        m_folder->write("other.csv", "no,name\n9,Ito\n");
        QCOMPARE(m_folder->shell("espalier-cli answer second.esp all --input other.csv 2>/dev/null"), "a\n9\n");
    }

    void aColumnMayBeCalledTrue()
    {
        m_folder->write("in.csv", "true,false\n1,2\n");
        m_folder->write("p.esp", "espalier 1\nsource \"in.csv\"\ntarget \"in.csv\"\n"
                                 "rule r { from /rows/row[true = $true, false = $false] to /rows/row[true = $false] }\n"
                                 "query q { select $true from /rows/row/true = $true }");
        QCOMPARE(m_folder->shell("espalier-cli answer p.esp q"), "true\n2\n");
        QCOMPARE(m_folder->shell("espalier-cli sql in.csv -e 'select distinct \"true\", max(\"false\") as m "
                                 "from HICT group by \"true\"'"),
                 "true,m\n1,2\n");
    }

    void namesACycle()
    {
        m_folder->write("q.esp", "espalier 1\nsource \"p.esp\"\ntarget \"out.dtd\"\n");
        VERIFY_CONTAINS(m_folder->solve("source \"q.esp\"\ntarget \"out.dtd\"\n"), "cycle");
    }

    void eachCommandTakesAnyFormat_data()
    {
        QTest::addColumn<QString>("command");
        QTest::addColumn<QString>("expected");
        const auto row = [](const char* command, const char* expected) {
            QTest::newRow(command) << command << expected;
        };
        row("infer towns.json", "name=\"town\"");
        row("sql sales.csv -e 'select name, count(no) as n from HICT group by name order by name'", "Abe,1\nNg,2\n");
        row("shred sales.csv --scheme inline -o s.db && espalier-cli publish s.db", "<name>Abe</name>");
        row("why p.esp '/out/v[2]'", "sales.csv:3 (column name)");
        row("run p.esp --input sales.csv -o all/ && cat all/sales.xml", "<v>Abe</v>");
        row("test p.esp", "1 passed");
        row("spec p.esp --format xlsx -o s.xlsx && espalier-cli infer s.xlsx", "name=\"rows\"");
        row("compile p.esp --to xslt", "XSLT cannot take a source in CSV");
        row("compile p.esp --to xquery", "XQuery cannot take a source in CSV");
    }

    void eachCommandTakesAnyFormat()
    {
        QFETCH(const QString, command);
        QFETCH(const QString, expected);
        m_folder->write("expected.xml", "<out><v>Ng</v><v>Abe</v><v>Ng</v></out>");
        m_folder->write("p.esp", "espalier 1\nsource \"sales.csv\"\ntarget \"out.dtd\"\n"
                                 "rule r { from /rows/row/name = $n to /out/v = $n }\n"
                                 "test t { input \"sales.csv\" expect \"expected.xml\" }");
        VERIFY_CONTAINS(m_folder->shell("espalier-cli " + command.toStdString()), expected.toStdString());
    }
};

ESPALIER_SUITE(SourcesTest);
#include "sources_test.moc"
