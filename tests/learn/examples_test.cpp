#include "learn/classroom.h"
#include "learn/lesson.h"
#include "learn/shop.h"
#include "learn/wanted_value.h"
#include "support/suite.h"

using namespace espalier;

namespace {

const char* const rowsTarget = "<!ELEMENT a (b*)> <!ELEMENT b (c, d?, e*)>";

std::string shopDocument(unsigned seed)
{
    std::mt19937 random(seed);
    return test::shop::document(random, 14);
}

std::string shopRule(const std::string& items)
{
    return "rule r { from /shop as $s to /a[" + items + "] }\n";
}

void addShopExample(test::Classroom& room, const std::string& statements)
{
    room.addExample(shopDocument(1), room.resultOf(room.project(statements), shopDocument(1)));
}

class ExamplesTest : public QObject {
    Q_OBJECT

private slots:
    void learnsEachKindOfRule_data()
    {
        QTest::addColumn<QString>("items");
        QTest::addColumn<QString>("written");
        const auto field = [](const char* name, const QString& value, const char* written) {
            QTest::newRow(name) << "for $o in $s/order return b[c = ($o/@no), d = (" + value + ")]" << written;
        };
        field("optional", "$o/note", "d = ($order/note)");
        field("constant", "\"EUR\"", "d = \"EUR\"");
        field("default", "coalesce($o/note, \"none\")", "coalesce($order/note, \"none\")");
        field("join", "$s/customer[@id = ($o/@by)]/town", "$shop/customer[@id = ($order/@by)]/town");
        field("total", "sum($o/line/price)", "sum($order/line/price)");
        field("arithmetic", "format-number($o/fee * 1.19, \"0.00\")", "$order/fee * 1.19");
        field("sign", "concat(if($o/@state = \"open\", \"-\", \"\"), coalesce($o/note, $o/fee))", "\"-\"");
        field("date", "format-date($o/date, \"[D01]/[M01]/[Y0001]\")", "[D01]/[M01]/[Y0001]");
        field("text", "concat(\"R-\", translate($o/account, \" \", \"\"))", "concat(\"R-\", ");
        field("codes", "if($o/@state = \"open\", \"O\", if($o/@state = \"paid\", \"Z\", \"V\"))", "\"paid\" = \"Z\"");
        field("case", "if($o/@state = \"paid\", $o/fee, $o/date)",
              "if($order/@state = \"paid\", $order/fee, $order/date)");
        QTest::newRow("filter") << "for $o in $s/order where $o/@state = \"sent\" return b/c = ($o/@no)"
                                << "where $order/@state = \"sent\"";
        QTest::newRow("order") << "for $o in $s/order order by $o/fee descending return b/c = ($o/@no)"
                               << "order by $order/fee descending";
        QTest::newRow("groups") << "for $g in $s/order group by $k = $g/@state return b[c = $k, d = count($g), for $o "
                                   "in $g return e = ($o/@no)]"
                                << "group by $state = $order/@state";
        QTest::newRow("groups of some") << "for $g in $s/order where exists($g/note) group by $k = $g/@by return b[c = "
                                           "$k, for $o in $g return e = ($o/@no)]"
                                        << "where exists($order/note) group by";
        QTest::newRow("two lists")
            << "for $c in $s/customer return b/c = ($c/last), for $o in $s/order return b/c = ($o/@no)"
            << "for $customer in $shop/customer";
    }

    void learnsEachKindOfRule()
    {
        QFETCH(QString, items);
        QFETCH(QString, written);
        test::Classroom room(test::shop::schema(), rowsTarget);
        const std::string secret = shopRule(items.toStdString());
        addShopExample(room, secret);
        const CheckedProject learned = room.learn();
        VERIFY_CONTAINS(learned.syntax().text, written.toStdString());
        VERIFY_CONTAINS(learned.syntax().text, "test example-1 { input \"in0.xml\" expect \"out0.xml\" }");
        QCOMPARE(room.resultOf(learned, shopDocument(2)), room.resultOf(room.project(secret), shopDocument(2)));
        QCOMPARE(room.learn().syntax().text, learned.syntax().text);
    }

    void listsWhatItCannotExplainAndNeverMemorisesIt()
    {
        test::Classroom room("<!ELEMENT s (n*)>", rowsTarget);
        room.addExample("<s><n>ash</n><n>elm</n><n>oak</n></s>",
                        "<a><b><c>ash</c><d>Q7</d></b><b><c>elm</c><d>Z2</d></b><b><c>oak</c><d>K9</d></b></a>");
        const CheckedProject learned = room.learn();
        VERIFY_CONTAINS(room.remarks(), "nothing in the source explains /a/b/d: ");
        VERIFY_CONTAINS(room.remarks(), "Z2");
        QCOMPARE(room.resultOf(learned, "<s><n>elm</n></s>"), "<a><b><c>elm</c></b></a>");
    }

    void keepsARecordWhoseInnerListIsEmpty()
    {
        test::Classroom room("<!ELEMENT s (entry*)> <!ELEMENT entry (day, part*)>", rowsTarget);
        room.addExample(
            "<s><entry><day>Mon</day><part>ash</part><part>elm</part></entry><entry><day>Tue</day></entry></s>",
            "<a><b><c>Mon</c><d>ash</d></b><b><c>Mon</c><d>elm</d></b><b><c>Tue</c></b></a>");
        QCOMPARE(room.resultOf(room.learn(),
                               "<s><entry><day>Wed</day></entry><entry><day>Fri</day><part>oak</part></entry></s>"),
                 "<a><b><c>Wed</c></b><b><c>Fri</c><d>oak</d></b></a>");
    }

    void neverSpellsOutRecordsOneByOne()
    {
        test::Classroom room("<!ELEMENT s (n*)>",
                             "<!ELEMENT a (b*)> <!ELEMENT b EMPTY> <!ATTLIST b k CDATA #REQUIRED>");
        room.addExample("<s><n>ash</n><n>elm</n></s>", "<a><b k='QX'/><b k='ZY'/><b k='KW'/></a>");
        QVERIFY(room.learn().syntax().text.find("QX") == std::string::npos);
        VERIFY_CONTAINS(room.remarks(), "nothing in the source explains /a/b/@k");
    }

    void aSecondExampleSettlesWhatTheFirstLeavesOpen()
    {
        test::Classroom room("<!ELEMENT s (x, y)>", "<!ELEMENT t (v)>");
        room.addExample("<s><x>same</x><y>same</y></s>", "<t><v>same</v></t>");
        room.learn();
        VERIFY_CONTAINS(room.remarks(), "the examples fit $s/x, and just as well $s/y");
        room.addExample("<s><x>one</x><y>other</y></s>", "<t><v>other</v></t>");
        VERIFY_CONTAINS(room.learn().syntax().text, "v = ($s/y)");
        QCOMPARE(room.remarks(), "");
    }

    void writesATemplateWhereAShapeRepeats()
    {
        const std::string person =
            "<xs:complexType name='P'><xs:sequence><xs:element name='%1' type='xs:string'/>"
            "<xs:element name='%2' type='xs:string'/><xs:element name='%3' type='xs:string' minOccurs='0'/>"
            "</xs:sequence></xs:complexType><xs:element name='r'><xs:complexType><xs:sequence>"
            "<xs:element name='%4' type='P'/><xs:element name='%5' "
            "type='P'/></xs:sequence></xs:complexType></xs:element>";
        const auto schemaWith = [&](const auto&... names) {
            return QString::fromStdString(person).arg(names...).toStdString();
        };
        test::Classroom room(schemaWith("n", "t", "p", "from", "to"),
                             schemaWith("name", "city", "phone", "sellerParty", "buyerParty"));
        room.addExample("<r><from><n>Ada</n><t>Bath</t><p>555</p></from><to><n>Bob</n><t>Graz</t></to></r>",
                        "<r><sellerParty><name>Ada</name><city>Bath</city><phone>555</phone></sellerParty>"
                        "<buyerParty><name>Bob</name><city>Graz</city></buyerParty></r>");
        const CheckedProject learned = room.learn();
        VERIFY_CONTAINS(learned.syntax().text, "buyerParty[party($r/to)]");
        VERIFY_CONTAINS(
            room.resultOf(learned, "<r><from><n>A</n><t>B</t></from><to><n>C</n><t>D</t><p>777</p></to></r>"),
            "<phone>777</phone></buyerParty>");
    }

    void addsToRulesAndLeavesThemAlone()
    {
        test::Classroom room(test::shop::schema(), rowsTarget);
        const std::string secret = shopRule("for $o in $s/order return b[c = ($o/@no), d = count($o/line)]");
        addShopExample(room, secret);
        const CheckedProject begun =
            room.project("# Mine.\n" + shopRule("for $x in $s/order return b[c = ($x/@no)]") + room.tests());
        const learn::Lesson lesson(begun);
        QCOMPARE(lesson.proposals().size(), 1U);
        const CheckedProject done =
            room.checked(authoring::applied(begun.syntax().text, lesson.accept(lesson.proposals()).edits));
        VERIFY_CONTAINS(done.syntax().text, "# Mine.\nrule r");
        VERIFY_CONTAINS(done.syntax().text, "c = ($x/@no)");
        QCOMPARE(room.resultOf(done, shopDocument(2)), room.resultOf(room.project(secret), shopDocument(2)));
    }

    void addsWhatCannotBeDrawnToARecord_data()
    {
        QTest::addColumn<QString>("begun");
        QTest::addColumn<QString>("items");
        const QString nested = "rule r { from /shop as $s to /a[for $order in $s/order return b[c = ($order/@no)]] }\n";
        const QString flat = "rule r { from /shop/order[@no = $line] to /a/b[c = $line] }\n";
        for (const auto& [style, begun] : {std::pair("nested", nested), std::pair("flat", flat)}) {
            QTest::addRow("a join, %s", style) << begun << "d = ($s/customer[@id = ($o/@by)]/town)";
            QTest::addRow("a lookup, %s", style) << begun << "d = states($o/@state)";
            QTest::addRow("a condition, %s", style) << begun << "if ($o/@state = \"paid\") then d = ($o/fee)";
            QTest::addRow("a sorted list, %s", style)
                << begun << "d = ($o/fee), for $l in $o/line order by $l/article return e = ($l/article)";
        }
    }
    void addsWhatCannotBeDrawnToARecord()
    {
        QFETCH(QString, begun);
        QFETCH(QString, items);
        test::Classroom room(test::shop::schema(), rowsTarget);
        const std::string secret = R"(lookup states { "open" = "N", "paid" = "Z", "sent" = "V" } )" +
                                   shopRule("for $o in $s/order return b[c = ($o/@no), " + items.toStdString() + ']');
        addShopExample(room, secret);
        const CheckedProject project = room.project(begun.toStdString() + room.tests());
        const learn::Lesson lesson(project);
        const CheckedProject done =
            room.checked(authoring::applied(project.syntax().text, lesson.accept(lesson.proposals()).edits));
        QCOMPARE(done.syntax().rules.size(), 1U);
        QVERIFY2(room.resultOf(done, shopDocument(2)) == room.resultOf(room.project(secret), shopDocument(2)),
                 done.syntax().text.c_str());
    }

    void takesNoLoneAmountForAConstant()
    {
        test::Classroom room("<!ELEMENT l (i*)> <!ELEMENT i (n, k)>",
                             "<!ELEMENT a EMPTY> <!ATTLIST a t CDATA #IMPLIED v CDATA #IMPLIED>");
        room.addExample("<l><i><n>3</n><k>4</k></i></l>", "<a t='162.60' v='2.1'/>");
        const learn::Lesson lesson(room.project(room.tests()));
        QCOMPARE(lesson.proposals().size(), 1U);
        QCOMPARE(lesson.proposals().front().target, "/a/@v");
    }

    void keepsWhatItCanExplainOfALongList()
    {
        test::Classroom room("<!ELEMENT l (i*)> <!ELEMENT i (n, k*)>", rowsTarget);
        std::mt19937 random(1);
        std::string input = "<l>";
        std::string result = "<a>";
        for (int i = 0; i < 1000; ++i) {
            const std::string number = std::to_string(50'000 + 7 * i);
            input += "<i><n>" + number + "</n><k>x</k></i>";
            result += "<b><c>" + number + "</c>";
            for (int secret = 0; secret < 12; ++secret)
                result += "<e>w" + std::to_string(random()) + "</e>";
            result += "</b>";
        }
        room.addExample(input + "</l>", result + "</a>");
        VERIFY_CONTAINS(room.learn().syntax().text, "for $i in $l/i return b/c = ($i/n)");
    }

    void findsARareCodeInALongList()
    {
        test::Classroom room("<!ELEMENT l (i*)> <!ELEMENT i (n, k)>", rowsTarget);
        std::string input = "<l>";
        for (int i = 0; i < 3000; ++i) {
            const char* code = i == 1501 || i == 2002 ? "rare" : i * i % 7 < 2 ? "one" : "two";
            input += "<i><n>" + std::to_string(50'000 + 7 * i) + "</n><k>" + code + "</k></i>";
        }
        input += "</l>";
        const std::string result = room.resultOf(room.project(R"(lookup t { "one" = "X", "two" = "Y", "rare" = "Z" }
                            rule r { from /l/i as $i to /a/b[c = ($i/n), d = t($i/k)] })"),
                                                 input);
        room.addExample(input, result);
        const CheckedProject project = room.project(room.tests());
        const learn::Lesson lesson(project);
        const std::string text = authoring::applied(project.syntax().text, lesson.accept(lesson.proposals()).edits);
        QVERIFY2(room.resultOf(room.checked(text), input) == result, text.c_str());
    }

    void namesTheSchemaAsTheExampleDoes()
    {
        const test::Scratch files;
        const auto input = files.write("in.xml", "<l><i>Ada</i><i>Bob</i></l>");
        const auto target =
            files.write("t.xsd", "<schema xmlns='http://www.w3.org/2001/XMLSchema' targetNamespace='urn:t'>"
                                 "<element name='a'><complexType><sequence><element name='b' type='string' "
                                 "maxOccurs='9'/></sequence></complexType></element></schema>");
        const auto result =
            files.write("out.xml", "<t:a xmlns:t='urn:t' xmlns:i='http://www.w3.org/2001/XMLSchema-instance' "
                                   "i:schemaLocation='urn:t  ../t.xsd'><b>Ada</b><b>Bob</b></t:a>");
        schema::SchemaStore schemas;
        const CheckedProject learned =
            learn::learnProject({files.path("p.esp"), input, target, {}, {}, {{input, result}}}, schemas,
                                [](const CheckedProject& /*project*/) { return true; });
        VERIFY_CONTAINS(learned.syntax().text, "target \"t.xsd\" location \"../t.xsd\"\n");
    }

    void learnsBetweenOtherFormats()
    {
        const test::Scratch files;
        const auto input = files.write(
            "in.csv", "Who;Amount;Day\nAda;1.234,50;03.01.2026\nBob;7,25;14.02.2026\nCy;80,00;28.03.2026\n");
        const auto result =
            files.write("out.json", "{\"pay\": [{\"to\": \"ADA\", \"cents\": 123450, \"on\": \"2026-01-03\"},"
                                    "{\"to\": \"BOB\", \"cents\": 725, \"on\": \"2026-02-14\"},"
                                    "{\"to\": \"CY\", \"cents\": 8000, \"on\": \"2026-03-28\"}]}");
        schema::SchemaStore schemas;
        const CheckedProject learned =
            learn::learnProject({files.path("p.esp"), input, result, {}, {}, {{input, result}}}, schemas,
                                [](const CheckedProject& /*project*/) { return true; });
        VERIFY_CONTAINS(learned.syntax().text, "upper-case($row/Who)");
        VERIFY_CONTAINS(learned.syntax().text, "parse-number($row/Amount, \",\") * 100");
        VERIFY_CONTAINS(learned.syntax().text, "parse-date($row/Day, \"[D01].[M01].[Y0001]\")");
    }

    void refusesABadExampleAndCanBeCancelled()
    {
        test::Classroom room("<!ELEMENT s (x)>", "<!ELEMENT t (v)>");
        room.addExample("<s><x>1</x></s>", "<t><w>1</w></t>");
        VERIFY_CONTAINS(test::failureOf([&] { room.learn(); }), "out0.xml:1");
        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, room.learn(stop.get_token()));
    }

    void refusesAnExampleThatIsTooLarge()
    {
        test::Classroom room("<!ELEMENT s (x*)>", "<!ELEMENT t (v)>");
        std::string input = "<s>";
        for (int i = 0; i <= 200'000; ++i)
            input += "<x/>";
        room.addExample(input + "</s>", "<t><v>1</v></t>");
        VERIFY_CONTAINS(test::failureOf([&] { room.learn(); }), "\"nodes of the examples\" of 200000");
    }

    void proposesWaysToATypedValue()
    {
        test::Classroom room("<!ELEMENT s (p*)> <!ELEMENT p (first, last)>", rowsTarget);
        room.files().write(
            "s.xml", "<s><p><first>Ada</first><last>King</last></p><p><first>Emmy</first><last>Noether</last></p></s>");
        const CheckedProject project =
            room.project("document \"s.xml\"\nrule r { from /s/p as $p to /a/b[c = ($p/first)] }\n");
        const learn::Suggestions ways = learn::waysToGive(project, {"/a/b/c", "NOETHER, Emmy", {5}});
        QCOMPARE(ways.front().formula->expression, "concat(upper-case($1), \", \", $2)");
        QCOMPARE(ways.front().formula->sources, (std::vector<std::string>{"/s/p/last", "/s/p/first"}));
        QCOMPARE(ways.back().formula->expression, "\"NOETHER, Emmy\"");
    }
};

} // namespace

ESPALIER_SUITE(ExamplesTest);
#include "examples_test.moc"
