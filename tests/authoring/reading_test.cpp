#include "drawing.h"

#include "authoring/assistance.h"
#include "authoring/samples.h"
#include "base/text_tools.h"
#include "project/detail/wrapping.h"
#include "schema/files/schema_store.h"
#include "support/suite.h"

using namespace espalier;
using namespace espalier::authoring;
using espalier::test::Drawing;

namespace {

constexpr std::string_view definitions = R"(param $batch = "b1"
lookup unit { "1" = "one", else = "many" }
function twice($n) { $n * 2 }
template contact($who) { name = ($who/name) }
)";

/// What may be typed at the | in the statement.
std::string completions(const std::string& statement, std::string_view before = {})
{
    const Drawing drawing(before);
    std::string text = drawing.text() + statement;
    const std::size_t cursor = text.find('|');
    std::vector<std::string> words;
    for (const Completion& item : complete(drawing.project(), text.erase(cursor, 1), cursor).items)
        words.push_back(item.text);
    return joined(words, " ");
}

/// Forty levels of two elements each, so that the unfolded tree has 2^40 leaves.
std::string doublingSchema()
{
    std::string dtd =
        "<!ELEMENT top (a0, b0)> <!ELEMENT a40 (needle)> <!ELEMENT b40 EMPTY> <!ELEMENT needle (#PCDATA)>";
    for (int level = 0; level < 40; ++level) {
        const std::string next = std::to_string(level + 1);
        for (const char* name : {"a", "b"})
            dtd += "<!ELEMENT " + (name + std::to_string(level)) + " (a" + next + ", b" + next + ")>";
    }
    return dtd;
}

} // namespace

/// All that reads a project without changing it.
class ReadingTest : public QObject {
    Q_OBJECT

private slots:
    void outlineDescribesNodes()
    {
        const Drawing drawing(
            "<!ELEMENT doc (part+)> <!ELEMENT part ((text | picture), part*)> <!ATTLIST part id ID #IMPLIED>"
            "<!ELEMENT text (#PCDATA)> <!ELEMENT picture EMPTY>",
            "<!ELEMENT out EMPTY>", "");
        const std::vector<OutlineNode> nodes = Outline::of(drawing.project(), Side::Source)->children("/doc/part");
        QCOMPARE(nodes.size(), 4U);
        QCOMPARE(nodes[0].path, "/doc/part/@id");
        QVERIFY(nodes[1].inChoice && nodes[1].holdsValue() && !nodes[1].isRequired());
        QVERIFY(!nodes[2].holdsValue());
        QVERIFY(nodes[3].isRecursive && nodes[3].repeats());
    }

    void aHugeTreeIsNeverUnfolded()
    {
        const Drawing drawing(doublingSchema(), doublingSchema(), "");
        const SearchResult found = Outline::of(drawing.project(), Side::Source)->search("NEED", 5);
        QCOMPARE(found.paths.size(), 5U);
        QVERIFY(found.hasMore && found.paths.front().ends_with("/a39/a40/needle"));
        QCOMPARE(Marker(drawing.project(), Side::Target).unfed(3).size(), 3U);
    }

    void searchNarrowsByAncestor()
    {
        const Outline outline = *Outline::of(Drawing().project(), Side::Target);
        QCOMPARE(joined(outline.search("name").paths, " "), "/report/client/name /report/place/resident/name");
        QCOMPARE(joined(outline.search("pla/name").paths, " "), "/report/place/resident/name");
    }

    void searchRanksExactPathsAndFavouredNodesFirst()
    {
        const test::Scratch files;
        files.write("s.dtd",
                    "<!ELEMENT bill (versionId, seller, id, part*)> <!ELEMENT seller (account, id)>"
                    "<!ELEMENT account (id, width)> <!ELEMENT part (part?, id)> <!ATTLIST part id CDATA #IMPLIED>"
                    "<!ELEMENT versionId (#PCDATA)> <!ELEMENT id (#PCDATA)> <!ELEMENT width (#PCDATA)>");
        schema::SchemaStore schemas;
        const CheckedProject project = checkProject("espalier 1\nsource \"s.dtd\"\n", files.path("p.esp"), schemas, {});
        const Outline outline = *Outline::of(project, Side::Source);
        const auto best = [&outline](std::string_view words, std::size_t most, const std::vector<NodePath>& favoured) {
            return joined(outline.search(words, most, favoured).paths, " ");
        };
        QCOMPARE(best("Bill/ID", 2, {"/bill/versionId"}), "/bill/id /bill/versionId");
        QCOMPARE(best("seller/id", 9, {"/bill/seller/account/id"}),
                 "/bill/seller/id /bill/seller/account/id /bill/seller/account/width");
        QCOMPARE(best("id", 9, {}), "/bill/id /bill/seller/id /bill/part/@id /bill/part/id /bill/seller/account/id "
                                    "/bill/versionId /bill/seller/account/width");
        QCOMPARE(best("id", 2, {"/bill/seller/account/width", "/bill/part/part/id"}),
                 "/bill/part/part/id /bill/seller/account/width");
        QCOMPARE(best("/b:bill/b:part[@id='a/b']/part/part/id", 1, {}), "/bill/part/part/part/id");
        QCOMPARE(best("@id", 9, {}), "/bill/part/@id");
        QCOMPARE(best("/ [", 9, {}), "");
    }

    void samplesAreDistinctAndCounted()
    {
        const Drawing drawing;
        const Samples samples =
            readSamples(*Outline::of(drawing.project(), Side::Source), *drawing.project().document());
        QCOMPARE(joined(samples.at("/shop/order/@by").values, " "), "1 3");
        QCOMPARE(samples.at("/shop/customer/city").count, 3U);
        QCOMPARE(samples.at("/shop/order").firstLine, 6);
    }

    void findsEachKindOfConnection()
    {
        const Drawing drawing(R"(rule r {
            from /shop[customer[@id = $id, name = $n], order as $o[@by = $id, //product = "tea"]]
            where $n != "Bob"
            to /report[sale[@key = $k, buyer = $n, amount = "0", line/article = upper-case($n)], client/@key = $k] })");
        const std::array kinds{"value", "record", "join", "invented", "constant", "function", "filter"};
        std::string found;
        for (const Connection& each : connectionsOf(drawing.project())) {
            found += kinds.at(static_cast<std::size_t>(each.kind)) + (' ' + joined(each.sources, " ")) + " > " +
                     joined(each.targets, " ") + '\n';
        }
        for (const char* line : {"value /shop/customer/name > /report/sale/buyer\n", "record /shop/order > /report/",
                                 "join /shop/customer/@id /shop/order/@by > \n", "constant  > /report/sale/amount\n",
                                 "invented  > /report/sale/@key /report/client/@key\n",
                                 "function /shop/customer/name > /report/sale/line/article\n",
                                 "filter /shop/order/item/product > \n", "filter /shop/customer/name > \n"})
            VERIFY_CONTAINS(found, line);
    }

    void marksWhatNothingFeeds()
    {
        Drawing drawing;
        drawing.connect("customer/@id", "client/@key");
        QCOMPARE(joined(Marker(drawing.project(), Side::Target).unfed(), " "), "/report/client/name");
        drawing.connect("customer/name", "client/name");
        QVERIFY(Marker(drawing.project(), Side::Target).unfed().empty());
    }

    void completesInUnfinishedText()
    {
        QCOMPARE(completions("rule r { from /shop/customer[name = $n, |"), "@id name city phone note not");
        QCOMPARE(completions("rule r { from //pro|"), "product");
        QCOMPARE(completions("rule r { from /shop/owner = $who to /report/title = $| }"), "$who");
        QCOMPARE(completions("rule r { from /shop/owner = $who where upp|"), "upper-case");
        QCOMPARE(completions("key /report/place (t|"), "town");
        QCOMPARE(completions("dep|"), "dependency");
        QCOMPARE(completions("rule r { from d|"), "distinct");
        QCOMPARE(completions("rule r { from distinct /shop/ow|"), "owner");
        QCOMPARE(completions("al|"), "allow");
        QCOMPARE(completions("allow |"), "placeholder unconverted skipped multiplied invented");
        QCOMPARE(completions("allow placeholder /report/t|"), "title");
        QCOMPARE(completions("allow unconverted /shop/order/t|"), "total");
        QCOMPARE(completions("# r|"), "");
    }

    void completesConstructs_data()
    {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("expected");
        const QString rule = "rule r { from /shop as $shop to /report[";
        const QString loop = rule + "for $o in $shop/order ";
        QTest::newRow("statements") << "t|"
                                    << "target template test";
        QTest::newRow("location") << "target \"a.xsd\" loc|"
                                  << "location";
        QTest::newRow("test") << "test t { input \"a.xml\" |"
                              << "expect";
        QTest::newRow("item") << rule + "c|"
                              << "client copy contact";
        QTest::newRow("in") << rule + "for $o |"
                            << "in";
        QTest::newRow("steps of a loop") << rule + "for $o in $shop/|"
                                         << "owner customer order";
        QTest::newRow("clauses") << loop + "|"
                                 << "as has where let group order return";
        QTest::newRow("grouping") << loop + "group |"
                                  << "starting by";
        QTest::newRow("target in a loop") << loop + "return sale[b|"
                                          << "buyer";
        QTest::newRow("steps of a member") << loop + "return sale[amount = ($o/|"
                                           << "@by total item";
        QTest::newRow("after first") << loop + "return sale/buyer = (first($o/item)/p|"
                                     << "product";
        QTest::newRow("in a total") << rule + "title = sum(for $i in $shop//item return $i/c|"
                                    << "count";
        QTest::newRow("after a let") << loop + "let $i = $o/item where $i/|"
                                     << "product count";
        QTest::newRow("loop variable") << loop + "return sale/amount = $|]}"
                                       << "$shop $o $batch";
        QTest::newRow("after its loop") << loop + "return sale, title = $|]}"
                                        << "$shop $batch";
        QTest::newRow("function") << rule + "title = tw|"
                                  << "twice";
        QTest::newRow("lookup") << rule + "title = un|"
                                << "unit";
        QTest::newRow("then") << rule + "if (exists($shop/owner)) |"
                              << "then";
        QTest::newRow("else") << rule + "if ($batch) then title = \"a\" e|"
                              << "else";
        const QString caller = "\nrule r { from /shop/customer as $c to /report/client[person($c)] }";
        QTest::newRow("template's target") << "template person($p) { t| }" + caller << "tel";
        QTest::newRow("template's source") << "template person($p) { name = ($p/n|) }" + caller << "name note";
        QTest::newRow("instead of") << "instead of //pho|"
                                    << "phone";
        QTest::newRow("deep") << rule + QString(100'000, '(') + "|"
                              << "";
    }

    void completesConstructs()
    {
        QFETCH(QString, text);
        QFETCH(QString, expected);
        QStringList found = QString::fromStdString(completions(text.toStdString(), definitions)).split(' ');
        QStringList wanted = expected.split(' ');
        found.sort();
        wanted.sort();
        QCOMPARE(found, wanted);
    }

    void hoverExplainsConstructs()
    {
        const Drawing drawing(std::string(definitions) + R"(rule r { from /shop as $shop to /report[title = $batch,
            for $c in $shop/customer order by $c/name return client[contact($c), @key = unit(upper-case($c/@id))]] })");
        const auto at = [&](const char* word) {
            const Hover found = hover(drawing.project(), drawing.text(), drawing.text().rfind(word)).value();
            std::string all = found.title;
            for (const Text& line : found.lines)
                all += '\n' + line.str();
            return all;
        };
        VERIFY_CONTAINS(at("$batch"), "a parameter, which is \"b1\"");
        VERIFY_CONTAINS(at("for $c"), "once for each node");
        VERIFY_CONTAINS(at("order by"), "Sorts the loop");
        VERIFY_CONTAINS(at("$c/@id"), "the node /shop/customer");
        VERIFY_CONTAINS(at("@id"), "/shop/customer/@id");
        VERIFY_CONTAINS(at("contact("), "contact($who)");
        VERIFY_CONTAINS(at("$who"), "the node /shop/customer");
        VERIFY_CONTAINS(at("unit("), "1 → one");
        VERIFY_CONTAINS(at("upper-case"),
                        "upper-case(text)\nThe text in capitals.\nFor example, upper-case(\"Straße\") gives STRASSE");
    }

    void hoverTellsOfStepsAndVariables()
    {
        const Drawing drawing("rule r { from /shop/customer/city = $c to /report/client[name = $c, @key = $fresh] }");
        const auto at = [&](const char* word) {
            return hover(drawing.project(), drawing.text(), drawing.text().rfind(word)).value();
        };
        QCOMPARE(at("city").title, "/shop/customer/city");
        QCOMPARE(at("city").lines.front().str(), "optional");
        QCOMPARE(at("$c").node, "/shop/customer/city");
        VERIFY_CONTAINS(at("$fresh").lines.front().str(), "invented");
    }
};

ESPALIER_SUITE(ReadingTest);
#include "reading_test.moc"
