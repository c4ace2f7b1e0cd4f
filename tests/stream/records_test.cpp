// How the streaming back end gets through a document that it cannot hold.
#include "project/explain.h"
#include "project/setting.h"
#include "stream/streaming.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::test;
using backend::stream::Sizes;

class RecordsTest : public QObject {
    Q_OBJECT

    static constexpr auto target =
        R"(<!ELEMENT r (head?, g*, v*, foot?)> <!ELEMENT g (v*)> <!ATTLIST g k CDATA #IMPLIED>
        <!ELEMENT head (#PCDATA)> <!ELEMENT v (#PCDATA)> <!ELEMENT foot (#PCDATA)>)";
    static constexpr Sizes small{2000, 500, 2000, 400'000};

    /// Far more orders than the memory of `small` holds. Only the last has the client of the first.
    static std::string manyOrders(int count = 6000)
    {
        std::string document = "<shop>";
        for (int i = 0; i < 20; ++i)
            document += "<client id='c" + std::to_string(i) + "'><name>" + std::to_string(i * i) + "</name></client>";
        for (int i = 0; i < count; ++i) {
            document += "<order client='c" + std::to_string(i == 0 || i == count - 1 ? 0 : 1 + i % 19) +
                        "'><item price='" + std::to_string(i % (count - 1)) + "'>hoe</item></order>\n";
        }
        return document + "</shop>";
    }

    static void verifyStreamed(const std::string& statements, Sizes sizes, int orders = 6000)
    {
        const Setting setting;
        const Project project = setting.project(target, statements, manyOrders(orders));
        const std::optional<Written> streamed = writtenByStream(project, {}, sizes);
        QVERIFY(streamed);
        QVERIFY(streamed->text == writtenByTables(project).text);
    }

private slots:
    void holdsOnlyAFewRecords()
    {
        verifyStreamed(
            R"(rule a { from /shop as $s to /r[head = "h", for $i in $s/order/item return v = $i, foot = "f"] })",
            small);
    }

    void keepsTheSmallSideOfAJoin()
    {
        verifyStreamed("rule a { from /shop/order/@client = $c, /shop/client[@id = $c, name = $n] to /r/v = $n }",
                       small);
    }

    void joinsOnARange()
    {
        verifyStreamed("rule a { from /shop/order/item/@price = $p, /shop/client/name = $n "
                       "where number($n) > $p + 0 and number($n) <= $p + 50 to /r/v = concat($p, \"<\", $n) }",
                       small);
    }

    void setsRecordsAsideForTheirGroups()
    {
        verifyStreamed(
            "key /r/g (@k) rule a { from /shop/order[@client = $c, item/@price = $p] to /r/g[@k = $c, v = $p] }",
            {.firstRecords = 2000, .laterRecords = 500, .sortedRun = 50'000});
    }

    void groupsInsideGroups()
    {
        const Setting setting;
        const Project project =
            setting.project("<!ELEMENT r (g*)> <!ELEMENT g (h*)> <!ELEMENT h (v*)> <!ELEMENT v (#PCDATA)> <!ATTLIST g "
                            "k CDATA #IMPLIED> "
                            "<!ATTLIST h k CDATA #IMPLIED>",
                            "key /r/g (@k) key /r/g/h (@k) rule a { from /shop/order[@client = $c, item/@price = $p] "
                            "to /r/g[@k = $c]/h[@k = ($p mod (3 + 4 * number(substring($c, 2)))), v = $p] }",
                            manyOrders());
        const std::optional<Written> streamed =
            writtenByStream(project, {}, {.firstRecords = 20'000, .laterRecords = 500, .sortedRun = 20'000});
        QVERIFY2(streamed, writtenByTables(project).text.substr(0, 500).c_str());
        QVERIFY(streamed->text == writtenByTables(project).text);
    }

    void setsAsideRecordsThatAreLargerThanARun()
    {
        verifyStreamed("key /r/g (@k) rule a { from /shop/order[@client = $c, item/@price = $p] "
                       "to /r/g[@k = $c, v = concat($p, \"" +
                           std::string(40'000, 'x') + "\")] }",
                       {.firstRecords = 2000, .laterRecords = 500, .sortedRun = 100}, 100);
    }

    void readsAgainForATotalThatComesFirst()
    {
        verifyStreamed("rule a { from /shop as $s to /r[head = sum($s/order/item/@price), "
                       "for $i in $s/order/item return v = $i] }",
                       {2000, 500});
    }

    void startsAgainIfALateRecordJoinsAnEarlierOne()
    {
        verifyStreamed("key /r/g (@k) rule a { from /shop/order/item[@price = $p] = $v "
                       "let $k = if($p = 299, 250, $p) to /r/g[@k = $k, v = $v] }",
                       {2000, 500}, 400);
    }

    void startsAgainIfALateRecordChangesWhatIsWritten()
    {
        verifyStreamed("rule a { from /shop/order/item/@price = $p to /r[if ($p = 5000) then head = $p, v = $p] }",
                       {2000, 500});
    }

    void keepsTheOrderOfRulesOverTheSameRecords()
    {
        verifyStreamed("rule a { from /shop/order/item/@price = $p to /r/v = $p }"
                       "rule b { from /shop/order/@client = $c to /r/v = $c }",
                       {2000, 500});
    }

    void findsItsRecordsInsideLargeOnes()
    {
        std::string items;
        for (int i = 0; i < 4000; ++i)
            items += "<item price='" + std::to_string(i) + "'>hoe</item>";
        const std::string document = "<shop><client id='a'><name>Ash</name></client><client id='b'><name>Elm</name>"
                                     "</client><order client='a'>" +
                                     items + "</order><order client='b'>" + items + "</order></shop>";
        for (const char* statements :
             {"rule a { from /shop/order[@client = $c, item/@price = $p] to /r/v = concat($c, $p) }",
              "rule a { from /shop/order as $o to /r/g[@k = ($o/@client), for $i in $o/item return v = $i] }"}) {
            const Setting setting;
            const Project project = setting.project(target, statements, document);
            // The store takes a little for each finished element, and each batch on its way a block.
            const std::optional<Written> streamed = writtenByStream(project, {}, {2000, 500, 2000, 900'000});
            QVERIFY(streamed);
            QVERIFY(streamed->text == writtenByTables(project).text);
        }
    }

    void leavesWhatItCannotHoldToTheTables()
    {
        const Setting setting;
        const Project project = setting.project(
            target, "rule a { from /shop as $s to /r[for $i in $s/order/item order by $i return v = $i] }",
            manyOrders());
        QVERIFY(!writtenByStream(project, {}, small));
        QVERIFY(writtenByStream(project));
    }

    void takesBackItsOutputBeforeTheTablesWriteTheirs()
    {
        const Setting setting;
        const Project project = setting.project(
            target, "rule a { from /shop/order/item/@price = $p to /r[v = $p, if ($p = 59000) then v] }",
            manyOrders(60'000));
        Output output(setting.scratch.write("out.xml", "old"));
        output.write("kept");
        const RunSummary summary = run(project, output);
        output.commit();
        QCOMPARE(summary.nulls, 1U);
        OneWaySink expected;
        run(project, expected);
        QVERIFY(setting.scratch.read("out.xml") == "kept" + expected.content);
    }

    void thePlanSaysWhetherARunIsStreamed()
    {
        const Setting setting;
        VERIFY_CONTAINS(explainProgram(setting.project(target, "rule a { from /shop/order/item = $i to /r/v = $i }")),
                        "only a few of these at a time:\n  /shop/order\n");
        VERIFY_CONTAINS(explainProgram(setting.project(target, "rule a { from /shop/client + order to /r/g }")),
                        "only the tables can take a step to a sibling");
    }
};

ESPALIER_SUITE(RecordsTest);
#include "records_test.moc"
