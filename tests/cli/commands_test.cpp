#include "project/setting.h"
#include "support/suite.h"

#include <QDir>
#include <QProcess>

using namespace espalier::test;

/// Runs espalier-cli from a shell, in a folder that holds p.esp and its files.
class CommandsTest : public QObject {
    Q_OBJECT

    /// "exit N", a line feed, then all that was printed.
    [[nodiscard]] std::string shell(const QString& script) const
    {
        QProcess bash;
        bash.setWorkingDirectory(m_setting->scratch.path("").c_str());
        bash.setProcessChannelMode(QProcess::MergedChannels);
        bash.start("bash", {"-c", "PATH=" + QCoreApplication::applicationDirPath() + ":$PATH; " + script});
        bash.waitForFinished(-1);
        return "exit " + std::to_string(bash.exitCode()) + '\n' + bash.readAll().toStdString();
    }

    /// Its solution is far larger than a pipe's buffer.
    void writeLargeDocument() const
    {
        std::string document = "<shop>";
        for (int i = 0; i < 3000; ++i)
            document += "<client id='c" + std::to_string(i) + "' tags='new'><name>" + std::string(100, 'n') +
                        std::to_string(i) + "</name></client>";
        m_setting->scratch.write("large.xml", document + "</shop>");
    }

    std::optional<Setting> m_setting;

private slots:
    void init()
    {
        static_cast<void>(
            m_setting.emplace().project("<!ELEMENT r (v*, one?)> <!ELEMENT v (#PCDATA)> <!ELEMENT one (#PCDATA)>",
                                        "rule a { from //name = $n to /r/v = $n }\nrule b { from //client/@tags = $t "
                                        "where $t != \"big\" to /r/one = $t }\n"
                                        "query q { select $n from /r/v = $n }"));
        m_setting->scratch.write("out", "old");
    }

    void explainsTheTablesOfEachScheme()
    {
        VERIFY_CONTAINS(shell("espalier-cli explain p.esp tables --scheme lilo --side target"),
                        "-- Outline(r, v*): v* repeats");
        VERIFY_CONTAINS(shell("espalier-cli explain p.esp tables --side target"), "one_node INTEGER");
        VERIFY_CONTAINS(shell("espalier-cli explain p.esp tables --scheme edge --format svg"), ">left_sibling<");
        VERIFY_CONTAINS(shell("espalier-cli explain p.esp tgds --scheme edge"), "exit 2\n");
    }

    void writesAnswersAsJson()
    {
        QCOMPARE(shell("espalier-cli answer p.esp q --format json | python3 -m json.tool --compact"),
                 "exit 0\n[{\"n\":\"Ash\"},{\"n\":\"Elm\"}]\n");
    }

    void keepsTheOutputWhenItFails_data()
    {
        QTest::addColumn<QString>("script");
        QTest::addColumn<QString>("expected");
        const auto row = [](const char* name, const QString& before, const QString& arguments, const char* expected) {
            QTest::newRow(name) << before + " espalier-cli " + arguments + " -o out" << expected;
        };
        row("missing", "", "run p.esp --input none.xml", "exit 1\nnone.xml: error: ");
        row("empty", ": >e.xml;", "run p.esp --input e.xml", "exit 1\ne.xml:1: error: the file is empty");
        row("malformed", "printf '<shop>\\n<a' |", "run p.esp --input -", "exit 1\n<stdin>:2:");
        row("invalid", "printf '<shop>\\n<a/></shop>' |", "run p.esp --input -",
            "exit 1\n<stdin>:2:1: error: a is not allowed");
        row("no solution", "sed 's/\"big\"/\"old\"/' shop.xml |", "run p.esp --input -", "exit 3\n");
        row("unknown option", "", "run p.esp --fast", "exit 2\n");
        row("unknown query", "", "answer p.esp qq", "exit 1\np.esp: error: the project has no query qq");
        row("two inputs for an answer", "", "answer p.esp q --input shop.xml shop.xml", "exit 2\n");
        row("unknown rule", "", "explain p.esp patterns --rule c", "exit 1\np.esp: error: there is no rule c");
        row("no picture", "", "explain p.esp tgds --format svg", "exit 2\n");
        row("a limit", "yes '<a>' | head -20000 |", "infer -", "exit 4\n");
        row("no server", "", "run p.esp --database \"postgresql:///none?host=$PWD\"", "exit 1\n");
    }
    void keepsTheOutputWhenItFails()
    {
        QFETCH(QString, script);
        QFETCH(QString, expected);
        QCOMPARE(shell(script).substr(0, static_cast<std::size_t>(expected.size())), expected.toStdString());
        QCOMPARE(m_setting->scratch.read("out"), "old");
    }

    void drawsSchemasAndPatterns()
    {
        QCOMPARE(shell("espalier-cli explain p.esp target --tree"), "exit 0\nr\n  v 0..*: text\n  one 0..1: text\n");
        VERIFY_CONTAINS(shell("espalier-cli explain p.esp source --format svg | xmllint -"), ">client</text>");
        QCOMPARE(shell("espalier-cli explain p.esp patterns --rule a --format dot | grep -c -e '->'"), "exit 0\n2\n");
    }

    void writesResultsToStandardOutput()
    {
        VERIFY_CONTAINS(shell("espalier-cli check p.esp"), "exit 0\np.esp:6:59: warning: some valid sources");
        QCOMPARE(shell("gzip <shop.xml | espalier-cli answer --input - p.esp q"), "exit 0\nn\nAsh\nElm\n");
        VERIFY_CONTAINS(shell("espalier-cli run --input shop.xml p.esp"), "<one>new big</one>");
        VERIFY_CONTAINS(shell("espalier-cli --version"), "exit 0\nespalier-cli ");
    }

    void runsManyInputsIntoAFolder()
    {
        VERIFY_CONTAINS(shell("sed s/Elm/Yew/ shop.xml | gzip >b.xml.gz; : >c.xml;"
                              "espalier-cli run p.esp --input shop.xml c.xml b.xml.gz -o all/new"),
                        "exit 1\nc.xml:1: error");
        QCOMPARE(shell("ls all/new"), "exit 0\nb.xml\nshop.xml\n");
        VERIFY_CONTAINS(m_setting->scratch.read("all/new/b.xml"), "<v>Yew</v>");
        VERIFY_CONTAINS(shell("espalier-cli run p.esp --input shop.xml all/new/shop.xml -o x"), "exit 2");
        VERIFY_CONTAINS(shell("espalier-cli run p.esp --input shop.xml b.xml.gz -o ."), "exit 1");
        QCOMPARE(m_setting->scratch.read("shop.xml"), std::string(Setting::shop));
    }

    void reportsWithoutChangingTheRun_data()
    {
        QTest::addColumn<QString>("command");
        QTest::addColumn<QString>("outcome");
        QTest::newRow("a file") << "espalier-cli run p.esp"
                                << "done";
        QTest::newRow("a pipe") << "gzip <shop.xml | espalier-cli run p.esp --input -"
                                << "done";
        QTest::newRow("no solution") << "sed 's/\"big\"/\"old\"/' shop.xml | espalier-cli run p.esp --input -"
                                     << "no-solution";
        QTest::newRow("strict") << "sed -i 's|//name = $n|//client[name = $n, town = $t]|' p.esp;"
                                   "cat shop.xml | espalier-cli run p.esp --input - --strict"
                                << "stopped";
    }
    void reportsWithoutChangingTheRun()
    {
        QFETCH(QString, command);
        QFETCH(QString, outcome);
        const std::string plain = shell(command);
        QCOMPARE(shell(command + " --report r.json"), plain);
        VERIFY_CONTAINS(m_setting->scratch.read("r.json"), "\"outcome\": \"" + outcome.toStdString());
        VERIFY_CONTAINS(m_setting->scratch.read("r.json"), "/shop/order/item/@price");
        QCOMPARE(shell(command + " --report r.HTML"), plain);
        QCOMPARE(shell("xmllint --noout r.HTML"), "exit 0\n");
    }

    void refusesAMisplacedReport()
    {
        VERIFY_CONTAINS(shell("espalier-cli run p.esp --report r.txt"), "exit 2\n");
        VERIFY_CONTAINS(shell("espalier-cli run p.esp --report r.html -o ./r.html"), "exit 2\n");
        VERIFY_CONTAINS(shell("cp shop.xml s.html; espalier-cli run p.esp --input s.html --report s.html"),
                        "is an input");
        QCOMPARE(shell("cmp shop.xml s.html && test ! -e r.html"), "exit 0\n");
    }

    void reportsOnEachInputOfABatch()
    {
        m_setting->scratch.write(
            "clash.xml",
            "<shop><client id='a' tags='x'><name/></client><client id='b' tags='y'><name/></client></shop>");
        VERIFY_CONTAINS(shell("espalier-cli run p.esp --input shop.xml clash.xml -o all/ --report all/r.json"),
                        "exit 3\n");
        QCOMPARE(shell("espalier-cli run p.esp --input shop.xml --report r.json &>/dev/null; cmp r.json "
                       "all/r-shop.xml.json; ls -A all"),
                 "exit 0\nr-clash.xml.json\nr-shop.xml.json\nshop.xml\n");
    }

    void runsTheProjectsTests()
    {
        VERIFY_CONTAINS(shell("espalier-cli test p.esp"), "exit 0\nThe project has no tests.");
        QCOMPARE(
            shell("espalier-cli run p.esp -o e.xml; echo ' test t { input \"shop.xml\" expect \"e.xml\" }' >>p.esp;"
                  "espalier-cli test p.esp"),
            "exit 0\npassed: t\n1 passed, 0 failed\n");
        for (const char* command : {"run p.esp -o", "explain p.esp plan -o", "spec p.esp -o", "test p.esp --junit"})
            VERIFY_CONTAINS(shell(QString("espalier-cli %1 e.xml").arg(command)), "this file is an input");
        VERIFY_CONTAINS(shell("sed -i s/Elm/Yew/ e.xml; espalier-cli test p.esp --junit j.xml"),
                        "exit 5\nFAILED: t\n  /r/v[2]: expected \"Yew\", found \"Elm\"\n");
        QCOMPARE(shell("xmllint --xpath 'count(//testcase/failure)' j.xml"), "exit 0\n1\n");
    }

    void learnsAProjectThatPassesItsExample()
    {
        const QString learn = "espalier-cli learn --source shop.xml --target e.xml --example shop.xml ";
        QCOMPARE(shell("espalier-cli run p.esp -o e.xml; " + learn + "e.xml -o l.esp 2>notes; espalier-cli test l.esp"),
                 "exit 0\npassed: example-1\n1 passed, 0 failed\n");
        VERIFY_CONTAINS(shell(learn), "--example takes two files");
        VERIFY_CONTAINS(shell(learn + "e.xml -o e.xml"), "this file is an input");
    }

    void choosesTheFormatOfASpecification()
    {
        QCOMPARE(shell("espalier-cli spec p.esp | xmllint --noout -"), "exit 0\n");
        VERIFY_CONTAINS(shell("espalier-cli spec p.esp -o s.csv; cat s.csv"), "exit 0\ntarget,sources,formula,");
        VERIFY_CONTAINS(shell("espalier-cli spec p.esp -o s.xlsx; espalier-cli infer s.xlsx"), "name=\"formula\"");
    }

    void passesParametersToEveryRun_data()
    {
        QTest::addColumn<QString>("command");
        QTest::newRow("run") << "espalier-cli run p.esp %1";
        QTest::newRow("a batch") << "espalier-cli run p.esp %1 --input shop.xml -o all/ && cat all/shop.xml";
        QTest::newRow("a query") << "espalier-cli answer p.esp q %1";
        QTest::newRow("SQL on the solution") << "espalier-cli answer p.esp s %1";
        QTest::newRow("why") << "espalier-cli why p.esp '/r/v[last()]' %1";
    }
    void passesParametersToEveryRun()
    {
        QFETCH(QString, command);
        QCOMPARE(
            shell(
                "echo ' param $p rule c { from /shop to /r/v = $p } sql s on solution { select v from HICT }' >>p.esp"),
            "exit 0\n");
        VERIFY_CONTAINS(shell(command.arg("--param p=x=given")), "x=given");
        VERIFY_CONTAINS(shell(command.arg("")), "exit 2\n");
    }

    void losesNothingInAFault_data()
    {
        QTest::addColumn<QString>("command");
        QTest::newRow("run") << "espalier-cli run p.esp --input";
        QTest::newRow("shred") << "espalier-cli shred --scheme inline --schema shop.dtd";
        QTest::newRow("shred with constraints") << "espalier-cli shred --scheme lilo --schema shop.dtd";
    }
    void losesNothingInAFault()
    {
        QFETCH(QString, command);
        writeLargeDocument();
        // The writer gets its bytes out only once the command is reading.
        const QString stopped = "mkfifo pipe; " + command +
                                " pipe -o out & exec 3>pipe; head -c 300000 large.xml >&3;"
                                "kill -%1 $!; exec 3>&-; wait $!; code=$?; rm pipe; exit $code";
        VERIFY_CONTAINS(shell(stopped.arg("TERM")), "exit 143");
        // A limit on the size of files fails a write as a full disk does.
        VERIFY_CONTAINS(shell("trap '' XFSZ; ulimit -f 64; " + command + " large.xml -o out"), "exit 1\nout: error: ");
        QCOMPARE(shell("ls -A | grep -c espalier"), "exit 1\n0\n");
        VERIFY_CONTAINS(shell(stopped.arg("KILL")), "exit 137");
        // Without this capability, root too is bound by a folder's permissions.
        VERIFY_CONTAINS(shell("chmod a-w .; [[ $EUID = 0 ]] && bound='setpriv --bounding-set=-dac_override'; $bound " +
                              command + " large.xml -o out; code=$?; chmod u+w .; exit $code"),
                        "exit 1\nout: error: ");
        QCOMPARE(m_setting->scratch.read("out"), "old");
    }

    void stopsWhereItCannotAskWhetherTo()
    {
        // The thread that waits for the pipe's next bytes never gets the signal.
        writeLargeDocument();
        VERIFY_CONTAINS(shell("mkfifo pipe; espalier-cli run p.esp --input pipe -o all/ & exec 3>pipe;"
                              "head -c 300000 large.xml >&3; ls -A all | grep -c part; kill $!; wait $!"),
                        "exit 143\n1\n");
        QCOMPARE(shell("ls -A all"), "exit 0\n");
    }

    void appendsThroughADescriptor()
    {
        QCOMPARE(shell("espalier-cli answer p.esp q -o /dev/stdout >>out; ln -s /dev/fd/5 five;"
                       "espalier-cli answer p.esp q -o five 5>>out; cat out"),
                 "exit 0\noldn\nAsh\nElm\nn\nAsh\nElm\n");
        VERIFY_CONTAINS(shell("espalier-cli run p.esp >>shop.xml"), "is an input");
    }

    void holdsALargeResultUnderTmpdir()
    {
        m_setting->scratch.write("huge.xml", "<shop><client id='c'><name>" + QByteArray(9'000'000, 'n').toStdString() +
                                                 "</name></client></shop>");
        const QString command = "espalier-cli run p.esp --input huge.xml";
        QCOMPARE(shell(command + " 2>/dev/null | xmllint --huge --xpath 'string-length(//v) = 9000000' -"),
                 "exit 0\ntrue\n");
        VERIFY_CONTAINS(shell(command + " >&-"), "<stdout>: error: cannot write");
        VERIFY_CONTAINS(shell("TMPDIR=absent " + command), "absent: error: cannot write a temporary file");
        VERIFY_CONTAINS(shell("cat shop.xml | TMPDIR=absent espalier-cli run p.esp --input -"),
                        "exit 1\nabsent: error: cannot write a temporary file");
    }

    void replacesNoFileThatItReads()
    {
        const Scratch& scratch = m_setting->scratch;
        const std::string catalog = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>";
        scratch.write("catalog.xml", catalog + "<nextCatalog catalog='next.xml'/></catalog>");
        scratch.write("next.xml", catalog + "<system systemId='urn:own' uri='own.dtd'/></catalog>");
        scratch.write("own.dtd", "<!ENTITY % m SYSTEM 'module.ent'>%m;");
        scratch.write("module.ent", "<!ENTITY e SYSTEM 'name.html'>");
        scratch.write("name.html", "Oak");
        scratch.write("part.xml", "<town>Hull</town>");
        scratch.write("shop.xml", "<!DOCTYPE shop SYSTEM 'urn:own'><shop><client id='c'><name>&e;</name><include "
                                  "xmlns='http://www.w3.org/2001/XInclude' href='part.xml'/></client></shop>");
        scratch.write("expected.xml", "<r><v>Oak</v></r>");
        QCOMPARE(shell("echo ' test t { input \"shop.xml\" expect \"expected.xml\" }' >>p.esp; sha1sum * >.sums"),
                 "exit 0\n");
        for (const char* command : {"run p.esp -o", "test p.esp --junit", "infer shop.xml -o",
                                    "shred shop.xml --schema shop.dtd --scheme inline -o",
                                    "sql shop.xml --schema shop.dtd -e 'select name from HICT' -o"}) {
            for (const char* file : {"catalog.xml", "next.xml", "own.dtd", "module.ent", "name.html", "part.xml"})
                VERIFY_CONTAINS(shell(QString("espalier-cli %1 %2 --external-entities").arg(command, file)),
                                "is an input");
        }
        VERIFY_CONTAINS(shell("espalier-cli run p.esp --external-entities --report name.html"), "is an input");
        QCOMPARE(shell("sha1sum --quiet -c .sums"), "exit 0\n");
    }

    void unfoldsACopyAlongTheEntitiesThatItMayRead()
    {
        m_setting->scratch.write("part.xml", "<v>text</v>");
        m_setting->scratch.write("sample.xml", "<!DOCTYPE r [<!ENTITY e SYSTEM 'part.xml'>]><r>&e;</r>");
        m_setting->scratch.write("c.esp", "espalier 1 source \"sample.xml\" target \"target.dtd\" root r\n"
                                          "rule all { from /r as $r to /r[copy $r] }");
        for (const char* command : {"run c.esp", "compile c.esp --to sql", "explain c.esp tables"})
            VERIFY_CONTAINS(shell(QString("espalier-cli %1 --external-entities").arg(command)), "exit 0\n");
    }

    void repeatsNoAddressOfADatabase()
    {
        const std::string message = shell("espalier-cli check p.esp --database postgresql://me:s3cret@/db");
        VERIFY_CONTAINS(message, "exit 2\n");
        QCOMPARE(message.find("s3cret"), std::string::npos);
    }

    void endsQuietlyAtAClosedPipe()
    {
        writeLargeDocument();
        QCOMPARE(shell("espalier-cli run p.esp --input large.xml 2>notes | head -c 5; exit ${PIPESTATUS[0]}"),
                 "exit 141\n<?xml");
        QVERIFY(m_setting->scratch.read("notes").find("error") == std::string::npos);
        VERIFY_CONTAINS(shell("espalier-cli run p.esp >/dev/full"), "exit 1\n");
    }
};

ESPALIER_SUITE(CommandsTest);
#include "commands_test.moc"
